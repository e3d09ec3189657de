"""Plot the simulator's signals against real kicks, real gait and motion-captured kicks.

python -m benchmarks.simulator $BOOTCUT_REAL_DATA -o simulator.png
"""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from analysis.dataset import load_dataset
from analysis.kicks.phases import find_contact, find_swing_axis
from analysis.resample import excerpt, interpolate
from analysis.simulate import PlannedKick, simulate_player
from benchmarks.mocap import shin_recording

GRID_S = np.arange(-0.5, 0.4, 0.004)
COLOURS = {"Real": "#1f2937", "Motion capture": "#2563eb", "Simulated": "#ea580c"}
PLAYERS = range(600, 630)
BALL_KMH = {"full_instep": (60, 90), "side_foot": (30, 55)}  # what amateurs do in a drill

# Title, real recording, its label, and the simulated sensor's placement, rate and range.
COLUMNS = [
    ("Shot, shin", "shin_102hz_takes", "full_instep", "shin", 102, 32),
    ("Pass, shin", "shin_102hz_takes", "side_foot", "shin", 102, 32),
    ("Shot, shoe", "shoe_100hz_takes", "full_instep", "shoe", 100, 16),
    ("Pass, shoe", "shoe_100hz_takes", "side_foot", "shoe", 100, 16),
    ("Walking, shoe", "shoe_205hz_walk", "walk", "shoe", 205, 16),
    ("Running, shin", "shin_62hz_150357", "run", "shin", 62, 4),
]


def curves(recording, at_s):
    """The size of the acceleration and, if recorded, the rate about the swing's axis."""
    part = excerpt(recording, at_s, 1, 1)
    acc_g = np.linalg.norm(interpolate(part.time_s, part.acc_g, at_s + GRID_S), axis=1)
    axis = find_swing_axis(recording, at_s)
    if axis is None:
        return acc_g, np.full_like(acc_g, np.nan)
    return acc_g, interpolate(part.time_s, part.gyr_dps, at_s + GRID_S) @ axis


def mid_swing_s(recording, near_s):
    """In gait, the longest turn in one direction is the forward swing."""
    part = excerpt(recording, near_s, 0.9, 0.9)
    length = round(0.25 * recording.rate_hz)
    turned = np.column_stack([np.convolve(a, np.hanning(length), "same") for a in part.gyr_dps.T])
    main = turned[:, turned.std(axis=0).argmax()]
    forward = 1 if (main > 0).mean() < 0.5 else -1
    return part.time_s[(forward * main).argmax()]


def instances(session, name):
    recording = session.sensors[0].recording
    for label in (label for label in session.labels if label.name == name):
        if label.end_s is None:
            yield curves(recording, find_contact(recording, label.start_s))
        else:
            for near_s in np.arange(label.start_s + 1.5, label.end_s - 1.5, 2):
                yield curves(recording, mid_swing_s(recording, near_s))


def simulated(name, placement, rate_hz, range_g):
    for seed, speed_kmh in zip(
        PLAYERS, np.linspace(*BALL_KMH.get(name, (0, 0)), len(PLAYERS)), strict=True
    ):
        player = simulate_player(
            seed,
            12,
            rate_hz=rate_hz,
            placement=placement,
            sides=["right"],
            kicks=[PlannedKick(6, name, "right", speed_kmh)] if name in BALL_KMH else [],
            activities=["stand" if name in BALL_KMH else name],
            acc_range_g=range_g,
        )
        yield from instances(player.as_session(str(seed)), name)


def draw(axes, title, sources):
    axes[0].set_title(title)
    for source, examples in sources.items():
        peaks = []
        for ax, signals in zip(axes, np.swapaxes(list(examples), 0, 1), strict=True):
            if np.isnan(signals).all():
                peaks.append("")
                continue
            low, median, high = np.nanpercentile(signals, [10, 50, 90], axis=0)
            ax.fill_between(GRID_S, low, high, color=COLOURS[source], alpha=0.18, linewidth=0)
            ax.plot(GRID_S, median, color=COLOURS[source], label=source)
            peaks.append(f"{np.nanmedian(signals.max(axis=1)):.{0 if peaks else 1}f}")
        print(f"| {title} | {source} | {' | '.join(peaks)} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("-o", "--output", type=Path, default=Path("simulator.png"))
    options = parser.parse_args()
    real = {session.name: session for session in load_dataset(options.data / "kicks").sessions}
    mocap = [curves(*shin_recording(path)) for path in sorted(options.data.glob("mocap/*.bvh"))]

    figure = Figure(figsize=(18, 6), layout="constrained")
    grid = figure.subplots(2, len(COLUMNS), sharex=True)
    print("| Motion | Source | Median peak, g | Median peak, °/s |\n|---|---|---|---|")
    for axes, (title, recording, name, *sensor) in zip(grid.T, COLUMNS, strict=True):
        sources = {"Real": instances(real[recording], name), "Simulated": simulated(name, *sensor)}
        draw(axes, title, sources | ({"Motion capture": mocap} if title == "Shot, shin" else {}))
    grid[0, 0].legend(frameon=False, fontsize="small", loc="upper left", handlelength=1)
    grid[0, 0].set_ylabel("Acceleration, g")
    grid[1, 0].set_ylabel("Rate about the swing's axis, °/s")
    figure.supxlabel(
        "Seconds from contact, or from mid swing. Median, and 10th to 90th percentile."
    )
    figure.savefig(options.output, dpi=90)


if __name__ == "__main__":
    main()
