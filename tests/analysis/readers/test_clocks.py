import numpy as np
import pytest

from analysis.errors import InputError, MissingSettingError
from analysis.readers import read
from tests.analysis.readers.files import (
    ACC,
    COUNT,
    GYR,
    OWN,
    TIME,
    assert_motion,
    motion,
    stamps,
    table,
    told,
    write,
)

IN_MS = OWN.replace("time_s", "time_ms")


@pytest.fixture
def timed(tmp_path):
    """Read the usual motion, or these rows of it, under the given times."""

    def run(times, rows=COUNT, header=OWN):
        return read(write(tmp_path, table(header, times, ACC[rows], GYR[rows])))

    return run


@pytest.mark.parametrize(
    ("unit", "per_second", "modulus"),
    [("ms", 1e3, 2**16), ("us", 1e6, 2**32), ("us", 1e6, 10**6), ("s", 1, 2**32 / 1e6)],
)
def test_any_number_of_wraps(tmp_path, unit, per_second, modulus):
    time_s, acc, gyr = motion(3000, rate_hz=20)
    ticks = (time_s * per_second + modulus - 2.5 * per_second) % modulus
    recording = read(write(tmp_path, table(OWN.replace("time_s", f"time_{unit}"), ticks, acc, gyr)))
    assert_motion(recording, time_s, acc, gyr)


@pytest.mark.parametrize("heading", ["time", "time_ms", "time_s"])
@pytest.mark.parametrize(
    "times",
    [np.where(COUNT > 0, 10, 3), 10 + (COUNT == 300), ["1.71605E+12"] * len(COUNT)],
    ids=["a short first step", "one long step", "rounded by a spreadsheet"],
)
def test_times_that_stand_still_need_the_rate(tmp_path, heading, times):
    path = write(tmp_path, table(OWN.replace("time_s", heading), times, ACC, GYR))
    with pytest.raises(MissingSettingError, match="stand still"):
        read(path)
    assert_motion(read(path, rate_hz=1 / TIME[1]), TIME, ACC, GYR)


def test_a_wrap_inside_a_gap(timed):
    time_s = TIME + 2 * (COUNT >= 200)
    assert_motion(timed((time_s * 1000 + 62_500) % 2**16, header=IN_MS), time_s)


@pytest.mark.parametrize("stray", [0, 30_000, 65_535, 4e12])
@pytest.mark.parametrize(
    "rows", [[0], [1], [100], [100, 101], list(range(100, 120)), [399]], ids=len
)
def test_a_stray_time_is_not_a_wrap(timed, stray, rows):
    ticks = COUNT * 10.0 + 50_000
    ticks[rows] = stray
    recording = timed(ticks, header=IN_MS)
    kept = np.delete(COUNT, rows)
    assert_motion(recording, TIME[kept], ACC[kept], GYR[kept])
    assert told(recording.warnings, "stray time")


@pytest.mark.parametrize("row", [50, 199, 200, 300])
def test_a_stray_time_beside_a_real_wrap(timed, row):
    ticks = (COUNT * 10 - 2000) % 2**16
    ticks[row] = 30_000
    kept = np.delete(COUNT, row)
    assert_motion(timed(ticks, header=IN_MS), TIME[kept], ACC[kept], GYR[kept])


def test_a_pause_stays_a_gap(timed):
    recording = timed(TIME + 900 * (COUNT >= 150))
    assert recording.gaps == (pytest.approx((1.49, 901.5)),)
    assert recording.rate_hz == pytest.approx(100)
    assert told(recording.warnings, "1 gap (900.0 s")


@pytest.mark.parametrize("jump_s", [-1002, -2, 5 * 365 * 86400])
def test_a_restart_or_a_jump_of_years_keeps_every_sample_and_is_told(timed, jump_s):
    recording = timed(TIME + 1000 + jump_s * (COUNT >= 200))
    assert_motion(recording, TIME + 0.99 * (COUNT >= 200))
    assert told(recording.warnings, "restarts or jumps")


