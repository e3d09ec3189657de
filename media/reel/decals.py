"""Stickers on frames that are drawn in this process."""

from collections.abc import Sequence

import cv2
import numpy as np

from media.reel.captions import Sticker
from media.reel.plates import in_yuv

_SHADES = 255


class Decal:
    """A sticker as planes of Y, U and V, ready to be laid on many frames."""

    def __init__(self, sticker: Sticker) -> None:
        self._sticker = sticker
        rgba = np.asarray(sticker.picture.convert("RGBA"), np.float32)
        rgba = np.pad(rgba, [(0, side % 2) for side in rgba.shape[:2]] + [(0, 0)])
        red, green, blue, opacity = cv2.split(rgba)
        self._layers = []  # for each plane: what the sticker adds, and what it lets through
        for levels, step in zip(in_yuv((red, green, blue)), (1, 2, 2), strict=True):
            added, clear = (
                cv2.convertScaleAbs(cv2.resize(each, None, fx=1 / step, fy=1 / step))
                for each in (levels * opacity / _SHADES, _SHADES - opacity)
            )
            self._layers.append((added, clear, step))

    def lay(self, planes: Sequence[np.ndarray], shift_px: float = 0) -> None:
        """In place, moved to the right. What lies beyond the frame is left out."""
        x, y = 2 * round((self._sticker.x + shift_px) / 2), self._sticker.y
        for plane, (added, clear, step) in zip(planes, self._layers, strict=True):
            left, top = x // step, y // step
            hidden = max(0, -left)
            under = plane[top : top + len(added), left + hidden : max(0, left + added.shape[1])]
            if under.size:
                shown = np.s_[: len(under), hidden : hidden + under.shape[1]]
                under[:] = cv2.add(
                    cv2.multiply(under, clear[shown], scale=1 / _SHADES), added[shown]
                )
