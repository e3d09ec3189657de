"""Where things move around a kick: for the vertical crop, and for choosing among cameras.

The sensors do not say where the player stood, so motion is all there is to go by. The camera's
own panning and shaking is taken out first.
"""

import math
from itertools import pairwise

import cv2
import numpy as np

from media import process
from media.encoding import command, time_limit_s
from media.excerpt import Excerpt, whole_picture
from media.scene import Scene, even
from media.timeline import Timeline

_WIDTH_PX = 384
_RATE_HZ = 10
_NOISE_LEVELS = 12
_BLACK_LEVEL = 8
_AROUND_CONTACT_S = (-0.5, 0.2)
_LEAST_MOTION = 0.0002  # of the picture, per frame
_MOST_MOTION = 0.25  # beyond this it is the camera, or a cut
_SURE_SHARE = 0.65  # of the motion that must lie inside the crop
_MAX_PAN_PER_S = 0.8  # picture widths
_SLACK = 0.08  # of the crop's width: the action may stray this far before the crop moves
_SMOOTHING = np.hanning(9)


def visibility(timeline: Timeline, video_s: float) -> float:
    """From 0 to 1. It grows with the size of the largest thing that moves at that time."""
    from_s, to_s = (video_s + offset_s for offset_s in _AROUND_CONTACT_S)
    masks = _motion(_frames(timeline, from_s, to_s))
    size = float(np.median([_largest_blob(mask) for mask in masks])) if masks else 0.0
    return min(1.0, (size / 0.02) ** 0.5)


def follow(scene: Scene, share: float) -> list[tuple[float, float]] | None:
    """Time and middle of a crop that takes `share` of the width. None when unsure.

    What moves at contact is taken for the kick, and followed backwards and forwards from there.
    """
    frames = _frames(scene.timeline, scene.from_s, scene.to_s)
    if not (masks := _motion(frames)):
        return None
    times_s = scene.from_s + (np.arange(len(masks)) + 0.5) / _RATE_HZ
    columns = np.array([mask.mean(axis=0) / mask.shape[1] for mask in masks])
    contact = int(np.abs(times_s - scene.contact_s).argmin())
    middle = _action_middle(columns[max(0, contact - 2) : contact + 1].mean(axis=0), share)
    if middle is None:
        return None
    before = _followed(columns[:contact][::-1], middle, share)[::-1]
    after = _followed(columns[contact + 1 :], middle, share)
    path = np.pad([*before, middle, *after], len(_SMOOTHING) // 2, mode="edge")
    middles = np.convolve(path, _SMOOTHING / _SMOOTHING.sum(), "valid").clip(*_reach(frames, share))
    return list(zip(times_s.tolist(), middles.round(4).tolist(), strict=True))


def _reach(frames: np.ndarray, share: float) -> tuple[float, float]:
    """How far the crop's middle may go without showing black bars at the footage's sides."""
    lit = np.flatnonzero(frames.max(axis=(0, 1)) > _BLACK_LEVEL)
    left, right = (lit[0] + 1) / _WIDTH_PX, lit[-1] / _WIDTH_PX
    half = min(share, right - left) / 2
    return left + half, right - half


def _action_middle(motion: np.ndarray, share: float) -> float | None:
    total = motion.sum()
    width = max(1, round(share * len(motion)))
    inside = np.convolve(motion, np.ones(width), "valid")
    if total < _LEAST_MOTION or inside.max() < _SURE_SHARE * total:
        return None
    return _centred(motion, (int(inside.argmax()) + width / 2) / len(motion), share)


def _centred(motion: np.ndarray, middle: float, share: float) -> float:
    """The middle of the motion that a crop at `middle` holds."""
    positions = (np.arange(len(motion)) + 0.5) / len(motion)
    held = motion * (np.abs(positions - middle) <= share / 2)
    if held.sum() >= _LEAST_MOTION / 2:
        middle = float(np.average(positions, weights=held))
    return min(max(middle, share / 2), 1 - share / 2)


def _followed(columns: np.ndarray, middle: float, share: float) -> list[float]:
    """Where the crop goes from `middle`, step by step."""
    path = []
    for motion in columns:
        astray = _centred(motion, middle, share) - middle
        step = min(max(0, abs(astray) - _SLACK * share), _MAX_PAN_PER_S / _RATE_HZ)
        middle += math.copysign(step, astray)
        path.append(middle)
    return path


def _frames(timeline: Timeline, from_s: float, to_s: float) -> np.ndarray:
    """Small and grey: time × height × width."""
    first = timeline.chapters[0]
    height = min(even(_WIDTH_PX * first.height / first.width), 2 * _WIDTH_PX)
    count = round((to_s - from_s) * _RATE_HZ) + 1
    arguments = command(
        Excerpt(timeline, from_s)
        .frames(from_s, count, _RATE_HZ, whole_picture(_WIDTH_PX, height))
        .output("pipe:", format="rawvideo", pix_fmt="gray", r=_RATE_HZ)
    )
    raw = b"".join(
        process.stream(arguments, about=timeline.name, limit_s=time_limit_s(to_s - from_s))
    )
    return np.frombuffer(raw, np.uint8).reshape(-1, height, _WIDTH_PX)


def _motion(frames: np.ndarray) -> list[np.ndarray]:
    """For each step from frame to frame, the pixels that changed."""
    smooth = [cv2.GaussianBlur(frame, (3, 3), 0) for frame in frames]
    return [_changed(before, after) for before, after in pairwise(smooth)]


def _changed(before: np.ndarray, after: np.ndarray) -> np.ndarray:
    def differing(earlier: np.ndarray) -> np.ndarray:
        # Against the range of each pixel's neighbours, so that a slight misfit is not motion.
        near = np.ones((3, 3), np.uint8)
        brighter = cv2.subtract(after, cv2.dilate(earlier, near))
        darker = cv2.subtract(cv2.erode(earlier, near), after)
        return np.maximum(brighter, darker) > _NOISE_LEVELS

    # On a bare pitch the fit may lock on to the player, so a still camera is tried as well.
    mask = min(differing(before), differing(_aligned(before, after)), key=np.count_nonzero)
    return mask if mask.mean() < _MOST_MOTION else np.zeros_like(mask)


def _aligned(before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """`before`, as the camera would have seen it from where it points in `after`."""
    corners = cv2.goodFeaturesToTrack(before, 150, 0.01, 12)
    if corners is None or len(corners) < 20:
        return before
    moved, found, _ = cv2.calcOpticalFlowPyrLK(before, after, corners, corners.copy())
    kept = found.ravel() == 1
    if kept.sum() < 20:
        return before
    fit, _ = cv2.estimateAffinePartial2D(corners[kept], moved[kept], ransacReprojThreshold=1)
    if fit is None:
        return before
    size = after.shape[::-1]
    return cv2.warpAffine(before, fit, size, after.copy(), borderMode=cv2.BORDER_TRANSPARENT)


def _largest_blob(mask: np.ndarray) -> float:
    """Its share of the picture."""
    closed = cv2.morphologyEx(mask.astype(np.uint8), cv2.MORPH_CLOSE, np.ones((9, 9), np.uint8))
    _, _, blobs, _ = cv2.connectedComponentsWithStats(closed)
    return float(blobs[1:, cv2.CC_STAT_AREA].max(initial=0)) / mask.size
