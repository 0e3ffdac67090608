"""Reports: one self-contained file for a member, a schedule or a project."""

import hashlib
from collections.abc import Sequence
from typing import TYPE_CHECKING

from kitei.evaluate.member import Member
from kitei.publish.clauses import appendix
from kitei.publish.rendering import render, scoped
from kitei.publish.report.calculation_sheet import Sheet
from kitei.publish.report.member_figures import figures_of
from kitei.text import Text

if TYPE_CHECKING:
    from kitei.schedule.outcome import Checked
    from kitei.schedule.project import Part, Project


def member_report(
    member: Member, lang: str = "en", fragment: bool = False, source: tuple[str, str] | None = None
) -> str:
    """`source` is the name and the SHA-256 of the file that gave the inputs.

    A fragment brings its own styles, and takes its ids from its record, so that several can share a page.
    """
    sheet = Sheet(member, lang)
    record, figures = sheet.record(), figures_of([("", member)])
    prefix = f"k{hashlib.sha256(f'{lang}{record}'.encode(errors='replace')).hexdigest()[:8]}-" * fragment
    body = scoped(
        render("report/member.html", lang, s=sheet, source=source, level=2 + fragment, figures=figures),
        prefix,
    )
    body += scoped(appendix(sheet.clauses.provision, lang), f"{prefix}clause-") + record
    return render("fragment.html" if fragment else "report/member_page.html", lang, s=sheet, body=body)


def schedule_report(checked: "Checked", lang: str = "en") -> str:
    from kitei.publish.report.package import package

    return package(Text(checked.reading.name), [(Text(), checked)], lang)


def project_report(project: "Project", parts: Sequence[tuple["Part", "Checked"]], lang: str = "en") -> str:
    from kitei.publish.report.package import package

    titled = [(part.title, checked) for part, checked in parts]
    return package(project.title, titled, lang, (project.name, project.digest))
