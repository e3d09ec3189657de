import json
from dataclasses import replace

import pytest
from PIL import Image

from analysis.dataset import load_dataset, write_dataset
from analysis.simulate import simulate_player


def player(seed, duration_s=70, **options):
    defaults = {"rate_hz": 100, "sides": ["right"], "kicks_per_minute": 12}
    return simulate_player(seed, duration_s, **defaults | options).as_session(f"player {seed}")


def only_kicks(session):
    return replace(session, labels=session.kicks)


@pytest.fixture(scope="module")
def squad(tmp_path_factory):
    folder = tmp_path_factory.mktemp("squad")
    write_dataset(folder, map(player, range(800, 804)))
    return folder


def test_five_measured_speeds_calibrate_speed_and_touch_nothing_else(bootcut, tmp_path):
    session = player(810)
    measured = [replace(kick, speed_kmh=0.7 * kick.speed_kmh) for kick in session.kicks[:5]]
    write_dataset(tmp_path / "radar", [replace(session, labels=tuple(measured))])
    (sensor,) = (tmp_path / "radar").glob("0*.csv")

    result = bootcut("train", tmp_path / "radar", "-o", tmp_path / "model")

    assert result.exit_code == 0
    assert "Not trained: auto needs 15 kicks" in result.stderr
    assert [path.name for path in (tmp_path / "model").iterdir()] == ["speed.npz"]
    before, after = (
        json.loads(bootcut("detect", "--right", sensor, "--json", *model).stdout)["events"][-1]
        for model in ([], ["--model", tmp_path / "model"])
    )
    assert (before["speed_calibrated"], after["speed_calibrated"]) == (False, True)
    assert after["speed_kmh"] / before["speed_kmh"] == pytest.approx(0.7, abs=0.1)


@pytest.mark.slow
def test_training_adds_to_a_folder_and_its_own_data_is_known_again(bootcut, squad, tmp_path):
    write_dataset(tmp_path / "other", [player(811)])
    model = tmp_path / "model"
    bootcut("train", squad, tmp_path / "other", "-o", model, "--part", "phase")
    result = bootcut("train", squad, "-o", model, "--part", "speed", "--part", "activity")
    assert result.stdout == f"Wrote speed, activity to {model}\n"
    assert "Kept from an earlier training: phase" in result.stderr

    result = bootcut(
        "evaluate", tmp_path / "other", "--model", model, "--method", "phase", "--json"
    )

    assert json.loads(result.stdout)["held_out"] is False
    assert "The phase model was trained on player 811" in result.stderr


def test_a_dataset_that_teaches_nothing_says_what_it_lacks(bootcut, tmp_path):
    write_dataset(tmp_path / "few", [only_kicks(player(812, 12))])
    result = bootcut("train", tmp_path / "few", "-o", tmp_path / "model")
    assert result.exit_code == 2
    assert "speed needs 5 kicks" in result.stderr
    assert not (tmp_path / "model").exists()


def test_bad_folders_and_options_are_refused_before_any_work(bootcut, squad, tmp_path):
    (tmp_path / "file").touch()
    for arguments, message in [
        (["train", squad, "-o", tmp_path / "file" / "model"], "cannot be written"),
        (["evaluate", squad, "--report", tmp_path / "file"], "cannot be written"),
        (["evaluate", squad, "--model", tmp_path], "holds no model"),
        (["evaluate", tmp_path], "recordings.csv cannot be read"),
        (["evaluate", squad, "--shipped", "--by", "subject"], "only one of"),
    ]:
        result = bootcut(*arguments)
        assert (result.exit_code, result.stdout) == (2, "")
        assert message in result.stderr


def test_the_report_has_every_figure_and_plot(bootcut, squad, tmp_path):
    result = bootcut(
        "evaluate", squad, "--by", "subject", "--method", "phase", "--report", tmp_path
    )

    scores = json.loads((tmp_path / "scores.json").read_text())
    figures = scores["methods"]["phase"]
    assert (scores["held_out"], scores["warnings"]) == (True, [])
    assert list(figures["folds"]) == [f"player {seed}" for seed in range(800, 804)]
    assert figures["events"] == sum(len(each.kicks) for each in load_dataset(squad).sessions)
    assert figures["recall"] > 0.85
    assert 0 < figures["speed"]["mae_kmh"] < 10
    assert f"{figures['speed']['mape']:.1%}" in result.stdout
    page = (tmp_path / "report.md").read_text()
    assert result.stdout in page
    for plot in ("confusion.png", "roc.png", "bland_altman.png"):
        assert plot in page
        assert Image.open(tmp_path / plot).height > 400


def test_a_dataset_too_small_to_train_on_scores_the_shipped_model(bootcut, tmp_path):
    write_dataset(tmp_path / "one", [only_kicks(player(813, 40))])
    result = bootcut("evaluate", tmp_path / "one", "--method", "auto", "--json")
    assert json.loads(result.stdout)["methods"]["auto"]["recall"] >= 0.8
    assert "folds the shipped auto model was scored" in result.stderr


def test_without_any_kick_only_false_ones_are_counted(bootcut, tmp_path):
    write_dataset(tmp_path / "run", [player(814, 30, kicks=[], activities=["run"])])
    result = bootcut(
        "evaluate", tmp_path / "run", "--shipped", "--json", "--report", tmp_path / "r"
    )
    scores = json.loads(result.stdout)
    assert (scores["methods"]["auto"]["recall"], scores["methods"]["auto"]["false"]) == (None, 0)
    assert scores["activity"]["recall_by_label"]["run"] > 0.8
    assert not (tmp_path / "r" / "roc.png").exists()


@pytest.mark.slow
def test_a_keepers_dataset_trains_and_scores_the_keeper(bootcut, real_data, tmp_path):
    result = bootcut("train", real_data / "keeper", "-o", tmp_path)
    assert result.stdout == f"Wrote keeper to {tmp_path}\n"
    scores = json.loads(bootcut("evaluate", real_data / "keeper", "--json").stdout)
    assert (scores["held_out"], scores["methods"]) == (True, {})
    assert len(scores["keeper"]["folds"]) == 17
    assert scores["keeper"]["found"] >= 16
