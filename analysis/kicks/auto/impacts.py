"""Every jolt that ends a movement: the candidates, most of which are steps."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.recording import Floats, Recording
from analysis.resample import resample
from analysis.signals import lengths, local_peaks

RATE_HZ = 100.0  # all lengths in this package are samples at this rate, so hundredths of a second

_MIN_JOLT_G = 0.6
_DPS_PER_G = 50.0
_ACC_SHARE = 0.2  # beside a gyroscope
_MIN_MOVEMENT_G = 1.2  # mean length of the acceleration just before
_APART = 10
_RINGING = 7  # an impact may peak this long after it began
_ONSET_SHARE = 0.33
_CLEAR_BEFORE, _CLEAR_AFTER = 12, 4  # what must be on record, without a gap


@dataclass(frozen=True, eq=False)
class Impacts:
    """Instants in a recording at RATE_HZ, each with the part of it that may be looked at."""

    recording: Recording
    onsets: NDArray[np.intp]
    starts: NDArray[np.intp]
    stops: NDArray[np.intp]

    def __len__(self) -> int:
        return len(self.onsets)

    def __getitem__(self, chosen: slice | np.ndarray) -> "Impacts":
        return Impacts(self.recording, self.onsets[chosen], self.starts[chosen], self.stops[chosen])

    @property
    def time_s(self) -> Floats:
        return self.recording.time_s[self.onsets]

    def windows(
        self, signal: np.ndarray, before: int, after: int, fill: float | None = None
    ) -> np.ndarray:
        """`signal` around each onset. Past a gap stands `fill`, or else the last value seen."""
        wanted = self.onsets[:, None] + np.arange(-before, after)
        seen = np.clip(wanted, self.starts[:, None], self.stops[:, None] - 1)
        values = signal.take(seen, axis=0) if signal.flags.c_contiguous else signal[seen]
        if fill is not None:
            values[wanted != seen] = fill
        return values


def find_impacts(recording: Recording) -> Impacts:
    even = resample(recording, RATE_HZ)
    jolt_g = _jolts_g(even)
    bounds = np.array([(stretch.start, stretch.stop) for stretch in even.stretches])
    jolt_g[bounds[:, 0]] = jolt_g[np.minimum(bounds[:, 0] + 1, len(even) - 1)] = 0

    peaks = local_peaks(jolt_g, _APART, _MIN_JOLT_G)
    starts, stops = bounds[np.searchsorted(bounds[:, 0], peaks, side="right") - 1].T
    rising_g = Impacts(even, peaks, starts, stops).windows(jolt_g, _RINGING, 1)
    onsets = peaks - _RINGING + (rising_g >= _ONSET_SHARE * rising_g[:, -1:]).argmax(axis=1)

    impacts = Impacts(even, onsets, starts, stops)
    movement_g = impacts.windows(lengths(even.acc_g), _CLEAR_BEFORE, 0).mean(axis=1)
    clear = (onsets - starts >= _CLEAR_BEFORE) & (stops - onsets > _CLEAR_AFTER)
    return impacts[clear & (movement_g >= _MIN_MOVEMENT_G)]


def _jolts_g(even: Recording) -> Floats:
    """How far each sample lies from the line through the two before it.

    In a hard shot the accelerometer clips well before contact, which bends its line as well. So
    the gyroscope, where there is one, has the greater say.
    """
    jolt_g = np.zeros(len(even), np.float32)
    jolt_g[2:] = lengths(np.diff(even.acc_g, n=2, axis=0))
    if even.gyr_dps is not None:
        jolt_g *= _ACC_SHARE
        jolt_g[2:] += lengths(np.diff(even.gyr_dps, n=2, axis=0)) / _DPS_PER_G
    return jolt_g
