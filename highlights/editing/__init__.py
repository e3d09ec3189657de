"""From events and synced cameras to a reel. The command line and the workers both call this."""

from highlights.editing.cutting import EDIT_VERSION, Options, Reel, ReelClip, clip_keys, cut_reel
from highlights.editing.selection import (
    Camera,
    Highlight,
    Selection,
    choose_camera,
    rank,
    rank_key,
    select,
)
from highlights.editing.wording import Titles, Unit, describe, format_speed

__all__ = [
    "EDIT_VERSION",
    "Camera",
    "Highlight",
    "Options",
    "Reel",
    "ReelClip",
    "Selection",
    "Titles",
    "Unit",
    "choose_camera",
    "clip_keys",
    "cut_reel",
    "describe",
    "format_speed",
    "rank",
    "rank_key",
    "select",
]
