import pytest


@pytest.fixture(autouse=True)
def own_folders(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "data" / "files"
    settings.UPLOAD_DIR = tmp_path / "data" / "uploads"
    settings.SCRATCH_DIR = tmp_path / "data" / "scratch"
    (tmp_path / "data").mkdir()
