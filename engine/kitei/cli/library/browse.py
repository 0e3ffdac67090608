"""`kitei list`, `show` and `template`: what there is to check, and what it needs."""

from kitei.cli import options as o
from kitei.cli.output import emit
from kitei.evaluate.dates import read_date


def list_provisions(lang: o.Lang = "en", library: o.Libraries = None) -> None:
    """List the provisions, by document."""
    from kitei.explain.outline.documents import listing

    emit(listing(o.shelf_of(library).all_documents(), lang), None)


def show(name: o.ProvisionName, lang: o.Lang = "en", library: o.Libraries = None, on: o.On = None) -> None:
    """Show a provision's inputs, limits, rules and formulas; or a document's coverage."""
    from kitei.explain.outline.documents import document_outline
    from kitei.explain.outline.provisions import provision_outline

    shelf, day = o.shelf_of(library), read_date(on, "--on")
    if document := shelf.document(name):
        emit(document_outline(document, lang), None)
    else:
        emit(provision_outline(shelf.provision(name).on(day), lang), None)


def template(
    name: o.ProvisionName, output: o.Output = None, lang: o.Lang = "en", library: o.Libraries = None
) -> None:
    """Write a blank workbook to fill in, with units, descriptions and drop-down choices."""
    from kitei.cli.checking.template import template

    template(o.shelf_of(library).provision(name), output, lang)
