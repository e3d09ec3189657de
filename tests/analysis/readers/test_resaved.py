"""Saved through a spreadsheet or on another system, a file gives the same kicks."""

import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt

from analysis.detection import detect
from analysis.errors import InputError
from analysis.readers import read
from analysis.recording import Sensor
from analysis.simulate import PlannedKick, simulate_player
from tests.analysis.readers.files import ACC, GYR, OWN, TIME, G, assert_motion, table, told, write

HEADER = "Time (µs),Acc X (m/s²),Acc Y (m/s²),Acc Z (m/s²),Gyro X (°/s),Gyro Y (°/s),Gyro Z (°/s)"


def each_line(edit):
    return lambda text: "".join(f"{edit(line)}\n" for line in text.splitlines())


def with_semicolons(text):
    return text.replace(",", ";").replace(".", ",")


def cells(text):
    header, *rows = (line.split(",") for line in text.splitlines())
    return [["Saturday"], [], header, *([float(cell) for cell in row] for row in rows)]


def as_xlsx(text):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes on the match"])
    sheet = book.create_sheet("Data")
    for row in cells(text):
        sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def as_xls(text):
    book, saved = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for number, row in enumerate(cells(text)):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    book.save(saved)
    return saved.getvalue()


def as_zip(text):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("match/left.csv", text)
        archive.writestr("__MACOSX/match/._left.csv", text)
        archive.writestr("match/readme.txt", "The left boot.")
    return saved.getvalue()


def with_row(row):
    return lambda text: text.replace("\n", f"\n{row}\n", 300).replace(f"\n{row}\n", "\n", 297)


FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows code page": lambda text: text.encode("cp1252"),
    "DOS code page": lambda text: text.encode("cp437"),
    "Mac code page": lambda text: text.encode("mac-roman", "replace"),
    "encoded twice": lambda text: text.encode().decode("cp1252").encode(),
    "Windows line ends": lambda text: text.replace("\n", "\r\n"),
    "doubled returns": lambda text: text.replace("\n", "\r\r\n"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "semicolons and decimal commas": with_semicolons,
    "tabs and decimal commas": lambda text: with_semicolons(text).replace(";", "\t"),
    "quoted decimal commas": each_line(
        lambda line: '"' + with_semicolons(line).replace(";", '","') + '"'
    ),
    "each line in one cell": each_line(lambda line: f'"{line}"'),
    "spaces after commas": lambda text: text.replace(",", ", "),
    "spaces around cells": lambda text: text.replace(",", " , "),
    "typographic minus": lambda text: text.replace(",-", ",−"),
    "title rows": lambda text: "Under 12s, 18 May,,\nOffsets,1,2,3\n,,,\n\n" + text,
    "empty columns": each_line(lambda line: f",{line},,"),
    "empty rows": lambda text: with_row(",,,,,,\n\n  ")(text) + "\n,,,,,,\n",
    "header repeated": with_row(HEADER),
    "line cut off": lambda text: text + "99999,0.5,9.",
    "zeros from a flat battery": lambda text: text + "\0" * 600,
    "gzip": lambda text: gzip.compress(text.encode()),
    "zip": as_zip,
    "xlsx": as_xlsx,
    "xls": as_xls,
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    kicks = [PlannedKick(2.0, "full_instep", "right"), PlannedKick(5.0, "side_foot", "right")]
    (sensor,) = simulate_player(
        1, 7, rate_hz=200, sides=("right",), kicks=kicks, activities=["stand"]
    ).sensors
    made = sensor.recording
    values = [(made.acc_g.astype(float) * G).round(3), made.gyr_dps.astype(float).round(2)]
    text = table(HEADER, (made.time_s * 1e6).round(), *values)
    recording = read(write(tmp_path_factory.mktemp("clean"), text))
    events = detect([Sensor(recording)]).events
    assert [event.time_s for event in events] == pytest.approx([2, 5], abs=0.05)
    return text, recording, events


@pytest.mark.parametrize("form", FORMS)
def test_gives_the_same_samples_and_kicks(tmp_path, clean, form):
    text, original, events = clean
    recording = read(write(tmp_path, FORMS[form](text), "no-extension"))
    assert_motion(recording, original.time_s, original.acc_g, original.gyr_dps)
    assert detect([Sensor(recording)]).events == events


@pytest.mark.parametrize("cell", ["", "NaN", "inf", "#VALUE!", "1e30"])
def test_a_bad_cell_costs_one_sample(tmp_path, cell):
    acc = ACC.astype(object)
    acc[50, 1] = cell
    recording = read(write(tmp_path, table(OWN, TIME, acc, GYR)))
    assert_motion(recording, *(np.delete(values, 50, axis=0) for values in (TIME, ACC, GYR)))
    assert told(recording.warnings, "1 row")


def test_a_last_number_cut_short_is_not_taken_for_a_smaller_one(tmp_path):
    text = table(OWN, TIME, ACC, np.char.mod("%.2f", GYR)) + "4,0.0,0.0,1.0,1.00,2.00,3"
    assert_motion(read(write(tmp_path, text)))


def test_an_unknown_way_of_writing_numbers_is_refused_with_its_line(tmp_path):
    acc = np.where(ACC < 0, np.char.mod("(%.4f)", -ACC), np.char.mod("%.4f", ACC))
    with pytest.raises(InputError, match=r"acc_x_g are not plain numbers.*'\(0\.\d+\)' in line \d"):
        read(write(tmp_path, table(OWN, TIME, acc, GYR)))


def test_commas_for_both_jobs_are_refused(tmp_path):
    with pytest.raises(InputError, match="semicolons or decimal points"):
        read(write(tmp_path, table(OWN, TIME, ACC, GYR).replace(".", ",")))


def test_grouped_thousands_are_not_decimals(tmp_path):
    times = [f'"{ms:,}"' for ms in range(0, 4000, 10)]
    assert_motion(read(write(tmp_path, table(OWN.replace("time_s", "time_ms"), times, ACC, GYR))))
