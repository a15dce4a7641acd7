"""Takes the pictures of the page in README.tr.md, from the demo. Needs Playwright and a Chromium on PATH.

python scripts/page_pictures.py
"""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

from postproc.ui.server import serving

PICTURES = Path(__file__).resolve().parent.parent / "docs" / "pictures"
WIDTH = 1140


def main() -> None:
    with serving() as served, sync_playwright() as driver:
        tab = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()

        def take(name: str, down_to: str) -> None:
            """From the top of the page to the end of an element."""
            tab.set_viewport_size({"width": WIDTH, "height": 5000})
            box = tab.wait_for_selector(down_to).bounding_box()
            clip = {"x": 0, "y": 0, "width": WIDTH, "height": box["y"] + box["height"] + 14}
            tab.screenshot(path=PICTURES / f"page-{name}.png", clip=clip)

        tab.goto(served.address)
        take("start", "#guide")
        tab.click("#demo")
        take("files", "#next")
        tab.click("#next")
        take("project", "#card-cases")
        tab.click("#run")
        take("result", ".profiles")


if __name__ == "__main__":
    main()
