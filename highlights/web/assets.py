"""The addresses of the styles, scripts and pictures that come with Bootcut."""

from functools import cache
from typing import Any

from django.contrib.staticfiles.storage import StaticFilesStorage


class AssetStorage(StaticFilesStorage):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        # Every page asks for the same dozen.
        self.url = cache(self.url)  # type: ignore[method-assign]
