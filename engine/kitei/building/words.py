"""The words for kinds of member and places in them, in both languages."""

from kitei.text import Text, plain

KIND_WORDS = {
    "column": Text("column", "柱"),
    "girder": Text("girder", "大梁"),
    "beam": Text("beam", "小梁"),
    "slab": Text("slab", "床版"),
    "wall": Text("wall", "壁"),
    "storey": Text("storey", "階"),
    "building": Text("building", "建築物"),
    "post": Text("post", "間柱"),
    "brace": Text("brace", "筋かい"),
    "footing": Text("footing", "独立基礎"),
    "strip_footing": Text("strip footing", "布基礎"),
    "pile": Text("pile", "杭"),
    "foundation_column": Text("foundation column", "基礎柱"),
    "parapet": Text("parapet", "パラペット"),
    "isolating_device": Text("isolating device", "免震装置"),
    "damping_device": Text("damping device", "制振装置"),
    "frame_damping_device": Text("frame damping device", "制振装置（架構）"),
}
POSITION_WORDS = {
    "bottom": Text("bottom", "柱脚"),
    "top": Text("top", "柱頭"),
    "start": Text("start", "始端"),
    "centre": Text("centre", "中央"),
    "end": Text("end", "終端"),
}
NEVER_COMPLIES = Text(
    "This review says which clauses were met. It does not say that the building complies.",
    "この結果は各条項を満たすかどうかを示すもので、建築物が法令に適合することを示すものではありません。",
)
_OTHER_SPELLINGS = {"center": "centre", "base": "bottom", "スラブ": "slab", "床": "slab", "story": "storey"}
_OTHER_SPELLINGS |= {"左端": "start", "右端": "end", "i端": "start", "j端": "end"}


def kind_word(kind: str) -> Text:
    return KIND_WORDS.get(kind) or Text(kind.replace("_", " "))


def where_in_member(position: str, direction: str = "", case: str = "") -> Text:
    """Such as `top, direction X, L+EX`. Empty for the whole of a member."""
    parts = [POSITION_WORDS.get(position, Text(position))] if position else []
    parts += [Text(f"direction {direction.upper()}", f"{direction.upper()}方向")] if direction else []
    parts += [Text(case)] if case else []
    return Text(", ".join(part.en for part in parts), "、".join(part.of("ja") for part in parts))


def named(typed: str, words: dict[str, Text]) -> str | None:
    """The kind or position that was typed, in either language."""
    text = plain(typed).casefold()
    text = _OTHER_SPELLINGS.get(text, text)
    return next((name for name, word in words.items() if text in (name, *word)), None)
