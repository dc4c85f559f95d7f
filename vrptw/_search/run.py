"""What the stages of one run share, from the set-up to the result, and when they must stop."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import numpy as np

from .._core.routes.ranking import Score
from .._core.worker import Worker
from .._variants import edited
from ..instance import Instance, refuse_under_way, require_instance, rules_of
from ..result import Interrupted, Result, StopReason
from .budget import Budget, Meter
from .least_fleet import check_least_fleet, notes_on_least_fleet
from .model import Model, Tour
from .neighbours import in_order_of_place
from .notes import notes_on
from .options import RunOptions, TeamOptions
from .own_functions import CutShort, Watch, remembering, takes_turns
from .proofs.fleet_bound import FleetBound
from .proofs.pieces import Bound
from .proofs.unservable import find_unservable
from .record import Best, Record, checked_solution, faults_of
from .rounds import Rounds
from .scope import require_a_stop_to_serve, scope_of
from .strategy import Strategy
from .vehicles_left import fixed_part
from .warm_start import adopted, initial_solution

# With no limit given, a stage has converged after this much work without a better plan: a
# constant, and so much for each pair of customers.
_LEAST_CALM, _CALM_A_PAIR = 10_000_000, 20_000


class Run:
    strategy: Strategy  # of the stage in hand

    def __init__(
        self, instance: Instance, team: TeamOptions, options: RunOptions, fleet_only: bool = False
    ) -> None:
        self.meter = Meter()
        self.instance, self.team, self.options = require_instance(instance), team, options
        if takes_turns(rules_of(instance)):
            self.team = team = replace(team, threads=1)
        self._watch = Watch(self.meter, options, instance.num_customers)
        if instance.details:
            from ..io.done import refuse_done

            refuse_done(instance)
        self._is_fleet_only = fleet_only
        if fleet_only:
            refuse_under_way(instance, "RouteMinimizer (--fleet-only)")
        self._is_replan = rules_of(instance).progress is not None
        self.by_cost = self._is_replan or (not fleet_only and instance.objective == "cost")
        if not self.by_cost:
            require_a_stop_to_serve(instance, fleet_only)
        check_least_fleet(instance, options)
        self.notes: list[str] = []
        initial = options.initial
        self.initial = None if initial is None else initial_solution(instance, initial, self.notes)
        self.record = Record(instance, options, self.meter, self.by_cost)
        self.rounds = Rounds(team, options, self.meter, self._watch)
        self.fleet_bound = FleetBound(self.meter, options)

    @property
    def model(self) -> Model:
        return self.record.model

    @property
    def best(self) -> Best | None:
        return self.record.best

    def execute(self, search: Callable[[Run], StopReason]) -> Result:
        """Set up, search, and return the checked result."""
        with remembering(rules_of(self.instance)):
            try:
                return self._result(self._search_with(search))
            except KeyboardInterrupt:
                self.options.callback = None
                self._watch.is_over = True
                self._collect()
                raise Interrupted(self._result(StopReason.INTERRUPTED)) from None

    def _search_with(self, search: Callable[[Run], StopReason]) -> StopReason:
        try:
            reason = self._set_up() or search(self)
            self.rounds.raise_failure(self.model)
        except CutShort as cut:
            reason = cut.reason
            self._watch.is_over = True
            if self.best is None and reason is StopReason.TIME_LIMIT:
                self._settle_for_a_part()
        finally:
            self.rounds.close()
        self._watch.is_over = True
        return reason

    @contextmanager
    def without_unpriced_lateness(self) -> Iterator[bool]:
        """For a while, search only plans that have none, if such a plan may be the best.

        That needs the objective "cost": a plan that serves everyone on time then outranks any
        that is late, and hard windows are much quicker to search.
        """
        instance, model, rules = self.instance, self.model, rules_of(self.instance)
        is_unpriced = np.isnan(rules.late_cost) & (rules.max_late > 0)
        is_late = self.best is not None and self.best.score.lateness > 0
        if self.by_cost and is_unpriced.any() and not (is_late or self._is_replan):
            punctual = edited(instance, max_late=np.where(is_unpriced, 0.0, rules.max_late))
            late_anyway = {one.node for one in find_unservable(punctual)}.intersection(model.nodes)
            if rules.is_optional[list(late_anyway)].all():
                self.record.model = model.for_variant(punctual)
        try:
            yield self.model is not model
        finally:
            self.record.model = model

    def choose_strategy(self) -> None:
        best = None if self.best is None else self.best.score
        self.strategy = self.model.strategy.for_stage(self.model, self.team, self.by_cost, best)
        if self.options.keeps_unserved:
            self.strategy = replace(self.strategy, serves_more=False)
        if self.options.min_vehicles and best is not None and self.record.stage == "distance":
            self.strategy = self.strategy.with_least_routes(
                self.options.min_vehicles, best.vehicles
            )
        self.strategy.report(self.record.stage)

    def budget(self, share: float = 1.0) -> Budget:
        self.record.restart_patience()
        return Budget(self.meter, self.options, share)

    def enlist(self, workers: Sequence[Worker]) -> None:
        self.rounds.enlist(self.model, workers)

    def run_round(self, budget: Budget) -> int:
        """Returns a worker's mean work."""
        work = self.rounds.run(self.model, None if self.best is None else budget.expected_work())
        self._collect()
        return work

    def exchange(self, sources: Sequence[int]) -> None:
        """Give each worker the plan of its source."""
        workers = self.rounds.workers
        tours = {s: workers[s].best_tour() for i, s in enumerate(sources) if s != i}
        for index, source in enumerate(sources):
            if source != index:
                workers[index].receive(tours[source])
        if len(sources) > 1:
            self.record.add_event("exchange")

    def offer(self, score: Score, tour: Tour, worker: int) -> None:
        self.rounds.raise_failure(self.model)
        self.record.offer(score, tour, worker)
        self._watch.has_plan = True

    def rank(self, score: Score) -> Score:
        """As the objective sees it."""
        return score._replace(vehicles=0) if self.by_cost else score

    @property
    def is_cancelled(self) -> bool:
        cancel = self.options.cancel
        return self.record.callback_said_stop or (cancel is not None and cancel.is_set())

    @property
    def is_complete(self) -> bool:
        return self.best is not None and self.best.score.unserved == 0

    def fleet_verdict(self) -> StopReason | None:
        """Why the fleet need not shrink further, if that is so."""
        if self.record.fewest_vehicles <= self.bound.vehicles and not self._is_replan:
            return StopReason.OPTIMAL
        is_on_target = self.record.fewest_vehicles <= (self.options.target_vehicles or 0)
        return StopReason.TARGET if is_on_target else None

    def raise_bound(self, work: float = math.inf) -> bool:
        """For a moment, within the bounds' share of the limits and this much work in all.

        Returns whether there was anything to do.
        """
        goal = self.record.fewest_vehicles
        if goal == math.inf and self.best is not None:  # it may show that the fleet is too small
            goal = self.best.vehicles + self.best.unserved
        routes = tuple if self.best is None else partial(self.model.routes_of, self.best.tour)
        return self.fleet_bound.advance(work, goal, routes)

    @property
    def bound(self) -> Bound:
        return self.fleet_bound.best

    def stop_reason(self, budget: Budget) -> StopReason | None:
        """No limit cuts the first plan short: without it the run would be for nothing."""
        if self.is_cancelled:
            return StopReason.CANCELLED
        if self.best is None:
            return None
        if (
            self.meter.seconds - self.record.quiet_since >= (self.options.patience or math.inf)
            or self.meter.work - self.record.quiet_since_work >= self._calm_work()
        ):
            return budget.stop_reason() or StopReason.NO_IMPROVEMENT
        return budget.stop_reason()

    def longest_pass(self, budget: Budget) -> float:
        """The team's work. A pass improves only near its end, which must come before giving up."""
        patience = self.options.patience
        return (self._calm_work() if patience is None else budget.work_in(patience)) / 2

    def _calm_work(self) -> float:
        if not self.options.ends_on_convergence:
            return math.inf
        return _LEAST_CALM + _CALM_A_PAIR * self.model.num_customers**2

    def _set_up(self) -> StopReason | None:
        instance = self.instance
        scope = scope_of(instance, self.options.allow_unserved, self.initial, self._watch)
        self.record.unservable, self.record.cost_beside = scope.unservable, scope.cost_beside
        self.fleet_bound.best, nodes = scope.bound, scope.nodes
        neighbours = self.team.parameters.neighbours
        strategy = Strategy.for_set_up(instance, len(nodes) - 1, neighbours, self._is_fleet_only)
        if strategy.renumbers:
            nodes = np.hstack([[0], in_order_of_place(instance, nodes[1:])])
        self.record.model = Model(instance, nodes, strategy)
        if self.model.functions is not None:
            self.model.functions.watch = self._watch
        if len(nodes) == 1 or (
            not self.by_cost and rules_of(instance).is_optional[nodes[1:]].all()
        ):
            self.offer(*self.record.scored(scope.fixed), 0)
            return StopReason.OPTIMAL
        self.fleet_bound.prepare(instance, scope.bounded, nodes, self.model.towns)
        if self.initial is not None and (start := adopted(self.initial, self.record, self.notes)):
            self.offer(*start, 0)
        for _ in self.model.prepare():
            if self.is_cancelled:
                return StopReason.CANCELLED
        return None

    def _settle_for_a_part(self) -> None:
        """Of a first plan that was cut short."""
        names = " and ".join(function.name for function in rules_of(self.instance).functions)
        self.notes.append(f"the time limit was too short for a first plan at the pace of {names}")
        for worker in self.rounds.unsound[:1]:
            plan = self.model.solution_of(worker.plan.tour())
            if not faults_of(plan):
                self.offer(*self.record.scored(plan), 0)

    def _collect(self) -> None:
        workers = self.rounds.workers
        scores = [(worker.score, index) for index, worker in enumerate(workers) if worker.has_plan]
        for score, _ in scores:
            self.record.note_fleet(score)
        if scores:
            score, index = min(scores, key=lambda found: self.rank(found[0]))
            if self.record.is_worth_offering(score):
                self.offer(score, workers[index].best_tour(), index)

    def _notes_on_proof(self, reason: StopReason) -> Iterator[str]:
        is_called_off = reason in (StopReason.CANCELLED, StopReason.INTERRUPTED)
        is_open = self.bound.vehicles < self.record.fewest_vehicles
        if self.options.prove and is_open and not is_called_off and self.fleet_bound.is_cut_short:
            yield "the proof ran out of its share of the limit; a longer one may raise the bound"

    def _result(self, reason: StopReason) -> Result:
        instance, best = self.instance, self.best
        solution = (
            fixed_part(instance)
            if best is None
            else checked_solution(instance, self.model, best.tour)
        )
        notes = notes_on(solution, self.by_cost, self.record.count_missing(solution))
        self.notes += notes_on_least_fleet(solution, self.options)
        return Result(
            solution=solution,
            lower_bound=self.bound.vehicles,
            bound_reason=self.bound.reason,
            bound_weights=self.bound.weights,
            stop_reason=reason,
            history=tuple(self.record.history),
            seconds=self.meter.seconds,
            work=self.meter.work,
            critical_work=self.meter.critical_work,
            unservable=self.record.unservable,
            notes=(*self.notes, *self._notes_on_proof(reason), *notes),
        )
