import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kitei
from kitei.files import data_folder
from kitei.syntax.parser import parse
from kitei.syntax.source import Source

TEXTS = [path.read_text(encoding="utf-8") for path in sorted(data_folder("provisions").glob("*/*.kitei"))]
WORDS = sorted(
    {word for text in TEXTS for word in re.findall(r'"[^"]{0,12}"|[\w.]+|\S', text) if word.isascii()}
)


@given(st.text(max_size=60) | st.lists(st.sampled_from([*WORDS, "\n"]), max_size=30).map(" ".join))
@settings(max_examples=300)
def test_any_text_gives_a_tree_or_a_diagnostic(text):
    statements, mistakes = parse(Source("any.kitei", text))
    assert all("any.kitei:" in mistake.render() for mistake in mistakes)
    assert statements or mistakes or not re.sub(r"#.*|\s", "", text)


def test_spans_point_at_the_text():
    [statement], _ = parse(Source("a.kitei", "\n\n  let x = 2 * (y + 1)  # why"))
    assert (statement.text, str(statement.span)) == ("let x = 2 * (y + 1)", "a.kitei:3:3")


def test_an_unfinished_statement_does_not_spoil_the_next():
    statements, [mistake] = parse(Source("a.kitei", "let q = 3 +\nlet r = 1\nlet s = 2\n"))
    assert [statement.name for statement in statements] == ["r", "s"]
    assert "a.kitei:1:" in mistake.render()


def test_a_japanese_string_runs_over_lines_without_a_space():
    [statement], _ = parse(Source("a.kitei", 'provision p "one\n   two" / "せん断\n   耐力"'))
    assert statement.one("text").words() == ("one two", "せん断耐力")


DOUBLING = "function f0(x) = x\n" + "".join(f"function f{n + 1}(x) = f{n}(x) + f{n}(x)\n" for n in range(60))
CALLS = "function f0(x) = x\n" + "".join(f"function f{n + 1}(x) = f{n}(x)\n" for n in range(400))
USES = (
    "".join(f"provision q{n} use u = q{n + 1}() let v = 1\n" for n in range(40)) + "provision q40 let v = 1"
)


@pytest.mark.parametrize(
    ("statements", "why"),
    [
        pytest.param("let x = " + "(" * 5000 + "1" + ")" * 5000, "nested more than 60", id="brackets"),
        pytest.param("let x = 1" + " + 1" * 5000, "too large", id="terms"),
        pytest.param("let x = 1" + " * 1" * 5000, "nested more than 60", id="factors"),
        pytest.param("let x = " + "- " * 5000 + "1", "nested more than 60", id="signs"),
        pytest.param("let x = 1\n" + "#" * 300_000, "larger than 262,144 bytes", id="bytes"),
        pytest.param(DOUBLING, "too large once its functions are expanded", id="doubling"),
        pytest.param(CALLS, "too large once its functions are expanded", id="calls"),
        pytest.param(USES, "too deeply", id="uses"),
        pytest.param(
            "let x = " + "(integrate " * 5 + "1" + " for y from 0 to 1)" * 5,
            "nested too deeply",
            id="integrals",
        ),
        pytest.param("".join(f"input x{n} : mm\n" for n in range(61)), "at most 60 inputs", id="inputs"),
        pytest.param("".join(f"let x{n} = 1\n" for n in range(1001)), "at most 1000 steps", id="steps"),
        pytest.param("let x = (1 mm) ^ 1e20", "no sensible unit", id="power"),
        pytest.param("let x = 1e999", "not between", id="number"),
    ],
)
def test_text_past_the_limits_is_refused(written, statements, why):
    with pytest.raises(kitei.KiteiError, match=why):
        written(statements)


def test_a_long_chain_of_values_is_fine(written):
    chain = "".join(f"let x{n} = x{n + 1} + 1\n" for n in range(900)) + "let x900 = 0"
    result = written(chain).check({})
    assert result["x0"] == 900
    assert len(result.to_dict()["steps"]) == 901


@pytest.mark.parametrize("count", [61, 200, 1000])
def test_a_flat_sum_is_not_nested(written, count):
    terms = [n if n % 3 else -n for n in range(1, count + 1)]
    text = " ".join(f"{'-+'[term > 0]} {abs(term)} * a" for term in terms).removeprefix("+")
    result = written(f"input a : mm\nlet total = {text}").check({"a": "2 mm"})
    assert result["total"].m_as("mm") == 2 * sum(terms)
    assert result.to_dict()["steps"][-1]["substituted"].count("2 mm") == count
