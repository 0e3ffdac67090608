"""Exit code 1 means that a member failed or a comparison differed, and never that the machine did."""

import json
import os
import subprocess
import sys
from pathlib import Path

import platformdirs
import pytest

from kitei import cache
from kitei.cli import main
from kitei.cli.library import browse

pytestmark = pytest.mark.skipif(not Path("/dev/full").exists(), reason="These use Linux's devices.")
EXAMPLES = Path(__file__).parents[2] / "examples"
JOINT = f"check mochizuki.joint_shear {EXAMPLES / 'joint.toml'} Q=1kN"
JOINTS = f"check mochizuki.joint_shear {EXAMPLES / 'joints.csv'}"
MODEL = str(EXAMPLES / "building" / "sample.stb")
LONG = "x" * 300


@pytest.fixture
def shell(tmp_path):
    def run(line, **options):
        line = f"exec {sys.executable} -m kitei {line}"
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"} | options
        return subprocess.run(line, shell=True, cwd=tmp_path, timeout=120, **options)

    return run


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """In this process, which is quicker. Gives the exit code and the message."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["kitei", *line.split()])
        with pytest.raises(SystemExit) as exited:
            main()
        return exited.value.code, capsys.readouterr().err

    return run


@pytest.mark.parametrize(
    "line",
    [
        "--version",
        JOINT,
        f"{JOINTS} --format csv",
        f"{JOINTS} --format parquet",
        f"review {MODEL} --format json",
    ],
)
def test_a_closed_pipe_is_141_and_silent(shell, line):
    reader, writer = os.pipe()
    os.close(reader)
    done = shell(line, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


@pytest.mark.parametrize(
    "line",
    [
        "--help >/dev/full",
        f"{JOINTS} >/dev/full",
        f"{JOINTS} --format xlsx >/dev/full",
        f"{JOINT} >&-",
        "export bsl.curing >/dev/full",
    ],
)
def test_output_that_is_lost_is_2(shell, line):
    done = shell(line)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1), done.stderr
    assert done.stderr.startswith("kitei: Reading or writing failed")


def test_a_message_that_is_lost_changes_no_exit_code(shell):
    assert shell("show nothing 2>/dev/full").returncode == shell("nothing 2>/dev/full").returncode == 2
    assert shell(f"{JOINT} 2>&- <&-").returncode == 0


def test_standard_output_by_name_is_appended_to(shell, tmp_path):
    (tmp_path / "log").write_text("earlier\n")
    assert shell(f"{JOINT} --format json -o /dev/stdout >>log").returncode == 0
    first, rest = (tmp_path / "log").read_text(encoding="utf-8").split("\n", 1)
    assert (first, json.JSONDecoder().raw_decode(rest)[0]["verdict"]) == ("earlier", "pass")


@pytest.mark.parametrize("line", [JOINT, JOINTS])
def test_a_read_only_output_is_refused(run, line):
    Path("issued.txt").write_text("issued")
    Path("issued.txt").chmod(0o444)
    assert run(f"{line} -o issued.txt") == (2, "kitei: issued.txt: It is read-only.\n")
    assert Path("issued.txt").read_text() == "issued"


@pytest.mark.parametrize("name", [LONG, "loop", "file/below"], ids=["long", "loop", "below a file"])
@pytest.mark.parametrize(
    "line",
    [
        "check mochizuki.joint_shear {}",
        JOINT + " -o {}",
        JOINTS + " --format xlsx -o {}",
        "list --library {}",
        "report {}",
        "verify {}",
        "diff bundled {}",
        "lint {}",
        "fmt {}",
        "site -o out --settings {}",
        "review {}",
        "review {}.toml",
        "review " + MODEL + " --with {}",
        "diff {}.stb " + MODEL,
        "diff 2020-04-01 2025-04-01 --library {}",
        "check bsl.seismic --list storeys={}",
        "export bsl.curing -o {}/m.mjs",
    ],
)
def test_an_unusable_name_is_named(run, line, name):
    Path("loop").symlink_to("loop")
    Path("file").touch()
    code, message = run(line.format(name))
    assert (code, name[:50] in message, "Kitei failed" in message) == (2, True, False), message


@pytest.mark.parametrize("format", ["text", "json", "html", "csv", "xlsx", "parquet"])
def test_a_name_that_is_not_utf8_is_checked(run, format):
    name = os.fsdecode("接合部.csv".encode("cp932"))
    Path(name).write_text("id,fc [MPa],fy [MPa],Asc [cm2],As [cm2],t [cm],Q [kN]\nJ1,30,345,100,2,15,1\n")
    assert run(f"check mochizuki.joint_shear {name} --format {format} -o {name}.out") == (0, "")


class Panic(BaseException):
    """As a library written in Rust raises it."""


@pytest.mark.parametrize(
    ("error", "code", "english", "japanese"),
    [
        (MemoryError(), 2, "not enough memory", "メモリ"),
        (RecursionError(), 2, "nested too deeply", "入れ子"),
        (Panic("overflow"), 2, "Panic: overflow", "内部エラー"),
        (ZeroDivisionError(), 2, "gave no verdict", "内部エラー"),
        (EOFError(), 2, "gave no verdict", "内部エラー"),
        (SystemExit(1), 2, "gave no verdict", "内部エラー"),
        (ModuleNotFoundError("No module named 'polars'"), 2, "polars", "パッケージ"),
        (RuntimeError("No space left on device (os error 28)"), 2, "No space left", "読み書き"),
        (KeyboardInterrupt(), 130, "", ""),
    ],
    ids=repr,
)
def test_whatever_is_raised(run, monkeypatch, error, code, english, japanese):
    def fail(*_):
        raise error

    monkeypatch.setattr(browse, "emit", fail)
    for line, words in (("show jis", english), ("show jis --lang ja", japanese)):
        found, message = run(line)
        assert (found, words in message, message.count("\n")) == (code, True, bool(words))


def test_the_traceback_is_there_for_the_asking(run, monkeypatch):
    monkeypatch.setenv("KITEI_TRACEBACK", "1")
    monkeypatch.setattr(browse, "emit", None)
    assert "browse.py" in run("show jis")[1]


def test_a_browser_that_fails_is_2(run, monkeypatch):
    monkeypatch.setenv("KITEI_BROWSER", "false")
    code, message = run(f"{JOINT} -o report.pdf")
    assert (code, "did not print" in message, Path("report.pdf").exists()) == (2, True, False)


@pytest.mark.parametrize(
    "line",
    [
        "review empty.stb",
        "review binary.stb",
        "review binary.toml",
        f"review {MODEL} route=sideways",
        f"review {MODEL} --on soon",
        f"review {MODEL} --with binary.csv",
        f"diff binary.stb {MODEL}",
        "diff 2025-02-30 2025-04-01",
        "export bsl.nothing",
        "export bsl.curing --on 0",
        "export bsl.curing -o m.txt",
        "show bsl.column --on soon",
        "suggest bsl.seismic --input storeys",
        "validate bsl.seismic binary.csv",
        "verify binary.toml",
        "uses 第九千条",
    ],
    ids=lambda line: line.replace(MODEL, "MODEL"),
)
def test_bad_input_is_2_with_a_message_of_its_own(run, line):
    Path("empty.stb").touch()
    for suffix in ("stb", "toml", "csv"):
        Path(f"binary.{suffix}").write_bytes(bytes(range(256)))
    code, message = run(line)
    assert (code, message.startswith("kitei: "), "Kitei failed" in message) == (2, True, False), message


def test_nothing_to_compare_is_3(run):
    Path("d.kitei").write_text('document d "D" provision p input x : number let y = x')
    assert run("test --library d.kitei")[0] == 3
    assert run("check d.p x=1 --library d.kitei -o record.json")[0] == 0
    assert run("verify record.json")[0] == 3


@pytest.mark.parametrize(
    "home", [lambda *_, **__: Path("~/.cache"), lambda *_, **__: Path("~none").expanduser()]
)
def test_without_a_home_folder_there_is_no_cache(monkeypatch, tmp_path, home):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("KITEI_CACHE")
    monkeypatch.setattr(platformdirs, "user_cache_path", home)
    assert cache.cached("name", "key", lambda: 7) == 7
    assert not list(tmp_path.iterdir())
