"""Members for property tests: each bundled provision's examples, moved about at random."""

import random
from pathlib import Path

from kitei.errors import InputError
from kitei.evaluate.inputs import read_inputs
from kitei.evaluate.member import check_member
from kitei.model.shelf import Shelf

BUNDLED = {provision.name: provision for provision in Shelf().provisions()}
FRAMES = Path(__file__).parent / "codes" / "frames.kitei"
"""A made-up code, with conditions, confirmations, a list, editions, a variant and a wide table."""
JOINT = {
    "fc": "289 kgf/cm^2",
    "fy": "4066 kgf/cm^2",
    "Asc": "105 cm^2",
    "As": "1.43 cm^2",
    "t": "5 cm",
    "overhang": "15 cm",
}
"""Specimen V15-CSB-4 of Mochizuki and Umemiya: 8.19 tf, and exactly on t′/t = 2.5."""


def seeds(provision):
    """Each example's inputs: numbers in their declared units, and words. Many lie exactly on a limit."""
    for example in provision.examples:
        try:
            given = read_inputs(provision, example.given)
        except InputError:
            continue
        types = {name: provision.inputs[name].type for name in given}
        yield {n: g.value / types[n].unit.factor if types[n].numeric else g.typed for n, g in given.items()}


def varied(provision, count, seed=1):
    """The examples as they are, then with inputs scaled, swapped, left out or made impossible."""
    rng, examples = random.Random(seed), list(seeds(provision))
    yield from rng.sample(examples, min(len(examples), count))
    for _ in range(count if examples else 0):
        member = rng.choice(examples) | (rng.choice(examples) if rng.random() < 0.3 else {})
        for name, value in list(member.items()):
            type_, luck = provision.inputs[name].type, rng.random()
            if luck < 0.03:
                del member[name]
            elif type_.kind == "choice" and luck < 0.3:
                member[name] = rng.choice(type_.choice.names)
            elif type_.kind == "count" and luck < 0.3:
                member[name] = value + rng.choice([-1, 1])
            elif type_.kind == "quantity" and luck < 0.5:
                member[name] = value * (rng.choice([0, -1, 10]) if luck < 0.05 else rng.uniform(0.6, 1.6))
        yield member


def typed(provision, member):
    units = {name: step.type.unit.ascii for name, step in provision.inputs.items()}
    return {n: value if isinstance(value, str) else f"{value!r} [{units[n]}]" for n, value in member.items()}


def checked(provision, count):
    for member in varied(provision, count):
        try:
            yield check_member(provision, typed(provision, member))
        except InputError:
            continue


def how_many(provision, usual):
    """Fewer of those that iterate, to keep the tests quick."""
    return usual // 8 if "integrate" in provision.span.source.text else usual
