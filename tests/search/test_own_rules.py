"""`route_rule` and `route_cost`. The properties over random days have them too."""

import ctypes
import math
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import traceback
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, pairwise

import numpy as np
import pytest
from scipy import LowLevelCallable

import vrptw
from vrptw import InputError, Instance, Plan, Solution, UnservableError, Vehicle, solve
from vrptw._model.machine import usable_cores
from vrptw._search import budget
from vrptw.experiments import generate

from ..support.paths import ROOT

QUICK = {"work_limit": 300_000, "threads": 1}
DAY = generate("r2", 20, seed=2)
SIGNATURE = ctypes.CFUNCTYPE(
    ctypes.c_double, ctypes.POINTER(ctypes.c_int), ctypes.c_int, ctypes.c_int, ctypes.c_void_p
)


def line(customers=4, **more):
    """The depot is at 0, and customer n at 10 n."""
    return Instance(coords=[(10 * n, 0) for n in range(customers + 1)], **more)


def apart(route, kind):
    odd = sum(node % 2 for node in route)
    return min(odd, len(route) - odd)


def fails_on_long_routes(route, kind):
    return 1 // (len(route) < 5) - 1


def through_ctypes(function):
    return LowLevelCallable(SIGNATURE(lambda route, n, kind, _: function(tuple(route[:n]), kind)))


@pytest.fixture(scope="module")
def in_c(tmp_path_factory):
    """Like `apart`, but the divisor is its data."""
    if not shutil.which("cc"):
        pytest.skip("needs a C compiler")
    folder = tmp_path_factory.mktemp("c")
    (folder / "rule.c").write_text(
        "double apart(int *route, int count, int kind, void *data) {"
        " int some = 0; for (int i = 0; i < count; i++) some += route[i] % *(int *)data != 0;"
        " return some < count - some ? some : count - some; }"
    )
    subprocess.run(["cc", "-shared", "-fPIC", "rule.c", "-o", "rule.so"], cwd=folder, check=True)
    function, two = SIGNATURE(("apart", ctypes.CDLL(str(folder / "rule.so")))), ctypes.c_int(2)
    return LowLevelCallable(function, ctypes.cast(ctypes.pointer(two), ctypes.c_void_p))


def test_a_rule_by_hand():
    # Odd and even apart: 2 x 30 and 2 x 40, where one vehicle would drive 80.
    result = solve(line(route_rule=apart), **QUICK)
    assert sorted(map(sorted, result.solution.routes)) == [[1, 3], [2, 4]]
    assert result.solution.distance == 140
    assert (result.lower_bound, result.fleet_is_optimal) == (1, False)


def test_a_cost_by_hand():
    # One vehicle drives 80, and pays the price twice. Routes 1 and 2, 3, 4 drive 100, and pay once.
    for price, vehicles, cost in ((50, 2, 140), (25, 2, 125), (10, 1, 100)):
        day = line(route_cost=lambda route, kind, price=price: price * apart(route, kind))
        result = solve(day, **QUICK)
        assert day.objective == "cost"
        assert (result.solution.num_routes, result.solution.cost) == (vehicles, cost)
        assert result.solution.costs["route_cost"] == cost - result.solution.distance
        assert result.history[-1].cost == pytest.approx(cost)


def test_the_check_names_the_rule():
    (fault,) = Solution(line(route_rule=apart), [[4], [1, 2, 3]]).violations
    assert (fault.kind, fault.route) == ("route_rule", 1)
    assert fault.message == "vehicle 2 breaks route_rule, which returns 1"


@pytest.mark.parametrize("breach", [1e-300, 1e300, math.inf, np.float32(2), np.int8(1)])
def test_any_breach_forbids(breach):
    day = DAY.replace(route_rule=lambda route, kind: breach if apart(route, kind) else 0)
    assert solve(day, **QUICK).solution.is_feasible


