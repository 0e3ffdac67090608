import random
import re
import shutil
import textwrap

import pytest

from kitei.authoring.fmt.formatting import WIDTH, format_file, formatted
from kitei.evaluate.member import check_member
from kitei.explain.record import record
from kitei.files import data_folder
from kitei.model.shelf import Shelf
from kitei.review.diff.changes import changes
from kitei.syntax.parser import parse
from kitei.syntax.source import Source, width
from members import FRAMES

FILES = sorted(data_folder("provisions").glob("*/*.kitei"))


def laid_out(text):
    return formatted(Source("test.kitei", text))


def test_the_layout():
    untidy = """
        # About the file


        document   d "Doc"/"文書" authors "A"
        table k(x:mm step,side:side):number @"table 1" marked inferred "Why"/"理由"
        |上|下   # heads
        |1|-|-2.5*
        # the last row
        |100|3|4
        provision p@"§1" "Title"/"題"
        input b:mm>0 "Width"/"幅"
        demand 荷重:kN>=0 "Load"/"荷重" # trailing
        let y=|-b^2 if b<1mm|min(b,2*(b-1 mm)) otherwise@"eq. 1" "Why"/"理由" note "N"/"注"
        example "a" given b=1 mm expect y=-1 mm+-0.1 mm
        example "longer" like "a" given b=135° expect verdict is pass
        # The end
    """
    assert laid_out(textwrap.dedent(untidy)) == textwrap.dedent("""\
        # About the file

        document d
          "Doc" / "文書"
          authors "A"

        table k(x : mm step, side : side) : number  @ "table 1"
          marked inferred "Why" / "理由"
                | 上 | 下  # heads
          | 1   | -  | -2.5*
          # the last row
          | 100 | 3  | 4

        provision p  @ "§1"
          "Title" / "題"

          input b     : mm > 0   "Width" / "幅"
          demand 荷重 : kN >= 0  "Load" / "荷重"  # trailing
          let y =
            | -b ^ 2                 if b < 1 mm
            | min(b, 2 * (b - 1 mm)) otherwise  @ "eq. 1"
            "Why" / "理由"
            note "N" / "注"
          example "a"                given b = 1 mm  expect y = -1 mm +- 0.1 mm
          example "longer" like "a"  given b = 135°  expect verdict is pass
        # The end
    """)


def test_the_layout_of_lists_conditions_and_dates():
    untidy = """
        table steel(name):(A:cm^2,Zx:cm^3)
        |"H-400×200"|83.37|1170
        |"U11.8",D13|1|2
        table bars(name):(diameter:mm "The number in the name of the bar"/"呼び名に用いた数値" as "d",
        area:mm^2 "Nominal area"/"公称断面積" inferred "Why"/"理由",n:count) @"table 2"
        |D13|13|126.7|1
        provision p from 2020-04-01 see a.b,c
        input h:m
        list storeys "Storeys"/"階"
               input level:count
               let W=sum(o.weight for o in storeys if o.level>=level)
               rule r:W>0 kN when h>1 m @"Art. 1" until 2025-03-31
        input longer:m
        confirm tied when name is("U11.8",D13) @"Art. 2" "Tied"/"緊結"
        rule s:|h>0 m if tied|no otherwise when tied
        example "a" on 2020-04-01 given storeys=[(level=1),(level=2)] expect storeys.W=[1,-2]±0.1
        example "b" given h=1 m,none=[],storeys=[(level=1,weight=4200 kN,height=3500 mm),
        (level=2,weight=4100 kN,height=3500 mm),(level=3,weight=3000 kN,height=3500 mm)],Z=1
    """
    assert laid_out(textwrap.dedent(untidy)) == textwrap.dedent("""\
        table steel(name) : (A : cm^2, Zx : cm^3)
          | "H-400×200"  | 83.37 | 1170
          | "U11.8", D13 | 1     | 2
        table bars(name) : (
          diameter : mm     "The number in the name of the bar" / "呼び名に用いた数値"  as "d",
          area     : mm^2   "Nominal area" / "公称断面積"
            inferred "Why" / "理由",
          n        : count
        )  @ "table 2"
          | D13 | 13 | 126.7 | 1

        provision p  from 2020-04-01
          see a.b, c

          input h : m
          list storeys  "Storeys" / "階"
            input level : count
            let W = sum(o.weight for o in storeys if o.level >= level)
            rule r : W > 0 kN  when h > 1 m  @ "Art. 1"  until 2025-03-31
          input longer : m
          confirm tied  when name is ("U11.8", D13)  @ "Art. 2"
            "Tied" / "緊結"
          rule s :
            | h > 0 m if tied
            | no      otherwise
            when tied
          example "a" on 2020-04-01  given storeys = [(level = 1), (level = 2)]  expect storeys.W = [1, -2] ± 0.1
          example "b"
            given h = 1 m, none = [],
                  storeys = [(level = 1, weight = 4200 kN, height = 3500 mm),
                             (level = 2, weight = 4100 kN, height = 3500 mm),
                             (level = 3, weight = 3000 kN, height = 3500 mm)],
                  Z = 1
    """)  # noqa: E501


