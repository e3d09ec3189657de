"""Real files from every device family, against readings worked out independently."""

import json
import shutil
from datetime import datetime

import pytest

from analysis.errors import InputError, MissingSettingError
from analysis.readers import group_files, read, summarise
from tests.analysis.readers.files import told, write

# The recording, the start of the name of its accelerometer's file, and the format.
AS_LISTED = [
    ("actigraph_gt9x/a", "", "actigraph"),
    ("arduino_raw/b", "", "table"),
    ("axivity_ax6/a/ax6_testfile.cwa", "", "axivity"),
    ("axivity_ax6/a/ax6_testfile_formatted_timestamps.csv", "", "axivity"),
    ("blue_trident/a", "", "blue_trident"),
    ("metawear/a", "", "metawear"),
    ("movella_dot/a", "", "movella_dot"),
    ("movesense/a", "", "movesense"),
    ("nilspod/a", "", "nilspod"),
    ("phyphox/a", "Accelerometer", "phyphox"),
    ("phyphox/a_pause", "Accelerometer", "phyphox"),
    ("phyphox/c/running.zip", "", "phyphox"),
    ("phyphox/c/walking.xls", "", "phyphox"),
    ("sensor_logger/a", "TotalAcceleration", "sensor_logger"),
    ("shimmer/a", "", "shimmer"),
    ("witmotion/a", "", "witmotion"),
    ("xio_ngimu/b", "", "xio_ngimu"),
    ("xio_ximu3/a", "Inertial", "xio_ximu3"),
    ("xsens_mt/a", "", "xsens_mt"),
]


@pytest.fixture(scope="module")
def exports(real_data):
    return real_data / "exports"


def listed(exports, recording, key, file=""):
    """The first value under `key` among the recording's streams."""
    entries = json.loads((exports / "expected.json").read_text())
    start = f"{recording}/{file}" if (exports / recording).is_dir() else recording
    streams = [s for entry in entries if entry["file"].startswith(start) for s in entry["streams"]]
    return next((stream[key] for stream in streams if key in stream), None)


def assert_first_values(summary, exports, recording, file=""):
    assert summary["first_acc_g"] == pytest.approx(
        listed(exports, recording, "first_g", file), abs=0.01
    )
    first_dps = listed(exports, recording, "first_dps")
    assert summary["first_gyr_dps"] == (first_dps and pytest.approx(first_dps, abs=0.5))


@pytest.mark.parametrize(("recording", "file", "format"), AS_LISTED)
def test_opens_without_options(exports, recording, file, format):
    summary = summarise(read(exports / recording))
    assert summary["format"] == format
    assert summary["rate_hz"] == pytest.approx(
        listed(exports, recording, "mean_hz", file), rel=0.01
    )
    assert_first_values(summary, exports, recording, file)
    if start := listed(exports, recording, "first_utc", file):
        apart = datetime.fromisoformat(summary["start"]) - datetime.fromisoformat(f"{start}Z")
        assert abs(apart.total_seconds()) < 0.5


@pytest.mark.parametrize("recording", [name for name, *_ in AS_LISTED if name.count("/") == 1])
def test_a_zip_reads_as_its_folder(exports, tmp_path, recording):
    archive = shutil.make_archive(tmp_path / "export", "zip", exports / recording)
    assert summarise(read(archive)) == summarise(read(exports / recording))


@pytest.mark.parametrize(
    ("recording", "settings", "missing"),
    [
        ("xsens_mt/c", {"rate_hz": 100}, ("rate",)),
        ("witmotion/b", {"rate_hz": 100}, ("rate",)),
        ("arduino_raw/a", {"acc_unit": 0.000061, "gyr_unit": "0.004375"}, ("acc_unit", "gyr_unit")),
    ],
)
def test_asks_for_exactly_what_the_file_lacks(exports, recording, settings, missing):
    with pytest.raises(MissingSettingError) as asked:
        read(exports / recording)
    assert asked.value.missing == missing
    summary = summarise(read(exports / recording, **settings))
    assert summary["rate_hz"] == pytest.approx(
        listed(exports, recording, "mean_hz") or 100, rel=0.01
    )
    assert_first_values(summary, exports, recording)


@pytest.mark.parametrize("name", ["movella_dot/b", "movella_dot/c"])
def test_lost_packets_do_not_lower_the_rate(exports, name):
    recording = read(exports / name)
    assert recording.rate_hz == pytest.approx(60, rel=0.001)
    assert_first_values(summarise(recording), exports, name)
    assert all(told(recording.warnings, words) for words in ("lost", "no gravity", "no gyroscope"))


def test_a_phyphox_pause_is_a_gap(exports):
    ((from_s, to_s),) = read(exports / "phyphox/a_pause").gaps
    assert to_s - from_s == pytest.approx(43.294, abs=0.05)


def test_ios_acceleration_is_the_sum_of_two_streams(exports):
    recording = read(exports / "sensor_logger/c")
    parts = [listed(exports, "sensor_logger/c", "first_g"), [0.03615, -0.53486, -0.84417]]
    assert summarise(recording)["first_acc_g"] == pytest.approx(
        [*map(sum, zip(*parts, strict=True))], abs=0.01
    )
    assert recording.duration_s == pytest.approx(7.83, abs=0.01)


def test_physics_toolbox_rows_are_not_samples(exports):
    recording = read(exports / "physics_toolbox/a")
    assert recording.rate_hz == pytest.approx(14.7, rel=0.01)
    assert recording.acc_g[0] == pytest.approx(
        listed(exports, "physics_toolbox/a", "first_g"), abs=0.01
    )
    assert abs(recording.gyr_dps[0]).min() > 10  # not the zeros that stand in for it


def test_held_and_stale_rows_go(exports):
    recording = read(exports / "arduino_raw/d")
    assert recording.rate_hz == pytest.approx(100, rel=0.03)
    assert recording.duration_s == pytest.approx(6.4, abs=0.02)
    assert not recording.gaps


def test_a_damaged_and_a_cut_off_axivity_block_cost_only_their_samples(exports, tmp_path):
    path = exports / "axivity_ax6/a/ax6_testfile.cwa"
    content = bytearray(path.read_bytes()[:-100])
    content[80 * 512 + 100] ^= 0xFF
    whole, recording = read(path), read(write(tmp_path, content))
    assert len(recording) == len(whole) - 2 * 40
    assert recording.gaps == (pytest.approx(whole.time_s[[78 * 40 - 1, 79 * 40]], abs=0.02),)
    assert told(recording.warnings, "1 damaged block")


def test_a_clock_that_was_never_set_gives_no_date(exports):
    assert read(exports / "xio_ximu3/a").start is None


def test_two_recordings_in_one_folder_are_named(exports):
    with pytest.raises(InputError, match=r"walking\.xls.*running\.zip"):
        read(exports / "phyphox/c")


def test_every_export_dropped_at_once_is_sorted_into_sensors(exports):
    groups = group_files(sorted(path for path in exports.glob("*/*/**/*") if path.is_file()))
    several = {
        group[0].parent.relative_to(exports).as_posix(): len(group)
        for group in groups
        if len(group) > 1
    }
    assert several == {
        "metawear/a": 2,
        "phyphox/a": 4,
        "phyphox/a_pause": 4,
        "sensor_logger/a": 7,
        "xio_ximu3/a": 3,
    }


def test_short_takes_keep_their_rate_and_gaps(real_data):
    recording = read(real_data / "kicks/shin_102hz_takes.csv")
    assert recording.rate_hz == pytest.approx(102, rel=0.001)
    assert {round(to_s - from_s) for from_s, to_s in recording.gaps} == {3}
