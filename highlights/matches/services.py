"""Changes to a match and its files. Each one also queues whatever it has made stale."""

import math
from pathlib import Path, PurePosixPath
from typing import Any

from django.db.models import F
from django.template.defaultfilters import filesizeformat

from analysis.errors import InputError
from highlights.accounts.models import User
from highlights.clubs.models import Club, Player
from highlights.files import ledger
from highlights.jobs.models import Priority
from highlights.jobs.schedule import assign
from highlights.matches.models import Camera, Match, Original, Recording
from highlights.pipeline.planning import changing, locked, plan_match, plan_seasons
from highlights.reels.cuts import withdraw_clips

# Two sensors' folders may hold identical notes, such as a Metadata.csv, but never identical data.
_LARGEST_NOTE_BYTES = 16_000
_WHO_WORE_IT = ("player", "side", "placement")
_READER_SETTINGS = ("rate_hz", "acc_unit", "gyr_unit")


def check_room(club: Club, size_bytes: int) -> None:
    """Raise if this many more bytes would take the club over its cap."""
    cap = club.storage_cap_bytes
    if cap is not None and (used := ledger.used_bytes(club.pk)) + size_bytes > cap:
        raise InputError(
            f"{club} has used {filesizeformat(used)} of its {filesizeformat(cap)}, so "
            f"{filesizeformat(size_bytes)} more will not fit. "
            "Delete an old match, or ask the administrator for more room."
        )


def accept_upload(
    match: Match,
    path: Path,
    name: str,
    sha256: str = "",
    user: User | None = None,
    *,
    player: Player | None = None,
    side: str | None = None,
    placement: str | None = None,
) -> tuple[Original, bool]:
    """Store a finished upload and start on it. Returns the original, and whether it was known.

    `path` is left for the caller to delete, so after a crash the call can simply be repeated.
    """
    original = Original(
        match=match,
        name=_plain_name(name),
        size_bytes=path.stat().st_size,
        sha256=sha256 or ledger.sha256_of(path),
        uploaded_by=user,
        player=player,
        side=side or "",
        placement=placement or "",
    )
    if known := _same_file(original):
        return known, True
    leaf = "original" + _plain_suffix(original.name)
    original.file = ledger.add(path, original, leaf, match.club_id, original.sha256)
    try:
        with changing(match):
            if known := _same_file(original):
                ledger.discard([original.file])
                return known, True
            original.save()
            ledger.keep([original.file])
    except Exception:
        ledger.discard([original.file])
        raise
    return original, False


def save_match(match: Match) -> None:
    with changing(match):
        match.save()


def update_recording(recording: Recording, **changes: Any) -> None:
    """Set any of player, side, placement, rate_hz, acc_unit and gyr_unit; None clears one."""
    if unknown := set(changes) - {*_WHO_WORE_IT, *_READER_SETTINGS}:
        raise TypeError(f"Not a choice about a recording: {', '.join(sorted(unknown))}")
    player, rate_hz = changes.get("player"), changes.get("rate_hz")
    if player and player.club_id != recording.match.club_id:
        raise InputError(f"{player} is not in this club. Choose a player from its roster.")
    if rate_hz is not None and not 0 < rate_hz < math.inf:
        raise InputError("The rate must be a number of samples a second, above 0.")
    for name in changes.keys() & {"side", "acc_unit", "gyr_unit"}:
        changes[name] = changes[name] or ""
    if changes.keys() & set(_WHO_WORE_IT):
        changes |= {"is_confirmed": True, "reason": ""}
    with changing(recording.match):
        recording.refresh_from_db()
        assign(recording, **changes)


def rename_camera(camera: Camera, name: str) -> None:
    Camera.objects.filter(pk=camera.pk).update(name=name)


def split_chapter(original: Original) -> None:
    """This file and those after it are a recording of their own, such as the second half."""
    with changing(original.match):
        original.refresh_from_db()
        if original.camera and original.chapter > 0:
            later = original.camera.chapters.filter(chapter__gte=original.chapter)
            camera = original.match.cameras.create(name=PurePosixPath(original.name).name)
            later.update(camera=camera, chapter=F("chapter") - original.chapter)
            original.match.cameras.filter(pk__in=[camera.pk, original.camera_id]).update(
                is_arranged=True
            )


def delete_recording(recording: Recording) -> None:
    with changing(recording.match):
        recording.delete()


def delete_camera(camera: Camera) -> None:
    with changing(camera.match):
        withdraw_clips(camera=camera)
        camera.delete()


def delete_original(original: Original) -> None:
    """The chapters after a deleted one become a camera of their own, with a clock of its own."""
    with changing(original.match):
        original.refresh_from_db()
        camera, recording = original.camera, original.recording
        if camera:
            withdraw_clips(camera=camera)
            if following := camera.chapters.filter(chapter__gt=original.chapter).first():
                split_chapter(following)
        original.delete()
        if camera and not camera.chapters.exists():
            camera.delete()
        if recording and not recording.files.exists():
            recording.delete()


def delete_match(match: Match) -> None:
    with locked(match.club_id):
        player_ids = list(match.appearances.values_list("player_id", flat=True))
        withdraw_clips(appearance__match=match)
        match.delete()
        plan_seasons(match.club_id, player_ids, Priority.CHANGE)


def delete_player(player: Player) -> None:
    """Their sensor files and reels go, and team reels are cut again. Match footage stays."""
    with locked(player.club_id):
        match_ids = list(player.appearances.values_list("match_id", flat=True))
        withdraw_clips(appearance__player=player)
        Original.objects.filter(player=player, camera=None, recording=None).delete()
        player.delete()
        for match_id in match_ids:
            plan_match(match_id, Priority.CHANGE)


def delete_club(club: Club) -> None:
    with locked(club.pk):
        club.delete()


def _same_file(original: Original) -> Original | None:
    for other in original.match.originals.filter(sha256=original.sha256):
        same_place = (other.folder, other.player_id) == (original.folder, original.player_id)
        if same_place or original.size_bytes > _LARGEST_NOTE_BYTES:
            return other
    return None


def _plain_name(name: str) -> str:
    """A relative path that is safe to recreate under a scratch folder."""
    printable = "".join(char for char in name.replace("\\", "/") if char.isprintable())
    parts = [part for part in printable.split("/") if part.strip(". ")]
    short = [part.encode()[-200:].decode(errors="ignore") for part in parts]
    return "/".join(short)[-500:].lstrip("/.") or "file"


def _plain_suffix(name: str) -> str:
    suffix = PurePosixPath(name).suffix.lower()
    return suffix if suffix[1:].isalnum() and suffix.isascii() and len(suffix) < 8 else ""
