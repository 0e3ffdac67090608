"""Columns that were not read, but may have been meant to be: each draws a warning."""

import re
from collections.abc import Iterator, Mapping

from kitei.schedule.interpret.column_matching import Matching
from kitei.schedule.interpret.headings import Vocabulary, key, split
from kitei.schedule.options import Options
from kitei.schedule.read.cell_text import is_unit, letter
from kitei.text import Text
from kitei.units.unit import parse_unit


def lookalikes(found: Matching, vocabulary: Vocabulary, options: Options) -> dict[int, str]:
    """Unread columns that may be meant for an input which no column gives."""
    supplied = {*found.columns, *options.given, *vocabulary.having("list")}
    absent = [name for name in vocabulary.wanted if name not in supplied]
    seconds = second_columns(found, vocabulary)
    return {at: name for at, name in _resembling(found, vocabulary, absent).items() if at not in seconds}


def second_columns(found: Matching, vocabulary: Vocabulary) -> dict[int, str]:
    """Unread columns that may hold another load case of a demand, or another layer of a group."""
    return _resembling(found, vocabulary, [name for name in vocabulary.plural if name in found.columns])


def second_column_warning(found: Matching, column: int, name: str) -> Text:
    read, option = found.title(found.columns[name]), f"--map @{letter(column)}={name}"
    return Text(
        f"It was not checked, but resembles {name}, which is read from {read.en}. "
        f"If it is another case, run again with {option}.",
        f"検定していませんが、{read.ja} から読んだ {name} に似ています。"
        f"別のケースであれば、{option} を指定して再度検定してください。",
    ).at(found.title(column))


def other_spellings(found: Matching, vocabulary: Vocabulary) -> dict[int, str]:
    """Unread columns that resemble an input which is read from another."""
    return _resembling(found, vocabulary, [name for name in found.columns if name not in vocabulary.plural])


def stand_in_warning(found: Matching, column: int, name: str) -> Text:
    return Text(
        f"It was not read, but looks like the input {name}, and is filled where {name} is blank.",
        f"読み込んでいませんが、入力 {name} に似ており、{name} が空欄の行に値があります。",
    ).at(found.title(column))


def _resembling(found: Matching, vocabulary: Vocabulary, inputs: list[str]) -> dict[int, str]:
    used = found.settled
    guesses = {
        column: vocabulary.resembles(heading, inputs)
        for column, heading in enumerate(found.headings)
        if heading and column not in used
    }
    return {column: name for column, name in guesses.items() if name}


def lookalike_warning(found: Matching, column: int, name: str) -> Text:
    option = f'--map "{split(found.headings[column]).name}={name}"'
    return Text(
        f"It was not read, but looks like the input {name}. If it is, rename it or add {option}.",
        f"読み込んでいませんが、入力 {name} に似ています。"
        f"{name} であれば見出しを直すか {option} を指定してください。",
    ).at(found.title(column))


def beside_defaults(
    found: Matching, vocabulary: Vocabulary, options: Options, numeric: Mapping[int, str | None]
) -> Iterator[Text]:
    """A warning for each unread column of numbers from which an input at its default could be worked out.

    `numeric` has such columns with their units. One counts if it shares a word with that input alone, or
    if it is a force and the default is zero: a load that the check then leaves out.
    """
    absent = [name for name in vocabulary.defaults if name not in found.columns and name not in options.given]
    told = {*lookalikes(found, vocabulary, options), *second_columns(found, vocabulary)}
    for column, unit in numeric.items():
        heading = split(found.headings[column]).name
        if column in told or vocabulary.is_own(heading):
            continue
        names = [name for name in absent if _shares_a_word(heading, name, vocabulary)]
        if not names and unit and is_unit(unit, parse_unit("N")):
            names = [name for name in absent if name in vocabulary.left_at_zero]
        if names:
            listed, option = ", ".join(names), f"--map @{letter(column)}={vocabulary.unread}"
            yield Text(
                f"It was not read, and {listed} was left at its default. If the column bears on {listed}, "
                f"give that in a column of its own. If not, add {option}",
                f"読み込んでおらず、{listed} は既定値のままです。この列が関係する場合は {listed} の列を"
                f"設けてください。関係しない場合は {option} を指定してください。",
            ).at(found.title(column))


def _shares_a_word(heading: str, name: str, vocabulary: Vocabulary) -> bool:
    """Japanese shortens a compound by leaving characters out, so a pair of them counts if it is in order."""
    words = [rf"\b{word}" for word in re.findall("[a-z]{4,}", heading.casefold())]
    words += [f"{first}.*{second}" for first, second in re.findall("(?=([一-鿿])([一-鿿]))", key(heading))]
    for word in words:
        having = [
            wanted.name
            for wanted in vocabulary.wanted.values()
            if any(re.search(word, spelling.casefold()) for spelling in wanted.spellings)
        ]
        if having == [name]:
            return True
    return False
