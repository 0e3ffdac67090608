"""Reading what is not a number: an option, a group, or yes and no."""

import re

from kitei.errors import InputError
from kitei.model.types import GROUP_BASE, GROUP_PARTS, Choice
from kitei.text import Text, did_you_mean, plain, quoted

TRUTHS = dict.fromkeys(("yes", "true", "1", "はい", "有", "有り", "あり", "○"), True)

TRUTHS |= dict.fromkeys(("no", "false", "0", "いいえ", "無", "無し", "なし", "×"), False)

MOST_LISTED = 80
_LAYER = re.compile(r"([1-9][0-9]{0,2})本?(?:[-ー×]?(\D.*))?")


def read_truth(text: str) -> bool:
    if plain(text).casefold() not in TRUTHS:
        why = Text(
            f"{quoted(text)} is neither yes nor no.",
            f"{quoted(text)} ではなく、はい か いいえ で答えてください。",
        )
        raise InputError("unknown_option", why)
    return TRUTHS[plain(text).casefold()]


def _as_catalogued(name: str) -> str:
    """H-400×200, H400x200 and h - 400 * 200 are one section."""
    unspaced = re.sub(r"\s+", "", name.casefold())
    return re.sub(r"(?<=\d)[x*](?=\d)", "×", re.sub(r"^([^\W\d]+)-(?=\d)", r"\1", unspaced))


def read_option(choice: Choice, text: str) -> float:
    if text in (names := choice.names):
        return float(names.index(text))
    spelled = {plain(word): code for code, o in enumerate(choice.options) for word in (o.name, *o.aliases)}
    typed = plain(text)
    alike = {code for word, code in spelled.items() if word.casefold() == typed.casefold()}
    alike = alike or {code for word, code in spelled.items() if _as_catalogued(word) == _as_catalogued(typed)}
    if typed in spelled or len(alike) == 1:
        return float(spelled[typed] if typed in spelled else alike.pop())
    listed, more = choice.options[:MOST_LISTED], ", …" * (len(choice.options) > MOST_LISTED)
    en, ja = (", ".join(option.label(lang) for option in listed) + more for lang in ("en", "ja"))
    why = Text(f"{quoted(text)} is not one of {en}.", f"{quoted(text)} は選択肢（{ja}）にありません。")
    raise InputError(
        "unknown_option", why if re.search(r"\d", typed) else why.then(did_you_mean(typed, spelled))
    )


def read_group(choice: Choice, text: str) -> float:
    """`4-X`, or layers as `4+2-X`, `4/2-X` or `4-X+2-X`."""
    parts = [
        _LAYER.fullmatch(part.strip())
        for part in re.split("[+/]", re.sub(r"\s*([-ー×])\s*", r"\1", plain(text[:100])))
    ]
    layers = [part for part in parts if part]
    count = sum(int(layer[1]) for layer in layers)
    if len(layers) == len(parts) and layers[-1][2] and count < GROUP_BASE and len(text) <= 100:
        sizes = {
            read_option(choice, re.sub(r"(?<=[A-Za-z]) (?=\d)", "", layer[2])) for layer in layers if layer[2]
        }
        if len(sizes) == 1:
            return count + len(layers) * GROUP_PARTS["layers"] + sizes.pop() * GROUP_PARTS["size"]
    size = choice.names[len(choice.names) // 2]
    why = Text(
        f"{quoted(text)} is not a group of one size, such as 4-{size} or 4+2-{size}.",
        f"{quoted(text)} は読めません。4-{size} や 4+2-{size} のように、同じ呼び名で書いてください。",
    )
    raise InputError("not_a_group", why)
