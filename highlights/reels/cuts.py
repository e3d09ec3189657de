"""The files of a video, and how one cut gives way to the next."""

from collections.abc import Sequence

from highlights.files import ledger
from highlights.reels.models import Clip, Video


def replace_cut(video: Video, clips: Sequence[Clip]) -> None:
    """Let go of the video's present files and clips, and give it these clips."""
    ledger.discard([video.file, video.poster])
    spare = set(video.clips.values_list("file", "poster"))
    video.clips.all().delete()
    Clip.objects.bulk_create(clips)
    shown = Clip.objects.filter(file__in=[file for file, _ in spare])
    spare -= set(shown.values_list("file", "poster"))
    ledger.release(name for names in spare for name in names)
    ledger.keep(name for clip in clips for name in (clip.file, clip.poster))


def withdraw_clips(**which: object) -> None:
    """Take down every video that shows these clips, now rather than when its next cut is ready."""
    for video in Video.objects.filter(pk__in=Clip.objects.filter(**which).values("video")):
        replace_cut(video, [])
        Video.objects.filter(pk=video.pk).update(made_from="", is_pending=True, **Video.EMPTY)
