import pytest
from django.test import Client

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
