"""A stretch of a timeline as ffmpeg streams: cut by timestamps, upright, progressive, BT.709."""

import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from itertools import count as counter
from itertools import pairwise

import ffmpeg
from av.container import InputContainer
from av.video.stream import VideoStream
from ffmpeg.nodes import FilterableStream as Stream

from media.errors import MediaError
from media.footage.canvas import Canvas, even
from media.footage.encoding import CLIP_THREADS
from media.footage.packets import (
    REORDERING_S,
    WITHOUT_INDEX,
    decoded_times_s,
    frame_times_s,
    key_frame_before_s,
    packets_from,
    time_s,
)
from media.footage.probe import Footage
from media.footage.source import ffmpeg_input, opened_picture
from media.footage.timeline import Timeline

# Turns a chapter's frames into finished pictures. Also given: the first frame's video time.
Framing = Callable[[Stream, Footage, float], Stream]

_UPRIGHT: dict[int, list[tuple[str, ...]]] = {
    90: [("transpose", "cclock")],
    180: [("hflip",), ("vflip",)],
    270: [("transpose", "clock")],
}
_SAME_SHAPE = 1.03
_FROZEN_S = 1.0
_BACKDROP_SHRINK = 12
_SHRINK_THAT_HIDES_BLOCKS = 1.5
_HDR_WHITE_NITS = 203  # ITU-R BT.2408
_HDR_PEAK_NITS = 1000


class UndecodableError(MediaError):
    """The file is damaged at this place, though it may be sound elsewhere."""

    @classmethod
    def at(cls, timeline: Timeline, video_s: float) -> "UndecodableError":
        return cls(
            f"{timeline.name}: the picture around {video_s:.1f} s cannot be decoded. "
            "Copy the file from the camera again."
        )


class Excerpt:
    """Decodes each chapter once, from `from_s` on, however many runs of frames are taken.

    Told the `canvas`, it is one of several clips at once, and takes only what that needs.
    """

    def __init__(self, timeline: Timeline, from_s: float, canvas: Canvas | None = None) -> None:
        self._timeline = timeline.by_sections()
        self._from_s = from_s
        self._canvas = canvas
        self._branches: dict[float, Iterator[Stream]] = {}

    def frames(self, from_s: float, count: int, rate_hz: float, framing: Framing) -> Stream:
        """Exactly `count` frames: those on show at `from_s`, and every 1 / `rate_hz` after."""
        runs, taken = [], 0
        for index, (start_s, footage) in enumerate(self._timeline.starts(), 1):
            # Half a frame of grace, so that jitter in the timestamps picks no wrong frame.
            grace_s = 0.5 / max(rate_hz, footage.rate_hz)
            until = math.ceil((start_s + footage.duration_s - grace_s - from_s) * rate_hz)
            until = count if index == len(self._timeline.chapters) else min(until, count)
            if until <= taken:
                continue
            first_s = from_s + taken / rate_hz
            within_s = min(first_s - start_s, footage.duration_s - 1 / footage.rate_hz)
            stream = self._branch(start_s, footage).filter(
                "setpts", f"PTS-({footage.start_s + within_s + grace_s:.6f})/TB"
            )
            runs.append(framing(resample(stream, rate_hz, until - taken), footage, first_s))
            taken = until
        return runs[0] if len(runs) == 1 else in_sequence(runs, rate_hz)

    def _branch(self, start_s: float, footage: Footage) -> Stream:
        if start_s not in self._branches:
            fork = _decoded(footage, self._from_s - start_s, self._canvas).split()
            self._branches[start_s] = (fork[index] for index in counter())
        return next(self._branches[start_s])


def resample(stream: Stream, rate_hz: float, count: int) -> Stream:
    """Exactly `count` frames at a constant rate from time 0, holding the last if need be."""
    return (
        stream.filter("fps", f"{rate_hz:.6g}", start_time=0, round="up", eof_action="pass")
        .filter("tpad", stop=-1, stop_mode="clone")
        .filter("trim", end_frame=count)
    )


def in_sequence(runs: list[Stream], rate_hz: float) -> Stream:
    return ffmpeg.concat(*runs).filter("settb", f"1/{rate_hz:.6g}").filter("setpts", "N")


