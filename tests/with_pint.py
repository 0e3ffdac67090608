"""A second evaluator, on quantities of pint's default registry throughout, with SciPy for the iterations."""

import math
import operator

import pint
from scipy import integrate, stats

from kitei.model import formula as f

Q = pint.Quantity
PLAIN = {
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "sin": math.sin,
    "cos": lambda x: round(math.cos(x), 15),
    "tan": math.tan,
    "atan": math.atan,
    "floor": lambda x: math.floor(round(x, 8)),
    "ceil": lambda x: math.ceil(round(x, 8)),
    "normal_cdf": stats.norm.cdf,
    "normal_quantile": stats.norm.ppf,
}


def same(a, b):
    return abs(a - b) <= 1e-9 * abs(b) if isinstance(a, Q) else a == b


def difference(a, b):
    return 0 * a if same(a, b) else a - b


OPERATIONS = {
    "+": lambda a, b: difference(a, -b),
    "+ of positives": operator.add,
    "-": difference,
    "*": operator.mul,
    "/": operator.truediv,
    "^": lambda a, b: (a.to("") if a.dimensionless else a) ** b.m_as(""),
    "negative": operator.neg,
    "not": operator.not_,
    "sqrt": lambda a: a**0.5,
    "abs": abs,
    "min": min,
    "max": max,
    "atan2": lambda y, x: Q(math.atan2(y.m_as(x.units), x.m), "rad"),
}
RELATIONS = {
    "≤": lambda a, b: same(a, b) or a < b,
    "≥": lambda a, b: same(a, b) or a > b,
    "<": lambda a, b: not same(a, b) and a < b,
    ">": lambda a, b: not same(a, b) and a > b,
    "=": same,
    "≠": lambda a, b: not same(a, b),
}


def quantity(value, unit):
    return Q(value / unit.factor, unit.pint_name)


def evaluate_with_pint(member):
    """Each computed step, from the inputs alone. A root is the engine's, put back into its equation."""
    known = {}
    for name, step in member.provision.steps.items():
        if name in member.given:
            value = member.given[name].value
            known[name] = quantity(value, step.type.unit) if step.type.numeric else value
        elif step.body and not member.run.gaps[name] and not step.exceptions:
            try:
                known[name] = _Formulas(known, member).body(step.body, {})
            except KeyError:
                continue  # settled without an input that is missing
            yield name, known[name]


class _Formulas:
    def __init__(self, known, member):
        self.known, self.member = known, member

    def body(self, body, local):
        branch = next(b for b in body.branches if not b.condition or self.of(b.condition, local))
        value = self.of(branch.value, local)
        return Q(value.m_as(""), body.gives.pint_name) if body.gives else value

    def of(self, node, local):
        if isinstance(node, f.Constant):
            numeric = node.type.numeric and node.text != "π"
            return Q(float(node.text), node.type.unit.pint_name) if numeric else self._plain(node, node.value)
        if isinstance(node, f.Reference):
            value = local[node.name] if node.local else self.known[node.name]
            if node.part:
                digits = f"{int(value):012d}"
                start = {"size": 0, "layers": 4, "count": 8}[node.part]
                return self._plain(node, int(digits[start : start + 4]))
            return Q(value.m_as(node.assumed.pint_name)) if node.assumed else value
        if isinstance(node, f.Solve):
            return self._root(node, local)
        if isinstance(node, f.Integral):
            low, high = (self.of(end, local) for end in node.args[:2])
            unit = node.args[2].type.unit.pint_name

            def integrand(shares):
                places = (low + (high - low) * float(u * u * (3 - 2 * u)) for u in shares)
                values = [self.of(node.args[2], local | {node.variable: x}).m_as(unit) for x in places]
                return 6 * shares * (1 - shares) * values

            mean = 0 if same(low, high) else integrate.fixed_quad(integrand, 0, 1, n=40)[0]
            return Q(float(mean), unit) * (high - low)
        if isinstance(node, f.Gather):
            return self._gathered(node, local)
        args = [self.of(arg, local) for arg in node.args]
        if isinstance(node, f.Apply):
            if node.operation in PLAIN:
                return Q(float(PLAIN[node.operation](args[0].m_as(""))))
            return OPERATIONS[node.operation](*args)
        if isinstance(node, f.Comparison):
            return all(RELATIONS[r](a, b) for r, a, b in zip(node.relations, args, args[1:], strict=False))
        if isinstance(node, f.Logic):
            return all(args) if node.word == "and" else any(args)
        if isinstance(node, f.Membership):
            return (args[0] in args[1:]) != node.negated
        if isinstance(node, f.Call):
            names = (name for name, _ in node.function.parameters)
            return self.body(node.function.body, dict(zip(names, args, strict=True)))
        return self._from_engine(node, local)  # a table's cell, which test_language.py covers

    def _gathered(self, node, local):
        terms = [self.of(term, local) for term, test in node.entries() if not test or self.of(test, local)]
        if node.word in ("sum", "count", "mean"):
            total = sum(terms, Q(0.0, node.type.unit.pint_name))
            return total / len(terms) if node.word == "mean" else total
        return {"min": min, "max": max, "any": any, "all": all}[node.word](terms)

    def _root(self, node, local):
        root = self._from_engine(node, local)
        left, right = (self.of(side, local | {node.variable: root}) for side in node.args[2:])
        assert abs(left - right).m_as(left.units) <= 1e-3 * abs(left.m) + 1e-6
        return root

    def _from_engine(self, node, local):
        bases = {"[length]": "mm", "[mass]": "N*s^2/mm", "[time]": "s"}

        def bare(value):
            if not isinstance(value, Q):
                return value
            return value.m_as("*".join(f"({bases[d]})**{n}" for d, n in value.dimensionality.items()))

        value = self.member.run.formula(node, True, {name: bare(v) for name, v in local.items()})[0]
        return quantity(value, node.type.unit) if node.type.numeric else value

    def _plain(self, node, value):
        return Q(value) if node.type.numeric else value
