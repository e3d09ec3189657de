from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from analysis.chain.fitting import TooFewExamples
from analysis.dataset import Label
from analysis.kicks import auto
from analysis.kicks.auto.examples import NO_KICK, UNLABELLED, examples_of
from analysis.kicks.auto.features import describe
from analysis.kicks.auto.impacts import find_impacts
from analysis.simulate import PlannedKick, simulate_player
from benchmarks.detect_accuracy import transformed


@pytest.fixture(scope="module")
def player():
    kicks = [PlannedKick(6, "full_instep", "right"), PlannedKick(12, "side_foot", "right")]
    return simulate_player(7, 20, rate_hz=100, kicks=kicks)


@given(st.integers(0, 999), st.sampled_from([1, -1]))
def test_features_ignore_rotation_and_mirroring(player, seed, handedness):
    recording = player.sensors[1].recording
    turned = transformed(recording, handedness * Rotation.random(random_state=seed).as_matrix())
    before, after = (np.hstack(describe(find_impacts(x))) for x in (recording, turned))
    assert len(before) > 5
    np.testing.assert_allclose(after, before, atol=2e-3)


def test_a_late_label_without_a_side_teaches_the_kick_and_not_the_plant(player):
    labels = (Label("full_instep", 6.4), Label("walk", 14, 20))
    examples = examples_of(replace(player.as_session("late"), labels=labels))
    left, right = examples[0], examples[len(examples) // 2]
    assert not left.is_kick.any()
    assert list(right.names[right.is_kick]) == ["full_instep"]
    assert {NO_KICK, UNLABELLED} < set(right.names)


def test_labels_that_fall_on_nothing_teach_nothing():
    standing = simulate_player(1, 10, rate_hz=100, kicks=[], activities=["stand"])
    with pytest.raises(TooFewExamples, match="swing"):
        auto.fit([replace(standing.as_session("idle"), labels=(Label("side_foot", 5),))])


def test_lowering_the_threshold_only_adds_rejected_candidates(player):
    model = auto.PART.load()
    everything = auto.detect(player.sensors, model, min_confidence=0)
    kicks = auto.detect(player.sensors, model)
    assert len(everything) > len(kicks) == 2
    assert [x.time_s for x in everything if x.confidence >= 0.5] == [x.time_s for x in kicks]
