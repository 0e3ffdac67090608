import json

import pytest
from pytest import approx

from kitei.errors import InputError
from kitei.evaluate.member import check_member
from kitei.schedule.interpret.written_members import read_member
from kitei.schedule.options import Options
from kitei.schedule.project import check_project, read_project
from kitei.schedule.read.source import Upload
from schedule.schedules import CLEAN, ROWS, assert_as_clean, strengths, verdicts, warnings

TOML = 'id = "大梁1"\nb = "300 mm"\n"有効せい [mm]" = 500\nFc　＝　"３０ MPa"\nnote = "as built"\n'
LISTED = [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
@pytest.mark.parametrize("name", ["g.toml", "g.txt"])
def test_one_member_in_toml(beam, encoding, name):
    typed = read_member(
        beam, Upload(name, TOML.replace("\n", "\r\n").encode(encoding)), Options(given={"Q": "1 kN"})
    )
    member = check_member(beam, typed.inputs)
    assert (typed.id, member.verdict, member.value("V")) == ("大梁1", "pass", approx(45_000))


def test_one_member_as_the_service_takes_it(beam):
    text = '{"id": 7, "inputs": {"b": {"value": 30, "unit": "cm"}, "ratio": 0.02, "Q": null}}'
    typed = read_member(beam, Upload("g.json", text.encode()), Options(units={"ratio": "1"}))
    given = check_member(beam, typed.inputs).given
    assert (typed.id, {name: entry.value for name, entry in given.items()}) == (
        "7",
        {"b": 300, "ratio": 0.02},
    )


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.toml", 'ratoi = "1 %"', "Did you mean 'ratio'"),
        ("g.toml", "b = 300 mm", "go in quotes"),
        ("g.toml", 'Fc = "30 MPa"\nsigma_B = "24 MPa"', "sigma_B is given by"),
        ("g.toml", 'provision = "shop.section"', "not shop.beam"),
        ("g.json", '{"Q": "1 kN", "Q": "99 kN"}', "'Q' is given twice"),
        ("g.json", "[1, 2]", "Expected one member"),
        ("g.json", "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_faults_in_a_member_file(beam, name, text, message):
    with pytest.raises(InputError, match=f"^{name}: .*{message}"):
        read_member(beam, Upload(name, text.encode()), Options())


@pytest.mark.parametrize(
    "text", [json.dumps(LISTED), json.dumps({"members": LISTED}), "\n".join(map(json.dumps, LISTED)), CLEAN]
)
def test_a_list_is_a_schedule(beam, check, text):
    assert read_member(beam, Upload("stdin", text.encode()), Options()) is None
    assert_as_clean(check(text, "stdin"))


def test_members_share_the_keys_above_them_and_spell_their_own(check):
    text = 'b = "300 mm"\nd = "500 mm"\n'
    text += '[G1]\nFc = "30 MPa"\n[G2]\n"σB" = "20 MPa"\nratoi = "2 %"\n[G3]\nFc = 30\n'
    checked = check(text, "g.toml")
    assert checked.ids.to_list() == ["G1", "G2", "G3"]
    assert strengths(checked)[:2] == approx([45, 30])
    assert verdicts(checked)[2] == "invalid"
    assert "looks like the input ratio" in warnings(checked)


PROJECT = """
title = {{ en = "North wing", ja = "北棟" }}
library = '{library}'

[[schedule]]
provision = "shop.beam"
file = 'lists\\beams.csv'
map = {{ fck = "sigma_B" }}
units = {{ fck = "MPa" }}

[[member]]
title = "Transfer girder"
provision = "shop.beam"
id = "TG1"
inputs = {{ b = "400 mm", d = "1 m", Fc = "30 MPa", Q = "121 kN" }}
"""


@pytest.fixture
def project(tmp_path, library):
    (tmp_path / "lists").mkdir()
    (tmp_path / "lists" / "beams.csv").write_text(CLEAN.replace("sigma_B [MPa]", "fck"), encoding="utf-8")

    def project(old="", new=""):
        path = tmp_path / "project.toml"
        path.write_text(PROJECT.format(library=library).replace(old, new), encoding="utf-8")
        return read_project(path)

    return project


def test_a_project(project):
    read = project()
    (_, schedule), (part, member) = check_project(read)
    assert (read.title.ja, part.title.en) == ("北棟", "Transfer girder")
    assert_as_clean(schedule)
    assert (member.ids[0], verdicts(member), strengths(member)) == ("TG1", ["fail"], approx([120]))
    assert member.reading.digest == read.digest


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("units =", "unit =", "schedule 1: 'unit' is not one of .* Did you mean 'units'"),
        ("[[schedule]]", "[schedule]", "double brackets"),
        ("file =", "sheet =", "It needs 'file'"),
        ("beams.csv", "gone.csv", "schedule 1: .*no such file"),
        ("Q =", "QQ =", "member 1: .*'QQ' is not an input"),
        ("shop.beam", "shop.bean", "(?s)schedule 1: .*member 1: There is no provision"),
    ],
)
def test_faults_in_a_project(project, old, new, message):
    with pytest.raises(InputError, match=message):
        check_project(project(old, new))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [("a.toml", '```toml\nb = "1 m"\n```', "Remove the lines"), ("a.json", '// a\n{"b": 1}', "no comments"),
     ("a.json", '{"b": "1 m",\n}', "takes no comma"), ("a.csv", "id,b [mm]\nG1\0,300\n", "Line 2 has a NUL")],
)  # fmt: skip
def test_a_slip_in_the_text_is_named(check, name, text, cause):
    with pytest.raises(InputError, match=cause):
        check(text, name)
