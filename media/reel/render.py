"""A scene in, a clip and its poster out, unless the cache already has them."""

from contextlib import closing, nullcontext
from dataclasses import asdict, replace
from itertools import chain, islice
from pathlib import Path

import numpy as np

from media.footage import drawn, encoding
from media.footage.encoding import scratch_in
from media.footage.excerpt import Excerpt, UndecodableError, decodes_near, nearest_frame_s
from media.footage.source import opened
from media.footage.stretch import IrregularError, Stretch
from media.reel import camerawork, effects
from media.reel.captions import captioned
from media.reel.clip import Clip, Findings
from media.reel.ranks import opening_frames, ranked, with_rank
from media.reel.scene import Scene, Subject
from media.reel.seeking import followed_s, seek_kick
from media.reel.soundtrack import soundtrack
from media.reel.stillness import Glimpses
from media.vision import picture as pictures

_CONTACT_MOVES_S = 0.4  # at most, once the kick is seen


def clip_for(scene: Scene, cache: Path) -> Clip:
    """Known without reading the footage."""
    return Clip.made_of(_ingredients(scene), scene.frame_count, cache)


def render_clip(scene: Scene, cache: Path, rank: int = 0) -> Clip:
    """The opening for its likely `rank` is cached too, if those frames are at hand."""
    clip = clip_for(scene, cache)
    if clip.is_cached():
        return clip
    stretch = Stretch.of(
        scene.timeline, scene.from_s - _CONTACT_MOVES_S, scene.to_s + _CONTACT_MOVES_S
    )
    with scratch_in(cache) as scratch, closing(stretch) if stretch else nullcontext():
        is_sought, scene = scene.subject.is_sought, _settled(scene, stretch)
        video, poster = scratch / "clip.mp4", scratch / "poster.jpg"
        glimpses = Glimpses(scene, scratch / "glimpses.gray")
        try:
            complaints, opening = _write(scene, stretch, glimpses, video, poster)
        except IrregularError:
            complaints, opening = _write(scene, None, glimpses, video, poster)
        # ffmpeg calls it success when frames are missing, and holds the last that it had.
        is_suspect = complaints or (_is_composited(scene) and _may_be_held(scene, glimpses))
        frozen = is_suspect and not decodes_near(scene.timeline, scene.contact_s)
        if frozen or _frame_count(video) != scene.frame_count:
            raise UndecodableError.at(scene.timeline, scene.contact_s)
        found = scene.subject.picture if is_sought else None
        clip.take(video, poster, Findings(found, glimpses.is_still()))
    if rank and opening:
        with_rank(clip, rank, scene.canvas, scene.brand, opening)
    return clip


def _ingredients(scene: Scene) -> object:
    """The scene, with the footage named by content: a renamed or moved file changes nothing."""
    pieces = [
        (piece.footage.content_id, round(piece.from_s, 4), round(piece.to_s, 4))
        for piece in scene.timeline.pieces(scene.from_s, scene.to_s)
    ]
    lengths = scene.build_up, scene.fade, scene.swing, scene.release, scene.tail, scene.hold
    looks = [*map(vars, (scene.caption, scene.canvas, scene.treatment)), asdict(scene.subject)]
    finder = scene.subject.is_sought and pictures.VERSION
    manner = scene.style, scene.is_strike, *looks, scene.brand.ingredients()
    return pieces, lengths, *manner, finder, scene.rank


def _settled(scene: Scene, stretch: Stretch | None) -> Scene:
    """With its picture sought, and contact on a frame."""
    contact_s, subject = scene.contact_s, scene.subject
    if subject.is_sought:
        build_up_s = followed_s(scene.style, scene.canvas.follow)
        found = seek_kick(scene.timeline, contact_s, build_up_s, stretch)
        if found and subject.moves_contact:
            contact_s = found.contact_s
        subject = Subject(found)
    contact_s = nearest_frame_s(scene.timeline, contact_s, 1 / scene.canvas.rate_hz)
    return replace(scene, contact_s=contact_s, subject=subject)


def _write(
    scene: Scene, stretch: Stretch | None, glimpses: Glimpses, video: Path, poster: Path
) -> tuple[str, list[np.ndarray]]:
    """Gives ffmpeg's complaints, if any, and the opening's frames if they were drawn here."""
    canvas = scene.canvas
    if stretch and scene.style == "classic" and _fills_as_stored(scene):
        from media.reel.published import published  # OpenCV is slow to load

        with closing(published(scene, stretch, glimpses, poster)) as frames:
            drawn.write_mp4(frames, soundtrack(scene), canvas, video)
        return "", []
    views = camerawork.views_of(scene)
    excerpt = Excerpt(scene.timeline, scene.from_s - 1 / canvas.rate_hz, canvas)
    # Where an opening with a rank would end.
    key_frame = 0 if scene.style == "classic" or scene.rank else opening_frames(canvas)
    if _is_composited(scene):
        from media.reel.compositing import composited

        with closing(composited(scene, views, stretch or excerpt, glimpses, poster)) as frames:
            opening = list(islice(frames, key_frame))
            rest = ranked(frames, scene.rank, canvas, scene.brand) if scene.rank else frames
            drawn.write_mp4(chain(opening, rest), soundtrack(scene), canvas, video, key_frame)
        return "", opening
    if stretch:
        stretch.close()
    fork = effects.picture_graph(scene, views, excerpt).split()
    picture, threads = captioned(scene, fork[0], video.parent), encoding.CLIP_THREADS
    complaints = encoding.write(
        encoding.mp4(picture, soundtrack(scene), canvas.rate_hz, video, threads, key_frame),
        encoding.jpeg(fork[1].filter("trim", start_frame=scene.contact_frame), poster),
        glimpses.output(excerpt),
        about=scene.timeline.name,
        duration_s=scene.frame_count / canvas.rate_hz,
        threads=threads,
    )
    return complaints, []


def _is_composited(scene: Scene) -> bool:
    """All else is one filter graph, or `published`."""
    if scene.style == "classic":
        return False
    has_markers = scene.style == "scout" and scene.subject.picture is not None
    return scene.style == "signature" or has_markers or scene.canvas.follow


def _fills_as_stored(scene: Scene) -> bool:
    """Without turning, cropping or a backdrop."""
    footage, canvas = scene.footage, scene.canvas
    spare_px = footage.width * canvas.height / footage.height - canvas.width
    return abs(spare_px) <= 2 and not footage.rotation_deg and not canvas.follow


def _may_be_held(scene: Scene, glimpses: Glimpses) -> bool:
    """Whether frames repeat though the file has others there, which a screen recording may not."""
    after_s = scene.contact_s + 1e-3
    return glimpses.has_repeats() and nearest_frame_s(scene.timeline, after_s, 0.5) != after_s


def _frame_count(video: Path) -> int:
    with opened(video, video.name, skim=True) as container:
        return sum(stream.frames for stream in container.streams.video)
