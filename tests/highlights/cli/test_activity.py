import json

import pytest

from analysis.readers import write_csv
from analysis.simulate import simulate_player


@pytest.fixture
def walk(tmp_path):
    player = simulate_player(500, 30, rate_hz=100, kicks=[], activities=["walk"])
    write_csv(player.sensors[0].recording, tmp_path / "walk.csv")
    return tmp_path / "walk.csv"


def test_json_holds_spans_minutes_and_the_estimate(bootcut, walk):
    result = json.loads(bootcut("activity", "--sensor", walk, "--json").stdout)
    assert result["spans"][-1].keys() == {"start_s", "end_s", "label"}
    assert result["minutes"]["walk"] > 0.35
    assert result["met_is_rough"]


def test_text_marks_the_estimate_as_rough(bootcut, walk):
    assert "MET on average (a rough estimate" in bootcut("activity", "--sensor", walk).stdout
