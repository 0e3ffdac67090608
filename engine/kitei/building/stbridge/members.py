"""Every member of the model, with its nodes, its section and what it says of itself."""

import re
from collections.abc import Iterator
from functools import cache

from kitei.building.facts import THIS_MEMBER, Fact, Origin, least, truth
from kitei.building.model import MEMBER_KINDS, NO_OFFSET, Building, Element, Level, Point
from kitei.building.stbridge.attributes import as_number, concrete, coordinate, line_of
from kitei.building.stbridge.common import Common
from kitei.building.stbridge.openings import Openings
from kitei.building.stbridge.parsing import Xml, bad_model, local_name
from kitei.building.stbridge.sections import Sections
from kitei.building.stbridge.setting_out import NODE_IDS
from kitei.text import Text, plain, quoted

_STRUCTURES = {
    "S": Text("steel", "鉄骨造"),
    "SRC": Text("steel reinforced concrete", "鉄骨鉄筋コンクリート造"),
    "CFT": Text("a concrete-filled tube", "CFT造"),
    "DECK": Text("a deck slab", "デッキスラブ"),
    "PRECAST": Text("precast", "プレキャスト"),
    "LOAD": Text("only a load", "荷重のみの部材"),
    "UNDEFINED": Text("of no defined structure", "構造種別が未定義の部材"),
}
_OTHER_KIND = Text("Members of this kind are not read.", "この種類の部材は読み込みの対象外です。")
_NOT_MEMBERS = re.compile(r"StbOpens|.*Arrangements")
_ENDS = {"column": ("bottom", "top"), "post": ("bottom", "top")}
_SLITS = ("slit_upper", "slit_bottom", "slit_right", "slit_left")
# Which of a member's nodes decides the storey whose concrete it takes.
_CONCRETE_NODE = {"column": -1, "girder": 0, "beam": 0, "slab": 0, "wall": -1}
_EITHER_STOREY = Text("The weaker of the storeys at its two ends.", "上下の層のうち小さい方の値。")
_Own = tuple[tuple[str, Fact], ...]


