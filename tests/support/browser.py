"""A page in headless Chromium. No request leaves it: each is recorded, and answered here."""

import io
import os
import shutil
from contextlib import contextmanager

import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

STREETS = (0, 200, 0)


@contextmanager
def chromium():
    if "libasan" in os.environ.get("LD_PRELOAD", ""):
        pytest.skip("Chromium does not start under the sanitizers")
    named = os.environ.get("VRPTW_CHROMIUM")
    names = [named] if named else ["chromium", "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None and named:
        pytest.fail(f"VRPTW_CHROMIUM is {named}, which is not installed")
    if path is None:
        pytest.skip("Chromium is not installed; VRPTW_CHROMIUM may give its path")
    with sync_playwright() as playwright:
        # Whatever slipped past the interception would find no host.
        arguments = ["--host-resolver-rules=MAP * ~NOTFOUND"]
        yield playwright.chromium.launch(executable_path=path, args=arguments)


class Tab:
    def __init__(self, browser, path):
        self.errors, self.requests = [], []
        self.page = page = browser.new_page(viewport={"width": 1300, "height": 800})
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        # What the page's security policy blocks is reported on the console.
        page.on("console", lambda m: m.type in ("error", "warning") and self.errors.append(m.text))
        page.route(lambda url: url != path.as_uri(), self._answer)
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]", state="attached")

    def _answer(self, route):
        self.requests.append(route.request.url)
        tile = io.BytesIO()
        Image.new("RGB", (256, 256), STREETS).save(tile, "png")
        route.fulfill(body=tile.getvalue(), headers={"Access-Control-Allow-Origin": "*"})

    def texts(self, selector):
        return self.page.locator(selector).filter(visible=True).all_text_contents()

    def _on_map(self, script, argument=None):
        self.page.wait_for_selector('#map[aria-busy="false"]')
        find = "const find = (name) => Bokeh.documents[0].get_model_by_name(name)"
        return self.page.evaluate(f"(argument) => {{ {find}; return {script} }}", argument)

    def layer(self, name, *columns):
        """What the map draws there, as rows."""
        data = self._on_map("find(argument).data", name)
        return list(zip(*(data[column] for column in columns), strict=True))

    def view(self):
        """Left, right, bottom and top."""
        return self._on_map(
            "[find('map').x_range, find('map').y_range].flatMap(r => [r.start, r.end])"
        )

    def pixel(self, x, y):
        (left, right, bottom, top), box = self.view(), self.page.locator("#map").bounding_box()
        across, down = (x - left) / (right - left), (top - y) / (top - bottom)
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def colour_at(self, x, y):
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        shot = self.page.screenshot(clip={"x": x, "y": y, "width": 1, "height": 1})
        return Image.open(io.BytesIO(shot)).convert("RGB").getpixel((0, 0))

    def label_at(self, x, y):
        self.page.mouse.move(*self.pixel(x, y))
        return self.texts("#tip :is(strong, p, dt, dd)")

    def printed_pages(self):
        return self.page.pdf(format="A4").count(b"/Type /Page\n")
