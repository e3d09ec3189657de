"""Training a club's own model, and choosing which model a club uses."""

from django.db.models import QuerySet

from analysis.errors import InputError
from highlights.clubs.models import Club
from highlights.learning.models import ClubModel
from highlights.matches.models import Appearance
from highlights.pipeline.planning import locked, plan_training


def reviewed_appearances(club: Club) -> QuerySet[Appearance]:
    """Those that a manager has vouched for, and whose analysis is up to date."""
    return Appearance.objects.filter(
        match__club=club,
        reviewed_at__isnull=False,
        analysis__is_pending=False,
        analysis__problem="",
    )


def require_reviewed(club: Club) -> None:
    if not reviewed_appearances(club).exists():
        raise InputError(
            f"{club} has nothing reviewed yet. Check a player's kicks on the review page, and "
            "mark them as reviewed."
        )


def start_training(club: Club) -> ClubModel:
    """Nothing changes for the club until the model is switched on."""
    require_reviewed(club)
    with locked(club.pk):
        model = club.trained_models.filter(is_pending=True).first() or club.trained_models.create()
        plan_training(club.pk)
    return model


def active_model(club: Club) -> ClubModel | None:
    return club.trained_models.filter(is_active=True).first()


def switch_model(club: Club, model: ClubModel | None) -> None:
    """For analyses from now on; None goes back to the shipped model. Old reels stay as they are."""
    with locked(club.pk):
        club.trained_models.update(is_active=False)
        trained = club.trained_models.exclude(file="")
        if model and not trained.filter(pk=model.pk).update(is_active=True):
            raise InputError("That model has not been trained, so it cannot be switched on.")


def delete_model(model: ClubModel) -> None:
    with locked(model.club_id):
        model.delete()
        plan_training(model.club_id)
