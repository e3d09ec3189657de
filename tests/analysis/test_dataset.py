import unicodedata
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.dataset import Label, Session, load_dataset, write_dataset
from analysis.errors import InputError
from analysis.readers import write_csv
from analysis.recording import Recording, Sensor

RECORDINGS = "recording,subject,placement,side,file\nzoë 1,zoë,shin,unknown,leg.csv\n"
HEADER = "recording,label,start_s,end_s,side,speed_kmh,met\n"
LABELS = HEADER + "zoë 1,walk,3.5,9.25,,,3.5\nzoë 1,shot,1.5,,left,88.5,\nzoë 1,pass,2.125,,,,\n"
EXPECTED = (
    Label("full_instep", 1.5, side="left", speed_kmh=88.5),
    Label("side_foot", 2.125),
    Label("walk", 3.5, 9.25, met=3.5),
)


def recording(start_s=0.0, seed=0):
    acc_g = np.random.default_rng(seed).normal([0, 0, 1], 0.05, (500, 3))
    return Recording(start_s + np.arange(500) / 50, acc_g, None, 50)


def load(folder, labels=LABELS, recordings=RECORDINGS):
    write_csv(recording(), folder / "leg.csv")
    for name, table in (("labels.csv", labels), ("recordings.csv", recordings)):
        (folder / name).write_bytes(table if isinstance(table, bytes) else table.encode())
    return load_dataset(folder)


RESAVED = {
    "as it is": lambda text: text,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "hard spaces": lambda text: text.replace(" ", "\xa0"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ",").replace(",csv", ".csv"),
    "title and empty rows": lambda text: "sep=,\nMy labels\n,,\n" + text.replace("\n", "\n\n"),
    "old Mac lines": lambda text: text.replace("\n", "\r"),
    "padding": lambda text: text.replace(",", " , ").replace("\n", ",,\r\n"),
    "capitals": lambda text: text.replace("shot", "Full-Instep").replace("start_s", "Start (s)"),
}


@pytest.mark.parametrize("resave", RESAVED.values(), ids=RESAVED)
def test_either_table_may_have_been_through_a_spreadsheet(resave, tmp_path):
    for tables in ({"labels": resave(LABELS)}, {"recordings": resave(RECORDINGS)}):
        dataset = load(tmp_path, **tables)
        (session,) = dataset.sessions
        assert (session.name, session.subject, session.labels) == ("zoë 1", "zoë", EXPECTED)
        assert [(sensor.side, sensor.placement) for sensor in session.sensors] == [(None, "shin")]
        assert dataset.warnings == ()


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("zoe,shot,1", "'zoe' is not in recordings.csv"),
        ("zoë 1,shoot,1", "'shoot' is not a known event"),
        ("zoë 1,walk,1", "Give a stretch its end_s"),
        ("zoë 1,shot,1,25", "a shot is an instant"),
        ("zoë 1,walk,5,2", "not a duration"),
        ("zoë 1,shot,1500", "recording ends at 10.0 s"),
        ("zoë 1,shot,", "start_s is empty"),
        ("zoë 1,shot,nan", "not a plain number"),
        ("zoë 1,shot,0:03", "not a plain number"),
        ('zoë 1,shot,"1,003"', "not a plain number"),
        ("zoë 1,shot,1,,both", "left, right"),
        ("zoë 1,shot,1,,,900", "outside 1 to 250"),
        ("zoë 1,walk,1,2,,80", "only a kick has a ball speed"),
        ("zoë 1,shot,1,,,,3", "only a stretch has a MET"),
        ("zoë 1,dive_low_left,1", "sensor on the shin"),
        ("zoë 1,shot,1,,,,,5", "more cells than columns"),
    ],
)
def test_a_bad_label_is_named_by_file_and_line(row, message, tmp_path):
    with pytest.raises(InputError, match=rf"labels\.csv, line 2: .*{message}"):
        load(tmp_path, HEADER + row)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("", "lists no recording"),
        ("a,p,wrist,left,leg.csv", "line 2: placement 'wrist'"),
        ("a,p,shoe,left,gone.csv", "line 2: there is no file 'gone.csv'"),
        ("a,,shoe,left,leg.csv", "line 2: subject is empty"),
        ("a,p,shoe,left,leg.csv\na,p,shoe,left,leg.csv", "line 3: .*a left and a right"),
        ("a,p,shoe,left,leg.csv\na,q,shoe,right,leg.csv", "line 3: the subject differs"),
        ("a,p,shoe,left,leg.csv\na,p,glove,right,leg.csv", "line 3: a glove and a leg"),
    ],
)
def test_a_bad_recording_is_named_by_file_and_line(rows, message, tmp_path):
    with pytest.raises(InputError, match=rf"recordings\.csv.*{message}"):
        load(tmp_path, HEADER, RECORDINGS.splitlines(keepends=True)[0] + rows)


