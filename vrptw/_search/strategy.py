"""The modes that an instance or the threads switch on, each with its threshold and its reason.

A run starts from the defaults of `Strategy`, and each mode that applies changes a few of them.
The stages and the core read these settings. A stage still asks which rules are in use, and keeps
the constants that only it needs.

A comment that begins with "Without" says what was lost, at equal work, when that choice was undone.
Unless it says otherwise, that is over several seeds, and on instances that it was not tuned on.
Losses of under a vehicle, or of 0.2% and less, are close to the noise.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from .._core.routes.problem import Problem
from .._core.routes.ranking import Score
from .._model import travel
from ..instance import Instance, rules_of
from ..params import _UNLIMITED, Parameters
from .options import TeamOptions
from .ruled_model import RuledModel
from .towns import Towns

#: Whoever sets this is told each stage's strategy in words. The option --verbose does.
reporter: ContextVar[Callable[[str], None] | None] = ContextVar("reporter", default=None)

_LARGE = 1_500  # customers
_SMALLEST_REGION = 200  # customers

# When it applies and why, and the settings that it changes.
_Mode = tuple[str, dict[str, Any]]


class Prepared(Protocol):
    """What the modes read of a `Model`."""

    instance: Instance
    problem: Problem
    ruled: RuledModel | None
    strategy: Strategy

    @property
    def towns(self) -> Towns: ...


@dataclass(frozen=True, kw_only=True)
class Strategy(Parameters):
    """Temperatures are in typical costs: what the leg to a tenth neighbour costs on average."""

    modes: tuple[str, ...] = ()

    # Setting the problem up.
    list_length: int = 50  # neighbours a customer; a ruin must reach several routes
    renumbers: bool = False  # the customers, along a space-filling curve
    lists_along_curve: bool = False  # or else all pairs of customers are compared
    tabulates_distances: bool = False

    # The fleet stage. `Parameters` says what the first six mean.
    long_steps: bool = True
    squeeze_rate: float = 0.25
    shortening_trials: int = 3
    relaxation: bool = True
    step_iterations: int = _UNLIMITED
    step_patience: int = _UNLIMITED
    starts_by_savings: bool = False
    removes_routes: bool = True  # or else the stage ends at the first complete plan
    share_of_fleet_stage: float = 1  # of the time that the user gives it
    # Without scouts: 0.8 vehicles more on 22 hard fleets in 6 to 9 s, but none more in 2 s.
    scout_delay: float = 5_000  # work a customer without a route removed, before scouts set out
    route_choice: int = 1  # the first step empties the cheapest of so many routes
    area: int = 2**30  # customers with consecutive numbers, on whom a step focuses
    # Without these two: twice the work for the same fleet on 5,000 stops with tight windows.
    keeps_penalties: bool = True  # from one step to the next
    wide_scan_rate: float = 0.05  # of a step's customers: tried beyond their neighbours' routes
    inserts_cheapest: bool = False  # or else at a random feasible place
    # Without: 0.7 vehicles more on twelve hard fleets.
    ejects_light_first: bool = True  # the room that is left in routes suits only light customers
    escort_rate: float = 0  # of customers that are late alone: others lead the way in a new route
    eviction_rate: float = 0  # of customers that keep failing: they push any number of others out
    relaxation_adds_vehicles: bool = False  # up to the limit, and also on an incomplete plan
    shortening_temperature: float = 0.03  # of the string removals after an ejection
    shortening_ruin: float = 10  # the mean number of stops that one of them removes
    shortening_neighbours: int = 20  # whose routes a removed stop may join
    shrinks_ruins: bool = False  # while the pool is large
    absorption_rate: float = 0.9  # of those string removals: the pool takes part

    # Ruin and recreate, in both stages. Rates are shares of its trials.
    tail_swap_rate: float = 0.6  # with half as many, plans are 0.2% longer
    most_pairs_cut: int = 0  # that are on board where tails are swapped, and leave for it
    vehicle_move_rate: float = 0
    opening_rate: float = 0.02  # where only cost counts: a route is opened, whatever that costs
    whole_route_rate: float = 0  # likewise, with prizes: a route is filled or emptied all at once
    # Without: 0.3 vehicles and 0.1% more on long routes.
    long_route: int = 30  # stops; on longer routes it is quicker to look only beside neighbours

    # The distance stage.
    short_route: int = 20  # stops on average
    # Without: 0.5% longer on short routes with windows.
    first_leeway: float = 0.35  # the share of them that may be overloaded at first
    # Without: 0.4% longer there.
    heat_with_leeway: float = 0.4  # of the usual first temperature
    selects: bool = False  # whether the annealing also chooses whom to serve
    share_for_choosing: float = 1  # of the stage; if all are then served, the rest keeps them
    closes_from: float = 0.9  # of an annealing; a route that is still hot and long may yet pay
    collects_prizes: bool = False  # at the end of the fleet stage
    serves_more: bool = True  # or else those without a prize who are left out stay out
    ruins_little: bool = False  # as on short routes, whatever their length
    first_temperature: float = 2.5
    first_temperature_on_long_routes: float = 5  # with 2.5 they are 0.1% to 0.2% longer
    # Without: 0.4% longer on long routes.
    crosses: bool = True  # plans with each other, or else there is only one
    founds_plans: bool = True  # by fresh runs of the fleet stage
    population_share: float = 1  # of the usual number of plans
    unsettled_rate: float = 0  # of the trials: around a stop that is new, has moved or is left out
    least_routes: int = 0  # below which no trial may go
    regions: int = 0  # workers that each anneal a region; with 0 each has a population instead
    first_pass_work: float = math.inf  # the most a customer, for the regions' first short pass

    def __post_init__(self) -> None:
        """The user's parameters have been checked already."""

    def __str__(self) -> str:
        rest = {name: value for name, value in vars(self).items() if name != "modes"}
        rest = {name: "no limit" if value == _UNLIMITED else value for name, value in rest.items()}
        return "\n".join([*self.modes, _in_words("All settings", rest)])

    @classmethod
    def for_set_up(
        cls, instance: Instance, customers: int, neighbours: int = 0, is_fleet_only: bool = False
    ) -> Strategy:
        """`customers` counts those that can be served. `neighbours` is the user's parameter."""
        strategy = cls()._under(_set_up_modes(instance, customers, is_fleet_only))
        return replace(strategy, list_length=max(strategy.list_length, neighbours))

    def for_stage(
        self, model: Prepared, team: TeamOptions, by_cost: bool = False, best: Score | None = None
    ) -> Strategy:
        """From the strategy of the set-up. `best` is the score of the best plan so far."""
        given = {name: value for name, value in vars(team.parameters).items() if value is not None}
        strategy = self._under(_problem_modes(model))
        return replace(strategy._under(_run_modes(model, team, by_cost, best)), **given)

    def heated(self) -> Strategy:
        """For a stalled step: less goes to each ejection search, and more to redrawing routes."""
        return replace(
            self,
            k_max=min(self.k_max, 2),
            ejection_nodes=(self.ejection_nodes + 9) // 10,
            squeeze_rate=2 * self.squeeze_rate,
            perturbation_moves=self.perturbation_moves // 2,
            perturbation_temperature=3,
            shortening_trials=4 * self.shortening_trials,
            shortening_temperature=0.3,
            shrinks_ruins=True,
        )

    def after_choosing(self, serves_all: bool) -> Strategy:
        """For the rest of the distance stage, after its `share_for_choosing`."""
        # Without: 0.7% dearer where all prizes pay, and routes are long.
        keeping = "Every stop is worth serving", dict(selects=False, crosses=True)
        closing = "Some stops do not pay, and perhaps some routes", dict(closes_from=0)
        return self._under(iter([keeping if serves_all else closing]))

    def with_least_routes(self, least: int, routes: int) -> Strategy:
        """For a distance stage that starts from so many routes."""
        self = replace(self, least_routes=min(least, routes))
        reason = "No route may close, and children and fresh plans would have fewer"
        return self._under(iter([(reason, dict(crosses=False))] * (least >= routes)))

    def report(self, stage: str) -> None:
        if tell := reporter.get():
            tell(f"Strategy of the {stage} stage:\n{self}")

    def _under(self, modes: Iterator[_Mode]) -> Strategy:
        for reason, settings in modes:
            self = replace(self, **settings, modes=(*self.modes, _in_words(reason, settings)))
        return self


