from types import SimpleNamespace

import pytest
from django.test import Client

from tests.highlights import factories as make
from tests.highlights.world import make_world


@pytest.fixture(autouse=True)
def own_folders(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "data" / "files"
    settings.UPLOAD_DIR = tmp_path / "data" / "uploads"
    settings.SCRATCH_DIR = tmp_path / "data" / "scratch"
    (tmp_path / "data").mkdir()


@pytest.fixture
def world(db):
    return make_world()


@pytest.fixture
def as_user():
    """A client that is signed in as this user."""

    def as_user(user):
        client = Client()
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return client

    return as_user


@pytest.fixture
def mia(db):
    """A player with an account, and a finished reel of one match."""
    match = make.make_match(make.make_club(manager=make.make_user("coach")))
    player = make.make_player(match.club, "Mia Berg", user=make.make_user("mia"))
    return make.add_appearance(match, player)


@pytest.fixture(scope="session")
def filmed(tmp_path_factory):
    """A simulated player's two feet, and tiny footage of their kicks. `video = sensor - 3`."""
    from analysis.simulate import PlannedKick, simulate_player
    from highlights.demo.footage import write_footage

    kicks = [
        PlannedKick(6.0, "full_instep", "right", 70),
        PlannedKick(9.7, "side_foot", "left"),
        PlannedKick(12.6, "full_instep", "right", 100),
        PlannedKick(17.1, "side_foot", "right"),
        PlannedKick(20.3, "full_instep", "left", 85),
        PlannedKick(25.4, "side_foot", "right"),
    ]
    player = simulate_player(3, 30, rate_hz=400, kicks=kicks, activities=["stand", "walk"])
    footage = tmp_path_factory.mktemp("filmed") / "touchline.mp4"
    write_footage(footage, [kick.time_s - 3 for kick in kicks], 25, height=90, fps=15)
    return SimpleNamespace(sensors=player.sensors, events=player.events, footage=footage)
