"""A scene's frames, drawn one by one.

A filter graph crops only at whole pixels, which makes a zoom shiver, and its motion interpolation
is many times too slow.
"""

import math
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path

import numpy as np

from media.footage import encoding, process
from media.footage.canvas import even
from media.footage.excerpt import Excerpt, UndecodableError, in_sequence, whole_picture
from media.footage.stretch import Stretch
from media.reel.camerawork import Views, busiest_part, eased
from media.reel.captions import out_of_the_way, speed_box
from media.reel.finishing import finished
from media.reel.markers import Markers
from media.reel.night import Night
from media.reel.plates import Plate, fill_backdrop, project
from media.reel.scene import Scene
from media.reel.slowing import SlowMotion
from media.reel.stillness import Glimpses
from media.vision.frames import upright
from media.vision.picture import Box

# Slowed frames are worked out at no more than these sizes.
_DARK_PIXELS = 250_000
_BRIGHT_PIXELS = 700_000
_GLOW_RISE_FRAMES = 8
_WORTH_SHRINKING = 0.8


def composited(
    scene: Scene, views: Views, source: Stretch | Excerpt, glimpses: Glimpses, poster: Path
) -> Generator[np.ndarray, None, None]:
    """All frames, as yuv420p. The glimpses and the poster are taken on the way."""
    compositor, box = _Compositor(scene, views), speed_box(scene)
    if box and (busy := busiest_part(scene, views)):
        box = out_of_the_way(box, busy, scene.canvas)
    if isinstance(source, Stretch):
        filmed = compositor.decoded(source, glimpses)
    else:
        filmed = compositor.piped(source, glimpses)
    with closing(filmed):
        plates = enumerate(compositor.plates(filmed))
        shots = (compositor.shot(plate, frame) for frame, plate in plates)
        yield from finished(shots, scene, box, poster)
        next(filmed, None)  # lets the source finish


