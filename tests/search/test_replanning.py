"""Planning again: properties on random days with random events, and small cases by hand."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime
from itertools import pairwise, permutations, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from vrptw import (
    Break,
    InputError,
    Instance,
    Plan,
    RouteMinimizer,
    Solution,
    Vehicle,
    explain,
    read_solution,
    replan,
    solve,
    write,
)
from vrptw._variants import Part

from ..support import random_days
from ..support import reference_rules as ref
from ..support import reference_time as slow
from ..support.paths import SAMPLES

seeds = st.integers(0, 2**32)
QUICK = {"work_limit": 150_000, "threads": 1}
NEAR = 1e-4
TIMED = ("traffic", "rests", "rides", "tips", "breaks", "collect", "pairs", "reloads", "wages")


def visits_of(plan):
    """By id: its vehicle, its place there, its line, and when its trip's loading began."""
    visits = {}
    for number, lines in zip(plan.numbers, plan.schedule, strict=True):
        for place, line in enumerate(lines):
            if line.kind in ("start", "reload"):
                loading = line.start
            elif line.node >= plan.instance.depots:
                visits[line.id] = number, place, line, loading
    return visits


def some_request(day, rng, among):
    nodes = [n for n in among if all({*pair} <= {*among} for pair in day.pairs if n in pair)]
    node = rng.choice(nodes) if nodes else None
    return [*next((pair for pair in day.pairs if node in pair), [int(node)])] if nodes else []


def random_events(whole, seed, may_cancel=True):
    """The day as it is now known, the morning's plan, and the arguments of `replan`."""
    rng = np.random.default_rng(seed)
    morning = Part(whole, some_request(whole, rng, ref.customers_of(whole))).instance
    assume(morning.num_customers)
    morning = morning.replace(objective="cost")
    old = solve(morning, allow_unserved=True, **QUICK).solution
    assume(old.routes)
    visits, events = visits_of(old), {}
    starts = [line.start for _, _, line, _ in visits.values()]
    now = -math.inf
    if rng.random() < 0.85:
        now = events["now"] = float(rng.choice(starts) + rng.choice([0, *rng.uniform(-30, 30, 3)]))
    begun = {name for name, (_, _, line, _) in visits.items() if line.start <= now}
    if "now" in events and rng.random() < 0.3:
        done = {name for name in visits if rng.random() < (0.7 if name in begun else 0.2)}
        done -= {whole.ids[b] for a, b in whole.pairs if whole.ids[a] not in done}
        begun = events["done"] = done
    if rng.random() < 0.25:
        events["withdraw"] = int(rng.choice(old.numbers))
    to_come = [n for n in ref.customers_of(whole) if whole.ids[n] not in begun]
    gone = some_request(whole, rng, to_come) if may_cancel and rng.random() < 0.3 else []
    day = Part(whole, gone).instance
    assume({*visits} & {*day.ids})
    return day, old, events, begun


def assert_respects_the_past(old, plan, now, done, is_reported=False):
    before, after, day = visits_of(old), visits_of(plan), plan.instance
    assert not [fault for fault in plan.violations if fault.kind != "unserved"]
    for name in done:
        (number, _, was, _), (own, _, line, _) = before[name], after[name]
        assert own == number
        times = [min(t, now) if is_reported else t for t in (was.start, was.departure)]
        assert [line.start, line.departure] == pytest.approx(times, abs=0.01)
    for number in plan.numbers:
        own = sorted(
            (name for name in after if after[name][0] == number), key=lambda n: after[n][1]
        )
        assert own[: len({*own} & done)] == sorted({*own} & done, key=lambda n: before[n][1])
    for name, (number, _, line, loading) in after.items():
        if name in done:
            continue
        assert line.start >= now - 0.01
        if line.kind == "stop" and day.demand[line.node].any() and loading < now - 0.01:
            assert before[name][0] == number  # it was loaded before now
        if line.kind == "delivery":
            assert after[day.ids[day._rules.partner[line.node]]][0] == number
    for name, (number, _, was, loading) in before.items():
        is_on_board = was.kind == "stop" and old.instance.demand[was.node].any() and loading < now
        is_out = day._progress.vehicles[number].is_withdrawn
        if is_on_board and not (is_out or is_reported) and name in after:
            assert after[name][0] == number


