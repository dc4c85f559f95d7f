"""The rules of a real day, added to a generated instance so that it stays feasible."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from .._model.travel import Floats, Integers
from ..instance import Instance
from ..vehicle import Break, Vehicle

RULES = (
    *("fleet", "costs", "depots", "measures", "skills", "shifts", "open"),
    *("breaks", "windows", "collect", "reloads", "release", "priority", "pairs"),
    *("wages", "late", "prizes", "traffic", "rests", "rides", "tips"),
)
_MORE_DEPOTS = 2
_SHARE_IN_A_RUSH = 0.7


def with_rules(plain: Instance, rules: Collection[str], rng: np.random.RandomState) -> Instance:
    """A van from depot 0, of which there is no lack, can serve any customer or pair alone.

    The last depot is the tip, if there is one.
    """
    assert plain.coords is not None
    size, extra = plain.num_customers, _MORE_DEPOTS * ("depots" in rules)
    tips = [extra + 1] * ("tips" in rules)
    rows = np.concatenate([np.zeros(extra + len(tips), int), np.arange(size + 1)])
    coords, windows, service = (
        plain.coords[rows],
        plain.time_windows[rows],
        plain.service_time[rows],
    )
    depots, horizon = extra + len(tips) + 1, windows[0, 1]
    coords[1 : extra + 1] = rng.uniform(0.3, 1.7, (extra, 2)) * coords[0] // 1
    coords[tips] = coords[0] * (1.4, 0.6) // 1
    customers = np.arange(depots, depots + size)
    day: dict[str, Any] = {"demand": plain.demand[rows]}

    def some(share: float, values: Any) -> Any:
        is_chosen = (rng.uniform(size=len(rows)) < share) & (np.arange(len(rows)) >= depots)
        return (values.T * is_chosen).T

    if "measures" in rules:
        day["measures"] = ("kg", "m3")
        day["demand"] = np.column_stack([day["demand"], some(1, rng.randint(1, 36, len(rows)))])
    pickups, deliveries = _pairs(customers if "pairs" in rules else customers[:0], coords, windows)
    day["pairs"], day["demand"][deliveries] = np.column_stack([pickups, deliveries]), 0
    if "collect" in rules or tips:
        day["collect"] = some(0.4, rng.randint(1, 36, day["demand"].shape))
        day["collect"][day["pairs"]] = 0
    if "skills" in rules:
        day["needs"] = dict.fromkeys(np.flatnonzero(some(0.15, np.ones(len(rows)))), ("fridge",))
    if "priority" in rules:
        day["priority"] = some(0.3, rng.randint(1, 6, len(rows)))

    trip = np.ceil(np.hypot(*(coords - coords[0]).T))
    begin = np.maximum(windows[:, 0], trip)
    leave = begin - trip
    if "release" in rules:
        day["release"] = some(0.3, np.floor(rng.uniform(size=len(rows)) * leave))
        day["release"][deliveries] = 0
    link = np.ceil(np.hypot(*(coords[pickups] - coords[deliveries]).T))
    begin[deliveries] = np.maximum(begin[deliveries], begin[pickups] + service[pickups] + link)
    leave[deliveries] = leave[pickups]
    home = trip + sum(2 * trip[tip] for tip in tips)  # by way of the tip, at most
    # A break or a rush delays what follows by so much at most, so each window leaves that much.
    rest, pause, stint = round(horizon / 16), math.ceil(horizon / 40), math.ceil(horizon / 5)
    rush = math.ceil(horizon / 8) * ("traffic" in rules)
    lost = math.ceil(2 * rush * (1 - _SHARE_IN_A_RUSH))
    driving = 2 * home.max() + link.max(initial=0) + lost
    delay = rest * ("breaks" in rules) + lost + pause * (driving // stint) * ("rests" in rules)
    back = begin + service + home + delay
    windows[:, 1] = np.maximum(windows[:, 1], begin + delay)
    windows[:depots, 1] = closing = max(horizon + delay, back.max())
    if rush:
        starts = (horizon // 8, 5 * horizon // 8)
        day["traffic"] = [(start, start + rush, _SHARE_IN_A_RUSH) for start in starts]
    if "windows" in rules:
        opens = np.floor(rng.uniform(0, horizon, len(rows)))
        day["other_windows"] = {
            node: [(opens[node], opens[node] + np.ptp(windows[node]))]
            for node in np.flatnonzero(some(0.5, np.ones(len(rows))))
        }

    van: dict[str, Any] = {"end": "anywhere"} if "open" in rules else {}
    if "shifts" in rules:
        van["max_duration"] = max(math.ceil(0.6 * closing), (back - leave).max())
    if "breaks" in rules:
        noon, leeway = horizon // 2, max(rest, service.max())
        van["breaks"] = [Break(rest, noon - leeway, noon + leeway)]
    if "rests" in rules:
        van["breaks"] = [*van.get("breaks", ()), Break(pause, after_driving=stint)]
    if tips:
        van["reload_at"] = tips
    if "wages" in rules:
        van |= {"duration_cost": 0.5, "overtime_after": closing // 2, "overtime_cost": 0.25}
    if "late" in rules and size:
        day |= {"max_late": round(horizon / 25), "late_cost": 2}
    if "prizes" in rules:
        day["prize"] = some(0.4, rng.randint(5, 60, len(rows)))
        day["prize"][deliveries] = day["prize"][pickups]
    if "rides" in rules:
        ride = home.copy()
        ride[pickups] = begin[deliveries] - begin[pickups]
        limits = some(0.5, ride + delay + horizon // 5)
        limits[deliveries] = 0
        day["max_ride"] = np.where(limits > 0, limits, np.inf)
    return Instance(
        coords=coords,
        time_windows=windows,
        service_time=service,
        depots=depots,
        fleet=_fleet(Vehicle(name="van", **van), plain, extra + 1, rules),
        name="-".join([plain.name, *(rule for rule in RULES if rule in rules)]),
        **day,
    )


def _pairs(customers: Integers, coords: Floats, windows: Floats) -> Integers:
    """The pickups, and their deliveries: neighbours along strips of the map, the earlier first."""
    x, y = coords[customers].T
    along_strips = customers[np.lexsort((np.where(x // 25 % 2, -y, y), x // 25))]
    ends = along_strips[: len(customers) // 2 * 2].reshape(-1, 2)
    return np.take_along_axis(ends, np.argsort(windows[ends, 0], kind="stable"), axis=1).T


def _fleet(van: Vehicle, plain: Instance, depots: int, rules: Collection[str]) -> list[Vehicle]:
    has_reloads = "reloads" in rules or "tips" in rules
    load = plain._capacity / (4 if has_reloads else 1)
    capacity = np.array([load, load] if "measures" in rules else load)
    fixed_cost = 100 * ("costs" in rules)
    van = replace(van, capacity=capacity.tolist(), fixed_cost=fixed_cost, reloads=3 * has_reloads)
    fleet = [van, *(replace(van, name=f"van {node}", start=node) for node in range(1, depots))]
    if "fleet" in rules:
        truck = replace(van, name="truck", capacity=(2 * capacity).tolist(), speed_factor=0.8)
        truck = replace(truck, count=1 + plain.num_customers // 40, fixed_cost=1.5 * fixed_cost)
        fleet.append(replace(truck, distance_cost=1.25) if "costs" in rules else truck)
    if "skills" in rules:
        cold = replace(van, name="cold", skills={"fridge"}, fixed_cost=1.2 * fixed_cost)
        fleet.append(replace(cold, capacity=(0.75 * capacity).tolist()))
    return fleet
