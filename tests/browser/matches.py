"""What a coach does on the match page and the review page."""

import re

from playwright.sync_api import expect

from tests.browser.steps import found_club, press

PATIENCE_MS = 400_000


def open_new_match(page, site, roster):
    """From an empty installation to an empty match."""
    found_club(page, site, roster)
    page.get_by_role("navigation", name="Club").get_by_role("link", name="Matches").click()
    page.get_by_role("link", name=re.compile("match$")).first.click()
    page.get_by_label("Name").fill("Home against Test United")
    press(page, "Create match")
    expect(page.get_by_role("button", name="Choose files")).to_be_visible()


def wait_for_drop_zone(page):
    """It is on show before its script has arrived, and the page before it counts as loaded."""
    expect(page.locator("[data-uploads]")).to_be_visible()
    page.wait_for_load_state()


def choose(page, paths, button="Choose files"):
    wait_for_drop_zone(page)
    with page.expect_file_chooser() as chooser:
        press(page, button)
    chooser.value.set_files(paths)


def drop(page, paths):
    """As from a file manager, which Playwright has no call for."""
    wait_for_drop_zone(page)
    protocol = page.context.new_cdp_session(page)
    data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        protocol.send("Input.dispatchDragEvent", {"type": step, "x": 300, "y": 300, "data": data})


def open_files(page):
    """They are folded away unless something needs help."""
    if page.locator("#files").get_attribute("open") is None:
        page.locator("#files-summary").click()


def tile(page, name):
    return page.locator(".reel").filter(has=page.get_by_role("heading", name=name))


def wait_until(page, name, state):
    """Without reloading: the page follows the work by itself."""
    expect(tile(page, name)).to_have_attribute("data-state", state, timeout=PATIENCE_MS)
    expect(page.locator("#board[data-busy]")).to_have_count(0, timeout=PATIENCE_MS)


def wait_for_picture(page):
    expect(page.locator("[data-review]")).to_have_attribute("data-screen", "ready")


def expect_said(page, text):
    expect(page.locator("[data-toast]")).to_contain_text(text)