def assert_can_be_driven(plan, now):
    """From the schedule alone, by the slow reference's travel."""
    day, fixed = plan.instance, plan.instance._progress.fixed()
    for kind, lines in zip(plan.kinds, plan.schedule, strict=True):
        vehicle, places = ref.fleet_of(day)[kind], [line for line in lines if line.node >= 0]
        for one, other in pairwise(places):
            if other.node in fixed or other.start <= now:
                continue
            drive = ref.legs_of(day, vehicle, [one.node, other.node])[1][0]
            periods = slow.periods_of(day, vehicle)
            assert slow.covered(periods, one.departure, other.arrival) >= drive - NEAR
            if other.node >= day.depots:
                windows = ref.widened_windows(day, other.node)
                assert any(ready - NEAR <= other.start <= due + NEAR for ready, due in windows)
                assert (np.ravel(other.load) <= np.ravel(vehicle.capacity) + NEAR).all()


@given(random_days.days(2, 9), seeds)
def test_what_has_happened_stays_and_the_rest_can_be_driven(whole, seed):
    day, old, events, done = random_events(whole, seed)
    result, now = replan(day, old, **events, **QUICK), events.get("now", -math.inf)
    plan = result.solution
    assert_respects_the_past(old, plan, now, done, "done" in events)
    assert_can_be_driven(plan, now)
    last = result.history[-1]
    assert (last.vehicles, last.unserved) == (plan.num_routes, len(plan.unserved))
    assert (last.distance, last.cost) == pytest.approx((plan.distance, plan.cost), abs=1e-3)
    assert pickle.loads(pickle.dumps(plan)) == plan
    assert str(result)


@given(random_days.days(2, 9, TIMED), seeds)
def test_rests_and_rides_count_from_before_now(whole, seed):
    day, old, events, _ = random_events(whole, seed, may_cancel=False)
    plan = replan(day, old, now=events.get("now", 0), **QUICK).solution
    for route, kind, lines in zip(plan.routes, plan.kinds, plan.schedule, strict=True):
        slow.assert_rests_and_rides(day, day.fleet[kind], lines)
        assert not ref.must_tip(day, day.fleet[kind], list(route))


def timetable_of(plan):
    return [line.start for lines in plan.schedule for line in lines if line.kind != "break"]


def assert_is_the_same(plan, old):
    assert (plan.route_ids, plan.kinds, plan.numbers) == (old.route_ids, old.kinds, old.numbers)
    assert timetable_of(plan) == pytest.approx(timetable_of(old), abs=0.06)


@given(random_days.days(2, 9), st.floats(0, 250), st.sampled_from([".json", ".csv", None]))
def test_with_no_event_nothing_changes(tmp_path, day, now, suffix):
    day = day.replace(clock="time" if suffix == ".csv" else None)
    rough = solve(day, allow_unserved=True, work_limit=1, threads=1).solution
    assume(rough.routes)
    if suffix:
        write(rough, tmp_path / f"old{suffix}")
    plan = replan(day, tmp_path / f"old{suffix}" if suffix else rough, now=now, **QUICK).solution
    assert_is_the_same(plan, rough)


@given(random_days.days(2, 9), seeds, st.sampled_from([".json", ".csv", None]))
def test_planning_again_twice_is_the_same_as_once(tmp_path, whole, seed, suffix):
    day, old, events, _ = random_events(whole.replace(clock="time"), seed)
    assume(events.get("now", 0) >= 0)
    first = replan(day, old, **events, **QUICK).solution
    assume(first.routes)
    if suffix:
        write(first, tmp_path / f"first{suffix}")
    again = replan(day, tmp_path / f"first{suffix}" if suffix else first, **events, **QUICK)
    assert_is_the_same(again.solution, first)


