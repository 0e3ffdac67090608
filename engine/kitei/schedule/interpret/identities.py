"""Which member a row belongs to, and which of its load cases it is."""

from collections.abc import Iterable, Iterator

import polars as pl

from kitei.errors import InputError
from kitei.schedule.interpret.cell_values import as_text
from kitei.schedule.interpret.column_matching import Matching
from kitei.schedule.read.grid import ROW, cell
from kitei.text import Text, quoted

MOST_COMPARED = 200_000
"""Without load cases, only so many ids are kept to look for repeats, so that memory does not grow."""
_MOST_NAMED = 6


def same_id(ids: pl.Series) -> pl.Series:
    """Ids in a form in which those that a reader would take for the same are equal."""
    return ids.str.normalize("NFKC").str.replace_all(r"\s", "").replace("", None)


def ids_in(block: pl.DataFrame, column: int | None) -> pl.Series:
    if column is None:
        return pl.repeat(None, block.height, dtype=pl.String, eager=True).alias("id")
    return as_text(block[cell(column)]).str.strip_chars().alias("id")


def case_names(columns: Iterable[pl.Series]) -> pl.Series:
    parts = pl.DataFrame(as_text(column).str.strip_chars().alias(str(n)) for n, column in enumerate(columns))
    names = parts.select(pl.concat_str(pl.all(), separator=" / ", ignore_nulls=True)).to_series()
    return names.replace("", None).alias("case")


def without_ids() -> InputError:
    why = Text(
        "Load cases need a column of ids. Choose it with --map COLUMN=id.",
        "荷重ケースをまとめるには符号の列が必要です。--map 列名=id で指定してください。",
    )
    return InputError("unknown_column", why)


class Identities:
    """Gives the ids and cases of each block, and remembers them for the warnings."""

    def __init__(self, found: Matching) -> None:
        if found.cases and found.id is None:
            raise without_ids()
        self.found = found
        self._seen: list[pl.DataFrame] = []

    def ids(self, block: pl.DataFrame) -> pl.Series:
        return ids_in(block, self.found.id)

    def cases(self, block: pl.DataFrame) -> pl.Series | None:
        if not self.found.cases:
            return None
        return case_names(block[cell(at)] for at in self.found.cases)

    def remember(self, block: pl.DataFrame) -> None:
        cases = self.cases(block)
        if cases is None:
            block = block.head(max(MOST_COMPARED - sum(seen.height for seen in self._seen), 0))
        if self.found.id is not None and block.height:
            self._seen.append(
                pl.DataFrame([block[ROW], self.ids(block), *([] if cases is None else [cases])])
            )

    def members(self) -> int:
        """How many members the cases belong to."""
        ids = same_id(pl.concat(self._seen)["id"]) if self._seen else pl.Series(dtype=pl.String)
        return ids.drop_nulls().n_unique() + ids.null_count()

    def warnings(self) -> Iterator[Text]:
        if not self._seen:
            return
        seen = pl.concat(self._seen)
        seen = seen.with_columns(same_id(seen["id"]))
        named = seen.drop_nulls("id")
        repeated = named.filter(named.drop(ROW).is_duplicated()).group_by(
            pl.exclude(ROW), maintain_order=True
        )
        if repeats := _listed(repeated.agg(ROW)):
            yield (_REPEATED_CASES if self.found.cases else _REPEATED_IDS).then(repeats)
        if self.found.cases:
            yield from _lacking_usual_cases(named)
        if self.found.cases and (nameless := seen.filter(pl.col("id").is_null())[ROW].to_list()):
            rows = _numbers(nameless)
            yield Text(
                f"Rows with no id are each a member, and not cases of the one above: {rows}.",
                f"符号のない行は、上の部材のケースではなく別の部材として扱いました: {rows} 行。",
            )


_REPEATED_IDS = Text(
    "Ids are repeated, and each row was checked as a member. If they are load cases, add --case COLUMN.",
    "符号が重複しており、各行を別の部材として検定しました。荷重ケースなら --case 列名 を指定してください。",
)
_REPEATED_CASES = Text(
    "A member has the same case more than once, and all count. Are they different members?",
    "同じ部材に同じケースが複数あり、すべてを検定に含めました。別の部材ではありませんか。",
)


def _lacking_usual_cases(rows: pl.DataFrame) -> Iterator[Text]:
    """A lost row can only better an envelope, so a member without a case that most have is named."""
    rows = rows.with_columns(same_id(rows["case"]).alias("same")).drop_nulls("same")
    ids = rows["id"].unique(maintain_order=True)
    cases = rows.group_by("same", maintain_order=True).agg(pl.col("case").first(), pl.col("id").unique())
    having = pl.col("id").list.len()
    usual = cases.filter(2 * having > len(ids), having < len(ids))
    for _, case, members in usual.head(_MOST_NAMED).iter_rows():
        lacking = ids.filter(~ids.is_in(members))
        listed = ", ".join(quoted(id, 40) for id in lacking.head(_MOST_NAMED))
        listed += ", …" * (len(lacking) > _MOST_NAMED)
        yield Text(
            f"Most members have the case {quoted(case)}, but not {listed}.",
            f"多くの部材にあるケース {quoted(case)} が、{listed} にはありません。",
        )


def _listed(repeats: pl.DataFrame) -> Text | None:
    some = [
        (quoted(" ".join(filter(None, names)), 40), _numbers(rows))
        for *names, rows in repeats.head(_MOST_NAMED).iter_rows()
    ]
    more = "; …" * (repeats.height > _MOST_NAMED)
    en, ja = (f"{name} in rows {rows}" for name, rows in some), (f"{name} {rows} 行" for name, rows in some)
    return Text(f"{'; '.join(en)}{more}.", f"{'; '.join(ja)}{more}。") if some else None


def _numbers(rows: list[int]) -> str:
    return ", ".join(map(str, rows[:_MOST_NAMED])) + ", …" * (len(rows) > _MOST_NAMED)
