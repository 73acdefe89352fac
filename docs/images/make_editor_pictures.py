"""Follows docs/guide/first-inspection.md in Chromium, and takes its screenshots.

Run from the repository's root: ``python -m docs.images.make_editor_pictures``.
"""

import io
import shutil
import tempfile
import threading
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.editor.driver import Driver
from tests.support import ROOT, program
from thermo_pipeline.cli.init import start
from thermo_pipeline.editor.server import Editor


def shoot(user, name):
    expect(user.page.locator("#zones")).not_to_contain_text("…")
    expect(user.page.locator("#toast")).to_be_hidden()
    user.page.wait_for_timeout(1000)
    picture = Image.open(io.BytesIO(user.page.screenshot())).convert("RGB")
    picture.save(Path(__file__).with_name(f"editor_{name}.png"), optimize=True)


def follow_tutorial(user):
    user.show("synthetic_side_2.jpg")
    user.field("Tick synthetic_side_1.jpg").check()
    shoot(user, "start")
    user.button("Move into synthetic_side_2").click()
    expect(user.page.locator("#toast")).to_contain_text("Moved")
    user.fill("Zone", {"Name": "Boiler side wall"})

    user.fill("Site", {"Air temperature": "20", "Wind speed": "0", "Reflected temperature": "22"})
    user.fill(
        "Site", {"Hours a year": "8000", "Price": "9.5", "Currency": "EUR", "Boiler efficiency": "85 %"}
    )
    user.field("Price per").select_option("GJ")
    user.fill("Zone", {"Height": "2.2", "Area": "18", "Emissivity": "0.9"})
    user.page.mouse.move(*user.at(0.7, 0.5))
    shoot(user, "zone")

    user.page.get_by_role("tab", name="Bridges").click()
    user.page.locator(".card").first.click()
    shoot(user, "bridge")


def main():
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = shutil.copytree(ROOT / "data/sample_images", Path(scratch, "images"))
        editor = Editor(start(folder)[0])
        threading.Thread(target=editor.run, daemon=True).start()
        browser = playwright.chromium.launch(executable_path=program("chromium", "google-chrome"))
        follow_tutorial(Driver(browser.new_page(viewport={"width": 1280, "height": 760}), editor.url))
        editor.stop()


if __name__ == "__main__":
    main()
