import numpy as np
import pytest

from analysis.chain.features import thesis_features
from analysis.chain.fusion import MISSING, majority_vote
from analysis.chain.peaks import high_pass, smv, strongest_peaks
from analysis.chain.regression import fit_regression
from analysis.chain.selection import cfs, mrmr
from analysis.chain.windows import around, sliding

RAMP = np.arange(10.0)[:, None] * [1, -1]


def test_sliding_windows_are_whole():
    assert sliding(RAMP, 4, 3)[..., 0].tolist() == [[0, 1, 2, 3], [3, 4, 5, 6], [6, 7, 8, 9]]
    assert sliding(RAMP, 11, 1).shape == (0, 11, 2)


def test_a_window_over_the_edge_holds_the_last_sample():
    assert around(RAMP, np.array([0, 8]), 1, 2)[..., 0].tolist() == [[0, 0, 1, 2], [7, 8, 9, 9]]


def test_the_high_pass_keeps_a_knock_and_drops_gravity_and_strides():
    time_s = np.arange(2000) / 1000
    acc_g = np.column_stack([1 + np.sin(2 * np.pi * time_s)] * 3)
    acc_g[1500, 0] += 2
    strength = smv(high_pass(acc_g, 1000, 50, 2))
    assert strongest_peaks(strength, 500, threshold=0.1).tolist() == [1500]
    assert np.isfinite(high_pass(acc_g, 100, 250, 5)).all()


def test_of_two_close_peaks_the_higher_stays():
    signal = np.zeros(100)
    signal[[10, 15, 40, 70]] = 2, 3, 2, 0.5
    assert strongest_peaks(signal, 10, threshold=1).tolist() == [15, 40]


def test_the_thesis_features_of_known_signals():
    time_s = np.arange(99) / 99
    tone, other = np.sin(2 * np.pi * 10 * time_s), np.sin(2 * np.pi * 20 * time_s)
    triad = np.column_stack([np.arange(1.0, 100), tone + other, np.zeros(99)])

    (features,) = thesis_features(np.tile(triad, 4)[None], 99)

    assert len(features) == 112
    assert features[:7] == pytest.approx([50, np.sqrt(825), 10, 25, 50, 75, 90])
    assert features[16:18] == pytest.approx([15, 5])  # centroid and bandwidth of the two tones
    assert features[18:27] == pytest.approx(0)
    assert features[27] == pytest.approx(50 + np.abs(tone + other).mean())
    assert thesis_features(np.empty((0, 99, 6)), 99).shape == (0, 56)


@pytest.fixture
def table():
    """Columns 1 and 4 each know half of the answer, and 2 is a near copy of 1."""
    rng = np.random.default_rng(0)
    first, second, noise, blur = rng.normal(size=(4, 2000))
    columns = [noise, first, first + blur / 3, np.ones(2000), second]
    return np.column_stack(columns), np.where(1.3 * first + second > 0, "kick", "step")


def test_cfs_takes_what_is_relevant_and_not_redundant(table):
    assert cfs(*table).tolist() == [1, 4]


def test_cfs_copes_with_many_classes_and_with_nothing_to_find():
    labels = np.repeat(list("abc"), 100)
    features = np.random.default_rng(0).normal(size=(300, 5))
    features[:, 1] += 4 * (labels == "a")
    features[:, 3] += 4 * (labels == "c")
    assert cfs(features, labels).tolist() == [1, 3]
    assert len(cfs(np.ones((300, 5)), labels)) == 1


def test_mrmr_ranks_a_copy_below_new_information(table):
    assert mrmr(*table, 2).tolist() == [1, 4]
    assert mrmr(*table, 99).tolist()[-1] == 3


@pytest.mark.parametrize(
    ("votes", "winner"),
    [
        (["walk", "run", "run"], "run"),
        (["walk", "run", "stand"], "walk"),
        (["stand", "run", "walk"], "run"),
        ([MISSING, MISSING, "stand"], "stand"),
        ([MISSING] * 3, MISSING),
    ],
)
def test_the_majority_wins_and_a_tie_goes_to_the_sensor_best_at_its_class(votes, winner):
    skills = [{"walk": 1.0, "stand": 0.2}, {"run": 0.7}, {"run": 0.1, "walk": 0.6}]
    assert majority_vote([[vote] for vote in votes], skills).tolist() == [winner]


@pytest.mark.parametrize(("terms", "exact"), [("linear", 1), ("interaction", 2), ("quadratic", 3)])
def test_each_set_of_terms_fits_exactly_what_it_holds(terms, exact):
    features = np.random.default_rng(0).normal(5, 2, (50, 2))
    a, b = features.T
    errors = [
        np.abs(fit_regression(features, target, terms).predict(features) - target).max()
        for target in (3 + 2 * a - b, a * b, a * a)
    ]
    assert [error < 1e-9 for error in errors] == [True] * exact + [False] * (3 - exact)
