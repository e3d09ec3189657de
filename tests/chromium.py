"""Finding and starting the machine's own Chromium."""

import os
import shutil

# The first is the same engine without a window's parts, which take a tenth of the tests' time.
_NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
MISSING = "no Chromium on PATH: install it, or name it in CHROMIUM"


def find():
    names = [os.environ["CHROMIUM"]] if "CHROMIUM" in os.environ else _NAMES
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=find(), args=_OFFLINE)
