"""A quick pass over a plain instance's plan, which finds the routes that have a fault to name."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..rules import Rules
from .routes import Legs


def faulty_routes(rules: Rules, legs: Legs) -> Iterator[int]:
    ready, due = (times.tolist() for times in rules.windows(1.0))
    service, demand = rules.service_time.tolist(), rules.demand[:, 0].tolist()
    capacity, durations = float(rules.kinds(1.0)[0].capacity[0]), iter(legs.durations)
    for index, stops in enumerate(legs.routes):
        free, is_late = service[0], False
        for node, duration in zip((*stops, 0), durations, strict=False):
            start = free + duration
            if start < ready[node]:
                start = ready[node]
            if start > due[node]:
                is_late = True
            free = start + service[node]
        if is_late or free == math.inf or math.fsum(map(demand.__getitem__, stops)) > capacity:
            yield index
