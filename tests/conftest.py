import os

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import vrptw
from vrptw.cli import main
from vrptw.experiments import generate

from .support.paths import DATA, ROOT

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("VRPTW_EXAMPLES", 100)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def benchmarks():
    folder = ROOT.parent / "shared" / "benchmarks"
    if not folder.is_dir():
        pytest.skip("the public benchmarks are not in ../shared/benchmarks")
    return folder


@pytest.fixture(scope="session")
def stops():
    return vrptw.read(DATA / "stops.csv", capacity=90, speed=30)


@pytest.fixture(scope="session")
def medium():
    """Its fleet stays above every bound, so a run on it ends only at a limit."""
    return generate("r1", 120, seed=3)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("vrptw.cli.progress._SECONDS_BEFORE_STEPS", 1000)  # whatever the machine
    return lambda *words: CliRunner().invoke(main, [str(w) for w in words], catch_exceptions=False)


@pytest.fixture
def table(tmp_path):
    """Reads these lines as a CSV file of stops."""

    def read_it(*lines, **options):
        (tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-8")
        return vrptw.read(tmp_path / "t.csv", **{"capacity": 10, "speed": 30} | options)

    return read_it
