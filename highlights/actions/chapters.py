"""Parting a camera's files, and putting them back together. Call these within `changing`."""

from pathlib import PurePosixPath
from typing import Any

from django.db.models import F

from highlights.store.matches.models import Camera, Match, Original
from highlights.store.reels.cuts import withdraw_clips
from highlights.store.rows import assign


def part_before(original: Original) -> None:
    """This file and those after it become a camera of their own, with a clock of its own."""
    original.refresh_from_db()
    if original.camera and original.chapter > 0:
        later = original.camera.chapters.filter(chapter__gte=original.chapter)
        camera = original.match.cameras.create(name=PurePosixPath(original.name).name)
        later.update(camera=camera, chapter=F("chapter") - original.chapter)
        original.match.cameras.filter(pk__in=[camera.pk, original.camera.pk]).update(
            is_arranged=True
        )
        original.refresh_from_db()


def layout_of(camera: Camera) -> dict[str, Any]:
    chapters = [str(chapter.pk) for chapter in camera.chapters.all()]
    return {"camera": str(camera.pk), "chapters": chapters, "is_arranged": camera.is_arranged}


def rejoin(match: Match, layout: dict[str, Any]) -> None:
    """As `layout_of` found them, so that the camera's marks hold again; if all are still there."""
    camera = match.cameras.filter(pk=layout["camera"]).first()
    chapters = {str(each.pk): each for each in match.originals.filter(pk__in=layout["chapters"])}
    if camera is None or len(chapters) < len(layout["chapters"]):
        return
    for number, pk in enumerate(layout["chapters"]):
        assign(chapters[pk], camera=camera, chapter=number)
    assign(camera, is_arranged=layout["is_arranged"])
    emptied = match.cameras.filter(chapters=None)
    withdraw_clips(camera__in=emptied)
    emptied.delete()
