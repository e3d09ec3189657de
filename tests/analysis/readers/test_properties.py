import gzip
import json
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.errors import InputError
from analysis.readers import group_files, read, summarise, write_csv
from analysis.recording import Recording
from tests.analysis.readers.files import ACC, GYR, OWN, TIME, assert_motion, table, write
from tests.analysis.readers.test_devices import MOVESENSE, TABLES, wit_packets
from tests.analysis.readers.test_resaved import as_xls, as_xlsx, as_zip


@st.composite
def recordings(draw):
    count, rate_hz = draw(st.integers(20, 600)), draw(st.floats(10, 2000))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    time_s = np.arange(count) / rate_hz
    for tenth in draw(st.sets(st.integers(2, 8), max_size=2)):
        time_s[count * tenth // 10 :] += draw(st.floats(0.5, 3000))
    acc = random.normal(scale=draw(st.floats(0.01, 30)), size=(count, 3))
    gyr = random.normal(scale=500, size=(count, 3)) if draw(st.booleans()) else None
    return Recording(time_s, acc, gyr, rate_hz)


@settings(max_examples=60)
@given(written=recordings())
def test_a_written_recording_reads_back_the_same(tmp_path_factory, written):
    path = tmp_path_factory.getbasetemp() / "written.csv"
    write_csv(written, path)
    recording = read(path)
    assert_motion(recording, written.time_s, written.acc_g, written.gyr_dps)
    assert recording.rate_hz == pytest.approx(written.rate_hz, rel=0.001)
    assert recording.stretches == written.stretches


WHOLE = table(OWN, TIME, ACC, GYR)
SOUND_FILES = [
    content.encode() if isinstance(content, str) else content
    for content in (
        *(WHOLE, WHOLE.encode("utf-16"), gzip.compress(WHOLE.encode(), mtime=0), as_zip(WHOLE)),
        *(table("", TIME, ACC, GYR), *TABLES.values(), *MOVESENSE.values()),
        *(b"".join(wit_packets(layout)) for layout in ("short timed", "combined timed")),
    )
]
JUNK = st.binary(max_size=12) | st.sampled_from(
    [b'"', b"\n", b",", b"\0" * 50, b"e99", b"-", b"9" * 30, b"\r"]
)
# Where, as a share of the file; how many bytes go; what comes instead. Headers get the most.
DAMAGE = st.lists(
    st.tuples(
        st.floats(0, 1).map(lambda share: share**4), st.sampled_from([0, 1, 7, 600, 10**6]), JUNK
    ),
    min_size=1,
    max_size=4,
)


def assert_sound_or_refused(folder, content, damage):
    for share, length, junk in damage:
        place = int(share * len(content))
        content = content[:place] + junk + content[place + length :]
    path = write(folder, content, "damaged")
    assert group_files([path]) == [[path]]
    with suppress(InputError):
        recording = read(path)
        assert recording.time_s[0] == 0
        assert (np.diff(recording.time_s) > 0).all()
        assert np.isfinite(recording.acc_g).all()
        assert recording.gyr_dps is None or np.isfinite(recording.gyr_dps).all()
        json.dumps(summarise(recording), allow_nan=False)


@settings(max_examples=120)
@given(file=st.integers(0, len(SOUND_FILES) - 1), damage=DAMAGE)
def test_damaged_bytes_give_a_sound_recording_or_our_own_error(tmp_path_factory, file, damage):
    assert_sound_or_refused(tmp_path_factory.getbasetemp(), SOUND_FILES[file], damage)


@pytest.mark.parametrize("save", [as_xls, as_xlsx])
@settings(max_examples=8)
@given(damage=DAMAGE)
def test_damaged_workbooks(tmp_path_factory, save, damage):
    assert_sound_or_refused(
        tmp_path_factory.getbasetemp(), save(WHOLE[:2000].rpartition("\n")[0]), damage
    )


@pytest.mark.parametrize("pattern", ["axivity_ax6/a/*.cwa", "nilspod/a/*", "sensor_logger/c/*"])
@given(damage=DAMAGE)
def test_damaged_real_files(tmp_path_factory, real_data, pattern, damage):
    (path,) = (real_data / "exports").glob(pattern)
    assert_sound_or_refused(tmp_path_factory.getbasetemp(), path.read_bytes(), damage)
