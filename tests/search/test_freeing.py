"""The core's memory goes back at once. The cycle collector cannot see its size, and may be late."""

import gc
from concurrent.futures import ThreadPoolExecutor

import pytest

from vrptw import RouteMinimizer, explain, replan, solve
from vrptw._core.fleet.worker import FleetWorker
from vrptw._core.routes.problem import Problem
from vrptw.experiments import generate

LIMITS = {"work_limit": 3e6, "threads": 2}


@pytest.fixture
def alive():
    """Counts the objects of a class that were made since, with the cycle collector off."""
    gc.collect()
    gc.disable()
    gc.freeze()
    yield lambda kind: sum(type(one) is kind for one in gc.get_objects())
    gc.unfreeze()
    gc.enable()


def on_islands(day):
    with ThreadPoolExecutor(2) as executor:
        solve(day, executor=executor, islands=2, **LIMITS)


RUNS = {
    "solve": lambda day: solve(day, **LIMITS),
    "proof": lambda day: RouteMinimizer().run(day, prove=True, work_limit=5e7),
    "balance": lambda day: solve(day, balance="stops", **LIMITS),
    "islands": on_islands,
    "explain": lambda day: explain(day, **LIMITS),
    "replan": lambda day: replan(day, solve(day, **LIMITS).solution, **LIMITS),
}


@pytest.mark.parametrize("run", RUNS.values(), ids=RUNS)
def test_a_finished_run_holds_nothing(alive, run):
    run(generate("r1", 60, window=0.1))
    assert alive(Problem) == alive(FleetWorker) == 0


def test_the_workers_of_the_fleet_stage_are_gone_before_regions_are_annealed(alive):
    counts = {}

    def count(improvement):
        counts[improvement.stage] = alive(Problem), alive(FleetWorker)

    solve(generate("r1", 1600), work_limit=3e7, threads=2, callback=count)
    assert counts == {"fleet": (1, 2), "distance": (1, 0)}
