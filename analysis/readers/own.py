"""The project's own CSV."""

from pathlib import Path

import numpy as np
import polars as pl

from analysis.recording import Recording

TIME = "time_s"
ACC = ("acc_x_g", "acc_y_g", "acc_z_g")
GYR = ("gyr_x_dps", "gyr_y_dps", "gyr_z_dps")


def write_csv(recording: Recording, path: Path) -> None:
    """Write a recording as the project's CSV, which `read` gives back unchanged."""
    columns = {TIME: recording.time_s.round(6)}
    for names, values, decimals in ((ACC, recording.acc_g, 4), (GYR, recording.gyr_dps, 2)):
        if values is not None:
            columns |= dict(zip(names, values.astype(np.float64).round(decimals).T, strict=True))
    pl.DataFrame(columns).write_csv(path)