class Members:
    def __init__(
        self, building: Building, holder: Xml, sections: Sections, common: Common, by_level: dict[Level, Fact]
    ) -> None:
        self._building, self._holder, self._sections = building, holder, sections
        self._common, self._by_level = common, by_level
        self._openings = Openings(holder, sections)
        self._old = building.version.startswith("1")
        self._offsets: dict[tuple[str | None, ...], tuple[Point, ...]] = {}
        self._own: dict[tuple[object, ...], _Own] = {}

    def __iter__(self) -> Iterator[Element]:
        seen: set[tuple[str, str]] = set()
        for group in self._holder.iterchildren("{*}*"):
            for xml in () if _NOT_MEMBERS.fullmatch(local_name(group)) else group.iterchildren("{*}*"):
                element = self._element(xml)
                if (element.kind, element.id) in seen:
                    what = f"{element.tag} {quoted(element.id)}"
                    raise bad_model(
                        Text(f"There are two of {what}.", f"{what} が重複しています。"), element.line
                    )
                seen.add((element.kind, element.id))
                yield element

    def _element(self, xml: Xml) -> Element:
        get = xml.get
        tag, kind, node_names, offset_names = _layout(str(xml.tag), self._old)
        element = Element(kind, get("id", "").strip(), get("name", ""), tag, line_of(xml), ())
        if kind in ("slab", "wall"):
            self._outline(xml, element)
        elif kind in MEMBER_KINDS:
            element.nodes = (get(node_names[0], ""), get(node_names[1], ""))
            self._line(xml, element, offset_names)
        else:
            element.nodes = tuple(id for name, id in xml.items() if re.fullmatch("id_?[nN]ode.*", name))
        for node in element.nodes:
            if node not in self._building.nodes:
                raise _missing_node(element, node)
        structure = get("kind_structure", "").strip().upper()
        if kind not in MEMBER_KINDS:
            element.unread = _OTHER_KIND
        elif structure != "RC":
            element.unread = _not_concrete(structure)
        else:
            self._concrete_member(xml, element)
        return element

    def _line(self, xml: Xml, element: Element, names: tuple[str, ...]) -> None:
        typed = (element.kind, *map(xml.get, names))
        if typed not in self._offsets:
            i, j, k, x, y, z, *whole = (coordinate(xml, name) for name in names)
            # 1.x can also shift a whole member, which holds where its ends have no offsets of their own.
            shift = (*whole, 0.0) if element.kind == "column" else (0.0, 0.0, *whole)
            ends = [end if any(end) or not whole else shift for end in ((i, j, k), (x, y, z))]
            self._offsets[typed] = tuple((a, b, c) for a, b, c in ends) if any(map(any, ends)) else ()
        element.offsets = self._offsets[typed]
        if element.kind == "column":
            element.rotation = coordinate(xml, "rotate")
        elif self._old:
            element.sideways = abs(coordinate(xml, "offset"))

    def _outline(self, xml: Xml, element: Element) -> None:
        moved: dict[str, Point] = {}
        for child in xml:
            name = str(child.tag)
            if name.endswith("NodeIdOrder"):
                element.nodes = tuple((child.text or "").split())
            elif name.endswith("Nodeid_List"):
                element.nodes = tuple(node.get("id", "") for node in child.iter(*NODE_IDS))
            elif name.endswith("OffsetList"):
                for offset in child.iterchildren("{*}*"):
                    x, y, z = (coordinate(offset, f"offset_{axis}") for axis in "XYZ")
                    moved[offset.get("id_node", "")] = (x, y, z)
        if len(element.nodes) < 3:
            what = f"{element.tag} {quoted(element.id)}"
            raise bad_model(
                Text(f"{what} has fewer than 3 nodes.", f"{what} の節点が3つ未満です。"), element.line
            )
        if moved:
            element.offsets = tuple(moved.get(node, NO_OFFSET) for node in element.nodes)

    def _concrete_member(self, xml: Xml, element: Element) -> None:
        get, kind = xml.get, element.kind
        foundation = get("isFoundation", "").lower() == "true"
        ends = (
            (get("section_io_start", ""), get("section_io_end", ""))
            if kind in ("girder", "beam")
            else ("", "")
        )
        section = self._sections.section(kind, get("id_section", ""), foundation, ends)
        element.name = element.name or section.name
        if section.unread:
            element.unread = section.unread
            return
        element.section, form, slit, trim, pressed = section, None, "", None, False
        if kind == "wall":
            element.openings, form = self._openings.of(xml), get("kind_wall")
            slit = next((name for name in _SLITS if as_number(get(name) or "0") != 0), "")
            pressed = get("isPress", "").strip().lower() in ("true", "1")
            if element.openings:
                trim = self._openings.bar(xml, section.cuts[""].facts.get("opening_bar"))
        elif kind == "slab":
            form = get("kind_slab")
        key = (
            section,
            get("strength_concrete"),
            self._levels(element),
            foundation,
            form,
            slit,
            trim,
            pressed,
        )
        if key not in self._own:
            self._own[key] = self._own_facts(element, *key[1:])
        element.own = self._own[key]

    def _levels(self, element: Element) -> tuple[Level | None, ...]:
        """Those whose concrete it may take. 1.x does not say which end of a column or a wall decides."""
        if not self._by_level:
            return (None,)
        at = _CONCRETE_NODE[element.kind]
        return tuple(
            self._building.listed.get(element.nodes[end]) for end in ((at, 0) if at and self._old else (at,))
        )

    def _concrete_of(self, levels: tuple[Level | None, ...]) -> Fact | None:
        first, *others = ((level and self._by_level.get(level)) or self._common.concrete for level in levels)
        weakest = least(filter(None, [first, *others])) if first else None
        return weakest.noting(_EITHER_STOREY, safe_side=True) if weakest and weakest != first else first

    def _own_facts(
        self,
        element: Element,
        strength: str | None,
        levels: tuple[Level | None, ...],
        foundation: bool,
        form: str | None,
        slit: str,
        trim: Fact | None,
        pressed: bool,
    ) -> _Own:
        def origin(attribute: str) -> Origin:
            return Origin("model", element.tag, THIS_MEMBER, attribute)

        assert element.section
        stated = plain(strength or "")
        facts = {"Fc": concrete(Fact(stated, origin("strength_concrete"))) if stated else None}
        if not facts["Fc"] and not any("Fc" in cut.facts for cut in element.section.cuts.values()):
            facts["Fc"] = self._concrete_of(levels)
        if foundation:
            facts["foundation"] = truth(True, origin("isFoundation"))
        if pressed:
            facts["on_ground"] = truth(True, origin("isPress"))
        if form == "CANTI":
            facts["cantilever"] = truth(True, origin("kind_slab"))
        if form == "WALL_SHEAR":  # WALL_NORMAL says nothing: some programs write it for every wall
            facts["shear_wall"] = truth(True, origin("kind_wall"))
        if element.kind == "wall":
            facts["slit"] = truth(bool(slit), origin(slit))
            facts["opening_bar"] = trim
        return tuple((name, fact) for name, fact in facts.items() if fact)


@cache
def _layout(qualified: str, old: bool) -> tuple[str, str, tuple[str, ...], tuple[str, ...]]:
    """An element's name, its kind, and the attributes that hold its nodes and its offsets."""
    tag = qualified.rpartition("}")[2]
    kind = re.sub(r"(?<=[a-z])_?(?=[A-Z])", "_", tag.removeprefix("Stb")).lower()
    ends = _ENDS.get(kind, ("start", "end"))
    offsets = tuple(f"offset_{end}_{axis}" for end in ends for axis in "XYZ")
    whole = ("offset_X", "offset_Y") if kind == "column" else ("level",)
    return tag, kind, tuple(f"{'idNode' if old else 'id_node'}_{end}" for end in ends), offsets + whole * old


def _not_concrete(structure: str) -> Text:
    if not structure:
        return Text("The model does not say what it is made of.", "構造種別がモデルにありません。")
    made = _STRUCTURES.get(structure, Text(quoted(structure), quoted(structure)))
    return Text(
        f"It is {made.en}. Only cast reinforced concrete is read.",
        f"{made.ja}です。読み込むのは場所打ちの鉄筋コンクリート造だけです。",
    )


def _missing_node(element: Element, node: str) -> Exception:
    what = f"{element.tag} {quoted(element.id)} ({quoted(element.name)})"
    why = Text(
        f"{what} names node {quoted(node)}, which the model does not have.",
        f"{what} が参照する節点 {quoted(node)} がモデルにありません。",
    )
    return bad_model(why, element.line)
