from dataclasses import astuple
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from analysis.dataset import load_dataset, write_dataset
from analysis.simulate import ACTIVITIES, PlannedKick, simulate_player

FORWARD, UP, RIGHT = range(3)
UNCLIPPED = {"mounting": np.eye(3), "acc_range_g": 400, "gyr_range_dps": 8000}


def one_kick(kind="full_instep", side="right", speed_kmh=80, seed=1, **settings):
    kicks = [PlannedKick(3, kind, side, speed_kmh)]
    return simulate_player(seed, 7, kicks=kicks, activities=["stand"], **UNCLIPPED | settings)


def at(recording, time_s):
    return round(time_s * recording.rate_hz)


@given(
    seed=st.integers(0, 2**32),
    pauses_s=st.lists(st.floats(2.5, 8), max_size=4),
    speed_kmh=st.floats(10, 135),
    kind=st.sampled_from(["full_instep", "side_foot"]),
    activities=st.lists(st.sampled_from(ACTIVITIES), min_size=1, unique=True),
)
def test_any_plan_is_acted_out_on_time(seed, pauses_s, speed_kmh, kind, activities):
    times_s = (1.5 + np.cumsum([0, *pauses_s])).tolist()
    kicks = [PlannedKick(time_s, kind, speed_kmh=speed_kmh) for time_s in times_s]
    player = simulate_player(seed, times_s[-1] + 4, rate_hz=100, kicks=kicks, activities=activities)

    assert [event.time_s for event in player.events] == times_s
    for event in player.events:
        assert (np.diff(astuple(event.phases)) > 0).all()
        assert not any(span.start_s <= event.time_s <= span.end_s for span in player.spans)
    for sensor in player.sensors:
        assert np.abs(sensor.recording.acc_g).max() <= 16
        assert np.abs(sensor.recording.gyr_dps).max() <= 2000


@pytest.mark.parametrize("placement", ["shoe", "ankle", "shin"])
def test_integrating_the_signals_brings_the_leg_back_to_rest(placement):
    """A strapdown navigator only ends at rest if accelerometer and gyroscope agree."""
    settings = {"placement": placement, "rate_hz": 2000, "activities": ["stand"], **UNCLIPPED}
    player = simulate_player(1, 8, kicks=[PlannedKick(6, side="right", speed_kmh=80)], **settings)
    recording, step_s = player.sensors[1].recording, 1 / 2000
    still, moving = slice(at(recording, 2)), slice(at(recording, 2), at(recording, 7.4))
    gyr_dps = (recording.gyr_dps - recording.gyr_dps[still].mean(axis=0))[moving]
    acc_g = (recording.acc_g - recording.acc_g[still].mean(axis=0) + [0, 1, 0])[moving]
    turns = Rotation.from_rotvec((gyr_dps[1:] + gyr_dps[:-1]) * step_s / 2, degrees=True)
    attitude, on_pitch_g = np.eye(3), []
    for turn, felt_g in zip(turns.as_matrix(), acc_g[1:], strict=True):
        attitude = attitude @ turn
        on_pitch_g.append(attitude @ felt_g - [0, 1, 0])
    speed_m_s = np.linalg.norm(np.cumsum(on_pitch_g, axis=0), axis=1) * 9.81 * step_s

    assert speed_m_s.max() > 7
    assert speed_m_s[-1] < 0.5
    if placement == "shoe":
        assert 1.1 < 80 / 3.6 / speed_m_s[: at(recording, 4)].max() < 1.5


def test_the_phases_are_in_the_signal():
    player = one_kick(placement="shin")
    recording, phases = player.sensors[1].recording, player.events[0].phases
    sagittal_dps = recording.gyr_dps[:, RIGHT]
    start = at(recording, phases.leg_acceleration_s)

    assert sagittal_dps[start - 5] < 0 < sagittal_dps[start + 5]
    assert recording.time_s[sagittal_dps.argmax()] == pytest.approx(phases.contact_s, abs=0.006)
    assert sagittal_dps[at(recording, phases.mid_swing_s)] > 300


