import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.errors import InputError
from analysis.recording import Recording
from analysis.resample import excerpt, resample


def recording_of(time_s, signal, rate_hz):
    values = np.outer(signal(time_s), [1, 2, -1])
    return Recording(time_s, values, 100 * values, rate_hz)


@given(st.floats(50, 1000), st.floats(50, 1000), st.integers(0, 99))
def test_a_ramp_survives_any_rates_and_uneven_timing(old_hz, new_hz, seed):
    steps = np.arange(round(old_hz)) + np.random.default_rng(seed).uniform(0, 0.6, round(old_hz))
    even = resample(recording_of(steps / old_hz, lambda t: 3 * t - 1, old_hz), new_hz)
    assert np.diff(even.time_s) == pytest.approx(1 / new_hz)
    assert even.acc_g[1:-1, 0] == pytest.approx(3 * even.time_s[1:-1] - 1, abs=1e-3)
    assert even.gyr_dps[:, 1] == pytest.approx(200 * even.acc_g[:, 0], abs=0.1)


def test_vibration_at_the_new_rate_does_not_come_back_as_a_slow_movement():
    humming = recording_of(np.arange(2000) / 1000, lambda t: np.cos(2 * np.pi * 101 * t), 1000)
    assert np.abs(resample(humming, 100).acc_g[1:-1, 0]).max() < 0.02


def test_a_gap_of_years_stays_a_gap_and_takes_no_memory():
    time_s = np.r_[np.arange(100) / 100, 1e8, 2e8 + np.arange(100) / 100]
    stray = recording_of(time_s, lambda t: np.digitize(t, [5, 1.5e8]) + 1.0, 100)
    tracemalloc.start()
    even = resample(stray, 1000)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 5e6
    assert len(even.stretches) == 3
    for level, stretch in enumerate(even.stretches, start=1):
        assert even.acc_g[stretch, 0] == pytest.approx(level, abs=1e-3)


def test_samples_days_apart_are_refused():
    with pytest.raises(InputError, match="Check its rate"):
        resample(recording_of(np.arange(100) * 1e5, np.sin, 1e-5), 100)


@pytest.mark.parametrize(
    ("at_s", "first_s", "last_s"), [(0.905, 0.41, 0.99), (1.205, 1.2, 1.7), (1.05, 0.56, 0.99)]
)
def test_an_excerpt_stops_at_a_gap(at_s, first_s, last_s):
    time_s = np.r_[0:100, 120:300] / 100
    part = excerpt(recording_of(time_s, np.sin, 100), at_s, 0.499, 0.499)
    assert part.time_s[[0, -1]] == pytest.approx([first_s, last_s])
