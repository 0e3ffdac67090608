"""A finished review. Its summaries are worked out when they are first asked for."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from kitei.building.checklist.entries import Checklist
from kitei.building.geometry.drawings import outline
from kitei.building.geometry.grid import GridLine, Spot, grid_lines
from kitei.building.geometry.survey import Survey
from kitei.building.model import Building
from kitei.building.project.answers import Answer
from kitei.building.project.project_file import Project
from kitei.building.project.stated import Said
from kitei.building.review.checked import Group, NotChecked, NotMade, Reviewed
from kitei.building.review.clauses import Clause, clauses_of, counted
from kitei.building.review.confirmations import Confirmation, Prints, confirmations_of
from kitei.building.review.findings import Finding, findings_of
from kitei.building.review.needs import Need, needs_of
from kitei.building.review.storey_values import StoreyValues, storey_values
from kitei.model.provision import Provision
from kitei.text import Text


@dataclass(eq=False)
class Review:
    project: Project
    survey: Survey
    members: list[Reviewed]
    """In the model's order; then the storeys, then the building."""
    groups: list[Group]
    not_checked: list[NotChecked]
    provisions: list[Provision] = field(default_factory=list)
    """Those of the checklists, in order. Their headings give the editions and cautions."""
    not_made: list[NotMade] = field(default_factory=list)
    remarks: list[Text] = field(default_factory=list)
    """Such as a fact of the project that was not used, because the model has its own."""
    answers: dict[str, Answer] = field(default_factory=dict)
    """Those that hold, by their clause's key."""
    lapsed: dict[str, Answer] = field(default_factory=dict)
    checklist: Checklist = field(default_factory=Checklist)
    stated: list[Said] = field(default_factory=list)
    """All that the project gave."""

    @property
    def building(self) -> Building:
        return self.survey.building

    @property
    def title(self) -> Text:
        return (
            self.project.title if self.project.title.en else Text(self.building.title or self.building.file)
        )

    @property
    def on(self) -> date | None:
        return self.project.on

    @property
    def given(self) -> dict[str, str]:
        """The facts for the whole building, such as the route."""
        whole = sorted(
            (said for said in self.stated if not any(said.scope[:5]) and not said.scope.case),
            key=lambda said: said.rank,
        )
        return {f"{said.name} {said.scope.direction.upper()}".strip(): said.fact.value for said in whole}

    @property
    def files(self) -> dict[str, str]:
        """The SHA-256 of each file that was read, by its name. The model is first."""
        return {self.building.file: self.building.digest, **self.project.files, **self.checklist.files}

    @property
    def storeys(self) -> list[str]:
        """What a member's `storey` can be, from the lowest. It is "" in a model with no levels."""
        return [level.name for level in self.survey.storeys.levels]

    @cached_property
    def counts(self) -> dict[str, int]:
        """Of members, by verdict from the worst."""
        return counted((group.verdict, len(group.members)) for group in self.groups)

    @cached_property
    def clauses(self) -> list[Clause]:
        return clauses_of(self.groups, self.provisions)

    @cached_property
    def needs(self) -> list[Need]:
        return needs_of(self.groups)

    @cached_property
    def findings(self) -> list[Finding]:
        return findings_of(self.groups, self.clauses)

    @cached_property
    def confirmations(self) -> list[Confirmation]:
        found = confirmations_of(self.clauses, Prints(self.building, self.groups))
        for each in found:
            each.answer, each.lapsed = self.answers.get(each.clause.key), self.lapsed.get(each.clause.key)
        return found

    @cached_property
    def storey_values(self) -> list[StoreyValues]:
        return storey_values(self.members)

    @cached_property
    def grid(self) -> list[GridLine]:
        return grid_lines(self.building)

    def outline(self, member: Reviewed | NotChecked) -> list[Spot]:
        """Its polygon in plan, in the model's millimetres. Empty for a storey or the building."""
        return outline(member.element, self.building) if member.element else []

    def place(self, member: Reviewed | NotChecked) -> str:
        """On the grid lines, such as `X1–X2 / Y1`."""
        return self.survey.places.of(member.element) if member.element else ""
