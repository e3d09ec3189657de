from datetime import datetime
from itertools import groupby
from typing import NamedTuple
from uuid import UUID

from django import template
from django.db.models import QuerySet

from highlights.actions.uploads.admission import upload_limit
from highlights.store.accounts.models import User
from highlights.store.matches.models import Match
from highlights.store.prepared import prepared
from highlights.store.uploads.models import Upload, oldest_kept
from highlights.web import access

register = template.Library()
register.simple_tag(upload_limit)


class Batch(NamedTuple):
    user: User
    match: Match
    uploads: list[Upload]


@register.simple_tag
def unfinished_uploads(match: Match, user: User) -> list[Upload]:
    return _own(match.pk, user.pk, oldest_kept())


@register.simple_tag
def other_unfinished_uploads(match: Match, user: User) -> list[Batch]:
    """For a manager, the rest of the club's: they all share its room."""
    if not access.manages(user, match.club):
        return []
    others = _others(match.club_id, match.pk, user.pk, oldest_kept())
    batches = groupby(others, lambda one: (one.user, one.match))
    return [Batch(*whose, list(uploads)) for whose, uploads in batches]


@prepared
def _own(match_id: UUID, user_id: int, since: datetime) -> QuerySet[Upload]:
    unfinished = Upload.objects.unfinished(since).permitted()
    return unfinished.filter(match=match_id, user=user_id).order_by("path")


@prepared
def _others(club_id: UUID, match_id: UUID, user_id: int, since: datetime) -> QuerySet[Upload]:
    in_club = Upload.objects.unfinished(since).filter(match__club=club_id)
    others = in_club.exclude(match=match_id, user=user_id).select_related("user", "match")
    return others.order_by("user", "match", "path")