def test_vehicles_that_are_alike_keep_their_kinds():
    fleet = [Vehicle(name=name, count=1) for name in "abc"]
    day = line(fleet=fleet, route_rule=lambda route, kind: sum(n % 2 + 1 != kind for n in route))
    plan = solve(day, **QUICK).solution
    assert dict(zip(plan.kinds, map(sorted, plan.routes), strict=True)) == {1: [2, 4], 2: [1, 3]}


def test_a_large_day_is_asked_in_the_users_numbers():
    day = generate("r1", 1_600).replace(route_rule=apart)
    plan = solve(day, **QUICK).solution
    assert plan.is_feasible and plan.num_routes < 400


def test_the_rule_chooses_where_to_tip():
    day = Instance(
        coords=[(0, 0), (5, 0), (50, 0), (10, 0)],
        depots=3,
        collect=[0, 0, 0, 1],
        fleet=[Vehicle(capacity=5, reload_at=[1, 2])],
    )
    assert solve(day, **QUICK).solution.routes == ((3, 1),)
    elsewhere = day.replace(route_rule=lambda route, kind: route.count(1))
    assert solve(elsewhere, **QUICK).solution.routes == ((3, 2),)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_compiled_rule_holds_and_can_be_repeated(in_c, threads):
    day, options = DAY.replace(route_rule=in_c), QUICK | {"threads": threads}
    plan = solve(day, **options).solution
    assert not any(apart(route, 0) for route in plan.routes) and not plan.unserved
    assert plan.routes == solve(day, **options).solution.routes
    assert not Solution(day, [range(1, 21)]).is_feasible


def test_a_python_function_has_the_callers_thread_alone():
    threads = set()

    def rule(route, kind):
        threads.add(threading.get_ident())
        return apart(route, kind)

    plans = [solve(DAY.replace(route_rule=rule), **QUICK | {"threads": n}).solution for n in (1, 4)]
    if getattr(sys, "_is_gil_enabled", lambda: True)():
        assert threads == {threading.get_ident()} and plans[0] == plans[1]
    assert plans[1].is_feasible


@pytest.mark.parametrize(
    "value", [3, "apart", LowLevelCallable(ctypes.CFUNCTYPE(ctypes.c_int)(int))]
)
def test_what_is_no_function_of_a_route_is_refused(value):
    with pytest.raises(InputError, match=r"route_cost must (be a function|have the signature)"):
        line(route_cost=value)


@pytest.mark.parametrize("name", ["route_rule", "route_cost"])
@pytest.mark.parametrize("answer", [-1, -0.5, math.nan, None, "0", True, np.False_, [0], 1j])
@pytest.mark.parametrize("length", [1, 4])
def test_a_wrong_answer_shows_the_route(name, answer, length):
    day = DAY.replace(**{name: lambda route, kind: answer if len(route) >= length else 0})
    with pytest.raises(
        InputError, match=rf"{name} returned .* for the route \(\d+,.*\) and kind 0"
    ):
        solve(day, **QUICK)


def test_a_compiled_function_may_not_be_negative_either():
    rule = through_ctypes(lambda route, kind: -(len(route) > 3))
    with pytest.raises(InputError, match=r"route_rule returned -1.0 for the route \(\d+, "):
        solve(DAY.replace(route_rule=rule), **QUICK | {"threads": 2})


def test_a_bare_pointer_is_referred_to_scipy():
    with pytest.raises(InputError, match=r"pass it as scipy.LowLevelCallable\(function\)"):
        line(route_rule=SIGNATURE(lambda *_: 0.0))


def test_a_rule_that_changes_its_mind_is_blamed():
    answers = []

    def turn(_):
        answers.append(1.0)

    fickle = LowLevelCallable(SIGNATURE(lambda _, stops, *__: len(answers) * (stops > 1)))
    with pytest.raises(InputError, match="must always give the same answer"):
        solve(line(route_rule=fickle), callback=lambda best: turn(best) or True, **QUICK)


def test_a_least_load_as_a_rule_is_named_for_the_stops_that_it_leaves_out():
    day = line(5, demand=[0, 1, 1, 1, 1, 1], capacity=3, route_rule=lambda r, _: max(0, 3 - len(r)))
    result = solve(day, allow_unserved=True, **QUICK)
    assert len(result.solution.unserved) >= 2
    assert any("route_rule may be why" in note for note in result.notes)


