"""Sensor files in, a `Recording` out."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import polars as pl

from analysis.errors import InputError
from analysis.readers.own import ACC, GYR, TIME, write_csv
from analysis.readers.summary import summarise
from analysis.recording import Recording

__all__ = ["group_files", "read", "summarise", "write_csv"]


def read(
    paths: Path | Sequence[Path],
    *,
    rate_hz: float | None = None,
    acc_unit: str | float | None = None,
    gyr_unit: str | float | None = None,
) -> Recording:
    """Read one sensor's files."""
    path = paths if isinstance(paths, Path) else paths[0]
    try:
        table = pl.read_csv(
            path, schema_overrides={TIME: pl.Float64} | dict.fromkeys(ACC + GYR, pl.Float32)
        )
        time_s = table[TIME].to_numpy()
        acc_g = table.select(ACC).to_numpy()
    except (OSError, pl.exceptions.PolarsError) as error:
        raise InputError(f"{path.name} is not a sensor CSV. Export it again.") from error
    gyr_dps = table.select(GYR).to_numpy() if GYR[0] in table.columns else None
    steps = np.diff(time_s)
    rate = 1 / float(steps[steps < 1.6 * np.median(steps)].mean())
    return Recording(time_s - time_s[0], acc_g, gyr_dps, rate)


def group_files(paths: Iterable[Path]) -> list[list[Path]]:
    """Sort a pile of files into one list for each sensor."""
    return [[path] for path in paths]
