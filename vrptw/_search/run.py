"""What the stages of one run share: the model, the best plan, the history and the stops."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from .._core.fleet.worker import FleetWorker
from .._core.routes.ranking import Score
from .._core.routes.route_functions import RouteFunctions
from .._core.team import Team
from .._core.worker import Worker
from .._matching import moved
from .._model.display.words import counted
from .._variants import edited
from ..errors import Unservable
from ..instance import Instance, refuse_under_way, require_instance, rules_of
from ..result import Event, Improvement, Interrupted, Result, StopReason
from ..solution import Solution, Violation
from .best_routes import best_routes
from .budget import SECONDS_A_UNIT, Budget, Meter
from .model import Model, Tour
from .neighbours import in_order_of_place
from .notes import notes_on
from .options import RunOptions, TeamOptions
from .own_functions import CutShort, Watch, remembering, takes_turns
from .parallel.crew import Crew
from .proofs.fleet_bound import FleetBound
from .proofs.pieces import Bound
from .proofs.unservable import find_unservable
from .scope import require_a_stop_to_serve, scope_of
from .strategy import Strategy
from .vehicles_left import fixed_part
from .warm_start import initial_solution

# Work a worker: from about half a millisecond to some tens.
_FIRST_ROUND, _LONGEST_ROUND = 30_000, 1_500_000
# With no limit given, a stage has converged after this much work without a better plan: a
# constant, and so much for each pair of customers.
_LEAST_CALM, _CALM_A_PAIR = 10_000_000, 20_000


class Best(NamedTuple):
    score: Score
    tour: Tour
    worker: int
    distance: float
    vehicles: int
    unserved: int  # of all the customers


class Run:
    model: Model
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
        self.notes: list[str] = []
        initial = options.initial
        self.initial = None if initial is None else initial_solution(instance, initial, self.notes)
        self.stage: Literal["fleet", "distance"] = "fleet"
        self.best: Best | None = None
        self.fleet_bound = FleetBound(self.meter, options)
        self.workers: Sequence[Worker] = ()
        self._unsound: Sequence[Worker] = ()  # they have worked on after a failure
        self._unservable: tuple[Unservable, ...] = ()
        self._cost_beside = 0.0
        self._history: list[Event] = []
        self._crew = Crew(team.threads, may_read_clock=options.work_limit is None)
        self._fewest_vehicles = math.inf  # of any complete plan so far
        self._teams_formed = 0
        self._quiet_since, self._quiet_since_work = 0.0, 0
        self._callback_said_stop = False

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
            self._raise_failure()
        except CutShort as cut:
            reason = cut.reason
            self._watch.is_over = True
            if self.best is None and reason is StopReason.TIME_LIMIT:
                self._settle_for_a_part()
        finally:
            self._crew.close()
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
                self.model = model.for_variant(punctual)
        try:
            yield self.model is not model
        finally:
            self.model = model

    def choose_strategy(self) -> None:
        best = None if self.best is None else self.best.score
        self.strategy = self.model.strategy.for_stage(self.model, self.team, self.by_cost, best)
        if self.options.keeps_unserved:
            self.strategy = replace(self.strategy, serves_more=False)
        self.strategy.report(self.stage)

    def budget(self, share: float = 1.0) -> Budget:
        self._quiet_since, self._quiet_since_work = self.meter.seconds, self.meter.work
        return Budget(self.meter, self.options, share)

    def new_seeds(self, count: int) -> list[int]:
        """Far apart in the generator's cycle, and different for each team of the run."""
        self._teams_formed += 1
        return [
            _mixed(_mixed(_mixed(self.team.seed) + self._teams_formed) + i) for i in range(count)
        ]

    def enlist(self, workers: Sequence[Worker]) -> None:
        self.workers, self._team = workers, Team(workers, self.model.functions)

    def run_round(self, budget: Budget) -> int:
        """Returns a worker's mean work. Rounds grow, so that a short run ends promptly."""
        count, before = len(self.workers), [worker.work for worker in self.workers]
        longest = 2 * max(_LONGEST_ROUND, 20 * self.model.num_customers) // max(2, count)
        work = min(max(_FIRST_ROUND, max(before) // 4), longest)
        if self.best is not None:
            work = min(work, budget.expected_work() // count + 1000)
        if (functions := self.model.functions) is not None:
            self._begin_watched_round(functions)
        started = self.meter.seconds
        self._crew.run_round(self._team, work)
        self._raise_failure()
        done = [worker.work - old for worker, old in zip(self.workers, before, strict=True)]
        self.meter.work += sum(done)
        self.meter.critical_work += max(done)
        if functions is not None and max(done) > 0:  # its pace may be far from the usual
            pace = (self.meter.seconds - started) / max(done)
            self.meter.seconds_a_unit = max(pace / count, SECONDS_A_UNIT)
        self._collect()
        return sum(done) // count

    def exchange(self, sources: Sequence[int]) -> None:
        """Give each worker the plan of its source."""
        tours = {s: self.workers[s].best_tour() for i, s in enumerate(sources) if s != i}
        for index, source in enumerate(sources):
            if source != index:
                self.workers[index].receive(tours[source])
        if len(sources) > 1:
            self.record_exchange()

    def record_exchange(self) -> None:
        self._history.append(self._event("exchange"))

    def offer(self, score: Score, tour: Tour, worker: int) -> None:
        """Keep a plan, less the routes that exceed `max_vehicles`, if it is the best so far."""
        self._raise_failure()
        most = self.options.max_vehicles
        if most is not None and score.vehicles > most:
            score, tour = self.scored(best_routes(self.model.solution_of(tour), most))
        self._note_fleet(score)
        if not self._improves(score):
            return
        has_cost = self.model.ruled is not None and rules_of(self.instance).has_costs
        distance = self.model.distance_of(tour) if has_cost else score.cost
        size = score.vehicles, self.instance.num_customers - (len(tour) - score.vehicles)
        if self._is_replan:  # the core has only the rest of the day
            whole = self.model.solution_of(tour)
            distance, size = whole.distance, (whole.num_routes, len(whole.unserved))
        self.best, self._watch.has_plan = Best(score, tour, worker, distance, *size), True
        self._quiet_since, self._quiet_since_work = self.meter.seconds, self.meter.work
        self._history.append(event := self._event("improvement"))
        if self.options.callback is not None:
            build = partial(_checked_solution, self.instance, self.model, tour)
            answer = self.options.callback(Improvement(**vars(event), _build_solution=build))
            self._callback_said_stop |= isinstance(answer, bool | np.bool_) and bool(answer)

    def scored(self, solution: Solution) -> tuple[Score, Tour]:
        """Of a plan whose routes break no rule."""
        tour = self.model.tour_for(solution)
        lost = self.model.lost_priority(tour)
        vehicles, cost = int((tour <= 0).sum()), solution.cost - self._cost_beside
        score = Score(lost, self._count_missing(solution), vehicles, solution._upheaval, 0.0, cost)
        return score.with_lateness(solution._unpriced_lateness), tour

    def rank(self, score: Score) -> Score:
        """As the objective sees it."""
        return score._replace(vehicles=0) if self.by_cost else score

    @property
    def is_cancelled(self) -> bool:
        cancel = self.options.cancel
        return self._callback_said_stop or (cancel is not None and cancel.is_set())

    @property
    def is_complete(self) -> bool:
        return self.best is not None and self.best.score.unserved == 0

    def fleet_verdict(self) -> StopReason | None:
        """Why the fleet need not shrink further, if that is so."""
        if self._fewest_vehicles <= self.bound.vehicles and not self._is_replan:
            return StopReason.OPTIMAL
        is_on_target = self._fewest_vehicles <= (self.options.target_vehicles or 0)
        return StopReason.TARGET if is_on_target else None

    def raise_bound(self, work: float = math.inf) -> bool:
        """For a moment, within the bounds' share of the limits and this much work in all.

        Returns whether there was anything to do.
        """
        goal = self._fewest_vehicles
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
            self.meter.seconds - self._quiet_since >= (self.options.patience or math.inf)
            or self.meter.work - self._quiet_since_work >= self._calm_work()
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
        self._unservable, self._cost_beside = scope.unservable, scope.cost_beside
        self.fleet_bound.best, nodes = scope.bound, scope.nodes
        neighbours = self.team.parameters.neighbours
        strategy = Strategy.for_set_up(instance, len(nodes) - 1, neighbours, self._is_fleet_only)
        if strategy.renumbers:
            nodes = np.append(0, in_order_of_place(instance, nodes[1:]))
        self.model = Model(instance, nodes, strategy)
        if self.model.functions is not None:
            self.model.functions.watch = self._watch
        if len(nodes) == 1 or (
            not self.by_cost and rules_of(instance).is_optional[nodes[1:]].all()
        ):
            self.offer(*self.scored(scope.fixed), 0)
            return StopReason.OPTIMAL
        self.fleet_bound.prepare(instance, scope.bounded, nodes, self.model.towns)
        if self.initial is not None:
            self._adopt(self.initial)
        for _ in self.model.prepare():
            if self.is_cancelled:
                return StopReason.CANCELLED
        return None

    def _adopt(self, initial: Solution) -> None:
        self.model.stay_close_to(initial)
        faults = _faults_of(initial)
        if not faults and self.model.ruled is not None:
            # The core holds no reload at the very start or end of a route.
            initial = self.model.solution_of(self.model.tour_for(initial))
            faults = _faults_of(initial)
        missing = self._count_missing(initial)
        if self._is_replan and (faults or (missing and self.stage == "fleet")):
            return  # which is to be expected
        if faults:
            more = f", and {len(faults) - 1:,} more" if len(faults) > 1 else ""
            self.notes.append(
                f"the initial plan was infeasible, and needed repair: {faults[0]}{more}"
            )
            return
        if missing and self.stage == "fleet":
            left_out = counted(missing, "customer")
            self.notes.append(f"the initial plan left out {left_out}, and needed repair")
            return
        self.offer(*self.scored(initial), 0)

    def _begin_watched_round(self, functions: RouteFunctions) -> None:
        functions.is_paused = False
        self._watch.begin_round()
        for worker in self.workers if self._watch.is_first_plan_overdue else ():
            if isinstance(worker, FleetWorker):
                worker.greedy = False  # a route for each stop takes the fewest questions

    def _raise_failure(self) -> None:
        try:
            self.model.raise_failure()
        except BaseException:
            self._unsound, self.workers = self.workers, ()
            raise

    def _settle_for_a_part(self) -> None:
        """Of a first plan that was cut short."""
        names = " and ".join(function.name for function in rules_of(self.instance).functions)
        self.notes.append(f"the time limit was too short for a first plan at the pace of {names}")
        for worker in self._unsound[:1]:
            plan = self.model.solution_of(worker.plan.tour())
            if not _faults_of(plan):
                self.offer(*self.scored(plan), 0)

    def _count_missing(self, plan: Solution) -> int:
        """Of the customers that must and can be served."""
        return len({*plan._missing} - {customer.node for customer in self._unservable})

    def _collect(self) -> None:
        scores = [(w.score, index) for index, w in enumerate(self.workers) if w.has_plan]
        for score, _ in scores:
            self._note_fleet(score)
        if scores:
            score, index = min(scores, key=lambda found: self.rank(found[0]))
            if self._improves(score):
                self.offer(score, self.workers[index].best_tour(), index)

    def _note_fleet(self, score: Score) -> None:
        _, unserved, vehicles = score.without_cost
        if not unserved and vehicles <= (self.options.max_vehicles or vehicles):
            self._fewest_vehicles = min(self._fewest_vehicles, vehicles)

    def _improves(self, score: Score) -> bool:
        return self.best is None or score.outranks(self.best.score, not self.by_cost)

    def _event(self, kind: Literal["improvement", "exchange"]) -> Event:
        assert self.best is not None
        score, _, worker, distance, vehicles, unserved = self.best
        meter, cost = self.meter, score.cost + self._cost_beside
        return Event(
            kind, self.stage, meter.seconds, meter.work, worker, vehicles, distance, unserved, cost
        )

    def _notes_on_proof(self, reason: StopReason) -> Iterator[str]:
        is_called_off = reason in (StopReason.CANCELLED, StopReason.INTERRUPTED)
        is_open = self.bound.vehicles < self._fewest_vehicles
        if self.options.prove and is_open and not is_called_off and self.fleet_bound.is_cut_short:
            yield "the proof ran out of its share of the limit; a longer one may raise the bound"

    def _result(self, reason: StopReason) -> Result:
        instance, best = self.instance, self.best
        solution = (
            fixed_part(instance)
            if best is None
            else _checked_solution(instance, self.model, best.tour)
        )
        return Result(
            solution=solution,
            lower_bound=self.bound.vehicles,
            bound_reason=self.bound.reason,
            bound_weights=self.bound.weights,
            stop_reason=reason,
            history=tuple(self._history),
            seconds=self.meter.seconds,
            work=self.meter.work,
            critical_work=self.meter.critical_work,
            unservable=self._unservable,
            notes=(*self.notes, *self._notes_on_proof(reason), *notes_on(solution, self.by_cost)),
        )


def _faults_of(solution: Solution) -> list[Violation]:
    return [fault for fault in solution.violations if fault.kind != "unserved"]


def _checked_solution(instance: Instance, model: Model, tour: Tour) -> Solution:
    solution = moved(model.solution_of(tour), instance)
    if faults := _faults_of(solution):
        raise RuntimeError(f"a bug in vrptw: its plan failed the check, as {faults[0]}")
    return solution


def _mixed(number: int) -> int:
    number = (number + 1) * 0x9E3779B97F4A7C15 % 2**64
    number = (number ^ number >> 32) * 0xD6E8FEB86659FD93 % 2**64
    return number ^ number >> 32
