import numpy as np
import pytest

from analysis.dataset import load_dataset
from analysis.evaluation import evaluate


@pytest.mark.slow
def test_real_walking_and_running_are_told_apart_in_recordings_left_out(real_data):
    seconds = evaluate(load_dataset(real_data / "kicks"), methods=())["activity"]["confusion"]
    # The labelled stretches include their pauses, which are rightly called standing.
    moving = {name: seconds[name]["walk"] + seconds[name]["run"] for name in ("walk", "run")}
    assert np.mean([seconds[name][name] / total for name, total in moving.items()]) >= 0.95
    assert all(total > 0.85 * sum(seconds[name].values()) for name, total in moving.items())
