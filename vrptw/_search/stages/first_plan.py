"""The first plan of a large instance, which no later search has the time to draw anew."""

from __future__ import annotations

import numpy as np

from ..._core.fleet.savings import Savings
from ..._core.routes.ranking import Score
from ..._model.display.status import report
from ..budget import Budget
from ..model import Tour
from ..run import Run

_ARCS_A_CHUNK = 5_000
# Savings give a shorter plan than the greedy start, so they win up to this many times its fleet.
_VEHICLES_WORTH = 1.15


def large_start(run: Run, budget: Budget) -> Tour:
    """By savings, unless the greedy plan is clearly better, as with tight windows or pairs."""
    report("making a first plan")
    score, tour = _completed(run, budget, _savings(run))
    score = score._replace(vehicles=int(score.vehicles / _VEHICLES_WORTH))
    if run.is_cancelled or (not score.unserved and score.vehicles <= run.bound.vehicles):
        return tour
    greedy, greedy_tour = _completed(run, budget, np.zeros(0, np.intc), not score.unserved)
    return tour if run.rank(score) <= run.rank(greedy) else greedy_tour


def _completed(run: Run, budget: Budget, tour: Tour, may_stop: bool = False) -> tuple[Score, Tour]:
    """With the others added greedily. If it may stop at the time limit, some may be left out."""
    worker = run.model.default_worker(run.rounds.new_seeds(1)[0])
    worker.steps_left = 0
    worker.begin(tour, run.model.farthest_first, True)
    run.enlist([worker])
    while not worker.has_plan and not (run.is_cancelled or (may_stop and _is_over(run))):
        run.run_round(budget)
    return worker.score, worker.best_tour()


def _is_over(run: Run) -> bool:
    return run.options.time_limit is not None and run.meter.seconds >= run.options.time_limit


def _savings(run: Run) -> Tour:
    """Feasible routes, which may leave out customers."""
    kinds = [] if run.model.ruled is None else run.model.ruled.kinds
    # A rare or roomy vehicle is kept for the routes that turn out to need it.
    order = sorted(range(len(kinds)), key=lambda k: (kinds[k].capacity.tolist(), -kinds[k].count))
    savings = Savings(run.model.problem, run.strategy, np.array(order, np.intc), run.by_cost)
    passes = [(False, False), (True, False)]
    if any(kind.reloads for kind in kinds):
        passes.append((True, True))
    for among_ends, by_reloads in passes:
        keys = savings.list_arcs(among_ends)
        keys.sort()
        for first in range(0, len(keys), _ARCS_A_CHUNK):
            if not (run.is_cancelled or (among_ends and _is_over(run))):
                savings.merge(keys[first : first + _ARCS_A_CHUNK], by_reloads)
    savings.fit_fleet()
    run.meter.work += savings.work
    run.meter.critical_work += savings.work
    return savings.plan.tour()
