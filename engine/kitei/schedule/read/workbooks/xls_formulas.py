"""The formulas of an xls workbook, which xlrd passes off as typed values. They are found in its records."""

import io
import struct
from collections.abc import Iterator

from xlrd.compdoc import CompDoc

from kitei.schedule.read.workbooks.formulas import Calculation, Formulas

# Record numbers, as in Microsoft's [MS-XLS].
_BOF, _EOF, _SHEET, _RECALC_ID = 0x0809, 0x000A, 0x0085, 0x01C1
_FORMULAS = (0x0006, 0x0206, 0x0406)
_DATA_TABLE, _UNCALCED, _CALC_MODE, _SAVE_RECALC = 0x0236, 0x005E, 0x000D, 0x005F
_MANUAL, _ALL_BUT_TABLES = (0,), (-1, 2)


class Records:
    def __init__(self, data: bytes) -> None:
        document = CompDoc(data, logfile=io.StringIO())
        self._stream: bytes = document.get_named_stream("Workbook") or document.get_named_stream("Book")
        book = list(self._records(0))
        self._starts = [
            struct.unpack_from("<I", body)[0] for kind, body in book if kind == _SHEET and not body[5]
        ]
        # Excel signs its calculation. Libraries do not, and store 0 or an empty text for each formula.
        self._signed = any(kind == _RECALC_ID and any(body[4:8]) for kind, body in book)

    def formulas(self, worksheet: int) -> tuple[Formulas, Calculation]:
        formulas, settings = Formulas(), {_CALC_MODE: 1, _SAVE_RECALC: 1}
        for kind, body in self._records(self._starts[worksheet]):
            if kind in _FORMULAS:
                formulas.cells.add(struct.unpack_from("<HH", body))
            elif kind == _DATA_TABLE:
                top, bottom, left, right = struct.unpack_from("<HHBB", body)
                formulas.arrays.append((top, left, bottom, right))
                formulas.data_tables.add((top, left))
            elif kind in (_CALC_MODE, _SAVE_RECALC, _UNCALCED):
                settings[kind] = int.from_bytes(body[:2], "little", signed=True)
        return formulas, Calculation(
            asked_for=not self._signed,
            manual=settings[_CALC_MODE] in _MANUAL,
            on_saving=bool(settings[_SAVE_RECALC]),
            completed=_UNCALCED not in settings,
            skips_data_tables=settings[_CALC_MODE] in _ALL_BUT_TABLES,
        )

    def _records(self, at: int) -> Iterator[tuple[int, bytes]]:
        """Those of the part that starts here, without the charts that lie within it."""
        depth = 0
        while at + 4 <= len(self._stream):
            kind, size = struct.unpack_from("<HH", self._stream, at)
            depth += (kind == _BOF) - (kind == _EOF)
            if depth < 1:
                return
            if depth == 1:
                yield kind, self._stream[at + 4 : at + 4 + size]
            at += 4 + size