def test_a_plan_asks_for_each_routes_cost_once():
    asked = []
    plan = Solution(line(route_cost=lambda route, _: asked.append(route) or 1), [[1, 2], [3, 4]])
    plan.costs["route_cost"] = 7
    assert (plan.costs["route_cost"], plan.cost, len(asked)) == (2, 122, 2)


def test_an_infinite_cost_is_referred_to_the_rule():
    with pytest.raises(InputError, match="route_rule can forbid a route"):
        solve(line(route_cost=lambda route, kind: math.inf), **QUICK)


@pytest.mark.parametrize("last", [1, 30, 300, 3_000])
@pytest.mark.parametrize("search", [solve, vrptw.explain])
def test_an_exception_ends_the_run_at_once(search, last):
    calls = count(1)

    def rule(route, kind):
        if next(calls) >= last:
            raise KeyError("mine")
        return apart(route, kind)

    with pytest.raises(KeyError, match="mine") as caught:
        search(DAY.replace(route_rule=rule), work_limit=10**12, threads=1)
    assert next(calls) == last + 1
    assert traceback.extract_tb(caught.tb)[-1].name == "rule"
    assert caught.value.__notes__[0].startswith("route_rule raised this for the route (")


def test_an_exception_leaves_an_editor_as_it_was():
    plan = Plan(line(6, route_rule=fails_on_long_routes), [[1, 2, 3], [4, 5]])
    for change in (lambda: plan.remove_route(1), lambda: plan.remove_route(0)):
        with pytest.raises(ZeroDivisionError):
            change()
        assert sorted(plan.routes) == [(1, 2, 3), (4, 5)]
    assert plan.insert(6, plan.routes.index((4, 5)), 2)


def test_an_editor_offers_only_places_that_meet_the_rule():
    plan = Plan(line(route_rule=apart), [[1], [2, 4]])
    assert {place.route for place in plan.insertions(3)} == {0}
    assert not plan.insert(3, 1, 0) and not plan.remove_route(0, work_limit=10_000)
    with pytest.raises(InputError, match="breaks route_rule"):
        Plan(line(route_rule=apart), [[1, 2]])


class SlowRule:
    """Each call moves the run's clock on, so no test has to wait."""

    def __init__(self, monkeypatch, seconds):
        self.calls, self.seconds = 0, seconds
        monkeypatch.setattr(budget.Meter, "seconds", property(lambda _: self.calls * seconds))

    def __call__(self, route, kind):
        self.calls += 1
        threading.Event().wait(0.001)  # the core looks up by the real clock
        return apart(route, kind)


@pytest.mark.parametrize(("calls", "is_whole"), [(20, False), (100, True), (1_500, True)])
def test_a_slow_function_keeps_the_time_limit(monkeypatch, calls, is_whole):
    rule = SlowRule(monkeypatch, 0.02)
    day = generate("r2", 100).replace(route_rule=rule)
    result = solve(day, time_limit=calls * rule.seconds)
    assert result.stop_reason == "time_limit"
    assert rule.calls <= calls + 100 + result.solution.num_routes
    assert result.solution.is_feasible == is_whole
    assert any("too short for a first plan" in note for note in result.notes) != is_whole


@pytest.mark.parametrize("is_compiled", [False, True])
@pytest.mark.parametrize("how", ["cancel", "interrupt"])
def test_a_slow_function_can_be_stopped(is_compiled, how):
    calls, cancel = count(1), threading.Event()

    def rule(route, kind):
        if (call := next(calls)) == 2_000:
            cancel.set() if how == "cancel" else os.kill(os.getpid(), signal.SIGINT)
        threading.Event().wait(0.01 * (call >= 2_000))
        return apart(route, kind)

    day = generate("r2", 60).replace(route_rule=through_ctypes(rule) if is_compiled else rule)
    if is_compiled and usable_cores() < 2:
        pytest.skip("ctypes would swallow the interrupt in the caller's thread")
    try:
        result = solve(day, work_limit=10**12, threads=2, cancel=cancel)
    except vrptw.Interrupted as interruption:
        result = interruption.result
    assert result.stop_reason == {"cancel": "cancelled", "interrupt": "interrupted"}[how]
    assert next(calls) < 2_200
    assert not any(apart(route, 0) for route in result.solution.routes)


