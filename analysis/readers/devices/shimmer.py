"""Shimmer, from Consensys: the wide-range accelerometer is taken, and calibrated columns."""

import re

from analysis.readers.clocks import tick_clock, time_columns
from analysis.readers.table import Table
from analysis.readers.tables import Export, Habits

_CRYSTAL_HZ = 32768


def habits(table: Table, export: Export) -> Habits | None:
    column = table.find(r".*Accel_(WR|LN)_X.*|.*(Wide.?Range|Low.?Noise).Accel\w*.X.*")
    if column is None:
        return None
    device = re.match(r"(?i)(.+)_Accel_", table.names[column])
    times = time_columns(table)
    # Uncalibrated exports count the ticks of the sensor's crystal.
    in_ticks = bool(times) and re.search(r"(?i)tick|no.units", table.units[times[0]])
    return Habits(
        "shimmer",
        clock=tick_clock(times[0], 1 / _CRYSTAL_HZ) if in_ticks else None,
        device_id=device[1] if device else None,
    )
