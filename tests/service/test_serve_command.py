import re
import subprocess
import sys

import httpx
import pytest

from kitei.service.addresses import listening, origin


def test_it_serves_a_users_library_on_loopback(plates):
    line = [sys.executable, "-m", "kitei", "serve", "--port", "0", "--library", str(plates)]
    with subprocess.Popen(line, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            member = {"inputs": {"a": 9}}
            answer = httpx.post(f"{url}v1/check/plates.root", json=member, trust_env=False, timeout=60)
        finally:
            server.terminate()
    assert answer.json()["values"]["x"]["value"] == pytest.approx(3)


def test_a_taken_port_is_named(command):
    with listening("127.0.0.1", 0) as taken:
        port = taken.getsockname()[1]
        done = command("serve", "--port", port, timeout=60)
    assert (done.returncode, done.stderr) == (
        2,
        f"kitei: Port {port} is taken. Choose another with --port.\n",
    )


@pytest.mark.parametrize("words", [("--host", ""), ("--allow-origin", "localhost:5173")])
def test_a_bad_address_is_refused(command, words):
    done = command("serve", "--port", 0, *words, timeout=60)
    assert done.returncode == 2
    assert done.stderr.startswith("kitei: ")


def test_a_mistake_in_the_library_stops_the_start(command, tmp_path):
    (tmp_path / "bad.kitei").write_text('document bad "Bad"\nprovision p\nlet x = y\n', encoding="utf-8")
    done = command("serve", "--port", 0, "--library", ".", timeout=60)
    assert (done.returncode, done.stdout) == (2, "")
    assert "bad.kitei:3" in done.stderr


@pytest.mark.parametrize("absent", ["fastapi", "uvicorn"])
def test_without_the_extra_it_says_what_to_install(absent):
    script = f"import sys; sys.modules[{absent!r}] = None; from kitei.cli import main; main()"
    line = [sys.executable, "-c", script, "serve", "--port", "0"]
    done = subprocess.run(line, capture_output=True, encoding="utf-8", timeout=60)
    assert done.returncode == 2
    assert done.stderr.endswith('pip install "kitei[serve]"\n')


@pytest.mark.parametrize(
    ("typed", "sent"),
    [
        ("https://Calc.example:443/", "https://calc.example"),
        ("http://calc.example:080", "http://calc.example"),
        ("http://calc.example:443", "http://calc.example:443"),
        ("http://[0:0::1]:80", "http://[::1]"),
        ("https://例え.example:8443", "https://xn--r8jz45g.example:8443"),
    ],
)
def test_an_origin_is_spelled_as_a_browser_sends_it(typed, sent):
    assert origin(typed) == sent
