"""Failed sign-ins count per username and address together: a squad shares one address."""

from typing import Any

from django.http import HttpRequest

from highlights.accounts.models import User


def username(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """The account that django-axes counts against, so that a change of case buys no new tries."""
    typed = (credentials or {}).get("username") or request.POST.get("username", "")
    return User.normalize_username(typed).strip()
