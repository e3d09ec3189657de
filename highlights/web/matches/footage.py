"""A camera's pictures for the browser: its files as they are, short previews, and a still."""

from pathlib import Path
from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponseBase
from django.urls import reverse
from django.views.decorators.http import require_safe

from highlights.store.matches.footage import described
from highlights.store.matches.models import Camera, Original
from highlights.web.matches.files import managed
from highlights.web.originals import browser_may_play, serve_footage
from highlights.web.pages import SignedInRequest
from highlights.web.previews import serve_made
from media.footage.preview import render_preview, render_still
from media.footage.timeline import Timeline

PREVIEW = {"length_s": 6, "stride_s": 3, "fps": 30}
_PREVIEW_HEIGHT_PX = 480
_STILL_HEIGHT_PX = 180


def playlist(camera: Camera) -> dict[str, Any]:
    """What the review page's player needs. Without a `url`, a chapter is shown by previews."""
    originals = list(camera.chapters.all())
    timeline = Timeline(tuple(map(described, originals)))
    chapters = [
        {
            "url": browser_may_play(footage) and reverse("matches:chapter", args=[original.pk]),
            "from_s": start_s,
            "to_s": start_s + footage.duration_s,
            "fps": footage.rate_hz,
        }
        for original, (start_s, footage) in zip(originals, timeline.starts(), strict=True)
    ]
    previews = reverse("matches:preview", args=[camera.pk, 0]).removesuffix("0.mp4")
    return {"duration_s": timeline.duration_s, "chapters": chapters, "previews": previews}


@require_safe
def chapter(request: SignedInRequest, original_id: UUID) -> HttpResponseBase:
    original = managed(request, Original, original_id)
    return serve_footage(request, original, as_download="download" in request.GET)


@require_safe
def preview(request: SignedInRequest, camera_id: UUID, number: int) -> HttpResponseBase:
    from_s = number * PREVIEW["stride_s"]

    def render(timeline: Timeline, path: Path) -> None:
        if not timeline.covers(from_s):
            raise Http404
        to_s = min(from_s + PREVIEW["length_s"], timeline.duration_s)
        render_preview(timeline, from_s, to_s, path, height=_PREVIEW_HEIGHT_PX)

    return serve_made(request, managed(request, Camera, camera_id), f"{number}.mp4", render)


@require_safe
def still(request: SignedInRequest, camera_id: UUID) -> HttpResponseBase:
    def render(timeline: Timeline, path: Path) -> None:
        render_still(timeline, timeline.duration_s / 3, path, height=_STILL_HEIGHT_PX)

    return serve_made(request, managed(request, Camera, camera_id), "still.jpg", render)
