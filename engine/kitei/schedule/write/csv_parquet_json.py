"""Writing checked members as CSV, Parquet or JSON, batch by batch."""

import codecs
import io
import json
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO, Any, cast

import polars as pl

from kitei.explain.record import SCHEMA, record
from kitei.schedule.interpret.cell_values import as_text
from kitei.schedule.outcome import Checked
from kitei.schedule.write.result_columns import in_one_cell
from kitei.schedule.write.results_table import table_of
from kitei.text import LANGUAGES

# What Excel would run as a formula, and the signed numbers that only look so.
_FORMULA = r"^\s*[=+\-@＝＋－＠]|^[\t\r]"
_HARMLESS = r"^\s*[-+－](?:[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?(?: ?[\p{L}%‰°㎜-㎡][\w/·²³^*]*)?)?\s*$"
_DIGITS = 12


def write_csv(batches: Iterable[Checked], file: IO[bytes], lang: str = "en", for_excel: bool = True) -> None:
    """`for_excel` adds the byte-order mark, and keeps to a schedule's decimal commas."""
    with ThreadPoolExecutor(1) as writer:  # one batch is written while the next is checked
        written = None
        for checked in batches:
            commas = for_excel and checked.decimal_comma
            table = _for_csv(checked, lang, commas)
            form: dict[str, Any] = {
                "separator": ";" if commas else ",",
                "line_terminator": "\r\n",
                "include_header": False,
            }
            if written is None:
                headings = _as_text_in_excel(pl.Series(table.columns)).to_frame().transpose()
                file.write(codecs.BOM_UTF8 * for_excel + headings.write_csv(**form).encode())
            else:
                written.result()
            written = writer.submit(_append, table, file, form)
        if written:
            written.result()


def _append(table: pl.DataFrame, file: IO[bytes], form: dict[str, Any]) -> None:
    # Through memory, so that a full disk or a closed pipe raises Python's own error.
    text = io.BytesIO()
    table.write_csv(text, **form)
    file.write(text.getbuffer())


def _for_csv(checked: Checked, lang: str, commas: bool) -> pl.DataFrame:
    table = table_of(checked, lang)
    titles = [None] * (table.width - checked.cells.width) + list(checked.cells.columns)
    numeric = {title for title, name in checked.inputs.items() if checked.members.columns[name].codes is None}
    columns = []
    for title, column in zip(titles, table, strict=True):
        if title is None and column.dtype == pl.List:
            column = in_one_cell(column, _DIGITS, commas)
        elif column.dtype.is_float():
            column = _rounded(column) if title is None else column
            column = column.cast(pl.String).str.replace(r"\.", ",") if commas else column
        elif (
            not column.dtype.is_numeric()
            and title not in numeric
            and (title or column.name in ("id", "message", "case", "load case", "governing case"))
        ):
            column = _as_text_in_excel(as_text(column))
        if checked.decimal_comma and title in checked.stored:  # a workbook's own numbers were given points
            column = column.zip_with(checked.stored[title or ""].is_null(), column.str.replace(r"\.", ","))
        columns.append(column)
    return pl.DataFrame(columns)


def _rounded(values: pl.Series) -> pl.Series:
    """Without the noise of the last digits. Fixed decimals are much the quicker, where they will do."""
    least, greatest = cast("tuple[float | None, float]", (values.min(), values.max()))
    if least is not None and least > 0.01 and greatest < 1e5:
        return values.round(10)
    return values.round_sig_figs(_DIGITS)


def _as_text_in_excel(texts: pl.Series) -> pl.Series:
    least, greatest = texts.min(), texts.max()
    if (
        least is None
        or (str(least) >= "0" and str(greatest) < ":")
        or (str(least) >= "A" and str(greatest) < "＋")
    ):
        return texts  # all start with a digit, or all with a letter
    text = pl.first()
    risky = text.str.contains(_FORMULA) & ~text.str.contains(_HARMLESS)
    return (
        texts.to_frame().select(pl.when(risky).then("'" + text).otherwise(text)).to_series().alias(texts.name)
    )


def write_parquet(batches: Iterable[Checked], file: IO[bytes], lang: str = "en") -> None:
    with tempfile.TemporaryDirectory(prefix="kitei-", ignore_cleanup_errors=True) as folder:
        parts = []
        for number, checked in enumerate(batches):
            parts.append(Path(folder, f"{number}.parquet"))
            table_of(checked, lang).write_parquet(parts[-1], compression="lz4", statistics=False)
        pl.scan_parquet(parts, glob=False, hive_partitioning=False).sink_parquet(file)


def write_json(
    batches: Iterable[Checked],
    file: IO[bytes],
    progress: Callable[[float], None] = lambda _: None,
) -> None:
    """An array of records, one on each line. `progress` is told the share of each batch that is done."""
    opening = b"[\n"
    for checked in batches:
        for index in range(len(checked)):
            file.write(opening + json.dumps(record_at(checked, index), ensure_ascii=False).encode())
            opening = b",\n"
            progress(index / len(checked))
    file.write(b"\n]\n")


def record_at(checked: Checked, index: int) -> dict[str, Any]:
    """The record of one member. An invalid one has its errors in place of a trace."""
    problem, case = checked.problem(index), {} if checked.cases is None else {"case": checked.case(index)}
    if problem is None:
        return record(checked.member(index)) | case
    return {
        "schema": SCHEMA,
        "provision": checked.provision.name,
        "id": checked.ids[index],
        **case,
        "verdict": "invalid",
        "missing": [],
        "values": {},
        "checks": {},
        "sheet": checked.reading.sheet,
        "row": int(checked.rows[index]),
        "errors": [
            {"code": e.code, "input": e.input, "message": {lang: e.message(lang) for lang in LANGUAGES}}
            for e in problem.errors
        ],
    }
