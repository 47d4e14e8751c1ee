"""Times the app from a slider's move to the redrawn page: python scripts/app_redraw.py [CASE]

With a case or a design, it times the first thickness of each of its parts.
"""

import shutil
import statistics
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Locator, Page, sync_playwright

from flightheat.app.server import serving

CASE = """
[trajectory]
file = "high-power-rocket"

[[part]]
name = "nose"
shape = "nose"
profile = "tangent-ogive"
length = "500 mm"
radius = "50 mm"
nose_radius = "3 mm"
stations = { tip = "0 mm", front = "50 mm", middle = "250 mm" }
layers = [{ material = "glass-epoxy", thickness = "2 mm" }]
"""
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# The clock stops after the frame in which the new answer, vehicle and charts are painted.
_MOVE = """slider => new Promise(resolve => {
    const start = performance.now();
    new MutationObserver((_, observer) => {
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    }).observe(document.body, { attributeFilter: ["data-run"] });
    slider.stepUp(3);
    slider.dispatchEvent(new Event("input"));
})"""


def redraw_seconds(slider: str = "Thickness", moves: int = 9, case: str = CASE) -> float:
    """The median over some moves, each to a new value, in headless Chromium."""
    with TemporaryDirectory() as folder:
        (path := Path(folder, "case.toml")).write_text(case, encoding="utf-8")
        with _opened(path) as page:
            return _median(page, page.get_by_label(f"{slider} slider").first, moves)


def redraw_seconds_by_part(path: Path, moves: int = 5) -> dict[str, float]:
    """The same for the thickness of each part of a case or a design."""
    found = {}
    with _opened(path) as page:
        for part in page.locator(".part").all():
            part.locator("summary").click()
            slider = part.get_by_label("thickness slider").first
            found[part.locator("strong").inner_text()] = _median(page, slider, moves)
    return found


@contextmanager
def _opened(path: Path) -> Iterator[Page]:
    with sync_playwright() as playwright, serving(path) as server:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET)
        page = browser.new_page()
        page.set_default_timeout(300_000)
        page.goto(server.link)
        page.wait_for_selector("#run-found table")
        yield page


def _median(page: Page, slider: Locator, moves: int) -> float:
    """Each move waits for the tables, which follow the redraw."""
    times = []
    for _ in range(moves):
        times.append(float(slider.evaluate(_MOVE)) / 1e3)
        page.wait_for_selector("#run-found table")
    return statistics.median(times)


if __name__ == "__main__":
    if sys.argv[1:]:
        seconds = redraw_seconds_by_part(Path(sys.argv[1]))
    else:
        seconds = {name: redraw_seconds(name) for name in ("Thickness", "Tip radius")}
    for name, taken in seconds.items():
        print(f"{name}: {taken * 1e3:.0f} ms")
