"""Reading a column's heading: the input that it names, and the unit that it states."""

import functools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kitei.model.formula import Constant
from kitei.model.provision import Provision, Step
from kitei.schedule.options import Extra
from kitei.schedule.read.cell_text import is_unit, tidy
from kitei.text import LANGUAGES, Text, closest, plain
from kitei.units.unit import ONE, Unit

ID = "id"
# In order of preference.
ID_HEADINGS = (
    "id", "符号", "部材符号", "mark", "member", "memberid", "部材", "部材名", "specimen", "試験体",
    "試験体名", "name", "名称", "名前", "記号", "label", "tag", "no", "no.", "番号", "#",
)  # fmt: skip
MEMBER, ITEM = Text("member", "部材"), Text("item", "項目")
"""In a list's table: the column that names each item's member, and the one that labels the item."""
MEMBER_HEADINGS = (*MEMBER, "memberid", "部材符号", "部材名")
ITEM_HEADINGS = (*ITEM, "itemid", "項目名")
REMARKS = ("note", "notes", "remark", "remarks", "comment", "description", "title", "備考", "メモ")
OWN_HEADINGS = (ID, "row", "verdict", "governing", "utilisation", "missing", "message")
"""Of the tables that Kitei writes, which may come back to be checked again."""
IN_FILE = " (in file)"
"""Added to a schedule's own heading where such a table has the same one."""
_OWN_IN_JAPANESE = {
    "行": "row",
    "判定": "verdict",
    "決定要因": "governing",
    "検定比": "utilisation",
    "メッセージ": "message",
}
_BRACKETED = re.compile(r"(.*?)\s*(?:[\[【〔<{]([^\[\]]*)[\]】〕>}]|\(((?:[^()]|\([^()]*\))*)\))")
_MEANT_AS_UNIT = re.compile(r".*(/|10\^?-?\d).*|tons?|トン", re.IGNORECASE)
_LONGEST = 200
GUIDE = (
    Text("Input", "入力"),
    Text("Symbol", "記号"),
    Text("Description", "説明"),
    Text("Unit or choices", "単位・選択肢"),
    Text("Need", "要否"),
)


def is_guide(row: list[str]) -> bool:
    """Whether this is the first row of a template's guide, which lists inputs but holds no members."""
    return any(row[: len(GUIDE)] == [title.of(lang) for title in GUIDE] for lang in LANGUAGES)


@dataclass(frozen=True)
class Wanted:
    """Something that a column can supply: an input, or an extra column."""

    name: str
    spellings: tuple[str, ...]
    unit: Unit | None
    """None unless it is a number."""
    required: bool
    role: str = "input"
    counts: bool = False


class Heading(NamedTuple):
    name: str
    unit: str | None


@functools.lru_cache(maxsize=4096)
def key(text: str) -> str:
    """What is left of a name when spacing and subscript marks are ignored."""
    return re.sub(r"[\s_{}-]", "", plain(text)).replace("′", "'").rstrip(":*")


def split(text: str) -> Heading:
    """A heading without its bracketed unit. Round brackets may hold words instead, which stay."""
    text = tidy(text[:_LONGEST])
    if match := _BRACKETED.fullmatch(text):
        name, square, round_ = match.groups()
        inside = (round_ if square is None else square).strip()
        if name and (square is not None or is_unit(inside) or _MEANT_AS_UNIT.fullmatch(inside)):
            return Heading(name, inside or None)
    return Heading(text, None)


def _defaults_to_zero(step: Step) -> bool:
    return bool(step.body and isinstance(value := step.body.formulas[0], Constant) and value.value == 0)


def as_first_written(headings: Sequence[str]) -> list[str]:
    """Of a table that Kitei wrote, the schedule's own headings, with a blank for each that Kitei added."""
    names = [_OWN_IN_JAPANESE.get(heading, heading) for heading in headings]
    by_kitei = {"verdict", "governing", "utilisation"} <= set(names)
    moved = {own + IN_FILE: own for own in OWN_HEADINGS[1:] if own in names}
    added = {names.index(own) for title, own in moved.items() if by_kitei or title in names}
    return ["" if at in added else moved.get(heading, heading) for at, heading in enumerate(headings)]


