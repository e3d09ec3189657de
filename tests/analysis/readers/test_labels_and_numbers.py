"""Headers that are wrong or foreign, and numbers as other countries write them."""

import numpy as np
import pytest

from analysis.errors import InputError, MissingSettingError
from analysis.readers import read
from tests.analysis.readers.files import (
    ACC,
    GYR,
    OWN,
    TIME,
    G,
    assert_motion,
    axes,
    table,
    told,
    write,
)
from tests.analysis.readers.kicking import RATE_HZ, kicking

PER_G = {"g": 1, "m/s2": G, "mg": 1000}
PER_DPS = {"deg/s": 1, "rad/s": np.pi / 180}


def labelled(acc_unit="g", gyr_unit="deg/s"):
    return "time (s)," + axes(f"a{{a}} ({acc_unit})", f"g{{a}} ({gyr_unit})")


@pytest.mark.parametrize(("said", "true"), [(a, b) for a in PER_G for b in PER_G if a != b])
def test_gravity_corrects_a_header(tmp_path, said, true):
    path = write(tmp_path, table(labelled(said), TIME, ACC * PER_G[true], GYR))
    assert_motion(read(path))
    assert told(read(path).warnings, "accelerometer's unit in the file is probably wrong")
    assert not read(path, acc_unit=true).warnings


@pytest.mark.parametrize(("said", "true"), [("deg/s", "rad/s"), ("rad/s", "deg/s")])
def test_gravitys_turning_corrects_a_header(tmp_path, said, true):
    time_s, acc, gyr = kicking()
    path = write(tmp_path, table(labelled("g", said), time_s, acc, gyr * PER_DPS[true]))
    assert_motion(read(path), *kicking())
    assert told(read(path).warnings, "gyroscope's unit in the file is probably wrong")
    assert not told(read(path, gyr_unit=true).warnings, "unit")


def test_counts_under_a_unit_are_a_question(tmp_path):
    path = write(tmp_path, table(OWN, TIME, (ACC * 4096).round(), (GYR * 16.4).round()))
    with pytest.raises(MissingSettingError) as asked:
        read(path)
    assert asked.value.missing == ("acc_unit", "gyr_unit")
    assert_motion(read(path, acc_unit=1 / 4096, gyr_unit=1 / 16.4))


def test_a_given_unit_wins_unless_it_may_be_meant_for_the_other_leg(tmp_path):
    path = write(tmp_path, table(OWN, TIME, ACC, GYR))
    recording = read(path, rate_hz=50, acc_unit="mg", gyr_unit=2)
    assert_motion(recording, acc=ACC / 1000, gyr=GYR * 2)
    assert told(recording.warnings, "fits its values better")
    assert told(recording.warnings, "rate that was given is not used")
    assert_motion(read(path, acc_unit="mg", gyr_unit="rad/s", units_are_shared=True))


@pytest.mark.parametrize("late_s", [0.12, 0.4, -2])
def test_a_gyroscope_out_of_step_is_moved_back(tmp_path, late_s):
    time_s, acc, gyr = kicking()
    shifted = np.roll(gyr, round(late_s * RATE_HZ), axis=0)
    recording = read(write(tmp_path, table(OWN, time_s, acc, shifted)))
    moved = recording.gyr_dps[300:-300]
    assert any(np.allclose(moved, np.roll(gyr, rows, axis=0)[300:-300]) for rows in (-1, 0, 1))
    assert told(recording.warnings, "s late" if late_s > 0 else "s early")


def test_a_gyroscope_that_drifts_away_is_noticed(tmp_path):
    time_s, acc, gyr = kicking()
    slow = gyr[(np.arange(len(gyr)) * 0.9).astype(int)]
    assert told(read(write(tmp_path, table(OWN, time_s, acc, slow))).warnings, "out of step")


@pytest.mark.parametrize(
    ("time", "acc", "gyr"),
    [
        ("Tiempo", "Acc {a}", "Gir {a}"),
        ("Zeit", "Beschleunigung {A}-Achse", "Drehrate {A}-Achse"),
        ("Temps", "Accélération avec g {a}", "Vitesse de rotation {a}"),
        ("Tempo", "Accelerazione asse {A}", "Velocità angolare asse {A}"),
        ("Hora", "Aceleração {a}", "Giroscópio {a}"),
        ("Tijd", "Versnelling {a}", "Hoeksnelheid {a}"),
        ("Czas", "Przyspieszenie {a}", "Żyroskop {a}"),
        ("Tid", "Akselerasjon {a}", "Vinkelhastighet {a}"),
        ("Čas", "Zrychlení {a}", "Úhlová rychlost {a}"),
        ("Aika", "Kiihtyvyys {a}", "Kulmanopeus {a}"),
        ("Время", "Ускорение {a}", "Гироскоп {a}"),
        ("Χρόνος", "Επιτάχυνση {a}", "Γυροσκόπιο {a}"),
    ],
)
def test_column_words_of_other_languages(tmp_path, time, acc, gyr):
    assert_motion(read(write(tmp_path, table(f"{time},{axes(acc, gyr)}", TIME, ACC, GYR))))