@given(random_days.days(2, 9), seeds)
def test_no_drive_that_is_new_begins_before_now(whole, seed):
    day, old, events, _ = random_events(whole, seed)
    assume("now" in events and "done" not in events)
    plan = replan(day, old, **events, **QUICK).solution
    for number, kind, lines in zip(plan.numbers, plan.kinds, plan.schedule, strict=True):
        before = dict(zip(old.numbers, old.route_ids, strict=True)).get(number, ())
        was = next((own for own in old.schedule if {x.id for x in own} >= {*before}), ())
        old_legs = {*pairwise(line.id for line in was if line.node >= 0 and before)}
        vehicle = ref.fleet_of(day)[kind]
        for one, other in pairwise(line for line in lines if line.node >= 0):
            drive = ref.legs_of(day, vehicle, [one.node, other.node])[1][0]
            if (one.id, other.id) not in old_legs and drive > 0:
                since = slow.covered(slow.periods_of(day, vehicle), events["now"], other.arrival)
                assert other.arrival >= events["now"] and since >= drive - NEAR


@given(random_days.days(2, 8), seeds, st.sampled_from([".json", ".csv"]))
def test_a_file_keeps_what_was_fixed_for_the_check_and_the_next_round(
    tmp_path, whole, seed, suffix
):
    day, old, events, done = random_events(whole.replace(clock="time"), seed)
    assume(events.get("now", 0) >= 0)
    first = replan(day, old, **events, **QUICK).solution
    assume(first.routes)
    write(first, path := tmp_path / f"first{suffix}")
    again = read_solution(path, day)
    assert (again.routes, again.numbers) == (first.routes, first.numbers)
    assert [f.message for f in again.violations] == [f.message for f in first.violations]
    assert again.cost == pytest.approx(first.cost, abs=0.5)
    now = max(0, events.get("now", 0)) + 7.3
    second = replan(day, path, now=now, **QUICK).solution
    assume(all(abs(line.start - now) > 0.02 for lines in first.schedule for line in lines))
    begun = {name for name, (_, _, line, _) in visits_of(first).items() if line.start <= now}
    assert done <= begun
    assert_respects_the_past(first, second, now, begun)


def upheaval_of(plan):
    progress, ids = plan.instance._progress, plan.instance.ids
    order, total = list(progress.old), 10 * sum(ids[n] in progress.old for n in plan.unserved)
    for number, route in zip(plan.numbers, plan.routes, strict=True):
        total += 10 * (number not in progress.vehicles)
        names = [ids[n] for n in route if n >= plan.instance.depots and n not in progress.fixed()]
        names = [name for name in names if name in order]
        for last, name in zip([None, *names], names, strict=False):
            owner = progress.old[name].vehicle
            total += owner != number and not progress.vehicles[owner].is_withdrawn
            is_of_its_route = last in order and progress.old[last].vehicle == owner
            total += is_of_its_route and order.index(name) < order.index(last)
    return total


def rank_of(plan):
    lost, unserved, *_ = ref.score(plan)
    return lost, unserved, upheaval_of(plan), round(plan._unpriced_lateness, 4), round(plan.cost, 4)


def best_rank(day):
    """Of all ways to go on, as the check sees them."""
    pasts, fleet = day._progress.vehicles, ref.fleet_of(day)
    free = [n for n in ref.customers_of(day) if n not in day._progress.fixed()]
    idle = [kind for kind in range(len(fleet)) for _ in free]
    vehicles = [(n, past.kind, past.stops) for n, past in pasts.items()]
    vehicles += [(number, kind, ()) for number, kind in enumerate(idle, 100)]

    def is_sound(plan):
        return all(
            f.kind == "unserved" or (f.route is None and f.kind == "not_as_done")
            for f in plan.violations
        )

    def best_route(number, kind, fixed, stops):
        routes = []
        bases = [[], *([base] for base in ref.bases_of(fleet[kind]) if fleet[kind].reloads != 0)]
        is_out = number in pasts and pasts[number].is_under_way
        for order, marks in product(permutations(stops), product(bases, repeat=len(stops))):
            rest = [n for stop, mark in zip(order, marks, strict=True) for n in [*mark, stop]]
            whole = [[*fixed, *rest]]
            if not (number in pasts and pasts[number].is_withdrawn):
                whole = ref.completions(day, fleet[kind], whole[0])
            for route in whole if is_out or not marks[:1] or not marks[0] else ():
                if is_sound(plan := Solution(day, [route], [kind], [number])):
                    routes.append((rank_of(plan)[2:], route))
        return min(routes, default=(None, None))[1]

    known, ranks = {}, []
    twins = [
        k for k in range(len(pasts) + 1, len(vehicles)) if vehicles[k][1] == vehicles[k - 1][1]
    ]
    for owners in product(range(len(vehicles) + 1), repeat=len(free)):
        if any(k in owners and k - 1 not in owners for k in twins):
            continue
        routes = []
        for index, vehicle in enumerate(vehicles):
            stops = tuple(n for n, owner in zip(free, owners, strict=True) if owner == index)
            if (key := (vehicle, stops)) not in known:
                known[key] = best_route(*vehicle, stops) if stops or vehicle[2] else []
            routes.append(known[key])
        if None not in routes:
            plan = Solution(day, routes, [v[1] for v in vehicles], [v[0] for v in vehicles])
            if is_sound(plan):
                ranks.append(rank_of(plan))
    return min(ranks)


