from dataclasses import astuple, replace

import numpy as np
import pytest

from analysis.kicks.phases import find_contact, find_phases, find_swing_start
from analysis.recording import Recording
from analysis.resample import cut
from analysis.simulate import PlannedKick, simulate_player

# Forward swing of the last step, its landing, stance, backswing, and the swing at the ball.
KNOTS_S = [0, 0.5, 0.8, 1.0, 1.2, 1.38, 1.5, 1.6, 2]
KNOTS_DPS = [0, 0, 350, -200, -80, -400, 0, 1200, 0]


def textbook_kick(rate_hz, axis=(0.6, 0, -0.8), knots_dps=KNOTS_DPS):
    time_s = np.arange(2 * rate_hz) / rate_hz
    gyr_dps = np.outer(np.interp(time_s, KNOTS_S, knots_dps), axis)
    return Recording(time_s, np.tile([0.0, 1, 0], (len(time_s), 1)), gyr_dps, rate_hz)


@pytest.mark.parametrize("rate_hz", [50, 100, 1000])
def test_the_published_instants(rate_hz):
    phases = find_phases(textbook_kick(rate_hz), 1.6)
    assert astuple(phases) == pytest.approx((0.8, 1.0, 1.5, 1.6), abs=0.015)


def test_a_kick_from_a_standstill_has_a_swing_but_no_step():
    kick = textbook_kick(100, knots_dps=[0, 0, 0, 0, 20, -400, 0, 1200, 0])
    assert find_phases(kick, 1.6) is None
    assert find_swing_start(kick, 1.6) == pytest.approx(1.5, abs=0.015)


def test_phases_do_not_reach_across_a_gap():
    kick = textbook_kick(100)
    assert find_phases(cut(kick, (kick.time_s < 1) | (kick.time_s > 1.1)), 1.6) is None


@pytest.mark.parametrize("gait", ["walk", "run"])
def test_an_instant_of_gait_has_no_phases(gait):
    player = simulate_player(4, 20, rate_hz=100, sides=["right"], kicks=[], activities=[gait])
    recording = player.sensors[0].recording
    assert sum(bool(find_phases(recording, at_s)) for at_s in np.linspace(4, 19, 100)) <= 2


@pytest.mark.parametrize("lost_from", range(485, 491))
def test_samples_lost_early_in_the_swing_are_no_contact(lost_from):
    """A radio link repeats its last value, then jumps to where the leg has got to."""
    player = simulate_player(
        2, 8, rate_hz=100, sides=["right"], kicks=[PlannedKick(5, "full_instep", "right", 100)]
    )
    recording = player.sensors[0].recording
    recording.gyr_dps[lost_from : lost_from + 6] = recording.gyr_dps[lost_from]
    assert find_contact(recording, lost_from / 100 + 0.065) == pytest.approx(5, abs=0.016)


def test_no_phases_without_a_gyroscope_or_a_swing():
    kick = textbook_kick(100)
    assert find_phases(replace(kick, gyr_dps=None), 1.6) is None
    assert find_phases(kick, 0.4) is None


@pytest.mark.parametrize("rate_hz", [60, 100, 1000])
@pytest.mark.parametrize("kind", ["full_instep", "side_foot"])
def test_contact_and_swing_of_a_simulated_kick(rate_hz, kind):
    player = simulate_player(
        2, 8, rate_hz=rate_hz, sides=["right"], kicks=[PlannedKick(5.003, kind, "right")]
    )
    recording, truth = player.sensors[0].recording, player.events[0].phases
    contact_s = find_contact(recording, 5.03)
    assert contact_s == pytest.approx(5.003, abs=0.006 + 1 / rate_hz)
    phases = find_phases(recording, contact_s)
    assert phases.leg_acceleration_s == pytest.approx(truth.leg_acceleration_s, abs=0.03)
    assert phases.heel_strike_s == pytest.approx(truth.heel_strike_s, abs=0.15)
