"""Fresh starts beside a stalled search."""

from unittest.mock import patch

import pytest

from vrptw import RouteMinimizer
from vrptw._search import scouts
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
    RouteMinimizer(threads=1).run(generate("r1", 25, seed=3), work_limit=40_000_000)
    assert len(starts) >= 3
    assert starts[-3] < starts[-2] < starts[-1]


@pytest.mark.parametrize("scheme", ["frequent", "rare", "adaptive", "time-adaptive", "none"])
def test_the_papers_schemes_have_no_scouts(starts, scheme):
    RouteMinimizer(threads=2, scheme=scheme).run(generate("r1", 25, seed=3), work_limit=3_000_000)
    assert not starts


def test_a_scout_that_gets_ahead_hands_its_plan_to_the_team(medium):
    """The workers never get a turn, so the scouts alone remove routes."""
    with patch.object(scouts.Scouts, "is_due", lambda self, _: self._workers[0].has_plan):
        first, second = (
            RouteMinimizer(threads=2, seed=1).run(medium, work_limit=2_000_000) for _ in range(2)
        )
    assert first.solution.num_routes < first.history[0].vehicles
    assert any(event.kind == "exchange" for event in first.history)
    assert first.solution.routes == second.solution.routes
