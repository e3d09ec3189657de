"""What a test needs from outside the checkout."""

import os

import pytest


def require(available, reason):
    """Skip where something is absent, except in CI, which must have everything."""
    if available:
        return
    if os.environ.get("CI"):
        pytest.fail(f"CI must provide this: {reason}")
    pytest.skip(reason)
