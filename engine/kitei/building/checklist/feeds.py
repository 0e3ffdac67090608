"""Reading what a checklist says feeds an input."""

from collections.abc import Collection, Mapping

from kitei.building.checklist.entries import Checklist, Feed
from kitei.building.facts import Fact, Origin, Partial
from kitei.building.keys import Keys, at
from kitei.evaluate.inputs import read_input
from kitei.model.provision import Step
from kitei.text import Text

_SOURCES = ("fact", "least", "greatest", "x", "from", "value")


def feeds_in(
    keys: Keys, steps: Mapping[str, Step], facts: Collection[str], before: Checklist, file: str
) -> dict[str, Feed]:
    feeds = {}
    for name, stated in keys.inner("inputs", steps).table.items():
        with at(f"inputs.{name}"):
            if steps[name].role == "confirm":
                raise keys.bad(
                    Text("Only a person can answer a confirmation.", "確認事項には人が回答します。")
                )
            feeds[name] = feed = read_feed(stated, facts, before, file)
            for constant in filter(None, (feed.value, feed.otherwise)):
                read_input(steps[name], constant.value)
    return feeds


def read_feed(stated: object, facts: Collection[str], before: Checklist, file: str) -> Feed:
    table = {"fact": stated} if isinstance(stated, str) else stated
    keys = Keys(table, (*_SOURCES, "y", "take", "otherwise", "note"), "bad_checklist")
    if len(keys.table.keys() & _SOURCES) > 1:
        listed = ", ".join(_SOURCES)
        raise keys.bad(Text(f"Give only one of {listed}.", f"{listed} のうち一つだけを指定してください。"))
    note = Text(f"From the checklist {file}.", f"チェックリスト {file} による。").then(keys.both("note"))
    origin = Origin("checklist", note=note)
    value, otherwise = (
        Fact(text, origin) if (text := keys.text(k)) else None for k in ("value", "otherwise")
    )
    pick: Partial = "least" if "least" in keys.table else "greatest" if "greatest" in keys.table else ""
    directions = "xy" if keys.table.keys() & {"x", "y"} else ""
    return Feed(
        keys.texts(pick, facts) if pick else tuple(keys.among(n, facts) for n in [keys.text("fact")] if n),
        pick,
        {way: keys.among(keys.text(way, needed=True), facts) for way in directions},
        _computed(keys, before) if "from" in keys.table else None,
        value,
        otherwise,
    )


def _computed(keys: Keys, before: Checklist) -> tuple[str, str]:
    earlier = {e.provision.name: e.provision for e in before.entries if e.kinds == ("building",)}
    provision = earlier[keys.among(keys.text("from"), earlier)]
    return provision.name, keys.among(keys.text("take", needed=True), provision.steps)
