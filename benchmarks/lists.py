"""How the time of one member grows with the items of its list, and how soon too many are refused."""

import tempfile
from contextlib import suppress
from pathlib import Path

from _timing import best_of, report

import kitei
from kitei.model.lists import MOST_ITEMS, MOST_PAIRED_ITEMS

TEXT = """
document timed "Lists"
provision walls
  list items
    input level  : count >= 1
    input weight : kN > 0
    let share = weight / sum(other.weight for other in items)
    rule light : share <= 0.5
provision storeys
  list items
    input level  : count >= 1
    input weight : kN > 0
    let W = sum(other.weight for other in items if other.level >= level)
    rule light : W <= 100000 kN
"""

with tempfile.TemporaryDirectory(prefix="kitei-") as folder:
    Path(folder, "timed.kitei").write_text(TEXT, encoding="utf-8")
    library = kitei.load(folder)


def checking(provision, count):
    inputs = {"items": [{"level": n, "weight": f"{100 + n % 7} kN"} for n in range(1, count + 1)]}

    def work():
        with suppress(kitei.InputError):
            library.check(provision, inputs)

    return work


for title, provision, fewer, most, target in [
    ("A sum over all the items", "timed.walls", MOST_ITEMS // 10, MOST_ITEMS, "about 10 ×"),
    ("A filter that reads the current item", "timed.storeys", 100, MOST_PAIRED_ITEMS, "about 4 ×"),
]:
    works = {f"{count} items": checking(provision, count) for count in (fewer, most)}
    works[f"{most + 1} items, refused"] = checking(provision, most + 1)
    report(title, best_of(works, rounds=5), target)
