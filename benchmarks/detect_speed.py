"""Time and memory of `bootcut detect` on a simulated match, against polars parsing its files.

    python -m benchmarks.detect_speed --work DIR [--minutes 90]

detect is timed as a whole process, start-up included, and polars for its parsing alone.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

_PARSE = """
import sys, time, polars
began = time.perf_counter()
for path in sys.argv[1:]:
    polars.read_csv(path)
print(time.perf_counter() - began)
"""
_DETECT = "from highlights.cli import main; main()"
_MAX_RATIO = 4.0
_MAX_GB = 1.5


@dataclass(frozen=True)
class Run:
    wall_s: float
    cpu_s: float
    peak_gb: float
    output: str


def _write_match(minutes: float, paths: list[Path]) -> None:
    from analysis.readers import write_csv
    from analysis.simulate import simulate_player

    player = simulate_player(
        1, 60 * minutes, kicks_per_minute=1, claps=True, right_offset_s=0.7, right_drift=1e-4
    )
    for sensor, path in zip(player.sensors, paths, strict=True):
        write_csv(sensor.recording, path.with_suffix(".draft"))
        path.with_suffix(".draft").rename(path)


def _match_files(work: Path, minutes: float) -> list[Path]:
    paths = [work / f"match_{minutes:g}min_{side}.csv" for side in ("left", "right")]
    if not all(path.exists() for path in paths):
        # In a process of its own: a child's peak memory starts from its parent's.
        with get_context("spawn").Pool(1) as pool:
            pool.apply(_write_match, (minutes, paths))
    return paths


def _run(program: str, *arguments: str | Path) -> Run:
    began = time.perf_counter()
    command = [sys.executable, "-c", program, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    cpu_s = usage.ru_utime + usage.ru_stime
    return Run(time.perf_counter() - began, cpu_s, peak_bytes / 1e9, output)


def _measure(work: Path, minutes: float, repeats: int) -> tuple[float, Run]:
    left, right = _match_files(work, minutes)
    parses, detections = [], []
    for _ in range(repeats):
        parses.append(_run(_PARSE, left, right))
        detections.append(_run(_DETECT, "detect", "--left", left, "--right", right, "--json"))
    parse_s = min(float(run.output) for run in parses)
    best = min(detections, key=lambda run: run.wall_s)
    print(
        f"{minutes:5g} min, {(left.stat().st_size + right.stat().st_size) / 1e6:4.0f} MB: "
        f"polars {parse_s:.2f} s ({min(run.cpu_s for run in parses):.2f} s CPU), "
        f"detect {best.wall_s:.2f} s ({best.cpu_s:.2f} s CPU), {best.peak_gb:.2f} GB, "
        f"{len(json.loads(best.output)['events'])} kicks"
    )
    return parse_s, best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, required=True, help="keeps the generated files")
    parser.add_argument("--minutes", type=float, default=90)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)

    (_, third), (_, two_thirds), (parse_s, whole) = (
        _measure(arguments.work, arguments.minutes * thirds / 3, arguments.repeats)
        for thirds in (1, 2, 3)
    )
    ratio = whole.wall_s / parse_s
    print(f"detect / parse: {ratio:.2f} (target at most {_MAX_RATIO:g})")
    print(f"peak memory: {whole.peak_gb:.2f} GB (target under {_MAX_GB:g})")
    print(
        f"three times the length takes {whole.wall_s / third.wall_s:.2f} times as long (linear: 3)"
    )
    print(
        f"the second third adds {two_thirds.wall_s - third.wall_s:.2f} s, "
        f"the last {whole.wall_s - two_thirds.wall_s:.2f} s"
    )
    sys.exit(ratio > _MAX_RATIO or whole.peak_gb >= _MAX_GB)


if __name__ == "__main__":
    main()
