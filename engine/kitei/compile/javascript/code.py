"""The form as a JavaScript function, for one member.

The code holds only numbered registers and numbers. No name or text of a provision ever becomes code.
"""

from collections.abc import Iterable, Iterator, Mapping

from kitei.compile.form import FUNCTIONS, Body, Instruction, Program, Register

_EXPRESSIONS = {
    **{sign: f"{{0}} {sign} {{1}}" for sign in ("+", "-", "*", "/", "<", "<=", "==", "!=")},
    **{name: f"Math.{name}({{all}})" for name in FUNCTIONS},
    "and": "{0} && {1}",
    "or": "{0} || {1}",
    "not": "!{0}",
    "negative": "-{0}",
    "finite": "isFinite({0})",
    "select": "{0} ? {1} : {2}",
    "min": "{1} < {0} ? {1} : {0}",
    "max": "{1} > {0} ? {1} : {0}",
    "normal_cdf": "ops.normalCdf({0})",
    "normal_quantile": "ops.normalQuantile({0})",
    "at": "{0}[{1}]",
    "sum": "ops.sum({0})",
    "any": "{0}.some(Boolean)",
    "least": "Math.min(...{0})",
    "greatest": "Math.max(...{0})",
}


def function_of(program: Program, slots: Mapping[str, int], lists: Mapping[str, str]) -> str:
    """It takes each input's value by its slot, and gives an array for each topic.

    `lists` names the list of each input that belongs to items.
    """
    writer = _Writer(slots, lists)
    lines = list(writer.lines(program.instructions))
    topics = (f"{topic}: [{writer.listed(found.values())}]" for topic, found in program.outputs.items())
    function = ["return (held, ops) => {", *lines, f"return {{ {', '.join(topics)} }};", "};"]
    return "\n".join(["(() => {", *writer.tables, *function, "})()"])


class _Writer:
    def __init__(self, slots: Mapping[str, int], lists: Mapping[str, str]) -> None:
        self._slots, self._lists = slots, lists
        self._constants: dict[Register, str] = {}
        self.tables: list[str] = []

    def listed(self, registers: Iterable[Register]) -> str:
        return ", ".join(map(self._code, registers))

    def lines(self, instructions: Iterable[Instruction]) -> Iterator[str]:
        for target, op, registers, data, body, _ in instructions:
            args = [self._code(register) for register in registers]
            if op == "constant":
                self._constants[target] = _literal(data)
            elif op in ("input", "given"):
                yield f"const r{target} = {self._input(op, data)};"
            elif op == "cell":
                self.tables.append(f"const t{target} = [{', '.join(map(_literal, data))}];")
                yield f"const r{target} = t{target}[+{args[0]}];"
            elif body:
                yield from self._loop(f"r{target}", op, args, body)
            else:
                yield f"const r{target} = {_EXPRESSIONS[op].format(*args, all=', '.join(args))};"

    def _code(self, register: Register) -> str:
        return self._constants.get(register, f"r{register}")

    def _input(self, op: str, name: str) -> str:
        held, test = f"held[{self._slots[name]}]", "!== undefined" if op == "given" else "?? 0"
        if name not in self._lists:
            return f"{held} {test}"
        length = f"held[{self._slots[self._lists[name]]}] ?? 0"
        return f"Array.from({{ length: {length} }}, (_, at) => {held}[at] {test})"

    def _loop(self, target: str, op: str, args: list[str], body: Body) -> Iterator[str]:
        variable, lines = f"r{body.variable}", list(self.lines(body.instructions))
        results = self.listed(body.results)
        if op == "each":
            yield f"const {target} = [];"
            yield f"for (let {variable} = 0; {variable} < {args[0]}; {variable}++) {{"
            yield from (*lines, f"{target}.push({results});", "}")
        else:
            yield f"const {target} = !{args[0]} ? NaN : ops.{op}(({variable}) => {{"
            yield from (*lines, f"return [{results}];" if op == "solve" else f"return {results};")
            yield f"}}, {args[1]}, {args[2]});"


def _literal(value: float) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    text = repr(float(value)).replace("inf", "Infinity").replace("nan", "NaN").removesuffix(".0")
    return f"({text})" if text.startswith("-") else text
