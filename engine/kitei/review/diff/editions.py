"""Which editions of a provision are set side by side, and how it differs as a whole."""

from collections.abc import Iterator, Mapping
from datetime import date

from kitei.model.provision import Provision
from kitei.review.diff import aspects
from kitei.review.diff.aspects import Difference, unlike

Days = tuple[date | None, date | None]
"""The day on which the old library is taken, and that of the new. None is the latest edition."""
Pair = tuple[Provision, Provision]


def editions_to_compare(
    old: Mapping[str, Provision], new: Mapping[str, Provision], days: Days
) -> Iterator[tuple[date | None, list[Pair]]]:
    """Those of the days asked for. If none was, also those on the last day of each earlier edition."""
    common = [(old[name], now) for name, now in new.items() if name in old]
    yield None, list(_on(common, days))
    dated = [pair for pair in common if any(each.editions for each in pair) and not any(days)]
    ends = {edition.until for pair in dated for each in pair for edition in each.editions if edition.until}
    for day in sorted(ends, reverse=True):
        yield day, list(_on(dated, (day, day)))


def of_provisions(was: Provision | None, now: Provision | None, days: Days) -> Iterator[Difference]:
    before, after = (each and _in_force(each, day) for each, day in zip((was, now), days, strict=True))
    if not (was and now and before and after):
        yield from [Difference("added" if after else "removed")] if before or after else ()
        return
    if not any(days):
        yield from unlike("editions", _periods(was), _periods(now))
    yield from unlike("results", *(", ".join(sorted(each.results)) for each in (before, after)))
    yield from aspects.of_abouts(was.about, now.about)
    if _evidence(was) != _evidence(now):
        yield Difference("evidence")


def _on(pairs: list[Pair], days: Days) -> Iterator[Pair]:
    for was, now in pairs:
        if (before := _in_force(was, days[0])) and (after := _in_force(now, days[1])):
            yield before, after


def _in_force(provision: Provision, day: date | None) -> Provision | None:
    if not day or not provision.editions:
        return provision
    return next((edition.provision for edition in provision.editions if edition.holds_on(day)), None)


def _periods(provision: Provision) -> str:
    return ", ".join(f"{edition.since or '…'} – {edition.until or '…'}" for edition in provision.editions)


def _evidence(provision: Provision) -> object:
    examples = [
        (
            e.name,
            e.about,
            e.given,
            e.on,
            [(x.name, x.word, x.value, x.tolerance, x.misprint) for x in e.expectations],
        )
        for e in provision.examples
    ]
    plots = [
        (
            p.about,
            p.example.name,
            [*map(aspects.meaning, (*p.curves, p.low, p.high, p.along, *(p.marking or ())))],
        )
        for p in provision.plots
    ]
    return examples, plots, [(s.table.splitlines(), s.measure, s.given, s.about) for s in provision.specimens]
