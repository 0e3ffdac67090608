"""Models that cannot be read, and those that only look so."""

import codecs

import pytest

from buildings import edited, findings, reviewed, small
from kitei import InputError
from kitei.building.stbridge import parsing

FAULTY = small(changes={"1C1": {"pitch": 125}}).replace("1C1", "柱①")


def refusal(data):
    with pytest.raises(InputError) as raised:
        reviewed(data)
    assert raised.value.text.ja and "m.stb" in str(raised.value)
    return str(raised.value)


@pytest.mark.parametrize("share", [0.02, 0.3, 0.6, 0.999])
def test_a_model_that_is_cut_short(share):
    data = FAULTY.encode()
    assert "cut short" in refusal(data[: int(len(data) * share)])


def test_a_missing_node_is_named_with_its_member_and_line():
    text = edited(small(), r'id_node_top="\d+"', 'id_node_top="777"', count=1)
    line = next(number for number, line in enumerate(text.splitlines(), 1) if '"777"' in line)
    message = refusal(text)
    assert f"line {line}" in message and "('1C1') names node '777'" in message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("before", ["", "<!-- exported -->\n", "<?note a?>"])
def test_entities_are_refused_and_never_read(tmp_path, encoding, before):
    (tmp_path / "name.txt").write_text("from the other file")
    declarations = (
        f'<!ENTITY a "aaaa"><!ENTITY b "&a;&a;"><!ENTITY c SYSTEM "{(tmp_path / "name.txt").as_uri()}">'
    )
    text = small().replace("<ST_BRIDGE", f"{before}<!DOCTYPE ST_BRIDGE [{declarations}]><ST_BRIDGE", 1)
    assert "entities" in refusal(text.replace('name="1C1"', 'name="&b;"').encode(encoding))


def test_a_model_past_the_limit(monkeypatch):
    monkeypatch.setattr(parsing, "MOST_BYTES", 1000)
    assert "larger than 1,000 bytes" in refusal(small())


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b"PK\3\4\x81\xff\xfe", "not an ST-Bridge"),
        ("<html></html>", "not an ST-Bridge"),
        (small().replace('version="2.0.2"', 'version="3.0"'), "version '3.0'"),
        (small().replace("</StbNodes>", "</StbNode>"), "XML is broken"),
        (small().replace(' X="0"', ' X="nan"', 1), "no number"),
        (edited(small(), r'<StbColumn id="\d+"', '<StbColumn id="5"'), "two of StbColumn '5'"),
        (edited(small(), r'<StbSecBeam_RC id="\d+"', '<StbSecBeam_RC id="1"'), "two of StbSecBeam_RC"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_other_bad_models(data, words):
    assert words in refusal(data)


@pytest.mark.parametrize(
    ("declared", "encoding", "mark"),
    [
        ("Shift_JIS", "cp932", b""),
        ("Shift_JIS", "utf-8", b""),
        ("utf-8", "cp932", b""),
        ("utf-8", "utf-8", codecs.BOM_UTF8),
        ("utf-16", "utf-16", b""),
    ],
)
def test_an_encoding_may_be_misnamed(declared, encoding, mark):
    text = FAULTY.replace("utf-8", declared).replace("\n", "\r\n")
    found = findings(reviewed(mark + text.encode(encoding)))
    assert found == findings(reviewed(FAULTY)) and found[0][2] == "柱①"


def test_what_the_schema_does_not_know_is_passed_over():
    odd = FAULTY.replace("<StbMembers>", "<StbMembers><!-- a note --><?x y?>").replace(
        "<StbColumn ", '<StbColumn colour="red" '
    )
    assert findings(reviewed(odd.replace("<StbSections>", "<StbSections><Extra/>"))) == findings(
        reviewed(FAULTY)
    )


def test_a_section_that_cannot_be_read_is_not_checked():
    review = reviewed(edited(small(), 'pos="CENTER"', 'pos="MIDDLE"'))
    assert {member.kind for member in review.members} == {"column", "slab", "wall", "building"}
    assert all("'MIDDLE'" in m.reason.en for m in review.not_checked if m.kind in ("girder", "beam"))
