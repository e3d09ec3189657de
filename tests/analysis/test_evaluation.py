import pytest

from analysis.dataset import Label, load_dataset
from analysis.evaluation import evaluate, score
from analysis.evaluation.events import judge_candidates, roc, speed_agreement
from tests.analysis.chain.test_scoring import event, session


def test_the_surest_candidate_claims_the_label():
    candidates = [event(5, confidence=0.4), event(5.6, confidence=0.9), event(9, confidence=0.6)]
    verdicts = judge_candidates(session([Label("side_foot", 5)]), candidates)
    assert verdicts == [(0.9, True), (0.6, False), (0.4, False)]


def test_the_roc_curve_counts_events_that_were_never_candidates():
    curve = roc([(0.9, True), (0.6, True), (0.6, False), (0.1, False)], events=4, recorded_s=1800)
    assert curve == {
        "auc": 0.4375,
        "recall": [0, 0.25, 0.5, 0.5],
        "false_positive_rate": [0, 0, 0.5, 1],
        "false_per_hour": [0, 0, 2, 4],
    }
    assert roc([], events=4, recorded_s=60) is None


def test_speed_errors_and_limits_of_agreement():
    figures = speed_agreement([(100, 110), (50, 48), (80, 84)])
    assert (figures["mae_kmh"], figures["mape"]) == pytest.approx((16 / 3, 0.19 / 3))
    assert figures["limits_kmh"] == pytest.approx([4 - 11.76, 4 + 11.76])
    assert speed_agreement([]) is None


@pytest.mark.slow
def test_every_shipped_part_knows_what_it_was_trained_on(real_data):
    result = score(load_dataset(real_data / "kicks"))
    assert not result["held_out"]
    assert ["too kind" in warning for warning in result["warnings"]] == [True] * 4


@pytest.mark.slow
def test_leaving_one_real_recording_out(real_data):
    result = evaluate(load_dataset(real_data / "kicks"))

    assert result["held_out"]
    assert result["warnings"] == []
    auto, hierarchical, phase = result["methods"].values()
    assert len(auto["folds"]) == 14
    assert auto["recall"] >= 0.95
    assert auto["precision"] >= 0.85
    assert auto["false_in_stretches"] <= 1
    assert auto["type_balanced_accuracy"] >= 0.92
    assert (
        min(hierarchical[key] for key in ("recall", "precision", "type_balanced_accuracy")) > 0.88
    )
    assert phase["recall"] >= 0.93
    # Seconds recognised as standing count against this, though a labelled run has its waits.
    assert result["activity"]["balanced_accuracy"] >= 0.8
