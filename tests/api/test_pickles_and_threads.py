import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import kitei
from members import BUNDLED, JOINT, seeds, typed

NAME = "mochizuki.joint_shear"
UNITS = {name: text.split()[1] for name, text in JOINT.items()} | {"Q": "kgf"}
NUMBERS = {name: float(text.split()[0]) for name, text in JOINT.items()}


def copied(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize("name", BUNDLED)
def test_a_used_provision_and_its_result_survive_pickling(name):
    provision = kitei.provision(name)
    inputs = typed(BUNDLED[name], next(seeds(BUNDLED[name]), {}))
    result = provision.check(inputs, id="M1")
    record = result.to_dict()
    assert copied(result).to_dict() == record
    assert copied(provision).check(inputs, id="M1").to_dict() == record


def test_pickles_work_in_another_process_without_the_library_folder(tmp_path):
    file = tmp_path / "own.kitei"
    file.write_text('document own "Own"\nprovision p\ninput b : mm\nrule wide : b >= 1 m\n', encoding="utf-8")
    library, fast = kitei.load(file), kitei.provision(NAME).bind(UNITS)
    things = pickle.dumps((library, fast, fast(**NUMBERS, Q=9000.0)))
    file.unlink()
    script = f"""
import pickle, sys
library, fast, result = pickle.load(sys.stdin.buffer)
print(library.check("own.p", {{"b": "2 m"}}).verdict, library.check({NAME!r}, {JOINT!r}).verdict)
print(fast(**{NUMBERS!r}, Q=8000.0).verdict, result.verdict, result.governing)
"""
    done = subprocess.run([sys.executable, "-c", script], input=things, capture_output=True, check=True)
    assert done.stdout.decode().split() == ["pass", "computed", "pass", "fail", "strength"]


def test_a_table_survives_pickling():
    columns = {name: [value] * 2 for name, value in NUMBERS.items()} | {"Q": [8000, 9000]}
    table = copied(kitei.check_table(NAME, columns, UNITS))
    assert (list(table.verdicts), table.explain(1).governing) == (["pass", "fail"], "strength")


@pytest.mark.parametrize(
    ("kind", "provoke"),
    [
        (kitei.InputError, lambda _: kitei.check(NAME, {"fc": "1 mm"})),
        (kitei.InputError, lambda _: kitei.check(NAME, {"fc": "1 mm", "fy": "x"})),
        (kitei.UnknownProvisionError, lambda _: kitei.provision("no.such")),
        (kitei.NoValueError, lambda _: kitei.check(NAME, {})["V"]),
        (kitei.ProvisionError, lambda written: written("let x = y")),
    ],
)
def test_errors_survive_pickling(written, kind, provoke):
    def told(error):
        faults = [(fault.code, fault.input) for fault in getattr(error, "errors", ())]
        return type(error), error.code, str(error), error.message("ja"), faults

    with pytest.raises(kind) as raised:
        provoke(written)
    assert told(copied(raised.value)) == told(raised.value)


@pytest.fixture
def together():
    """Run the same work in eight threads that start at once and switch as often as they can."""

    def run(work):
        start = threading.Barrier(8)
        with ThreadPoolExecutor(8) as pool:
            return list(pool.map(lambda number: (start.wait(), work(number))[1], range(8)))

    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield run
    sys.setswitchinterval(before)


@pytest.mark.slow
def test_threads_share_a_library_from_its_first_use(together):
    one_of_each = {provision.document: provision for provision in BUNDLED.values()}.values()

    def records(library):
        return [library.check(p.name, typed(p, next(seeds(p), {}))).to_json() for p in one_of_each]

    shared = kitei.load()
    assert together(lambda _: records(shared)) == [records(kitei.load())] * 8


def test_threads_share_a_bound_check(together):
    fast = kitei.provision(NAME).bind(UNITS)
    demands = [7025.0 + 50 * step for step in range(48)]  # the paper gives 8.19 tf

    def verdicts(number):
        names = list(NUMBERS)[number % 6 :] + list(NUMBERS)[: number % 6]
        return [fast(**{name: NUMBERS[name] for name in names}, Q=Q).verdict for Q in demands]

    assert together(verdicts) == [["pass" if Q < 8190 else "fail" for Q in demands]] * 8


def test_threads_share_a_result_whose_trace_is_not_built_yet(together):
    fast = kitei.provision(NAME).bind(UNITS)
    shared = fast(**NUMBERS, Q=8000.0)
    assert together(lambda _: shared.to_json()) == [fast(**NUMBERS, Q=8000.0).to_json()] * 8


def test_threads_load_libraries_at_once(together, tmp_path):
    def value(number):
        file = tmp_path / f"d{number}.kitei"
        file.write_text(f'document d "D"\nprovision p\ninput a : mm\nlet x : cm = {number} * a\n', "utf-8")
        return kitei.load(file).check("d.p", {"a": "1 cm"})["x"].magnitude

    assert together(value) == list(range(8))
