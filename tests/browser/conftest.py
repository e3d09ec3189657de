import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests import chromium
from tests.installation import Installation
from tests.needs import require

_TIMEOUT_MS = 90_000
expect.set_options(timeout=_TIMEOUT_MS)


# Not for the session: while Playwright's event loop runs, Django refuses to use the database.
@pytest.fixture(scope="module")
def browser():
    require(chromium.find(), chromium.MISSING)
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@pytest.fixture(scope="session")
def empty_database(tmp_path_factory):
    site = Installation(tmp_path_factory.mktemp("migrated"))
    assert site.run("manage", "migrate").returncode == 0
    return site.data_dir / "bootcut.sqlite3"


@pytest.fixture
def unstarted_site(browser, empty_database, tmp_path):
    """An empty installation, which a test can fill before any worker sees it."""
    site = Installation(tmp_path / "site")
    site.data_dir.mkdir()
    shutil.copy(empty_database, site.data_dir)
    yield site
    if site.process:
        site.kill()  # its children follow; a gentle stop takes seconds


@pytest.fixture
def site(unstarted_site):
    """An empty installation, with its real web server and workers."""
    return unstarted_site.start()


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
