"""A provision written out for one member's items, so that all that follows sees only flat steps."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import replace

from kitei.model.about import About, indexed_symbol
from kitei.model.formula import (
    Aggregate,
    Body,
    Branch,
    Call,
    Comparison,
    Constant,
    Formula,
    Function,
    Gather,
    Reference,
)
from kitei.model.lists import list_read, stands_alone
from kitei.model.provision import CHECK_ROLES, Provision, Step
from kitei.model.types import COUNT, TRUTH
from kitei.text import Text

Labels = Mapping[str, tuple[str, ...]]
_Items = Mapping[str, str]
"""The label that each aggregate's variable stands at. The current item is under the empty name."""
_MOST_ITEMS_KEPT = 64


def unrolled(provision: Provision, labels: Labels) -> Provision:
    """`labels` names the items of each list. A list that it leaves out has none."""
    if not provision.lists:
        return provision
    shape = tuple(labels.get(name, ()) for name in provision.lists)
    unroll = _unroll_and_keep if sum(map(len, shape)) <= _MOST_ITEMS_KEPT else _unroll
    return unroll(provision.declared, shape)


def item_name(step: Step, label: str) -> str:
    """`storeys[2].W` for a value, and `drift_angle[2]` for a check."""
    if step.name.startswith(f"{step.within}."):
        return f"{step.within}[{label}].{step.short_name}"
    return f"{step.name}[{label}]"


def copies(provision: Provision, declared: str) -> list[str]:
    """The steps of an unrolled provision that stand for one as it is written, in the order of the items."""
    step = provision.declared.steps[declared]
    return [item_name(step, label) for label in provision.labels[step.within]] if step.within else [declared]


def unrolled_formulas(provision: Provision, formula: Formula) -> list[Formula]:
    """A formula as written, for an unrolled provision: one, or one for each item whose values it reads."""
    writer = Writer(provision.declared, provision.labels, hoists=False)
    if name := list_read(formula, provision.declared.steps):
        return [writer.formula(formula, {"": label}) for label in provision.labels[name]]
    return [writer.formula(formula, {})]


def _unroll(provision: Provision, shape: tuple[tuple[str, ...], ...]) -> Provision:
    return written_out(provision, Writer(provision, dict(zip(provision.lists, shape, strict=True))))


def written_out(provision: Provision, writer: "Writer") -> Provision:
    labels = dict(writer.labels)
    for step in provision.steps.values():
        for copy in writer.copies(step):
            writer.steps[copy.name] = copy
    names = []
    for name in provision.inputs:
        fields = provision.fields(name).values() if name in labels else ()
        names += [name, *(item_name(field, label) for label in labels.get(name, ()) for field in fields)]
    return replace(
        provision,
        steps=writer.steps,
        inputs={name: writer.steps[name] for name in names},
        results=writer.names(provision.results, "", ""),
        unrolled_from=provision,
        labels=labels,
    )


_unroll_and_keep = functools.lru_cache(maxsize=256)(_unroll)


