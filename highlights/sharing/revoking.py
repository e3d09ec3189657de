from highlights import access
from highlights.accounts.models import User
from highlights.sharing.models import ShareLink


def revoke_lost_links(user: User) -> None:
    """Someone who may no longer see a reel must not keep a link to it."""
    ShareLink.objects.filter(created_by=user).exclude(reel__in=access.own_reels(user)).delete()