@settings(max_examples=60)
@given(random_days.days(2, 4), seeds)
def test_a_tiny_day_reaches_the_exhaustive_optimum(whole, seed):
    day, old, events, done = random_events(whole, seed)
    assume(day.num_customers - len(done) <= 3)
    plan = replan(day, old, **events, work_limit=10**6, threads=1).solution
    assert rank_of(plan) == pytest.approx(best_rank(plan.instance), abs=2e-4)


def two_vans(*more, reloads=0, breaks=(), **arguments):
    """East serves A and B, and north C and D, from 08:00. They begin at 08:10 and at 08:30."""
    places = {"depot": (0, 0), "A": (10, 0), "B": (20, 0), "C": (0, 10), "D": (0, 20), **dict(more)}
    fleet = [
        Vehicle(
            name=name,
            count=1,
            capacity=10,
            reloads=reloads,
            breaks=breaks,
            details={"Driver": driver},
        )
        for name, driver in (("east", "E. Driver"), ("north", "N. Driver"), ("spare", "S. Driver"))
    ]
    given = {"demand": [0] + [1] * (len(places) - 1), "time_windows": [(480, 1080)] * len(places)}
    given |= {"fleet": fleet, "clock": "time", "service_time": 10} | arguments
    return Instance(coords=[*places.values()], ids=[*places], **given)


def morning(**arguments):
    return Solution(two_vans(**arguments), [[1, 2], [3, 4]], [0, 1])


def by_number(result):
    plan = result.solution
    return {number: " ".join(ids) for number, ids in zip(plan.numbers, plan.route_ids, strict=True)}


def test_a_new_load_is_fetched_by_a_reload_before_a_new_vehicle_sets_out():
    result = replan(two_vans(("E", (30, 0)), reloads=1), morning(reloads=1), now="08:15", **QUICK)
    assert sorted(map(len, result.solution.routes)) == [2, 4]
    (change,) = (change for change in result.changes if change.kind != "shifted")
    assert (change.id, change.kind, change.start) == ("E", "new", 550)


def test_a_vehicle_that_has_finished_goes_out_again_only_by_a_reload():
    day = two_vans(("E", (20, 1)), reloads=1, demand=[0, 1, 1, 1, 1, 0])
    result = replan(day, morning(reloads=1), now="08:45", **QUICK)
    (lines,) = (lines for lines in result.solution.schedule if any(x.id == "E" for x in lines))
    assert [(line.kind, line.start) for line in lines[3:4]] == [("reload", 540)]


def test_a_vehicle_on_the_road_goes_on_to_its_next_stop():
    day = two_vans(("E", (11, 0)), demand=[0, 1, 1, 1, 1, 0])
    day = day.replace(time_windows=[*day.time_windows[:-1], (480, 505)])
    assert by_number(replan(day, morning(), now="08:15", **QUICK))[1] == "A E B"
    assert by_number(replan(day, morning(), now="08:21", **QUICK))[1] == "A B"


def test_a_vehicle_does_not_go_on_to_a_stop_that_was_put_off_or_has_moved():
    day = two_vans(("E", (11, 0)), demand=[0, 1, 1, 1, 1, 0])
    windows, places = day.time_windows.copy(), day.coords.copy()
    windows[2], windows[5], places[2] = (900, 960), (480, 540), (-20, 0)
    for changed in (day.replace(time_windows=windows), day.replace(coords=places)):
        result = replan(changed, morning(), now="08:25", **QUICK)
        assert by_number(result)[1] == "A E B"
        assert result.solution.schedule[0][2].start == 506


