"""Highlights in, a finished reel out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from highlights.editing import wording
from highlights.editing.crew import run_all
from highlights.editing.directing import Options, plan
from highlights.editing.selection import Highlight, rank_key
from highlights.editing.wording import Titles
from media.errors import MediaError
from media.footage.excerpt import UndecodableError, frozen_warning
from media.reel.cards import Card, render_card
from media.reel.clip import RENDER_VERSION, Clip
from media.reel.join import join
from media.reel.ranks import opening_for, with_rank
from media.reel.render import clip_for, render_clip
from media.reel.scene import Scene
from media.vision.picture import Picture

# Changes whenever the same highlights and options would give a different reel.
EDIT_VERSION = f"2.{RENDER_VERSION}"


@dataclass(frozen=True)
class ReelClip:
    highlight: Highlight
    start_s: float  # these three are times in the reel
    contact_s: float
    end_s: float
    path: Path  # in the cache, as is the poster: copy what is to be kept
    poster: Path
    key: str
    picture: Picture | None = None  # that it was cut by, brought or found
    rank: int = 0  # 0 for none. The file at `path` shows it only with `ranks_in_clips`


@dataclass(frozen=True)
class Reel:
    path: Path
    duration_s: float
    width: int
    height: int
    poster: Path  # of the best clip
    clips: tuple[ReelClip, ...]
    skipped: tuple[tuple[Highlight, str], ...]  # where the footage is damaged, with the reason
    warnings: tuple[str, ...] = ()  # of clips that are in it, but that someone should look at


@dataclass(frozen=True)
class _Take:
    highlight: Highlight
    scene: Scene
    clip: Clip
    rank: int


def cut_reel(
    highlights: Sequence[Highlight],
    output: Path,
    *,
    cache: Path,
    options: Options | None = None,
    titles: Titles | None = None,
    progress: Callable[[float], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
    ranks_in_clips: bool = False,
) -> Reel:
    """Cut the highlights in the order given, between two cards if there are `titles`.

    `progress` (0 to 1) and `cancelled` are called on the caller's thread only. When `cancelled`
    says so, ffmpeg is stopped and `media.footage.process.Cancelled` is raised.

    `ranks_in_clips` is quicker where the cache is thrown away: no frame is encoded twice, but each
    clip's own file shows its rank, and is of no use under another.
    """
    options = options or Options()
    report, cancelled = progress or (lambda _: None), cancelled or (lambda: False)
    scenes = plan(highlights, options)
    canvas, steps = scenes[0].canvas, len(scenes) + 1
    cut_clip = partial(_ranked_clip, cache, options, ranks_in_clips)
    likely = zip(scenes, _ranks(highlights, options), strict=True)  # unless a clip is damaged
    results = run_all(
        [partial(_attempt, cut_clip, scene, rank) for scene, rank in likely],
        lambda done: report(done / steps),
        cancelled,
    )
    outcomes = list(zip(highlights, scenes, results, strict=True))
    skipped = tuple((each, reason) for each, _, reason in outcomes if isinstance(reason, str))
    cut = [(each, scene) for each, scene, clip in outcomes if isinstance(clip, Clip)]
    if not cut:
        raise MediaError(skipped[0][1])
    ranked = list(zip(cut, _ranks([each for each, _ in cut], options), strict=True))
    finish = partial(run_all, progress=lambda _: None, cancelled=cancelled)
    # All are in the cache by now, but for those that a damaged clip has moved up.
    clips = finish([partial(cut_clip, scene, rank) for (_, scene), rank in ranked])
    takes = [_Take(*each, clip, rank) for (each, rank), clip in zip(ranked, clips, strict=True)]
    best = min(takes, key=lambda take: _merit(take.highlight)).clip
    cards = finish(
        [
            partial(render_card, card, canvas, best, options.brand, cache)
            for card in _cards(titles, takes, options)
        ]
    )
    parts = [*cards[:1], *clips, *cards[1:]]
    join(parts, canvas.rate_hz, output)
    report(1.0)
    return Reel(
        path=output,
        duration_s=sum(part.frame_count for part in parts) / canvas.rate_hz,
        width=canvas.width,
        height=canvas.height,
        poster=best.poster,
        clips=_placed(takes, parts[0].frame_count if cards else 0),
        skipped=skipped,
        warnings=_warnings(takes),
    )


def clip_keys(highlights: Sequence[Highlight], options: Options | None = None) -> list[str]:
    """What `cut_reel` will look for in its cache, as `<key>.mp4` and `<key>.jpg`.

    Workers that share no disk can fetch these from storage first.
    """
    return [clip_for(scene, Path()).key for scene in plan(highlights, options or Options())]


def rank_files(highlights: Sequence[Highlight], options: Options | None = None) -> list[str | None]:
    """For each clip that shows a rank, one more file that `cut_reel` will look for in its cache."""
    options = options or Options()
    clips = [clip_for(scene, Path()) for scene in plan(highlights, options)]
    return [
        opening_for(clip, rank, options.brand).path.name if rank else None
        for clip, rank in zip(clips, _ranks(highlights, options), strict=True)
    ]


def _merit(highlight: Highlight) -> tuple[object, ...]:
    return rank_key(highlight.event, highlight.kind), highlight.event.time_s, highlight.label


def _ranks(highlights: Sequence[Highlight], options: Options) -> list[int]:
    """By merit and not by place, so that another order shows the same numbers, and cuts nothing."""
    if options.style != "signature":
        return [0] * len(highlights)
    merits = sorted(map(_merit, highlights))
    return [
        merits.index(_merit(each)) + 1 if each.rank is None else each.rank for each in highlights
    ]


def _ranked_clip(cache: Path, options: Options, in_clip: bool, scene: Scene, rank: int) -> Clip:
    if in_clip and scene.style == "signature":
        return render_clip(replace(scene, rank=rank), cache)
    clip = render_clip(scene, cache, rank)
    return with_rank(clip, rank, scene.canvas, options.brand) if rank else clip


def _warnings(takes: list[_Take]) -> tuple[str, ...]:
    warnings = []
    for number, take in enumerate(takes, 1):
        scene = take.scene
        if frozen := frozen_warning(scene.timeline, scene.from_s, scene.to_s):
            warnings.append(frozen)
        elif take.clip.findings().is_still:
            warnings.append(wording.still_warning(take.highlight, number))
    return tuple(warnings)


def _attempt(cut_clip: Callable[[Scene, int], Clip], scene: Scene, rank: int) -> Clip | str:
    """Damage costs only its own clip. Any other fault may pass, so it fails the whole reel."""
    try:
        return cut_clip(scene, rank)
    except UndecodableError as error:
        return str(error)


def _cards(titles: Titles | None, takes: list[_Take], options: Options) -> list[Card]:
    if titles is None:
        return []
    shown = [take.highlight for take in takes]
    return [wording.title_card(titles), wording.closing_card(titles, shown, options.unit)]


def _placed(takes: list[_Take], frame: int) -> tuple[ReelClip, ...]:
    placed = []
    for take in takes:
        scene, clip = take.scene, take.clip
        start_s, contact_s, end_s = (
            (frame + within) / scene.canvas.rate_hz
            for within in (0, scene.contact_frame, scene.frame_count)
        )
        picture = scene.subject.picture or clip.findings().picture
        files = clip.path, clip.poster, clip.key
        placed.append(
            ReelClip(take.highlight, start_s, contact_s, end_s, *files, picture, take.rank)
        )
        frame += scene.frame_count
    return tuple(placed)
