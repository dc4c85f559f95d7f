"""The best answer so far to each question about one fleet. Any plan may answer several."""

from __future__ import annotations

import math
from dataclasses import replace

from .._core.routes.ranking import Score
from .._matching import moved
from .._search.best_routes import best_routes
from .._search.proofs.pieces import Bound
from .._variants import Part
from ..answers import Saving
from ..instance import Instance, rules_of
from ..solution import Solution
from .amounts import just_below
from .changes import Change, Lateness, changes_of
from .lateness import late_customers

_SPREAD = 3
_TOO_FEW = ("the plan has no vehicle", "the plan has only one vehicle")
_UNTRIED = "the run ended before this was tried"


class ChangeAnswer:
    """For one change: the best plan with a vehicle fewer, and what is proven to be too little."""

    def __init__(self, change: Change, why_not: str | None) -> None:
        self.change, self.why_not = change, why_not or change.why_not()
        self.best: Saving | None = None
        self.too_little, self.proof = 0.0, ""
        self.is_tried = False

    @property
    def amount(self) -> float:
        return math.inf if self.best is None or self.best.amount is None else self.best.amount

    @property
    def is_proven(self) -> bool:
        """That no smaller amount will do, or that none will."""
        if self.best is None:
            return self.too_little == math.inf
        return bool(self.proof) and self.too_little >= just_below(self.amount)

    def rule_out(self, amount: float, proof: str) -> None:
        if amount >= self.too_little:
            self.too_little, self.proof = amount, proof

    def offer(self, plan: Solution, amount: float) -> None:
        change = self.change
        if isinstance(change, Lateness):
            late = late_customers(plan, amount)
            instance, amount = change.applied_to(late), max(late.values(), default=amount)
        else:
            late, instance = {}, change.applied(amount)
        saving = Saving(
            change=change.name,
            measure=change.measure,
            status="found",
            amount=amount,
            solution=_checked(moved(plan, instance)),
            customers=tuple(late),
            late_by=tuple(late.values()),
        )
        if self.best is None or merit(saving) < merit(self.best):
            self.best = saving

    def saving(self) -> Saving:
        if self.best is not None:
            reason = f"with any less, {self.proof}" if self.is_proven else ""
            return replace(self.best, is_least=self.is_proven, reason=reason)
        blank = Saving(change=self.change.name, measure=self.change.measure, status="none found")
        if self.why_not:
            return replace(blank, status="does not apply", reason=self.why_not)
        if self.is_proven:
            return replace(blank, status="impossible", reason=f"even with no limit, {self.proof}")
        return blank if self.is_tried else replace(blank, reason=_UNTRIED)


class Findings:
    """They hold for the size of `base` and the customers that it serves, whatever its routes."""

    def __init__(self, base: Solution, cheapest: Solution | None = None) -> None:
        self.instance, self.base, self.vehicles = base.instance, base, base.num_routes
        #: Under the objective "cost", the best plan with any number of vehicles.
        self.cheapest = cheapest
        self.why_not = None if self.vehicles > 1 else _TOO_FEW[self.vehicles]
        self.answers = [ChangeAnswer(change, self.why_not) for change in changes_of(self.instance)]
        #: The plan with a vehicle fewer that leaves the fewest out, and a proof of that.
        self.fewest: Solution | None = None
        self.fewest_proof = ""
        self.bound = Bound(0, "")  # for the customers that `base` serves
        self.is_bounded = False  # whether the costly bounds have been tried
        self.is_shortened = False  # whether a turn at shortening `base` has gained little
        fleet = sum(kind.count for kind in rules_of(self.instance).kinds(0.0))
        most = int(min(self.vehicles + _SPREAD, fleet, self.instance.num_customers))
        sizes = range(max(1, self.vehicles - _SPREAD), most + 1) if self.vehicles else ()
        self.rows = {size: best_routes(base, size) for size in sizes}
        self._offer_fewest(best_routes(base, self.vehicles - 1, by_priority=False))

    def part(self, instance: Instance) -> Part:
        """Without those whom `base` leaves out: a change need not serve them, and may not."""
        return Part(instance, self.base._missing)

    def is_outdated_by(self, plan: Solution) -> bool:
        return _aim(plan).without_cost < _aim(self.base).without_cost

    def offer(self, plan: Solution) -> None:
        """One that breaks no rule of the unchanged instance, and does not outdate these."""
        if plan._missing == self.base._missing and is_better(plan, self.base, by_fleet=True):
            self.base = plan
        if self.cheapest is not None and is_better(plan, self.cheapest):
            self.cheapest = plan
        for size, known in self.rows.items():
            if is_better(fitting := best_routes(plan, size), known):
                self.rows[size] = fitting
        self._offer_fewest(best_routes(plan, self.vehicles - 1, by_priority=False))

    def offer_changed(self, plan: Solution) -> bool:
        """One with fewer vehicles for the same customers. True if it needs no change at all."""
        for answer in self.answers:
            if answer.why_not is None:
                need = answer.change.need_of(plan, answer.amount)
                if need == 0:
                    return True
                if need is not None:
                    answer.offer(plan, need)
        return False

    def left_out_by(self, plan: Solution) -> tuple[int, ...]:
        return tuple(sorted(set(plan._missing).difference(self.base._missing)))

    def savings(self) -> tuple[Saving, ...]:
        capacity, lateness, shift, *measures = (answer.saving() for answer in self.answers)
        return replace(capacity, measures=tuple(measures)), lateness, shift, self._customers()

    def trade_off(self) -> dict[int, Solution]:
        rows = self.rows | ({self.vehicles: self.base} if self.vehicles else {})
        if self.cheapest is not None and self.cheapest.num_routes > max(rows, default=0):
            rows[self.cheapest.num_routes] = self.cheapest
        return rows

    def _offer_fewest(self, plan: Solution) -> None:
        if self.why_not is None and set(self.base._missing) <= set(plan._missing):

            def rank(one: Solution) -> tuple[float, ...]:
                return len(one._missing), _aim(one).lost_priority, one.cost

            if self.fewest is None or rank(plan) < rank(self.fewest):
                self.fewest = plan

    def _customers(self) -> Saving:
        if self.fewest is None:
            return Saving(change="customers", status="does not apply", reason=self.why_not or "")
        left_out = self.left_out_by(self.fewest)
        return Saving(
            change="customers",
            status="found",
            amount=len(left_out),
            solution=_checked(self.fewest),
            is_least=bool(self.fewest_proof),
            reason=self.fewest_proof,
            customers=left_out,
        )


def merit(saving: Saving) -> tuple[float, int, float]:
    """Of one that was found. Less is better."""
    assert saving.amount is not None and saving.solution is not None
    return saving.amount, len(saving.customers), saving.solution.cost


def is_better(plan: Solution, other: Solution, by_fleet: bool = False) -> bool:
    """By who is served and then by lateness and cost, where a rounding error does not count."""
    return _aim(plan).outranks(_aim(other), by_fleet)


def _aim(plan: Solution) -> Score:
    lost = math.fsum(rules_of(plan.instance).priority[list(plan._missing)].tolist())
    score = Score(lost, len(plan._missing), plan.num_routes, 0, 0.0, plan.cost)
    return score.with_lateness(plan._unpriced_lateness)


def _checked(plan: Solution) -> Solution:
    if faults := [fault for fault in plan.violations if fault.kind != "unserved"]:
        raise RuntimeError(f"a bug in vrptw: a saving's plan failed the check, as {faults[0]}")
    return plan
