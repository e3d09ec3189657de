"""Frames that were drawn in this process, encoded in it too.

Piping them to an ffmpeg would cost a sixth as much again, all of it in copying.
"""

from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path

import av
import numpy as np
from av.container import OutputContainer
from av.video.frame import PictureType, VideoFrame
from av.video.reformatter import ColorRange, Colorspace
from av.video.stream import VideoStream
from PIL import Image

from media.footage import encoding
from media.footage.canvas import Canvas
from media.footage.encoding import CLIP_THREADS, SOUND_RATE_HZ
from media.footage.process import check_stop
from media.footage.source import address_of

_PICTURE_SETTINGS = ("preset", "crf", "profile:v", "g", "x264-params", "a53cc")
_SOUND_SETTINGS = ("aac_coder", "b:a", "flags:a", "global_quality:a")
_BT709 = 1  # as ffmpeg numbers it: primaries, transfer and matrix alike
_JPEG_QUALITY = 88


def write_mp4(
    frames: Iterable[np.ndarray],
    sound: np.ndarray | None,
    canvas: Canvas,
    path: Path,
    key_frame: int = 0,
) -> None:
    """As `encoding.mp4`. Each frame is BT.709 in yuv420p, and is not changed once given."""
    options = {"movflags": str(encoding.SETTINGS["movflags"])}
    with av.open(address_of(path), "w", "mp4", options=options) as file:
        picture = _picture_stream(file, canvas)
        if sound is not None:
            _add_sound(file, sound)
        for number, pixels in enumerate(frames):
            check_stop()
            frame = VideoFrame.from_numpy_buffer(pixels.reshape(-1, canvas.width), "yuv420p")
            frame.pts = number
            frame.pict_type = PictureType.I if number == key_frame else PictureType.NONE
            file.mux(picture.encode(frame))
        file.mux(picture.encode(None))


def write_jpeg(pixels: np.ndarray, canvas: Canvas, path: Path) -> None:
    # A padded copy, since the scaler may read past the end of a row.
    rgb = VideoFrame.from_ndarray(pixels.reshape(-1, canvas.width), "yuv420p").reformat(
        format="rgb24",
        src_colorspace=Colorspace.ITU709,
        interpolation="ACCURATE_RND",
        threads=1,
    )
    Image.fromarray(rgb.to_ndarray()).save(path, "JPEG", quality=_JPEG_QUALITY)


def from_rgb(rgb: np.ndarray) -> np.ndarray:
    """Our own artwork as such a frame. Its sides are even."""
    frame = VideoFrame.from_ndarray(rgb, "rgb24").reformat(
        format="yuv420p",
        dst_colorspace=Colorspace.ITU709,
        dst_color_range=ColorRange.MPEG,
        threads=1,
    )
    return frame.to_ndarray().ravel()


def _options(names: Iterable[str]) -> dict[str, str]:
    return {name.partition(":")[0]: str(encoding.SETTINGS[name]) for name in names}


def _picture_stream(file: OutputContainer, canvas: Canvas) -> VideoStream:
    stream = file.add_stream("libx264", canvas.rate_hz, _options(_PICTURE_SETTINGS))
    assert isinstance(stream, VideoStream)
    codec = stream.codec_context
    codec.width, codec.height, codec.sample_aspect_ratio = canvas.width, canvas.height, Fraction(1)
    codec.color_primaries = codec.color_trc = codec.colorspace = _BT709
    codec.color_range = ColorRange.MPEG
    codec.thread_type, codec.thread_count = "FRAME", CLIP_THREADS
    return stream


def _add_sound(file: OutputContainer, sound: np.ndarray) -> None:
    """The muxer holds it back until the pictures come that go with it."""
    stream = file.add_stream("aac", SOUND_RATE_HZ, _options(_SOUND_SETTINGS), layout="stereo")
    samples = av.AudioFrame.from_ndarray(np.ascontiguousarray(sound.T, "f4"), "fltp", "stereo")
    samples.sample_rate, samples.pts = SOUND_RATE_HZ, 0
    file.mux([*stream.encode(samples), *stream.encode(None)])
