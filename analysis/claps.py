"""Heel claps: a knock that both legs feel at once, near the start or the end of a recording."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from analysis.kicks.phases import find_contact
from analysis.recording import Floats, Recording
from analysis.resample import cut, resample

_RATE_HZ = 100.0
_END_S = 600.0  # how far from either end a clap may be
_MIN_JOLT_G = 1.5
_APART = 15  # this and the next two are in samples
_SWING = slice(-15, -2)
_AROUND = 150
_SWING_G, _SWING_DPS = 0.8, 250.0  # any more before the knock, and the leg was swinging
_STANDING_G = 0.2
_MOST_KNOCKS = 12

_ACTIVITY_STEP_S = 0.25
_ACTIVITY_SPAN_S = 90.0
_TOGETHER_S = 0.03
_MOST_UNEQUAL = 3.0  # two heels that meet are jolted about equally


@dataclass(frozen=True, eq=False)
class Knocks:
    """Sharp jolts to a leg that stands, in one part of a recording, and how it moves there."""

    time_s: Floats
    jolt_g: Floats
    activity_s: Floats
    activity: Floats


@dataclass(frozen=True)
class Clap:
    """A knock on each leg that may be the same one, each on its own sensor's clock."""

    first_s: float
    second_s: float
    support: float  # about 1 if the legs then move and rest together, about 0 if not

    @property
    def offset_s(self) -> float:
        return self.first_s - self.second_s


def knocks_at_ends(recording: Recording) -> tuple[Knocks, Knocks]:
    """The knocks near the start, and those near the end. In a short recording they are the same."""
    time_s = recording.time_s
    if recording.duration_s < 2 * _END_S:
        knocks = _find_knocks(recording)
        return knocks, knocks
    head, tail = np.searchsorted(time_s, [time_s[0] + _END_S, time_s[-1] - _END_S])
    return (
        _find_knocks(cut(recording, slice(head))),
        _find_knocks(cut(recording, slice(tail, None))),
    )


def pair_knocks(first: Knocks, second: Knocks) -> list[Clap]:
    """Every way to take a knock on each leg for one clap. Strapping a sensor on knocks it too."""
    return [
        Clap(float(first_s), float(second_s), _support(first, second, first_s, second_s))
        for (first_s, first_g), (second_s, second_g) in product(
            zip(first.time_s, first.jolt_g, strict=True),
            zip(second.time_s, second.jolt_g, strict=True),
        )
        if 1 / _MOST_UNEQUAL < first_g / second_g < _MOST_UNEQUAL
    ]


def _find_knocks(recording: Recording) -> Knocks:
    even = resample(recording, _RATE_HZ)
    jolt_g = np.linalg.norm(np.diff(even.acc_g, axis=0, prepend=even.acc_g[:1]), axis=1)
    jolt_g[[stretch.start for stretch in even.stretches]] = 0
    moving_g = np.abs(np.linalg.norm(even.acc_g, axis=1) - recording.has_gravity)
    turning_dps = np.zeros(len(even)) if even.gyr_dps is None else even.gyr_dps

    def is_knock(at: int) -> bool:
        swing = slice(at + _SWING.start, at + _SWING.stop)
        return bool(
            np.argmax(jolt_g[at - _APART : at + _APART]) == _APART
            and np.median(moving_g[swing]) < _SWING_G
            and np.linalg.norm(np.median(turning_dps[swing], axis=0)) < _SWING_DPS
            and _stands(moving_g[max(at - _AROUND, 0) : at], moving_g[at : at + _AROUND])
        )

    found = [at for at in np.flatnonzero(jolt_g >= _MIN_JOLT_G) if at >= _APART and is_knock(at)]
    hardest = sorted(sorted(found, key=lambda at: -jolt_g[at])[:_MOST_KNOCKS])
    return Knocks(
        np.array([find_contact(recording, even.time_s[at]) for at in hardest]),
        jolt_g[hardest],
        *_activity(even.time_s, np.minimum(moving_g, 1)),
    )


def _stands(*sides_g: Floats) -> bool:
    """A walking foot rests for a third of each stride, a standing one for far longer."""
    return all(np.mean(side_g < _STANDING_G) > 0.6 for side_g in sides_g)


def _activity(time_s: Floats, moving_g: Floats) -> tuple[Floats, Floats]:
    """Movement, averaged over a stride so that left and right look alike."""
    step, stride = round(_ACTIVITY_STEP_S * _RATE_HZ), round(1.2 * _RATE_HZ)
    smooth = np.convolve(moving_g, np.full(stride, 1 / stride))[stride // 2 :][: len(time_s)]
    return time_s[::step], smooth[::step]


def _support(first: Knocks, second: Knocks, first_s: float, second_s: float) -> float:
    shifted_s = second.activity_s + (first_s - second_s)
    near = np.abs(first.activity_s - first_s) < _ACTIVITY_SPAN_S
    near &= (first.activity_s >= shifted_s[0]) & (first.activity_s <= shifted_s[-1])
    ours = first.activity[near]
    theirs = np.interp(first.activity_s[near], shifted_s, second.activity)
    if len(ours) < 2 or not (np.ptp(ours) and np.ptp(theirs)):
        return 0.0
    # In a run of claps every pairing moves alike, but only the right one leaves no clap over.
    apart_s = (first.time_s - first_s)[:, None] - (second.time_s - second_s)
    others = int(np.sum(np.abs(apart_s) < _TOGETHER_S)) - 1
    return float(np.corrcoef(ours, theirs)[0, 1]) + 0.1 * others