def test_what_is_missing_is_named(tmp_path):
    with pytest.raises(InputError, match="nowhere is not a folder"):
        load_dataset(tmp_path / "nowhere")
    with pytest.raises(InputError, match=r"recordings\.csv cannot be read"):
        load_dataset(tmp_path)
    with pytest.raises(InputError, match="no column named start_s"):
        load(tmp_path, LABELS.replace("start_s", "start_ms"))


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        ({"labels": LABELS + "zoë 1,pass,2.125"}, "line 5: this repeats line 4"),
        ({"labels": LABELS + "zoë 1,pass,5"}, "within a stretch of walk"),
        ({"labels": LABELS.replace("speed_kmh", "speed_mph")}, "'speed_mph' is not used"),
        ({"labels": HEADER}, "counts as holding no event"),
        ({"recordings": RECORDINGS.replace("unknown", "right")}, "where there is no sensor"),
        ({"recordings": RECORDINGS + "b,q,shin,left,leg.csv"}, "same samples as zoë 1"),
    ],
)
def test_what_is_doubtful_gets_a_warning(tables, warning, tmp_path):
    assert warning in load(tmp_path, **tables).warnings[-1]


def test_a_row_may_supply_what_a_file_leaves_out(tmp_path):
    counts = np.rint(recording().acc_g * 4096)
    np.savetxt(tmp_path / "raw.csv", counts, "%d", ",", header="ax,ay,az", comments="")
    bare = RECORDINGS.replace("leg.csv", "raw.csv")
    with pytest.raises(InputError, match=r"line 2: raw\.csv does not say its rate_hz"):
        load(tmp_path, recordings=bare)
    told = bare.replace("file", "file,rate_hz,acc_unit").replace(".csv", f".csv,50,{1 / 4096}")
    (sensor,) = load(tmp_path, recordings=told).sessions[0].sensors
    np.testing.assert_allclose(sensor.recording.acc_g, recording().acc_g, atol=1e-3)


@given(st.sampled_from(["=1+1", "../up", 'a,"b"', "'tis", "Þóra", "-", "007"]), st.floats(-3, 3))
def test_a_written_dataset_reads_back_the_same(tmp_path_factory, name, offset_s):
    folder = tmp_path_factory.mktemp("dataset")
    legs = (Sensor(recording(), "left"), Sensor(recording(offset_s, seed=1), "right", "ankle"))
    written = Session(name, name, legs, EXPECTED)
    write_dataset(folder, [written, replace(written, name="other", sensors=legs[1:], labels=())])

    read, _ = load_dataset(folder).sessions

    assert (read.name, read.subject, read.labels) == (name, name, EXPECTED)
    assert len(list(folder.glob("*.csv"))) == 5
    assert "\n=" not in (folder / "labels.csv").read_text()
    for before, after in zip(legs, read.sensors, strict=True):
        assert (after.side, after.placement) == (before.side, before.placement)
        np.testing.assert_allclose(after.recording.time_s, before.recording.time_s, atol=1e-5)
        np.testing.assert_allclose(after.recording.acc_g, before.recording.acc_g, atol=1e-4)


@given(st.integers(0, len(LABELS)), st.binary(max_size=6))
def test_damaged_bytes_never_give_a_traceback(tmp_path_factory, where, junk):
    data = LABELS.encode()
    try:
        dataset = load(tmp_path_factory.mktemp("dataset"), data[:where] + junk + data[where + 2 :])
    except InputError as error:
        assert "labels.csv" in str(error)
    else:
        assert len(dataset.sessions[0].labels) <= 3


def test_the_real_datasets_load_whole(real_data):
    kicks, keeper = (load_dataset(real_data / name) for name in ("kicks", "keeper"))
    assert sum(len(session.kicks) for session in kicks.sessions) == 224
    assert {event.name for event in keeper.sessions[0].events} == {"dive_left", "dive_right"}
    assert kicks.warnings == keeper.warnings == ()
