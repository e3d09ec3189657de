"""Impacts on a glove, and the signal around each (Haladjian et al., 3.4 and 3.7)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.chain.peaks import high_pass, strongest_peaks
from analysis.chain.windows import around
from analysis.recording import Floats, Recording
from analysis.resample import resample

RATE_HZ = 100
BEFORE, AFTER = 130, 90  # samples of a segment on either side of its peak

_CUTOFF_HZ = 25
_PEAKS_APART = 97
_CLEAR_OF_GAP = 20  # an impact nearer than this to a gap or an end cannot be judged
_PUBLISHED_RANGE_G, _SMALLEST_RANGE_G = 16, 4


@dataclass(frozen=True)
class Segments:
    times_s: NDArray[np.float64]
    heights_g2: Floats  # of the peaks, as a 16 g sensor would have seen them
    signals: Floats  # (segments, samples, acceleration and, if recorded, rotation)

    def __len__(self) -> int:
        return len(self.times_s)

    def __getitem__(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> "Segments":
        return Segments(self.times_s[chosen], self.heights_g2[chosen], self.signals[chosen])


def find_segments(recording: Recording, threshold_g2: float) -> Segments:
    """Peaks of the high-passed squared acceleration that reach the threshold."""
    # A smaller range flattens every peak, so heights are judged against the range.
    range_g = np.clip(np.abs(recording.acc_g).max(), _SMALLEST_RANGE_G, _PUBLISHED_RANGE_G)
    gain = float(_PUBLISHED_RANGE_G / range_g) ** 2
    even = resample(recording, RATE_HZ)
    signal = even.acc_g if even.gyr_dps is None else np.hstack([even.acc_g, even.gyr_dps])
    times_s, heights_g2, signals = [], [], []
    for stretch in even.stretches:
        squared_g2 = np.square(even.acc_g[stretch]).sum(axis=1)
        impact_g2 = gain * np.abs(high_pass(squared_g2, RATE_HZ, _CUTOFF_HZ, order=1))
        peaks = strongest_peaks(impact_g2, _PEAKS_APART, threshold_g2)
        peaks = peaks[(peaks >= _CLEAR_OF_GAP) & (peaks < len(impact_g2) - _CLEAR_OF_GAP)]
        times_s.append(even.time_s[stretch][peaks])
        heights_g2.append(impact_g2[peaks])
        signals.append(around(signal[stretch], peaks, BEFORE, AFTER))
    return Segments(np.concatenate(times_s), np.concatenate(heights_g2), np.concatenate(signals))
