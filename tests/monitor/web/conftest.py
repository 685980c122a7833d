import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from gateway.config.load import load
from gateway.monitor.sources import Sources
from gateway.monitor.web.server import serving
from tests.monitor.web.watched import with_monitor
from tests.sites import element, site

FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]


@pytest.fixture(scope="module")
def browser():
    """The system's Chromium. Playwright's own is never downloaded."""
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on the PATH")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        sandbox = os.geteuid() != 0  # it does not start for root
        yield playwright.chromium.launch(
            executable_path=chromium, args=FLAGS, chromium_sandbox=sandbox
        )


@pytest.fixture
def page(browser):
    """Fails the test on an error of a script, or a breach of the page's own policy."""
    faults = []
    with browser.new_context() as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda x: "Content Security" in x.text and faults.append(x.text))
        yield page
    assert not faults


@pytest.fixture
def served(tmp_path):
    """The sources of a server in this process, which has no daemon and no recorder."""
    path = site(tmp_path, W21=element("mj81-parallel"))
    with_monitor(path, "hosts: [north.example]")
    with serving(sources := Sources(path, load(path))):
        yield sources
