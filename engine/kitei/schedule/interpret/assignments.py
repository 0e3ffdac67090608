"""Words such as `NAME=VALUE`, from a command line or an upload."""

from kitei.errors import InputError
from kitei.text import Text, plain, quoted


def assignments(words: list[str] | None, shape: str = "NAME=VALUE", last: bool = False) -> dict[str, str]:
    """`last` splits at the last equals sign, since a column's heading may hold one."""
    found = {}
    for word in words or ():
        text = word.replace("＝", "=")
        name, sign, value = text.rpartition("=") if last else text.partition("=")
        name = name.strip() if last else plain(name)
        if not sign or not name:
            why = Text(f"{quoted(word)} is not {shape}.", f"{quoted(word)} は {shape} の形ではありません。")
            hint = Text(
                "Put quotes round a value that has a space.", "空白を含む値は引用符で囲んでください。"
            )
            raise InputError("bad_argument", why.then(hint))
        if name in found:
            why = Text(f"{quoted(name)} is given twice.", f"{quoted(name)} が重複しています。")
            raise InputError("bad_argument", why, name)
        found[name] = value
    return found
