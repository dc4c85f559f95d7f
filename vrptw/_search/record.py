"""The best plan of a run so far, and the history of how it came about."""

from __future__ import annotations

import math
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from .._core.routes.ranking import Score
from .._matching import moved
from .._model.progress import UPHEAVAL_OF_A_LOSS
from ..errors import InputError, Unservable
from ..instance import Instance, rules_of
from ..result import Event, Improvement
from ..solution import Solution, Violation
from .best_routes import best_routes
from .budget import Meter
from .least_fleet import spread
from .model import Model, Tour
from .options import RunOptions


class Best(NamedTuple):
    score: Score
    tour: Tour
    worker: int
    distance: float
    vehicles: int
    unserved: int  # of all the customers


class Record:
    model: Model  # whose tours it is offered

    def __init__(
        self, instance: Instance, options: RunOptions, meter: Meter, by_cost: bool
    ) -> None:
        self._instance, self._options, self._meter = instance, options, meter
        self._by_cost = by_cost
        self.stage: Literal["fleet", "distance"] = "fleet"
        self.best: Best | None = None
        self.history: list[Event] = []
        self.unservable: tuple[Unservable, ...] = ()
        self.cost_beside = 0.0  # which the core does not know
        self.fewest_vehicles = math.inf  # of any complete plan so far
        self.quiet_since, self.quiet_since_work = 0.0, 0
        self.callback_said_stop = False

    def offer(self, score: Score, tour: Tour, worker: int) -> None:
        """Keep a plan if it is the best so far, once it has as many routes as the user allows."""
        instance, model, most = self._instance, self.model, self._options.max_vehicles
        if most is not None and score.vehicles > most:
            score, tour = self.scored(best_routes(model.solution_of(tour), most))
        if lacking := self._lacking(score):
            score, tour = spread(model, tour, score.vehicles + lacking)
        self.note_fleet(score)
        if not self.is_improved_by(score):
            return
        has_cost = model.ruled is not None and rules_of(instance).has_costs
        distance = model.distance_of(tour) if has_cost else score.cost
        size = score.vehicles, instance.num_customers - (len(tour) - score.vehicles)
        if rules_of(instance).progress is not None:  # the core has only the rest of the day
            whole = model.solution_of(tour)
            distance, size = whole.distance, (whole.num_routes, len(whole.unserved))
        self.best = Best(score, tour, worker, distance, *size)
        self.restart_patience()
        event = self.add_event("improvement")
        if self._options.callback is not None:
            build = partial(checked_solution, instance, model, tour)
            answer = self._options.callback(Improvement(**vars(event), _build_solution=build))
            self.callback_said_stop |= isinstance(answer, bool | np.bool_) and bool(answer)

    def scored(self, solution: Solution) -> tuple[Score, Tour]:
        """Of a plan whose routes break no rule."""
        tour = self.model.tour_for(solution)
        lost = self.model.lost_priority(tour)
        vehicles, cost = int((tour <= 0).sum()), solution.cost - self.cost_beside
        upheaval = solution._upheaval
        if (progress := rules_of(self._instance).progress) is not None:  # the core lacks these
            upheaval -= UPHEAVAL_OF_A_LOSS * sum(one.id in progress.old for one in self.unservable)
        score = Score(lost, self.count_missing(solution), vehicles, upheaval, 0.0, cost)
        return score.with_lateness(solution._unpriced_lateness), tour

    def count_missing(self, plan: Solution) -> int:
        """Of the customers that must and can be served."""
        return len({*plan._missing} - {customer.node for customer in self.unservable})

    def note_fleet(self, score: Score) -> None:
        _, unserved, vehicles = score.without_cost
        if not unserved and vehicles <= (self._options.max_vehicles or vehicles):
            self.fewest_vehicles = min(self.fewest_vehicles, vehicles)

    def is_improved_by(self, score: Score) -> bool:
        if self.best is None:
            return True
        best = self.best.score
        if score[:2] == best[:2] and self._lacking(score) != self._lacking(best):
            return self._lacking(score) < self._lacking(best)
        return score.outranks(best, not self._by_cost)

    def is_worth_offering(self, score: Score) -> bool:
        """One with too few routes is not ranked as it is, but once it has been spread."""
        return self.is_improved_by(score._replace(vehicles=score.vehicles + self._lacking(score)))

    def _lacking(self, score: Score) -> int:
        return max(0, (self._options.min_vehicles or 0) - score.vehicles)

    def restart_patience(self) -> None:
        self.quiet_since, self.quiet_since_work = self._meter.seconds, self._meter.work

    def add_event(self, kind: Literal["improvement", "exchange"]) -> Event:
        assert self.best is not None
        score, _, worker, distance, vehicles, unserved = self.best
        meter, cost = self._meter, score.cost + self.cost_beside
        event = Event(
            kind, self.stage, meter.seconds, meter.work, worker, vehicles, distance, unserved, cost
        )
        self.history.append(event)
        return event


def faults_of(solution: Solution) -> list[Violation]:
    return [fault for fault in solution.violations if fault.kind != "unserved"]


def checked_solution(instance: Instance, model: Model, tour: Tour) -> Solution:
    solution = moved(model.solution_of(tour), instance)
    if faults := faults_of(solution):
        if faults[0].kind == "route_rule":
            raise InputError(
                "route_rule must always give the same answer for the same route, but it allowed "
                f"one during the search, and now {faults[0]}"
            )
        raise RuntimeError(f"a bug in vrptw: its plan failed the check, as {faults[0]}")
    return solution
