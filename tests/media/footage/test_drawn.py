import threading

import av
import ffmpeg
import numpy as np
import pytest
from PIL import Image

from media.footage import drawn, encoding
from media.footage.canvas import Canvas
from media.footage.excerpt import tagged
from media.footage.process import Cancelled, stopped_by
from tests.media.footage import files

CANVAS = Canvas(256, 144, 30)
ORANGE = (230, 120, 30)


def flat(canvas=CANVAS):
    return drawn.from_rgb(np.full((canvas.height, canvas.width, 3), ORANGE, np.uint8))


def headers(path):
    """The picture's parameter sets, and the sound's."""
    with av.open(path) as container:
        return [stream.codec_context.extradata for stream in container.streams]


@pytest.mark.parametrize("canvas", [CANVAS, Canvas(1920, 1080, 25), Canvas(406, 720, 24)])
def test_it_can_be_joined_to_what_a_graph_encoded(canvas, tmp_path):
    sound, rate_hz = np.zeros((4800, 2)), canvas.rate_hz
    source = f"color=s={canvas.width}x{canvas.height}:r={rate_hz}:d=0.1"
    picture = tagged(ffmpeg.input(source, format="lavfi")).filter("setsar", 1)
    graph = encoding.mp4(picture, sound, rate_hz, tmp_path / "graph.mp4")
    encoding.write(graph, about="a graph", duration_s=1)
    drawn.write_mp4([flat(canvas)] * 3, sound, canvas, tmp_path / "drawn.mp4")
    assert headers(tmp_path / "drawn.mp4") == headers(tmp_path / "graph.mp4")


def test_colours_and_sounds_come_back_in_their_place(tmp_path):
    sound = np.column_stack([files.beeps(1, [0.5])] * 2)
    drawn.write_mp4([flat()] * 30, sound, CANVAS, tmp_path / "clip.mp4", key_frame=24)
    drawn.write_jpeg(flat(), CANVAS, tmp_path / "poster.jpg")
    with av.open(tmp_path / "clip.mp4") as container:
        frames = list(container.decode(video=0))
    assert [number for number, frame in enumerate(frames) if frame.key_frame] == [0, 24]
    assert [frame.time for frame in frames] == pytest.approx(np.arange(30) / 30)
    assert frames[-1].to_ndarray(format="rgb24")[70, 100] == pytest.approx(ORANGE, abs=4)
    assert Image.open(tmp_path / "poster.jpg").getpixel((100, 70)) == pytest.approx(ORANGE, abs=4)
    assert files.onsets_s(files.samples(tmp_path / "clip.mp4")) == pytest.approx([0.5], abs=0.003)


@pytest.mark.parametrize("seed", range(8))
def test_a_picture_of_any_even_size_comes_back(seed, tmp_path):
    width, height = (2 * np.random.default_rng(seed).integers(20, 120, 2)).tolist()
    down, across = np.mgrid[40 : 210 : height * 1j, 40 : 210 : width * 1j]
    rgb = np.dstack([across, down, 250 - across]).astype(np.uint8)
    canvas, pixels = Canvas(width, height, 25), drawn.from_rgb(rgb)
    drawn.write_mp4([pixels], None, canvas, tmp_path / "clip.mp4")
    drawn.write_jpeg(pixels, canvas, tmp_path / "poster.jpg")
    with av.open(tmp_path / "clip.mp4") as container:
        (frame,) = container.decode(video=0)
    for picture in frame.to_ndarray(format="rgb24"), Image.open(tmp_path / "poster.jpg"):
        assert np.abs(np.asarray(picture, int) - rgb).mean() < 3.5


def test_it_stops_at_the_next_frame_when_told_to(tmp_path):
    stop, taken = threading.Event(), []

    def frames():
        for number in range(100):
            taken.append(number)
            if number == 5:
                stop.set()
            yield flat()

    with pytest.raises(Cancelled), stopped_by(stop):
        drawn.write_mp4(frames(), None, CANVAS, tmp_path / "clip.mp4")
    assert taken == list(range(6))
