"""The system's Chromium, for every test that needs a browser."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

# The headless shell is the same engine without the windows, and opens a page in about half the time.
NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
FEATURES_OFF = [
    # Chromium draws its own toolbar as a web page, which costs each new window a second of processor time.
    *("InitialWebUI", "WebUIOmniboxAimPopup", "WebUIOmniboxPopup", "WebUIReloadButton"),
    "SpareRendererForSitePerProcess",
    # This list replaces Playwright's. These of its entries keep Chromium off the network, and input prompt.
    *("AimEnabled", "HttpsFirstBalancedModeAutoEnable", "HttpsUpgrades", "LensOverlay", "MediaRouter"),
    *("NetworkTimeServiceQuerying", "OptimizationHints", "PaintHolding", "PreconnectToSearch"),
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose"),
]


@contextmanager
def chromium():
    """Launch Chromium, or skip the test if there is none.

    Playwright runs an event loop, under which Django refuses to use its database. So no fixture that calls
    this may outlast the tests that need it.
    """
    executable = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if not executable:
        pytest.skip("Chromium was not found, so the browser tests did not run. Install it, or set CHROMIUM.")
    flags = ["--disable-gpu", "--disable-software-rasterizer", f"--disable-features={','.join(FEATURES_OFF)}"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=flags)