def test_the_stop_in_hand_may_take_longer_than_planned():
    day = two_vans(service_time=[0, 60, 10, 10, 10])
    lines = replan(day, morning(), now="08:15", **QUICK).solution.schedule[0]
    assert [line.start for line in lines[1:3]] == [490, 560]


def test_what_may_be_a_slip_gets_a_note():
    first = replan(two_vans(demand=[0, 2, 1, 1, 1]), morning(), now="08:15", **QUICK)
    assert first.notes[0].endswith("done, but their rows have another load than was delivered: A")
    second = replan(two_vans(), first, now="08:20", done=["C"], **QUICK)
    assert "these stops were done in the last round, but are not now: A" in second.notes


def test_a_van_that_has_set_out_must_be_withdrawn_and_not_struck_from_the_fleet():
    day = two_vans()
    day = day.replace(fleet=[replace(day.fleet[0], count=0), *day.fleet[1:]])
    with pytest.raises(InputError, match="the fleet has 0; to take one out"):
        replan(day, morning(), now="08:15")
    assert replan(day, morning(), now="08:15", withdraw=1, **QUICK).solution.is_feasible
    assert replan(day, morning(), **QUICK).solution.is_feasible


def test_a_cancelled_load_rides_back_and_its_vehicle_stands_at_the_stop_before():
    result = replan(Part(two_vans(), [2]).instance, morning(), now="08:25", **QUICK)
    *_, stop, end = result.solution.schedule[0]
    assert (stop.load, end.arrival) == (1, 515)
    assert "the load of B is on board vehicle 1, and rides back" in result.notes
    assert [(change.id, change.kind) for change in result.changes] == [("B", "gone")]


def test_a_load_that_has_grown_needs_a_reload_by_its_own_vehicle():
    result = replan(two_vans(demand=[0, 1, 3, 1, 1]), morning(), now="08:15", **QUICK)
    assert "its load has grown" in result.changes[0].reason
    day = two_vans(demand=[0, 1, 3, 1, 1], reloads=1)
    assert by_number(replan(day, morning(reloads=1), now="08:15", **QUICK))[1] == "A depot B"


def test_each_vehicle_keeps_its_number_when_another_becomes_idle():
    result = replan(Part(two_vans(), [1, 2]).instance, morning(), **QUICK)
    assert by_number(result).keys() == {2}
    assert result.solution.summary_columns()["vehicle"] == [2]
    assert "Idle:     vehicle 1 (east)" in str(result)


@pytest.mark.parametrize("name", [1, "1", "East", "vehicle 1", "e. driver"])
def test_a_withdrawn_vehicle_ends_at_its_last_done_stop(name):
    result = replan(two_vans(), morning(), now="08:25", withdraw=name, **QUICK)
    assert by_number(result) == {1: "A", 2: "C D", 3: "B"}
    assert str(result).startswith(
        "Now:      08:25, with 2 stops done\nMoved:    B from vehicle 1 (east)"
    )
    assert "Sheets:   a new one for vehicle 1 (east), vehicle 3 (spare)" in str(result)


def test_a_pair_on_board_a_withdrawn_vehicle_is_unserved():
    old = morning(pairs=[(1, 2)])
    result = replan(old.instance, old, now="08:15", withdraw=1, **QUICK)
    assert (
        result.changes[0].reason == "customer B: its load is on board vehicle 1, which is withdrawn"
    )
    assert [fault.kind for fault in result.solution.violations] == ["unserved"]


def test_a_stop_that_was_done_late_stays_done_and_is_reported():
    windows = [(480, 1080), (480, 485), *[(480, 1080)] * 3]
    result = replan(two_vans(time_windows=windows), morning(), now="08:15", **QUICK)
    assert result.solution.is_feasible
    assert "Late:     1 stop, by 5 min in all: A by 5 min" in str(result)


def test_a_break_whose_window_has_closed_is_taken_also_by_an_idle_vehicle():
    breaks = [Break(30, 600, 620)]
    result = replan(
        two_vans(("E", (5, 0)), breaks=breaks), morning(breaks=breaks), now="10:25", **QUICK
    )
    assert [(line.id, line.start) for line in result.solution.schedule[2][:2]] == [
        ("depot", 625),
        ("E", 630),
    ]


