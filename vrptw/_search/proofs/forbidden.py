"""The stops for which no route could be found that meets the user's `route_rule`.

This is no proof, since nothing is known of a function but its answers, and the message says so.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from ..._model import travel
from ..._model.display.words import number_text
from ...errors import Unservable
from ...instance import Instance, rules_of
from ...solution import Solution

# Requests that are tried as company: for all the stops that fail alone, and the least for one.
_COMPANIONS, _LEAST_COMPANIONS = 20_000, 10

_Route = tuple[int, ...]


def find_forbidden(
    instance: Instance,
    settled: Collection[int],
    known: Solution | None,
    watch: Callable[[], object],
) -> list[Unservable]:
    """Of the customers that are not `settled`. The routes of `known` may show that one can go."""
    rules = rules_of(instance)
    if (rule := rules.route_rule) is None:
        return []
    kinds, partners = rules.kinds(0.0), rules.partner.tolist()
    firsts = np.flatnonzero((rules.partner < 0) | rules.is_pickup)[rules.depots :]
    cleared = set(settled)

    def stops_of(request: int) -> _Route:
        return (request,) if partners[request] < 0 else (request, partners[request])

    def least_breach(route: _Route, request: int) -> float:
        """On any vehicle that may serve the request, with any last call that it may need."""
        least = np.inf
        for index in np.flatnonzero(rules.allowed[:, request]).tolist():
            calls = [(base,) for base in kinds[index].bases if kinds[index].must_tip]
            for call in [(), *calls] if kinds[index].count else ():
                watch()
                if (least := min(least, rule(route + call, index))) == 0:
                    return 0.0
        return least

    def company_for(request: int) -> Iterator[_Route]:
        nearest = firsts[np.argsort(travel.legs(instance, request, firsts)[0], kind="stable")]
        return (stops_of(other) for other in map(int, nearest) if other != request)

    def grows_into_a_route(request: int, breach: float, patience: int) -> bool:
        """By taking in the nearest requests that bring it closer to the rule."""
        route, others = stops_of(request), company_for(request)
        while breach > 0:
            trials = (new for own in islice(others, patience) for new in (own + route, route + own))
            rated = ((least_breach(trial, request), trial) for trial in trials)
            if (better := next((one for one in rated if one[0] < breach), None)) is None:
                return False
            breach, route = better
        cleared.update(route)
        return True

    for route, kind in zip(known.routes, known.kinds, strict=True) if known else ():
        watch()
        cleared.update(route if rule(route, kind) == 0 else ())
    alone = {n: least_breach(stops_of(n), n) for n in firsts.tolist() if n not in cleared}
    doubtful = {request: breach for request, breach in alone.items() if breach > 0}
    patience = max(_LEAST_COMPANIONS, _COMPANIONS // max(1, len(doubtful)))
    for request, breach in doubtful.items():
        if request not in cleared:
            grows_into_a_route(request, breach, patience)
    return [
        one
        for request, breach in doubtful.items()
        if request not in cleared
        for one in _explained(instance, stops_of(request), breach)
    ]


def _explained(instance: Instance, stops: _Route, breach: float) -> list[Unservable]:
    names = [instance.ids[node] for node in stops]
    who = f"customer {names[0]}" if len(stops) == 1 else f"the pair of {names[0]} and {names[1]}"
    message = (
        f"{who} breaks route_rule on a route of its own, where it returns {number_text(breach)}, "
        "and in each route that was tried with other stops"
    )
    first = Unservable(stops[0], names[0], "route_rule", breach, 0.0, message)
    others = (
        replace(first, node=node, id=name, message=f"customer {name} is a delivery, and {message}")
        for node, name in zip(stops[1:], names[1:], strict=True)
    )
    return [first, *others]
