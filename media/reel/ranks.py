"""A clip's rank, shown over its first frames.

Only those are encoded a second time. So the clip itself bears no rank, and stays in the cache when
others come, go or overtake it. A clip that is cut for one reel alone may bear its rank instead.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from media.footage import drawn
from media.footage.canvas import Canvas
from media.footage.encoding import CLIP_THREADS, scratch_in
from media.footage.source import opened_picture
from media.reel.brand import Brand
from media.reel.cache import holds
from media.reel.captions import rank_plate
from media.reel.clip import Clip

_OPENING_S = 0.7
_LEAVING_S = 0.14


def opening_frames(canvas: Canvas) -> int:
    """A clip that may get a rank has a key frame after so many."""
    return round(_OPENING_S * canvas.rate_hz)


def opening_for(clip: Clip, rank: int, brand: Brand) -> Clip:
    """Where it belongs in the cache. It has no poster."""
    return Clip.made_of([clip.key, rank, brand.ingredients()], 0, clip.path.parent)


def with_rank(
    clip: Clip, rank: int, canvas: Canvas, brand: Brand, frames: Iterable[np.ndarray] = ()
) -> Clip:
    """Its first `frames` are drawn on, if they are at hand. Otherwise they are decoded."""
    path = opening_for(clip, rank, brand).path
    if not holds(path):
        opening = ranked(frames or _decoded(clip, canvas), rank, canvas, brand)
        with scratch_in(path.parent) as scratch:
            drawn.write_mp4(opening, None, canvas, scratch / "opening.mp4")
            (scratch / "opening.mp4").replace(path)
    return replace(clip, opening=path)


def _decoded(clip: Clip, canvas: Canvas) -> Iterator[np.ndarray]:
    with opened_picture(clip.path, clip.path.name, 0, None, skim=True) as (container, video):
        video.thread_count, video.codec_context.skip_frame = CLIP_THREADS, "DEFAULT"
        for frame in islice(container.decode(video), opening_frames(canvas)):
            yield frame.to_ndarray().flatten()


def ranked(
    frames: Iterable[np.ndarray], rank: int, canvas: Canvas, brand: Brand
) -> Iterator[np.ndarray]:
    """A clip's frames, drawn on in place. The plate has left by the end of the opening."""
    from media.reel.decals import Decal  # OpenCV is slow to load
    from media.reel.plates import planes_of

    plate = rank_plate(rank, canvas, brand)
    decal, way_px = Decal(plate), plate.x + plate.picture.width
    for number, pixels in enumerate(frames, 1):
        left_s = (opening_frames(canvas) - number) / canvas.rate_hz
        if left_s > 0:
            gone = max(0, 1 - left_s / _LEAVING_S) ** 2
            decal.lay(planes_of(pixels, canvas.width, canvas.height), -way_px * gone)
        yield pixels
