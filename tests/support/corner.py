"""Four customers on two axes, for cases that are worked by hand. A kilometre takes a minute."""

from vrptw import Instance, Solution, Vehicle

A, B, C, D = 1, 2, 3, 4
TOUR = [A, B, D, C]  # 68.28 km, and 40 minutes of service
APART = [[A, B], [C, D]]  # 40 km each
CORNER = {
    "ids": ["depot", "A", "B", "C", "D"],
    "coords": [[0, 0], [10, 0], [20, 0], [0, 10], [0, 20]],
    "measures": ("kg", "m3"),
    "demand": [[0, 0]] + [[1, 3]] * 4,
    "time_windows": [[480, 1080]] * 5,
    "service_time": 10,
    "speed": 60,
    "clock": "time",
}
TWO_DEPOTS = {
    "ids": ["east", "north", "A", "B", "C", "D"],
    "coords": [[25, 0], [0, 25], *CORNER["coords"][1:]],
    "demand": [[0, 0], *CORNER["demand"]],
    "time_windows": [[480, 1080]] * 6,
    "depots": 2,
}


def corner(*fleet, **changes):
    return Instance(**CORNER | {"fleet": fleet or [Vehicle()]} | changes)


def faults(instance, routes, kinds=None):
    """Each violation but the unserved, as 'kind: message'."""
    violations = Solution(instance, routes, kinds).violations
    return [f"{v.kind}: {v}" for v in violations if v.kind != "unserved"]


def timetable(instance, route):
    (stops,) = Solution(instance, [route], [0]).schedule
    return [(s.kind, s.id, round(s.start, 2), round(s.departure, 2)) for s in stops]
