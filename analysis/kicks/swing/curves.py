"""A kick's swing as a curve around contact, and the three measures that describe it.

The rate is taken about the kick's own axis, so it does not depend on how the sensor is mounted
or on which foot it is.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.recording import Floats, Recording, Sensor, Side
from analysis.resample import excerpt, interpolate

STEP_S = 0.01
TIME_S = np.arange(-40, 31) * STEP_S  # of a curve's samples, from contact

_USUAL_RATE_HZ = 100.0
_ROUGH_BELOW_HZ = 90.0  # a nominal 100 Hz passes, even with some samples lost
_FINE_STEP_S = 0.001
_FINE_S = np.arange(-460, 361) * _FINE_STEP_S
_ON_RECORD_S = (0.25, 0.03)  # before and after contact; further out, the last value is held
# Gaussian widths. The narrowest spans a period at 60 Hz; the widest leaves one hump of a swing.
_SMOOTH_S, _BACKSWING_SMOOTH_S, _HUMP_SMOOTH_S = 0.008, 0.02, 0.025
_FORWARD_S = (-0.07, 0.05)  # from contact: on the whole, the leg goes forward then
_CREST_S = (-0.1, 0.08)
_RINGING_S = 0.04  # a rate that is held for less than this may be the impact's
_AXIS_S = (-0.05, -0.01)  # from the crest, and so clear of the ringing
_PAST_CREST_S = 0.02  # the swing has met the ball by then
_PACE_DEG = np.linspace(40, 100, 31)  # a shot swings about 100 degrees up to the ball
_TOP_SHARE = 0.75
_LONGEST_BACKSWING_S = 0.2
_LONGEST_RISE_S = 0.1
_LONGEST_SWING_S = 0.3
_MIN_PEAK_DPS = 100.0
_LULL_DPS = 50.0


@dataclass(frozen=True, eq=False)
class Swing:
    rate_dps: Floats  # at TIME_S; forward is positive
    backswing_s: float  # from contact: when the leg went back fastest
    turn_s: float  # and when it stopped going back
    backswing_dps: float
    peak_dps: float  # the pace: the top forward rate, averaged over the late swing
    swing_s: float  # from the height of the backswing until the leg is up to pace
    sensor_rate_hz: float

    @property
    def is_rough(self) -> bool:
        """Whether too few samples fell into the swing to trust its measures to a twentieth."""
        return self.sensor_rate_hz < _ROUGH_BELOW_HZ

    def rate_at(self, time_s: Floats) -> Floats:
        return np.interp(time_s, TIME_S, self.rate_dps)

    def measures(self) -> dict[str, float]:
        return {
            "backswing_dps": round(self.backswing_dps, 1),
            "peak_dps": round(self.peak_dps, 1),
            "swing_s": round(self.swing_s, 4),
        }


def kicking_swing(
    sensors: Sequence[Sensor], contact_s: float, side: Side | None
) -> tuple[Sensor, Swing] | None:
    """The swing of the leg on that side or, where the side does not say, of the faster leg."""
    swings = [
        (sensor, swing)
        for sensor in sensors
        if side is None or sensor.side in (None, side)
        if (swing := measure_swing(sensor.recording, contact_s))
    ]
    return max(swings, key=lambda pair: pair[1].peak_dps, default=None)


def measure_swing(recording: Recording, contact_s: float) -> Swing | None:
    """None without a gyroscope, where a gap cuts into the swing, or if the leg did not swing."""
    part = excerpt(recording, contact_s, 0.05 - _FINE_S[0], 0.05 + _FINE_S[-1])
    time_s = part.time_s - contact_s
    if part.gyr_dps is None or -time_s[0] < _ON_RECORD_S[0] or time_s[-1] < _ON_RECORD_S[1]:
        return None
    gyr_dps = interpolate(time_s, part.gyr_dps, _FINE_S)
    crest_s = _crest_s(gyr_dps)
    raw_dps = _about_swing_axis(gyr_dps, crest_s)
    rate_dps = _smooth(raw_dps, _net_width_s(_SMOOTH_S, recording.rate_hz))
    late = _between(crest_s - _LONGEST_RISE_S, crest_s)
    turn = _turn(rate_dps, int(late[rate_dps[late].argmax()]))
    reached_dps = np.maximum.accumulate(rate_dps[_between(_FINE_S[turn], crest_s + _PAST_CREST_S)])
    peak_dps = _pace_dps(reached_dps)
    if peak_dps < _MIN_PEAK_DPS:
        return None
    backswing_dps, backswing_s = _backswing(
        _smooth(raw_dps, _net_width_s(_BACKSWING_SMOOTH_S, recording.rate_hz)), turn
    )
    at_pace_s = float(_FINE_S[turn]) + _rise_s(reached_dps / peak_dps)
    return Swing(
        rate_dps=np.interp(TIME_S, _FINE_S, rate_dps),
        backswing_s=backswing_s,
        turn_s=min(float(_FINE_S[turn]), -2 * STEP_S),
        backswing_dps=backswing_dps,
        peak_dps=peak_dps,
        swing_s=max(at_pace_s - backswing_s, STEP_S),
        sensor_rate_hz=recording.rate_hz,
    )


def _crest_s(gyr_dps: Floats) -> float:
    """The top of the swing's hump. The measures hang on it, as contact is timed less surely."""
    forward = gyr_dps @ gyr_dps[_between(*_FORWARD_S)].mean(axis=0)
    near = _between(*_CREST_S)
    held = np.sort(forward[near])[-round(_RINGING_S / _FINE_STEP_S)]
    hump = _smooth(np.minimum(forward, held).clip(0), _HUMP_SMOOTH_S)
    return float(_FINE_S[near[hump[near].argmax()]])


