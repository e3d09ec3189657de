"""Sensor Logger: a CSV for each signal, or one JSON. Only a signal's name says what it is."""

import re
from array import array
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.readers import limits, records
from analysis.readers.clocks import tick_clock
from analysis.readers.counters import unwrap
from analysis.readers.dates import UNIX_EPOCH
from analysis.readers.sources import Source, text_beside
from analysis.readers.stream import Kind, Notes, Settings, Signal, Stream, Timing
from analysis.readers.table import Table
from analysis.readers.tables import Export, Habits
from analysis.readers.triples import Triple, find_triples
from analysis.readers.units import DEG_PER_RAD, G_PER_MS2

FORMAT = "sensor_logger"
# Longer names first. The uncalibrated accelerometer is in g or m/s², by platform and setting.
_SIGNALS: dict[str, tuple[Kind, float | None]] = {
    "AccelerometerUncalibrated": ("spare_acc", None),
    "GyroscopeUncalibrated": ("spare_gyr", DEG_PER_RAD),
    "TotalAcceleration": ("acc", G_PER_MS2),
    "Accelerometer": ("free_acc", G_PER_MS2),
    "Gravity": ("gravity", G_PER_MS2),
    "Gyroscope": ("gyr", DEG_PER_RAD),
}
_OTHER_DEVICES = r"watch|wrist|headphone"


def habits(table: Table, export: Export) -> Habits | None:
    time, elapsed = table.find("time"), table.find("seconds_elapsed")
    if time is None or elapsed is None:
        return None
    metadata = text_beside(table.source, export.sources, r"\W*version\W+device name").split("\n")
    cells = [re.split(r"[,;\t]", line.replace('"', "")) for line in [*metadata, ""][:2]]
    is_negated = _is_negated(dict(zip(*cells, strict=False)))
    # A spreadsheet rounds nanoseconds since 1970 to six digits, but leaves the stopwatch alone.
    is_intact = len(set(table.numbers(time))) >= len(set(table.numbers(elapsed))) / 2
    return Habits(
        FORMAT,
        triples=_triples(table, is_alone=len(export.sources) == 1),
        clock=tick_clock(time, 1e-9) if is_intact else tick_clock(elapsed, 1.0),
        finish=lambda stream: [replace(stream, acc_negated=is_negated)],
    )


def _triples(table: Table, *, is_alone: bool) -> list[Triple]:
    file_name = table.source.place.name.lower()
    if re.search(_OTHER_DEVICES, file_name) and not is_alone:
        return []
    name = next((name for name in _SIGNALS if name.lower() in file_name), None)
    axes = tuple(column for axis in "xyz" if (column := table.find(axis)) is not None)
    if name is None:
        return find_triples(table) if is_alone else []
    kind, scale = _SIGNALS[name]
    return [Triple(kind, axes, scale)]


def _is_negated(metadata: dict[str, Any]) -> bool:
    """iOS gives acceleration the opposite sign, unless the app is told to standardise it."""
    is_standardised = str(metadata.get("standardisation")).lower() == "true"
    return str(metadata.get("platform")).lower() == "ios" and not is_standardised


def read(source: Source, settings: Settings) -> list[Stream] | None:
    if not records.is_json(source) or not re.search(
        r'"(seconds_elapsed|sampleRateMs)"', source.text
    ):
        return None
    rows: dict[str, array[float]] = defaultdict(lambda: array("d"))
    metadata: dict[str, Any] = {}

    def visit(record: dict[str, Any]) -> None:
        if record.get("sensor") in _SIGNALS:
            rows[record["sensor"]].extend(
                records.number(record.get(key)) for key in ("time", *"xyz")
            )
        elif record.get("sensor") == "Metadata":
            metadata.update(record)

    notes = Notes()
    records.visit_objects(source, visit, notes)
    streams = []
    for name, numbers in rows.items():
        table = np.frombuffer(numbers).reshape(-1, 4)
        limits.check_rows(source.name, len(table))
        kind, scale = _SIGNALS[name]
        timing = Timing(unwrap(table[:, 0] * 1e-9, notes), UNIX_EPOCH)
        signals = {kind: Signal(table[:, 1:].astype(np.float32), scale)}
        streams.append(
            Stream(
                source.name, FORMAT, timing, signals, acc_negated=_is_negated(metadata), notes=notes
            )
        )
    return streams
