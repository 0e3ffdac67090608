"""The report of a large building: how long it takes to write, to open in a browser, and to answer a click.

python benchmarks/building_report.py [--keep FOLDER]
"""

import argparse
import re
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1] / "examples" / "building"))
from generate import model

import kitei
from kitei.publish.report.pdf import find_browser

FRAMES = {
    "20 storeys": lambda: model((20, 20), 20, varied=True),
    "the same with thin cover": lambda: re.sub(r'(cover_\w+)="\d+"', r'\1="15"', FRAMES["20 storeys"]()),
    "2 wide storeys": lambda: model((59, 59), 2, varied=True),
}
"""Each of about 50,000 members. The second has the most findings, and the third the most to draw at once."""
ROUNDS = 3
_PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
_CLICKS = {
    "a clause": "document.querySelector('.clauses [data-view]').click()",
    "a member": "document.querySelector('.member-list [data-member]').click()",
    "all members": "document.querySelector('.showing a').click()",
}


def written(text: str, file: Path) -> str:
    file.with_suffix(".stb").write_text(text, encoding="utf-8")
    began = time.process_time()
    review = kitei.check_building(file.with_suffix(".stb"), {"route": "route_2"})
    reviewed = time.process_time()
    size = file.write_bytes(review.to_html().encode())
    writing, reviewing = time.process_time() - reviewed, reviewed - began
    return (
        f"{sum(review.counts.values()):,} members: {size / 1e6:.1f} MB, "
        f"written in {writing:.1f} s ({writing / reviewing:.1f} × the review)"
    )


def clicked(page: Page, click: str) -> float:
    began = time.perf_counter()
    page.evaluate(f"new Promise(done => {{ addEventListener('hashchange', () => done()); {click} }})")
    page.evaluate(_PAINTED)
    return time.perf_counter() - began


def opened(browser: Browser, file: Path) -> list[float]:
    """Until the first plan is painted, by the clock and by the page's own thread; then for each click."""
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable", {"timeDomain": "threadTicks"})
    began = time.perf_counter()
    page.goto(file.resolve().as_uri())
    page.evaluate(_PAINTED)
    seconds = [time.perf_counter() - began]
    metrics = tools.send("Performance.getMetrics")["metrics"]
    seconds += [metric["value"] for metric in metrics if metric["name"] == "TaskDuration"]
    assert page.locator(".plan polygon").count()
    seconds += [clicked(page, click) for click in _CLICKS.values()]
    page.close()
    return seconds


def main(folder: Path) -> None:
    print("A building's report (target: 50,000 members open in under 3 s)")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser())
        for number, (name, frame) in enumerate(FRAMES.items()):
            file = folder / f"{number}.html"
            print(f"  {name}, {written(frame(), file)}")
            runs = [opened(browser, file) for _ in range(ROUNDS)]
            opening, busy, *clicks = map(min, zip(*runs, strict=True))
            answers = ", ".join(f"{what} {took:.2f} s" for what, took in zip(_CLICKS, clicks, strict=True))
            print(f"    opens in {opening:.2f} s ({busy:.2f} s of the page's thread); shows {answers}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, help="A folder in which to leave the models and their reports.")
    with tempfile.TemporaryDirectory() as scratch:
        main(parser.parse_args().keep or Path(scratch))