def nearest_frame_s(timeline: Timeline, video_s: float, within_s: float) -> float:
    """The time of the frame nearest to `video_s`; that time itself if none is `within_s`."""
    times_s = []
    for start_s, footage in timeline.by_sections().starts():
        if start_s - within_s <= video_s <= start_s + footage.duration_s:
            shift_s = footage.start_s - start_s
            with _picture_of(footage, skim=footage.container == "mov") as (container, video):
                at_s = video_s + shift_s
                stamps_s = frame_times_s(container, video, at_s - within_s, at_s + within_s)
            times_s += [stamp_s - shift_s for stamp_s in stamps_s if stamp_s >= footage.start_s]
    return min(times_s, key=lambda at_s: abs(at_s - video_s), default=video_s)


def decodes_near(timeline: Timeline, video_s: float) -> bool:
    """Whether any frame within half a second can be decoded. Slow: only for suspect footage."""
    for piece in timeline.by_sections().pieces(video_s - 0.5, video_s + 0.5):
        footage = piece.footage
        from_s, to_s = footage.start_s + piece.from_s, footage.start_s + piece.to_s
        seek_s = _seek_s(footage, piece.from_s) or footage.start_s
        with _picture_of(footage) as (container, video):
            if any(at_s >= from_s for at_s in decoded_times_s(container, video, seek_s, to_s)):
                return True
    return False


def frozen_warning(timeline: Timeline, from_s: float, to_s: float) -> str | None:
    """Says so if one frame stays on show for long. ffmpeg would repeat it without a word."""
    for piece in timeline.by_sections().pieces(from_s, to_s):
        footage = piece.footage
        first_s, last_s = footage.start_s + piece.from_s, footage.start_s + piece.to_s
        with _picture_of(footage, skim=footage.container == "mov") as (container, video):
            stamps_s = [first_s, *frame_times_s(container, video, first_s, last_s), last_s]
        held_s, since_s = max((later - earlier, earlier) for earlier, later in pairwise(stamps_s))
        if held_s > _FROZEN_S:
            return (
                f"{footage.name}: the picture is frozen for {held_s:.1f} s of the clip, from "
                f"{piece.video_s + since_s - first_s:.1f} s, because the file has no frames there. "
                "Use the camera's own file, or export it again."
            )
    return None


def _picture_of(
    footage: Footage, *, skim: bool = False
) -> AbstractContextManager[tuple[InputContainer, VideoStream]]:
    stream, byte_range = footage.video_stream, footage.byte_range
    return opened_picture(footage.source, footage.name, stream, byte_range, skim=skim)


def _decoded(footage: Footage, from_s: float, canvas: Canvas | None) -> Stream:
    # If the size changes in mid-stream, a graph built anew would count its frames from zero.
    options: dict[str, object] = {"reinit_filter": 0}
    if canvas:
        options["threads"] = CLIP_THREADS
        shrink = min(footage.width / canvas.width, footage.height / canvas.height)
        if footage.codec == "h264" and shrink >= _SHRINK_THAT_HIDES_BLOCKS:
            options["skip_loop_filter"] = "noref"  # no other frame is predicted from these
    size, turns = (footage.width, footage.height), []
    if footage.stream_start_s is not None:
        # ffmpeg would turn every frame as it turned the first, which may be another section's.
        options["noautorotate"] = None
        size = size[::-1] if footage.rotation_deg % 180 == 90 else size
        turns = _UPRIGHT.get(footage.rotation_deg, [])
    seek_s = _seek_s(footage, max(from_s, 0))
    stream = ffmpeg_input(
        footage.source, footage.video_stream, seek_s, footage.byte_range, **options
    )
    if footage.stream_start_s is not None:
        stream = stream.filter("trim", start=f"{footage.start_s - 0.001:.6f}")
    stream = _of_one_size(stream, *size)
    if footage.interlaced:
        stream = stream.filter("bwdif", mode="send_frame")
    for turn in turns:
        stream = stream.filter(*turn)
    return stream.filter("settb", "AVTB")


def _of_one_size(stream: Stream, width: int, height: int) -> Stream:
    """Most filters crash on a frame of another size. One of another shape gets bars."""
    width, height = even(width), even(height)
    aspect = width / height
    return stream.filter(
        "scale",
        f"if(lt(dar,{aspect / _SAME_SHAPE:.4f}),2*ceil({height}*dar/2),{width})",
        f"if(gt(dar,{aspect * _SAME_SHAPE:.4f}),2*ceil({width}/dar/2),{height})",
        eval="frame",
    ).filter("pad", width, height, -1, -1, eval="frame")