def test_a_stop_that_the_rule_forbids_is_unservable():
    day = line(route_rule=lambda route, kind: 2 * route.count(3), ids=[*"Dabcd"])
    with pytest.raises(UnservableError, match="customer c breaks route_rule") as caught:
        solve(day, **QUICK)
    assert "any plan" not in str(caught.value) and "route_cost" in str(caught.value)
    result = solve(day, allow_unserved=True, **QUICK)
    assert [(one.node, one.reason, one.value) for one in result.unservable] == [
        (3, "route_rule", 2)
    ]
    assert result.solution.unserved == (3,)


def test_both_ends_of_a_forbidden_pair_are_unservable():
    day = line(route_rule=lambda route, kind: route.count(4), pairs=[(2, 4)])
    assert [one.node for one in solve(day, allow_unserved=True, **QUICK).unservable] == [2, 4]


@pytest.mark.parametrize(
    "rule",
    [
        lambda route, kind: int(1 in route and 6 not in route[: route.index(1)]),
        lambda route, kind: max(0, 3 - len(route)) + max(0, len(route) - 3),
    ],
    ids=["1 only after 6", "exactly three stops"],
)
def test_a_stop_that_needs_company_is_not_called_unservable(rule):
    assert solve(line(6, route_rule=rule), **QUICK).solution.is_feasible


def test_an_initial_plan_shows_that_a_stop_can_be_served():
    day = line(route_rule=lambda route, kind: int(len(route) < 4))
    with pytest.raises(UnservableError):
        solve(day, **QUICK)
    assert solve(day, initial=[[4, 1, 3, 2]], **QUICK).solution.distance == 80


def test_replan_shows_the_function_what_is_done():
    # Stop 3 is odd, so it may join only the vehicle that has been to 1, and has no stop left.
    windows = [(0, 1000), (0, 1000), (100, 1000), (0, 1000)]
    seen = set()

    def rule(route, kind):
        seen.add(route)
        return apart(route, kind)

    day = line(3, time_windows=windows, route_rule=rule)
    result = vrptw.replan(day, [[1], [2]], now=5, **QUICK)
    assert result.solution.routes == ((1, 3), (2,)) and result.solution.is_feasible
    assert (3, 1) not in seen


def test_explain_keeps_the_users_numbers_when_it_leaves_stops_out():
    day = line(
        6,
        demand=[0, 9, 1, 1, 1, 1, 1],
        capacity=2,
        route_rule=lambda route, kind: int({5, 6} <= set(route)),
    )
    answer = vrptw.explain(day, allow_unserved=True, work_limit=3 * 10**6, threads=1)
    plans = [saving.solution for saving in answer.savings if saving.solution]
    assert answer.solution.num_routes == 3 and len(plans) >= 2
    assert not any({5, 6} <= set(route) for plan in plans for route in plan.routes)


def test_no_file_holds_the_instance_but_its_plans_can_be_written(tmp_path):
    day = DAY.replace(route_rule=apart, route_cost=lambda route, kind: len(route))
    for suffix in ("json", "txt", "vrp"):
        with pytest.raises(InputError, match="no file can hold route_rule or route_cost"):
            vrptw.write(day, tmp_path / f"day.{suffix}")
    assert not list(tmp_path.iterdir())
    result = solve(day, **QUICK)
    for suffix in ("json", "sol", "csv", "xlsx", "html", "svg"):
        vrptw.write(result, tmp_path / f"plan.{suffix}")
    for suffix in ("json", "sol", "csv", "xlsx"):
        plan = vrptw.read_solution(tmp_path / f"plan.{suffix}", day)
        assert (plan.routes, plan.cost) == (result.solution.routes, result.solution.cost)


