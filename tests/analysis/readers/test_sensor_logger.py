"""Sensor Logger's files all have the same columns, so names and values have to tell them apart."""

import pytest

from analysis.errors import InputError
from analysis.readers import read
from tests.analysis.readers.files import (
    ACC,
    EPOCH_MS,
    GRAVITY,
    GYR,
    MS2,
    RAD,
    TIME,
    G,
    assert_motion,
    axes,
    table,
    told,
    write,
    write_all,
)

CLOCKS = (EPOCH_MS * 10**6, TIME)


def signal(values):
    return table("time,seconds_elapsed,z,y,x", *CLOCKS, values[:, ::-1])


TOTAL, FREE, DOWN, SPIN, COMPASS = map(signal, (MS2, MS2 - GRAVITY, GRAVITY, RAD, ACC * 48))
WRIST = table(
    "time,seconds_elapsed," + axes("rotationRate{A}", "gravity{A}", "acceleration{A}"),
    *(*CLOCKS, RAD, -GRAVITY / G, (GRAVITY - MS2) / G),
)
IOS = "version,device name,platform\n3,iPhone,ios\n"


@pytest.mark.parametrize(
    "files",
    [
        {"acc.csv": TOTAL, "gyro.csv": SPIN},
        {"1.csv": TOTAL, "2.csv": DOWN, "3.csv": COMPASS, "Gyroscope.csv": SPIN},
        {"Accelerometer.csv": FREE, "2.csv": DOWN, "Gyroscope.csv": SPIN},
        {"Accelerometer.csv": TOTAL, "Gravity.csv": DOWN, "Gyroscope.csv": SPIN},
        {"wrist Total Acceleration (1).csv": TOTAL, "wrist Gyroscope (1).csv": SPIN},
        {
            "accelerometer test_TotalAcceleration.csv": TOTAL,
            "accelerometer test_Gyroscope.csv": SPIN,
        },
        {"TotalAcceleration.csv": TOTAL, "Gyroscope.csv": SPIN, "Unheard of.csv": FREE},
        {"TotalAcceleration.csv": TOTAL, "Gyroscope.csv": SPIN, "WatchGyroscope.csv": FREE},
        {"WristMotion.csv": WRIST, "Metadata.csv": IOS},
    ],
    ids=" ".join,
)
def test_files_under_other_names(tmp_path, files):
    assert_motion(read(write_all(tmp_path, files)))


@pytest.mark.parametrize("settings", [{}, {"acc_unit": "m/s2"}])
@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"1.csv": SPIN}, "Gyroscope.csv or its Accelerometer.csv"),
        ({"1.csv": FREE}, "Gyroscope.csv or its Accelerometer.csv"),
        ({"TotalAcceleration.csv": TOTAL, "2.csv": SPIN}, "2.csv could be"),
        ({"Accelerometer.csv": FREE, "Gravity.csv": SPIN}, "Gravity.csv could be"),
        ({"1.csv": DOWN}, "only the direction of gravity"),
        ({"1.csv": COMPASS}, "magnetic field"),
    ],
    ids=range(6),
)
def test_what_cannot_be_told_is_refused(tmp_path, files, words, settings):
    with pytest.raises(InputError, match=words):
        read(write_all(tmp_path, files), **settings)


@pytest.mark.parametrize(
    ("name", "values"), [("gravity", GRAVITY), ("totalAcceleration", MS2)], ids=["ios", "android"]
)
def test_the_combined_csv(tmp_path, name, values):
    header = "time,seconds_elapsed," + axes("accelerometer_{a}", name + "_{a}", "gyroscope_{a}")
    assert_motion(read(write(tmp_path, table(header, *CLOCKS, MS2 - GRAVITY, values, RAD))))


def test_the_sign_is_in_doubt_without_the_metadata(tmp_path):
    write_all(tmp_path, {"Accelerometer.csv": FREE, "Gravity.csv": DOWN, "Gyroscope.csv": SPIN})
    assert told(read(tmp_path).warnings, "opposite sign")
    write(tmp_path, IOS, "Metadata.csv")
    recording = read(tmp_path)
    assert recording.warnings == ()
    assert_motion(recording, acc=-ACC, gyr=GYR)
