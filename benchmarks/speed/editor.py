"""The editor in Chromium, beside that of the first release: ``python -m benchmarks.speed.editor``."""

import compileall
import io
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.speed.__main__ import FLIR, show
from benchmarks.speed.surveys import image_survey
from benchmarks.speed.variants import variant
from tests.support import ROOT, program

RELEASE = "c6f0d5d"
CARD, FULL_CARD, VIEWS = 400, 2000, 5
STARTS, EDITS = 5, 7

_A_PICTURE = """() => [...document.querySelectorAll('img[src^=thumbnail]')].some((each) => each.naturalWidth)
    || document.getElementById('thermogram')?.hasAttribute('width')"""
_AFTER_TYPING = """([id, text]) => new Promise((done) => {
    const [field, figures] = [id, 'figures'].map((each) => document.getElementById(each));
    const [start, before] = [performance.now(), document.getElementById('loss').textContent];
    let wattsMs;
    const observer = new MutationObserver(() => {
        if (document.getElementById('loss').textContent === before) return;
        wattsMs ??= performance.now() - start;
        if (figures.ariaBusy !== 'true') done([wattsMs, performance.now() - start], observer.disconnect());
    });
    observer.observe(figures, { attributes: true, childList: true });
    field.value = text;
    field.dispatchEvent(new Event('input'));
})"""
_SCROLLING = """async () => {
    const [table, start] = [document.getElementById('table'), performance.now()];
    for (let step = 0; step < 100; step++) {
        table.scrollTop += 120;
        await new Promise(requestAnimationFrame);
    }
    return (performance.now() - start) / 100;
}"""


def released_source(folder):
    """The package as it was released, from git."""
    archive = subprocess.check_output(["git", "archive", RELEASE, "thermo_pipeline"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def card(folder, size):
    """A flat folder of real 640 × 480 pictures. `CARD` of them differ, and the rest are links to those."""
    folder.mkdir()
    contents = [path.read_bytes() for path in FLIR]
    for number in range(size):
        path = folder / f"FLIR{number:04}.jpg"
        if number < CARD:
            path.write_bytes(variant(contents[number % len(contents)], number))
        else:
            path.hardlink_to(folder / f"FLIR{number % CARD:04}.jpg")
    return folder


@contextmanager
def editing(browser, source, target):
    """The page of `thermo annotate`, and a function that gives the server's peak memory so far. [MB]"""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(600_000)
    command = [sys.executable, "-m", "thermo_pipeline", "annotate", target, "--no-browser"]
    environment = os.environ | {"PYTHONPATH": str(source)}
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=source, env=environment) as server:
        try:
            page.goto(next(line for line in server.stdout if line.startswith("http")), wait_until="commit")
            status = Path(f"/proc/{server.pid}/status")
            yield page, started, lambda: int(status.read_text().split("VmHWM:")[1].split()[0]) / 1000
        finally:
            page.close()
            server.terminate()


def first_picture_s(browser, source, folder):
    """From the command, on a folder with no inspection file, to the first picture on the page."""
    (folder / "inspection.yaml").unlink(missing_ok=True)
    time.sleep(1)  # the browser is still clearing away the last page
    with editing(browser, source, folder) as (page, started, _):
        while not page.evaluate(_A_PICTURE):
            time.sleep(0.02)
        return time.perf_counter() - started


def measure_start(browser, scratch):
    """Both commits in turn."""
    sources, folder = (released_source(scratch / "released"), ROOT), card(scratch / "card", CARD)
    for source in sources:
        compileall.compile_dir(source / "thermo_pipeline", quiet=1)
    rounds = [[first_picture_s(browser, source, folder) for source in sources] for _ in range(STARTS)]
    before_s, now_s = map(statistics.median, zip(*rounds, strict=True))
    show(f"First picture of {CARD}, released commit", before_s, " s")
    show(f"First picture of {CARD}", now_s, " s")
    show("As a share of the released commit's time", now_s / before_s, at_most=0.5)


def measure_edits(browser, scratch):
    """From a keystroke to the new watts on the page, and to the bridges too."""
    config = image_survey(scratch / "zone", FLIR, VIEWS, 1)
    views = ", ".join(f"{{image: zone_0/FLIR{n:05}.jpg, surface: auto}}" for n in range(VIEWS))
    config.write_text(config.read_text().replace('{image: "zone_0/*.jpg", surface: auto}', views))
    edits = {
        "its area": ("geometry-area", 30, 1),
        "one view's distance, which measures it again": ("views-0-distance", 20, 40),
        "its emissivity, which measures all again": ("emissivity", 0.8, 0.02),
    }
    with editing(browser, ROOT, config) as (page, _, _):
        page.locator("#loss").wait_for()
        for what, (key, first, step) in edits.items():
            waits_ms = []
            for number in range(EDITS):
                page.wait_for_timeout(1000)
                waits_ms.append(
                    page.evaluate(_AFTER_TYPING, [f"field-zones-0-{key}", f"{first + number * step:g}"])
                )
            watts_ms, all_ms = map(statistics.median, zip(*waits_ms, strict=True))
            show(f"Watts of {VIEWS} views after an edit of {what}", watts_ms, " ms", at_most=200)
            show("And their bridges", all_ms, " ms")


def measure_full_card(browser, scratch):
    """Reading and grouping, scrolling, and then measuring and reviewing every picture."""
    with editing(browser, ROOT, card(scratch / "full", FULL_CARD)) as (page, started, _):
        page.locator("#accept-all").wait_for()
        show(f"Groups proposed for {FULL_CARD:,} pictures", time.perf_counter() - started, " s")
        show("A frame while the light table scrolls", page.evaluate(_SCROLLING), " ms")
    with editing(browser, ROOT, image_survey(scratch / "survey", FLIR, CARD, 40)) as (page, _, peak_mb):
        page.locator("#total").filter(has_text="All zones").wait_for()
        page.get_by_role("tab", name="Review").click()
        page.locator("#savings").wait_for()
        page.get_by_role("button", name="Build report").click()
        page.get_by_role("link", name="PDF").wait_for()
        show(f"Server's memory for {CARD} pictures, up to the report", peak_mb(), " MB", at_most=500)
        show("The page's scripts' memory", page.evaluate("performance.memory.totalJSHeapSize / 1e6"), " MB")


def main():
    """Print a Markdown table."""
    print("| Editor | Measured | Target |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program("chromium", "google-chrome"), args=["--enable-precise-memory-info"]
        )
        for measure in (measure_start, measure_edits, measure_full_card):
            measure(browser, Path(scratch))


if __name__ == "__main__":
    main()
