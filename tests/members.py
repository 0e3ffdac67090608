"""Members for property tests: each bundled provision's examples, moved about at random."""

import datetime
import random
from pathlib import Path

from kitei.errors import InputError
from kitei.evaluate.inputs import read_inputs
from kitei.evaluate.items import with_items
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
    """Each example's inputs: numbers in their declared units, words and lists. Many lie on a limit."""
    for example in provision.examples:
        try:
            unrolled, flat, _ = with_items(provision, example.given)
            given = read_inputs(unrolled, flat)
        except InputError:
            continue
        member = {}
        for name, entry in given.items():
            step = unrolled.steps[name]
            value = entry.value / step.type.unit.factor if step.type.numeric else entry.typed
            if step.within:
                member[step.within][unrolled.labels[step.within].index(step.label)][step.short_name] = value
            else:
                member[name] = [{} for _ in range(int(value))] if step.role == "list" else value
        yield member


def varied(provision, count, seed=1):
    """The examples as they are, then with inputs scaled, swapped, left out or made impossible."""
    rng, examples = random.Random(seed), list(seeds(provision))
    yield from rng.sample(examples, min(len(examples), count))
    for _ in range(count if examples else 0):
        member = rng.choice(examples) | (rng.choice(examples) if rng.random() < 0.3 else {})
        yield _moved(provision, provision.inputs, member, rng)


def _moved(provision, steps, member, rng):
    member = dict(member)
    for name, value in list(member.items()):
        type_, luck = steps[name].type, rng.random()
        if luck < 0.03:
            del member[name]
        elif steps[name].role == "list":
            items = rng.sample(value, rng.randint(0, len(value)) if luck < 0.3 else len(value))
            fields = provision.fields(name)
            member[name] = [_moved(provision, fields, i, rng) if rng.random() < 0.5 else i for i in items]
        elif type_.kind == "choice" and luck < 0.3:
            member[name] = rng.choice(type_.choice.names)
        elif type_.kind == "count" and luck < 0.3:
            member[name] = value + rng.choice([-1, 1])
        elif type_.kind == "quantity" and luck < 0.5:
            member[name] = value * (rng.choice([0, -1, 10]) if luck < 0.05 else rng.uniform(0.6, 1.6))
    return member


def awkward(provision, count, seed=1):
    """Those members, then the same with many inputs left out, and every answer and option tried."""
    rng, members = random.Random(seed), list(varied(provision, count, seed))
    yield from members
    for member in members:
        yield _thinned(provision, provision.inputs, member, rng, rng.choice([0, 0.1, 0.3, 0.7]))


def _thinned(provision, steps, member, rng, share):
    thinned = {}
    for name, step in steps.items():
        words = {"truth": ["yes", "no"], "choice": step.type.choice.names}.get(step.type.kind)
        if rng.random() < share:
            continue
        if words and rng.random() < 0.3:
            thinned[name] = rng.choice(words)
        elif step.role == "list" and name in member:
            fields = provision.fields(name)
            thinned[name] = [_thinned(provision, fields, item, rng, share / 3) for item in member[name]]
        elif name in member:
            thinned[name] = member[name]
    return thinned


def typed(provision, member, steps=None):
    """As `kitei.check` takes it, with every number as text."""
    steps = steps or provision.inputs

    def text(name, value):
        if isinstance(value, list):
            return [typed(provision, item, provision.fields(name)) for item in value]
        if steps[name].type.kind == "count" and not isinstance(value, str):
            return repr(value).removesuffix(".0")
        return value if isinstance(value, str) else f"{value!r} [{steps[name].type.unit.ascii}]"

    return {name: text(name, value) for name, value in member.items()}


def checked(provision, count):
    for member in varied(provision, count):
        try:
            yield check_member(provision, typed(provision, member))
        except InputError:
            continue


def how_many(provision, usual):
    """Fewer of those that iterate, to keep the tests quick."""
    return usual // 8 if "integrate" in provision.span.source.text else usual


def to_compile():
    """Every edition of every bundled provision, and of the made-up ones that have what those lack."""
    here = Path(__file__).parent
    made_up = Shelf([FRAMES, here / "codes" / "corners.kitei", here / "model" / "everything.kitei"])
    provisions = BUNDLED | {provision.name: provision for provision in made_up.provisions()}
    found = {}
    for name, provision in provisions.items():
        found[name] = provision
        days = [edition.since for edition in provision.editions[:-1] if edition.since]
        if provision.editions and (provision.lists or name not in BUNDLED):  # a day with no edition
            days.append(datetime.date(1900, 1, 1))
        found |= {f"{name} on {day}": provision.on(day) for day in days}
    return found
