"""A scene's picture as one filter graph: as filmed, or with the published fade and difference."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from ffmpeg.nodes import FilterableStream as Stream

from media.footage.canvas import Canvas, even
from media.footage.excerpt import Excerpt, Framing, conform, in_sequence, resample, whole_picture
from media.footage.probe import Footage
from media.reel.camerawork import Views
from media.reel.scene import SLOW_DOWN, Scene

# A lookup table over this frame's luma (x) and the last one's (y). Black is 16 and white 235.
_DIFFERENCE = "16+min(219,abs(x-y))"
_WORTH_CROPPING = 0.9
_SNUG = 1.02  # a crop this near the canvas' shape fills it, rather than leave a sliver
_TRACK_STEP_S = 0.1
_MOST_STEPS = 80  # ffmpeg refuses an expression of many more terms

# Where the action is: pairs of video time and a share of the picture's width.
_Track = list[tuple[float, float]]


def picture_graph(scene: Scene, views: Views, excerpt: Excerpt) -> Stream:
    rate_hz = scene.canvas.rate_hz
    framing, resting = _framings(scene, views)
    parts = []
    if scene.build_up:
        build_up = excerpt.frames(scene.from_s, scene.build_up, rate_hz, framing)
        if scene.fade:
            build_up = build_up.filter("fade", "out", scene.build_up - scene.fade, scene.fade)
        parts.append(build_up)
    if scene.swing:
        parts.append(_swing(scene, excerpt, resting))
    parts.append(excerpt.frames(scene.contact_s, scene.tail, rate_hz, framing))
    return in_sequence(parts, rate_hz)


def swing_run(scene: Scene) -> tuple[float, int, float]:
    """The frames whose differences are shown: the first one's time, their number and their rate."""
    count = 1 + max(1, round(scene.swing * scene.filmed_hz / scene.canvas.rate_hz))
    return scene.contact_s - count / scene.filmed_hz, count, scene.filmed_hz


def _swing(scene: Scene, excerpt: Excerpt, framing: Framing) -> Stream:
    rate_hz, run = scene.canvas.rate_hz, swing_run(scene)
    frames, steps = excerpt.frames(*run, framing), run[1] - 1
    differences = frames.filter("tlut2", _DIFFERENCE, 128, 128)
    count = SLOW_DOWN * scene.swing
    spread = differences.filter("settb", f"1/{rate_hz}").filter("setpts", f"N*{count}/{steps}")
    return resample(spread, rate_hz, count)


def _framings(scene: Scene, views: Views) -> tuple[Framing, Framing]:
    """One that pans, since a graph cannot zoom smoothly, and one at rest for the swing.

    A crop that moved would light up the whole difference image. The fade hides its jump.
    """
    canvas, shown_s, width_px = scene.canvas, scene.shown_s(), scene.footage.width
    share = float(views.width.max()) / width_px
    if share > _WORTH_CROPPING:
        whole = whole_picture(canvas.width, canvas.height)
        return whole, whole
    steps = min(round((scene.to_s - scene.from_s) / _TRACK_STEP_S) + 1, _MOST_STEPS)
    times_s = np.linspace(scene.from_s, scene.to_s, steps + 1)
    middles = np.interp(times_s, shown_s, views.x / width_px).round(4)
    at_contact = (scene.contact_s, float(views.x[scene.contact_frame]) / width_px)
    track = list(zip(times_s.tolist(), middles.tolist(), strict=True))
    return _panning(track, share, canvas), _panning([at_contact], share, canvas)


def _panning(track: _Track, share: float, canvas: Canvas) -> Framing:
    """A crop of that share of the width, whose middle moves along the track."""

    def framing(stream: Stream, footage: Footage, first_s: float) -> Stream:
        moves = "".join(
            f"+({after - before:.4f})*clip((t+({first_s - from_s:.4f}))/{to_s - from_s:.4f},0,1)"
            for (from_s, before), (to_s, after) in pairwise(track)
            if after != before
        )
        left = f"iw*({track[0][1]:.4f}{moves})-ow/2"
        cropped = stream.filter("crop", f"iw*{share:.5f}", "ih", left, 0)
        part = replace(footage, width=even(share * footage.width))
        if part.width / part.height < _SNUG * canvas.width / canvas.height:
            return conform(cropped, part, canvas.width, canvas.height)
        return whole_picture(canvas.width, canvas.height)(cropped, part, first_s)

    return framing
