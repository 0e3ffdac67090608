"""Deciding which column gives which input, and in what unit. Doubt is refused or warned of."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from kitei.errors import InputError
from kitei.schedule.interpret.confirmations import find_details
from kitei.schedule.interpret.headings import ID, Vocabulary, as_first_written, key, split
from kitei.schedule.options import Options
from kitei.schedule.read.cell_text import letter, read_unit, tidy
from kitei.text import Text, did_you_mean, quoted
from kitei.units.unit import Unit, fit


@dataclass
class Matching:
    headings: list[str]
    columns: dict[str, int] = field(default_factory=dict)
    """The column of each input and extra."""
    stated: dict[str, str | None] = field(default_factory=dict)
    """The unit in each one's heading, as typed."""
    id: int | None = None
    cases: list[int] = field(default_factory=list)
    """The columns that name the load case. One may give an input too."""
    details: dict[str, dict[str, int]] = field(default_factory=dict)
    """For a confirmation, the columns that say who gave it, when and why."""
    unread: set[int] = field(default_factory=set)
    """Columns that the user set aside."""
    warnings: list[Text] = field(default_factory=list)
    errors: list[InputError] = field(default_factory=list)
    lettered: bool = True
    """Whether the headings are a spreadsheet's, and not keys."""

    @property
    def settled(self) -> set[int | None]:
        """The columns whose meaning is known."""
        details = (column for columns in self.details.values() for column in columns.values())
        return {*self.columns.values(), self.id, *self.cases, *self.unread, *details}

    def title(self, column: int) -> Text:
        if not self.lettered:
            return Text(quoted(self.headings[column]))
        heading = f" {quoted(self.headings[column])}" if self.headings[column] else ""
        return Text(f"column {letter(column)}{heading}", f"{letter(column)}列{heading}")

    def refuse(self, code: str, why: Text, name: str | None = None) -> None:
        self.errors.append(InputError(code, why, name))


class _Claim(NamedTuple):
    """A column whose heading names an input."""

    column: int
    unit: str | None
    same_case: bool
    one_letter: bool


def match(
    headings: Sequence[str], vocabulary: Vocabulary, options: Options, lettered: bool = True
) -> Matching:
    """Match one row of headings. Faults are kept in `errors`, since the row may not be the header."""
    found = Matching([tidy(heading) for heading in headings], lettered=lettered)
    _follow_mapping(found, vocabulary, options)
    mapped = {*found.columns.values(), found.id, *found.unread}
    free = [i for i, heading in enumerate(found.headings) if heading and i not in mapped]
    found.details = find_details({at: found.headings[at] for at in free}, vocabulary)
    free = [column for column in free if column not in found.settled] if found.details else free
    claims = _claims(found, free, vocabulary)
    # A header is caseless only if some longer name shows that its case was changed.
    recased = any(len(name) > 1 and not rivals[-1].same_case for name, rivals in claims.items())
    for name, rivals in claims.items():
        lone_letter_in_another_case = len(rivals) == 1 and rivals[0].one_letter and not rivals[0].same_case
        if recased or not lone_letter_in_another_case:
            _settle(found, name, rivals)
    _find_cases(found, options)
    if found.id is None:
        found.id = _id_column(found, [column for column in free if column not in found.cases], vocabulary)
    return found


def _find_cases(found: Matching, options: Options) -> None:
    for typed in options.cases:
        columns, option = columns_called(typed, found.headings), f"--case {quoted(typed)}"
        if not columns and tidy(typed) in found.columns:
            columns = [found.columns[tidy(typed)]]
        if not columns and len(key(typed)) > 1:
            columns = columns_called(typed.casefold(), [heading.casefold() for heading in found.headings])
        if not columns:
            found.refuse("unknown_column", _no_column(typed, found).at(option))
        elif found.id in columns or key(typed).casefold() in (ID, "符号"):
            why = Text("This is the column of ids, not of cases.", "ケースではなく符号の列です。")
            found.refuse("bad_argument", why.at(option))
        found.cases += [column for column in columns if column not in found.cases]


