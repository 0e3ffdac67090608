"""What is checked: the model's members in groups, its storeys, and the building, each with its facts."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

from kitei.building.checklist.entries import Checklist
from kitei.building.facts import Fact, Facts, Origin, least, measured, present, truth
from kitei.building.geometry.survey import Survey
from kitei.building.model import MEMBER_KINDS, Cut, Element, Level
from kitei.building.project.reach import Known
from kitei.building.project.stated import ABOVE_GROUND, Said, Stated
from kitei.building.review.checked import Group, NotChecked, Reviewed, Where
from kitei.errors import InputError
from kitei.text import Text, quoted

_NO_CHECK = Text("No checklist has a check for it.", "該当する検定がチェックリストにありません。")
_MOSTLY_CONCRETE = Text(
    "Whether most of what carries each storey above ground is reinforced concrete.",
    "地上の各階を支える柱と壁の過半が鉄筋コンクリート造かどうか。",
)


def known_members(survey: Survey) -> Iterator[Known]:
    for element in survey.building.elements:
        yield Known(element.kind, survey.storeys.of(element), element.id, _marks(element))
    yield from (Known("storey", floor.name, floor.id, ()) for floor, _ in survey.storeys.spans)


def _marks(element: Element) -> tuple[str, ...]:
    return (element.name, element.section.name) if element.section else (element.name,)


class Subjects:
    def __init__(self, survey: Survey, stated: Stated, checklist: Checklist) -> None:
        self._survey, self._stated, self._by_case = survey, stated, checklist.by_case
        self.members: list[Reviewed] = []
        self.not_checked: list[NotChecked] = []
        self.doubled: list[list[Reviewed]] = []
        """Columns or walls that stand in one and the same place."""
        self.groups: dict[str, list[Group]] = defaultdict(list)
        self._said: dict[Group, dict[str, list[Said]]] = {}
        self._by_name: dict[int, dict[str, list[Said]]] = {}
        self._add_members(checklist)
        if self.members:  # a building with no member that is checked is not this checklist's subject
            self._add_storeys()

    def said(self, group: Group, name: str, where: Where) -> Said | None:
        """The narrowest statement. Two that are as narrow must agree."""
        if name not in self._said[group]:
            return None
        cases = (where.case,) if name in self._by_case else ("", where.case)
        fitting = [said for said in self._said_at(group, name, where) if said.scope.case in cases]
        if len(fitting) < 2:
            return fitting[0] if fitting else None
        best = max(fitting, key=lambda said: said.rank)
        for other in fitting:
            other.used = True  # a wider statement that gives way to a narrower one is no slip
            if other.rank == best.rank and not other.fact.equals(best.fact):
                raise _contradiction(best, other)
        return best

    def stated_of(self, group: Group) -> Collection[str]:
        """The inputs that the project gives for it anywhere."""
        return self._said[group].keys()

    def cases(self, group: Group, names: Iterable[str], where: Where) -> list[str]:
        """The load cases in which any of these is given. One with no name is ""."""
        return sorted({said.scope.case for name in names for said in self._said_at(group, name, where)})

    def _said_at(self, group: Group, name: str, where: Where) -> list[Said]:
        return [
            said
            for said in self._said[group].get(name, ())
            if said.scope.position in ("", where.position) and said.scope.direction in ("", where.direction)
        ]

    def left_unchecked(self) -> list[NotChecked]:
        """Those that every entry of the checklist left out."""
        return [
            NotChecked(m.kind, m.id, m.name, m.storey, m.element, _NO_CHECK)
            for kind in MEMBER_KINDS
            for group in self.groups.get(kind, ())
            for m in (() if group.checks else group.members)
            if m.element
        ]

    def within(self, subject: Reviewed, kind: str) -> list[Reviewed]:
        """The members of a kind in the building, or those that carry a storey."""
        if subject.kind != "storey":
            return [member for member in self.members if member.kind == kind]
        if kind in ("column", "wall"):
            return [member for member in self._carrying[subject.storey] if member.kind == kind]
        return [member for member in self._by_storey[subject.storey] if member.kind == kind]

    @cached_property
    def _carrying(self) -> dict[str, list[Reviewed]]:
        """Two members in one place would count twice, so neither counts."""
        at: dict[object, list[Reviewed]] = defaultdict(list)
        for member in self.members:
            if member.element and member.kind in ("column", "wall"):
                at[member.kind, self._survey.building.spots(member.element)].append(member)
        found = defaultdict(list)
        for member, *doubles in at.values():
            assert member.element
            for storey in () if doubles else self._survey.storeys.crossed(member.element):
                found[storey].append(member)
        self.doubled = [members for members in at.values() if len(members) > 1]
        return found

    @cached_property
    def _by_storey(self) -> dict[str, list[Reviewed]]:
        found = defaultdict(list)
        for member in self.members:
            found[member.storey].append(member)
        return found

    def _add_members(self, checklist: Checklist) -> None:
        storey_of, measure, about = self._survey.storeys.of, self._survey.measure, self._stated.about
        wanted = {
            kind: {n for entry in checklist.entries for n in entry.reads(kind)} for kind in MEMBER_KINDS
        }
        groups: dict[tuple[object, ...], tuple[Group, object]] = {}
        for element in self._survey.building.elements:
            kind, name, section = element.kind, element.name, element.section
            storey = storey_of(element)
            if section is None:
                self.not_checked.append(
                    NotChecked(kind, element.id, name, storey, element, element.unread or _NO_CHECK)
                )
                continue
            lengths, said = (
                measure(element, wanted[kind]),
                about(kind, storey, element.id, (name, section.name)),
            )
            key = (section, id(element.own), id(lengths), id(said))
            if key not in groups:  # `lengths` is kept, so that nothing else takes its identity
                own = dict((*element.own, *lengths))
                cuts = {at: Cut({**cut.facts, **own}, cut.layers) for at, cut in section.cuts.items()}
                groups[key] = (self._group(kind, cuts, said), lengths)
            group = groups[key][0]
            member = Reviewed(kind, element.id, name, storey, element, group)
            group.members.append(member)
            self.members.append(member)

    def _group(self, kind: str, cuts: dict[str, Cut], said: tuple[Said, ...]) -> Group:
        group = Group(kind, cuts)
        self.groups[kind].append(group)
        if id(said) not in self._by_name:
            by_name = self._by_name[id(said)] = {}
            for each in said:
                by_name.setdefault(each.name, []).append(each)
        self._said[group] = self._by_name[id(said)]
        return group

    def _alone(self, kind: str, id: str, name: str, storey: str) -> Reviewed:
        group = self._group(kind, {"": Cut({})}, self._stated.about(kind, storey, id, ()))
        group.members.append(Reviewed(kind, id, name, storey, None, group))
        self.members.append(group.members[0])
        return group.members[0]

    def _add_storeys(self) -> None:
        level, height, concrete = 0, 0.0, True
        others = Counter(member.storey for member in self.not_checked if member.kind == "column")
        for floor, above in self._survey.storeys.spans:
            storey = self._alone("storey", floor.id, floor.name, floor.name)
            said = self.said(storey.group, ABOVE_GROUND, Where())
            if said:
                said.used = True
            kind = Origin("model", "StbStory", floor.id, "kind")
            standing = said.fact if said else truth(floor.kind != "basement", kind)
            if standing.value == "yes":
                level += 1
                concrete = concrete and len(self._carrying[floor.name]) > others[floor.name]
                height += 0 if floor.kind == "penthouse" else above.height - floor.height
            storey.group.cuts = {"": Cut(self._storey_facts(floor, above, standing, level))}
        building = self._survey.building
        whole = self._alone("building", "building", building.title or building.file, "")
        floors = measured(level, Text("The storeys above ground.", "地上の階数。"), "")
        tall = measured(
            height, Text("Their heights, but a penthouse's.", "地上の各階（塔屋を除く）の階高の和。")
        )
        frame = truth(concrete, Origin("geometry", note=_MOSTLY_CONCRETE))
        facts = {"floors": floors, "frame_height": tall, "concrete_frame": frame}
        whole.group.cuts = {"": Cut(facts if height else {})}

    def _storey_facts(self, floor: Level, above: Level, standing: Fact, level: int) -> Facts:
        between = Text(f"From {floor.name} to {above.name}.", f"{floor.name} から {above.name} まで。")
        counted = Text("Counted from the lowest storey above ground.", "地上の最下階から数えた。")
        carrying = {member.group: member for member in self._carrying[floor.name]}
        strengths = [
            (fact := cut.facts.get("Fc")) and fact._replace(origin=member.origin(fact.origin))
            for group, member in carrying.items()
            for cut in group.cuts.values()
        ]
        weakest = Text("The least of the storey's columns and walls.", "その階の柱と壁のうち最小の値。")
        concrete = least(strengths)
        return present(
            {
                ABOVE_GROUND: standing,
                "level": measured(level, counted, "") if standing.value == "yes" else None,
                "height": measured(above.height - floor.height, between),
                "Fc": concrete and concrete.noting(weakest),
            }
        )


def _contradiction(one: Said, other: Said) -> InputError:
    first, second = quoted(one.fact.value), quoted(other.fact.value)
    why = Text(
        f"{one.name} is {second} here, and {first} at {one.place.en}. If these are load cases, name them.",
        f"{one.name} が {second} ですが、{one.place.of('ja')} では {first} です。"
        "荷重ケースの違いであれば、ケース名を付けてください。",
    )
    return InputError("contradiction", why.at(other.place), one.name)