def _seek_s(footage: Footage, from_s: float) -> float | None:
    """A timestamp from which the frame on show at `from_s` can be decoded. None: the top."""
    at_s = footage.start_s + from_s
    seek_s: float | None = at_s - REORDERING_S
    # Without an index a seek lands on any frame; among sparse frames it may land too late.
    is_unsure = footage.container in WITHOUT_INDEX or footage.rate_hz < 23 or footage.held_s
    if is_unsure and at_s - REORDERING_S > footage.top_s:
        with _picture_of(footage) as (container, video):
            seek_s = key_frame_before_s(container, video, at_s)
    elif footage.container == "mov" and _lands_in_time(footage, at_s):
        seek_s = at_s  # any earlier, and every fourth clip would decode from one key frame more
    return seek_s if seek_s is not None and seek_s > footage.top_s else None


def _lands_in_time(footage: Footage, at_s: float) -> bool:
    with _picture_of(footage, skim=True) as (container, video):
        first = next(packets_from(container, video, at_s), None)
        return first is not None and first.is_keyframe and time_s(first) <= at_s


def whole_picture(width: int, height: int) -> Framing:
    """All of the picture, undistorted, on a blurred copy of itself where it leaves room."""

    def framing(stream: Stream, footage: Footage, _first_s: float) -> Stream:
        zoom = min(width / footage.width, height / footage.height)
        fitted = even(footage.width * zoom), even(footage.height * zoom)
        if width - fitted[0] <= 2 and height - fitted[1] <= 2:
            return conform(stream, footage, width, height)
        fork = conform(stream, footage, *fitted).split()
        small = even(width / _BACKDROP_SHRINK), even(height / _BACKDROP_SHRINK)
        backdrop = (
            fork[0]
            .filter("scale", *small, force_original_aspect_ratio="increase", flags="area")
            .filter("crop", *small)
            .filter("gblur", sigma=min(small) / 20)
            .filter("lutyuv", y="16+(val-16)/2", u="128+(val-128)/2", v="128+(val-128)/2")
            .filter("scale", width, height, flags="bilinear")
            .filter("setsar", 1)
        )
        return backdrop.overlay(fork[1], x="(W-w)/2", y="(H-h)/2")

    return framing


def conform(stream: Stream, footage: Footage, width: int, height: int) -> Stream:
    """Scale to square pixels, and bring to 8-bit BT.709 in the limited range."""
    is_sdr_709 = not (footage.hdr_transfer or footage.wide_gamut)
    matrix = "bt709" if is_sdr_709 else "bt2020"
    stream = stream.filter(
        "scale",
        width,
        height,
        flags="bicubic" if width > footage.width else "bilinear",
        in_color_matrix=footage.matrix,
        out_color_matrix=matrix,
        out_range="tv",
    )
    if not is_sdr_709:
        stream = _tone_mapped(stream, footage)
    return tagged(stream.filter("format", "yuv420p")).filter("setsar", 1)


def _tone_mapped(stream: Stream, footage: Footage) -> Stream:
    stream = (
        stream.filter("format", "yuv420p10le")
        .filter(
            "setparams",
            color_primaries="bt2020" if footage.wide_gamut else "bt709",
            color_trc=footage.hdr_transfer or "bt709",
        )
        .filter("zscale", transfer="linear", primaries="bt709", npl=_HDR_WHITE_NITS)
        .filter("format", "gbrpf32le")
    )
    if footage.hdr_transfer:
        # Möbius leaves grass and faces as they are, and compresses only the highlights.
        stream = stream.filter("tonemap", "mobius", desat=0, peak=_HDR_PEAK_NITS / _HDR_WHITE_NITS)
    return stream.filter("zscale", transfer="bt709", matrix="bt709", range="tv")


def tagged(stream: Stream) -> Stream:
    """Say that frames are progressive BT.709, and drop what the camera attached to them."""
    return stream.filter("sidedata", mode="delete").filter(
        "setparams",
        field_mode="prog",
        range="tv",
        color_primaries="bt709",
        color_trc="bt709",
        colorspace="bt709",
        chroma_location="left",
    )


def from_rgba(stream: Stream) -> Stream:
    """Our own artwork, converted with the matrix that the reel is tagged with."""
    scaled = stream.filter("scale", out_color_matrix="bt709", out_range="tv")
    return tagged(scaled.filter("format", "yuva420p"))
