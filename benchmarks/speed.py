"""Ball speed: error on simulated players, and plausibility and stability on real kicks.

python -m benchmarks.speed $BOOTCUT_REAL_DATA/kicks
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from analysis.chain.scoring import match_events, score_events
from analysis.dataset import load_dataset
from analysis.detection import detect
from analysis.resample import resample
from analysis.simulate import simulate_player

PLAYERS = range(500, 520)  # no model has trained on these seeds
SENSORS = [
    ("shoe", 1000, 16, 2000),
    ("shoe", 100, 16, 2000),
    ("ankle", 200, 8, 2000),
    ("shin", 60, 4, 2000),
    ("shoe", 200, 8, 1000),
    ("shin", 100, 4, 500),
    ("shoe", 100, 8, 500),
]
TURN = Rotation.from_rotvec([0.9, -1.7, 0.6]).as_matrix()
MIRROR = np.array([1, 1, -1])


def gyroscope_clipped(range_dps):
    return lambda r: replace(r, gyr_dps=r.gyr_dps.clip(-range_dps, range_dps))


CHANGES = {
    "Rotated": lambda r: replace(r, acc_g=r.acc_g @ TURN, gyr_dps=r.gyr_dps @ TURN),
    "Mirrored": lambda r: replace(r, acc_g=r.acc_g * MIRROR, gyr_dps=-r.gyr_dps * MIRROR),
    "Resampled to 200 Hz": lambda r: resample(r, 200),
    "Resampled to 1000 Hz": lambda r: resample(r, 1000),
    "Clipped at 4 g": lambda r: replace(r, acc_g=r.acc_g.clip(-4, 4)),
    "Clipped at 1000 °/s": gyroscope_clipped(1000),
    "Clipped at 500 °/s": gyroscope_clipped(500),
}


def measured(session):
    """Each labelled kick that was found and given a speed."""
    pairs = score_events(session, detect(session.sensors).events).matched
    return [(label, event) for label, event in pairs if event.speed_kmh]


def simulated_errors():
    print("Simulated players, not trained on. Target in the first row: MAE under 5.5 km/h.\n")
    print("| Sensor | Kicks | MAE km/h | MAPE | Bias km/h |\n|---|---|---|---|---|")
    for placement, rate_hz, acc_g, gyr_dps in SENSORS:
        pairs = []
        for seed in PLAYERS:
            player = simulate_player(
                seed,
                90,
                rate_hz=rate_hz,
                placement=placement,
                kicks_per_minute=10,
                acc_range_g=acc_g,
                gyr_range_dps=gyr_dps,
            )
            pairs += measured(player.as_session(str(seed)))
        true, found = np.array([(label.speed_kmh, event.speed_kmh) for label, event in pairs]).T
        error = found - true
        print(
            f"| {placement}, {rate_hz} Hz, {acc_g} g, {gyr_dps} °/s | {len(pairs)} "
            f"| {np.abs(error).mean():.1f} | {np.abs(error / true).mean():.1%} "
            f"| {error.mean():+.1f} |"
        )


def real_speeds(sessions):
    pairs = [pair for session in sessions for pair in measured(session)]
    shots, passes = (
        np.array([event.speed_kmh for label, event in pairs if label.name == name])
        for name in ("full_instep", "side_foot")
    )
    print("\nReal kicks. Targets: 10-130 km/h, and the shot faster in 90 % of pairs.\n")
    for name, speeds in (("shots", shots), ("passes", passes)):
        low, median, high = np.percentile(speeds, [0, 50, 100])
        print(f"{len(speeds)} {name}: {low:.0f} to {high:.0f} km/h, median {median:.0f}")
    print(f"The shot is faster in {(shots[:, None] > passes).mean():.1%} of pairs.")


def real_stability(sessions):
    print("\nReal kicks. Target in the first four rows: within 10 %.\n")
    print("| Change | Kicks | Within 10 % | Largest change |\n|---|---|---|---|")
    originals = [[event for _, event in measured(session)] for session in sessions]
    for name, change in CHANGES.items():
        shifts = []
        for session, before in zip(sessions, originals, strict=True):
            sensors = [replace(s, recording=change(s.recording)) for s in session.sensors]
            after = detect(sensors).events
            pairs = match_events([e.time_s for e in before], [e.time_s for e in after])
            shifts += [abs((after[j].speed_kmh or 0) / before[i].speed_kmh - 1) for i, j in pairs]
        within = np.mean(np.array(shifts) <= 0.1)
        print(f"| {name} | {len(shifts)} | {within:.0%} | {max(shifts):.0%} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dataset", type=Path)
    sessions = [
        session
        for session in load_dataset(parser.parse_args().dataset).sessions
        if session.kicks and session.sensors[0].recording.gyr_dps is not None
    ]
    simulated_errors()
    real_speeds(sessions)
    real_stability(sessions)


if __name__ == "__main__":
    main()