def test_what_is_done_counts_towards_the_limits():
    day = two_vans(("E", (21, 0)), demand=[0, 1, 1, 1, 1, 0])
    for limit in (
        {"max_stops": 2},
        {"max_distance": 41},
        {"max_driving": 41},
        {"max_duration": 65},
    ):
        limited = day.replace(
            fleet=[replace(vehicle, **limit) for vehicle in day.fleet[:2]] + [day.fleet[2]]
        )
        assert by_number(replan(limited, morning(), now="08:15", **QUICK))[3] == "E"


def test_the_check_holds_a_plan_to_what_was_fixed():
    day = replan(two_vans(("E", (30, 0))), morning(), now="08:15", **QUICK).solution.instance

    def faults(*routes):
        return [fault.kind for fault in Solution(day, routes, range(len(routes))).violations]

    assert faults([1, 2], [3, 4], [5]) == []
    assert faults([2, 1], [3, 4], [5]) == ["not_as_done"]
    assert faults([1], [3, 4], [5, 2]) == faults([1, 2, 5], [3, 4]) == ["not_loaded"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"now": "08:15", "done": ["E"]}, "done, but the old plan does not serve them: E"),
        ({"now": "08:15", "done": [99]}, "done names 99"),
        ({"done": ["A"]}, "give the time of day"),
        ({"withdraw": "west"}, r"'west' is no vehicle's .* 1 \(east\), 2 \(north\)"),
        ({"withdraw": 7}, "'7' is no vehicle's"),
        ({"now": "495"}, "the day's times are clock times, such as 10:00"),
        ({"now": datetime(2026, 1, 1, 9)}, "the day's times are clock times"),
        ({"now": "08:15 (day 3)"}, "another day"),
        ({"max_vehicles": 1}, "the old plan has 2"),
        ({"initial": [[1]]}, "no initial"),
    ],
)
def test_bad_events_are_refused_by_name(arguments, message):
    with pytest.raises(InputError, match=message):
        replan(two_vans(("E", (30, 0))), morning(), **arguments)


def test_a_plan_must_fit_the_stops():
    with pytest.raises(InputError, match="for other stops"):
        replan(two_vans().replace(ids=["depot", *"WXYZ"]), morning())
    with pytest.raises(InputError, match="done, but gone from the table: A; keep the row"):
        replan(Part(two_vans(), [1]).instance, morning(), now="08:15")


def test_a_day_with_dates_takes_a_clock_time_or_its_own_date():
    old = morning(clock=datetime(2026, 3, 2))
    for now in ("08:15", "2026-03-02 08:15", datetime(2026, 3, 2, 8, 15)):
        assert replan(old.instance, old, now=now, **QUICK).solution.instance._progress.now == 495
    with pytest.raises(InputError, match="another day"):
        replan(old.instance, old, now="2026-03-03 08:15")
    with pytest.raises(InputError, match="this plan is for another day"):
        replan(two_vans(clock=datetime(2026, 3, 3)), old, now="08:15")


def test_the_other_options_of_solve_hold():
    day = two_vans(("E", (30, 0)))
    assert replan(day, morning(), now="08:15", max_vehicles=2, **QUICK).solution.unserved == (5,)
    with ThreadPoolExecutor(2) as pool:
        result = replan(
            day, morning(), now="08:15", executor=pool, islands=2, balance="duration", **QUICK
        )
    assert by_number(result) == {1: "A B", 2: "C D", 3: "E"}


def test_what_cannot_take_a_day_under_way_says_so(tmp_path):
    result = replan(two_vans(), morning(), now="08:15", **QUICK)
    day = result.solution.instance
    for use in (explain, Plan, RouteMinimizer().run, lambda one: write(one, tmp_path / "a.json")):
        with pytest.raises(InputError, match="has been planned again"):
            use(day)
    with pytest.raises(InputError, match="was made at 08:15"):
        replan(two_vans(), result, now="08:10")


def test_a_van_that_began_anywhere_can_take_its_break_before_its_first_stop():
    van = Vehicle(start="anywhere", count=1, breaks=[Break(10, 20, 25)])
    day = Instance(coords=[(0, 0), (5, 0)], time_windows=[(0, 99), (0, 5)], fleet=[van])
    later = day.replace(time_windows=[(0, 99), (50, 60)])
    plan = replan(later, Solution(day, [[1]]), now=10, done=[], **QUICK).solution
    assert [stop.kind for stop in plan.schedule[0]] == ["start", "break", "stop", "end"]


