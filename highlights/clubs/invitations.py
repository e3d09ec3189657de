from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from highlights.accounts.models import User
from highlights.clubs.models import Club, Invitation, Membership, Player
from highlights.sharing.revoking import revoke_lost_links

_LIFETIME = timedelta(days=14)


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires_at__gt=timezone.now())


def invite_manager(club: Club, by: User) -> Invitation:
    return club.invitations.create(created_by=by, expires_at=timezone.now() + _LIFETIME)


@transaction.atomic
def invite_players(club: Club, players: QuerySet[Player], by: User) -> None:
    """Give a link to each of these who has neither an account nor a link that still works."""
    now = timezone.now()
    club.invitations.filter(expires_at__lte=now).delete()
    Invitation.objects.bulk_create(
        [
            Invitation(club=club, player=player, created_by=by, expires_at=now + _LIFETIME)
            for player in players.filter(user=None, invitation=None)
        ],
        ignore_conflicts=True,
    )


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    deleted, _ = Invitation.objects.filter(pk=invitation.pk).delete()
    if not deleted:  # someone else was quicker
        raise Http404
    if invitation.player_id:
        Player.objects.filter(pk=invitation.player_id, user=None).update(user=user)
    else:
        Membership.objects.get_or_create(club=invitation.club, user=user)
    # This voids any reset link still held by a manager of the user's other clubs.
    User.objects.filter(pk=user.pk).update(last_login=timezone.now() + timedelta(seconds=1))


@transaction.atomic
def remove_manager(membership: Membership) -> None:
    """Every link that they could have copied is withdrawn, or it would let them back in."""
    membership.club.invitations.all().delete()
    membership.delete()
    revoke_lost_links(membership.user)
