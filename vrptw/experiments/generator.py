"""Seeded instances in the manner of Solomon's six classes, at any size."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from .._model.validation.checks import MAX_CUSTOMERS, items_of, one_of, real_number, whole_number
from ..instance import Instance
from .generated_rules import RULES, with_rules


class _Class(NamedTuple):
    clustered: float  # the share of customers
    capacity: int
    service: int
    working_time: int  # the horizon, beyond the longest return trip


_CLASSES = {
    "c1": _Class(1.0, 200, 90, 1100),
    "c2": _Class(1.0, 700, 90, 3300),
    "r1": _Class(0.0, 200, 10, 200),
    "r2": _Class(0.0, 1000, 10, 900),
    "rc1": _Class(0.5, 200, 10, 200),
    "rc2": _Class(0.5, 1000, 10, 900),
}
KINDS = tuple(_CLASSES)


def generate(
    kind: str,
    customers: int,
    *,
    seed: int = 0,
    window: float = 0.15,
    rules: str | Iterable[str] = (),
) -> Instance:
    """A feasible instance: each customer, or pair, can be served on a route of its own.

    Parameters
    ----------
    kind
        ``"c1"``, ``"c2"``, ``"r1"``, ``"r2"``, ``"rc1"`` or ``"rc2"``: clustered, random or
        mixed places, with short (1) or long (2) routes.
    customers
        How many. The map grows with them, so their density stays the same.
    seed
        The same seed gives the same instance.
    window
        The mean width of a window, as a share of the horizon, up to 1.
    rules
        Names of rules to add, as a list or with commas: ``fleet`` (counted trucks beside the
        vans), ``costs``, ``depots``, ``measures``, ``skills``, ``shifts`` (a `max_duration`),
        ``open`` (routes end anywhere), ``breaks``, ``windows`` (a second one), ``collect``,
        ``reloads``, ``release``, ``priority``, ``pairs``, ``wages`` (with overtime), ``late`` (at a
        price), ``prizes``, ``traffic`` (two rush hours), ``rests`` (a break after driving),
        ``rides`` (a `max_ride`; not beside ``rests``) and ``tips`` (collections, and a depot of
        `reload_at` for them).
    """
    shape = _CLASSES[one_of("kind", kind.lower() if isinstance(kind, str) else kind, KINDS)]
    size = whole_number("customers", customers, 0, MAX_CUSTOMERS)
    window = real_number("window", window, most=1)
    if isinstance(rules, str):
        rules = rules.replace(",", " ").split()
    chosen = {one_of("each of the rules", rule, RULES) for rule in items_of("rules", rules, str)}
    # NumPy promises that this generator's stream never changes.
    rng = np.random.RandomState(whole_number("seed", seed, 0, 2**32 - 1))

    side = max(50.0, 10 * math.sqrt(size))
    places = rng.uniform(0, side, (size, 2))
    clustered = int(size * shape.clustered)
    centres = rng.uniform(0.05 * side, 0.95 * side, (clustered // 12 + 1, 2))
    places[:clustered] = centres[rng.randint(len(centres), size=clustered)]
    places[:clustered] += rng.normal(0, 4, (clustered, 2))
    places, depot = np.clip(places, 0, side).round(), np.full(2, round(side / 2))

    trip = np.ceil(np.hypot(*(places - depot).T))
    horizon = 2 * trip.max(initial=0) + shape.working_time
    first, last = trip, horizon - trip - shape.service
    centre = rng.uniform(first, last)
    half_width = window * horizon / 2 * rng.uniform(0.5, 1.5, size)
    ready = np.maximum(0, np.floor(centre - half_width))
    due = np.minimum(last, np.ceil(centre + half_width))
    plain = Instance(
        demand=np.concatenate([[0], rng.randint(1, 36, size)]),
        capacity=shape.capacity,
        time_windows=np.vstack([[0, horizon], np.column_stack([ready, due])]),
        service_time=shape.service,
        coords=np.vstack([depot, places]),
        name=f"{kind.lower()}-{size}-{seed}",
    )
    return with_rules(plain, chosen, rng) if chosen else plain
