"""What people do in many tests."""

import os
import re
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.highlights.factories import PASSWORD
from tests.installation import wait_for


def press(page, name):
    """Click the one button or link with this name."""
    button, link = (page.get_by_role(role, name=name, exact=True) for role in ("button", "link"))
    button.or_(link).click()


def sign_in(page, site, username, password=PASSWORD):
    page.goto(f"{site.url}/sign-in/")
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    press(page, "Sign in")
    expect(page.get_by_role("link", name="Account", exact=True)).to_be_visible()


def sign_up(page, link, username):
    """Through the first-run link or an invitation."""
    page.goto(link)
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    page.get_by_label("Password again").press("Enter")
    expect(page.get_by_role("link", name="Account", exact=True)).to_be_visible()


def found_club(page, site, roster, name="Test Rovers"):
    """From an empty installation to the roster page, as the user `admin`."""
    sign_up(page, site.setup_url, "admin")
    page.get_by_label("Club or team name").fill(name)
    press(page, "Create club")
    page.get_by_label("Type or paste").fill(roster)
    press(page, "Continue")
    press(page, "Add to the roster")
    expect(page.get_by_text(re.compile(r"Added \d+ player"))).to_be_visible()


def download(page, name):
    with page.expect_download() as started:
        press(page, name)
    return started.value


def play_and_seek(page):
    """Check that the page's video decodes from its start and from its middle; gives its length."""
    video = page.locator("video").first
    video.evaluate("video => { video.muted = true; return video.play() }")
    wait_for(lambda: video.evaluate("video => video.currentTime > 0.1"), "playback", 60)
    duration_s = video.evaluate("video => video.duration")
    video.evaluate("video => { video.currentTime = video.duration / 2 }")
    assert video.evaluate("video => video.currentTime") >= duration_s / 2 - 0.01
    wait_for(lambda: video.evaluate("v => v.currentTime > v.duration / 2 + 0.1"), "a seek", 60)
    assert video.evaluate("video => { video.pause(); return video.videoWidth }") > 0
    return duration_s


def page_faults(page, name):
    """What axe finds serious, and sideways scrolling, on a phone and a laptop, light and dark.

    With BOOTCUT_SCREENSHOTS naming a folder, all four are also saved there.
    """
    size, faults = page.viewport_size, []
    folder = os.environ.get("BOOTCUT_SCREENSHOTS")
    looks = [(390, "dark"), (1280, "light"), *([(390, "light"), (1280, "dark")] if folder else [])]
    for width, scheme in looks:
        page.set_viewport_size({"width": width, "height": size["height"]})
        page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        # Or axe would judge the admin's links halfway between their two colours.
        page.evaluate("document.getAnimations().forEach(a => a.transitionProperty && a.finish())")
        where = f"{name}-{width}-{scheme}"
        if folder:
            page.screenshot(path=Path(folder, f"{where}.png"), full_page=True)
        if page.evaluate("document.documentElement.scrollWidth") > width:
            faults.append(f"{where}: scrolls sideways")
        found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False})
        faults += [
            f"{where}: {violation['id']} at {violation['nodes'][0]['html']}"
            for violation in found.response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]
    page.set_viewport_size(size)
    return faults
