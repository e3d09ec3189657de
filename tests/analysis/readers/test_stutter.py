from functools import cache

import numpy as np
import pytest

from analysis.readers import read, write_csv
from analysis.recording import Recording
from analysis.resample import interpolate
from analysis.simulate import PlannedKick, simulate_player

SECONDS = 24


@cache
def movement(activity="walk"):
    kicks = [PlannedKick(time_s, "full_instep", "right") for time_s in (4.0, 11.0, 19.0)]
    player = simulate_player(
        1, SECONDS, rate_hz=1000, sides=("right",), kicks=kicks, activities=[activity]
    )
    return player.sensors[0].recording


def resampled(sample_s, row_s, time_s, activity="walk"):
    """Rows at `row_s` hold what the sensor measured at `sample_s`; lines join them at `time_s`."""
    true = movement(activity)
    acc_g, gyr_dps = (
        interpolate(row_s, interpolate(true.time_s, values, sample_s), time_s)
        for values in (true.acc_g, true.gyr_dps)
    )
    return Recording(time_s, acc_g, gyr_dps, 1 / time_s[1])


def ticks_s(rate_hz):
    return np.arange(0, SECONDS - 0.1, 1 / rate_hz)


def stuttering(time_s, beat_hz=12):
    """Eight samples to ten rows, and both repeats close together. Also the true time of each."""
    row_s = ticks_s(10 * beat_hz)
    beats, rows = np.divmod(np.arange(len(row_s)), 10)
    sample_s = (beats + np.array([0, 1, 2, 3, 4, 5, 6, 6, 7, 7])[rows] / 8) / beat_hz
    return resampled(sample_s, row_s, time_s), np.interp(time_s, row_s, sample_s)


@pytest.fixture
def reread(tmp_path):
    def run(recording):
        write_csv(recording, tmp_path / "sensor.csv")
        return read(tmp_path / "sensor.csv")

    return run


@pytest.mark.parametrize(("rate_hz", "beat_hz"), [(100, 12), (200, 12), (1000, 12), (128, 15)])
def test_resampled_repeats_get_their_times_back(reread, rate_hz, beat_hz):
    written, true_s = stuttering(ticks_s(rate_hz), beat_hz)
    found = reread(written)
    assert np.std(found.time_s - true_s) < 0.6 * np.std(written.time_s - true_s)
    assert found.gyr_dps == pytest.approx(written.gyr_dps, abs=0.01)
    assert found.rate_hz == pytest.approx(rate_hz, rel=1e-4)
    assert f"stutters {beat_hz:.0f} times a second" in " ".join(found.inferred)


def test_gaps_stay_and_a_second_reading_changes_nothing(reread):
    time_s = ticks_s(200)
    written, _ = stuttering(time_s[(time_s < 8) | (abs(time_s - 8.5) < 0.02) | (time_s > 9)])
    found = reread(written)
    assert found.inferred and (np.diff(found.time_s) > 0).all()
    assert np.array(found.gaps) == pytest.approx(np.array(written.gaps))
    assert found.time_s[[0, -1]] == pytest.approx(written.time_s[[0, -1]])
    again = reread(found)
    assert again.time_s == pytest.approx(found.time_s, abs=1e-6)
    assert again.rate_hz == pytest.approx(200, rel=0.005)
    assert again.warnings == found.warnings


@pytest.mark.parametrize("activity", ["walk", "run"])
@pytest.mark.parametrize(("sensor_hz", "rate_hz"), [(1000, 100), (112, 100), (190, 200)])
def test_strides_and_plain_resampling_are_no_stutter(reread, activity, sensor_hz, rate_hz):
    written = resampled(ticks_s(sensor_hz), ticks_s(sensor_hz), ticks_s(rate_hz), activity)
    assert reread(written).time_s == pytest.approx(written.time_s, abs=1e-6)


@pytest.mark.parametrize("shake_hz", [4, 6, 9.5, 45])
def test_a_shake_is_no_stutter(reread, shake_hz):
    time_s = ticks_s(100)
    gyr_dps = np.outer(np.sin(2 * np.pi * shake_hz * time_s), [300, -100, 40])
    acc_g = np.random.default_rng(1).normal([0, 0, 1], 0.02, gyr_dps.shape)
    assert reread(Recording(time_s, acc_g, gyr_dps, 100)).time_s == pytest.approx(time_s, abs=1e-6)


def test_interpolated_noise_is_no_stutter(reread):
    sample_s, time_s = ticks_s(188), ticks_s(200)
    noise = np.random.default_rng(1).normal(size=(len(sample_s), 3))
    noise = interpolate(sample_s, noise, time_s)
    written = Recording(time_s, noise / 50 + [0, 0, 1], 3 * noise, 200)
    assert reread(written).time_s == pytest.approx(time_s, abs=1e-6)
