"""Where a plan for a day that is under way denies what has happened."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile
from typing import Literal

from ..day_so_far import needs_reload
from ..display.words import listed
from ..rules import Rules
from .routes import Legs

# The rule, the route, the node and a sentence, which lacks its subject if there is a route.
Denial = tuple[Literal["not_as_done", "not_loaded"], int | None, int | None, str]


def denials(rules: Rules, legs: Legs) -> Iterator[Denial]:
    assert rules.progress is not None
    vehicles, tied = rules.progress.vehicles, rules.progress.tied()
    for number, own in vehicles.items():
        if own.stops and number not in legs.numbers:
            names = listed([rules.ids[node] for node in own.stops])
            yield "not_as_done", None, None, f"vehicle {number} is missing, but has been to {names}"
    for index, route in enumerate(legs):
        if (past := vehicles.get(route.number)) and route.past is None:
            if past.kind != route.kind:
                yield "not_as_done", index, None, "is of another kind than in the old plan"
            else:
                names = listed([rules.ids[node] for node in past.stops])
                yield "not_as_done", index, None, f"must begin with what is fixed already: {names}"
            continue
        rest = route.stops[route.fixed : len(route.stops) - route.ends_with_a_call]
        if past and (past.is_withdrawn or past.is_bound_elsewhere) and rest:
            text = f"has ended its day, and cannot go on to {rules.stop_name(rest[0])}"
            yield "not_as_done", index, rest[0], text
            continue
        for node in rest:
            if (owner := tied.get(node, route.number)) != route.number:
                text = f"serves {rules.stop_name(node)}, whose load went with vehicle {owner}"
                yield "not_loaded", index, node, text
        if past and past.is_under_way:
            is_fetched = needs_reload(rules, past)
            for node in takewhile(lambda stop: stop >= rules.depots, rest):
                if is_fetched[node] and tied.get(node, route.number) == route.number:
                    text = f"has left its depot, and must reload before {rules.stop_name(node)}"
                    yield "not_loaded", index, node, text
