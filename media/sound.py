"""The footage's sound, laid out on video time."""

from collections.abc import Iterator

import ffmpeg
import numpy as np

from media import process
from media.source import address_of, input_options
from media.timeline import Piece, Timeline

_BLOCK_S = 10
_PRE_ROLL_S = 1.5  # decoders need a run-up, and transport streams store sound ahead of its picture


def read_sound(
    timeline: Timeline,
    rate_hz: int,
    *,
    from_s: float = 0.0,
    to_s: float | None = None,
    channels: int = 1,
) -> Iterator[np.ndarray]:
    """Blocks of float32 samples, with silence wherever the footage has no sound.

    Blocks are flat for one channel, and samples × channels otherwise.
    """
    elapsed_s, given = 0.0, 0
    for piece in timeline.pieces(from_s, timeline.duration_s if to_s is None else to_s):
        elapsed_s += piece.to_s - piece.from_s
        due = round(elapsed_s * rate_hz)
        for block in _exactly(due - given, piece, rate_hz, channels):
            yield block[:, 0] if channels == 1 else block
        given = due


def _exactly(count: int, piece: Piece, rate_hz: int, channels: int) -> Iterator[np.ndarray]:
    block_size = _BLOCK_S * rate_hz
    if piece.footage.sound_stream is not None and count:
        for raw in process.stream(
            _decoding(piece, count, rate_hz, channels),
            about=piece.footage.name,
            limit_s=120 + piece.to_s - piece.from_s,
            block_bytes=block_size * channels * 4,
        ):
            block = np.frombuffer(raw, "<f4").reshape(-1, channels)
            count -= len(block)
            yield np.nan_to_num(block, posinf=0, neginf=0)
    for start in range(0, count, block_size):
        yield np.zeros((min(block_size, count - start), channels), np.float32)


def _decoding(piece: Piece, count: int, rate_hz: int, channels: int) -> list[str]:
    footage = piece.footage
    from_s = footage.start_s + piece.from_s
    options: dict[str, object] = dict(input_options(footage.source))
    if piece.from_s > _PRE_ROLL_S:
        options |= {"seek_timestamp": 1, "ss": f"{from_s - _PRE_ROLL_S:.6f}"}
    return (
        ffmpeg.input(address_of(footage.source), **options)[str(footage.sound_stream)]
        .filter("asetpts", f"PTS-({from_s:.6f})/TB")
        # Timestamps rule: gaps are filled and overlaps cut, so the sound cannot slide.
        .filter(
            "aresample", rate_hz, first_pts=0, min_hard_comp=0.02, rematrix_maxval=1, **{"async": 1}
        )
        .filter("aformat", sample_rates=rate_hz, channel_layouts=f"{channels}c")
        .filter("atrim", end_sample=count)
        .output("pipe:", format="f32le", max_error_rate=1)
        .global_args("-copyts")
        .get_args()
    )
