"""Write each sheet of a workbook as a tab-separated file, and print the sheets' names as JSON.

    python sheets.py WORKBOOK FOLDER MEMORY_BYTES

This runs as a process of its own: a damaged or vastly sparse workbook can make the native
parser abort, which no `except` catches.
"""

import csv
import json
import sys
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from python_calamine import CalamineWorkbook


def _cell(value: object) -> object:
    if isinstance(value, timedelta):
        return value.total_seconds()
    return int(value) if isinstance(value, float) and value.is_integer() else value


def main(path: Path, folder: Path, memory_bytes: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has this limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    with path.open("rb") as file:
        workbook = CalamineWorkbook.from_filelike(file)
    for number, name in enumerate(workbook.sheet_names):
        rows = workbook.get_sheet_by_name(name).to_python()
        with (folder / str(number)).open("w", encoding="utf-8", newline="") as sheet:
            csv.writer(sheet, delimiter="\t").writerows(map(_cell, row) for row in rows)
    print(json.dumps(workbook.sheet_names))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]))