def test_a_day_that_began_anywhere_goes_on_to_a_stop_that_opened_since():
    # The first stop was planned for 10, and is reported as not done. The second opens at 50.
    day = Instance(
        coords=[(0, 0), (5, 0), (6, 0)],
        demand=[0, 1, 1],
        time_windows=[(0, 200), (10, 20), (50, 100)],
        traffic=[(150, 160, 0.5)],
        fleet=[Vehicle(count=1, capacity=2, start="anywhere", max_duration=150)],
    )
    result = replan(day, Solution(day, [[1, 2]]), now=60, done=[], **QUICK)
    assert (result.solution.routes, result.solution.unserved) == (((2,),), (1,))


def test_a_van_with_an_open_end_stands_where_it_finished_until_now():
    # It finished at 09:10, an hour from the depot.
    van = Vehicle(count=1, capacity=5, reloads=1, end="anywhere", duration_cost=1)
    day = Instance(
        coords=[(0, 0), (60, 0), (2, 0)],
        demand=[0, 5, 5],
        time_windows=[(480, 1080), (540, 570), (720, 900)],
        service_time=[0, 10, 10],
        fleet=[van],
    )
    old = [[1]]
    lines = replan(day, old, now=720, **QUICK).solution.schedule[0]
    assert [line.start for line in lines[2:4]] == [780, 782]
    assert replan(day, old, now=850, **QUICK).solution.schedule[0][-1].start == 550


def test_check_accepts_a_day_whose_van_had_its_break_while_it_stood(cli):
    stops, plan, fleet = (
        SAMPLES / "dispatch" / f"{name}.csv"
        for name in ("lost-break", "lost-break-plan", "fleet-lost-break")
    )
    options = ("--fleet", fleet, "--speed", 30)
    cli("replan", stops, plan, *options, "--now", "12:27", "--work-limit", 2e5, "-o", "new.csv")
    faults = cli("check", stops, "new.csv", *options).stdout.splitlines()
    assert "Infeasible" in faults[0] and not [line for line in faults if "  vehicle" in line]


def test_a_new_stop_does_not_reorder_the_planned_ones_to_save_a_little():
    # The old route crosses itself. C, B would be shorter.
    places = [(0, 0), (10, 0), (10, 10), (11, 1), (0, 10), (0, 5)]
    day = Instance(coords=places, ids=["depot", *"ABCDE"])
    assert by_number(replan(day, [[1, 2, 3, 4]], **QUICK)) == {1: "A B C D E"}


@pytest.mark.parametrize("seed", range(4))
def test_of_two_plans_that_cost_the_same_the_one_that_shifts_least_is_taken(seed):
    # The new stop lies on the way to A, and so on the way back too.
    day = Instance(coords=[(0, 0), (10, 0), (5, 0)], ids=["depot", "A", "New"], service_time=30)
    result = replan(day, [[1]], seed=seed, **QUICK)
    assert by_number(result) == {1: "A New"}


def test_a_vehicle_whose_route_is_unchanged_keeps_its_times(tmp_path):
    rows = morning().schedule_columns()
    for title in ("arrival", "start", "departure"):  # the dispatcher has held north back an hour
        rows[title] = [t + 60 * (n == 2) for t, n in zip(rows[title], rows["vehicle"], strict=True)]
    result = replan(two_vans(("E", (30, 0))), rows, **QUICK)
    assert by_number(result) == {1: "A B E", 2: "C D"}
    assert [line.start for line in result.solution.schedule[1]] == [540, 550, 570, 600]


def test_an_unserved_stop_stays_so_until_its_window_changes(tmp_path):
    write(Solution(two_vans(), [[1], [3, 4]], [0, 1]), path := tmp_path / "old.csv")
    assert replan(two_vans(), path, **QUICK).solution.unserved == (2,)
    windows = [(480, 1080), (480, 1080), (480, 900), (480, 1080), (480, 1080)]
    assert not replan(two_vans(time_windows=windows), path, **QUICK).solution.unserved
