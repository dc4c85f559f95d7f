"""Fresh starts beside a stalled search."""

from unittest.mock import patch

import pytest

from vrptw import Parameters, RouteMinimizer
from vrptw._search.run import Run
from vrptw._search.stages import scouts
from vrptw.experiments import generate


@pytest.fixture
def starts():
    """The patience of each scout that sets out."""
    patiences, start = [], scouts._Scout.start

    def record(scout, tour=None):
        patiences.append(scout.patience)
        start(scout, tour)

    with patch.object(scouts._Scout, "start", record):
        yield patiences


def test_a_stalled_search_starts_afresh_at_growing_intervals(starts):
    with patch.object(scouts, "_FIRST_PATIENCE", 50_000):
        RouteMinimizer(threads=1).run(generate("r1", 25, seed=3), work_limit=20_000_000)
    assert len(starts) >= 3
    assert starts[-3] < starts[-2] < starts[-1]


@pytest.mark.parametrize("scheme", ["frequent", "rare", "adaptive", "time-adaptive", "none"])
def test_the_papers_schemes_have_no_scouts(starts, scheme):
    RouteMinimizer(threads=2, scheme=scheme).run(generate("r1", 25, seed=3), work_limit=3_000_000)
    assert not starts


def test_a_scout_that_gets_ahead_hands_its_plan_to_the_team(medium):
    """The workers take no step, so the scouts alone remove routes."""

    def is_due(self, _):
        for worker in self._workers:
            worker.steps_left = 0
        return self._workers[0].has_plan

    with patch.object(scouts.Scouts, "is_due", is_due):
        first, second = (
            RouteMinimizer(threads=2, seed=1).run(medium, work_limit=2_000_000) for _ in range(2)
        )
    assert first.solution.num_routes < first.history[0].vehicles
    assert any(event.kind == "exchange" for event in first.history)
    assert first.solution.routes == second.solution.routes


@pytest.mark.parametrize(
    ("threads", "scheme", "rounds"),
    [
        (1, "eager", {"w", "s"}),
        (2, "eager", {"ww", "ws"}),
        (3, "eager", {"www", "wws"}),
        (4, "eager", {"wwww", "wwss"}),
        (2, "none", {"ww", "ss"}),
    ],
)
def test_scouts_take_half_of_a_team_and_turns_with_a_lone_worker(threads, scheme, rounds):
    seen, first_team, run_round = set(), [], Run.run_round

    def record(run, budget):
        first_team[:] = first_team or run.rounds.workers
        seen.add("".join("w" if worker in first_team else "s" for worker in run.rounds.workers))
        return run_round(run, budget)

    minimizer = RouteMinimizer(
        threads=threads, scheme=scheme, parameters=Parameters(long_steps=True)
    )
    with patch.object(Run, "run_round", record):
        minimizer.run(generate("r1", 25, seed=3), work_limit=3_000_000)
    assert seen == rounds
