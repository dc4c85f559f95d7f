"""Small random days, with any mix of the rules."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from hypothesis import strategies as st

from vrptw import Break, Instance, Vehicle

from .reference import TRAVEL_KINDS, random_instance

RULES = (
    *("kinds", "counts", "depots", "open", "measures", "shifts", "skills", "speeds", "costs"),
    *("max_duration", "max_driving", "max_distance", "max_stops", "objective"),
    *("breaks", "windows", "collect", "reloads", "release", "priority", "pairs", "assigned"),
    *("profiles", "setup", "wages", "late", "prizes"),
    *("traffic", "rests", "rides", "tips"),
)
#: With those that are functions, which no file can hold.
EVERY_RULE = (*RULES, "route_rule", "route_cost")


def random_day(seed, customers, travel_kind, rules):
    """With the rules that are named. "objective" draws one, in place of the default."""
    assert set(rules) <= set(EVERY_RULE), rules
    rng = np.random.default_rng([seed, 1])
    depots = int(rng.integers(2, 4)) if {"depots", "tips"} & set(rules) else 1
    size, width = depots + customers, 2 if "measures" in rules else 1
    places = random_instance(seed, size - 1, travel_kind)
    is_customer = np.arange(size) >= depots

    def some(share, values):
        """For some of the customers, and 0 for the others."""
        return (values.T * (is_customer & (rng.random(size) < share))).T

    ready = rng.integers(0, 140, size)
    windows = np.column_stack([ready, ready + 40 + rng.integers(0, rng.choice([30, 250]), size)])
    windows = windows.astype(float)
    windows[:depots, 0] = rng.choice([0, 0, 25], depots)
    windows[:depots, 1] = rng.choice([260, 400, np.inf], depots)
    day = {"demand": some(1, rng.integers(0, 10, (size, width)))}
    if "windows" in rules:
        day["other_windows"] = {}
        for node in np.flatnonzero(some(0.6, np.ones(size))).tolist():
            windows[node, 1] = windows[node, 0] + rng.integers(0, 25)
            opens = rng.integers(30, 200, rng.integers(1, 3)).tolist()
            day["other_windows"][node] = [(t, t + int(rng.integers(0, 30))) for t in opens]
    if "collect" in rules:
        day["collect"] = some(0.7, rng.integers(0, 10, (size, width)))
    if "release" in rules:
        day["release"] = some(0.5, (windows[:, 1].clip(0, 170) - rng.integers(30, 70, size)))
    if "priority" in rules:
        day["priority"] = some(0.6, rng.integers(1, 6, size))
    if "skills" in rules:
        needy = np.flatnonzero(some(0.5, np.ones(size))).tolist()
        day["needs"] = {node: {str(rng.choice(["cold", "crane"]))} for node in needy}
    if "pairs" in rules and customers > 1:
        ends = depots + rng.permutation(customers)[: 2 * rng.integers(1, customers // 2 + 1)]
        day["pairs"] = [
            sorted(p, key=lambda n: windows[n, 1]) for p in ends.reshape(-1, 2).tolist()
        ]
        for pickup, delivery in day["pairs"]:
            day["demand"][delivery] = rng.integers(-1, 2) * day["demand"][pickup]
            windows[delivery, 1] += 40
        if "collect" in rules:
            day["collect"][ends] = 0
    if "objective" in rules:
        day["objective"] = str(rng.choice(["fleet", "cost"]))
    if width == 1:
        day |= {name: day[name][:, 0] for name in ("demand", "collect") if name in day}
    has_kinds = bool({"kinds", "skills", "depots", "assigned", "profiles"} & set(rules))
    count, scale = int(rng.integers(2, 4)) if has_kinds else 1, 1 + (places.distance is not None)
    if "assigned" in rules:
        deliveries = [delivery for _, delivery in day.get("pairs", ())]
        nodes = sorted({*np.flatnonzero(some(0.4, np.ones(size))).tolist()} - {*deliveries})
        day["assigned"] = {node: f"kind {rng.integers(count)}" for node in nodes}
    travel = {name: getattr(places, name) for name in ("coords", "latlon", "distance", "duration")}
    fleet = [_random_vehicle(rng, k, depots, width, scale, rules) for k in range(count)]
    if "setup" in rules:
        day["setup_time"] = some(0.8, rng.integers(1, 15, size))
        rows = np.where(some(0.6, np.ones(size)), rng.integers(0, size, size) // 2 * 2, range(size))
        for name, own in travel.items():
            if own is not None:
                travel[name] = own[np.ix_(rows, rows) if name.startswith("d") else rows]
        if rng.random() < 0.2:
            day["places"] = rng.integers(0, 3, size)
    if "profiles" in rules:
        bike = {
            key: rng.integers(0, 30 * scale, (size, size)) * 1.0 for key in ("duration", "distance")
        }
        bike["duration"][rng.random((size, size)) < 0.05] = np.inf
        day["profiles"] = {"bike": bike if rng.random() < 0.7 else {"duration": bike["duration"]}}
        fleet = [
            replace(v, profile="bike") if k == 1 or rng.random() < 0.2 else v
            for k, v in enumerate(fleet)
        ]
    if "wages" in rules:
        fleet = [
            _with_wages(rng, v) if k == 0 or rng.random() < 0.7 else v for k, v in enumerate(fleet)
        ]
    if "late" in rules:
        day["max_late"] = some(0.8, rng.integers(1, 60, size))
        windows[:, 1] = np.maximum(windows[:, 0], windows[:, 1] - day["max_late"])
        prices = [[np.nan], [0.25, 1, 3], [np.nan, np.nan, 0, 0.5, 2]][rng.integers(3)]
        day["late_cost"] = np.where(day["max_late"] > 0, rng.choice(prices, size), np.nan)
    if "prizes" in rules:
        day["prize"] = some(rng.choice([0.4, 0.9]), rng.integers(1, 50 * scale, size))
        for pickup, delivery in day.get("pairs", ()):
            day["prize"][delivery] = day["prize"][pickup] and rng.integers(1, 30)
        if day["prize"][depots:].all():  # the objective "fleet" needs a stop that must be served
            day["prize"][[depots, *next((p for p in day.get("pairs", ()) if depots in p), ())]] = 0
    if "traffic" in rules:
        day["traffic"] = _random_traffic(rng)
        if "profiles" in rules and rng.random() < 0.5:
            day["profiles"]["bike"]["traffic"] = _random_traffic(rng)
    if "rides" in rules and not ("rests" in rules and seed % 2):
        limits = some(0.7, rng.integers(10, 70 * scale, size))
        day["max_ride"] = np.where(limits > 0, limits, np.inf)
    elif "rests" in rules:
        fleet = [replace(v, breaks=[*v.breaks, *_random_rests(rng)]) for v in fleet]
    for kind, vehicle in enumerate(fleet if "tips" in rules else ()):
        nodes = rng.choice(depots, rng.integers(kind == 0, 3), replace=False).tolist()
        fleet[kind] = replace(vehicle, reload_at=nodes)
    if "route_rule" in rules:
        day["route_rule"] = _OwnRule(rng.integers(0, 5, size).tolist())
    if "route_cost" in rules:
        day["route_cost"] = _OwnCost(rng.integers(0, 8 * scale, size).tolist())
    return Instance(
        **travel,
        speed=places.speed,
        rounding=places.rounding,
        time_windows=windows,
        service_time=places.service_time,
        depots=depots,
        measures=("kg", "m3") if width == 2 else (),
        fleet=fleet,
        **day,
    )


@dataclass(frozen=True)
class _OwnRule:
    """It minds the order, the depots and the kind, and allows any part of what it allows."""

    colours: list

    def __call__(self, route, kind):
        couples = combinations((self.colours[node] for node in route), 2)
        return sum(couple in ((0, 1), (2, 3 + kind)) for couple in couples)


@dataclass(frozen=True)
class _OwnCost:
    """One stop more may make a route cheaper."""

    tolls: list

    def __call__(self, route, kind):
        return (kind + sum(place * self.tolls[node] for place, node in enumerate(route, 1))) % 23


def _random_traffic(rng):
    edges = np.sort(rng.choice(260, 2 * rng.integers(1, 3), replace=False)).reshape(-1, 2)
    return [(*ends, float(rng.choice([0.4, 0.5, 0.75, 1.5]))) for ends in edges.tolist()]


def _random_rests(rng):
    driving, work = (
        int(rng.integers(15, 60)),
        int(rng.integers(*[(5, 20), (20, 90)][rng.random() < 0.8])),
    )
    limits = [{"after_driving": driving}, {"after_work": work}]
    limits = [limits[:1], limits[1:], limits, [limits[0] | limits[1]]][rng.integers(4)]
    return [Break(int(rng.integers(2, 20)), **own) for own in limits]


def _with_wages(rng, vehicle):
    wages = {"duration_cost": rng.choice([0, 0.5, 2]), "overtime_cost": rng.choice([0, 1, 4])}
    return replace(vehicle, **wages, overtime_after=int(rng.integers(20, 120)))


def _random_vehicle(rng, kind, depots, width, scale, rules):
    def draw(least, most):
        return int(rng.integers(least, most + 1))

    def uses(rule):
        return rule in rules and (kind == 0 or rng.random() < 0.7)

    capacity = rng.choice([9, 12] if "reloads" in rules else [9, 14, 25, 100], width).tolist()
    start = draw(0, depots - 1)
    given = {"capacity": capacity if width > 1 else capacity[0], "start": start}
    if rng.random() < 0.3:
        given["end"] = draw(0, depots - 1)
    if uses("open"):
        ends = [(start, "anywhere"), (start, "anywhere"), ("anywhere", start), ("anywhere", None)]
        given["start"], given["end"] = ends[draw(0, 3)]
    if "counts" in rules:
        given["count"] = draw(0 if kind == 2 else 1, 2)
    if uses("shifts"):
        given["shift"] = (draw(-10, 35), draw(200, 300))
    if "skills" in rules:
        given["skills"] = [[{"cold"}, {"cold", "crane"}][draw(0, 1)], {"crane"}, set()][kind]
    if uses("speeds"):
        given["speed_factor"] = [0.75, 1.25, 2][draw(0, 2)]
    if uses("costs"):
        given |= {"fixed_cost": 20 * draw(0, 3), "distance_cost": draw(0, 4) / 2}
        given["driving_cost"] = draw(0, 2) / 2
    for limit, least, most in (
        ("max_duration", 40 + 30 * scale, 90 + 40 * scale),
        ("max_driving", 45 * scale, 70 * scale),
        ("max_distance", 40 * scale, 65 * scale),
        ("max_stops", 2, 3),
    ):
        if uses(limit):
            given[limit] = draw(least, most)
    if uses("breaks"):
        opens = [draw(40, 90), draw(125, 150)][: draw(1, 2)]
        given["breaks"] = [Break(draw(10, 35), time, time + draw(0, 25)) for time in opens]
    if uses("reloads") and given["start"] != "anywhere":
        given["reloads"] = [1, 1, 2, None][draw(0, 3)]
    return Vehicle(name=f"kind {kind}", **given)


def days(least, most, rules=EVERY_RULE):
    """Each has a few of the rules, or about half, or nearly all."""

    def day(seed, customers, travel_kind, share):
        draws = np.random.default_rng([seed, 2]).random(len(rules))
        mix = {rule for rule, draw in zip(sorted(rules), draws, strict=True) if draw < share}
        return random_day(seed, customers, travel_kind, mix)

    shares = st.sampled_from([0.2, 0.5, 0.5, 0.9])
    sizes = st.integers(least, most)
    return st.builds(day, st.integers(0, 2**32), sizes, st.sampled_from(TRAVEL_KINDS), shares)
