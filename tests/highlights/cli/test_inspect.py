import json

import click
import pytest
from click.testing import CliRunner

from highlights.cli.sensors import sensor_options
from tests.analysis.readers.files import ACC, GYR, OWN, TIME, table, write


def test_json_goes_to_standard_output_and_warnings_do_not(bootcut, tmp_path):
    result = bootcut("inspect", write(tmp_path, table("time,ax,ay,az", TIME, ACC)), "--json")
    summary = json.loads(result.stdout)
    assert (summary["samples"], summary["rate_hz"], summary["duration_s"]) == (400, 100, 3.99)
    assert summary["first_acc_g"] == pytest.approx(ACC[0])
    assert (summary["first_gyr_dps"], summary["start"], summary["gaps"]) == (None, None, [])
    assert "no gyroscope" in result.stderr


def test_shows_gaps_and_what_was_inferred(bootcut, tmp_path):
    text = table("time,ax,ay,az", (TIME + 5 * (TIME >= 2)) * 1000, ACC)
    shown = bootcut("inspect", write(tmp_path, text)).stdout
    assert "1.99 to 7.00" in shown
    assert "Time is in milliseconds" in shown


def test_asks_for_the_rate_and_then_takes_it(bootcut, tmp_path):
    path = write(tmp_path, table("ax,ay,az", ACC))
    refused = bootcut("inspect", path)
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "--rate" in refused.stderr
    assert json.loads(bootcut("inspect", path, "--rate", 200, "--json").stdout)["rate_hz"] == 200


def test_a_missing_file_is_named(bootcut, tmp_path):
    result = bootcut("inspect", tmp_path / "gone.csv")
    assert result.exit_code == 2
    assert "gone.csv does not exist" in result.stderr


def test_a_video(bootcut, real_data):
    summary = json.loads(bootcut("inspect", real_data / "drill/footage.mp4", "--json").stdout)
    assert (summary["height"], summary["sound"]) == (540, True)


@click.command()
@sensor_options
def show_sensors(sensors):
    click.echo([(s.side, s.placement, s.recording.gyr_dps is not None) for s in sensors])


def test_sensor_options_give_the_left_leg_first(tmp_path):
    acc = write(tmp_path, table("time_s,ax,ay,az", TIME, ACC), "acc.csv")
    gyr = write(tmp_path, table("time_s,gx,gy,gz", TIME, GYR), "gyr.csv")
    arguments = ["--right", acc, "--left", acc, "--left", gyr, "--placement", "shin"]
    result = CliRunner().invoke(show_sensors, list(map(str, arguments)))
    assert result.stdout == "[('left', 'shin', True), ('right', 'shin', False)]\n"


@pytest.mark.parametrize("options", [[], ["--sensor", "--left"]])
def test_sensor_options_need_either_sides_or_one_sensor(tmp_path, options):
    path = str(write(tmp_path, table(OWN, TIME, ACC, GYR)))
    result = CliRunner().invoke(
        show_sensors, [word for option in options for word in (option, path)]
    )
    assert result.exit_code == 2
    assert "Give --left, --right or both" in result.stderr
