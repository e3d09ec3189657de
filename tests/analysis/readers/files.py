"""A made-up motion with known values, and ways to write it down."""

import numpy as np

G = 9.80665
OWN = "time_s,acc_x_g,acc_y_g,acc_z_g,gyr_x_dps,gyr_y_dps,gyr_z_dps"


def motion(count=400, rate_hz=100.0, swing_deg=40.0):
    """Times, g and deg/s of a sensor that swings about its x axis once a second."""
    noise = np.random.default_rng(0).normal(size=(count, 6))
    time_s = np.arange(count) / rate_hz
    phase = 2 * np.pi * time_s
    angle, still = np.radians(swing_deg) * np.sin(phase), np.zeros(count)
    acc = np.column_stack([still, np.sin(angle), np.cos(angle)]) + 0.01 * noise[:, :3]
    gyr = np.column_stack([2 * np.pi * swing_deg * np.cos(phase), still, still]) + noise[:, 3:]
    return time_s, acc.round(4), gyr.round(2)


TIME, ACC, GYR = motion()
COUNT = np.arange(len(TIME))
MS2, RAD = ACC * G, np.radians(GYR)
GRAVITY = MS2 / np.linalg.norm(ACC, axis=1, keepdims=True)
EPOCH_MS = 1716046200_000 + COUNT * 10


def axes(*patterns, separator=","):
    return separator.join(pattern.format(a=a, A=a.upper()) for pattern in patterns for a in "xyz")


def table(header, *columns, separator=","):
    """Each column is a list of values, or an array of several."""
    cells = [np.asarray(column, dtype=object).reshape(len(column), -1) for column in columns]
    rows = [separator.join(map(_cell, row)) for row in np.hstack(cells)]
    return "\n".join([header, *rows] if header else rows) + "\n"


def _cell(value):
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def stamps(time_s, spelling="%Y-%m-%d %H:%M:%S.%f", start="2024-05-18T15:30:00"):
    moments = np.datetime64(start, "us") + (time_s * 1e6).round().astype("timedelta64[us]")
    return [moment.strftime(spelling) for moment in moments.tolist()]


def write(folder, content, name="sensor.csv"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def write_all(folder, files):
    for name, content in files.items():
        write(folder, content, name)
    return folder


def assert_motion(recording, time_s=TIME, acc=ACC, gyr=GYR, time_tolerance_s=1e-5):
    np.testing.assert_allclose(recording.time_s, time_s - time_s[0], atol=time_tolerance_s)
    np.testing.assert_allclose(recording.acc_g, acc, atol=2e-3)
    if gyr is None:
        assert recording.gyr_dps is None
    else:
        np.testing.assert_allclose(recording.gyr_dps, gyr, atol=0.1)


def told(sentences, words):
    return any(words in sentence for sentence in sentences)
