#!/usr/bin/env python
"""Django's commands, in a checkout. Once installed, `bootcut manage` is the same thing."""

import sys

from highlights.cli.manage import run_django

if __name__ == "__main__":
    run_django(sys.argv)
