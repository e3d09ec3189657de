import json
from dataclasses import replace

import pytest
from PIL import Image

from analysis.dataset import write_dataset
from analysis.readers import write_csv
from analysis.simulate import PlannedKick, simulate_player

SPEEDS_KMH = [62, 95] * 5


def player(seed, speeds_kmh=SPEEDS_KMH, rate_hz=100, **options):
    kicks = [
        PlannedKick(time_s=4 + 4 * index, type="full_instep", side="right", speed_kmh=kmh)
        for index, kmh in enumerate(speeds_kmh)
    ]
    return simulate_player(seed, 46, rate_hz=rate_hz, sides=["right"], kicks=kicks, **options)


def graded(seed, names=("held back", "full swing")):
    session = player(seed).as_session(f"player {seed}")
    kicks = [replace(kick, grade=names[kick.speed_kmh > 80]) for kick in session.kicks]
    return replace(session, labels=tuple(kicks))


@pytest.fixture
def saved(tmp_path):
    def save(simulation):
        write_csv(simulation.sensors[0].recording, tmp_path / "boot.csv")
        return tmp_path / "boot.csv"

    return save


def test_it_prints_every_kick_remarks_on_the_odd_one_and_draws_them(bootcut, saved, tmp_path):
    boot = saved(player(1, [95] * 9 + [65]))
    result = bootcut("swing", "--right", boot, "--json", "--plot", tmp_path / "swing.png")
    kicks = json.loads(result.stdout)["kicks"]
    assert [round(kick["time_s"]) for kick in kicks] == list(range(4, 44, 4))
    assert {(kick["side"], len(kick["grades"])) for kick in kicks} == {("right", 0)}
    assert kicks[-1]["peak_dps"] < 0.8 * kicks[0]["peak_dps"]
    assert "slower swing than usual" in kicks[-1]["remarks"][0]
    assert Image.open(tmp_path / "swing.png").width > 600
    assert (
        "quicker swing than in the starred"
        in bootcut("swing", "--right", boot, "--star", 40).stdout
    )


def test_without_a_gyroscope_there_is_no_profile(bootcut, saved):
    result = bootcut("swing", "--right", saved(player(1, gyr_range_dps=None)), "--json")
    assert (result.exit_code, json.loads(result.stdout)["kicks"]) == (0, [])
    assert "no swing profile without a gyroscope" in result.stderr


@pytest.mark.parametrize(("rate_hz", "is_rough"), [(60, True), (100, False)])
def test_a_slow_sensors_measures_come_with_a_warning(bootcut, saved, rate_hz, is_rough):
    result = bootcut("swing", "--right", saved(player(1, rate_hz=rate_hz)), "--json")
    report = json.loads(result.stdout)
    assert len(report["kicks"]) == len(SPEEDS_KMH)
    assert any("off by more than 5 %" in each for each in report["warnings"]) == is_rough


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--star", 2], "no swing at 2 s"),
        (["--plot", "swing.txt"], "End it in .png"),
        (["--placement", "glove"], "A glove shows no kick"),
    ],
)
def test_bad_options_say_what_to_do(bootcut, saved, options, message):
    result = bootcut("swing", "--right", saved(player(1)), *options)
    assert result.exit_code == 2
    assert message in result.stderr


def test_grades_are_learnt_scored_on_other_players_and_given(bootcut, saved, tmp_path):
    club, model = tmp_path / "club", tmp_path / "model"
    write_dataset(club, [graded(2), graded(3, ("Held back", "Full  swing")), graded(4)])
    assert bootcut("train", club, "-o", model, "--part", "grades").exit_code == 0

    options = ["--right", saved(player(5)), "--model", model, "--json"]
    kicks = json.loads(bootcut("swing", *options).stdout)["kicks"]
    assert [kick["grades"][0] for kick in kicks] == ["held back", "full swing"] * 5
    on_shin = bootcut("swing", *options, "--placement", "shin")
    assert not any(kick["grades"] for kick in json.loads(on_shin.stdout)["kicks"])
    assert "learnt its grades on the shoe" in on_shin.stderr

    scores = json.loads(bootcut("evaluate", club, "--method", "grades", "--json").stdout)
    shoe = scores["grades"]["shoe"]
    assert (shoe["split"], shoe["scored"]) == ("subject", 30)
    assert min(shoe[name]["accuracy"] for name in ("nearest_profile", "ranking")) > 0.8
    familiar = bootcut("evaluate", club, "--method", "grades", "--model", model)
    assert "Nearest profile" in familiar.stdout
    assert "too kind" in familiar.stderr
    assert "leaving one recording" not in bootcut("evaluate", club, "--method", "grades").stdout


def test_one_grade_alone_teaches_nothing(bootcut, tmp_path):
    write_dataset(tmp_path / "club", [graded(2, (None, "full swing"))])
    result = bootcut("train", tmp_path / "club", "-o", tmp_path / "model", "--part", "grades")
    assert result.exit_code == 2
    assert "needs two grades" in result.stderr
    assert "found 5 'full swing'" in result.stderr