@pytest.mark.parametrize(
    "rows",
    [
        np.repeat(COUNT, 2),
        np.sort(np.r_[COUNT, 7, 90, 91]),
        np.r_[COUNT, COUNT[-100:]],
        np.r_[COUNT[:200], COUNT[150:]],
        np.r_[COUNT[:50], 51, 50, COUNT[52:]],
        np.r_[COUNT[:100], COUNT[160:220], COUNT[100:160], COUNT[220:]],
        COUNT[::-1],
        np.random.default_rng(0).permutation(COUNT),
    ],
    ids=[
        "all twice",
        "some twice",
        "stale end",
        "resent",
        "swapped",
        "blocks swapped",
        "reversed",
        "shuffled",
    ],
)
def test_each_sample_once_and_in_order(timed, rows):
    assert_motion(timed(TIME[rows], rows))


@pytest.mark.parametrize("rows_per_sample", [1.5, 2, 5.13])
def test_held_samples_give_the_sensors_rate(timed, rows_per_sample):
    written = np.arange(int(400 * rows_per_sample))
    recording = timed(written / rows_per_sample / 100, (written / rows_per_sample).astype(int))
    assert_motion(recording, time_tolerance_s=0.007)
    assert recording.rate_hz == pytest.approx(100, rel=0.005)


def test_held_samples_are_known_among_a_radios_stalls(timed):
    written = np.arange(500)
    samples = (written / 1.25).astype(int)
    for stall in range(20, 500, 50):
        samples[stall : stall + 5] = samples[stall]
    assert timed(written / 125, samples).rate_hz == pytest.approx(100, rel=0.05)


def test_a_coarse_sensor_at_rest_is_not_taken_for_a_held_one(tmp_path):
    time_s, acc, _ = motion(2000, swing_deg=0)
    acc = (acc * 25).round() / 25
    assert_motion(read(write(tmp_path, table(OWN[:30], time_s, acc))), time_s, acc, None)


@pytest.mark.parametrize(
    "times",
    [
        COUNT // 4 * 0.04,
        COUNT // 10 * 0.1 + COUNT % 10 * 1e-4,
        stamps(TIME + 0.4, "%Y-%m-%d %H:%M:%S"),
    ],
    ids=["packets", "radio bursts", "whole seconds"],
)
def test_samples_stamped_together_are_spread(timed, times):
    assert_motion(timed(times), time_tolerance_s=0.001)


@pytest.mark.parametrize("rate_hz", [99.0, 416, 667, 800, 1000, 1600])
def test_the_true_rate_under_millisecond_stamps(tmp_path, rate_hz):
    time_s, acc, gyr = motion(3000, rate_hz)
    recording = read(write(tmp_path, table(IN_MS, (time_s * 1000).round(), acc, gyr)))
    assert recording.rate_hz == pytest.approx(rate_hz, rel=0.002)
    assert len(recording) == 3000
    assert not told(recording.warnings, "lost")


@pytest.mark.parametrize("lost_share", [0.03, 0.2, 0.55])
def test_lost_samples_do_not_lower_the_rate(timed, lost_share):
    rows = np.flatnonzero(np.random.default_rng(1).random(400) > lost_share)
    recording = timed(TIME[rows], rows)
    assert recording.rate_hz == pytest.approx(100, rel=0.002)
    assert told(recording.warnings, "samples were lost")


@pytest.mark.parametrize("start", ["1970-01-01T00:10", "2000-03-07T21:00", "2015-01-01T00:05"])
def test_a_clock_that_was_never_set_is_distrusted(timed, start):
    recording = timed(stamps(TIME, start=start), header=OWN.replace("time_s", "time"))
    assert_motion(recording)
    assert recording.start is None
    assert told(recording.warnings, "never set")


def test_a_date_that_never_changes_is_refused(timed):
    with pytest.raises(InputError, match="same time in every row"):
        timed(["2024-05-18 14:00:00"] * 400, header=OWN.replace("time_s", "time"))
