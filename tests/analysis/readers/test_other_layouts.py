"""Exports from other versions and modes of the makers' programs, and the files beside them."""

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.readers import read
from tests.analysis.readers.files import (
    ACC,
    COUNT,
    EPOCH_MS,
    GRAVITY,
    GYR,
    MS2,
    RAD,
    TIME,
    G,
    assert_motion,
    axes,
    stamps,
    table,
    write,
    write_all,
)

MAG = ACC[:, ::-1] * 0.9
FREE = MS2 - GRAVITY
PAUSE = (
    '"event","experiment time","system time"\n"START",0E0,1716046200.5\n'
    '"START",1.995E0,1716046262.495\n'
)


def metawear(values):
    header = "epoch (ms),time (-13:00),elapsed (s)," + axes("{a}-axis (g)")
    return table(header, EPOCH_MS, stamps(TIME, "%Y-%m-%dT%H-%M-%S.%f"), TIME, values)


def timed(name, values, time="Time (s)"):
    return table(f"{time},{axes(name)}", TIME, values)


def raw_and_calibrated(raw, calibrated):
    return np.stack([raw.round(), calibrated], axis=2).reshape(400, 6)


def ximu3(*names, values):
    return table("Timestamp (us)," + axes(*names), COUNT * 10_000, *values)


