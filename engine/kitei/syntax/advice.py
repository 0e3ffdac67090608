"""What an author probably meant, where the text does not parse."""

import re
from collections.abc import Collection

from kitei.syntax.tree import STRING_OR_COMMENT

# Each is tried on the statement without its strings, with \0 where the parser stopped.
_HABITS = {
    r"(?s)\A\s*(limit|rule|tested|crosscheck|confirm|use)\b[^|]*\0(if|unless)\b": (
        "say where it applies with `when`: `rule r : a <= b  when condition`"
    ),
    r"(?s)\A\s*let\b[^|]*\0(when|if)\b": "write a value's cases as `| a if condition | b otherwise`",
    r"(?s)\A\s*(limit|rule|tested|crosscheck|confirm|use)\b.*\0when\b": (
        "write one `when`, straight after the condition and before the description and citation"
    ),
    r"\A\s*confirm\s+\w+\s*\0[:=]": "a confirmation has no formula: `confirm tied  when condition`",
    r"\A\s*applies\s+(when|if|\w+)\s*\0": "give it a name first: `applies tall : h > 13 m`",
    r"\A\s*list\s+\w+\s*\0[:={(]": "indent each item's inputs under the list, one to a line",
    r"\0extends\b": "write `include` and the other provision's name, then `replace name = …`",
    r"\bfor\s+\w+\s+in\s+[\w.]+\s*\0(where|when)\b": "filter the items with `if`",
    r"\w\0\[[^]]*\]\.\w": "items have no order; filter them: `sum(s.W for s in storeys if s.level == 1)`",
    r"\0[“”„‘’「『]": 'use straight double quotes: "…"',
    r"\0[\[\]{}]": "use round brackets, at every level",
    r"\0[\u3000-\u30ff\uff00-\uffef]": "use half-width characters outside quotes",
    r"\d\0,\d": "write decimals with a point, and thousands without a separator",
    r"\A\s*(input|demand)\s+\w+\s*\0": "give it a type: `input b : mm > 0`",
    r"\A\s*(limit|rule|tested)\s+\w+\s*\0": "give it a name first: `rule strength : Q <= V`",
    r"(?s)\A\s*(limit|rule|tested|exception|require)\b.*\0=|\bif\b[^|]*\0=": (
        "compare with `==`, or test a choice with `is`"
    ),
}


def advice(before: str, after: str, expected: Collection[str]) -> str:
    """`before` and `after` are the statement on each side of the fault."""
    marked = "\0".join(re.sub(STRING_OR_COMMENT, "", side) for side in (before, after))
    if '"' in marked:
        return "close the double quotes"
    if re.search(r"\n[ \t]*(\0\w+[ \t]*|\w+[ \t]*\0)=", marked):
        return "begin a value with `let`"
    for habit, fix in _HABITS.items():
        if re.search(habit, marked):
            return fix
    if marked.count("(") != marked.count(")"):
        return "the brackets do not pair up"
    if "'*'" in expected:
        return "put an operator such as `*` between two operands"
    if 0 < len(expected) <= 6:
        return "expected " + " or ".join(sorted(expected))
    return "begin a statement with a keyword such as `input`, `let` or `rule`"
