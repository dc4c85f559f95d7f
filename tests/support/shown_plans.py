"""Plans under the rules of a real day, for the tests of what shows them."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from vrptw import Break, Instance, Solution, Vehicle

from . import random_days

# On a line, so that every time can be worked out by hand.
DAY = Instance(
    ids=["north", "south", "A", "B", "C", "D", "E"],
    coords=[(x, 0) for x in (0, 100, 10, 20, 90, 80, 30)],
    depots=2,
    measures=("kg", "m3"),
    demand=[(0, 0), (0, 0), (5, 1), (4, 2), (3, 1), (0, 0), (1, 1)],
    collect=[(0, 0), (0, 0), (2, 0), (0, 0), (0, 0), (0, 0), (0, 0)],
    pairs=[(4, 5)],
    time_windows=[(0, 500)] * 2 + [(0, 10)] + [(0, 500)] * 4,
    other_windows={2: [(30, 40)]},
    service_time=[5, 0, 0, 0, 0, 0, 0],
    fleet=[
        Vehicle(name="van", capacity=(5, 3), reloads=1, breaks=[Break(10, 60, 60)], fixed_cost=7),
        Vehicle(name="=bike", capacity=(3, 1), start=1, end="anywhere"),
    ],
)
PLAN = Solution(DAY, [[2, 0, 3, 6], [4, 5]], [0, 1])


@st.composite
def plans(draw):
    """Feasible or not, with ids and kinds that could be taken for each other or for keywords."""
    day, rng = draw(random_days.days(1, 6)), np.random.default_rng(draw(st.integers(0, 99)))
    words = ["break", "anywhere", "start", "Break", "unserved", "=a", "a\x01", "a", "7"]
    names = draw(st.lists(st.sampled_from(["", "a", "a ", "fleet[0]"]), min_size=3, max_size=3))
    fleet = [replace(vehicle, name=name) for vehicle, name in zip(day.fleet, names, strict=False)]
    day = day.replace(
        ids=rng.permutation(words)[: len(day.ids)].tolist(), fleet=fleet, assigned=None
    )
    stops = [*range(day.depots, len(day.ids))]
    stops += [0] * 2 * any(vehicle.reloads != 0 for vehicle in fleet)
    routes = np.split(rng.permutation(stops), np.sort(rng.integers(0, len(stops) + 1, 3)))[1:]
    return Solution(day, routes, rng.integers(0, len(fleet), 3))


PIECES = [
    *"ab \x00\x01\x0b\x1a\t\r\n\x7f\x85\u00a0\u200b\ufeff\ufffd\uffff\ud800",
    "_x0001_",
    "e\u0301",
]
IDS = st.lists(st.sampled_from(PIECES), max_size=3).map("".join)
