from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from analysis.dataset import load_dataset
from analysis.evaluation.grades import cross_validate_grades
from analysis.kicks.swing.curves import TIME_S, measure_swing
from analysis.kicks.swing.grades import SwungKick, describe
from analysis.kicks.swing.profiles import build_profile, reference_profile
from analysis.kicks.swing.remarks import remarks, summarise
from analysis.recording import Recording, Sensor
from analysis.resample import cut
from benchmarks.swing import changes_in_measures, changes_of, ordinary_and_slow, remarked

CONTACT_S = 1.0
# Of the half waves below: the mean rate from 50 to 90 degrees, the backswing's mean rate, and the
# time from its middle until the leg is at 95 % of that pace.
PACE_DPS, BACKSWING_DPS, SWING_S = 1433, 318, 0.152


def kick(pace=1.0, back_dps=500, rate_hz=200, axis=(0, 0, 1)):
    """Two half waves: 0.16 s back, then 0.1 s up to 1500 °/s. The ball is met just after."""
    time_s = np.arange(0, 2, 1 / rate_hz)
    own_s = (time_s - CONTACT_S) * pace + 0.02
    back = -back_dps * np.sin(np.pi * (own_s + 0.26) / 0.16) * (abs(own_s + 0.18) < 0.08)
    forward = 1500 * np.cos(np.pi * own_s / 0.2) * (abs(own_s) < 0.1)
    return Recording(
        time_s, np.ones((len(time_s), 3)), np.outer(pace * (back + forward), axis), rate_hz
    )


def swing(*arguments, **options):
    return measure_swing(kick(*arguments, **options), CONTACT_S)


SEASON = [swing(pace) for pace in np.linspace(0.94, 1.06, 12)]


@given(st.integers(0, 1000), st.sampled_from([60, 100, 200, 1000]))
def test_the_measures_are_the_swings_own_at_any_mounting_and_rate(seed, rate_hz):
    found = swing(rate_hz=rate_hz, axis=Rotation.random(random_state=seed).apply([0, 0, 1]))
    assert found.peak_dps == pytest.approx(PACE_DPS, rel=0.06)  # smoothing rounds its top off
    assert found.backswing_dps == pytest.approx(BACKSWING_DPS, rel=0.07)
    assert found.swing_s == pytest.approx(SWING_S, rel=0.08)
    assert found.turn_s == pytest.approx(-0.12, abs=0.008)
    assert found.measures() == pytest.approx(swing(rate_hz=1000).measures(), rel=0.01)


@pytest.mark.parametrize("pace", [0.8, 1.25])
def test_smoothing_hides_no_change_of_pace(pace):
    usual, found = swing(), swing(pace)
    assert found.peak_dps == pytest.approx(usual.peak_dps * pace, rel=0.02)
    assert found.swing_s == pytest.approx(usual.swing_s / pace, rel=0.02)
    # A long backswing loses its slow start to the window.
    assert found.backswing_dps == pytest.approx(usual.backswing_dps * pace, rel=0.07)


def test_a_foot_that_turns_out_on_its_way_back_counts_in_the_backswing():
    turned = kick(back_dps=300)
    turned.gyr_dps[:, 0] = np.minimum(kick(back_dps=400).gyr_dps[:, 2], 0)
    found = measure_swing(turned, CONTACT_S)
    assert found.backswing_dps == pytest.approx(swing(back_dps=500).backswing_dps, rel=0.1)


@pytest.mark.parametrize("jolt_dps", [-2000, 2800])
@pytest.mark.parametrize("from_s", [0.99, 1.01])
def test_the_impact_moves_no_measure(jolt_dps, from_s):
    struck = kick()
    struck.gyr_dps[(struck.time_s > from_s) & (struck.time_s < from_s + 0.03), 2] = jolt_dps
    measures = measure_swing(struck, CONTACT_S).measures()
    assert measures == pytest.approx(swing().measures(), rel=0.02)


@pytest.mark.parametrize("error_s", [-0.08, -0.03, 0.04])
def test_a_mistimed_contact_moves_no_measure(error_s):
    measures = measure_swing(kick(), CONTACT_S + error_s).measures()
    assert measures == pytest.approx(swing().measures(), rel=0.01)


def test_a_push_has_no_backswing():
    assert swing(back_dps=0).backswing_dps == 0


def test_there_is_no_swing_without_a_gyroscope_or_a_movement_or_the_samples():
    whole = kick()
    assert measure_swing(replace(whole, gyr_dps=None), CONTACT_S) is None
    assert measure_swing(replace(whole, gyr_dps=0 * whole.gyr_dps), CONTACT_S) is None
    assert measure_swing(cut(whole, abs(whole.time_s - 0.85) > 0.05), CONTACT_S) is None


