"""What can be said of a value's sign from the inputs' domains alone."""

from collections.abc import Mapping

from kitei.model.formula import Aggregate, Apply, Constant, Formula, Reference
from kitei.model.provision import Step

UNKNOWN, NOT_NEGATIVE, POSITIVE = range(3)


def sign_of(formula: Formula, known: Mapping[str, int]) -> int:
    if isinstance(formula, Constant):
        return POSITIVE if formula.value > 0 else NOT_NEGATIVE if formula.value == 0 else UNKNOWN
    if isinstance(formula, Reference) and not formula.local:
        return known.get(formula.name, UNKNOWN)
    if isinstance(formula, Aggregate):
        of_terms = sign_of(formula.args[0], known)
        return min(of_terms, NOT_NEGATIVE) if formula.word in ("sum", "count") else of_terms
    if not isinstance(formula, Apply):
        return UNKNOWN
    signs = [sign_of(arg, known) for arg in formula.args]
    if formula.operation in ("*", "/", "min"):
        return min(signs)
    if formula.operation in ("+ of positives", "max"):
        return max(signs)
    if formula.operation in ("sqrt", "abs"):
        return max(signs[0], NOT_NEGATIVE)
    return signs[0] if formula.operation == "^" else UNKNOWN


def sign_of_step(step: Step, known: Mapping[str, int]) -> int:
    if step.type.kind == "group":  # its sign is that of its count
        groups = (node for node in (step.body.walk() if step.body else ()) if node.type.kind == "group")
        sources = (n for n in groups if isinstance(n, Constant) or (isinstance(n, Reference) and not n.local))
        return min((max(sign_of(node, known), NOT_NEGATIVE) for node in sources), default=POSITIVE)
    signs = [sign_of(b.value, known) for b in step.body.branches if b.value] if step.body else []
    if step.open:
        floors = [b for b in step.bounds if b.relation in ">≥" and b.value >= 0]
        strict = any(b.value > 0 or b.relation == ">" for b in floors)
        signs.append(POSITIVE if strict else NOT_NEGATIVE if floors or step.type.kind == "count" else UNKNOWN)
    return min(signs, default=UNKNOWN)