def test_the_supporting_foot_lands_hard_just_before_contact():
    support = one_kick().sensors[0].recording
    magnitude_g = np.linalg.norm(support.acc_g, axis=1)
    assert 2.86 < support.time_s[magnitude_g.argmax()] < 2.91
    assert magnitude_g.max() > 8


def test_a_pass_turns_the_leg_out_and_the_legs_mirror_each_other():
    def swing_dps(kind, side):
        recording = one_kick(kind, side, 50, placement="shin").sensors[side == "right"].recording
        return recording.gyr_dps[at(recording, 2.99)]

    shot, right, left = (
        swing_dps("full_instep", "right"),
        swing_dps("side_foot", "right"),
        swing_dps("side_foot", "left"),
    )
    assert abs(shot[FORWARD]) < shot[RIGHT]
    assert abs(right[FORWARD]) > right[RIGHT] > 0
    assert left == pytest.approx(right * [-1, -1, 1], abs=10)


def test_a_jump_falls_freely():
    player = simulate_player(1, 4, kicks=[], activities=["jump"], placement="shin")
    weightless = np.linalg.norm(player.sensors[0].recording.acc_g, axis=1) < 0.15
    assert weightless.sum() > 300


def test_a_seed_is_one_motion_however_the_sensor_is_mounted():
    turned, straight = one_kick(mounting=None), one_kick()
    turned_back_g = turned.sensors[1].recording.acc_g @ turned.mountings[1]
    assert turned_back_g == pytest.approx(straight.sensors[1].recording.acc_g, abs=0.15)
    assert not np.allclose(one_kick(seed=2).sensors[1].recording.acc_g, turned_back_g, atol=5)


def test_the_claps_show_the_right_clock_s_offset_and_drift():
    player = simulate_player(
        1, 30, claps=True, right_offset_s=0.8, right_drift=0.002, start=datetime(2026, 5, 2, 15)
    )
    left, right = (sensor.recording for sensor in player.sensors)
    for clap_s in player.claps_s:
        for recording, own_s in ((left, clap_s), (right, (clap_s - 0.8) / 1.002)):
            near = np.abs(recording.time_s - own_s) < 0.5
            loudest = np.linalg.norm(recording.acc_g[near], axis=1).argmax()
            assert recording.time_s[near][loudest] == pytest.approx(own_s + 0.003, abs=0.005)
    assert (right.start - left.start).total_seconds() == 0.8


def test_a_dataset_labels_only_the_legs_that_wear_a_sensor(tmp_path):
    kicks = [PlannedKick(5, side="left"), PlannedKick(9, "side_foot", "right", 42)]
    player = simulate_player(1, 12, rate_hz=100, sides=["right"], kicks=kicks, gyr_range_dps=None)
    write_dataset(tmp_path / "made", [player.as_session("one")])

    (session,) = load_dataset(tmp_path / "made").sessions
    assert [(k.name, k.start_s, k.speed_kmh) for k in session.kicks] == [("side_foot", 9, 42)]
    assert session.sensors[0].recording.gyr_dps is None


@pytest.mark.parametrize(
    ("settings", "remedy"),
    [
        ({"kicks": [PlannedKick(0.5)]}, "between 1.5 and 20"),
        ({"kicks": [PlannedKick(3)], "claps": True}, "between 5.5 and 14.5"),
        ({"kicks": [PlannedKick(3), PlannedKick(4)]}, "2.5 s apart"),
        ({"kicks": [PlannedKick(3, speed_kmh=300)]}, "ball speeds"),
        ({"activities": ["swim"]}, "Choose activities"),
        ({"placement": "glove"}, "Only legs"),
        ({"right_offset_s": 9}, "within 1.5 s"),
        ({"rate_hz": 0}, "two samples"),
    ],
)
def test_an_impossible_plan_is_refused(settings, remedy):
    with pytest.raises(ValueError, match=remedy):
        simulate_player(1, 20, **settings)
