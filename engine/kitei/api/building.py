"""Reviewing a whole building from its model."""

import datetime
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kitei.evaluate.verdict import Verdict
from kitei.text import language

if TYPE_CHECKING:
    from kitei.building.review.review import Review

File = str | os.PathLike[str]


class BuildingReview:
    """Which clauses each member of a building meets. It never says that the building complies."""

    def __init__(self, review: "Review") -> None:
        self._review = review

    @property
    def counts(self) -> dict[Verdict, int]:
        """The members' verdicts that occur, from the worst. Members that were not checked have none."""
        return {Verdict(verdict): count for verdict, count in self._review.counts.items()}

    def __bool__(self) -> bool:
        raise TypeError("A review is neither true nor false. Look at its counts.")

    def to_dict(self) -> dict[str, Any]:
        """What `kitei review --format json` prints. Members with the same inputs share parts of a record."""
        from kitei.building.write.data import review_data

        return review_data(self._review)

    def to_json(self) -> str:
        from kitei.building.write.data import review_json

        return "".join(review_json(self._review))

    def to_text(self, lang: str = "en") -> str:
        """What the terminal shows."""
        from kitei.building.write.terminal import review_text

        return review_text(self._review, language(lang))

    def to_html(self, lang: str = "en") -> str:
        """The report, as one page that needs no network."""
        from kitei.publish.building.report import review_report

        return review_report(self._review, language(lang))

    def to_xlsx(self, lang: str = "en") -> bytes:
        """The findings, as a workbook."""
        from kitei.building.write.findings import findings_workbook

        return findings_workbook(self._review, language(lang))

    def __repr__(self) -> str:
        from kitei.building.write.terminal import headline

        return f"<BuildingReview {self._review.building.file}: {headline(self._review, 'en')}>"


def check_building(
    model: File,
    facts: Mapping[str, object] | None = None,
    *,
    files: File | Iterable[File] = (),
    library: File | Iterable[File] = (),
    on: datetime.date | str | None = None,
) -> BuildingReview:
    """Review an ST-Bridge model, or a project file that names one. Raises InputError for bad input.

    `facts` hold for the whole building, such as its route. `files` are workbooks, CSV tables and saved
    confirmations. `library` names folders of your own provisions and checklists.
    """
    from kitei.building.project.project_file import project_of
    from kitei.building.review.reviewing import review_building

    project = project_of(Path(model), facts, _paths(files), on)
    return BuildingReview(review_building(project, _paths(library)))


def _paths(named: File | Iterable[File]) -> list[Path]:
    return [Path(named)] if isinstance(named, str | os.PathLike) else list(map(Path, named))
