from django import template

from highlights.accounts.models import User
from highlights.matches.models import Match
from highlights.uploads.admission import upload_limit
from highlights.uploads.models import Upload, UploadQuerySet

register = template.Library()
register.simple_tag(upload_limit)


@register.simple_tag
def unfinished_uploads(match: Match, user: User) -> UploadQuerySet:
    return Upload.objects.unfinished().filter(match=match, user=user).order_by("path")
