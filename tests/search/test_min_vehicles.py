"""`min_vehicles`, against trying every plan."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from vrptw import InputError, Instance, Vehicle, replan, solve

from ..support import random_days
from ..support import reference_rules as ref

QUICK = {"work_limit": 200_000, "threads": 1}


def scattered(customers, **rules):
    places = np.random.default_rng(1).uniform(-50, 50, (customers + 1, 2))
    return Instance(coords=[(0, 0), *places[1:]], **rules)


@given(random_days.days(3, 4), st.integers(2, 3))
def test_it_finds_the_best_plan_with_so_many_vehicles(day, least):
    best = ref.optimum(day, min_vehicles=least)
    assume(best[:2] == ref.optimum(day)[:2])
    plan = solve(day, min_vehicles=least, allow_unserved=True, work_limit=2e6, threads=1).solution
    assert ref.plan_is_feasible(day, plan.routes, plan.kinds)
    found = ref.score(plan)
    assert found[:2] == best[:2] and plan.num_routes >= least
    assert found[3:] == pytest.approx(best[3:], abs=1e-3)


@pytest.mark.parametrize("customers", [40, 1600])
@pytest.mark.parametrize("rules", [{}, {"objective": "cost"}, {"prize": 1.0}])
@pytest.mark.parametrize("work", [1, 3_000_000])
def test_every_plan_that_a_run_shows_has_so_many(customers, rules, work):
    seen = []
    result = solve(
        scattered(customers, **rules),
        min_vehicles=9,
        work_limit=work,
        threads=2,
        callback=lambda better: seen.append(better.vehicles),
    )
    assert result.solution.is_feasible and min(seen) >= 9 <= result.solution.num_routes


def test_islands_keep_it():
    with ThreadPoolExecutor(2) as pool:
        result = solve(scattered(30), min_vehicles=5, executor=pool, islands=2, **QUICK)
    assert result.solution.num_routes == 5


def test_with_balance_they_share_the_work():
    options = {"balance": "stops", "balance_cost": 2, "work_limit": 5_000_000, "threads": 1}
    result = solve(scattered(24), min_vehicles=4, **options)
    assert [*map(len, result.solution.routes)] == [6] * 4


def test_vehicles_that_can_serve_nobody_stay_idle_with_a_note():
    fleet = [Vehicle(count=1, capacity=9), Vehicle(count=2, capacity=1)]
    result = solve(scattered(3, demand=[0, 2, 2, 2], fleet=fleet), min_vehicles=2, **QUICK)
    assert result.solution.is_feasible and "work was found for only 1 vehicle" in result.notes[0]


@pytest.mark.parametrize(
    ("day", "options", "words"),
    [
        (scattered(2), {}, "the day has only 2"),
        (scattered(4, pairs=[(1, 2), (3, 4)]), {}, "the day has only 2"),
        (scattered(5, fleet=[Vehicle(count=2)]), {}, "the fleet has only 2"),
        (scattered(5), {"max_vehicles": 2}, r"max_vehicles \(--max-vehicles\) is 2"),
    ],
)
def test_more_than_can_be_is_refused(day, options, words):
    with pytest.raises(InputError, match=words):
        solve(day, min_vehicles=3, **options)


def test_replan_refuses_it():
    with pytest.raises(InputError, match="replan takes no min_vehicles"):
        replan(scattered(2), [[1, 2]], min_vehicles=2)
