"""`classic` from ordinary footage, frame by frame.

It is the picture of `effects.picture_graph`, without the cost of an ffmpeg for each clip.
"""

from collections.abc import Generator, Iterator
from itertools import islice, pairwise
from pathlib import Path

import cv2
import numpy as np
from av.video.frame import VideoFrame

from media.footage.canvas import Canvas
from media.footage.stretch import Stretch
from media.reel.captions import speed_box
from media.reel.effects import swing_run
from media.reel.finishing import finished
from media.reel.plates import BLACK, GREY, WHITE, planes_of
from media.reel.scene import SLOW_DOWN, Scene
from media.reel.stillness import Glimpses
from media.vision.frames import pixels_of

_AS_GREY = np.minimum(BLACK + np.arange(256), WHITE).astype(np.uint8)


def published(
    scene: Scene, stretch: Stretch, glimpses: Glimpses, poster: Path
) -> Generator[np.ndarray, None, None]:
    """All frames, as yuv420p. The glimpses and the poster are taken on the way."""
    yield from finished(_uncaptioned(scene, stretch, glimpses), scene, speed_box(scene), poster)


def _uncaptioned(scene: Scene, stretch: Stretch, glimpses: Glimpses) -> Iterator[np.ndarray]:
    canvas, swing = scene.canvas, swing_run(scene)
    runs = [
        (scene.from_s, scene.build_up, canvas.rate_hz),
        *([swing] if scene.swing else []),
        (scene.contact_s, scene.tail, canvas.rate_hz),
    ]
    decoded = stretch.in_runs([*runs, glimpses.run()])
    filmed = (_fitted(frame, canvas) for frame in decoded)
    luma = np.s_[: canvas.width * canvas.height]
    yield from islice(filmed, scene.build_up - scene.fade)
    for step, pixels in enumerate(islice(filmed, scene.fade)):
        gone = step / scene.fade
        faded = cv2.convertScaleAbs(pixels, alpha=1 - gone, beta=gone * GREY).ravel()
        faded[luma] = cv2.convertScaleAbs(pixels[luma], alpha=1 - gone, beta=gone * BLACK).ravel()
        yield faded
    if scene.swing:
        starts = np.arange(swing[1]) * SLOW_DOWN * scene.swing // (swing[1] - 1)
        for repeats, pair in zip(np.diff(starts), pairwise(islice(filmed, swing[1])), strict=True):
            change = cv2.LUT(cv2.absdiff(pair[0][luma], pair[1][luma]), _AS_GREY).ravel()
            for _ in range(repeats):
                yield np.concatenate([change, np.full(len(change) // 2, GREY, np.uint8)])
    yield from islice(filmed, scene.tail)
    glimpses.take(pixels_of(frame.planes[0]) for frame in decoded)


def _fitted(frame: VideoFrame, canvas: Canvas) -> np.ndarray:
    """A copy that may be drawn on."""
    width, height = canvas.width, canvas.height
    way = "BICUBIC" if width > frame.width else "BILINEAR"
    scaled = frame.reformat(width, height, interpolation=way, threads=1)
    pixels = np.empty(width * height * 3 // 2, np.uint8)
    for target, plane in zip(planes_of(pixels, width, height), scaled.planes, strict=True):
        target[:] = pixels_of(plane)
    return pixels
