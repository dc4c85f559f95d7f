"""The rounds of the distance stage."""

from __future__ import annotations

from ..._core.distance.worker import DistanceWorker
from ...cooperation import chain
from ...result import StopReason
from ..budget import Budget
from ..run import Run
from .regions import anneal_regions

# Shares of the stage after which the chain runs. Early exchanges would make the workers alike.
_EXCHANGES = (0.75, 0.92)


def shorten_routes(run: Run, share: float = 1.0) -> StopReason:
    run.record.stage = "distance"
    assert run.best is not None
    if run.model.has_one_plan and run.model.serves_all(run.best.tour):
        return (None if run.by_cost else run.fleet_verdict()) or StopReason.NO_IMPROVEMENT
    run.choose_strategy()
    first = run.strategy.share_for_choosing
    reason = _shorten(run, run.budget(share * first))
    if first == 1 or reason is StopReason.CANCELLED:
        return reason
    run.strategy = run.strategy.after_choosing(run.model.serves_all(run.best.tour))
    return _shorten(run, run.budget(share * (1 - first) / (1 - share * first)))


def _shorten(run: Run, budget: Budget) -> StopReason:
    assert run.best is not None
    if reason := run.stop_reason(budget):
        return reason
    run.enlist([])  # frees the last stage's workers first
    problem, customers, tour = run.model.problem, run.model.num_customers, run.best.tour
    most_routes = min(run.options.max_vehicles or customers, customers)
    if run.strategy.regions:
        return anneal_regions(run, budget, most_routes)
    workers = []
    for seed in run.rounds.new_seeds(run.team.threads):
        founder = run.model.default_worker(seed // 2) if run.strategy.founds_plans else None
        workers.append(
            DistanceWorker(problem, seed, run.strategy, tour, founder, most_routes, run.by_cost)
        )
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
