"""The rounds of the distance stage."""

from __future__ import annotations

from ..._core.distance.worker import DistanceWorker
from ..._core.fleet.worker import FleetWorker
from ...cooperation import chain
from ...result import StopReason
from ..model import is_large
from ..run import Run
from .regions import anneal_regions

# Shares of the stage after which the chain runs. Early exchanges would make the workers alike.
_EXCHANGES = (0.75, 0.92)
_MOST_MEMBERS = 100
_ROUTES_FOR_REGIONS, _CUSTOMERS_FOR_REGIONS = 45, 500


def neighbours_for(customers: int) -> int:
    """A ruin must reach several routes, even where they are long."""
    return 50 if customers <= 30_000 else 25


def shorten_routes(run: Run, share: float = 1.0) -> StopReason:
    run.stage, budget = "distance", run.budget(share)
    assert run.best is not None
    if len(run.best.tour) <= (2 if run.model.ruled is None else 0):
        return (None if run.by_cost else run.fleet_verdict()) or StopReason.NO_IMPROVEMENT
    if reason := run.stop_reason(budget):
        return reason
    run.enlist([])  # frees the last stage's workers first
    problem, customers = run.model.problem, run.model.num_customers
    most_routes = min(run.options.max_vehicles or customers, customers) if run.by_cost else 0
    if is_large(customers) or _gains_from_regions(run):
        return anneal_regions(run, budget, most_routes)
    workers = [
        DistanceWorker(
            problem, seed, run.best.tour, _MOST_MEMBERS, _founder(run, seed), most_routes
        )
        for seed in run.new_seeds(run.team.threads)
    ]
    run.enlist(workers)
    exchanges = [] if run.team.scheme == "none" else list(_EXCHANGES)
    while not (reason := run.stop_reason(budget)):
        work_left = budget.expected_work() // len(workers)
        longest_pass = run.longest_pass(budget) / len(workers)
        for worker in workers:
            worker.expect(min(work_left, 2**60), int(min(longest_pass, 2**60)))
        run.run_round(budget)
        if exchanges and budget.used >= exchanges[0]:
            exchanges = [later for later in exchanges if later > budget.used]
            # A worker that is ahead of all before it still gets their best, as a mate.
            run.exchange([0, *chain([run.rank(worker.score) for worker in workers])[:-1]])
    return reason


def _gains_from_regions(run: Run) -> bool:
    """With many routes, one annealing by all beats several by each."""
    assert run.best is not None
    is_team = run.team.threads > 1 and run.team.scheme != "none"
    routes, customers = run.best.score.vehicles, run.model.num_customers
    return is_team and routes >= _ROUTES_FOR_REGIONS and customers >= _CUSTOMERS_FOR_REGIONS


def _founder(run: Run, seed: int) -> FleetWorker | None:
    """What makes fresh plans for a worker's population."""
    return run.model.default_worker(seed // 2) if run.is_complete else None
