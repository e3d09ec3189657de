"""Each family's variants, written from its documented layout."""

import json
import struct

import numpy as np
import pytest

from analysis.errors import InputError, MissingSettingError
from analysis.readers import read, summarise
from tests.analysis.readers.files import (
    ACC,
    COUNT,
    EPOCH_MS,
    GYR,
    MS2,
    RAD,
    TIME,
    G,
    assert_motion,
    axes,
    motion,
    stamps,
    table,
    told,
    write,
)

BLANK = [""] * 400
XSENS = "PacketCounter,SampleTimeFine,Acc_X,Acc_Y,Acc_Z,Gyr_X,Gyr_Y,Gyr_Z"
DOT_TOP = (
    "sep=,\nDeviceTag:,Left\nSyncStatus:,Synced\nOutputRate:,100Hz\n"
    "StartTime: ,2024-05-18_15:30:00_000 CEST\n\n"
)
FINE_US = (COUNT * 10_000 - 1_500_000) % 2**32
HALF_TURNS = np.column_stack([np.ones(400), np.sin(RAD / 200)])
ACTIGRAPH_TOP = (
    "--- Data File Created By ActiGraph GT3X+ date format dd/MM/yyyy at 100 Hz ---\n"
    "Serial Number: TAS1\nStart Time 15:30:00\nStart Date 06/05/2024\n"
    "Epoch Period (hh:mm:ss) 00:00:00\n---\n"
)
VICON_TOP = (
    "Devices\n100\n,,TS-1 - accel,,,TS-1 - gyro,,\nFrame,Sub Frame,x,y,z,x,y,z\n"
    ",,mm/s²,mm/s²,mm/s²,deg/s,deg/s,deg/s"
)


def wit_times(separator):
    return [f" 2024-5-18 15:30:{n // 100}{separator}{n % 100 * 10}" for n in COUNT]


