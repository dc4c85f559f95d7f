"""Plans that start a run after customers or vehicles have changed."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import vrptw
from vrptw import DistanceOptimizer, InputError, Plan, Solution, Vehicle
from vrptw._search.warm_start import initial_solution
from vrptw.io.plans import read_plan

from ..support.line_day import COLD, VAN, day, in_words, yesterday
from ..support.paths import DATA

QUICK = ("--work-limit", 20_000, "--threads", 1)


@pytest.fixture
def bakery(cli):
    assert cli("solve", DATA / "bakery.json", *QUICK, "-o", "old.vroom.json").exit_code == 0
    return json.loads((DATA / "bakery.json").read_text())


def test_vrooms_answer_starts_a_run_after_a_job_was_cancelled(cli, bakery):
    del bakery["jobs"][0]
    Path("new.json").write_text(json.dumps(bakery))
    run = cli("solve", "new.json", *QUICK, "--initial", "old.vroom.json")
    assert run.exit_code == 0
    assert "1 stop that the instance does not, now left out: job 1\n" in run.output
    assert "repair" not in run.output
    check = cli("check", "new.json", "old.vroom.json")
    assert check.exit_code == 2
    assert "the problem has no job 1" in check.output


def test_a_route_of_vrooms_answer_gets_the_vehicle_that_replaced_its_own(bakery):
    bakery["vehicles"][0]["id"] = 9
    bakery["vehicles"].reverse()
    Path("new.json").write_text(json.dumps(bakery))
    day = vrptw.read("new.json")
    plan = read_plan("old.vroom.json", day, [])
    assert (plan.kinds, plan.cost, plan.is_feasible) == ((1, 0), 11_680, True)
    with pytest.raises(InputError, match="vehicle 1: the problem has no such vehicle"):
        vrptw.read_solution("old.vroom.json", day)


@pytest.fixture(params=["solution", "ids", "plan.json", "plan.csv"])
def start_of(request, tmp_path):
    """Yesterday's plan, carried over in each way, as the search first sees it."""

    def carried(instance):
        initial, notes = yesterday(), []
        if request.param == "ids":
            initial = [list("aDpqb"), list("cd")]
        elif request.param != "solution":
            vrptw.write(initial, tmp_path / request.param)
            initial = read_plan(tmp_path / request.param, instance, notes)
        return initial_solution(instance, initial, notes), notes

    return carried


LORRY = Vehicle(name="lorry", count=1, capacity=20, reloads=1, fixed_cost=50)


@pytest.mark.parametrize(
    ("instance", "routes", "cost", "gone"),
    [
        (day("DEqpdcba"), {"aDpqb": "van", "cd": "cold"}, 140, ""),
        (day(fleet=[COLD, VAN]), {"aDpqb": "van", "cd": "cold"}, 140, ""),
        (day("DEbcdpq"), {"pqb": "van", "cd": "cold"}, 120, "a"),
        (day("DEacd"), {"a": "van", "cd": "cold"}, 60, "p, q, b"),
        (day("DEcd"), {"cd": "cold"}, 40, "a, p, q, b"),
        (day("DEabpq", [VAN]), {"aDpqb": "van"}, 100, "c, d"),
        (day(fleet=[COLD, LORRY]), {"aDpqb": "lorry", "cd": "cold"}, 190, ""),
        (
            day(fleet=[LORRY, COLD, replace(VAN, name="hired")]),
            {"aDpqb": "hired", "cd": "cold"},
            140,
            "",
        ),
        # The cold van's own customers have cancelled, so it is idle.
        (
            day("DEabpq", [LORRY, replace(COLD, start=0, reloads=1)]),
            {"aDpqb": "cold"},
            100,
            "c, d",
        ),
    ],
)
def test_a_plan_is_carried_over_by_ids_and_names(start_of, instance, routes, cost, gone):
    plan, notes = start_of(instance)
    assert (in_words(plan), plan.cost, plan.violations) == (routes, cost, ())
    assert [note.partition("now left out: ")[2] for note in notes] == ([gone] if gone else [])


@pytest.mark.parametrize("name", ["", "same"])
def test_kinds_that_no_name_tells_apart_are_known_by_their_rules(name):
    van, cold = replace(VAN, name=name), replace(COLD, name=name)
    plan = Plan(day(fleet=[cold, van]), yesterday([van, cold])).solution
    assert (plan.kinds, plan.cost) == ((1, 0), 140)


def test_a_smaller_fleet_is_repaired_by_solve_and_refused_by_the_optimizer():
    two_vans = Solution(day(), [[2], [6, 7, 3], [4, 5]], [0, 0, 1])
    today = day(fleet=[replace(VAN, count=1), COLD])
    result = vrptw.solve(today, initial=two_vans, work_limit=50_000, threads=1)
    assert (result.solution.cost, result.solution.violations) == (140, ())
    assert "uses 2 vehicles of the kind van, but the fleet has 1" in result.notes[0]
    with pytest.raises(InputError, match="needs a feasible plan"):
        DistanceOptimizer(threads=1).run(today, two_vans, work_limit=1000)


def test_a_new_customer_is_served_and_a_cancelled_one_noted():
    old = Solution(day("DEacd"), [[2], [3, 4]], [0, 1])
    result = vrptw.solve(day("DEbcd"), initial=old, work_limit=20_000, threads=1)
    assert (result.solution.cost, result.solution.violations) == (80, ())
    assert result.notes[0].endswith("now left out: a")


def test_an_editable_plan_is_refused_with_the_way_out():
    with pytest.raises(InputError, match=r"its \.solution"):
        vrptw.solve(day(), initial=Plan(day(), yesterday()), work_limit=1)


def edited(path, **changes):
    vrptw.write(yesterday(), path)
    content = json.loads(path.read_text()) | changes
    path.write_text(json.dumps({key: value for key, value in content.items() if value is not None}))
    return path


def test_whole_numbers_in_a_plan_may_be_written_with_a_point(tmp_path):
    routes = [[2.0, 0.0, 6.0, 7.0, 3.0], [4.0, 5.0]]
    for changes in ({}, {"kind_names": None}, {"route_ids": None}):
        path = edited(tmp_path / "plan.json", kinds=[0.0, 1.0], routes=routes, **changes)
        assert vrptw.read_solution(path, day()) == yesterday()


@pytest.mark.parametrize("kinds", [[0, 0.5], [0, "cold"], [0, -1], [0, None], 1])
def test_kinds_that_are_no_indices_are_refused_as_such(tmp_path, kinds):
    with pytest.raises(InputError, match='"kinds" must be'):
        vrptw.read_solution(edited(tmp_path / "plan.json", kinds=kinds), day())
