"""A header of several rows: labels over symbols, groups over columns, and a row of units."""

import re
from collections.abc import Iterator

from kitei.schedule.interpret.column_matching import Matching
from kitei.schedule.interpret.headings import ID_HEADINGS, Vocabulary, key
from kitei.schedule.read.cell_text import is_unit, tidy
from kitei.schedule.read.grid import Grid

_VALUE = re.compile(r"[-+]?[.,]?\d|[A-Za-z]{1,3} ?=? ?\d")
_ORDINAL = re.compile(r"\d段[目筋]?")
_MOST_BELOW = 5


def is_value(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a tidy cell could be a member's number, like 402, 4-D19 or Fc36, and not a heading or unit."""
    if text[:1].isdigit():
        return not (text.startswith("1/") and is_unit(text)) and not _ORDINAL.fullmatch(text)
    return bool(_VALUE.match(text)) and not is_unit(text) and not vocabulary.find(text)[0]


def is_real_unit(text: str) -> bool:
    """A unit that could not be a number or a dash for "none"."""
    return text not in ("1", "-") and is_unit(text)


class Tiers:
    """The rows around the one that names the most inputs, as far as they hold no member's numbers."""

    def __init__(self, grid: Grid, header: int, found: Matching, vocabulary: Vocabulary) -> None:
        self.grid, self.header, self.found, self.vocabulary = grid, header, found, vocabulary
        width = len(found.headings)
        self.rows = [
            ([tidy(t) for t in row] + [""] * width)[:width] for row in grid.head[: header + 1 + _MOST_BELOW]
        ]
        self.used = {header}
        """The rows that turned out to be part of the header."""
        above = header > 0 and self._wordy(header - 1) and sum(map(bool, self.rows[header - 1])) > 1
        self.near = [header - 1] if above else []
        for below in range(header + 1, len(self.rows)):
            if not self._wordy(below):
                break
            self.near.append(below)

    def headings(self) -> list[str]:
        """The main row's headings, completed from the other tiers."""
        found, headings = self.found, list(self.found.headings)
        settled = {*found.columns.values(), found.id, *found.unread}
        for at in self.near:
            row, first = self.rows[at], found.id or 0
            is_id_heading = key(row[first]).casefold() in ID_HEADINGS
            if at > self.header and row[first] not in ("", found.headings[first]) and not is_id_heading:
                continue  # it has an id, so it may be a member with no numbers
            for left, column in self._subdivided(at):
                headings[column] = headings[left]
                settled |= {left, column}
                self.used.add(at)
            for column, text in enumerate(row):
                if column in settled or not text or (at > self.header and is_unit(text)):
                    continue
                own = headings[column]
                names_more = self.vocabulary.find(text)[0] - found.columns.keys()
                if names_more or (not own and (at < self.header or (column == first and is_id_heading))):
                    headings[column] = f"{text} [{own.strip('[]()')}]" if is_real_unit(own) else text
                    self.used.add(at)
        return headings

    def units(self, found: Matching) -> tuple[dict[str, list[str]], dict[int, str]]:
        """The units that the other tiers state: for each input, and for the columns that are only carried."""
        beside: dict[str, list[str]] = {}
        carried: dict[int, str] = {}
        for at in self.near:
            row, below = self.rows[at], at > self.header
            cells = {name: row[column] for name, column in found.columns.items() if row[column]}
            named = {name for name, text in cells.items() if name in self.vocabulary.find(text)[0]}
            of_units = any(is_real_unit(text) for name, text in cells.items() if name not in named)
            if of_units or len(named) > 1:
                self.used.add(at)
            if of_units:
                carried |= {
                    column: text.strip("[]()") for column, text in enumerate(row) if is_real_unit(text)
                }
            for name, text in cells.items():
                expected = self.vocabulary.wanted[name].unit
                if expected is None or (at + 1, found.columns[name]) in self.grid.filled:
                    continue
                if of_units and (is_unit(text, expected) or (below and name not in named)):
                    beside.setdefault(name, []).append(text)
                elif (unit := self.vocabulary.find(text)[1]) and (name in named or is_unit(unit, expected)):
                    beside.setdefault(name, []).append(unit)
                    self.used.add(at)
        return beside, carried

    def _subdivided(self, at: int) -> Iterator[tuple[int, int]]:
        """Where an input's heading spans cases below it, such as 長期 and 短期: each further column."""
        headings, find = self.found.headings, self.vocabulary.find
        cases = [bool(text) and not is_unit(text) and not find(text)[0] for text in self.rows[at]]
        for left, heading in enumerate(headings if at > self.header else ()):
            for column in range(left + 1, len(headings)) if cases[left] and find(heading)[0] else ():
                if headings[column] or not cases[column]:
                    break
                yield left, column

    def _wordy(self, at: int) -> bool:
        id = [] if self.found.id is None else [self.found.id]
        cells = [self.rows[at][column] for column in (*self.found.columns.values(), *id)]
        if any(map(is_real_unit, cells)):
            cells = [text for text in cells if text != "1"]
        return not any(is_value(text, self.vocabulary) for text in cells)