TABLES = {
    "movella_dot wrapping": DOT_TOP + table(XSENS, COUNT, FINE_US, MS2, GYR),
    "movella_dot without its top lines": table(XSENS, COUNT, FINE_US, MS2, GYR, BLANK),
    "movella_dot increments": DOT_TOP
    + table(
        "PacketCounter,SampleTimeFine,dq_W,dq_X,dq_Y,dq_Z,dv[1],dv[2],dv[3]",
        COUNT,
        FINE_US,
        HALF_TURNS,
        MS2 / 100,
    ),
    "xsens_mt fine time": "// DeviceId: 1\n" + table(XSENS, COUNT, COUNT * 100, MS2, RAD),
    "xsens_mt counter wrapping": "// Update Rate: 100.0Hz\n"
    + table(XSENS, (COUNT - 99) % 2**16, BLANK, MS2, RAD),
    "xsens_mt increments": "// Update Rate: 100.0Hz\n"
    + table(
        f"PacketCounter,{axes('VelInc_{A}')},OriInc_q0,OriInc_q1,OriInc_q2,OriInc_q3",
        COUNT,
        MS2 / 100,
        HALF_TURNS,
    ),
    "axivity with a header": table(
        "Time," + axes(" Accel-{A} (g)", " Gyro-{A} (d/s)"), stamps(TIME), ACC, GYR
    ),
    "axivity in seconds": table("", TIME, ((ACC * 4096).round() / 4096).round(6), GYR),
    "blue_trident with trajectories": table(VICON_TOP, COUNT // 4 + 1, COUNT % 4, MS2 * 1000, GYR)
    + table(
        "\nTrajectories\n25\n,,Toe,,\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm",
        COUNT[:100],
        COUNT[:100] * 0,
        ACC[:100],
    ),
    "blue_trident from Capture.U": table(
        "unix_timestamp_microsec,time_s," + axes("a{a}_m/s/s", "g{a}_deg/s"),
        EPOCH_MS * 1000,
        TIME,
        MS2,
        GYR,
    ),
    "shimmer with dates and raw columns": table(
        '"sep=\t"\nS_Timestamp_FormattedUnix_CAL\t'
        + axes(
            "S_Accel_LN_{A}_CAL",
            "S_Accel_WR_{A}_UNCAL",
            "S_Accel_WR_{A}_CAL",
            "S_Gyro_{A}_CAL",
            separator="\t",
        )
        + "\nyyyy/mm/dd hh:mm:ss.000\t"
        + axes("m/(s^2)", "no_units", "m/(s^2)", "deg/s", separator="\t"),
        *(stamps(TIME, "%Y/%m/%d %H:%M:%S.%f"), MS2 / 2, MS2 * 99, MS2, GYR),
        separator="\t",
    ),
    "witmotion app": table(
        "time\tDeviceName\tChipTime()\t"
        + axes("Acc{A}(g)", "As{A}(°/s)", "Angle{A}(°)", separator="\t"),
        *(wit_times(":"), ["WT901"] * 400, ["null"] * 400, ACC, GYR, GYR),
        separator="\t",
    ),
    "witmotion program": table(
        "Time,Device name,Chip Time()," + axes("Acceleration {A}(g)", "Angular velocity {A}(°/s)"),
        *(stamps(COUNT // 7 * 0.07, " %H:%M:%S.%f"), ["COM3"] * 400, wit_times("."), ACC, GYR),
    ),
    "witmotion in Chinese": table(
        "时间," + axes("加速度{A}(g)", "角速度{A}(°/s)"), stamps(TIME), ACC, GYR
    ).encode("gbk"),
    "physics_toolbox with clock times": table(
        "time;" + axes("gF{a}", "w{a} (rad/s)", separator=";"),
        *([stamp[:-3] for stamp in stamps(TIME, "%H:%M:%S:%f")], ACC, RAD),
        separator=";",
    ).replace(".", ","),
    "xio_ngimu": table(
        "Time (s)," + axes("Gyroscope {A} (deg/s)", "Accelerometer {A} (g)"), TIME, GYR, ACC
    ),
    "actigraph IMU": ACTIGRAPH_TOP
    + table("Timestamp," + axes("Accelerometer {A}", "Gyroscope {A}"), stamps(TIME), ACC, GYR),
}


@pytest.mark.parametrize("variant", TABLES)
def test_tables(tmp_path, variant):
    recording = read(write(tmp_path, TABLES[variant]))
    assert recording.format == variant.split()[0]
    assert_motion(recording)


@pytest.mark.parametrize(
    ("status", "clock_s"), [("Synced", 2**32 / 1e6 - 1.5), ("Un Synced", None)]
)
def test_only_synced_dots_share_a_clock(tmp_path, status, clock_s):
    recording = read(write(tmp_path, TABLES["movella_dot wrapping"].replace("Synced", status)))
    assert recording.device_clock_s == pytest.approx(clock_s)
    assert (recording.device_id, str(recording.start)) == ("Left", "2024-05-18 15:30:00+02:00")


@pytest.mark.parametrize("header", ["", axes("Accelerometer {A}")])
def test_actigraph_without_timestamps(tmp_path, header):
    recording = read(write(tmp_path, ACTIGRAPH_TOP + table(header, ACC)))
    assert_motion(recording, gyr=None)
    assert str(recording.start) == "2024-05-06 15:30:00"


def test_actigraph_counts_are_not_samples(tmp_path):
    with pytest.raises(InputError, match="activity counts"):
        read(
            write(
                tmp_path,
                ACTIGRAPH_TOP.replace("00:00:00", "00:01:00") + table("", (ACC * 99).round()),
            )
        )


def test_metawear_joins_on_the_epoch_not_on_elapsed_time(tmp_path):
    header = "epoc (ms),timestamp (+0200),elapsed (s),"
    times = stamps(TIME, "%Y-%m-%dT%H.%M.%S.%f")
    write(tmp_path, table(header + axes("{a}-axis (g)"), EPOCH_MS, times, TIME, ACC), "1.csv")
    write(
        tmp_path,
        table(header + axes("{a}-axis (deg/s)"), EPOCH_MS[30:], times[30:], TIME[:-30], GYR[30:]),
        "2.csv",
    )
    write(tmp_path, table(header + axes("{a}-axis (T)"), EPOCH_MS, times, TIME, ACC), "3.csv")
    assert_motion(read(tmp_path), gyr=GYR[np.maximum(COUNT, 30)])


def test_phyphox_pause_with_decimal_commas(tmp_path):
    files = {
        "Accelerometer.csv": table('"Time (s)",' + axes('"{A} (m/s^2)"'), TIME, MS2),
        "Linear Accelerometer.csv": table('"Time (s)",' + axes('"{A} (m/s^2)"'), TIME, MS2 / 9),
        "Gyroscope.csv": table('"Time (s)",' + axes('"{A} (rad/s)"'), TIME, RAD),
        "meta/time.csv": '"event","experiment time","system time"\n"START",0E0,1716046200.5\n'
        '"PAUSE",1.995E0,1716046202.495\n"START",1.995E0,1716046262.495\n',
    }
    for name, text in files.items():
        write(tmp_path, text.replace(",", ";").replace(".", ","), name)
    assert_motion(read(tmp_path), TIME + 60 * (COUNT >= 200))
    assert told(read(tmp_path / "Accelerometer.csv").warnings, "meta/time.csv")


@pytest.mark.parametrize(("standardised", "sign"), [("false", -1), ("true", 1)])
def test_sensor_logger_on_ios(tmp_path, standardised, sign):
    signals = {
        "Accelerometer": sign * MS2 / 4,
        "Gravity": sign * MS2 * 3 / 4,
        "Gyroscope": RAD,
        "Magnetometer": ACC,
    }
    for name, values in (signals | {"AccelerometerUncalibrated": ACC / 2}).items():
        write(
            tmp_path,
            table("time,seconds_elapsed,z,y,x", EPOCH_MS * 10**6, TIME, values[:, ::-1]),
            f"{name}.csv",
        )
    write(
        tmp_path,
        f"version,device name,platform,standardisation\n3,iPhone,ios,{standardised}",
        "Metadata.csv",
    )
    recording = read(tmp_path)
    assert_motion(recording)
    assert summarise(recording)["first_acc_g"] == pytest.approx(sign * ACC[0], abs=1e-3)


def test_physics_toolbox_sensors_firing_in_turn(tmp_path):
    rows = np.arange(800)
    gyr = np.where(rows[:, None] > 0, RAD[(rows - 1) // 2], 0)
    text = table(
        "\ntime," + axes("gF{a}", "w{a}") + ",",
        rows // 2 / 100 + rows % 2 * 1e-5,
        ACC[rows // 2],
        gyr,
    )
    assert_motion(read(write(tmp_path, text)))


def test_the_high_g_accelerometer_fills_in_where_the_other_clips(tmp_path):
    acc = ACC.copy()
    acc[200:205, 2] = [12, 30, 55, 28, 17]
    header = "Timestamp (us)," + axes("Gyroscope {A} (deg/s)", "Accelerometer {A} (g)")
    write(tmp_path, table(header, COUNT * 10_000, GYR, acc.clip(-16, 16)), "Inertial.csv")
    write(
        tmp_path,
        table("Timestamp (us)," + axes("{A} Axis (g)"), COUNT * 10_000, acc + 0.3),
        "HighGAccelerometer.csv",
    )
    recording = read(tmp_path)
    assert_motion(recording, acc=acc)
    assert not told(recording.warnings, "accelerometer clips")


def movesense_packets(name, values):
    samples = [dict(zip("xyz", row, strict=True)) for row in values.tolist()]
    return [
        {"Timestamp": (n * 10 - 2000) % 2**32, name: samples[n : n + 8]} for n in range(0, 400, 8)
    ]


ACC_PACKETS, GYR_PACKETS = movesense_packets("ArrayAcc", MS2), movesense_packets("ArrayGyro", GYR)
IMU_PACKETS = [acc | gyr for acc, gyr in zip(ACC_PACKETS, GYR_PACKETS, strict=True)]
MOVESENSE = {
    "logbook": json.dumps({"Meas": {"Acc": ACC_PACKETS, "Gyro": GYR_PACKETS}}),
    "showcase": json.dumps({"data": [{"imu": packet} for packet in IMU_PACKETS]}, indent=1),
    "lines": "\n".join(json.dumps({"Body": packet}) for packet in IMU_PACKETS),
    "cut off": json.dumps({"Samples": [{"MeasIMU6": p} for p in IMU_PACKETS + IMU_PACKETS[:1]]})[
        :-200
    ],
}


@pytest.mark.parametrize("variant", MOVESENSE)
def test_movesense(tmp_path, variant):
    assert_motion(read(write(tmp_path, MOVESENSE[variant])))


def test_a_lost_movesense_packet_is_a_gap(tmp_path):
    recording = read(write(tmp_path, json.dumps(IMU_PACKETS[:10] + IMU_PACKETS[11:])))
    assert recording.gaps == (pytest.approx((0.79, 0.88)),)


def wit_packets(layout):
    def short(kind, payload):
        packet = bytes([0x55, kind]) + payload.ljust(8, b"\0")
        return packet + bytes([sum(packet) % 256])

    for n in COUNT:
        time = struct.pack("<6BH", 24, 5, 18, 15, 30, n // 100, n % 100 * 10)
        acc, gyr = (
            (values[n] * 32768 / top).round().astype("<i2").tobytes()
            for values, top in ((ACC, 16), (GYR, 2000))
        )
        if "short" in layout:
            yield (
                (short(0x50, time) if "timed" in layout else b"")
                + short(0x51, acc)
                + short(0x52, gyr)
            )
        else:
            yield b"\x55\x61" + acc + gyr + bytes(6) + (time if "timed" in layout else b"")


@pytest.mark.parametrize("layout", ["short timed", "combined timed", "short", "combined"])
def test_witmotion_packets_after_a_torn_start(tmp_path, layout):
    path = write(tmp_path, b"\x07\x55\x51\x00" + b"".join(wit_packets(layout)), "WIT1.TXT")
    if "timed" in layout:
        assert str(read(path).start) == "2024-05-18 15:30:00"
    else:
        with pytest.raises(MissingSettingError):
            read(path)
    assert_motion(read(path, rate_hz=100))


def test_a_long_xsens_file_wraps_several_times(tmp_path):
    _, acc, gyr = motion(3000)
    counter = np.arange(3000) + np.arange(3000) // 100 * 9000  # long dropouts, to get there quickly
    text = table(XSENS, counter % 2**16, [""] * 3000, acc * G, np.radians(gyr))
    assert_motion(
        read(write(tmp_path, "// Update Rate: 100.0Hz\n" + text)), counter / 100, acc, gyr
    )
