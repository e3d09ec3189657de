"""An appearance with all that its reel is cut from."""

from collections.abc import Sequence
from uuid import UUID

from django.db.models import Prefetch, QuerySet

from highlights.store.matches.models import Appearance, Match, Recording, Sync
from highlights.store.prepared import prepared
from highlights.store.rows import attach

_BULK = ("events", "touches", "dribbles", "activity")


def with_sources(appearances: QuerySet[Appearance]) -> QuerySet[Appearance]:
    """With the state of each, but without the bulk of the analysis."""
    joined = with_analysis(appearances).select_related("match")
    return joined.prefetch_related(Prefetch("syncs", _syncs()), "match__clock")


def with_analysis(appearances: QuerySet[Appearance]) -> QuerySet[Appearance]:
    """And with the player. By date, then name."""
    return (
        appearances.select_related("analysis", "player")
        .defer(*(f"analysis__{field}" for field in _BULK))
        .order_by("match__played_on", "player__name", "pk")
    )


def add_sources(appearances: Sequence[Appearance]) -> None:
    """Makes rows from `with_analysis` like those from `with_sources`, by prepared queries."""
    matches = {each.pk: each for each in _matches({each.match_id for each in appearances})}
    for appearance in appearances:
        appearance.match = matches[appearance.match_id]
    attach(appearances, "syncs", _syncs_of([each.pk for each in appearances]))


def recordings_of(appearances: Sequence[Appearance]) -> list[Recording]:
    """Of any of these players, in any of these matches."""
    return _recordings(*matches_and_players(appearances))


def matches_and_players(appearances: Sequence[Appearance]) -> tuple[set[UUID], set[UUID]]:
    return {each.match_id for each in appearances}, {each.player_id for each in appearances}


def usable_syncs(appearance: Appearance) -> list[Sync]:
    if appearance.analysis.problem:
        return []
    return [sync for sync in appearance.syncs.all() if sync.link_fields]


def _syncs() -> QuerySet[Sync]:
    return Sync.objects.select_related("camera").order_by("camera__created_at")


@prepared
def _syncs_of(appearance_ids: list[UUID]) -> QuerySet[Sync]:
    return _syncs().filter(appearance__in=appearance_ids)


@prepared
def _matches(match_ids: set[UUID]) -> QuerySet[Match]:
    return Match.with_binned.filter(pk__in=match_ids).select_related("clock")


@prepared
def _recordings(match_ids: set[UUID], player_ids: set[UUID]) -> QuerySet[Recording]:
    return Recording.objects.filter(match__in=match_ids, player__in=player_ids)
