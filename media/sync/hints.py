"""Heel claps and the files' own clocks: each can tip a close decision, and never make one."""

from collections.abc import Sequence

import numpy as np

from media.sync.evidence import SCATTERS_S, Floats, Track
from media.sync.onsets import Onsets
from media.sync.search import Candidates

MAX_HINT_ODDS = 5.0
CLOCK_ERROR_S = 120.0
ZONE_STEP_S = 3600.0


def hint_evidence(
    candidates: Candidates,
    onsets: Onsets,
    claps_s: Sequence[float],
    hint_offsets_s: Sequence[float],
) -> Floats:
    """The log-likelihood ratio of each candidate. Every hint has an even chance of being wrong."""
    odds = []
    if len(claps_s):
        track = Track.of(onsets, SCATTERS_S[-1])
        odds.append(track.at(candidates.video_s(np.asarray(claps_s))).mean(axis=1))
    if len(hint_offsets_s):
        # A clock set to the wrong zone is off by whole hours.
        errors_s = np.subtract.outer(candidates.offsets_s, hint_offsets_s)
        errors_s -= ZONE_STEP_S * np.rint(errors_s / ZONE_STEP_S)
        odds.append((np.abs(errors_s) < CLOCK_ERROR_S).any(axis=1) * MAX_HINT_ODDS)
    nothing = np.zeros(len(candidates.offsets_s))
    return sum((np.log(0.5 + 0.5 * np.minimum(hint, MAX_HINT_ODDS)) for hint in odds), nothing)