def test_columns_in_an_unknown_language_are_named(tmp_path):
    text = table("time," + axes("a{a}", "mzunguko {a}"), TIME, ACC, GYR)
    assert told(read(write(tmp_path, text)).warnings, "'mzunguko x'")


def test_units_above_the_table_and_a_time_column_for_each_axis(tmp_path):
    units = {"ACC": "g", "GYRO": "°/s"}
    names = {f"Sensor 10: {kind}.{a} 10": unit for kind, unit in units.items() for a in "XYZ"}
    above = "".join(f"Label: {name} Unit: {unit} Domain Unit: s\n" for name, unit in names.items())
    columns = [column for axis in np.hstack([ACC, GYR]).T for column in (TIME, axis)]
    text = above + table(",".join(f'X[s],"{name}"' for name in names), *columns)
    recording = read(write(tmp_path, text))
    assert_motion(recording)
    assert not recording.inferred


def grouped(values, decimals, group, mark):
    marks = str.maketrans({",": group, ".": mark})
    return np.vectorize(lambda value: f"{value:,.{decimals}f}".translate(marks))(values)


@pytest.mark.parametrize("decimals", [0, 1])
@pytest.mark.parametrize("marks", [".,", ",.", " ,", "\u00a0,", "\u202f,", "'.", "’."])
def test_grouped_thousands(tmp_path, marks, decimals):
    time_s, acc, gyr = kicking()
    values = np.column_stack([time_s * 1000, acc * 1000, gyr]).round(decimals)
    header = "time (ms);" + axes("a{a} (mg)", "g{a} (dps)", separator=";")
    text = table(header, grouped(values, decimals, *marks), separator=";")
    assert_motion(read(write(tmp_path, text)), time_s, acc, values[:, 4:])


@pytest.mark.parametrize("ending", ["\n", "\r\n", ",\n"])
def test_commas_that_both_separate_and_group_are_refused(tmp_path, ending):
    time_s, acc, gyr = kicking()
    text = table(OWN, time_s, acc, grouped(gyr, 1, ",", ".")).replace("\n", ending)
    with pytest.raises(InputError, match="both separate values and group thousands"):
        read(write(tmp_path, text))


@pytest.mark.parametrize("decimals", [0, 1])
def test_thousands_in_quotes_are_read_though_none_comes_before_the_first_kick(tmp_path, decimals):
    time_s, acc, gyr = kicking()
    quoted = np.vectorize(lambda cell: f'"{cell}"' if "," in cell else cell)
    text = table(OWN, time_s, acc, quoted(grouped(gyr, decimals, ",", ".")))
    assert text.count("\n", 0, text.index('"')) > 400
    assert_motion(read(write(tmp_path, text)), time_s, acc, gyr.round(decimals))


def test_a_late_cell_in_quotes_shifts_nothing_though_its_column_is_not_read(tmp_path):
    time_s, acc, gyr = kicking()
    counts = np.where(np.arange(len(time_s)) == 500, '"1,206"', "7")
    text = table(OWN.replace("time_s", "time_s,steps,lap"), time_s, counts, 0 * time_s, acc, gyr)
    assert_motion(read(write(tmp_path, text)), time_s, acc, gyr)


@pytest.mark.parametrize("cell", ["", "####", "NaN", "ovf"])
def test_values_lost_only_at_the_peaks_are_an_error(tmp_path, cell):
    time_s, acc, gyr = kicking()
    cells = np.where(np.abs(gyr) > 0.85 * np.abs(gyr).max(), cell, gyr.astype(str))
    with pytest.raises(InputError, match="just where its values are largest"):
        read(write(tmp_path, table(OWN, time_s, acc, cells)))


def test_values_lost_anywhere_are_a_warning(tmp_path):
    time_s, acc, gyr = kicking()
    cells = gyr.astype(str)
    cells[50::173, 1] = ""
    assert told(read(write(tmp_path, table(OWN, time_s, acc, cells))).warnings, "missing")
