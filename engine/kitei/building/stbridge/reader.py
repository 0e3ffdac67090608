"""A model file as a Building."""

import hashlib

from kitei.building.model import Building
from kitei.building.stbridge.common import Common
from kitei.building.stbridge.members import Members
from kitei.building.stbridge.parsing import Xml, bad_model, parse
from kitei.building.stbridge.sections import Sections
from kitei.building.stbridge.setting_out import read_axes, read_levels, read_nodes
from kitei.errors import InputError
from kitei.text import Text, quoted

VERSIONS = ("1", "2.0", "2.1")


def read_building(data: bytes, file: str) -> Building:
    """Raises InputError, naming the file and the line, for a model that cannot be read."""
    try:
        return _building(parse(data), file, hashlib.sha256(data).hexdigest())
    except InputError as error:
        raise error.at(file) from None


def _building(root: Xml, file: str, digest: str) -> Building:
    version = root.get("version", "").strip()
    if not any(f"{version}.".startswith(f"{known}.") for known in VERSIONS):
        raise bad_model(
            Text(
                f"ST-Bridge version {quoted(version)} is not read. Export it as 1.x, 2.0 or 2.1.",
                f"ST-Bridge のバージョン {quoted(version)} は読めません。1.x、2.0、2.1 で出力してください。",
            )
        )
    model, stated = _only(root, "StbModel"), _only(root, "StbCommon")
    if model is None:
        raise bad_model(Text("It has no StbModel.", "StbModel がありません。"))
    title, program = ("" if stated is None else stated.get(name, "") for name in ("project_name", "app_name"))
    levels, listed, concrete = read_levels(model)
    building = Building(
        file, digest, version, title, program, read_nodes(model), levels, listed, read_axes(model)
    )
    if (members := _only(model, "StbMembers")) is not None:
        common = Common(stated)
        sections = Sections(_only(model, "StbSections"), common)
        building.elements = list(Members(building, members, sections, common, concrete))
    return building


def _only(parent: Xml, name: str) -> Xml | None:
    found = parent.findall(f"{{*}}{name}")
    if len(found) > 1:
        raise bad_model(Text(f"There are two of {name}.", f"{name} が重複しています。"), found[1].sourceline)
    return found[0] if found else None
