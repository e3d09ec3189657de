"""Ordinary footage is decoded in this process, and must give the same clip as through ffmpeg."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from media.footage import stretch
from media.footage.canvas import Canvas
from media.footage.excerpt import UndecodableError
from media.footage.probe import probe
from media.footage.stretch import IrregularError, Stretch
from media.footage.timeline import Timeline
from media.reel import seeking
from media.reel.render import render_clip
from media.reel.scene import Moment, Subject, plan_scenes
from tests.media.footage import files

JITTER_S = np.random.default_rng(0).uniform(-0.004, 0.004, 150)


def as_hd(path):
    """Footage this small is taken for BT.601, which has to be converted."""
    return Timeline((replace(probe(path), matrix="bt709"),))


def cut(timeline, contact_s, cache):
    seeking.forget()
    moment = Moment(timeline, contact_s, 0.2, subject=Subject(is_sought=True))
    canvas = Canvas(timeline.chapters[0].width, timeline.chapters[0].height, 30)
    return render_clip(plan_scenes([moment], canvas, lead_s=2.8, tail_s=1)[0], cache)


def cut_through_ffmpeg(*arguments):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Stretch, "of", lambda *_: None)
        return cut(*arguments)


@pytest.fixture
def decoded_s(monkeypatch):
    times_s, frames_of = [], stretch._frames_of

    def counted(*arguments):
        for timed in frames_of(*arguments):
            times_s.append(timed[0])
            yield timed

    monkeypatch.setattr(stretch, "_frames_of", counted)
    return times_s


@pytest.mark.parametrize(
    ("name", "times_s", "contact_s"),
    [
        ("a.mp4", files.steady(5), 3.41),
        ("a.mp4", files.steady(5), 0.3),
        ("a.mp4", files.steady(5), 4.9),
        ("a.mp4", files.steady(5, 25), 3.41),
        ("a.mp4", files.steady(5, 120), 3.41),
        ("a.mkv", 7 + files.steady(5) + JITTER_S, 3.41),
    ],
)
def test_the_same_frames_are_shown_either_way(name, times_s, contact_s, tmp_path, decoded_s):
    path = files.write(tmp_path / name, times_s)
    usual = cut_through_ffmpeg(as_hd(path), contact_s, tmp_path / "usual")
    assert not decoded_s
    quick = cut(as_hd(path), contact_s, tmp_path / "quick")

    assert max(decoded_s) >= min(contact_s + 0.9, 4.9)
    assert np.array_equal(files.pictures(quick.path), files.pictures(usual.path))
    assert quick.findings() == usual.findings()


def test_finding_and_cutting_share_one_decoding(tmp_path, decoded_s):
    cut(as_hd(files.write(tmp_path / "a.mp4", files.steady(5))), 3.41, tmp_path)
    assert len(decoded_s) > 110
    assert len(decoded_s) == len(set(decoded_s))


@pytest.mark.parametrize("groups", ["keyint=30", "keyint=28:open-gop=1", "keyint=300"])
def test_no_frame_is_lost_where_two_decoders_meet(groups, tmp_path):
    stored = files.write(tmp_path / "a.mp4", files.steady(5))
    settings = ["-c:v", "libx264", "-x264-params", f"{groups}:bframes=3:b-adapt=0:scenecut=0"]
    timeline = as_hd(files.convert(stored, tmp_path / "b.mp4", *settings))
    met = 0
    for previewed_s in np.arange(2.7, 3.2, 1 / 30):
        with closing(Stretch.of(timeline, 0, 5)) as decoded:
            met += bool(decoded.preview(previewed_s, previewed_s + 1))
            shown = [round(30 * frame.time) for frame in decoded.in_runs([(0.5, 120, 30)])]
        assert shown == list(range(15, 135))
    assert met >= 12  # a seek to just before an open group lands too late for a preview


def test_turned_footage_is_upright(tmp_path, decoded_s):
    stored = files.write(tmp_path / "a.mp4", files.steady(2))
    path = files.convert(
        stored, tmp_path / "b.mp4", "-c", "copy", before=["-display_rotation", "90"]
    )
    usual = cut_through_ffmpeg(as_hd(path), 1, tmp_path / "usual")
    quick = cut(as_hd(path), 1, tmp_path / "quick")
    assert decoded_s
    assert np.array_equal(files.pictures(quick.path), files.pictures(usual.path))


def test_damage_is_left_to_ffmpeg_which_gets_past_it_or_says_so(tmp_path):
    timeline = as_hd(files.damage(files.write(tmp_path / "a.mp4", files.steady(9)), 3, 6))
    with pytest.raises(IrregularError):
        list(Stretch.of(timeline, 2, 4).on_show([2, 4]))
    assert files.number_on(files.pictures(cut(timeline, 7.5, tmp_path).path)[-1]) == 254
    with pytest.raises(UndecodableError):
        cut(timeline, 4.5, tmp_path)


def test_frames_that_would_fill_the_memory_are_not_kept(tmp_path, monkeypatch):
    timeline = as_hd(files.write(tmp_path / "a.mp4", files.steady(3)))
    assert len(Stretch.of(timeline, 0, 3).preview(0.99, 2.01)) == 31
    monkeypatch.setattr(stretch, "_MOST_KEPT_BYTES", 30 * files.WIDTH * files.HEIGHT)
    assert Stretch.of(timeline, 0, 3).preview(0.99, 2.01) is None
