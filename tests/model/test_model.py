"""Instance, Solution, Result and Parameters, on a case that is worked by hand."""

import dataclasses
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import InputError, Instance, Parameters, Solution, UnservableError, solve

from ..support import reference as ref

SQUARE = {
    "demand": [0, 4, 5, 3, 1],
    "capacity": 9,
    "coords": [[0, 0], [3, 4], [6, 8], [0, 10], [0, 1]],
    "time_windows": [[100, 200], [100, 120], [140, 150], [100, 112], [100, 200]],
    "service_time": [2, 1, 1, 1, 1],
    "ids": ["depot", "a", "b", "c", "d"],
}


def test_a_feasible_plan_has_its_distance_and_a_late_start():
    solution = Solution(Instance(**SQUARE), [[1, 2], [], [3, 4]])
    assert (solution.violations, solution.num_routes, solution.distance) == ((), 2, 40)
    rows = [(s.id, s.arrival, s.wait, s.start, s.departure, s.load) for s in solution.schedule[0]]
    assert rows == [
        ("depot", 113, 0, 113, 115, 9),
        ("a", 120, 0, 120, 121, 5),
        ("b", 126, 14, 140, 141, 0),
        ("depot", 151, 0, 151, 151, 0),
    ]


def test_each_kind_of_violation_is_listed():
    solution = Solution(Instance(**SQUARE), [[1, 2, 3], [1]])
    assert [(v.kind, v.route, v.node) for v in solution.violations] == [
        ("overloaded", 0, None),
        ("late", 0, 3),
        ("repeated", None, 1),
        ("unserved", None, 4),
    ]
    assert "customer c" in solution.violations[1].message
    no_road = Instance(demand=[0, 1], capacity=1, distance=[[0, 1], [np.inf, 0]])
    assert [v.kind for v in Solution(no_road, [[1]]).violations] == ["no_road"]


@given(ref.instances(2, 8), st.integers(0, 2**32))
def test_the_check_agrees_with_the_reference(instance, seed):
    routes = ref.random_routes(instance, np.random.default_rng(seed))
    assert Solution(instance, routes).is_feasible == ref.feasible(instance, *routes)
    assert Solution(instance, routes).distance == pytest.approx(ref.length(instance, routes))


@given(ref.instances(2, 8), st.integers(0, 2**32))
def test_a_schedule_starts_as_late_as_it_can_without_a_later_return(instance, seed):
    def drive(route, start):
        on_time = True
        for a, b in zip([0, *route], [*route, 0], strict=True):
            ready, due = instance.time_windows[b]
            start = max(start + instance.service_time[a] + ref.leg(instance, a, b)[1], ready)
            on_time &= start <= due + 1e-9
        return start, on_time

    solution = Solution(instance, ref.feasible_routes(instance, np.random.default_rng(seed)))
    earlier = 15 * instance._rules.has_real_times  # for time to spare
    for route, stops in zip(solution.routes, solution.schedule, strict=True):
        earliest_return = drive(route, 0)[0]
        assert stops[-1].arrival == pytest.approx(earliest_return)
        assert drive(route, stops[0].start)[1]
        later_return, on_time = drive(route, stops[0].start + earlier + 1e-3)
        assert not on_time or later_return > earliest_return + 1e-4


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"demand": [0, 4, np.nan, 3, 1]}, "customer b: demand is not a number"),
        ({"demand": [0, 4, 5, -3, 1]}, r"customer c: demand is negative \(-3\)"),
        ({"demand": [2, 4, 5, 3, 1]}, "the depot: demand must be 0"),
        ({"demand": [0, "x", 5, 3, 1]}, "demand: customer a needs a number"),
        (
            {"demand": np.ma.array([0, 4, 5, 3, 1], mask=[0, 1, 0, 0, 0])},
            "customer a: demand is not",
        ),
        ({"demand": []}, "row 0 must be the depot"),
        ({"service_time": [1, 2]}, "service_time has 2 rows, but demand has 5"),
        (
            {"time_windows": [[0, 9]] * 4 + [[5, 4]]},
            "customer d: the window closes at 4, before it opens at 5",
        ),
        ({"time_windows": [[0, 9]] * 4 + [[5]]}, "customer d needs 2 numbers"),
        ({"coords": [[0, 0]] * 4 + [[np.inf, 0]]}, "customer d: x is inf"),
        ({"coords": None}, "travel is unknown"),
        ({"coords": None, "latlon": [[0, 0]] * 5}, "need a speed"),
        ({"coords": None, "latlon": [[91, 0]] * 5, "speed": 1}, "latitude is 91"),
        ({"distance": -np.tri(5)}, "the distance from customer a to the depot is negative"),
        ({"duration": np.ones((5, 4))}, r"needs \(5, 5\)"),
        ({"capacity": np.nan}, "capacity must be a number"),
        ({"ids": ["depot", "a", "b", "a", "d"]}, "rows 1 and 3 are both called 'a'"),
        ({"rounding": "up"}, "rounding must be one of"),
        ({"demand": np.broadcast_to(0.0, 2_000_000)}, "more than the limit of 1,000,000"),
    ],
)
def test_bad_data_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        Instance(**SQUARE | changes)


def test_a_matrix_that_cannot_fit_is_refused_before_it_is_copied():
    with pytest.raises(InputError, match="a matrix of 40,000 stops"):
        Instance(
            demand=np.zeros(40_000), capacity=1, distance=np.broadcast_to(0.0, (40_000, 40_000))
        )


@pytest.mark.parametrize("routes", [[[0, 1]], [[5]], [[-1]], [[1.0]], [1, 2], [["a"]]])
def test_routes_hold_only_node_numbers_of_customers(routes):
    with pytest.raises(InputError):
        Solution(Instance(**SQUARE), routes)


def test_the_model_is_immutable_and_picklable():
    demand = np.array(SQUARE["demand"], float)
    result = solve(
        Instance(**SQUARE | {"demand": demand}), work_limit=10**5, callback=lambda _: None
    )
    demand[1] = 99
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert copy.solution.instance.demand[1] == 4
    for owner, name in (
        (copy, "seconds"),
        (copy.solution, "routes"),
        (copy.solution.instance, "name"),
    ):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(owner, name, None)
    with pytest.raises(ValueError, match="read-only"):
        copy.solution.instance.demand[1] = 0


def test_an_unservable_error_keeps_its_list_through_pickle():
    with pytest.raises(UnservableError) as caught:
        solve(Instance(**SQUARE | {"capacity": 4}))
    assert pickle.loads(pickle.dumps(caught.value)).customers[0].id == "b"


@pytest.mark.parametrize(
    "bad",
    [{"k_max": 9}, {"k_max": None}, {"neighbours": 0}, {"squeeze_rate": 2}, {"relaxation": 1}],
)
def test_parameters_are_validated(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        Parameters(**bad)


@pytest.mark.parametrize(
    "bad",
    [
        {"threads": 0},
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"work_limit": 0.5},
        {"seed": -1},
        {"scheme": "often"},
        {"fleet_share": 2},
        {"max_vehicles": 0},
        {"callback": 1},
        {"initial": "plan.sol"},
        {"islands": 2},
    ],
)
def test_options_are_validated(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        solve(Instance(**SQUARE), **bad)