def _set_up_modes(instance: Instance, customers: int, is_fleet_only: bool) -> Iterator[_Mode]:
    has_matrix = instance.distance is not None or instance.duration is not None
    if is_fleet_only:
        yield "The fleet stage alone needs few neighbours", dict(list_length=20)
    elif instance.num_customers > 30_000:
        yield "Over 30,000 customers, longer lists take too much memory", dict(list_length=25)
    if customers >= 1_500 and not has_matrix:
        yield "From 1,500 customers, comparing all pairs is slow", dict(lists_along_curve=True)
    if customers > _LARGE:
        reason = f"Over {_LARGE:,} customers, a plan outgrows the cache"
        yield reason, dict(renumbers=True, area=1_000)
    is_costly = instance.latlon is not None or instance.rounding != "exact"
    is_computed = travel.distance_matrix_of(instance) is None
    if is_costly and is_computed and customers + instance.depots <= 2_000:
        reason = "Up to 2,000 stops, a table beats computing rounded or great-circle distances"
        yield reason, dict(tabulates_distances=True)


def _problem_modes(model: Prepared) -> Iterator[_Mode]:
    problem, ruled = model.problem, model.ruled
    if are_alike := problem.equal_demands >= 0.28 * max(1, problem.size - 1):
        # Without: 0.7% longer on Gehring and Homberger's c1.
        reason = "From 28% equal demands among neighbours, an overload is hard to get rid of"
        yield reason, dict(first_leeway=0.15, heat_with_leeway=1)
    has_windows = np.isfinite(model.instance.time_windows[model.instance.depots :, 1]).any()
    if not has_windows and (are_alike or problem.size - 1 > _LARGE):
        # Without: 0.7% longer on two large regions.
        yield "Without windows, such a day gains nothing by overloads", dict(first_leeway=0)
    if not problem.is_metric:
        # Where vehicles differ, the one that is needed may be in use, so ejection gets turns too.
        # Without: one more stop is left out on 500 tiny days.
        rate = 0.5 if ruled is not None and len(ruled.kinds) > 1 else 1
        yield "A detour may be quicker than the direct way", dict(escort_rate=rate)
    if ruled is None:
        return
    # Without: three more stops are left out by tight fleets with skills.
    reason = "There are rules beyond the textbook's, so vehicles may run out"
    yield reason, dict(relaxation_adds_vehicles=True)
    if len(ruled.kinds) > 1:
        # Without: one more stop is left out on 500 tiny days by the first, and six by the second.
        reason = "Vehicles differ, so a customer may need one that is full"
        yield reason, dict(eviction_rate=0.1, absorption_rate=0.5)
    if ruled.has_route_rule:
        reason = "The user's rule may take more than a few ejections, or a stop may need company"
        yield reason, dict(eviction_rate=0.1, escort_rate=0.5)
    if len({(kind.fixed_cost, kind.distance_cost, kind.driving_cost) for kind in ruled.kinds}) > 1:
        # Without: 0.3% dearer.
        reason = "Vehicles have different prices, so more routes of a cheaper kind may pay"
        yield reason, dict(opening_rate=0.1)
    if problem.has_choices:
        # Without: 0.1% to 0.2% dearer with reloads, and no different with several depots.
        yield "Vehicles or reloads can change", dict(vehicle_move_rate=0.06)
    if any(kind.reloads > 0 for kind in ruled.kinds):
        # Without: 0.8% dearer.
        reason = "Vehicles reload, and one long annealing then gains more than crossover"
        yield reason, dict(population_share=0.3)
    if ruled.has_prizes:
        yield "The fleet is sized for the stops without a prize", dict(collects_prizes=True)
    if ruled.has_prizes and any(kind.fixed_cost > 0 for kind in ruled.kinds):
        reason = "A vehicle has a fixed cost, which only many prizes together may pay for"
        yield reason, dict(whole_route_rate=0.001, share_for_choosing=0.5)
    if (ruled.partner != 0).sum() >= 0.2 * problem.size:
        reason = "From a fifth of the stops in pairs, many small string removals work best"
        yield reason, dict(
            # Without these, and three that gained nothing alone: two vehicles more in 1,177.
            shortening_ruin=6, shortening_neighbours=10, tail_swap_rate=0.3, absorption_rate=0.5,
            squeeze_rate=0.05, ejects_light_first=False,
            # Without: two vehicles more in 281 by the first, and 6% longer by the second.
            relaxation=False, shortening_trials=30,
            # Without: 0.2% longer.
            first_temperature=9, first_temperature_on_long_routes=9,
        )  # fmt: skip
        if ruled.rides is not None:
            reason = "Their rides are limited, so routes are seldom empty at the same time"
            yield reason, dict(
                # Without: 0.9% longer on four large days of dial-a-ride.
                most_pairs_cut=2, tail_swap_rate=0.6,
                # Without all these: 1% longer.
                crosses=False, ruins_little=True, first_leeway=0,
                first_temperature=4, first_temperature_on_long_routes=4,
            )  # fmt: skip


