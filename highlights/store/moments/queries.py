"""Where moments lie in their cameras' footage, and what they add up to."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Count, Q, QuerySet

from highlights.store.matches.models import Original
from highlights.store.moments.models import Moment, MomentKind
from highlights.store.prepared import prepared


@dataclass(frozen=True)
class FilmedMoment:
    moment: Moment
    camera_id: UUID
    video_s: float  # in that camera's footage


class Score(NamedTuple):
    ours: int = 0
    theirs: int = 0

    def __str__(self) -> str:
        return f"{self.ours}–{self.theirs}"


class Tally(NamedTuple):
    goals: int = 0
    assists: int = 0


def chapter_starts_s(chapters: Iterable[Original]) -> dict[UUID, float]:
    """The video time at which each file begins. Give whole cameras, each in its order."""
    starts_s = {}
    ends_s: dict[UUID | None, float] = defaultdict(float)
    for chapter in chapters:
        footage = chapter.footage or {}
        starts_s[chapter.pk] = ends_s[chapter.camera_id]
        ends_s[chapter.camera_id] += footage.get("duration_s", 0) + footage.get("lost_s", 0)
    return starts_s


def filmed_moments(moments: QuerySet[Moment]) -> list[FilmedMoment]:
    """With their players, in two queries, for any number of matches."""
    rows = list(moments.select_related("player"))
    footage = Original.objects.filter(match__in=moments.values("match")).exclude(camera=None)
    chapters = {each.pk: each for each in footage}
    starts_s = chapter_starts_s(chapters.values())
    return [
        FilmedMoment(row, chapter.camera_id, starts_s[chapter.pk] + row.file_s)
        for row in rows
        if (chapter := chapters.get(row.original_id)) and chapter.camera_id
    ]


def scores(match_ids: Iterable[UUID]) -> dict[UUID, Score]:
    """Of those matches in which a goal was tagged."""
    return {match_id: Score(ours, theirs) for match_id, ours, theirs in _goals(list(match_ids))}


def tallies(match_ids: set[UUID], player_ids: set[UUID]) -> dict[tuple[UUID, UUID], Tally]:
    """By match and player, for those who have a moment of any kind."""
    counted = _goals_and_assists(match_ids, player_ids)
    return {(match, player): Tally(goals, assists) for match, player, goals, assists in counted}


@prepared
def _goals(match_ids: list[UUID]) -> QuerySet[Moment, Any]:
    goals = Moment.objects.filter(match__in=match_ids, kind=MomentKind.GOAL)
    return goals.values_list("match").annotate(
        ours=Count("pk", filter=Q(is_against=False)), theirs=Count("pk", filter=Q(is_against=True))
    )


@prepared
def _goals_and_assists(match_ids: set[UUID], player_ids: set[UUID]) -> QuerySet[Moment, Any]:
    moments = Moment.objects.filter(match__in=match_ids, player__in=player_ids)
    return moments.values_list("match", "player").annotate(
        goals=Count("pk", filter=Q(kind=MomentKind.GOAL)),
        assists=Count("pk", filter=Q(kind=MomentKind.ASSIST)),
    )
