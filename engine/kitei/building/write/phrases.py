"""The phrases that the terminal and the workbooks share."""

from collections import Counter
from collections.abc import Iterable, Mapping

from kitei.building.review.checked import Reviewed
from kitei.building.review.review import Review
from kitei.building.words import kind_word
from kitei.explain.words import OUTCOMES
from kitei.model.provision import Step
from kitei.text import Text


def tally(counts: Mapping[str, int], lang: str) -> str:
    """Such as `2 fail, 15 pass`."""
    words = ((OUTCOMES[outcome], count) for outcome, count in counts.items())
    return listed((Text(f"{n:,} {w.en}", f"{w.ja} {n:,}").of(lang) for w, n in words), lang)


def kinds_counted(kinds: Iterable[str], lang: str) -> str:
    """Such as `17 columns, 1 wall`."""
    return listed((count_of(kind, count, lang) for kind, count in Counter(kinds).items()), lang)


def count_of(kind: str, count: int, lang: str) -> str:
    word = kind_word(kind)
    if kind == "building":
        return Text("the building", word.ja).of(lang)
    return Text(f"{count:,} {word.en}{'s' * (count != 1)}", f"{word.of('ja')} {count:,}").of(lang)


def listed(words: Iterable[str], lang: str, most: int | None = None) -> str:
    every = list(words)
    return ("、" if lang == "ja" else ", ").join(every[:most] + ["…"] * (len(every) > (most or len(every))))


def places_of(review: Review, members: Iterable[Reviewed]) -> list[str]:
    """On the grid, or by id in a model that has none."""
    return [f"{m.storey} {review.place(m) or f'#{m.id}'}".strip() for m in members if m.element]


def unit_or_choices(step: Step, lang: str) -> str:
    if step.role == "list":
        return Text("only from the model", "モデルでのみ指定できます").of(lang)
    if step.type.numeric:
        return step.type.unit.text
    return " / ".join(choices(step, lang)[:8]) + " …" * (len(choices(step, lang)) > 8)


def choices(step: Step, lang: str) -> list[str]:
    if step.type.kind == "truth":
        return ["はい", "いいえ"] if lang == "ja" else ["yes", "no"]
    return [option.label(lang) for option in step.type.choice.options] if step.type.kind == "choice" else []