class _Compositor:
    def __init__(self, scene: Scene, views: Views) -> None:
        self._scene, canvas = scene, scene.canvas
        half = np.outer(views.width, [0.5, 0.5 * canvas.height / canvas.width])
        middles = np.column_stack([views.x, views.y])
        self._views = np.hstack([middles - half, middles + half])
        self._whole = (0.0, 0.0, float(scene.footage.width), float(scene.footage.height))
        # The footage is shrunk only as far as leaves the closest view all its sharpness.
        zoom = canvas.width / views.width.min()
        zoom = zoom if zoom < _WORTH_SHRINKING else 1
        self._size = even(scene.footage.width * zoom), even(scene.footage.height * zoom)
        picture = scene.subject.picture
        self._markers = Markers(scene, picture) if picture and scene.style != "plain" else None
        self._night = Night(scene.treatment.look, scene.brand.bright)
        # Filmed frames on either side of contact, for the slow motion.
        per_frame = scene.filmed_hz / canvas.rate_hz
        self._before = math.ceil(scene.swing * per_frame - 0.05)
        self._after = math.ceil(scene.release * per_frame - 0.05)
        self._slowed = max(2, self._before + 1 + self._after) if scene.swing + scene.release else 0

    def _runs(self) -> list[tuple[float, int, float]]:
        """The filmed frames that are needed: the first one's time, their number and their rate."""
        scene, rate_hz = self._scene, self._scene.canvas.rate_hz
        runs = [
            (scene.from_s, scene.build_up, rate_hz),
            (scene.contact_s - self._before / scene.filmed_hz, self._slowed, scene.filmed_hz),
            (scene.contact_s + scene.release / rate_hz, scene.tail - scene.release, rate_hz),
        ]
        return [run for run in runs if run[1]]

    def decoded(self, stretch: Stretch, glimpses: Glimpses) -> Generator[Plate, None, None]:
        footage, runs = stretch.footage, self._runs()
        frames = (upright(frame, footage) for frame in stretch.in_runs([*runs, glimpses.run()]))
        for planes in islice(frames, sum(run[1] for run in runs)):
            yield Plate(planes, self._whole)
        glimpses.take(planes[0] for planes in frames)

    def piped(self, excerpt: Excerpt, glimpses: Glimpses) -> Generator[Plate, None, None]:
        scene, rate_hz, runs = self._scene, self._scene.canvas.rate_hz, self._runs()
        framing, also = whole_picture(*self._size), glimpses.output(excerpt)
        frames = in_sequence([excerpt.frames(*run, framing) for run in runs], rate_hz)
        # At a constant rate, ffmpeg would repeat a frame that it takes to last longer.
        raw = frames.output("pipe:", format="rawvideo", fps_mode="passthrough", threads=1)
        frame_bytes, missing = math.prod(self._size) * 3 // 2, sum(run[1] for run in runs)
        for frame in process.stream(
            ["-filter_complex_threads", str(encoding.CLIP_THREADS), *encoding.command(raw, also)],
            about=scene.timeline.name,
            limit_s=encoding.time_limit_s(scene.frame_count / rate_hz),
            block_bytes=frame_bytes,
        ):
            if len(frame) == frame_bytes:
                missing -= 1
                yield Plate.over(np.frombuffer(frame, np.uint8), *self._size, self._whole)
        if missing:
            raise UndecodableError.at(scene.timeline, scene.contact_s)

    def plates(self, filmed: Iterator[Plate]) -> Iterator[Plate]:
        """For each frame, a plate that covers its view."""
        scene = self._scene
        yield from islice(filmed, scene.build_up - scene.fade)
        for step, plate in enumerate(islice(filmed, scene.fade), 1):
            frame = scene.build_up - scene.fade + step - 1
            part = self._part(plate, range(frame, frame + 1), math.inf)
            yield self._night.fallen(part, float(eased(step / scene.fade)), self._spot(frame))
        if self._slowed:
            yield from self._slow_motion(islice(filmed, self._slowed))
        yield from islice(filmed, scene.tail - scene.release)

    def _slow_motion(self, filmed: Iterator[Plate]) -> Iterator[Plate]:
        scene = self._scene
        dark = range(scene.build_up, scene.contact_frame)
        bright = range(scene.contact_frame, scene.released_frame)
        positions = ((scene.shown_s() - scene.contact_s) * scene.filmed_hz).tolist()
        swing = []
        for plate in islice(filmed, self._before + 1):
            swing += [self._part(plate, dark, _DARK_PIXELS)] if dark else []
        contact = plate
        if dark:
            motion = SlowMotion([*swing, swing[-1]], lambda _: None, 0)
            per_frame = positions[dark[1]] - positions[dark[0]]
            is_cut = False
            for step, frame in enumerate(dark, 1):
                position = self._before + positions[frame]
                was_cut, is_cut = is_cut, motion.is_cut_at(position)
                if was_cut or is_cut:
                    self._night.forget()
                drift = motion.drift_at(position) * per_frame
                strength = min(1, step / _GLOW_RISE_FRAMES)
                yield self._night.swung(motion.at(position), drift, strength, self._spot(frame))
        later = [self._part(each, bright, _BRIGHT_PIXELS) for each in filmed if bright]
        if bright:
            release = [self._part(contact, bright, _BRIGHT_PIXELS), *later]
            ball_px = self._markers.ball_px if self._markers else 0
            motion = SlowMotion([*release, release[-1]], self._ball_in, ball_px)
            yield contact  # the poster, at full sharpness
            yield from (motion.at(positions[frame]) for frame in bright[1:])

    def _part(self, plate: Plate, frames: range, most_pixels: float) -> Plate:
        """What these frames show, no finer than they show it."""
        views = self._views[frames.start : frames.stop]
        part = plate.cropped((*views[:, :2].min(axis=0), *views[:, 2:].max(axis=0)))
        shown = self._scene.canvas.width / (views[:, 2] - views[:, 0]).min() / part.zoom[0]
        return part.within(min(most_pixels, part.planes[0].size * shown**2))

    def _spot(self, frame: int) -> Box | None:
        return self._markers.spot(frame) if self._markers else None

    def _ball_in(self, index: int) -> np.ndarray | None:
        time_s = self._scene.contact_s + index / self._scene.filmed_hz
        return self._markers.ball_at(time_s) if self._markers else None

    def shot(self, plate: Plate, frame: int) -> np.ndarray:
        width, height = self._scene.canvas.width, self._scene.canvas.height
        pixels = np.empty(width * height * 3 // 2, np.uint8)
        canvas = Plate.over(pixels, width, height, tuple(self._views[frame].tolist()))
        project(plate, canvas)
        fill_backdrop(canvas, self._whole)
        if self._markers:
            self._markers.draw(canvas, frame)
        return pixels