class Vocabulary:
    """Every way to name the inputs of one provision, or those of the items `of` one of its lists."""

    def __init__(self, provision: Provision, extra: Mapping[str, Extra], of: str = "") -> None:
        self.provision, self.of = f"{provision.name}.{of}" if of else provision.name, of
        self.unread = f"{of}." if of else ""
        """What `--map` assigns to leave one of these columns unread."""
        self.inputs = inputs = provision.fields(of) if of else provision.inputs
        self.id_headings = (*MEMBER_HEADINGS, *ID_HEADINGS) if of else ID_HEADINGS
        self.wanted: dict[str, Wanted] = {}
        for name, step in inputs.items():
            spellings = (name, step.symbol, *step.about.text, *step.about.aliases)
            unit = step.type.unit if step.type.numeric and step.role != "list" else None
            self.wanted[name] = Wanted(
                name,
                tuple(filter(None, spellings)),
                unit,
                step.required,
                step.role,
                step.type.kind == "count",
            )
        for name, column in extra.items():
            spellings = (name, *column.aliases, *column.label)
            self.wanted[name] = Wanted(name, tuple(filter(None, spellings)), column.unit, True)
        self.plural = [n for n, s in inputs.items() if s.role == "demand" or s.type.kind == "group"]
        """The inputs that a schedule may spread over several columns."""
        self.defaults = [
            name for name, s in inputs.items() if s.role == "input" and s.type.numeric and s.body
        ]
        self.left_at_zero = [name for name in self.defaults if _defaults_to_zero(inputs[name])]
        self.results = {name for name, step in inputs.items() if step.name in provision.results}
        """The results that can be given in place of calculating them."""
        steps = (*provision.values.values(), *provision.checks.values())
        own = [step.short_name if of else step.name for step in steps]
        own += [f"{step.role} {step.name}" for step in provision.checks.values()]
        self.calculated = {key(name) for name in (*own, *OWN_HEADINGS) if name not in self.having("confirm")}
        self._exact: dict[str, set[str]] = {}
        self._folded: dict[str, set[str]] = {}
        for wanted in self.wanted.values():
            for spelling in map(key, wanted.spellings):
                self._exact.setdefault(spelling, set()).add(wanted.name)
                self._folded.setdefault(spelling.casefold(), set()).add(wanted.name)

    def find(self, text: str, caseless: bool = False) -> tuple[set[str], str | None, bool]:
        """The inputs that a heading could name, its unit, and whether its letter case agrees.

        The case of a single letter counts (d is not D) unless the whole header is `caseless`.
        """
        if text[:1].isdigit() and key(text).casefold() not in self._folded:
            return set(), split(text).unit, True
        for exactly in (True, False):
            for heading, loose in self._readings(text):
                names = self._named(heading.name, exactly, caseless) or self._named_twice(heading.name)
                units = [self.wanted[name].unit for name in names]
                if names and not (loose and not all(u and is_unit(heading.unit or "", u) for u in units)):
                    return names, heading.unit, exactly
        return set(), split(text).unit, True

    def having(self, *roles: str) -> list[str]:
        return [name for name, wanted in self.wanted.items() if wanted.role in roles]

    def is_own(self, name: str) -> bool:
        """Whether Kitei itself heads a column so, in a table that has come back to be checked again."""
        return key(name) in self.calculated or name.endswith(("(calculated)", "(not used)", "(in file)"))

    def resembles(self, text: str, among: list[str]) -> str | None:
        """The input, among these, for which this heading may be a slip or a longer name."""
        name, unit = split(text)
        if self.is_own(name):
            return None
        if unit and is_unit(unit):
            among = [input for input in among if is_unit(unit, self.wanted[input].unit or ONE)]
        spellings = {key(s): input for input in among for s in self.wanted[input].spellings}
        words = [key(word) for word in re.findall(r"[A-Za-zα-ωΑ-Ω][\w']*?(?=[^A-Za-z0-9_α-ω']|$)", name)]
        for word in words:
            if word in spellings and (len(word) > 1 or word in (words[0], words[-1])):
                return spellings[word]
        for spelling, input in spellings.items():
            shorter, longer = sorted((spelling, key(name)), key=len)
            if len(shorter) >= (4 if shorter.isascii() else 3) and shorter in longer and longer not in among:
                return input
            if shorter == spelling and re.fullmatch(rf"{re.escape(shorter)}(.|max|min)", longer):
                return input
            if len(shorter) > 1 and sorted(shorter) == sorted(longer):
                return input
        for spelling, input in spellings.items():  # a Japanese compound ends with its noun
            if not spelling.isascii() and len(spelling) > 4 and key(name).endswith(spelling[-4:]):
                return input
        match = closest(key(name), spellings)
        return spellings[match] if match else None

    def _readings(self, text: str) -> Iterator[tuple[Heading, bool]]:
        """Ways to part a heading into name and unit. A loose one holds only if its unit fits."""
        whole = tidy(text[:_LONGEST])
        yield Heading(whole, None), False
        if (heading := split(text)).name != whole:
            yield heading, False
        for gap in re.finditer(r"\s*[,/:]\s*|\s+in\s+|\s+|_(?=..)", whole):
            yield Heading(whole[: gap.start()], whole[gap.end() :]), True

    def _named(self, name: str, exactly: bool, caseless: bool) -> set[str]:
        if exactly:
            return {name} if name in self.wanted else self._exact.get(key(name), set())
        if key(name) in self.calculated or (len(key(name)) == 1 and not caseless):
            return set()
        return self._folded.get(key(name).casefold(), set())

    def _named_twice(self, name: str) -> set[str]:
        """A label with its symbol, such as `Wall thickness (t)`, where both say the same."""
        name = name.removesuffix(")")
        for gap in re.finditer(r"\s*[(:/]\s*|\s+|(?<=[ぁ-鿿])(?![ぁ-鿿])|(?<![ぁ-鿿])(?=[ぁ-鿿])", name):
            first, second = (
                self._named(part, True, False) or self._named(part, False, False)
                for part in (name[: gap.start()], name[gap.end() :])
            )
            if first & second:
                return first & second
        return set()
