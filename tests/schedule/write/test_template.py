import io

import openpyxl
import pytest
from pytest import approx

from kitei.errors import InputError
from kitei.schedule.checking import check_file
from kitei.schedule.read.source import Upload
from kitei.schedule.write.blank_template import write_template
from members import BUNDLED
from schedule.schedules import strengths, verdicts, warnings


def blank(provision, lang):
    file = io.BytesIO()
    write_template(provision, file, lang)
    return openpyxl.load_workbook(file)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(("lang", "options"), [("en", ["bottom", "top"]), ("ja", ["下端", "上端"])])
def test_a_filled_template_is_checked(beam, check, lang, options):
    book = blank(beam, lang)
    sheet = book.worksheets[0]
    with pytest.raises(InputError, match="no members"):
        check(saved(book))
    (choice,) = (rule for rule in sheet.data_validations.dataValidation if rule.type == "list")
    assert [cell.value for (cell,) in book["choices"][choice.formula1.partition("!")[2]]] == options
    assert str(choice.sqref).startswith("F5")
    for column, value in enumerate(["G1", 300, 500, 30, None, options[1], "4-D19", 40], 1):
        sheet.cell(5, column, value)
    checked = check(saved(book))
    assert (verdicts(checked), strengths(checked), warnings(checked)) == (["fail"], approx([36]), "")


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.slow
def test_every_bundled_template_reads_back_with_its_units(lang):
    for provision in BUNDLED.values():
        book = blank(provision, lang)
        for sheet in book.worksheets[: 1 + len(provision.lists)]:
            sheet["A5"] = "M1"
        checked = check_file(provision, Upload("t.xlsx", saved(book)))
        assert units_of(checked.members.columns) == declared(provision.inputs), provision.name
        for name in provision.lists:
            assert units_of(checked.lists[name].columns) == declared(provision.fields(name))
        assert (checked.ids.to_list(), warnings(checked)) == (["M1"], ""), provision.name


def units_of(columns):
    return {name: column.unit for name, column in columns.items()}


def declared(steps):
    return {n: s.type.unit if s.type.unit.text else None for n, s in steps.items() if s.role != "list"}


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_guide_is_never_taken_for_the_schedule(written, lang):
    provision = written("input b : mm > 0  let c = 2 * b")._provision
    book = blank(provision, lang)
    book.worksheets[0]["A5"], book.worksheets[0]["B5"] = "M1", 300
    assert check_file(provision, Upload("t.xlsx", saved(book))).members.values("c").tolist() == [600]
