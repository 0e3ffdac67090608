"""The model's reinforced concrete sections, each read when a member first names it."""

from kitei.building.facts import present
from kitei.building.model import Cut, Section
from kitei.building.stbridge.attributes import Attributes, line_of
from kitei.building.stbridge.beams import beam_cuts, turned
from kitei.building.stbridge.columns import column_cuts
from kitei.building.stbridge.common import Common
from kitei.building.stbridge.parsing import Xml, bad_model, local_name
from kitei.building.stbridge.plates import slab_cuts, wall_cuts
from kitei.building.stbridge.positions import UnreadError, refuse_unread_forms
from kitei.text import Text, quoted

_TAGS = {
    "column": "StbSecColumn_RC",
    "girder": "StbSecBeam_RC",
    "beam": "StbSecBeam_RC",
    "slab": "StbSecSlab_RC",
    "wall": "StbSecWall_RC",
    "opening": "StbSecOpen_RC",
}
_FLAGS = {"foundation": "isFoundation", "cantilever": "isCanti", "on_ground": "isEarthen"}


class Sections:
    def __init__(self, holder: Xml | None, common: Common) -> None:
        self._common = common
        self._elements: dict[tuple[str, str], Xml] = {}
        self._read: dict[tuple[object, ...], Section] = {}
        for element in (
            () if holder is None else holder.iterchildren(*(f"{{*}}{tag}" for tag in _TAGS.values()))
        ):
            key = (local_name(element), element.get("id", "").strip())
            if self._elements.setdefault(key, element) is not element:
                what = f"{key[0]} {quoted(key[1])}"
                raise bad_model(
                    Text(f"There are two of {what}.", f"{what} が重複しています。"), line_of(element)
                )

    def element(self, kind: str, id: str) -> Xml | None:
        return self._elements.get((_TAGS[kind], id.strip()))

    def section(
        self, kind: str, id: str, foundation: bool = False, ends: tuple[str, str] = ("", "")
    ) -> Section:
        """`ends` says of a beam's start and end whether each is the OUT or the IN end of its section."""
        key = (kind, id, foundation, ends)
        if key not in self._read:
            self._read[key] = self._section(kind, id, foundation, ends)
        return self._read[key]

    def _section(self, kind: str, id: str, foundation: bool, ends: tuple[str, str]) -> Section:
        element = self.element(kind, id)
        if element is None:
            what = f"{_TAGS[kind]} {quoted(id)}"
            return Section("", {}, Text(f"The model has no {what}.", f"断面 {what} がモデルにありません。"))
        stated, name = Attributes(element), element.get("name", "")
        try:
            refuse_unread_forms(element)
            cuts = self._cuts(element, kind, foundation or bool(stated.flag("isFoundation")))
        except UnreadError as unread:
            return Section(name, {}, unread.why)
        if "start" in cuts and stated.flag("isOutin"):
            cuts = turned(cuts, *ends)
        whole = present(
            {"Fc": stated.concrete(), **{fact: stated.flag(flag) for fact, flag in _FLAGS.items()}}
        )
        return Section(name, {at: Cut({**cut.facts, **whole}, cut.layers) for at, cut in cuts.items()})

    def _cuts(self, element: Xml, kind: str, foundation: bool) -> dict[str, Cut]:
        if kind in ("girder", "beam"):
            return beam_cuts(element, self._common, f"foundation {kind}" if foundation else kind)
        return {"column": column_cuts, "slab": slab_cuts, "wall": wall_cuts}[kind](element, self._common)
