"""A camera's clock from contact frames that someone has marked."""

from collections.abc import Sequence

import numpy as np

from media.clock import Clock
from media.errors import SyncError
from media.sync.search import MAX_DRIFT

# A mark is good to a frame or so. Over less time than this, that error outweighs real drift.
MIN_DRIFT_SPAN_S = 60.0
MAX_MARK_ERROR_S = 0.5


def from_marks(marks: Sequence[tuple[float, float]]) -> Clock:
    """Fit (sensor time, video time) pairs: one gives the offset, two far apart the drift too."""
    if not marks:
        raise SyncError("No kick is marked. Mark the frame in which the foot meets the ball.")
    sensor_s, video_s = np.array(marks, float).T
    offsets_s = video_s - sensor_s
    drift = np.polyfit(sensor_s, offsets_s, 1)[0] if np.ptp(sensor_s) >= MIN_DRIFT_SPAN_S else 0.0
    offsets_s -= drift * sensor_s
    if abs(drift) > MAX_DRIFT or np.ptp(offsets_s) > MAX_MARK_ERROR_S:
        raise SyncError(
            "The marks contradict each other, so one of them is on another kick. "
            "Remove the marks and set them again."
        )
    return Clock(float(offsets_s.mean()), float(drift))
