"""Which of the files in their name a player may change or remove. Managers may do so with all."""

from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet

from analysis.errors import InputError
from highlights.store.accounts.models import User
from highlights.store.matches.models import Mark, Original, Recording
from highlights.store.prepared import prepared


def why_not_theirs(file: Recording | Original, user: User) -> str:
    uploaders = _uploaders(file.pk) if isinstance(file, Recording) else [file.uploaded_by_id]
    if any(uploader != user.pk for uploader in uploaders):
        return f"You did not upload {file}, so only your coach can change or remove it."
    if isinstance(file, Recording) and _worked_on(file.pk):
        return f"Your coach has worked on {file}, so only they can change or remove it."
    return ""


def require_theirs(file: Recording | Original, user: User) -> None:
    if reason := why_not_theirs(file, user):
        raise InputError(reason)


@prepared
def _uploaders(recording_id: UUID) -> QuerySet[Original, int | None]:
    return Original.objects.filter(recording=recording_id).values_list("uploaded_by", flat=True)


@prepared
def _worked_on(recording_id: UUID) -> QuerySet[Recording, Any]:
    # A mark sits on one foot's recording, but sets the clock of both.
    marks = Mark.objects.filter(
        recording__match=OuterRef("match"), recording__player=OuterRef("player")
    )
    is_judged = Q(corrections__isnull=False) | Q(gradings__isnull=False)
    return Recording.objects.filter(is_judged | Exists(marks), pk=recording_id).values_list("pk")[
        :1
    ]