INERTIAL = ("Gyroscope {A} (deg/s)", "Accelerometer {A} (g)")
TABLES = {
    "shimmer with four header rows": table(
        "Shimmer," * 13
        + "Shimmer\nTimestamp,Timestamp,"
        + axes(
            "Low Noise Accelerometer {A},Low Noise Accelerometer {A}", "Gyroscope {A},Gyroscope {A}"
        )
        + "\n"
        + "RAW,CAL," * 6
        + "RAW,CAL\nno units,mSecs,"
        + axes("no units,m/(sec^2)*", "no units,deg/sec*"),
        (COUNT * 327.68).round() % 2**16,
        COUNT * 10,
        raw_and_calibrated(MS2 * 83 + 2047, MS2),
        raw_and_calibrated(GYR * 65, GYR),
    ),
    "shimmer with the computer's time first": table(
        f"System_Timestamp,Timestamp,{axes('Accel_LN_{A}', 'Gyro_{A}')}"
        f"\nms,ms,{axes('m/(s^2)', 'deg/s')}",
        *(EPOCH_MS // 70 * 70, COUNT * 10 + 5000, MS2, GYR),
    ),
    "shimmer whose id reads like a signal": table(
        "Shimmer_AC12_Timestamp_Unix_CAL,"
        + axes(*(f"Shimmer_AC12_{name}_{{A}}_CAL" for name in ("Accel_LN", "Gyro", "Mag")))
        + f"\nms,{axes('m/(s^2)', 'deg/s', 'local_flux')}",
        *(EPOCH_MS, MS2, GYR, MAG),
    ),
    "xsens_mt with the older increments": "// Sample rate: 100.0Hz\n"
    + table(f"Counter,{axes('VelInc_{A}', 'OriInc_{a}')}", COUNT, MS2 / 100, np.sin(RAD / 200)),
    "xsens_mt with high-rate copies": "// DeviceId: 1\n"
    + table(
        "SampleTimeFine," + axes("AccHR_{A}", "Acc_{A}", "GyrHR_{A}", "Gyr_{A}"),
        *(COUNT * 100, MS2 / 2, MS2, RAD / 2, RAD),
    ),
    "xsens_mt without a counter": "// Update Rate: 100.0Hz\n"
    + table(axes("Acc_{A}", "Gyr_{A}"), MS2, RAD),
    "physics_toolbox with units": table(
        "Time (s)," + axes("gF{a}", "a{a} (m/s^2)", "w{a} (rad/s)"), TIME, ACC, FREE, RAD
    ),
    "physics_toolbox with comments and dates": "# sensor:multi_record\n"
    + table(
        "time," + axes("gF{a}", "a{a}", "w{a}", "B{a}(µT)"),
        *(stamps(TIME, "%Y-%m-%dT%H:%M:%S.%fZ"), ACC, FREE, RAD, MAG),
    ),
}
FOLDERS = {
    "xio_ngimu": {
        "sensors.csv": table("Time (s)," + axes(*INERTIAL), TIME, GYR, ACC),
        "linear.csv": timed("{A} (g)", ACC / 9),
        "earth.csv": timed("{A} (g)", ACC / 8),
        "attitude 2.csv": table("Time (s),W,X,Y,Z", TIME, TIME, MAG),
    },
    **{
        f"xio_ximu3 {name}": {
            "Inertial.csv": ximu3(*INERTIAL, values=(GYR, ACC)),
            "HighGAccelerometer.csv": ximu3(name, values=[ACC + 0.3]),
            "EarthAcceleration.csv": ximu3(name, values=[ACC / 9]),
            "q.csv": table("Timestamp (us),W,X,Y,Z", COUNT * 10_000, TIME, MAG),
        }
        for name in ("{A} (g)", "{A} Axis (g)")
    },
}


@pytest.mark.parametrize("variant", [*TABLES, *FOLDERS])
def test_layouts(tmp_path, variant):
    recording = read(write_all(tmp_path, FOLDERS.get(variant) or {"data.csv": TABLES[variant]}))
    assert recording.format == variant.split()[0]
    assert_motion(recording)


@pytest.mark.parametrize(
    "files",
    [
        {
            "Linear Acceleration.csv": timed("Linear Acceleration {a} (m/s^2)", FREE),
            "Gravity.csv": timed("Acceleration {a} (m/s^2)", GRAVITY),
            "Gyroscope.csv": timed("Gyroscope {a} (rad/s)", RAD),
        },
        {
            "Accéléromètre.csv": timed("{A} (m/s^2)", MS2, "Temps (s)"),
            "Accélération linéaire.csv": timed("{A} (m/s^2)", FREE, "Temps (s)"),
            "Gyroscope.csv": timed("{A} (rad/s)", RAD, "Temps (s)"),
        },
        {
            "Raw Data.csv": table(
                "Czas (s)," + axes("Przyspieszenie {a} (m/s²)", "Obrót {a} (rad/s)"), TIME, MS2, RAD
            )
        },
    ],
    ids=["gravity apart", "French", "Polish"],
)
def test_phyphox_keeps_its_pause_under_any_names(tmp_path, files):
    recording = read(write_all(tmp_path, files | {"meta/time.csv": PAUSE}))
    assert_motion(recording, TIME + 60 * (COUNT >= 200))


@pytest.mark.parametrize(
    "files",
    [
        {"a_Linear Acceleration_100.000Hz.csv": metawear(FREE / G), "b.csv": metawear(GRAVITY / G)},
        {"gravity test.csv": metawear(ACC)},
    ],
    ids=" ".join,
)
def test_metawear_gravity_is_told_by_its_values(tmp_path, files):
    assert_motion(read(write_all(tmp_path, files)), gyr=None)


def test_metawear_gravity_alone_is_no_accelerometer(tmp_path):
    with pytest.raises(InputError, match="only the direction of gravity"):
        read(write(tmp_path, metawear((GRAVITY / G).round(3))))


def test_sensors_in_one_file_are_told_by_their_addresses(tmp_path):
    header = "Timestamp,Address," + axes("Acc_{a}", "Gyr_{a}")
    one, other = "DA:2B:3C:4D:5E:01", "DA:2B:3C:4D:5E:02"
    assert_motion(read(write(tmp_path, table(header, EPOCH_MS * 1000, [one] * 400, MS2, GYR))))
    with pytest.raises(InputError, match=f"several sensors: {one}, {other}"):
        read(write(tmp_path, table(header, EPOCH_MS * 1000, [one, other] * 200, MS2, GYR)))
