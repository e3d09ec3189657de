"""Whether a file may be uploaded, decided before its first byte is sent."""

from http import HTTPStatus

from django.conf import settings
from django.db.models import F, QuerySet, Sum
from django.db.models.expressions import Combinable
from django.template.defaultfilters import filesizeformat

from analysis.errors import InputError
from analysis.readers.limits import MAX_BYTES
from highlights.matches.services import check_room
from highlights.pipeline.planning import locked
from highlights.storage import disk_has_room
from highlights.uploads.models import Upload
from highlights.uploads.protocol import Refusal

MAX_FILES_PER_MATCH = 2000


def upload_limit() -> str:
    return f"{settings.MAX_UPLOAD_BYTES / 10**9:g} GB"


def earlier_attempt(upload: Upload) -> Upload | None:
    """The same person's upload of the same file, which lets any tab or browser carry on."""
    if not upload.fingerprint:
        return None
    same = ("match", "user", "player", "path", "length", "fingerprint")
    return Upload.objects.filter(**{name: getattr(upload, name) for name in same}).first()


def admit(upload: Upload) -> None:
    """Save the upload if there is room for it beside those already under way."""
    with locked(upload.match.club_id):
        _check_limits(upload)
        _check_club_cap(upload)
        if not disk_has_room(
            upload.length + _total(Upload.objects.all(), F("length") - F("offset"))
        ):
            raise Refusal(
                HTTPStatus.INSUFFICIENT_STORAGE,
                f"The server's disk has no room for {upload} ({filesizeformat(upload.length)}). "
                "Delete an old match, or ask the administrator to free some space.",
            )
        upload.save()


def _check_limits(upload: Upload) -> None:
    if upload.length > settings.MAX_UPLOAD_BYTES:
        raise Refusal(
            HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
            f"{upload} is over the limit of {upload_limit()} a file. "
            "Use the files as the camera wrote them, not joined into one.",
        )
    if upload.player and upload.length > MAX_BYTES:
        raise Refusal(
            HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
            f"{upload} is over the limit of {MAX_BYTES / 10**9:g} GB for a sensor file. "
            "If it is a video, give it to a manager.",
        )
    files = upload.match.originals.count() + upload.match.uploads.filter(outcome="").count()
    if files >= MAX_FILES_PER_MATCH:
        raise Refusal(
            HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
            f"{upload} was left out: a match holds up to {MAX_FILES_PER_MATCH} files. "
            "Choose only the footage and the sensor files.",
        )


def _check_club_cap(upload: Upload) -> None:
    club = upload.match.club
    promised = _total(Upload.objects.filter(match__club=club), F("length"))
    try:
        check_room(club, upload.length + promised)
    except InputError as error:
        counted = f" That counts {filesizeformat(promised)} of unfinished uploads." * bool(promised)
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"{error}{counted}") from error


def _total(uploads: QuerySet[Upload], size_bytes: Combinable) -> int:
    return uploads.filter(outcome="").aggregate(total=Sum(size_bytes, default=0))["total"]