def test_warping_keeps_the_depth_of_backswings_that_come_at_different_times():
    swings = [swing(pace, back_dps=500 / pace) for pace in (0.7, 0.8, 1.0, 1.3, 1.5)]
    depth_dps = np.mean([each.rate_dps.min() for each in swings])
    assert np.mean([each.rate_dps for each in swings], axis=0).min() > 0.75 * depth_dps
    assert build_profile(swings).rate_dps.min() < 0.93 * depth_dps


def test_a_kicks_own_times_run_forward_through_its_own_turn():
    profile, slow = build_profile(SEASON), swing(0.7)
    times_s = profile.times_s(slow)
    assert (np.diff(times_s) >= 0).all()
    assert np.interp(profile.turn_s, TIME_S, times_s) == pytest.approx(slow.turn_s, abs=0.015)


def test_a_star_sets_the_curve_and_borrows_the_seasons_band():
    assert reference_profile(SEASON[:4]) is None
    usual, starred = reference_profile(SEASON), reference_profile(SEASON, [swing(1.2)])
    assert usual.rate_dps.max() == pytest.approx(1500, rel=0.03)
    assert starred.rate_dps.max() == pytest.approx(1800, rel=0.03)
    assert starred.high_dps - starred.low_dps == pytest.approx(usual.high_dps - usual.low_dps)


def test_only_what_is_beyond_the_usual_is_remarked_on():
    assert remarks(swing(0.95), SEASON) == []
    assert remarks(swing(0.8), SEASON) == [
        "A slower swing than usual: 20 % less pace, and it took 23 % longer."
    ]
    assert remarks(swing(1.35), SEASON)[0].startswith("A quicker swing than usual")
    assert remarks(swing(back_dps=200), SEASON)[-1].startswith("The backswing was 60 % slower")
    assert remarks(swing(0.8), SEASON[:4]) == []


def test_the_usual_is_the_players_own_spread_around_their_stars():
    erratic = [swing(pace) for pace in np.geomspace(0.7, 1.43, 40)]
    assert remarks(swing(0.85), SEASON) and not remarks(swing(0.85), erratic)
    assert summarise(erratic).consistency < 0.4 < summarise(SEASON).consistency == 1
    assert "than in the starred kicks" in remarks(swing(), SEASON, [swing(1.25)])[0]


def test_a_tempo_is_held_against_swings_of_its_own_shape():
    first_time = [swing(pace, back_dps=300) for pace in np.linspace(0.8, 0.86, 6)]
    season = [*SEASON, *first_time]
    assert "slower swing" not in " ".join(remarks(swing(0.82, back_dps=300), season))
    assert remarks(swing(0.82), season)[0].startswith("A slower swing than usual")


@pytest.mark.parametrize(("after_s", "counts"), [(0.04, False), (0.14, True)])
def test_grades_heed_the_follow_through_and_not_the_ringing(after_s, counts):
    jolted, profile = kick(), build_profile(SEASON)
    jolted.acc_g[abs(jolted.time_s - CONTACT_S - after_s) < 0.02] = 16
    plain, changed = (
        describe(SwungKick(CONTACT_S, "full_instep", Sensor(each), swing()), profile)
        for each in (kick(), jolted)
    )
    assert (changed != plain).any() == counts


@pytest.fixture
def shots(real_data):
    return [each for each in load_dataset(real_data / "drills").sessions if each.kicks]


@pytest.mark.slow
def test_real_shots_keep_their_measures(shots, real_data):
    least = {"Rotated": 1, "Mirrored": 1, "At 200 Hz": 1, "At 100 Hz": 1, "At 60 Hz": 0.95}
    least["At 200 Hz, repeated rows and all"] = 0.98
    moved = []
    for session in shots:
        changes = changes_of(session, real_data)
        moved.append(changes_in_measures(session, {name: changes[name] for name in least}))
    for name, share in least.items():
        largest = np.abs(np.vstack([each[name] for each in moved])).max(axis=1)
        assert len(largest) == 160
        assert np.mean(largest <= 0.05) >= share, name


@pytest.mark.slow
def test_slowed_copies_of_real_shots_stand_out(shots):
    verdicts = [remarked(*ordinary_and_slow(session)) for session in shots]
    ordinary, slowed = np.vstack(verdicts).mean(axis=0)
    assert ordinary <= 0.1
    assert slowed >= 0.9


@pytest.mark.slow
def test_real_players_who_were_left_out_get_their_raters_grades(shots):
    figures = cross_validate_grades(shots)
    for placement in ("shoe", "shin"):
        for model in ("nearest_profile", "ranking"):
            assert figures[placement][model]["accuracy"] >= 0.7, (placement, model)
