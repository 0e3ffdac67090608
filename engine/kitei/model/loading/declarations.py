"""Reading types, choices, units, numbers and bounds."""

from kitei.errors import InputError
from kitei.model.loading.scope import AlreadyReportedError, Scope
from kitei.model.operations import SPELLED_RELATIONS
from kitei.model.types import COUNT, PLAIN, TRUTH, Bound, Choice, Option, Plausible, Type
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node
from kitei.text import closest, plain
from kitei.units.showing import with_unit
from kitei.units.unit import ONE, Unit, fit, parse_unit

_NAMED_TYPES = {"number": PLAIN, "count": COUNT, "yes/no": TRUTH}


def read_type(node: Node, scope: Scope) -> Type:
    if options := node.find("options"):
        return Type("choice", choice=read_choice(options))
    word = node.one("UNIT", "NAME")
    if choice := scope.choices.get(word.text) or _choice_unless_unit(word, scope):
        return Type("group" if node.find("GROUP") else "choice", choice=choice)
    known = [*scope.choices, *scope.document.choices]
    document, own_name = scope.owner(word.text, word.span) if "." in word.text else (None, "")
    if document and scope.mistakes:
        raise AlreadyReportedError
    known += (word.text.removesuffix(own_name) + name for name in (document.choices if document else ()))
    if document or node.find("GROUP") or word.text in scope.faulty:
        raise scope.unknown("choice", word.text, word.span, known)
    if word.text in _NAMED_TYPES:
        return _NAMED_TYPES[word.text]
    try:
        return Type("quantity", read_unit(word))
    except Mistake as mistake:
        if meant := closest(word.text, [*known, *_NAMED_TYPES]):
            mistake.fix = f"did you mean `{meant}`?"
        raise


def _choice_unless_unit(word: Node, scope: Scope) -> Choice | None:
    return scope.choice(word.text, word.span) if word.text.replace(".", "_").isidentifier() else None


def read_choice(node: Node) -> Choice:
    spelled: dict[str, Node] = {}
    for option in node.children:
        for word in option.children:
            key = plain(word.word())
            if not key:
                raise Mistake("an option needs a name", word.span)
            if key in spelled:
                raise Mistake(f"`{key}` names two options", spelled[key].span, word.span)
            spelled[key] = word
    spellings = ([word.word() for word in option.children] for option in node.children)
    return Choice(tuple(Option(name, tuple(aliases)) for name, *aliases in spellings))


def read_unit(word: Node) -> Unit:
    try:
        return parse_unit(word.text)
    except InputError as error:
        meant = str(error).partition("knows.")[2].strip()
        fix = meant or "write a unit without spaces, and put `*` between a number and a name"
        raise Mistake(f"unknown unit `{word.text}`", word.span, fix=fix[0].lower() + fix[1:]) from None


def read_number(node: Node) -> float:
    """The signed number of a `number`, `signed` or `quantity` node."""
    number = float(node.one("NUMBER").text)
    if number and not 1e-30 <= number <= 1e30:
        raise Mistake("this number is not between 1e-30 and 1e30", node.span)
    return -number if node.find("MINUS") else number


def read_quantity(node: Node, expected: Type) -> tuple[float, Unit]:
    """A written quantity in newtons and millimetres, and its unit. A bare 0 fits any dimension."""
    number, word = read_number(node), node.find("UNIT")
    if not expected.numeric:
        raise Mistake(f"a number cannot stand for {expected}", node.span)
    if not word and number and expected.unit != ONE:
        raise Mistake("this number needs a unit", node.span, fix=f"write `{node.text} {expected.unit.ascii}`")
    try:
        unit = fit(read_unit(word), expected.unit) if word else ONE
    except InputError as error:
        raise Mistake(f"this is not {expected}", (node.span, str(error))) from None
    return number * unit.factor, unit


def read_relation(word: Node) -> str:
    return SPELLED_RELATIONS.get(word.text, word.text)


def read_bounds(node: Node, type_: Type) -> tuple[Bound, ...]:
    bounds = []
    for bound in node.all("bound"):
        relation, quantity = read_relation(bound.one("RELATION")), bound.one("quantity")
        if relation in "=≠":
            raise Mistake("a domain is bounded with <, <=, > or >=", bound.span, fix="use `require`")
        value, unit = read_quantity(quantity, type_)
        sign = "-" if quantity.find("MINUS") else ""
        bounds.append(Bound(relation, value, with_unit(sign + quantity.one("NUMBER").text, unit)))
    return tuple(bounds)


def read_plausible(node: Node, type_: Type) -> Plausible | None:
    if not node.find("plausible"):
        return None
    first, *others = node.all("plausible")
    if others:
        raise Mistake("this statement has more than one plausible range", first.span, others[0].span)
    low, high = (read_quantity(end, type_)[0] for end in first.children)
    if not 0 <= low < high:
        fix = "write the least size first; the range holds for either sign"
        raise Mistake("this is not a range of sizes", first.span, fix=fix)
    return Plausible(low, high)
