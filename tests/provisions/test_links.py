"""The `see` links between the code and the research behind it."""

import pytest

from kitei.model.shelf import Shelf

DOCUMENTS = {document.name: document for document in Shelf().documents()}
CODES = {name for name, document in DOCUMENTS.items() if document.heading.kind == "code"}


def links(name):
    document = DOCUMENTS[name]
    seen = {link for page in (document.heading, *document.provisions.values()) for link in page.about.see}
    return {f"{name}.{link}" if link in document.provisions else link for link in seen}


def linked_documents(name):
    return {link.partition(".")[0] for link in links(name)}


def test_every_link_leads_to_a_page():
    pages = {*DOCUMENTS, *(p.name for document in DOCUMENTS.values() for p in document.provisions.values())}
    assert {link for name in DOCUMENTS for link in links(name)} - pages == set()


@pytest.mark.parametrize("paper", ["masuo", "mochizuki", "shibata", "tabata", "tsuno", "aij"])
def test_a_paper_and_the_code_link_to_each_other(paper):
    onward = linked_documents(paper) & CODES
    assert onward
    assert {code for code in CODES if paper in linked_documents(code)} == onward


@pytest.mark.parametrize("name", sorted(CODES))
def test_a_code_says_how_far_its_text_can_be_trusted(name):
    own = DOCUMENTS[name].heading.texts[0]
    assert own.date or own.trust == "second_hand"