class Writer:
    def __init__(self, provision: Provision, labels: Labels, hoists: bool = True) -> None:
        self.written, self.labels, self.hoists = provision.steps, labels, hoists
        self.steps: dict[str, Step] = {}
        self._step = next(iter(self.written.values()))
        self._functions: dict[Function, Function] = {}
        self._hoisted: dict[Aggregate, Reference | None] = {}

    def copies(self, step: Step) -> Iterator[Step]:
        self._step = step
        if not step.within:
            yield self._copy(step, "")
        elif not self.labels[step.within] and step.role in CHECK_ROLES:
            yield from self.stand_in(step)
        for label in self.labels[step.within] if step.within else ():
            about = replace(step.about, symbol=indexed_symbol(step.symbol, label))
            copy = self._copy(step, label)
            yield replace(copy, name=item_name(step, label), about=about, label=label, copy_of=step.name)

    def names(self, declared: tuple[str, ...], within: str, label: str) -> tuple[str, ...]:
        """Seen from one item, a step of its own list is that item's. Otherwise it is every item's."""
        found = []
        for step in (self.written[name] for name in declared):
            if not step.within:
                found.append(step.name)
            else:
                seen = (label,) if step.within == within else self.labels[step.within]
                found += (item_name(step, each) for each in seen)
        return tuple(found)

    def formula(self, node: Formula, items: _Items, repeated: bool = False) -> Formula:
        """`repeated` says that the formula will be evaluated more than once for the member."""
        if isinstance(node, Reference):
            if node.local or not self.written[node.name].within:
                return node
            name = item_name(self.written[node.name], items[node.item])
            return Reference(node.type, (), name, node.part, node.assumed)
        if isinstance(node, Aggregate):
            return (self._hoist(node) if repeated and self.hoists else None) or self._gather(node, items)
        if isinstance(node, Call):
            node = replace(node, function=self._function(node.function))
        if not node.args:
            return node
        return replace(node, args=tuple(self.formula(arg, items, repeated) for arg in node.args))

    def _copy(self, step: Step, label: str) -> Step:
        body = step.body and step.body.rewritten(lambda part: self.formula(part, {"": label}, bool(label)))
        governs, exceptions, under = (
            self.names(names, step.within, label) for names in (step.governs, step.exceptions, step.under)
        )
        return replace(step, body=body, governs=governs, exceptions=exceptions, under=under)

    def stand_in(self, check: Step) -> Iterator[Step]:
        """A check over no items: it lacks its list if that is absent, and does not apply if it is empty."""
        listed, name = self.written[check.within], f"{check.within}.has items"
        test = Comparison(TRUTH, (Reference(COUNT, (), listed.name), Constant(COUNT, (), 0.0, "0")), (">",))
        about = About(Text(f"{listed.name} has items", f"{listed.title('ja')}に項目がある"))
        body = Body((Branch(test),))
        if name not in self.steps:
            yield Step(name, "applies", TRUTH, about, listed.span, listed.home, name, body)
        under, governs = (
            tuple(name for name in names if not self.written[name].within)
            for names in (check.under, check.governs)
        )
        yield replace(check, body=body, open=False, exceptions=(), governs=governs, under=(*under, name))

    def _function(self, function: Function) -> Function:
        if function not in self._functions:
            body = function.body.rewritten(lambda part: self.formula(part, {}, True))
            self._functions[function] = replace(function, body=body)
        return self._functions[function]

    def _gather(self, node: Aggregate, items: _Items) -> Gather:
        args = tuple(
            self.formula(part, {**items, node.variable: label}, True)
            for part in node.args
            for label in self.labels[node.over]
        )
        general = self._general(node, items)
        assert isinstance(general, Aggregate)
        return Gather(node.type, args, node.word, node.over, len(node.args) > 1, general)

    def _general(self, node: Formula, items: _Items, own: tuple[str, ...] = ()) -> Formula:
        """The aggregate as it is written, with a bare symbol for each value of its own items."""
        if isinstance(node, Reference) and node.item in own:
            symbol = indexed_symbol(self.written[node.name].symbol, node.item)
            return replace(node, name=symbol, local=True, item="")
        if isinstance(node, Reference):
            return self.formula(node, items)
        own += (node.variable,) if isinstance(node, Aggregate) else ()
        return replace(node, args=tuple(self._general(arg, items, own) for arg in node.args))

    def _hoist(self, node: Aggregate) -> Reference | None:
        """What is the same for every item gets one step, or the work would grow with their square."""
        if node not in self._hoisted:
            self._hoisted[node] = None
            if stands_alone(node, self.written):
                body, step = Body((Branch(self._gather(node, {})),)), self._step
                number = sum(map(bool, self._hoisted.values())) + 1
                name, symbol = f"{node.over}.{node.word} {number}", "Σ" if node.word == "sum" else node.word
                about = About(citation=step.about.citation, symbol=f"{symbol}_{number}")
                self.steps[name] = Step(name, "value", node.type, about, step.span, step.home, name, body)
                self._hoisted[node] = Reference(node.type, (), name)
        return self._hoisted[node]
