import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.installation import Installation
from tests.needs import require

_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_TIMEOUT_MS = 90_000
expect.set_options(timeout=_TIMEOUT_MS)


# Not for the session: while Playwright's event loop runs, Django refuses to use the database.
@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    require(program, "no Chromium on PATH: install it, or name it in CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_OFFLINE)


@pytest.fixture
def site(browser, tmp_path):
    """An empty installation, with its real web server and workers."""
    with Installation(tmp_path / "site") as site:
        yield site


@pytest.fixture
def new_page(browser):
    """Opens another person's browser. Any script error or breach of the policy fails the test."""
    contexts, faults = [], []

    def note(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def new_page(width=1280, **options):
        context = browser.new_context(viewport={"width": width, "height": 844}, **options)
        context.set_default_timeout(_TIMEOUT_MS)
        context.on("weberror", lambda fault: faults.append(fault.error.message))
        context.on("console", note)
        context.on("dialog", lambda dialog: dialog.accept())
        contexts.append(context)
        return context.new_page()

    yield new_page
    for context in contexts:
        context.close()
    assert faults == []
