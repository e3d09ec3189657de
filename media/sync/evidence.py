"""How much better a clock explains the strikes than chance does.

Each kick is either heard, close to where the clock puts it, or not. Neither the share heard nor
the kicks' distances from the camera are known, so the evidence is averaged over several guesses.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import logsumexp

from media.sync.onsets import MIN_STRENGTH_DB, Onsets

Floats = NDArray[np.float64]

SHARES_HEARD = (0.3, 0.55, 0.85)
SCATTERS_S = (0.015, 0.03, 0.055)  # from a drill by the camera to kicks all over the pitch
FINE_STEP_S = 0.005

TYPICAL_DELAY_S = 0.085  # 30 m
DELAY_RANGE_S = (0.01, 0.15)
DISTANCE_DOUBLES_DB = 9.0  # 6 by physics alone, but a faint strike may also be a soft one

CLEAR_DB = 8.0
BUSY_PLAY_HZ = 0.5  # onsets beyond this rate are mostly not the ball
NEIGHBOURHOOD_S = 10.0


@dataclass(frozen=True, eq=False)
class Track:
    """Through the video: how many times likelier a heard kick is there than a chance strike."""

    odds: NDArray[np.float32]
    step_s: float

    @classmethod
    def of(
        cls,
        onsets: Onsets,
        scatters_s: Floats | float,
        delays_s: Floats | float = 0.0,
        step_s: float = FINE_STEP_S,
    ) -> Self:
        """Spread each onset, moved back by its delay, over a bell curve of its scatter."""
        centres_s = (onsets.times_s - delays_s)[:, None]
        widths_s = np.reshape(scatters_s, (-1, 1))
        reach = int(np.ceil(4 * widths_s.max() / step_s))
        steps = np.rint(centres_s / step_s).astype(int) + np.arange(-reach, reach + 1)
        bells = np.exp(-(((steps * step_s - centres_s) / widths_s) ** 2) / 2)
        bells *= _rarities_s(onsets)[:, None] / (widths_s * np.sqrt(2 * np.pi))
        length = int(onsets.duration_s / step_s) + 1
        inside = (steps >= 0) & (steps < length)
        return cls(np.bincount(steps[inside], bells[inside], length).astype(np.float32), step_s)

    def at(self, video_s: Floats) -> NDArray[np.float32]:
        """A time outside the video has odds of 1: it says nothing either way."""
        steps = np.rint(video_s / self.step_s).astype(np.intp)
        inside = (steps >= 0) & (steps < len(self.odds))
        return np.where(inside, self.odds.take(steps, mode="clip"), np.float32(1))


def kick_evidence(odds: NDArray[np.float32], share_heard: float) -> NDArray[np.float32]:
    """The log-likelihood ratio of one kick that falls where the track has these odds."""
    return np.log(1 - share_heard + share_heard * odds)


def clock_evidence(onsets: Onsets, kicks_video_s: Floats) -> Floats:
    """The log-likelihood ratio of each clock, given where it puts the kicks: (clocks, kicks)."""
    by_track = (track.at(kicks_video_s) for track in _tracks(onsets))
    by_guess = [
        kick_evidence(odds, share).sum(axis=1) for odds in by_track for share in SHARES_HEARD
    ]
    return logsumexp(by_guess, axis=0) - np.log(len(by_guess))


def _tracks(onsets: Onsets) -> Iterator[Track]:
    for scatter_s in SCATTERS_S:
        yield Track.of(onsets, scatter_s)
    # On a whole pitch, a fainter strike was farther away, so its sound is later and less certain.
    typical_db = np.average(onsets.levels_db, weights=_ball_likeness(onsets))
    distances = 2 ** ((typical_db - onsets.levels_db) / DISTANCE_DOUBLES_DB)
    delays_s = np.clip(TYPICAL_DELAY_S * distances, *DELAY_RANGE_S)
    scatters_s = np.hypot(SCATTERS_S[0], np.minimum(delays_s, TYPICAL_DELAY_S) / 2.5)
    yield Track.of(onsets, scatters_s, delays_s - TYPICAL_DELAY_S)


def _ball_likeness(onsets: Onsets) -> Floats:
    clarity = np.interp(onsets.strengths_db, [MIN_STRENGTH_DB, CLEAR_DB], [0.1, 1.0])
    ranks = np.argsort(np.argsort(-onsets.strengths_db))
    return clarity / (1 + (ranks / (BUSY_PLAY_HZ * onsets.duration_s)) ** 4)


def _rarities_s(onsets: Onsets) -> Floats:
    """The wait for a chance strike as convincing as each onset: short within a flurry of them."""
    weights = _ball_likeness(onsets)
    totals = np.concatenate([[0], np.cumsum(weights)])
    first = np.searchsorted(onsets.times_s, onsets.times_s - NEIGHBOURHOOD_S)
    last = np.searchsorted(onsets.times_s, onsets.times_s + NEIGHBOURHOOD_S)
    nearby_hz = (totals[last] - totals[first] - weights) / (2 * NEIGHBOURHOOD_S)
    return weights / np.maximum(nearby_hz, totals[-1] / onsets.duration_s)
