import pytest

from ..support.town import require_osrm, write_town


@pytest.fixture(scope="session")
def town_file(tmp_path_factory):
    return write_town(tmp_path_factory.mktemp("town") / "town.osm")


@pytest.fixture
def town(town_file, monkeypatch):
    """With a cache that the tests share."""
    require_osrm()
    monkeypatch.setenv("XDG_CACHE_HOME", str(town_file.parent))
    return town_file


@pytest.fixture
def cache(town, tmp_path, monkeypatch):
    """An empty one in its place."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return tmp_path / "vrptw" / "roads"
