"""The questions that take turns. Each turn is one probe, which starts from the best known plans."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import count

import numpy as np

from .._matching import moved
from .._model.travel import Integers
from .._search.proofs.capacity import capacity_bound
from .._search.proofs.pieces import Bound
from .._variants import Part, edited
from ..instance import Instance, rules_of
from ..result import Result
from ..solution import Solution
from .amounts import just_below, round_down
from .changes import Lateness
from .findings import ChangeAnswer, Findings, merit
from .probes import Probes

_FIRST_EFFORT_A_STOP = 5_000
# How far from the best amount towards the proven floor a probe goes, after each failure in turn.
# The last is the next amount down, which settles a case that has few steps.
_CUTS = (0.5, 0.15, 0.0)
# Until the first failure. A plan made with the limit lifted needs many times more than the least.
_STEEP_CUT = 0.8
# From this share of the limit on, a steep descent waits its turn, so that the others get one.
_URGENT_UNTIL = 0.6
# With too few vehicles, `solve` would spend a larger first stage on trying to serve everyone.
_FLEET_SHARE = 0.1
# A turn that takes less than this share off a plan's distance finds it short already.
_LITTLE_GAIN = 0.02


class Question(ABC):
    #: Whether it only improves the plan of an answer, and so cannot raise new questions.
    is_polish = False

    def __init__(self, findings: Findings, probes: Probes) -> None:
        self.findings, self.probes = findings, probes
        self.effort = float(_FIRST_EFFORT_A_STOP * len(findings.instance.ids))

    @property
    def weight(self) -> float:
        """Its share of the work, against the others that are open."""
        return 0.5

    @property
    def is_urgent(self) -> bool:
        """Whether it goes before the others, whatever work it has had."""
        return False

    @abstractmethod
    def standing(self) -> object:
        """What it tries to improve, or None if there is nothing to do."""

    @abstractmethod
    def ask(self) -> Solution | None:
        """Returns any plan for the unchanged instance that it comes upon."""

    def _run_on(
        self, part: Part, probe: Callable[..., Result], start: Solution, **options: object
    ) -> tuple[Solution, Bound]:
        result = probe(part.instance, self.effort, initial=part.inward(start), **options)
        plan = moved(part.outward(result.solution), self.findings.instance)
        return plan, Bound.of(result)


class Fleet(Question):
    """Is there a plan for the unchanged instance that serves more, or has fewer vehicles?"""

    weight = 3.0

    def __init__(self, findings: Findings, probes: Probes, is_complete: bool) -> None:
        super().__init__(findings, probes)
        self._is_complete = is_complete
        self.effort *= 8

    def standing(self) -> object:
        findings = self.findings
        is_proven = self._is_complete and findings.bound.vehicles >= findings.vehicles
        return None if is_proven else findings.vehicles

    def ask(self) -> Solution | None:
        findings = self.findings
        if not findings.is_bounded:
            findings.is_bounded = True
            bound = self.probes.bound(findings.part(findings.instance), findings.base)
            findings.bound = findings.bound.raised_to(bound)
            return None
        probe = self.probes.minimise if self._is_complete else self.probes.solve
        plan = probe(findings.instance, self.effort, initial=findings.base).solution
        self.effort *= 2
        return plan


class _AboutChange(Question):
    def __init__(self, findings: Findings, probes: Probes, answer: ChangeAnswer) -> None:
        super().__init__(findings, probes)
        self.answer = answer

    def _has_saved(self, plan: Solution) -> bool:
        findings = self.findings
        return plan.num_routes < findings.vehicles and plan._missing == findings.base._missing

    def _hand_in(self, plan: Solution) -> Solution | None:
        return plan if self._has_saved(plan) and self.findings.offer_changed(plan) else None


class Amount(_AboutChange):
    """Is less of a change enough? A failure proves nothing, so each amount is tried again."""

    def __init__(self, findings: Findings, probes: Probes, answer: ChangeAnswer) -> None:
        super().__init__(findings, probes, answer)
        self._cut, self._turns, self._has_failed = 0, count(), False
        # A probe that succeeds ends at once, so it costs little to allow it more.
        self._first_refinement = self.effort * min(8, 1 + len(findings.instance.ids) / 12)
        self._bounded: set[float] = set()

    @property
    def weight(self) -> float:
        """Least if it fails with no limit at all, and most in its first descent, which is steep."""
        if self.answer.best is None:
            return 0.7
        weight = 15.0 if self.effort <= self._first_refinement else 6.0
        return weight / 3 if self.answer.change.measure else weight

    @property
    def is_urgent(self) -> bool:
        """On a large day one turn for each question takes most of the limit."""
        return not self._has_failed and self.probes.used < _URGENT_UNTIL

    def standing(self) -> object:
        answer = self.answer
        return None if answer.why_not or answer.is_proven else answer.amount

    def ask(self) -> Solution | None:
        findings, answer, amount = self.findings, self.answer, self._next_amount()
        part = findings.part(answer.change.to_probe(amount))
        bound = capacity_bound(part.instance, _customers_of(part.instance))
        if bound.vehicles < findings.vehicles:
            # Repairing the best plan finds what is near it, and removing a route anything else.
            best = None if answer.best is None or next(self._turns) % 4 == 3 else answer.best
            plan, bound = self._run_on(
                part,
                self.probes.minimise,
                (best and best.solution) or findings.base,
                target_vehicles=findings.vehicles - 1,
            )
            answer.is_tried = True
            if self._has_saved(plan):
                if answer.best is None:
                    self.effort = max(self.effort, self._first_refinement)
                return self._hand_in(plan)
        is_decisive = answer.best is None or amount == just_below(answer.amount)
        if bound.vehicles < findings.vehicles and is_decisive and amount not in self._bounded:
            self._bounded.add(amount)
            bound = self.probes.bound(part, findings.base, is_all_or_nothing=True)
        if bound.vehicles >= findings.vehicles:
            answer.rule_out(amount, bound.reason)
            if bound.weights:  # they hold without the change too, since it only allows more routes
                findings.bound = findings.bound.raised_to(bound)
            return None
        if is_decisive:
            self._cut, self.effort = 0, self.effort * 2
        elif self._has_failed:
            self._cut += 1
        self._has_failed = True
        return None

    def _next_amount(self) -> float:
        answer = self.answer
        if answer.best is None:
            return math.inf
        top = just_below(answer.amount)
        cut = _CUTS[self._cut] if self._has_failed else _STEEP_CUT
        amount = round_down(top - cut * (top - answer.too_little))
        return amount if amount > answer.too_little else top


class Spare(_AboutChange):
    """Can the same lateness fall on fewer customers?"""

    is_polish = True

    def __init__(self, findings: Findings, probes: Probes, answer: ChangeAnswer) -> None:
        super().__init__(findings, probes, answer)
        self._failures = 0

    def standing(self) -> object:
        best = self.answer.best
        return None if best is None or len(best.customers) < 2 else merit(best)[:2]

    def ask(self) -> Solution | None:
        best, change = self.answer.best, self.answer.change
        assert best is not None and best.solution is not None and isinstance(change, Lateness)
        # Those who are least late are the easiest to spare, and many go a few at a time.
        late = best.customers[::-1]
        group = max(1, len(late) // 4 >> self._failures)
        first = self._failures % len(late)
        others = [*late[:first], *late[first + group :]]
        part = self.findings.part(change.applied_to(dict.fromkeys(others, self.answer.amount)))
        target = self.findings.vehicles - 1
        plan, _ = self._run_on(part, self.probes.minimise, best.solution, target_vehicles=target)
        if not self._has_saved(plan):
            self._failures += 1
            self.effort *= 2 ** (1 / len(late))
        elif group > 1:
            self._failures = 0
        return self._hand_in(plan)


class Shorten(_AboutChange):
    """Is there a cheaper plan with the same change?"""

    weight, is_polish = 0.3, True

    def standing(self) -> object:
        return None if self.answer.best is None else merit(self.answer.best)

    def ask(self) -> Solution | None:
        best = self.answer.best
        assert best is not None and best.solution is not None
        part = self.findings.part(best.solution.instance)
        plan, _ = self._run_on(part, self.probes.shorten, best.solution)
        self.effort *= 1.5
        return self._hand_in(plan)


class Fewest(Question):
    """Can a vehicle fewer leave fewer customers out, whatever their priorities?"""

    weight = 1.5

    def standing(self) -> object:
        findings = self.findings
        if findings.fewest is None:
            return None
        left_out = len(findings.left_out_by(findings.fewest))
        findings.fewest_proof = findings.fewest_proof or self._proof(left_out)
        return None if findings.fewest_proof else left_out

    def ask(self) -> Solution | None:
        findings = self.findings
        assert findings.fewest is not None
        plan, _ = self._run_on(
            findings.part(edited(findings.instance, priority=None)),
            self.probes.solve,
            findings.fewest,
            max_vehicles=findings.vehicles - 1,
            fleet_share=_FLEET_SHARE,
        )
        self.effort *= 2
        return plan

    def _proof(self, left_out: int) -> str:
        """That it is not enough to leave out one fewer."""
        findings, rules = self.findings, rules_of(self.findings.instance)
        bound = findings.bound
        # Where all are in pairs, nobody can be left out alone.
        are_all_paired = ((rules.partner >= 0) | rules.is_optional)[rules.depots :].all()
        if left_out > 1 + are_all_paired:
            if rules.demand.shape[1] > 1 or rules.collect.any():
                return ""  # no customers are the largest in every respect
            served = np.setdiff1d(_customers_of(findings.instance), findings.base._missing)
            served = served[~rules.is_optional[served]]
            kept = served[np.argsort(rules.demand[served, 0])[: 1 - left_out]]
            bound = capacity_bound(findings.instance, kept)
        return f"with any fewer, {bound.reason}" if bound.vehicles >= findings.vehicles else ""


class OwnRow(Question):
    """Is there a cheaper plan with the fleet that was found?"""

    is_polish = True

    @property
    def weight(self) -> float:
        """It also has the shares of the three larger fleets while they wait for it."""
        return 1.2 if self.findings.is_shortened else 1.2 + 3 * super().weight

    def standing(self) -> object:
        return len(self.findings.base._missing), self.findings.base.cost

    def ask(self) -> Solution | None:
        findings = self.findings
        plan = self.probes.shorten(findings.instance, self.effort, initial=findings.base).solution
        if not self.probes.stop_reason():  # or else it was cut short
            findings.is_shortened |= plan.distance >= (1 - _LITTLE_GAIN) * findings.base.distance
        self.effort *= 2
        return moved(plan, findings.instance)


class Row(Question):
    """What is the best plan with at most this other number of vehicles, or with any number?"""

    def __init__(self, findings: Findings, probes: Probes, size: int | None) -> None:
        super().__init__(findings, probes)
        self._size, self.is_polish = size, size is None or size > findings.vehicles
        self._by_cost = edited(findings.instance, objective="cost")

    def standing(self) -> object:
        findings, plan = self.findings, self._best()
        # A larger fleet builds on the fleet's own plan, and would gain by mere extra work.
        if (self._size or 0) > findings.vehicles and not findings.is_shortened:
            return None
        return len(plan._missing), plan.cost

    def ask(self) -> Solution | None:
        instance = self._by_cost if self.is_polish else self.findings.instance
        result = self.probes.solve(
            instance,
            self.effort,
            initial=moved(self._best(), instance),
            max_vehicles=self._size,
            fleet_share=_FLEET_SHARE,
        )
        self.effort *= 2
        return moved(result.solution, self.findings.instance)

    def _best(self) -> Solution:
        findings = self.findings
        if self._size is None:
            return findings.cheapest or findings.base
        return findings.rows[self._size]


def questions_about(findings: Findings, probes: Probes, is_complete: bool) -> list[Question]:
    """In the order of their first turns."""
    answers = findings.answers
    sizes = sorted(findings.rows, key=lambda size: abs(size - findings.vehicles))
    return [
        *(Amount(findings, probes, answer) for answer in answers),
        Fleet(findings, probes, is_complete),
        Fewest(findings, probes),
        *(
            OwnRow(findings, probes) if size == findings.vehicles else Row(findings, probes, size)
            for size in sizes
        ),
        *([Row(findings, probes, None)] if findings.cheapest is not None else []),
        *(Spare(findings, probes, one) for one in answers if isinstance(one.change, Lateness)),
        *(Shorten(findings, probes, answer) for answer in answers),
    ]


def _customers_of(instance: Instance) -> Integers:
    return np.arange(instance.depots, len(instance.ids))
