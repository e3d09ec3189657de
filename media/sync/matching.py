"""Match kick times to the strikes in a sound track, or decline."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from media.clock import Clock
from media.errors import SyncError
from media.sync.evidence import Floats, clock_evidence
from media.sync.hints import hint_evidence
from media.sync.onsets import SAME_STRIKE_S, Onsets
from media.sync.search import Candidates, find_candidates

MIN_MATCHED = 3
HEARD_DB = 5.0  # fainter onsets add evidence, but any one of them may well be noise
MAX_KICKS = 100  # more add time and no certainty
MIN_KICK_SPACING_S = 1.0  # a burst of touches would fit any burst of noise
SAME_CLOCK_S = 0.3
MIN_CONFIDENCE = 0.95
UNRELATED_ODDS = 5.0  # real sound is less random than the model of chance, so start sceptical
NEARER_SHARE = 0.6  # the mean of fewer strikes holds less delay, but scatters more


@dataclass(frozen=True)
class Sync:
    clock: Clock
    confidence: float  # that the clock is right to `SAME_CLOCK_S` at every kick in the video
    matched: int  # kicks that were heard


def match(
    kicks_s: Sequence[float],
    onsets: Onsets,
    *,
    claps_s: Sequence[float] = (),
    hint_offsets_s: Sequence[float] = (),
) -> Sync:
    """Find the camera's clock from kick times, which are best given clearest first."""
    times_s = _spaced_out(kicks_s)
    strikes_s = onsets.times_s[onsets.strengths_db >= HEARD_DB]
    if len(strikes_s) < MIN_MATCHED:
        raise SyncError("The footage is silent, or no ball strikes can be heard in it.")
    if len(times_s) < MIN_MATCHED:
        raise SyncError(
            f"Matching by sound takes {MIN_MATCHED} kicks or more, and the sensors recorded "
            f"{len(times_s)}."
        )

    candidates = find_candidates(times_s, onsets)
    log_odds = (
        candidates.log_priors
        + clock_evidence(onsets, candidates.video_s(times_s))
        + hint_evidence(candidates, onsets, claps_s, hint_offsets_s)
    )
    clock, confidence = _consensus(candidates, log_odds, times_s, onsets.duration_s)
    delays_s = _delays_s(clock, times_s, strikes_s)
    if confidence < MIN_CONFIDENCE or len(delays_s) < MIN_MATCHED:
        raise SyncError(
            f"The {len(times_s)} kicks from the sensors fit the strikes in the sound at no offset "
            "clearly enough. The footage may show another session, or be filmed from too far away."
        )
    # The fit carries the typical kick's sound delay; the nearer kicks carry less of it.
    nearer_s = delays_s[delays_s <= np.quantile(delays_s, NEARER_SHARE)]
    offset_s = clock.offset_s + float(nearer_s.mean())
    return Sync(Clock(offset_s, clock.drift), confidence, len(delays_s))


def _spaced_out(kicks_s: Sequence[float]) -> Floats:
    kept_s: list[float] = []
    for kick_s in kicks_s:
        if len(kept_s) < MAX_KICKS and all(abs(kick_s - t) >= MIN_KICK_SPACING_S for t in kept_s):
            kept_s.append(kick_s)
    return np.sort(kept_s)


def _consensus(
    candidates: Candidates, log_odds: Floats, kicks_s: Floats, duration_s: float
) -> tuple[Clock, float]:
    """The mean of the clocks that agree with the likeliest, and their share of all probability."""
    chances = softmax(np.append(log_odds, np.log(UNRELATED_ODDS)))[:-1]
    likeliest = int(np.argmax(log_odds))
    video_s = candidates.video_s(kicks_s)
    filmed = (video_s[likeliest] >= 0) & (video_s[likeliest] <= duration_s)
    errors_s = np.abs(video_s - video_s[likeliest])[:, filmed]
    agreeing = errors_s.max(axis=1, initial=0) <= SAME_CLOCK_S
    weights = softmax(log_odds[agreeing])
    clock = Clock(
        float(weights @ candidates.offsets_s[agreeing]),
        float(weights @ candidates.drifts[agreeing]),
    )
    return clock, min(float(chances[agreeing].sum()), 1.0)


def _delays_s(clock: Clock, kicks_s: Floats, strikes_s: Floats) -> Floats:
    """For each kick that was heard, how long after the clock's time its strike came."""
    expected_s = [clock.video_s(kick_s) for kick_s in kicks_s]
    delays_s = strikes_s - np.array(expected_s)[:, None]
    nearest_s = delays_s[np.arange(len(kicks_s)), np.abs(delays_s).argmin(axis=1)]
    return nearest_s[np.abs(nearest_s) <= SAME_STRIKE_S]
