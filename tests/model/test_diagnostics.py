"""Each file in bad/ has mistakes, and the .txt beside it is what its author is told."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kitei
from kitei.files import data_folder
from kitei.syntax.parser import parse
from kitei.syntax.source import Source

BAD = Path(__file__).parent / "bad"


@pytest.mark.parametrize("file", sorted(BAD.glob("*.kitei")), ids=lambda file: file.stem)
def test_diagnostic(file, monkeypatch):
    monkeypatch.chdir(BAD)
    with pytest.raises(kitei.ProvisionError) as refused:
        kitei.load(file.name)
    assert f"{refused.value}\n" == file.with_suffix(".txt").read_text(encoding="utf-8")


EVERYTHING = (Path(__file__).parent / "everything.kitei").read_text(encoding="utf-8")
TOKENS = [token.span for statement in parse(Source("", EVERYTHING))[0] for token in statement.tokens()]


@given(st.integers(0, len(TOKENS) - 1), st.integers(0, len(TOKENS) - 1))
@settings(max_examples=150)
@pytest.mark.slow
def test_any_slip_in_a_provision_is_a_diagnostic_or_still_runs(tmp_path_factory, at, put):
    place, other = TOKENS[at], TOKENS[put]
    file = tmp_path_factory.getbasetemp() / "slip.kitei"
    file.write_text(f"{EVERYTHING[: place.start]} {other.text} {EVERYTHING[place.end :]}", encoding="utf-8")
    try:
        library = kitei.load(file)
        inputs = {"d": "500 mm", "L": "1.5 m", "top": "4-S13", "F": "30 MPa", "grade": "B"}
        assert library.check("demo.outer", inputs).to_dict()["steps"]
    except kitei.ProvisionError as error:
        assert "slip.kitei:" in str(error)
    except kitei.InputError as error:
        assert error.code


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_a_file_saved_by_notepad_loads(tmp_path, encoding):
    text = 'document doc "題"\r\nprovision p "せん断"\r\nlet x = 2 * 3\r\n'
    (tmp_path / "doc.kitei").write_bytes(text.encode(encoding))
    result = kitei.load(tmp_path).check("doc.p", {})
    assert result["x"] == 6
    assert "せん断" in result.to_text()


def test_the_digest_ignores_layout_but_not_a_coefficient(tmp_path):
    def digest(edit):
        for file in (data_folder("provisions") / "mochizuki").iterdir():
            (tmp_path / file.name).write_text(edit(file.read_text(encoding="utf-8")), encoding="utf-8")
        return kitei.load(tmp_path).check("mochizuki.joint_shear", {}).to_dict()["digest"]

    bundled = kitei.check("mochizuki.joint_shear", {}).to_dict()["digest"]
    assert digest(lambda text: text.replace(" * ", "  *  # times\n")) == bundled
    assert digest(lambda text: text.replace("0.64", "0.65")) == bundled  # of the other provision
    assert digest(lambda text: text.replace("0.09", "0.1")) != bundled  # shared by both


@pytest.mark.parametrize(("old", "new"), [("40 mm", "20 mm"), ("limit", "rule")])
def test_the_digest_covers_an_included_condition(written, old, new):
    shared = "input t : mm > 0  limit thin : t <= 40 mm"
    digests = {
        written("include thin", text).check({}).to_dict()["digest"]
        for text in (shared, shared.replace(old, new))
    }
    assert len(digests) == 2
