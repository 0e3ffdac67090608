"""Where a cell is, in words for a message."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from kitei.errors import InputError
from kitei.text import Text, quoted


@dataclass(frozen=True)
class Places:
    sheet: str | None = None
    columns: Mapping[str, Text] = field(default_factory=dict)
    """The title of the column that gives each input."""
    numbered: bool = True
    file: str = ""
    """Only for a file other than the schedule."""

    def of(self, row: int | None = None, input: str | None = None) -> Text:
        parts = [Text(self.file)] if self.file else []
        if self.sheet is not None:
            parts.append(Text(f"sheet {quoted(self.sheet)}", f"シート {quoted(self.sheet)}"))
        if self.numbered and row is not None:
            parts.append(Text(f"row {row}", f"{row}行"))
        if input is not None and input in self.columns:
            parts.append(self.columns[input])
        return Text(", ".join(part.of("en") for part in parts), " ".join(part.of("ja") for part in parts))


@contextmanager
def about(place: str | Text) -> Iterator[None]:
    """Puts this place, unless it is empty, before the message of any bad input."""
    try:
        yield
    except InputError as error:
        raise (error.at(place) if place else error) from None
