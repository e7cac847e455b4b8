"""The HTML page in Chromium, seen as a user sees it: by its text and its pixels.

CURVEMAP_BROWSER names the browser to use. Without it, one is looked for on the PATH, and the tests
are skipped if there is none. With it they are never skipped.
"""

import base64
import importlib
import io
import os
import shutil
from contextlib import contextmanager

import matplotlib.image
import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgb

WIDTH, HEIGHT = 600, 500  # of the map, in pixels
MIDDLE = WIDTH // 2, HEIGHT // 2

_PANEL_WIDTH = 340
_NAMES = "chromium", "chromium-browser", "google-chrome"
_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-sync"]
_RESTED = """async () => {
    do await new Promise(requestAnimationFrame);
    while (document.getElementById("map").ariaBusy === "true");
}"""


@contextmanager
def open_tab():
    if program := os.environ.get("CURVEMAP_BROWSER"):
        driver = importlib.import_module("playwright.sync_api")
    else:
        program = next(filter(None, map(shutil.which, _NAMES)), None)
        if program is None:
            pytest.skip("there is no Chromium on the PATH")
        driver = pytest.importorskip("playwright.sync_api")
    with driver.sync_playwright() as playwright:
        path = shutil.which(program) or program
        browser = playwright.chromium.launch(executable_path=path, args=_FLAGS)
        viewport = {"width": WIDTH + _PANEL_WIDTH, "height": HEIGHT}
        yield Tab(browser.new_page(viewport=viewport, has_touch=True))
        browser.close()


class Tab:
    """`complaints` gathers console messages, errors, dialogs and requests for other files."""

    def __init__(self, page):
        self.page, self.complaints = page, []
        self._address = self._window = None
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda item: self.complaints.append(item))
        page.on("request", self._requested)

    def _requested(self, request):
        if request.url != self._address:
            self.complaints.append(request)

    def open(self, path, window):
        self._address, self._window = path.as_uri(), window
        self.page.goto(self._address)
        self.rest()

    def rest(self):
        """Waits until the picture is up to date."""
        assert not self.complaints
        self.page.evaluate(_RESTED)

    def text(self, selector):
        return self.page.text_content(selector)

    def texts(self, selector):
        return self.page.locator(selector).all_text_contents()

    def click(self, selector):
        self.page.locator(selector).first.dispatch_event("click")
        self.rest()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.rest()

    def pixel(self, x, y):
        """Where a point is while the whole map is shown."""
        xmin, ymin, xmax, ymax = self._window
        scale = min(WIDTH / (xmax - xmin), HEIGHT / (ymax - ymin))
        left, up = (x - (xmin + xmax) / 2) * scale, (y - (ymin + ymax) / 2) * scale
        return round(WIDTH / 2 + left), round(HEIGHT / 2 - up)

    def hover(self, pixel):
        """The lines of the tip."""
        self.page.mouse.move(*pixel)
        self.rest()
        return self.texts("#tip:not([hidden]) > div")

    def place(self, pixel):
        """The coordinates that are shown for a pixel."""
        self.hover(pixel)
        _, x, _, y = self.text("#cursor").split()
        return float(x), float(y)

    def details(self):
        return dict(zip(self.texts("#chosen dt"), self.texts("#chosen dd")))

    def picture(self):
        address = self.page.evaluate("document.getElementById('picture').toDataURL()")
        return Picture(matplotlib.image.imread(io.BytesIO(base64.b64decode(address.split(",")[1]))))


class Picture:
    def __init__(self, rgba):
        self._rgba = rgba

    def colour(self, pixel):
        """None where nothing is painted."""
        rgba = self._rgba[pixel[1], pixel[0]]
        return to_hex(rgba[:3]) if rgba[3] else None

    def distance(self, colour, pixel):
        """From a corner of a pixel to the nearest pixel that is mostly of this colour."""
        is_near = np.abs(self._rgba[..., :3] - to_rgb(colour)).max(axis=-1) < 0.1
        tops, lefts = np.nonzero(is_near & (self._rgba[..., 3] > 0.5))
        return np.hypot(lefts + 0.5 - pixel[0], tops + 0.5 - pixel[1]).min(initial=np.inf)
