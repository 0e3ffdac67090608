"""`kitei export`."""

from kitei.cli import options as o
from kitei.cli.output import emit, wrote
from kitei.errors import InputError
from kitei.evaluate.dates import read_date
from kitei.files import replacing
from kitei.text import Text

_DECLARATIONS = {".mjs": ".d.mts", ".js": ".d.ts"}


def export(
    provision: o.ProvisionName,
    output: o.Output = None,
    on: o.On = None,
    library: o.Libraries = None,
    lang: o.Lang = "en",
) -> None:
    """Write a provision as a JavaScript module, with its TypeScript declarations beside it."""
    from kitei.compile.javascript.declarations import declarations_of
    from kitei.compile.javascript.module import module_of

    edition = o.shelf_of(library).provision(provision).on(read_date(on, "--on"))
    if not output:
        emit(module_of(edition), None)
        return
    if output.suffix.lower() not in _DECLARATIONS:
        why = Text(
            "A module's name ends in .mjs or .js.", "モジュールの拡張子は .mjs か .js にしてください。"
        )
        raise InputError("bad_argument", why.at(str(output)))
    beside = output.with_suffix(_DECLARATIONS[output.suffix.lower()])
    with replacing(output) as module, replacing(beside) as declarations:
        module.write_bytes(module_of(edition).encode())
        declarations.write_bytes(declarations_of(edition).encode("utf-8", "replace"))
    print(wrote(output, lang), wrote(beside, lang), sep="\n")
