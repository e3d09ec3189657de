"""MbientLab MetaWear and MetaMotion: MetaBase writes a file for each signal, timed by epoch."""

import re

from analysis.readers.table import Table
from analysis.readers.tables import Export, Habits


def habits(table: Table, export: Export) -> Habits | None:
    if table.find(r"epoch? ?\(ms\)") is None or table.find(r"x-axis.*") is None:
        return None
    address = re.search(r"_((?:[0-9A-F]{2}[:-]?){6})_", table.source.place.name)
    return Habits("metawear", device_id=address[1] if address else None)
