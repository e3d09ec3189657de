"""What every clip that is drawn in this process gets last: its hold, poster and captions."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from media.footage import drawn
from media.reel.captions import Sticker, name_tag
from media.reel.decals import Decal
from media.reel.plates import planes_of
from media.reel.scene import Scene

_SLIDE_S = 0.2


def finished(
    frames: Iterable[np.ndarray], scene: Scene, box: Sticker | None, poster: Path
) -> Iterator[np.ndarray]:
    """With the box from contact on and the name tag throughout, drawn in place.

    The box slides in from the edge, except in `classic`.
    """
    canvas = scene.canvas
    slide_px = canvas.width - box.picture.width - box.x if box and scene.style != "classic" else 0
    box_decal, tag_decal = (Decal(each) if each else None for each in (box, name_tag(scene)))
    for number, pixels in enumerate(_with_hold(frames, scene)):
        if number == scene.contact_frame:
            drawn.write_jpeg(pixels, canvas, poster)
        planes = planes_of(pixels, canvas.width, canvas.height)
        since_s = (number - scene.contact_frame) / canvas.rate_hz
        if box_decal and since_s >= 0:
            box_decal.lay(planes, slide_px * max(0, 1 - since_s / _SLIDE_S) ** 3)
        if tag_decal:
            tag_decal.lay(planes)
        yield pixels


def _with_hold(frames: Iterable[np.ndarray], scene: Scene) -> Iterator[np.ndarray]:
    for count, pixels in enumerate(frames, 1):
        if count == scene.frame_count - scene.hold:  # copied before anything is drawn on it
            yield from (pixels.copy() for _ in range(scene.hold))
        yield pixels
