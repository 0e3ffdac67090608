"""The last sheet of a checked workbook: what was checked, against what, and how the file was read."""

from collections import Counter
from typing import Any

from kitei.evaluate.verdict import VERDICTS
from kitei.explain.words import OUTCOMES
from kitei.model.provision import Provision
from kitei.schedule.interpret.account import Reading
from kitei.schedule.write.results_table import cautions_of
from kitei.schedule.write.workbook_basics import WRAPPED, text_width, write_text
from kitei.text import Text
from kitei.version import VERSION


def write_about(
    workbook: Any, provision: Provision, reading: Reading, counts: Counter[str], lang: str
) -> None:
    sheet = workbook.add_worksheet(Text("About", "概要").of(lang))
    label, wrapped = workbook.add_format(WRAPPED | {"bold": True}), workbook.add_format(WRAPPED)
    tally = ", ".join(
        f"{OUTCOMES[verdict].of(lang)} {counts[verdict]:,}" for verdict in VERDICTS if counts[verdict]
    )
    lines = [
        (Text("Provision", "規定"), f"{provision.name}: {provision.about.text.of(lang)}"),
        *([(Text("As in force on", "適用日"), str(provision.date))] if provision.date else []),
        (Text("Verdicts", "判定"), tally),
        *((Text("Caution", "注意"), caution.of(lang)) for caution in cautions_of(provision)),
        *((Text("Warning", "警告"), warning.of(lang)) for warning in reading.warnings),
        (Text("File", "ファイル"), reading.name),
        *(
            (Text() if i else Text("How it was read", "読み込み"), line.of(lang))
            for i, line in enumerate(reading.account)
        ),
        *(
            (
                Text() if i else Text("Checks", "検定項目"),
                f"{name}: {step.about.text.of(lang)} ({provision.citation(step).of(lang)})",
            )
            for i, (name, step) in enumerate(provision.checks.items())
        ),
        (Text("File's SHA-256", "ファイルの SHA-256"), reading.digest),
        (Text("Provision's digest", "規定のダイジェスト"), provision.digest),
        (Text("Kitei"), VERSION),
    ]
    sheet.set_column(0, 0, 22)
    sheet.set_column(1, 1, 100)
    for row, (heading, text) in enumerate(lines):
        sheet.set_row(row, 15 * (text_width(text) // 95 + 1) + 2)
        write_text(sheet, row, 0, heading.of(lang), label)
        write_text(sheet, row, 1, text.removesuffix(" ()"), wrapped)
    sheet.fit_to_pages(1, 0)
