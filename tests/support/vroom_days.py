"""Small problems in VROOM's JSON, and a check of an answer's timetable against its problem."""

import json
import math
import random

from .paths import DATA


def bakery():
    return json.loads((DATA / "bakery.json").read_text())


def saved(content, folder, name="day.json"):
    (folder / name).write_text(json.dumps(content))
    return folder / name


def on_a_line(vehicles, jobs=(), shipments=()):
    """Neighbouring indices are 100 seconds and 1,000 metres apart."""
    steps = [[abs(i - j) for j in range(5)] for i in range(5)]
    matrices = {
        key: [[size * step for step in row] for row in steps]
        for key, size in (("durations", 100), ("distances", 1000))
    }
    return {
        "vehicles": [{"id": number} | vehicle for number, vehicle in enumerate(vehicles, 1)],
        "jobs": [{"id": number} | job for number, job in enumerate(jobs, 1)],
        "shipments": list(shipments),
        "matrices": {"car": matrices},
    }


def random_day(seed, speed_factors=(1, 0.85, 1.5, 3)):
    rng = random.Random(seed)
    size, measures, epoch = rng.randint(2, 7), rng.randint(0, 2), rng.choice([0, 1_700_000_000])

    def some(**values):
        return {key: value for key, value in values.items() if rng.random() < 0.5}

    def amounts(most):
        return [rng.randint(0, most) for _ in range(measures)]

    def window(first, last, longest):
        return [start := epoch + rng.randint(first, last), start + rng.randint(0, longest)]

    def visit(number):
        windows = [window(0, 300, 150), window(500, 700, 150)][: rng.randint(1, 2)]
        return {"id": number, "location_index": rng.randrange(size)} | some(
            service=rng.randint(0, 40), setup=rng.randint(0, 9), time_windows=windows
        )

    def order():
        return some(priority=rng.randint(0, 5), skills=rng.sample([1, 2], rng.randint(0, 1)))

    def vehicle(number):
        ends = rng.choice([["start_index"], ["end_index"], ["start_index", "end_index"]])
        breaks = [
            {"id": 9, "service": rng.randint(0, 60), "time_windows": [window(450, 800, 50)]},
            {"id": 4, "service": rng.randint(0, 60)} | some(time_windows=[window(50, 300, 50)]),
        ]
        return {
            "id": number,
            "capacity": amounts(12),
            **{e: rng.randrange(size) for e in ends},
        } | some(
            time_window=[epoch + rng.randint(0, 50), epoch + rng.randint(860, 1000)],
            breaks=rng.sample(breaks, rng.randint(1, 2)),
            skills=rng.sample([1, 2], rng.randint(1, 2)),
            speed_factor=rng.choice(speed_factors),
            max_tasks=rng.randint(0, 8),
            max_travel_time=rng.randint(50, 600),
            max_distance=rng.randint(500, 6000),
            costs=some(fixed=rng.randint(0, 200), per_hour=rng.randint(0, 9000), per_km=70),
        )

    return {
        "vehicles": [vehicle(number) for number in rng.sample(range(9), rng.randint(1, 3))],
        "jobs": [
            visit(number) | order() | some(delivery=amounts(4), pickup=amounts(4))
            for number in range(rng.randint(1, 6))
        ],
        "shipments": [
            {"pickup": visit(number), "delivery": visit(number), "amount": amounts(4)} | order()
            for number in range(rng.randint(0, 2))
        ],
        "matrices": {
            "car": {
                key: [[rng.randint(0, most) for _ in range(size)] for _ in range(size)]
                for key, most in (("durations", 120), ("distances", 1500))
            }
        },
    }


def checked_cost(problem, answer):
    """Replays the answer from the problem alone."""
    tasks = {("job", job["id"]): job for job in problem["jobs"]}
    for shipment in problem["shipments"]:
        for end in ("pickup", "delivery"):
            tasks[end, shipment[end]["id"]] = shipment[end] | {end: shipment["amount"]}
    vehicles = {vehicle["id"]: vehicle for vehicle in problem["vehicles"]}
    costs = [
        _route_cost(problem["matrices"]["car"], vehicles.pop(route["vehicle"]), route, tasks)
        for route in answer["routes"]
    ]
    assert sorted((task["type"], task["id"]) for task in answer["unassigned"]) == sorted(tasks)
    stated = [route["cost"] for route in answer["routes"]]
    assert all(abs(a - b) <= 0.5 + 1e-6 for a, b in zip(stated, costs, strict=True))
    assert answer["summary"]["cost"] == sum(stated)
    return sum(costs)


def _route_cost(matrices, vehicle, route, tasks):
    start, *steps = route["steps"]
    opens, closes = vehicle.get("time_window", (0, math.inf))
    assert (start["type"], steps[-1]["type"]) == ("start", "end")
    assert opens <= start["arrival"] <= steps[-1]["arrival"] <= closes
    breaks = {pause["id"]: pause for pause in vehicle.get("breaks", [])}
    here, load = vehicle.get("start_index"), start.get("load", [])
    free, driving, distance, reported, at_last_stop = start["arrival"], 0, 0, 0, 0
    for step in steps:
        if step["type"] == "end":
            item = {"location_index": vehicle.get("end_index")}
        elif step["type"] == "break":
            item = breaks.pop(step["id"])
        else:
            item = tasks.pop((step["type"], step["id"]))
        begin = step["arrival"] + step["waiting_time"]
        assert type(begin) is int and begin >= step["arrival"] >= free
        assert any(a <= begin <= b for a, b in item.get("time_windows", [(0, math.inf)]))
        setup = item.get("setup", 0) * (item.get("location_index") != here)
        assert (step["setup"], step["service"]) == (setup, item.get("service", 0))
        reported += step["arrival"] - free
        assert step["duration"] == reported
        free = begin + step["setup"] + step["service"]
        for key, sign in (("pickup", 1), ("delivery", -1)):
            load = [a + sign * b for a, b in zip(load, item.get(key, [0] * len(load)), strict=True)]
        assert step.get("load", []) == load
        assert all(0 <= a <= b for a, b in zip(load, vehicle.get("capacity", []), strict=True))
        if step["type"] != "break":
            there, leg = item["location_index"], 0
            if here is not None and there is not None:
                leg = matrices["durations"][here][there] / vehicle.get("speed_factor", 1)
                distance += matrices["distances"][here][there]
            assert abs(reported - at_last_stop - leg) < 2
            assert step["distance"] == distance
            here, driving, at_last_stop = there, driving + leg, reported
    assert not breaks
    spans = ("duration", "waiting_time", "setup", "service")
    assert free - start["arrival"] == sum(route[key] for key in spans)
    costs = {"fixed": 0, "per_hour": 3600, "per_km": 0} | vehicle.get("costs", {})
    return costs["fixed"] + costs["per_hour"] * driving / 3600 + costs["per_km"] * distance / 1000
