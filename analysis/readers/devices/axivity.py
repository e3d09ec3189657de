"""Axivity AX3 and AX6: the sensor's own CWA file, and OmGui's CSV, which has no header."""

from datetime import datetime

import numpy as np

from analysis.errors import InputError
from analysis.readers import limits
from analysis.readers.headerless import split_columns
from analysis.readers.sources import Source
from analysis.readers.stream import Kind, Settings, Signal, Stream, Timing
from analysis.readers.table import Table
from analysis.readers.tables import Export, Habits
from analysis.readers.triples import Triple

FORMAT = "axivity"
_MAGIC = b"MD\xfc\x03"
_BLOCK_BYTES = 512
_SAMPLES_PER_BLOCK_AT = 1024 + 28
_FINEST_STEP_G = 1 / 16384
_PREFIXES: dict[Kind, str] = {"acc": "acc", "gyr": "gyro"}


def read(source: Source, settings: Settings) -> list[Stream] | None:
    if not source.head.startswith(_MAGIC):
        return None
    from cwa_reader_rs import read_cwa_file, read_metadata

    per_block = source.head[_SAMPLES_PER_BLOCK_AT : _SAMPLES_PER_BLOCK_AT + 1]
    limits.check_rows(source.name, source.size_bytes // _BLOCK_BYTES * int.from_bytes(per_block))
    try:
        device_id = str(read_metadata(str(source.path))["device_id"])
        frame = read_cwa_file(
            str(source.path),
            include_magnetometer=False,
            include_temperature=False,
            include_light=False,
            include_battery=False,
        )
    except (RuntimeError, ValueError, OverflowError) as error:
        raise InputError(
            f"{source.name} is a damaged or empty Axivity file ({error}). "
            "Download it from the sensor again."
        ) from error
    time_s = (frame.index.to_numpy() - np.datetime64("1970")) / np.timedelta64(1, "s")
    signals = {
        kind: Signal(frame[[f"{prefix}_{axis}" for axis in "xyz"]].to_numpy(np.float32), 1.0)
        for kind, prefix in _PREFIXES.items()
        if f"{prefix}_x" in frame
    }
    return [Stream(source.name, FORMAT, Timing(time_s, datetime(1970, 1, 1)), signals, device_id)]


def habits(table: Table, export: Export) -> Habits | None:
    if table.has_header:
        return None if table.find(r"Accel-X \(g\)") is None else Habits(FORMAT)
    times, values = split_columns(table)
    if times != [0] or len(values) < 3 or not _in_binary_steps_of_g(table, values[:3]):
        return None
    triples = [Triple("acc", tuple(values[:3]))]
    # An AX3 may add light, temperature and battery, which unlike a gyroscope are never negative.
    if len(values) >= 6 and any(
        min(table.numbers(column), default=-1) < 0 for column in values[3:6]
    ):
        triples.append(Triple("gyr", tuple(values[3:6])))
    return Habits(FORMAT, acc_scale=1.0, gyr_scale=1.0, triples=triples)


def _in_binary_steps_of_g(table: Table, columns: list[int]) -> bool:
    """The export's fingerprint, which gives the unit even where gravity does not."""
    values = np.concatenate([table.numbers(column) for column in columns])
    steps = values / _FINEST_STEP_G
    is_stepped = np.mean(np.abs(steps - steps.round()) < 0.02) > 0.98
    return bool(is_stepped and np.abs(values).max(initial=0) <= 16 and (values * 8 % 1).any())