def _about_swing_axis(gyr_dps: Floats, crest_s: float) -> Floats:
    axis = gyr_dps[_between(crest_s + _AXIS_S[0], crest_s + _AXIS_S[1])].mean(axis=0)
    return gyr_dps @ axis / max(float(np.linalg.norm(axis)), 1e-9)


def _pace_dps(reached_dps: Floats) -> float:
    """Read by the angle swung, not at the highest sample: on a shoe, that is often the impact."""
    swung_deg = np.cumsum(reached_dps.clip(0)) * _FINE_STEP_S
    return float(np.interp(_PACE_DEG, swung_deg, reached_dps).mean())


def _rise_s(shares_of_pace: Floats) -> float:
    """The mean time to each level near the pace. One level alone would slide along a flat top."""
    return float(((1 - shares_of_pace) / (1 - _TOP_SHARE)).clip(0, 1).sum() * _FINE_STEP_S)


def _turn(rate_dps: Floats, peak: int) -> int:
    """The last zero crossing; for a push without a backswing, the slowest moment instead."""
    forward = _between(-_LONGEST_SWING_S, _FINE_S[peak])
    backward = forward[rate_dps[forward] <= 0]
    return int(backward[-1] if len(backward) else forward[rate_dps[forward].argmin()])


def _backswing(rate_dps: Floats, turn: int) -> tuple[float, float]:
    """Its highest rate, and its time. A flat top has no sharp instant, so that is a centroid."""
    before = _between(_FINE_S[turn] - _LONGEST_BACKSWING_S, _FINE_S[turn])
    back_dps = -rate_dps[before]
    weights = (back_dps - min(back_dps.max() - _LULL_DPS, 0)).clip(0) ** 2
    return max(float(back_dps.max()), 0.0), float(np.average(_FINE_S[before], weights=weights))


def _between(from_s: float, to_s: float) -> np.ndarray:
    return np.flatnonzero((from_s <= _FINE_S) & (to_s >= _FINE_S))


def _net_width_s(width_s: float, rate_hz: float) -> float:
    """Less for a slow sensor: the straight lines between its samples already round a top off."""
    blur_s2 = max(rate_hz**-2 - _USUAL_RATE_HZ**-2, 0) / 6
    return float(np.sqrt(max(width_s**2 - blur_s2, _FINE_STEP_S**2)))


def _smooth(values: Floats, width_s: float) -> Floats:
    reach = round(3 * width_s / _FINE_STEP_S)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) * _FINE_STEP_S / width_s) ** 2)
    return np.convolve(np.pad(values, reach, mode="edge"), kernel / kernel.sum(), mode="valid")
