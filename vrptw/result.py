"""What a run returns, and what it reports on the way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Literal

from ._model.display.figures import figures_of, prize_text
from ._model.display.words import counted, listed, whole_minutes
from ._model.fleets import kind_name
from ._model.travel import is_straight
from .changes import SHIFTED, Change, changes_in_words, changes_of, shifts_table
from .errors import Unservable
from .instance import rules_of
from .solution import Solution

_MOST_REASONS = 10


class StopReason(StrEnum):
    """Why a run ended."""

    OPTIMAL = "optimal"
    TARGET = "target"
    TIME_LIMIT = "time_limit"
    WORK_LIMIT = "work_limit"
    NO_IMPROVEMENT = "no_improvement"
    CANCELLED = "cancelled"
    INTERRUPTED = "interrupted"


@dataclass(frozen=True)
class Event:
    """One entry of a run's history.

    Attributes
    ----------
    kind
        ``"improvement"`` for a new best plan, or ``"exchange"`` for one pass down the chain.
    stage
        ``"fleet"`` or ``"distance"``.
    seconds, work
        Spent since the run began. Work is summed over the workers.
    worker
        The one that holds the best plan.
    vehicles, distance, unserved
        Of that plan; `unserved` is a count.
    cost
        Of that plan, or None if the run did not record it.
    """

    kind: Literal["improvement", "exchange"]
    stage: Literal["fleet", "distance"]
    seconds: float
    work: int
    worker: int
    vehicles: int
    distance: float
    unserved: int
    cost: float | None = None


@dataclass(frozen=True)
class Improvement(Event):
    """The event that a callback gets: it also has the plan."""

    _build_solution: Callable[[], Solution] = field(repr=False, compare=False, kw_only=True)

    @cached_property
    def solution(self) -> Solution:
        """The new best plan. It is built and checked on first use."""
        return self._build_solution()


@dataclass(frozen=True, kw_only=True)
class Result:
    """The outcome of a run. ``print(result)`` gives a summary.

    Attributes
    ----------
    solution
        The best plan. Its routes have passed the check; see its `unserved` for who is left.
    lower_bound
        No plan serves all the servable customers that have no prize with fewer vehicles.
    bound_reason
        Why not, in words.
    bound_weights
        If the reason speaks of weights, each customer's by its id, and else None. Those that are
        not listed weigh nothing. No route can take ``1 / (lower_bound - 1)`` of the total.
    stop_reason
        Why the run ended.
    history
        Each improvement and each exchange, in order.
    seconds, work
        The time taken, and the counted work of all workers.
    critical_work
        The busiest worker's work, summed over the rounds: what a core each would wait for.
    unservable
        The customers that no plan can serve: those with a prize, and under ``allow_unserved`` any.
    notes
        What else the user should know, such as that the initial plan needed repair.
    """

    solution: Solution
    lower_bound: int
    bound_reason: str
    stop_reason: StopReason
    history: tuple[Event, ...] = field(repr=False)
    seconds: float
    work: int
    critical_work: int
    unservable: tuple[Unservable, ...] = ()
    notes: tuple[str, ...] = ()
    bound_weights: Mapping[str, int] | None = field(default=None, repr=False, hash=False)

    @property
    def fleet_is_optimal(self) -> bool:
        """Whether all servable customers are served, by provably the fewest vehicles.

        It is never true under the objective ``"cost"`` or after `replan`, which do not seek that.
        """
        is_the_aim = self._is_complete and self.solution.instance.objective == "fleet"
        is_the_aim &= rules_of(self.solution.instance).progress is None
        return is_the_aim and self.solution.num_routes <= self.lower_bound

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        """After `replan`, each stop that is new, gone, moved, unserved or shifted in time."""
        return tuple(changes_of(self.solution, self.unservable))

    @property
    def _is_complete(self) -> bool:
        return {*self.solution._missing} <= {customer.node for customer in self.unservable}

    def _fleet_in_words(self) -> str:
        if rules_of(self.solution.instance).progress is not None:
            return "the aim is the least change"
        if self.fleet_is_optimal:
            instance = self.solution.instance
            scope = " for straight lines" * (is_straight(instance) and instance.duration is None)
            return f"the fewest possible{scope}: {self.bound_reason}"
        aim = "the aim is the least cost; " if self.solution.instance.objective == "cost" else ""
        scope = "" if self._is_complete else " for a complete plan"
        return f"{aim}lower bound {self.lower_bound}{scope}: {self.bound_reason}"

    def _unit_of_distance(self) -> str:
        instance = self.solution.instance
        if is_straight(instance):
            hint = "" if instance._roads else "; --roads takes a map"
            return f" km, in straight lines and not along roads{hint}"
        if (roads := instance._roads) and roads["in_km"]:
            return " km, along roads"
        # In VROOM's file some profiles may have matrices of their own.
        return " m, along roads" * bool(roads and len(roads["engines"]) > len(instance.profiles))

    def _cautions(self) -> list[tuple[str, str]]:
        """What a planner should look at before handing the plan out, each under a heading."""
        from ._model.display.columns import tightest_stop  # a solve needs no timetables

        solution, rules, cautions = self.solution, rules_of(self.solution.instance), []
        reused = [(kind, n) for kind, n in sorted(Counter(solution.kinds).items()) if n > 1]
        if reused and solution.instance._provenance.has_uncounted_kinds:
            rows = listed([f"{kind_name(rules.fleet, kind)} {n} times" for kind, n in reused])
            text = f"a row of the fleet table was used more than once ({rows}); if each row is one "
            cautions.append(("Reused", text + "vehicle, add a column count with 1 in each"))
        if rules.has_real_times and (tightest := tightest_stop(rules, solution.schedule)):
            route, line, spare = tightest
            text = f"{line.id}, on vehicle {solution.numbers[route]}, with "
            text += f"{max(0, whole_minutes(spare)):,} min"
            if not line.late:
                cautions.append(("Tightest", f"{text} to spare before its window closes"))
        return cautions

    def __str__(self) -> str:
        solution, instance = self.solution, self.solution.instance
        fleet, used = rules_of(instance).fleet, sorted(Counter(solution.kinds).items())
        changes = changes_in_words(solution, self.unservable)
        lines = []
        for heading, text in changes:
            lines.append(f"{heading + ':':<10}{text}")
            lines += _aligned(shifts_table(solution)) if heading == SHIFTED else []
        lines += [""] * bool(changes)
        lines.append(f"Vehicles: {solution.num_routes} ({self._fleet_in_words()})")
        if len(fleet) > 1 and all(vehicle.count in (0, 1) for vehicle in fleet):
            # Such a fleet lists vehicles, not kinds, and their names would fill the screen.
            available = counted(sum(vehicle.count == 1 for vehicle in fleet), "vehicle")
            lines.append(f"Used:     {solution.num_routes} of {available}")
        elif len(fleet) > 1 and used:
            kinds = [f"{count} x {kind_name(fleet, kind)}" for kind, count in used]
            lines.append(f"Kinds:    {listed(kinds)}")
        if rules_of(instance).has_costs or instance.objective == "cost":
            lines.append(f"Cost:     {solution.cost:.2f}")
        lines += [
            f"Distance: {solution.distance:.2f}{self._unit_of_distance()}",
            f"Stopped:  {self.stop_reason.replace('_', ' ')}, after {self.seconds:.2f} s",
        ]
        remarks = [*figures_of(rules_of(instance), solution), *self._cautions()]
        lines += [f"{heading + ':':<10}{text}" for heading, text in remarks]
        if solution.unserved:
            names = listed([instance.ids[node] for node in solution.unserved], most=100)
            lines.append(f"Unserved: {counted(len(solution.unserved), 'customer')}: {names}")
        if solution.unserved and not changes:  # which have given the reasons
            lines += [f"  {customer.message}" for customer in self.unservable]
            lines += self._left_for_prizes()
        return "\n".join(lines + [f"Note: {note}" for note in self.notes])

    def _left_for_prizes(self) -> list[str]:
        solution, rules = self.solution, rules_of(self.solution.instance)
        others = {*solution._missing, *(customer.node for customer in self.unservable)}
        nodes = [node for node in solution.unserved if node not in others]
        if len(nodes) <= _MOST_REASONS:
            return [f"  {rules.stop_name(node)} is {prize_text(rules, node)}" for node in nodes]
        missing = listed([rules.ids[node] for node in solution._missing], most=100)
        text = f"  {len(nodes):,} of them are left out for their prizes"
        return [text + f"; these have none: {missing}" * bool(missing)]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a run. `result` has the best plan; before the first one it has no routes."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return "interrupted; the best plan so far is in this exception's .result"


def _aligned(rows: list[tuple[str, ...]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [" " * 10 + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
