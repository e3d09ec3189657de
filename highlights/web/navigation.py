"""The links at the top of every page, which depend on what the user is."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import SimpleLazyObject

from highlights.store.accounts.models import User
from highlights.store.clubs.models import Membership, Player
from highlights.store.prepared import prepared


@dataclass(frozen=True)
class _Link:
    label: str
    path: str
    is_current: bool


def navigation(request: HttpRequest) -> dict[str, object]:
    # Lazy, so that polled fragments do not pay for it.
    return {"navigation": SimpleLazyObject(lambda: _links(request))}


def _links(request: HttpRequest) -> list[_Link]:
    user = getattr(request, "user", None)
    if user is None or not user.is_authenticated:
        return []
    routes = {}
    plays, manages = next(iter(_roles(user.pk)), (False, False))
    if plays:
        routes["My reels"] = "players:mine"
    if user.is_superuser or manages:
        routes["Clubs"] = "clubs:list"
    if user.is_staff:
        routes["Admin"] = "admin:index"
    routes["Account"] = "accounts:account"
    paths = {label: reverse(route) for label, route in routes.items()}
    return [_Link(label, path, request.path.startswith(path)) for label, path in paths.items()]


@prepared
def _roles(user_id: int) -> QuerySet[User, Any]:
    """Whether the user plays anywhere, and whether they manage anywhere."""
    return User.objects.filter(pk=user_id).values_list(
        Exists(Player.objects.filter(user=user_id)), Exists(Membership.objects.filter(user=user_id))
    )
