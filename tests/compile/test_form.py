"""The whole form, run by the Python back end, says all that the evaluator says of any member."""

import json
import math

import pytest

from kitei import InputError
from kitei.compile.form import FOLDS, FUNCTIONS, OPERATORS
from kitei.compile.lowering.outputs import lower
from kitei.compile.python import Source, function_of
from kitei.evaluate.inputs import read_inputs
from kitei.evaluate.items import with_items
from kitei.evaluate.member import Member
from kitei.evaluate.verdict import STATUSES, VERDICTS
from kitei.model.unrolling import copies
from members import awkward, how_many, to_compile, typed

PROVISIONS = to_compile()
OPS = {"constant", "given", "input", "cell", "select", "each", "at", "solve", "integrate"}
COUNT = 25


def held(unrolled, given):
    inputs = {step.name: [] for name in unrolled.lists for step in unrolled.fields(name).values()}
    for name, step in unrolled.inputs.items():
        value = given[name].value if name in given else None
        inputs[step.declared] = [*inputs[step.declared], value] if step.within else value
    return inputs


@pytest.mark.parametrize("name", PROVISIONS)
def test_the_form_agrees_with_the_evaluator(name):
    provision = PROVISIONS[name]
    program = lower(provision)
    assert {instruction.op for instruction in program.walk()} <= {*OPS, *FOLDS, *FUNCTIONS, *OPERATORS}
    json.dumps(program)
    run = function_of(program)
    for inputs in awkward(provision, how_many(provision, COUNT)):
        try:
            unrolled, flat, _ = with_items(provision, typed(provision, inputs))
            given = read_inputs(unrolled, flat)
        except InputError:
            continue
        found = run(held(unrolled, given))
        try:
            member = Member(unrolled, given)
        except InputError:
            assert VERDICTS[int(found["verdict"][""])] == "invalid", inputs
            assert any(by_copy(unrolled, found["contradictions"]).values())
            continue
        compare(found, member, inputs)


def by_copy(unrolled, topic):
    return {
        copy: value
        for name, found in topic.items()
        for copy, value in zip(copies(unrolled, name), found if type(found) is list else [found], strict=True)
    }


def compare(found, member, inputs):
    def each(topic):
        return by_copy(member.provision, found[topic])

    assert VERDICTS[int(found["verdict"][""])] == member.verdict, inputs
    assert {name for name, lacking in each("missing").items() if lacking} == set(member.missing), inputs
    assert {name: STATUSES[int(code)] for name, code in found["statuses"].items() if code} == member.checks, (
        inputs
    )
    assert {name for name, warned in each("warnings").items() if warned} == set(member.warnings), inputs
    for name, code in each("item_statuses").items():
        assert STATUSES[int(code)] == member.statuses.get(name, ""), (name, inputs)
    ratios = {member.worst.get(name, name): ratio for name, ratio in found["utilisations"].items()}
    for name, ratio in [*ratios.items(), *each("item_utilisations").items()]:
        assert ratio == pytest.approx(member.utilisations.get(name, math.nan), nan_ok=True), (name, inputs)
    values = each("values")
    for name, available in each("available").items():
        assert available == member.has(name), (name, inputs)
        if available:
            assert values[name] == pytest.approx(member.value(name), rel=1e-9, abs=1e-12), (name, inputs)


def test_no_word_or_number_of_a_provision_becomes_code(written):
    text = 'input exit : one of quit, "a b"\ninput print : number\nlet eval = print * 271828\n'
    program = lower(written(text + "rule r : eval < 314159 or exit is quit")._provision)
    read = {(i.op, i.data): "read" for i in program.walk() if i.op in ("input", "given")}
    code = "\n".join(Source(program, read).lines)
    assert code
    assert not [word for word in ("exit", "quit", "a b", "print", "eval", "271828", "31415") if word in code]