def _run_modes(
    model: Prepared, team: TeamOptions, by_cost: bool, best: Score | None
) -> Iterator[_Mode]:
    routes, is_partial = (0, False) if best is None else (best.vehicles, best.unserved > 0)
    customers, is_long = model.problem.size - 1, team.parameters.long_steps
    is_team = team.threads > 1 and team.scheme != "none"
    if is_long is False or (is_long is None and team.scheme != "eager"):
        yield "The paper's schemes count on many short steps", dict(
            long_steps=False, squeeze_rate=1, shortening_trials=0, relaxation=False,
            step_iterations=1000, step_patience=500, ejects_light_first=False,
            keeps_penalties=False, wide_scan_rate=1,
        )  # fmt: skip
    elif customers > _LARGE:
        # Without: 3%, 0.6% (one seed) and up to 0.5% longer, in turn.
        reason = f"Over {_LARGE:,} customers, there is no time to make a long plan short again"
        yield reason, dict(starts_by_savings=True, inserts_cheapest=True, route_choice=4096)
    if by_cost:
        if model.problem.has_choices:
            # Without: 0.5% dearer on the mixed fleets that it was tuned on, and 0.06% on others.
            reason = "Under cost, another vehicle or a reload makes more room than overloads do"
            yield reason, dict(first_leeway=0)
        fixed_cost = min(kind.fixed_cost for kind in rules_of(model.instance).kinds(0.0))
        if fixed_cost < 10 * model.problem.typical_cost:
            # Without: 0.9% dearer with reloads (one seed).
            yield "A vehicle costs less than ten typical legs", dict(removes_routes=False)
    if is_partial or (model.ruled is not None and model.ruled.has_prizes):
        reason = "Some stops may be left out, and crossover needs plans of the same stops"
        yield reason, dict(selects=True, crosses=False, founds_plans=False)
    if rules_of(model.instance).progress is not None:
        # With 0.6 and the whole fleet stage, the upheaval after a second is a sixth larger.
        reason = "The day is planned again, and whatever draws a plan anew would move most stops"
        yield reason, dict(
            removes_routes=False, crosses=False, founds_plans=False, inserts_cheapest=True,
            first_leeway=0, starts_by_savings=False, unsettled_rate=0.9,
            share_of_fleet_stage=0.25,
        )  # fmt: skip
    if is_team:
        yield "In a team, a scout has a thread of its own", dict(scout_delay=1_000)
    if len(model.towns) > 1 or customers > model.strategy.area:
        reason = "A step that stalls is set aside for one in another area, so no scout is needed"
        yield reason, dict(scout_delay=math.inf)
    regions = min(team.threads, max(1, customers // _SMALLEST_REGION)) if is_team else team.threads
    if customers > _LARGE:
        reason = f"Over {_LARGE:,} customers, there is no time for a second plan"
        yield reason, dict(regions=regions, first_pass_work=10_000)
    elif is_team and routes >= 45 and customers >= 800:
        # Without: 0.2% longer, with one seed, on the instances that set this threshold.
        reason = "From 45 routes and 800 customers, a team gains most by annealing one plan"
        yield reason, dict(regions=regions)


def _in_words(title: str, settings: dict[str, Any]) -> str:
    return f"- {title}: {', '.join(f'{name}={value}' for name, value in settings.items())}"
