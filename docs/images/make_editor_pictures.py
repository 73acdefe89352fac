"""Follows docs/guide/first-inspection.md in Chromium, and takes its screenshots.

Run from the repository's root: ``python -m docs.images.make_editor_pictures``.
"""

import io
import shutil
import tempfile
import threading
from functools import partial
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.editor.driver import Driver
from tests.editor.tutorial import follow_tutorial
from tests.support import ROOT, program
from thermo_pipeline.editor.server import Editor
from thermo_pipeline.editor.starter import write_starter


def shoot(user, name, prepare=lambda: None):
    prepare()
    expect(user.page.locator("#toast")).to_be_hidden()
    user.page.mouse.move(0, 0)
    user.page.wait_for_timeout(1500)
    picture = Image.open(io.BytesIO(user.page.screenshot())).convert("RGB")
    picture.save(Path(__file__).with_name(f"editor_{name}.png"), optimize=True)


def main():
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = shutil.copytree(ROOT / "data/sample_images", Path(scratch, "images"))
        editor = Editor(write_starter(folder, []))
        threading.Thread(target=editor.run, daemon=True).start()
        browser = playwright.chromium.launch(executable_path=program("chromium", "google-chrome"))
        user = Driver(browser.new_page(viewport={"width": 1280, "height": 760}), editor.url)
        follow_tutorial(user, partial(shoot, user))
        editor.stop()


if __name__ == "__main__":
    main()
