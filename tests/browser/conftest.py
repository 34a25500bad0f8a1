"""A real server, and real Chromium. Every page is watched for errors and foreign requests."""

from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.chromium import chromium

PHONE = {"width": 375, "height": 740}
DESKTOP = {"width": 1280, "height": 900}
AXE_OPTIONS = {"resultTypes": ["violations"], "rules": {"label-content-name-mismatch": {"enabled": True}}}
# Later rows repeat the markup of the first ones.
AXE_CONTEXT = {"exclude": ["tbody > tr:nth-child(n+7)"]}
RUN_AXE = Path(__file__).with_name("axe.js").read_text(encoding="utf-8")

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def server(browser, shared_server):
    return shared_server


@pytest.fixture
def visit(browser, server):
    """Open a URL as a new visitor, with no cookies."""
    contexts, faults = [], []

    def watch_console(message):
        # Chromium logs the status of a page that is meant to be an error.
        is_expected = message.location["url"] == message.page.url and "status of 4" in message.text
        # htmx logs a request that a newer one replaced. One that fails is logged under other names too.
        is_expected |= message.text.startswith(("htmx:sendAbort", "htmx:afterRequest"))
        if message.type == "error" and not is_expected:
            faults.append(message.text)

    def open_page(url="/", **options):
        context = browser.new_context(base_url=server.url, **{"viewport": DESKTOP} | options)
        contexts.append(context)
        context.on("console", watch_console)
        context.on("weberror", lambda error: faults.append(error.error))
        context.on("request", lambda r: r.url.startswith((f"{server.url}/", "data:")) or faults.append(r.url))
        page = context.new_page()
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def download(page, name):
    with page.expect_download() as started:
        follow(page, name)
    return started.value.path().read_bytes()


def search(visit, text, **options):
    page = visit(**options)
    page.locator("#id_motifs").fill(text)
    press(page, "Search")
    page.wait_for_url("**/results/*/")
    return page


def assert_usable(page):
    """No accessibility finding and no sideways scrolling, on a light phone or a dark desktop."""
    page.wait_for_load_state()
    page.evaluate(Axe().axe_script)
    for viewport, theme in ((PHONE, "light"), (DESKTOP, "dark")):
        page.emulate_media(color_scheme=theme)
        page.set_viewport_size(viewport)
        assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
        findings = page.evaluate(RUN_AXE, [AXE_CONTEXT, AXE_OPTIONS])
        assert [(finding["id"], finding["nodes"][0]["html"]) for finding in findings] == []
    page.emulate_media(color_scheme="light")