def _no_column(typed: str, found: Matching) -> Text:
    why = Text(f"There is no column {quoted(typed)}.", f"列 {quoted(typed)} がありません。")
    return why.then(did_you_mean(typed, found.headings))


def _claims(found: Matching, free: list[int], vocabulary: Vocabulary) -> dict[str, list[_Claim]]:
    """For each input that no column gives yet, the columns whose headings name it."""
    names = "".join(split(heading).name for heading in found.headings)
    caseless = names.isupper() or names.islower()
    claims: dict[str, list[_Claim]] = {}
    headings = as_first_written(found.headings)
    for column in (column for column in free if headings[column]):
        heading = headings[column]
        inputs, unit, same_case = vocabulary.find(heading, caseless)
        named = sorted(inputs - found.columns.keys())
        if len(named) > 1:
            why = Text(
                f"It could be {' or '.join(named)}. Say which with --map.",
                f"{'、'.join(named)} のどれか判別できません。--map で指定してください。",
            )
            found.refuse("ambiguous_column", why.at(found.title(column)))
        elif named:
            one_letter = len(key(split(heading).name)) <= 1
            claims.setdefault(named[0], []).append(_Claim(column, unit, same_case, one_letter))
    return claims


def _id_column(found: Matching, free: list[int], vocabulary: Vocabulary) -> int | None:
    unclaimed = [column for column in free if column not in found.columns.values()]
    leftmost = {key(found.headings[column]).casefold(): column for column in reversed(unclaimed)}
    return next((leftmost[heading] for heading in vocabulary.id_headings if heading in leftmost), None)


def _settle(found: Matching, name: str, rivals: list[_Claim]) -> None:
    best = [rival for rival in rivals if rival.same_case] or rivals
    # One letter is a weak claim: beside a column with the input's full name, it means something else.
    best = [rival for rival in best if not rival.one_letter] or best
    winner = best[0]
    found.columns[name], found.stated[name] = winner.column, winner.unit
    if len(best) > 1:
        found.errors.append(rival_columns(found, name, [rival.column for rival in best]))
    elif others := [found.title(rival.column) for rival in rivals if rival is not winner]:
        why = Text(
            f"It was read as {name}, and {others[0].en} was not.",
            f"{name} として読みました。{others[0].ja} は読んでいません。",
        )
        found.warnings.append(why.at(found.title(winner.column)))
    elif winner.one_letter and not winner.same_case:
        why = Text(
            f"It was read as {name}. Check this: letter case can change a symbol's meaning.",
            f"{name} として読みました。大文字と小文字で意味が異なる場合があるため確認してください。",
        )
        found.warnings.append(why.at(found.title(winner.column)))


def rival_columns(found: Matching, name: str, columns: list[int]) -> InputError:
    titles, option = [found.title(column) for column in columns], f"--map @{letter(columns[0])}={name}"
    why = Text(
        f"{name} is given by {' and by '.join(title.en for title in titles)}. Choose one, as in {option}.",
        f"{'、'.join(title.ja for title in titles)} がどれも {name} に当たります。"
        f"{option} のように一つを選んでください。",
    )
    return InputError("ambiguous_column", why, name)


