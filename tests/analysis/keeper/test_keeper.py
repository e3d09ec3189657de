import json
from dataclasses import replace

import numpy as np
import pytest

from analysis import keeper
from analysis.chain.fitting import TooFewExamples
from analysis.chain.scoring import score_events
from analysis.dataset import Label, Session, load_dataset, write_dataset
from analysis.dataset.sessions import KEEPER_LABELS
from analysis.keeper.passes import instant_runoff
from analysis.keeper.segments import find_segments
from analysis.readers import write_csv
from analysis.recording import Recording, Sensor
from analysis.resample import cut
from benchmarks.keeper import leave_one_dive_out, turned

MOVES = (*KEEPER_LABELS, "pass_back", "other")


def drill(seed, moves=MOVES, repeats=5):
    """Made-up arm movements, each kind with a shape of its own, that end in an impact."""
    rng = np.random.default_rng(seed)
    names = rng.permutation(list(moves) * repeats)
    time_s = np.arange(400 * (len(names) + 1)) / 100
    signal = rng.normal([1, 0, 0, 0, 0, 0], 0.05, (len(time_s), 6))
    labels = []
    for at_s, name in zip(range(4, 4 * len(names) + 1, 4), names.tolist(), strict=True):
        shapes = np.random.default_rng(MOVES.index(name)).normal(0, 1.5, (2, 6))
        for shape, centre_s in zip(shapes * (name != "other"), (-0.4, 0.4), strict=True):
            swing = np.exp(-(((time_s - at_s - centre_s) / 0.25) ** 2))
            signal += swing[:, None] * shape * rng.uniform(0.85, 1.15)
        signal[100 * at_s, 2] += rng.uniform(11, 14)
        labels.append(
            Label(name, at_s - 1, at_s + 0.3) if name == "pass_back" else Label(name, at_s)
        )
    recording = Recording(time_s, signal[:, :3], 150 * signal[:, 3:], 100)
    return Session(
        f"drill{seed}", f"keeper{seed}", (Sensor(recording, None, "glove"),), tuple(labels)
    )


def worn(session, change):
    return [replace(sensor, recording=change(sensor.recording)) for sensor in session.sensors]


@pytest.fixture(scope="module")
def club_model():
    return keeper.fit([drill(1), drill(2)])


@pytest.fixture(scope="module")
def real(real_data):
    return load_dataset(real_data / "keeper").sessions[0]


@pytest.mark.parametrize("change", [lambda r: r, lambda r: replace(r, gyr_dps=None)])
def test_a_club_s_labels_teach_all_eight_classes(club_model, change):
    unseen = drill(3)
    score = score_events(unseen, keeper.detect(worn(unseen, change), club_model))
    assert score.confusion.recalls == dict.fromkeys(sorted(KEEPER_LABELS), 1.0)
    assert keeper.warnings(unseen.sensors, club_model) == ()


def test_passes_back_are_dropped_before_the_classifier(club_model):
    unseen = drill(3)
    judged_s = {
        event.time_s for event in keeper.detect(unseen.sensors, club_model, min_confidence=0)
    }
    assert len(judged_s) <= 9 * 5 + 1
    assert sum(any(map(label.covers, judged_s)) for label in unseen.stretches) <= 1


def test_labels_from_review_are_enough(tmp_path, bootcut):
    """Review has no word for a pass back, and a club may have only a few kinds of event."""
    moves = ("catch_hand", "throw_low", "other")
    write_dataset(tmp_path / "club", [drill(1, moves)])
    write_csv(drill(2, moves).sensors[0].recording, tmp_path / "glove.csv")
    assert bootcut("train", tmp_path / "club", "-o", tmp_path / "model").exit_code == 0

    sensor = ("--sensor", tmp_path / "glove.csv", "--placement", "glove")
    found = json.loads(bootcut("detect", *sensor, "--model", tmp_path / "model", "--json").stdout)
    assert [event["type"] for event in found["events"]] == [e.name for e in drill(2, moves).events]
    assert any("catch hand, throw low" in warning for warning in found["warnings"])


def test_the_shipped_model_says_how_little_it_knows():
    (warning, *_) = keeper.warnings(drill(1).sensors, keeper.PART.load())
    assert "one keeper only" in warning
    assert "dive left, dive right." in warning


def test_too_few_events_teach_nothing():
    with pytest.raises(TooFewExamples, match=r"needs 5 .* found 4"):
        keeper.fit([drill(1, ["catch_body"], repeats=4)])


def test_nothing_is_found_at_a_gap_or_in_a_scrap(club_model):
    session = drill(3, ["dive_left"], repeats=2)
    holed = worn(session, lambda r: cut(r, (r.time_s < 4.05) | (r.time_s > 5)))
    assert [event.time_s for event in keeper.detect(holed, club_model)] == pytest.approx(
        [8], abs=0.03
    )
    assert keeper.detect(worn(session, lambda r: cut(r, slice(2))), club_model) == ()


def test_the_run_off_is_not_won_by_a_close_pair_of_outliers():
    places = np.array([0, 1.1, 2.3, 3.6, 5, 20, 20.1, 20.3])
    assert places[instant_runoff(np.abs(places[:, None] - places))] < 6


@pytest.mark.slow
def test_a_real_keeper_s_dives_are_found_when_left_out(real):
    score = leave_one_dive_out(real, {"same": lambda recording: recording})["same"]
    assert len(score.matched) >= 16
    assert score.precision >= 0.9
    assert np.mean([label.name == event.type for label, event in score.matched]) >= 0.9


def test_a_real_high_dive_is_one_event_though_it_strikes_twice(real):
    model = keeper.PART.load()
    excerpt = worn(real, lambda r: cut(r, (r.time_s > 445) & (r.time_s < 455)))
    assert len(find_segments(excerpt[0].recording, model.threshold_g2)) == 2
    (dive,) = keeper.detect(excerpt, model)
    assert (dive.type, dive.time_s) == ("dive_right", pytest.approx(450.59, abs=0.1))


def test_a_sensor_worn_another_way_round_still_finds_dives_and_warns(real):
    model, sensors = keeper.PART.load(), worn(real, lambda recording: turned(recording, 150))
    before, after = (keeper.detect(each, model) for each in (real.sensors, sensors))
    assert [event.time_s for event in after] == [event.time_s for event in before]
    assert "another way round" in keeper.warnings(sensors, model)[-1]
    assert len(keeper.warnings(real.sensors, model)) == 1