def test_what_is_too_long_is_broken_and_says_the_same():
    english, japanese = 'a \\"word\\" ' * 40, "鉄筋 D19 を用いる。" * 8 + "長い文" * 40
    text = f'let y = f({" + ".join(["alpha * beta"] * 30)}, 2) note "{english}." / "{japanese}"'
    result = laid_out(text)
    assert max(map(width, result.splitlines())) <= WIDTH
    said = [parse(Source("", each))[0][0].one("remark").one("text").words() for each in (text, result)]
    assert said[0] == said[1]
    assert laid_out(result) == result


@pytest.mark.parametrize("text", ["", "\n\n", "# only this\n"])
def test_a_file_with_no_statement(text):
    assert laid_out(text) == text.lstrip("\n")


def scrambled(text, rng, comments):
    """The same statements with other blanks between their words. Rows and items stay whole."""
    result = ""
    for statement in parse(Source("", text))[0]:
        line = statement.span.line
        indent = " " * (rng.randint(3, 5) if statement.within else 2 if statement.kind == "list" else 1)
        for token in statement.tokens():
            gaps = [" ", "   ", "\t"] + ["\n", "\n      "] * (statement.kind != "table")
            if comments and statement.kind != "table" and rng.random() < 0.05:
                gaps = [f'  # "c{token.span.start}\n', f"\n\n# c{token.span.start}\n\n"]
            if token.span.start == statement.span.start or (token.text == "|" and token.span.line != line):
                gaps = [f"\n{indent}"]
            result, line = result + rng.choice(gaps) + token.text, token.span.line
    return result


@pytest.mark.parametrize("file", [*FILES[::8], FRAMES], ids=lambda file: f"{file.parent.name}/{file.name}")
def test_one_layout_whatever_the_blanks_and_no_comment_is_lost(file, seed=1):
    rng, text = random.Random(seed), file.read_text("utf-8")
    assert laid_out(scrambled(text, rng, False)) == laid_out(scrambled(text, rng, False))
    commented = scrambled(text, rng, True)
    result = laid_out(commented)
    assert re.findall(r'# "?c\d+', result) == re.findall(r'# "?c\d+', commented)
    assert laid_out(result) == result


@pytest.mark.slow
def test_reformatting_is_idempotent_and_changes_no_result_and_no_meaning(tmp_path):
    rng = random.Random(2)
    for document in ("bsl", "tabata"):
        shutil.copytree(data_folder("provisions") / document, tmp_path / "copy" / document)
    for file in (tmp_path / "copy").glob("*/*.kitei"):
        file.write_text(scrambled(file.read_text("utf-8"), rng, False), "utf-8")
        assert format_file(file, write=True)
        assert not format_file(file, write=False)
        assert max(map(width, file.read_text("utf-8").splitlines())) <= WIDTH
    old, new = Shelf(), Shelf([tmp_path / "copy"])
    assert {change.difference.aspect for change in changes(old, new)} == {"layout"}
    for provision in new.provisions():
        editions, given = (old.provision(provision.name), provision), provision.examples[0].given
        assert record(check_member(editions[0], given)) == record(check_member(editions[1], given))
