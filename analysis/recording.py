"""The one type that readers give and algorithms take."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Side = Literal["left", "right"]
Placement = Literal["shoe", "ankle", "shin", "glove"]

# A few lost samples can be bridged; a longer hole could hide a ball contact.
MIN_GAP_S = 0.05
MIN_GAP_PERIODS = 3.5


@dataclass(frozen=True, eq=False)
class Recording:
    """One sensor's samples, in the sensor's own axes.

    `time_s` rises strictly and keeps gaps. It starts at 0 as read, and may be uneven: a lost
    sample is absent, not filled in.
    """

    time_s: NDArray[np.float64]
    acc_g: Floats  # (samples, 3)
    gyr_dps: Floats | None  # (samples, 3)
    rate_hz: float  # the rate that the sensor really ran at
    format: str = "bootcut"
    start: datetime | None = None  # naive where the file gives no zone
    device_clock_s: float | None = None  # first sample on a counter that paired sensors share
    device_clock_wrap_s: float | None = None  # when that counter starts again from 0
    source: str | None = None  # the accelerometer's file, as the user knows it
    device_id: str | None = None
    has_gravity: bool = True
    acc_negated: bool = False  # the file's sign is opposite to acc_g's, as on iOS
    inferred: tuple[str, ...] = ()  # what the reader worked out because the file does not say
    warnings: tuple[str, ...] = ()  # what will limit the result

    def __len__(self) -> int:
        return len(self.time_s)

    @property
    def duration_s(self) -> float:
        return float(self.time_s[-1] - self.time_s[0])

    @cached_property
    def stretches(self) -> tuple[slice, ...]:
        """The runs of samples between gaps."""
        longest_step_s = max(MIN_GAP_S, MIN_GAP_PERIODS / self.rate_hz)
        starts = np.flatnonzero(np.diff(self.time_s) > longest_step_s) + 1
        return tuple(slice(*bounds) for bounds in pairwise([0, *starts.tolist(), len(self)]))

    @property
    def gaps(self) -> tuple[tuple[float, float], ...]:
        """The times of the samples on either side of each gap."""
        return tuple(
            (float(self.time_s[after.start - 1]), float(self.time_s[after.start]))
            for after in self.stretches[1:]
        )


@dataclass(frozen=True, eq=False)
class Sensor:
    """A recording, and where on the body it was made."""

    recording: Recording
    side: Side | None = None
    placement: Placement = "shoe"