def _follow_mapping(found: Matching, vocabulary: Vocabulary, options: Options) -> None:
    for typed, target in options.mapping.items():
        name, option = tidy(target), f"--map {quoted(f'{typed}={target}')}"
        columns = columns_called(typed, found.headings)
        if name and name != ID and name not in vocabulary.wanted:
            why = Text(
                f"{vocabulary.provision} has no input {quoted(name)}.",
                f"{vocabulary.provision} に入力 {quoted(name)} はありません。",
            ).then(did_you_mean(name, vocabulary.wanted))
            if tidy(typed) in vocabulary.wanted:
                why = why.then(Text("The column comes first: COLUMN=NAME.", "列名=入力名 の順に書きます。"))
            found.refuse("unknown_input", why.at(option), name)
        elif not columns:
            found.refuse("unknown_column", _no_column(typed, found).at(option))
        elif not name:
            found.unread.update(columns)
        elif len(columns) > 1:
            letters = ", ".join(map(letter, columns))
            why = Text(
                f"Columns {letters} have this heading. Pick one, as in @{letter(columns[0])}={name}.",
                f"{letters} 列の見出しが同じです。@{letter(columns[0])}={name} のように選んでください。",
            )
            found.refuse("ambiguous_column", why.at(option), name)
        elif name == ID:
            found.id = columns[0]
        elif name in found.columns:
            why = Text(f"Two columns are mapped to {name}.", f"{name} に2つの列が割り当てられています。")
            found.refuse("ambiguous_column", why.at(option), name)
        else:
            heading = found.headings[columns[0]]
            found.columns[name], found.stated[name] = columns[0], vocabulary.find(heading)[1]


def columns_called(typed: str, headings: Sequence[str]) -> list[int]:
    """The columns with this heading, with or without its unit, or the one at `@` and its letters."""
    name = tidy(typed)
    if re.fullmatch("@[A-Za-z]{1,3}", name):
        return [i for i in range(len(headings)) if letter(i) == name[1:].upper()]
    whole = [i for i, heading in enumerate(headings) if heading and key(heading) == key(name)]
    return whole or [
        i for i, heading in enumerate(headings) if heading and key(split(heading).name) == key(name)
    ]


def settle_units(
    found: Matching, vocabulary: Vocabulary, options: Options, beside: Mapping[str, list[str]]
) -> dict[str, Unit | None]:
    """Each numeric column's unit, on which its heading, the cells `beside` it and the options agree."""
    asked: dict[str, str] = {}
    for typed, unit in options.units.items():
        columns = columns_called(typed, found.headings)
        names = [name for name, column in found.columns.items() if column in columns]
        if tidy(typed) in vocabulary.wanted:
            names = [tidy(typed)]
        elif not columns:
            why = Text(
                f"There is no input or column {quoted(typed)}.",
                f"{quoted(typed)} という入力も列もありません。",
            )
            found.refuse(
                "unknown_input", why.then(did_you_mean(typed, vocabulary.wanted)).at("--unit"), typed
            )
        asked |= dict.fromkeys(names, unit)
    units: dict[str, Unit | None] = {}
    for name, wanted in vocabulary.wanted.items():
        column = found.columns.get(name)
        if wanted.unit is None or (column is None and name not in asked):
            continue
        stated = [] if name in options.given else [found.stated.get(name), *beside.get(name, ())]
        try:
            units[name] = _agreed(wanted.unit, asked.get(name), stated)
        except InputError as error:
            found.refuse(error.code, error.text.at("--unit" if column is None else found.title(column)), name)
    return units


def _agreed(expected: Unit, asked: str | None, stated: list[str | None]) -> Unit | None:
    units = [read_unit(asked)] if asked else []
    for text in filter(None, stated):
        if text.strip("[]()") == "-" and expected.ascii != "1":
            continue  # a dash can mean "no unit stated" as well as "a plain ratio"
        try:
            fit(read_unit(text), expected)
            units.append(read_unit(text))
        except InputError as error:
            if not asked:
                fix = Text(
                    "Correct it, or give the unit with --unit.", "修正するか --unit で指定してください。"
                )
                raise InputError(error.code, error.text.then(fix)) from None
    for other in units:
        if abs(fit(other, expected).factor / fit(units[0], expected).factor - 1) > 1e-9:
            one, two = quoted(units[0].text or "1"), quoted(other.text or "1")
            why = Text(
                f"Its unit is given as both {one} and {two}.", f"単位の指定 {one} と {two} が食い違います。"
            )
            raise InputError("conflicting_units", why)
    return units[0] if units else None
