"""Takes docs/review.png and docs/review.ja.png: the review that `make demo` writes, at its second storey."""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import kitei
from kitei.publish.report.pdf import find_browser

ROOT = Path(__file__).parents[1]
PICTURES = {"en": "review.png", "ja": "review.ja.png"}

if __name__ == "__main__":
    review = kitei.check_building(ROOT / "examples" / "building" / "project.toml")
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser(), args=["--disable-lcd-text"])
        for lang, name in PICTURES.items():
            report = Path(scratch, f"{lang}.html")
            report.write_text(review.to_html(lang), encoding="utf-8")
            page = browser.new_page(viewport={"width": 1440, "height": 880})
            page.goto(f"{report.as_uri()}#show=&storey=1")
            page.screenshot(path=ROOT / "docs" / name)
