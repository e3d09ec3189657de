import json

import pytest


@pytest.fixture
def drill(real_data):
    return ["--sensor", real_data / "drill/sensor.csv", "--placement", "shin"]


def test_the_drill_syncs_itself(bootcut, real_data, drill):
    result = bootcut("sync", *drill, "--video", real_data / "drill/footage.mp4", "--json")
    found = json.loads(result.stdout)
    assert found.keys() == {"offset_s", "drift", "confidence", "matched"}
    assert found["offset_s"] == pytest.approx(-97.4, abs=0.08)
    assert found["matched"] >= 12


@pytest.mark.parametrize("video", ["gopro_max_gpmf_timecode.mp4", "juggle_sam2.mp4"])
def test_unrelated_or_silent_footage_exits_3(bootcut, real_data, drill, video):
    result = bootcut("sync", *drill, "--video", real_data / "footage" / video, "--json")
    assert (result.exit_code, result.stdout) == (3, "")
    assert video in result.stderr
    assert "--offset" in result.stderr


@pytest.mark.parametrize("recording", ["shin_62hz_144028.csv", "shin_62hz_144832.csv"])
def test_the_same_players_other_drills_do_not_fit_the_footage(bootcut, real_data, recording):
    sensor = ["--sensor", real_data / "kicks" / recording, "--placement", "shin"]
    assert bootcut("sync", *sensor, "--video", real_data / "drill/footage.mp4").exit_code == 3
