"""Goalkeeper accuracy on one real keeper, leaving one dive and its surroundings out at a time.

python -m benchmarks.keeper $BOOTCUT_REAL_DATA/keeper
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from analysis import keeper
from analysis.chain.scoring import EventScore, score_events
from analysis.chain.splits import folds
from analysis.dataset import load_dataset
from analysis.resample import resample


def turned(recording, degrees):
    turn = Rotation.from_rotvec(degrees * np.array([1, 2, 2]) / 3, degrees=True).as_matrix()
    return replace(recording, acc_g=recording.acc_g @ turn, gyr_dps=recording.gyr_dps @ turn)


# Only the held-out part is changed.
SENSORS = {
    "As recorded": lambda recording: recording,
    "No gyroscope": lambda recording: replace(recording, gyr_dps=None),
    "Clipped at 4 g": lambda recording: replace(recording, acc_g=recording.acc_g.clip(-4, 4)),
    "50 Hz": lambda recording: resample(recording, 50),
    "200 Hz": lambda recording: resample(recording, 200),
    "Turned by 20°": lambda recording: turned(recording, 20),
    "Turned by 150°": lambda recording: turned(recording, 150),
}


def leave_one_dive_out(session, sensors=SENSORS):
    scores = dict.fromkeys(sensors, EventScore())
    for fold in folds([session], blocks=len(session.events)):
        model = keeper.fit(fold.train)
        (held_out,) = fold.test
        (glove,) = held_out.sensors
        for name, change in sensors.items():
            events = keeper.detect([replace(glove, recording=change(glove.recording))], model)
            scores[name] += score_events(held_out, events)
    return scores


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dataset", type=Path)
    (session,) = load_dataset(parser.parse_args().dataset).sessions
    print("Real data, one keeper. Targets as recorded: 16 found, precision 0.90, side 0.90.\n")
    print("| Sensor | Dives found | False | Precision | Right side |\n|---|---|---|---|---|")
    for name, score in leave_one_dive_out(session).items():
        right = sum(label.name == event.type for label, event in score.matched)
        found = len(score.matched)
        print(
            f"| {name} | {found} of {len(session.events)} | {len(score.false)} "
            f"| {score.precision or 0:.2f} | {right} of {found} |"
        )


if __name__ == "__main__":
    main()
