"""The core's operators, for those who build their own heuristics."""

from __future__ import annotations

import copy
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ._core.editor import Editor
from ._model.rules import Rules
from ._model.validation.checks import whole_number
from ._search.model import Model
from ._search.options import Initial, TeamOptions
from ._search.strategy import Strategy
from ._search.warm_start import initial_solution
from .errors import InputError
from .instance import Instance, refuse_under_way, require_instance, rules_of
from .params import Parameters
from .solution import Solution


class Insertion(NamedTuple):
    """A feasible place: before the stop at `position` of `route`, or at its end."""

    route: int
    position: int
    added_distance: float


class Ejection(NamedTuple):
    """With `ejected` out of `route`, the customer fits at `position` of what is left."""

    route: int
    position: int
    ejected: tuple[int, ...]


class Plan:
    """A plan that can be changed, and is always feasible, though it may leave customers out.

    Customers are node numbers. A route is an index into `routes`, and holds until a route is
    opened or falls empty. A position counts a route's customers, and not its reloads, which the
    plan places itself. Either end of a pair stands for both: a position is the pickup's, and the
    delivery goes where it costs least. Calls from several threads take turns, and a copy is
    a plan of its own.

    Parameters
    ----------
    instance
        The problem.
    routes
        As `initial` of `RouteMinimizer.run`, with a warning for customers that are gone. The
        default is no routes.
    seed, parameters
        For `squeeze`, `find_ejection` and `remove_route`.

    Raises
    ------
    InputError
        If the routes break a rule. Every method raises it for an argument out of range.
    """

    def __init__(
        self,
        instance: Instance,
        routes: Initial = (),
        *,
        seed: int = 0,
        parameters: Parameters | None = None,
    ) -> None:
        team = TeamOptions.checked(1, "eager", seed, parameters)
        notes: list[str] = []
        refuse_under_way(require_instance(instance), "Plan")
        solution = initial_solution(instance, routes, notes)
        for note in notes:
            warnings.warn(note, stacklevel=2)
        self._parameters, self._seed = team.parameters, team.seed
        # The core's customers count from 1, whatever the number of depots.
        self._shift = instance.depots - 1
        nodes = np.delete(np.arange(len(instance.ids)), range(1, instance.depots))
        strategy = Strategy.for_set_up(instance, instance.num_customers)
        strategy = replace(strategy, list_length=team.parameters.neighbours)
        self._model = Model(instance, nodes, strategy, keeps_kinds=True)
        tour = self._model.tour_of(solution.routes, solution.kinds)
        for plan in (solution, self._model.solution_of(tour)):
            for violation in plan.violations:
                if violation.kind != "unserved":
                    raise InputError(f"a Plan must be feasible, but {violation}")
        for _ in self._model.prepare():
            pass
        # The operators keep their plain meanings here, whatever the size of the instance.
        strategy = strategy.for_stage(self._model, team)
        strategy = replace(strategy, ejects_light_first=False, inserts_cheapest=False)
        strategy = replace(strategy, keeps_penalties=False, wide_scan_rate=1)
        self._editor = Editor(self._model.problem, team.seed, strategy)
        self._editor.plan.assign(tour)
        self._model.raise_failure()
        self._lock = threading.RLock()

    def __repr__(self) -> str:
        name = self._model.instance.name
        title = f"Plan for {name!r}" if name else "Plan"
        return repr(self.solution).replace("Solution", title, 1)

    def __reduce__(self) -> tuple[Any, ...]:
        settings = partial(Plan, seed=self._seed, parameters=self._parameters)
        return settings, (self._model.instance, self.solution)

    def __deepcopy__(self, _: object) -> Plan:
        return copy.copy(self)  # all that a copy shares is immutable

    @property
    def routes(self) -> tuple[tuple[int, ...], ...]:
        """The routes as they are now."""
        with self._lock:
            return tuple(map(tuple, self._model.routes_of(self._editor.plan.tour())))

    @property
    def solution(self) -> Solution:
        """A snapshot, with its vehicles, cost, schedule and unserved customers."""
        with self._lock:
            return self._model.solution_of(self._editor.plan.tour())

    def insertions(self, customer: int) -> list[Insertion]:
        """Every feasible place for an unserved customer in the present routes, shortest first."""
        with self._editing():
            places = self._editor.insertions(self._customer(customer, served=False))
            index = {route: i for i, route in enumerate(self._editor.routes())}
        found = (Insertion(index[route], position, added) for route, position, added in places)
        return sorted(found, key=lambda place: (place.added_distance, place))

    def insert(self, customer: int, route: int, position: int) -> bool:
        """Serve a customer there; False, with no change, if that is infeasible."""
        with self._editing():
            customer, own_route = self._customer(customer, served=False), self._route(route)
            position = whole_number("position", position, 0, self._editor.size_of(own_route))
            return self._editor.insert(customer, own_route, position)

    def open_route(self, customer: int, *, kind: int | None = None) -> bool:
        """Give a customer a route of its own; False, with no change, if that is infeasible.

        It gets an idle vehicle of this index in the fleet, or else the cheapest that fits.
        """
        own_kind, ruled = -1, self._model.ruled
        if kind is not None:
            kind = whole_number("kind", kind, 0, len(rules_of(self._model.instance).fleet) - 1)
            groups = [[0]] if ruled is None else ruled.groups
            own_kind = groups.index([kind]) if [kind] in groups else len(groups)
        with self._editing():
            return self._editor.open_route(self._customer(customer, served=False), own_kind)

    def remove(self, customer: int) -> bool:
        """Take a customer out; False, with no change, if its route needs it as a shortcut."""
        with self._editing():
            return self._editor.remove(self._customer(customer, served=True))

    def squeeze(self, customer: int) -> bool:
        """Force a customer in and move others until all fit; False, with no change, on failure."""
        with self._editing():
            return self._editor.squeeze(self._customer(customer, served=False))

    def find_ejection(
        self, customer: int, *, penalties: Mapping[int, int] | None = None
    ) -> Ejection | None:
        """Who must go to make room, at the least sum of penalties. The plan does not change.

        A customer's penalty is 1 unless given. None means that the search found no way within
        the `k_max` and `ejection_nodes` of the parameters.
        """
        if not isinstance(penalties, Mapping | None):
            raise InputError(f"penalties must map customers to numbers, not {penalties!r}")
        checked = {
            self._request(other): whole_number("a penalty", penalty, 1, 2**30)
            for other, penalty in (penalties or {}).items()
        }
        limits = self._parameters.k_max, self._parameters.ejection_nodes
        with self._editing():
            choice = self._editor.make_room(
                self._customer(customer, served=False), *limits, checked
            )
            if choice is None:
                return None
            own_route, after, requests = choice
            route, partners = self._editor.routes().index(own_route), self._rules.partner
            ejected = [request + self._shift for request in requests]
            ejected += [int(partners[node]) for node in ejected if partners[node] >= 0]
            kept = [node for node in self._customers_of(route) if node not in ejected]
        return Ejection(route, kept.index(after + self._shift) + 1 if after else 0, tuple(ejected))

    def apply_ejection(self, customer: int, ejection: Ejection) -> bool:
        """Make such a change in one go; False, with no change, if it is infeasible."""
        if not isinstance(ejection, Ejection):
            raise InputError(f"expected an Ejection, not {ejection!r}")
        with self._editing():
            customer, own_route = (
                self._customer(customer, served=False),
                self._route(ejection.route),
            )
            ejected = {self._customer(other, served=True) for other in ejection.ejected}
            stops = list(map(self._request, self._customers_of(ejection.route)))
            if not ejected <= set(stops):
                raise InputError(
                    f"route {ejection.route} does not hold all of {sorted(ejection.ejected)}"
                )
            kept = sum(request not in ejected for request in stops)
            position = whole_number("position", ejection.position, 0, kept)
            return self._editor.displace(customer, own_route, position, sorted(ejected))

    def remove_route(self, route: int, *, work_limit: int = 10_000_000) -> bool:
        """One step of the algorithm: spread a route's customers over the others.

        False, with no change, if the step fails or uses up its work.
        """
        work_limit = whole_number("work_limit", work_limit, 1)
        with self._editing():
            return self._editor.remove_route(self._route(route), work_limit)

    @contextmanager
    def _editing(self) -> Iterator[None]:
        """If a function of the user's fails meanwhile, the plan is as it was."""
        with self._lock:
            if self._model.functions is None:
                yield
                return
            plan, before = self._editor.plan, self._editor.plan.tour()
            try:
                yield
            finally:
                try:
                    self._model.raise_failure()
                except BaseException:
                    plan.assign(before)
                    raise

    @property
    def _rules(self) -> Rules:
        return rules_of(self._model.instance)

    def _customers_of(self, route: int) -> list[int]:
        return [node for node in self.routes[route] if node > self._shift]

    def _request(self, customer: int) -> int:
        """The core's number for a customer, or for the pickup of its pair."""
        rules = self._rules
        node = whole_number("customer", customer, rules.depots, len(rules.ids) - 1)
        is_delivery = rules.partner[node] >= 0 and not rules.is_pickup[node]
        return (int(rules.partner[node]) if is_delivery else node) - self._shift

    def _customer(self, customer: int, *, served: bool) -> int:
        request = self._request(customer)
        if (self._editor.route_of(request) is not None) != served:
            raise InputError(f"node {customer} is {'in no' if served else 'already in a'} route")
        return request

    def _route(self, route: int) -> int:
        routes = self._editor.routes()
        if not routes:
            raise InputError("the plan has no routes yet; open_route makes one")
        return routes[whole_number("route", route, 0, len(routes) - 1)]
