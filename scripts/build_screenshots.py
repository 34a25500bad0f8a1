"""Follow the tutorial on a running site, and save its pictures: python -m scripts.build_screenshots [URL]

It needs Playwright, which `make test` installs, and Chromium.
"""

import io
import shutil
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

ROOT = Path(__file__).parent.parent
# Each picture's organism, example files and height.
PICTURES = {
    "screenshot": ("vertebrates", ["motif.jaspar"], 790),
    "report": ("plants", ["arabidopsis.meme"], 900),
    "runs": ("vertebrates", ["resting.meme", "stimulated.meme"], 800),
}


def picture(page: Page, site: str, organism: str, files: list[str], height: int) -> Image.Image:
    """Search for these files, and photograph the top of the result."""
    page.set_viewport_size({"width": 1280, "height": height})
    page.goto(site)
    page.check(f"[name=organism][value={organism}]")
    page.locator("[name=motifs_files]").first.set_input_files([ROOT / "examples" / file for file in files])
    page.click(".launch .primary")
    page.wait_for_url("**/results/**")
    return Image.open(io.BytesIO(page.screenshot()))


if __name__ == "__main__":
    site = sys.argv[1] if sys.argv[1:] else "http://127.0.0.1:8000/"
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for name, steps in PICTURES.items():
            # A palette makes the file a third of the size.
            image = picture(page, site, *steps).convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
            image.save(ROOT / "docs" / "figures" / f"{name}.png", optimize=True)
