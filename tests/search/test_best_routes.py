"""Which routes stay when a plan must do with fewer vehicles."""

import pytest

from vrptw import Instance, Solution, Vehicle
from vrptw._search.best_routes import best_routes

DAY = Instance(
    coords=[(x, 0) for x in range(6)],
    priority=[0, 0, 0, 0, 0, 5],
    fleet=[Vehicle(name="van", reloads=None), Vehicle(name="bike")],
)
PLAN = Solution(DAY, [[1, 0, 2], [3, 4], [5]], [0, 1, 1])


@pytest.mark.parametrize(
    ("count", "routes", "kinds"), [(2, ((5,), (1, 0, 2)), (1, 0)), (1, ((5,),), (1,)), (-1, (), ())]
)
def test_priority_comes_first_and_each_route_keeps_its_vehicle(count, routes, kinds):
    plan = best_routes(PLAN, count)
    assert (plan.routes, plan.kinds) == (routes, kinds)


def test_without_priority_customers_count_and_reloads_do_not():
    plan = Solution(DAY, [[5], [3, 4], [1, 0, 2]], [1, 1, 0])
    assert best_routes(plan, 1, by_priority=False).routes == ((3, 4),)


def test_a_plan_that_fits_is_left_as_it_is():
    assert best_routes(PLAN, 3) is PLAN
