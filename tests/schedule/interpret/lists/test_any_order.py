"""Random floors, load cases and walls: neither their order nor the kind of file changes a result."""

import json
import random

import pytest
from pytest import approx

from schedule.schedules import strengths, verdicts

WORST_FIRST = ["fail", "incomplete", "pass"]


def building(chance):
    ids = [f"{n}F" for n in range(1, chance.randint(3, 7))]
    cases = [
        [id, load, chance.randrange(101, 2000, 2)] for id in ids for load in "XYZ"[: chance.randint(1, 3)]
    ]
    walls = [
        [id, f"W{n}", chance.choice([100, *[150, 200] * 6]), chance.choice([None, *range(1000, 5000, 200)])]
        for id in ids
        for n in range(chance.choice([0, 1, 2, 3, 6]) or id == "1F")
    ]
    return cases, walls


def by_hand(Q, walls):
    known = bool(walls) and all(length for *_, length in walls)
    V = sum(t * length for *_, t, length in walls) / 1000 if known else None
    if any(t < 120 for *_, t, _ in walls) or (known and Q > V):
        return "fail", V
    return "pass" if known else "incomplete", V


@pytest.mark.parametrize("seed", range(12))
def test_every_order_and_form_gives_what_is_worked_out_by_hand(check, with_list, xlsx, seed):
    chance = random.Random(seed)
    cases, walls = building(chance)
    expected = {(id, load): by_hand(Q, [w for w in walls if w[0] == id]) for id, load, Q in cases}

    def own(id):
        return [{"id": name, "t [mm]": t, "length [mm]": length} for of, name, t, length in walls if of == id]

    def as_csv(members, items):
        return with_list(members, items, cases=("load",))

    def as_workbook(members, items):
        return check(xlsx({"walls": items, "floors": members}), "book.xlsx", "shop.floor", cases=("load",))

    def as_json(members, _):
        rows = [dict(zip(members[0], row, strict=True), walls=own(row[0]) or None) for row in members[1:]]
        return check(json.dumps(rows), "floors.json", "shop.floor", cases=("load",))

    governing = set()
    for form in (as_csv, as_csv, as_workbook, as_json):
        chance.shuffle(cases)
        chance.shuffle(walls)
        checked = form(
            [["id", "load", "Q [kN]"], *cases], [["member", "item", "t [mm]", "length [mm]"], *walls]
        )
        for (id, load, _), verdict, V in zip(cases, verdicts(checked), strengths(checked), strict=True):
            assert (verdict, V if V == V else None) == (expected[id, load][0], approx(expected[id, load][1]))
        worst = {
            (checked.ids[int(n)], checked.case(n), checked.verdict(n)) for n in checked.envelope.governing
        }
        for id, _, verdict in worst:
            assert verdict == min(
                (v for (of, _), (v, _) in expected.items() if of == id), key=WORST_FIRST.index
            )
        governing.add(frozenset(worst))
    assert len(governing) == 1