def test_islands_honour_the_rule_and_pass_its_exception_on():
    options = {"islands": 2, "work_limit": 10**6}

    def fails_later(route, kind):
        return 1 // (threading.current_thread() is threading.main_thread()) - 1

    with ProcessPoolExecutor(2) as pool:
        result = solve(DAY.replace(route_rule=apart), executor=pool, **options)
        assert result.solution.is_feasible and not result.notes
        with pytest.raises(InputError, match="route_rule cannot be pickled"):
            solve(DAY.replace(route_rule=fails_later), executor=pool, **options)
    with ThreadPoolExecutor(2) as pool, pytest.raises(ZeroDivisionError):
        solve(DAY.replace(route_rule=fails_later), executor=pool, **options)


def test_dask_sends_a_lambda_and_brings_its_exception_back(in_c):
    distributed, here = pytest.importorskip("distributed"), os.getpid()
    options = {"islands": 2, "work_limit": 10**6}
    local = {"n_workers": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with distributed.LocalCluster(**local) as cluster, distributed.Client(cluster) as client:
        day = DAY.replace(route_rule=lambda route, kind: max(0, len(route) - 4))
        result = solve(day, executor=client, **options)
        assert result.solution.num_routes == 5 and not result.notes
        day = DAY.replace(route_rule=lambda route, kind: 1 // (os.getpid() == here) - 1)
        with pytest.raises(ZeroDivisionError):
            solve(day, executor=client, **options)
        with pytest.raises(InputError, match="route_rule cannot be pickled"):
            solve(DAY.replace(route_rule=in_c), executor=client, **options)


@pytest.fixture(scope="module")
def recipes():
    names = {}
    page = (ROOT / "docs" / "own-rules.md").read_text(encoding="utf-8")
    for code in re.findall(r"^```python\n(.*?)^```", page, re.S | re.M):
        exec(code, names)
    return names


def charge_used(day, route):
    path = [0, *route, 0]
    lengths = [math.dist(day.coords[a], day.coords[b]) for a, b in pairwise(path)]
    loads = [day.demand[list(route[done:])].sum() for done in range(len(lengths))]
    return sum(d * (1 + load / day.capacity) for d, load in zip(lengths, loads, strict=True))


def is_nested(day, route):
    spans = [(route.index(a), route.index(b)) for a, b in day.pairs if a in route]
    return not any(a < c < b < d for a, b in spans for c, d in spans)


# Each says in other words what a route must be like.
HOLDS = {
    "apart": lambda day, route: len({node % 3 == 0 for node in route}) == 1,
    "in_order": lambda day, r: not any(n % 2 and n + 1 in r[:i] for i, n in enumerate(r)),
    "deliveries_first": lambda day, r: sorted(kinds := [n % 4 == 1 for n in r]) == kinds,
    "last_in_first_out": is_nested,
    "battery": lambda day, route: charge_used(day, route) <= 250,
}


@pytest.mark.parametrize("name", HOLDS)
def test_a_recipe_forbids_what_it_says(recipes, name):
    day = recipes["courier" if name == "last_in_first_out" else "day"]
    free, ruled = (
        solve(one, **QUICK).solution for one in (day, day.replace(route_rule=recipes[name]))
    )
    assert not all(HOLDS[name](day, route) for route in free.routes)
    assert all(HOLDS[name](day, route) for route in ruled.routes) and not ruled.unserved


@pytest.mark.parametrize("name", ["toll", "shortfall"])
def test_a_recipe_lowers_what_it_prices(recipes, name):
    day = recipes["day"].replace(objective="cost")
    priced = day.replace(route_cost=recipes[name])
    blind, plan = (
        Solution(priced, solve(day, **QUICK).solution.routes),
        solve(priced, **QUICK).solution,
    )
    assert plan.costs["route_cost"] < blind.costs["route_cost"] and plan.cost < blind.cost
