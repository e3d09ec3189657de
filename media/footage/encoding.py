"""The one set of encoder settings. Clips can be joined as they are because all share it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import ffmpeg
import numpy as np
from ffmpeg.nodes import FilterableStream as Stream
from ffmpeg.nodes import OutputStream

from media.footage import process
from media.footage.source import address_of

SOUND_RATE_HZ = 48_000

# Clips side by side, each with its share of the cores, cost less than one on all of them.
_CORES = os.cpu_count() or 1
CLIPS_AT_ONCE = min(4, max(2, _CORES // 2))
CLIP_THREADS = max(1, _CORES // CLIPS_AT_ONCE)

SETTINGS: dict[str, str | int] = {
    "vcodec": "libx264",
    "preset": "superfast",
    "crf": 20,
    "profile:v": "high",
    "pix_fmt": "yuv420p",
    "g": 60,
    # The macroblock tree saves up to half the size. Looking ten frames ahead would add a fifth
    # to the time, and under 0.5 dB of SSIM.
    # A clip has no cuts, but its fade would be taken for several, at a key frame each.
    "x264-params": "stitchable=1:mbtree=1:rc-lookahead=4:b-adapt=0:weightp=0:scenecut=0",
    "a53cc": 0,
    "acodec": "aac",
    "aac_coder": "fast",
    "b:a": "160k",
    # A set quality, about that of the bit rate. To hold the rate itself, the encoder works through
    # quiet or dull sound up to five times.
    "flags:a": "+qscale",
    "global_quality:a": 280,
    "movflags": "+faststart",
}


def mp4(
    picture: Stream,
    sound: np.ndarray,
    rate_hz: int,
    path: Path,
    threads: int = 0,
    key_frame: int = 0,
) -> OutputStream:
    """`sound` is stereo at SOUND_RATE_HZ. It is written beside `path`, in a scratch folder.

    With `threads` at 0, ffmpeg takes every core. The file can be cut before `key_frame`.
    """
    return ffmpeg.output(
        picture,
        sound_input(sound, path.with_suffix(".f32")),
        address_of(path),
        format="mp4",
        r=rate_hz,
        threads=threads,
        map_metadata=-1,
        map_chapters=-1,
        force_key_frames=f"expr:eq(n,{key_frame})",
        **SETTINGS,
    )


def sound_input(sound: np.ndarray, path: Path) -> Stream:
    """Stereo samples at SOUND_RATE_HZ, handed to ffmpeg through a file at `path`."""
    path.write_bytes(sound.astype("<f4").tobytes())
    return ffmpeg.input(address_of(path), format="f32le", ar=SOUND_RATE_HZ, ac=2)


def jpeg(picture: Stream, path: Path) -> OutputStream:
    """The stream's first frame."""
    return (
        picture.filter("trim", end_frame=1)
        # JPEG knows only this matrix and range.
        .filter("scale", out_color_matrix="bt601", out_range="pc", flags="accurate_rnd+bicubic")
        .output(address_of(path), format="mjpeg", pix_fmt="yuv420p", map_metadata=-1, **{"q:v": 3})
    )


def write(*outputs: OutputStream, about: str, duration_s: float, threads: int = 0) -> str:
    """Gives ffmpeg's complaints, if any."""
    arguments = ["-filter_complex_threads", str(threads), *command(*outputs)]
    return process.run(arguments, about=about, limit_s=time_limit_s(duration_s))


def command(*outputs: OutputStream) -> list[str]:
    """Timestamps stay the container's own, and frames that will not decode are passed over."""
    return ffmpeg.merge_outputs(*outputs).global_args("-copyts", "-max_error_rate", "1").get_args()


def time_limit_s(duration_s: float) -> float:
    """Enough for 4K HDR on an old laptop that is busy with other clips."""
    return 120 + 60 * duration_s


@contextmanager
def scratch_in(folder: Path) -> Iterator[Path]:
    """A folder to work in. A file renamed out of it into `folder` appears whole or not at all."""
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".bootcut-", dir=folder) as scratch:
        yield Path(scratch)
