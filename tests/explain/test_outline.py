from datetime import date

import pytest

from kitei.explain.outline import accepted
from kitei.explain.outline.documents import document_outline
from kitei.explain.outline.provisions import provision_outline
from kitei.model.shelf import Shelf
from members import FRAMES

SHELF = Shelf([FRAMES])


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def shown(name, day=None, lang="en"):
    return lines(provision_outline(SHELF.provision(name).on(day), lang))


def test_editions_say_what_changed_and_a_day_picks_one():
    latest, early = shown("frames.column"), shown("frames.column", date(2005, 1, 1))
    assert {"2010-01-01 – 2025-03-31 removed: braced, low", "2025-04-01 – … changed: stocky"} <= set(latest)
    assert "b ≥ h / 20" in latest and "b ≥ h / 15" not in latest
    assert {"b ≥ h / 15", "from 2000-06-01 until 2025-03-31"} <= set(early)
    assert any("No edition holds" in line for line in shown("frames.column", date(1990, 1, 1)))


def test_conditions_lists_and_variants():
    assert "when detailed and b ≥ 200 mm" in shown("frames.column")
    assert {"weight tf, > 0 Weight", "for each item of storeys"} <= set(shown("frames.tower"))
    assert "frames.tie の定義を置き換える" in shown("frames.annex", lang="ja")


def test_a_codes_coverage_and_its_tables():
    found = lines(document_outline(SHELF.document("frames"), "en"))
    assert {"Art. 7(3) confirmation column", "Art. 8-2 left out It is about the site."} <= set(found)
    assert {"mild, plain 235", "name A cm² Z cm³", "H-300×150 50 480"} <= set(found)


def test_the_laws_texts_are_dated_and_its_many_bar_sizes_listed_apart():
    assert any(
        line.startswith("Notice 1106 transcribed as of 1981-06-01")
        for line in lines(document_outline(SHELF.document("bsl"), "en"))
    )
    assert "hoop see Options Size of the hoops" in shown("bsl.column")
    assert accepted(SHELF.provision("bsl.column").inputs["main"], "en").startswith("4-D25,")


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_every_edition_of_every_provision_names_its_inputs_and_checks(lang):
    for document in SHELF.all_documents():
        assert document_outline(document, lang).startswith(document.name)
        for edition in (
            each for provision in document.provisions.values() for each in provision.every_edition
        ):
            text = provision_outline(edition, lang)
            assert all(
                name in text for name, step in (edition.inputs | edition.checks).items() if not step.guard
            )


def test_an_input_that_only_one_case_reads_is_asked_for_where_needed():
    column = shown("bsl.column")
    assert any(line.startswith("D mm, > 0 where needed") for line in column)
    assert not any("where needed" in line for line in column if line.startswith(("pitch ", "route ", "H ")))
    assert not any("where needed" in line for line in shown("frames.tower") + shown("frames.annex"))
