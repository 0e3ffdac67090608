"""Whether a formula can jump as a variable moves. An integral only samples it, and could miss that."""

from kitei.model.formula import Aggregate, Apply, Call, Formula, Integral, Lookup, Reference, Solve


def jumps(formula: Formula, moving: set[str]) -> bool:
    """`moving` has the names of the local variables that vary."""
    if isinstance(formula, Call):
        pairs = zip(formula.function.parameters, formula.args, strict=True)
        inside = {name for (name, _), arg in pairs if _moves(arg, moving)}
        for branch in formula.function.body.branches if inside else ():
            if _moves(branch.condition, inside) or (branch.value and jumps(branch.value, inside)):
                return True
    elif isinstance(formula, Lookup):
        keys = zip(formula.table.keys, formula.args, strict=True)
        if any(key.policy != "linear" and _moves(arg, moving) for key, arg in keys):
            return True
    elif (
        isinstance(formula, Apply)
        and formula.operation in ("floor", "ceil", "round", "atan2")
        and _moves(formula, moving)
    ) or (isinstance(formula, Aggregate) and any(_moves(test, moving) for test in formula.args[1:])):
        return True
    elif isinstance(formula, Solve | Integral) and _moves(formula, moving):
        moving = moving | {formula.variable}
    return any(jumps(arg, moving) for arg in formula.args)


def _moves(formula: Formula | None, moving: set[str]) -> bool:
    nodes = formula.walk(into_functions=False) if formula else ()
    return any(isinstance(node, Reference) and node.local and node.name in moving for node in nodes)
