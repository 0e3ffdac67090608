"""Reports and the site: one member against efficalc, a long report in a browser, and the whole site.

python benchmarks/publishing.py [--members 1000]
"""

import argparse
import random
import tempfile
import time
from pathlib import Path
from subprocess import DEVNULL, run
from sys import executable

from _timing import best_of, report

from kitei.evaluate.member import check_member
from kitei.model.shelf import Shelf
from kitei.publish.report.pdf import find_browser
from kitei.publish.report.reports import member_report, schedule_report
from kitei.schedule.checking import check_file
from kitei.schedule.options import Options
from kitei.schedule.read.source import Upload

PROVISION = Shelf().provision("mochizuki.joint_shear")
JOINT = {"fc": "289 kgf/cm^2", "fy": "4066 kgf/cm^2", "Asc": "105 cm^2", "As": "1.43 cm^2", "t": "5 cm"}
SETTINGS = Path(__file__).parents[1] / "site" / "site.toml"


def with_kitei(shear: str) -> str:
    return member_report(check_member(PROVISION, JOINT | {"overhang": "15 cm", "Q": shear}))


def with_efficalc() -> str:
    from efficalc import Calculation, Comparison, Input, Title, sqrt
    from efficalc.report_builder import ReportBuilder

    def joint() -> None:
        Title("Shear strength of a vertical joint restrained by a cross wall")
        fc = Input("f_c", 289, "kgf/cm^2", "Concrete strength")
        fy = Input("f_y", 4066, "kgf/cm^2", "Yield strength of the bars")
        keys = Input("A_{sc}", 105, "cm^2", "Area of the shear keys")
        bars = Input("A_s", 1.43, "cm^2", "Area of the bars across the joint")
        t = Input("t", 5, "cm", "Wall thickness at the joint")
        overhang = Input("d", 15, "cm", "Overhang of the cross wall")
        shear = Input("Q", 8000, "kgf", "Design shear")
        ratio = Calculation("t'/t", (t + overhang / 2) / t, "", "Restraining thickness", "eq. 2")
        Comparison(ratio, ">=", 1)
        Comparison(ratio, "<=", 2.5)
        factor = Calculation("C", 0.59 + 0.41 * sqrt(ratio), "", "Restraint factor", "eq. 2")
        key = Calculation("V_{key}", 0.09 * fc * keys, "kgf", "Direct shear of the keys", "eq. 3")
        friction = Calculation("V_{friction}", 0.45 * fy * bars, "kgf", "Friction", "eq. 3")
        dowel = Calculation("V_{dowel}", factor * 1.48 * bars * sqrt(fy * fc), "kgf", "Dowel action", "eq. 2")
        Comparison(shear, "<=", Calculation("V", key + friction + dowel, "kgf", "Shear strength", "eq. 3"))

    return ReportBuilder(joint).get_html_as_str()


def one_member() -> None:
    works = {
        "efficalc": with_efficalc,
        "kitei, passing": lambda: with_kitei("8 tf"),
        "kitei, failing, with the nearest fixes": lambda: with_kitei("9 tf"),
    }
    report("One member's HTML", best_of(works), "at most 0.33 × passing, and 1 × failing")


def schedule(members: int, failing: float) -> Upload:
    rng = random.Random(1)
    rows = ["id,fc [kgf/cm2],fy [kgf/cm2],Asc [cm2],As [cm2],t [cm],overhang [cm],Q [tf]"]
    for number in range(members):
        shear = rng.uniform(10, 12) if number % 100 < 100 * failing else rng.uniform(3, 7)
        rows.append(f"W{number + 1},{rng.randint(280, 320)},4066,105,1.43,5,{rng.randint(0, 15)},{shear:.2f}")
    return Upload("joints.csv", "\n".join(rows).encode())


def long_reports(members: int, folder: Path) -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser())
        for failing in (0.1, 1.0):
            print(f"A schedule in which {failing:.0%} fail (target: 1,000 open in under 3 s)")
            for count in (members // 4, members // 2, members):
                began = time.perf_counter()
                html = schedule_report(check_file(PROVISION, schedule(count, failing), Options())).encode()
                written, file = time.perf_counter() - began, folder / f"{count}.html"
                file.write_bytes(html)
                page = browser.new_page()
                began = time.perf_counter()
                page.goto(file.as_uri())
                page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
                opened = time.perf_counter() - began
                page.close()
                print(
                    f"  {count:>6,} members: opens in {opened:.2f} s; {len(html) / 1e6:.1f} MB; "
                    f"each member {1000 * written / count:.1f} ms and {len(html) / count / 1000:.1f} kB"
                )


def whole_site(folder: Path) -> None:
    began = time.perf_counter()
    run([executable, "-m", "kitei", "site", "--settings", SETTINGS, "-o", folder], check=True, stdout=DEVNULL)
    seconds, pages = time.perf_counter() - began, len(list(folder.rglob("*.html")))
    print(f"The site: {pages} pages in {seconds:.1f} s (target 10 s)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", type=int, default=1000)
    count = parser.parse_args().members
    with tempfile.TemporaryDirectory() as scratch:
        one_member()
        whole_site(Path(scratch, "site"))
        long_reports(count, Path(scratch))
