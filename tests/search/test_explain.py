"""`explain` against arithmetic, and against exhaustive search on small days."""

import math
import pickle
import threading
from dataclasses import replace
from decimal import localcontext

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import vrptw
from vrptw import Break, InputError, Instance, Interrupted, StopReason, UnservableError, Vehicle
from vrptw._explain import probes, questions
from vrptw._explain.amounts import just_below, least
from vrptw.experiments import generate

from ..support import random_days
from ..support import reference_rules as slow
from ..support.reference import instances

ENOUGH = 10**9  # a small case is settled long before


def explain(instance, work_limit=ENOUGH, **options):
    return vrptw.explain(instance, work_limit=work_limit, threads=1, **options)


def answers(explanation):
    return {s.change: s.status if s.amount is None else s.amount for s in explanation.savings}


def changed(instance, change, amount, measure=None):
    """As the manual defines each change. `amount` may be a lateness for each node."""
    fleet, windows = list(slow.fleet_of(instance)), instance.time_windows.copy()
    others = instance.other_windows
    if change == "lateness":
        late = np.broadcast_to(amount, len(windows))
        windows[instance.depots :, 1] += late[instance.depots :]
        others = {n: [(a, b + late[n]) for a, b in own] for n, own in others.items()}
    for index, vehicle in enumerate(fleet):
        if change == "capacity" and vehicle.capacity is not None:
            factors = [1 + amount * (measure in (None, m)) for m in instance.measures or [None]]
            capacity = (np.ravel(vehicle.capacity) * factors).tolist()
            fleet[index] = replace(vehicle, capacity=capacity if instance.measures else capacity[0])
        if change == "shift":
            shift, longest = vehicle.shift, vehicle.max_duration
            shift, longest = shift and (shift[0], shift[1] + amount), longest and longest + amount
            fleet[index] = replace(vehicle, shift=shift, max_duration=longest)
    if change == "shift":
        windows[: instance.depots, 1] += amount
    return instance.replace(fleet=fleet, time_windows=windows, other_windows=others)


def most_served(instance, vehicles, without):
    """By exhaustive search, whatever the priorities."""
    if without:
        instance = instance.replace(needs={**instance.needs, **dict.fromkeys(without, "nobody's")})
    unserved = slow.optimum(instance.replace(priority=None), vehicles)[1]
    return instance.num_customers - unserved


def two_sides(**rules):
    """One vehicle serves the first customer at 10, the second at 30, and is back at 40."""
    return Instance(coords=[(0, 0), (10, 0), (-10, 0)], ids=["depot", "east", "west"], **rules)


def test_capacity_is_a_share_that_is_rounded_up():
    found = explain(two_sides(demand=[0, 2, 2], capacity=3))
    assert answers(found) == {
        "capacity": 0.3334,
        "lateness": "does not apply",
        "shift": "does not apply",
        "customers": 1,
    }
    assert (found.vehicles, found.lower_bound, found.fleet_is_optimal) == (2, 2, True)
    assert found.savings[0].is_least and found.savings[3].is_least
    assert "33.34% more, the least possible" in str(found)


def test_whole_loads_prove_that_a_fraction_of_a_unit_is_no_use():
    day = Instance(coords=[(0, 0), *[(1, 0)] * 7], demand=[0, *[1] * 7], capacity=3)
    capacity = explain(day).savings[0]
    assert (capacity.amount, capacity.is_least) == (0.3334, True)
    assert capacity.reason == "with any less, a total demand of 7 needs 3 vehicles of capacity 3"


def test_each_measure_has_its_own_answer_too():
    day = two_sides(measures=("kg", "m3"), demand=[(0, 0), (1, 3), (1, 3)], capacity=(10, 4))
    capacity = explain(day).savings[0]
    assert capacity.amount == 0.5
    alone = [(one.measure, one.status, one.amount) for one in capacity.measures]
    assert alone == [("kg", "impossible", None), ("m3", "found", 0.5)]
    assert capacity.measures[1].solution.instance.capacity == (10, 6)


def test_lateness_names_who_bears_it():
    found = explain(two_sides(time_windows=[(0, 100), (0, 12), (0, 27.5)]))
    capacity, lateness, shift, _ = found.savings
    assert (lateness.amount, lateness.routes) == (2.5, ((1, 2),))
    assert (lateness.customers, lateness.late_by) == ((2,), (2.5,))
    assert [stop.start for stop in lateness.solution.schedule[0]] == [0, 10, 30, 40]
    assert (capacity.status, shift.status) == ("does not apply", "impossible")
    assert "east, west" in shift.reason
    assert "up to 2.5, at 1 customer, the least possible: west by 2.5" in str(found)


def test_lateness_may_be_for_an_earlier_window():
    windows = [(0, 50), (0, 10), (0, 28)]
    day = two_sides(time_windows=windows, other_windows={2: [(45, 60)]})
    assert explain(day).savings[1].late_by == (2,)


def test_lateness_may_be_for_a_window_that_is_over_before_the_day_begins():
    windows = [(100, 150), (130, 130), (135, 140)]
    lateness = explain(two_sides(time_windows=windows, other_windows={2: [(90, 99)]})).savings[1]
    assert (lateness.routes, lateness.customers, lateness.late_by) == (((2, 1),), (2,), (11,))


@pytest.mark.parametrize("ready", [0, 26])
def test_a_margin_is_kept_before_the_later_closing(ready):
    day = two_sides(time_windows=[(0, 100), (0, 16), (ready, 27.5)])
    lateness = explain(day._with_margin(5)).savings[1]
    assert (lateness.amount, lateness.customers) == (7.5, (2,))
    assert lateness.solution.instance.time_windows[2, 1] == 35


@pytest.mark.parametrize(
    ("closing", "vehicle", "amount"),
    [
        (33, Vehicle(), 7),
        (math.inf, Vehicle(shift=(0, 35)), 5),
        (math.inf, Vehicle(max_duration=31), 9),
        (39, Vehicle(shift=(2, 38), max_duration=37), 4),
        (38, Vehicle(breaks=[Break(5, 0, 15)]), 7),
    ],
)
def test_a_shift_is_every_limit_on_the_day_together(closing, vehicle, amount):
    day = two_sides(time_windows=[(0, closing), (0, 99), (0, 99)], fleet=[vehicle])
    found = answers(explain(day))
    assert found["shift"] == amount
    assert found["lateness"] in ("impossible", "none found")  # it does not move the depot's


def test_no_bound_knows_max_distance_so_nothing_is_called_impossible():
    day = two_sides(demand=[0, 1, 1], fleet=[Vehicle(capacity=9, max_distance=25)])
    found = explain(day)
    assert (found.vehicles, found.lower_bound) == (2, 1)
    assert (found.savings[0].status, found.savings[0].routes) == ("none found", None)
    assert not found.savings[3].is_least


def test_a_fleet_of_one_or_none_has_nothing_to_save():
    found = explain(two_sides(demand=[0, 1, 1], capacity=2))
    assert set(answers(found).values()) == {"does not apply"}
    assert list(found.trade_off) == [1, 2]
    nobody = explain(Instance(coords=[(0, 0)]))
    assert (nobody.vehicles, nobody.trade_off) == (0, {})
    assert "No vehicle can be saved" in str(nobody)


def test_the_fewest_left_out_ignores_priorities_and_the_trade_off_does_not():
    places = [(0, 0), (1, 0), (2, 0), (3, 0)]
    found = explain(Instance(coords=places, demand=[0, 4, 2, 2], capacity=4, priority=[0, 9, 0, 0]))
    assert found.savings[3].customers == (1,)
    assert found.trade_off[1].unserved == (2, 3)


def test_under_the_objective_cost_it_is_still_about_the_fewest_vehicles():
    fleet = [Vehicle(capacity=1), Vehicle(capacity=3, fixed_cost=100)]
    found = explain(Instance(coords=[(0, 0), *[(1, 0)] * 6], demand=[0, *[1] * 6], fleet=fleet))
    assert (found.vehicles, answers(found)["capacity"]) == (2, 1)
    costs = {size: plan.cost for size, plan in found.trade_off.items()}
    assert costs == {1: 102, 2: 204, 3: 204, 4: 108, 5: 108, 6: 12}
    assert "cheapest plan found has 6 vehicles, and costs 12.00" in found.notes[0]


def test_the_unservable_stay_out_of_every_saving():
    day = Instance(coords=[(0, 0), (1, 0), (2, 0), (3, 0)], demand=[0, 5, 3, 3], capacity=4)
    with pytest.raises(UnservableError, match="customer 1"):
        explain(day)
    found = explain(day, allow_unserved=True)
    capacity, *_, customers = found.savings
    assert (capacity.amount, sorted(capacity.routes[0])) == (0.5, [2, 3])
    assert customers.amount == 1 and 1 not in customers.customers
    assert "for the customers that this plan serves" in found.notes[-1]


def test_the_sample_of_stops(stops):
    found = explain(stops)
    assert (found.vehicles, round(found.solution.distance, 2)) == (2, 149.76)
    assert answers(found)["customers"] == 4
    assert found.stop_reason is StopReason.NO_IMPROVEMENT and found.work < ENOUGH / 10
    assert pickle.loads(pickle.dumps(found)) == found


def check_against_exhaustive_search(day):
    found = explain(day, allow_unserved=True)
    by_fleet, absent = day.replace(objective="fleet"), found.solution._missing
    assert slow.score(found.solution) == pytest.approx(slow.optimum(by_fleet), abs=1e-5)
    served, fewer = day.num_customers - len(absent), found.vehicles - 1
    for size, plan in found.trade_off.items():
        assert plan.num_routes <= size and slow.plan_is_feasible(day, plan.routes, plan.kinds)
        best = slow.optimum(day.replace(objective="cost"), size)
        assert slow.score(plan)[:2] == best[:2]
        assert size <= found.vehicles or slow.score(plan)[3:] == pytest.approx(best[3:], abs=1e-5)
    if fewer < 1:
        assert set(answers(found).values()) == {"does not apply"}
        return
    *changes, customers = found.savings
    assert customers.amount == served - most_served(day, fewer, absent)
    assert slow.plan_is_feasible(day, customers.routes, customers.solution.kinds)
    assert sorted([*customers.customers, *absent]) == list(customers.solution._missing)
    for saving in (*changes, *changes[0].measures):
        too_little = 1e4 if saving.amount is None else just_below(saving.amount)
        less = changed(day, saving.change, too_little, saving.measure)
        assert most_served(less, fewer, absent) < served, saving
        if (plan := saving.solution) is None:
            continue
        assert plan.num_routes <= fewer and plan._missing == absent
        enough = changed(day, saving.change, saving.amount, saving.measure)
        assert slow.plan_is_feasible(enough, plan.routes, plan.kinds)
        if saving.change == "lateness":
            late = np.zeros(len(day.ids))
            late[list(saving.customers)] = saving.late_by
            assert max(late) == saving.amount
            assert slow.plan_is_feasible(changed(day, "lateness", late), plan.routes, plan.kinds)
            for node in saving.customers:
                less = np.where(np.arange(len(late)) == node, just_below(late[node].item()), late)
                less = changed(day, "lateness", less)
                assert not slow.plan_is_feasible(less, plan.routes, plan.kinds)


@settings(max_examples=settings.default.max_examples // 20)
@given(instances(3, 5))
def test_every_answer_on_a_small_plain_instance_is_the_least(day):
    check_against_exhaustive_search(day)


@settings(max_examples=settings.default.max_examples // 10)
@given(random_days.days(3, 4))
def test_every_answer_on_a_small_day_is_the_least(day):
    check_against_exhaustive_search(day)


@given(st.floats(1e-12, 1e15), st.lists(st.floats(-1, 1e15), max_size=2))
def test_an_amount_is_rounded_up_to_four_digits_or_two_decimals(need, guesses):
    with localcontext(prec=2):
        amount = least(lambda amount: amount >= need, guesses=guesses)
    assert (
        just_below(amount)
        < need
        <= amount
        <= need + max(1e-9, min(need / 1000, 0.0101), need / 1e15)
    )


def test_times_in_unix_seconds_keep_their_decimals():
    hours = 1_800_000_000 + np.array([(0, 100), (0, 12), (0, 29.9995)])
    lateness = explain(two_sides(time_windows=hours)).savings[1]
    assert lateness.amount == pytest.approx(0.0005, abs=1e-6) and lateness.solution.is_feasible


def check_plans(day, found):
    for saving in found.savings:
        if saving.solution is not None:
            assert len(saving.routes) < found.vehicles
            other = changed(day, saving.change, saving.amount)
            assert vrptw.Solution(other, saving.routes).violations == saving.solution.violations
            assert saving.solution.is_feasible or saving.change == "customers"


def test_a_work_limit_binds_and_repeats(medium):
    first, again = (explain(medium, 8_000_000, seed=4) for _ in range(2))
    assert (first.savings, first.trade_off) == (again.savings, again.trade_off)
    assert first.stop_reason is StopReason.WORK_LIMIT and 8e6 <= first.work < 9e6
    assert list(first.trade_off) == list(range(first.vehicles - 3, first.vehicles + 4))
    check_plans(medium, first)


def scattered(customers):
    """With windows so wide that the loads decide the fleet."""
    random = np.random.default_rng(1)
    ready = 100.0 + random.integers(0, 600, customers + 1)
    return Instance(
        coords=random.uniform(0, 70, (customers + 1, 2)),
        demand=[0, *random.integers(1, 20, customers)],
        capacity=200,
        time_windows=[(0, 1200), *zip(ready[1:], ready[1:] + 200, strict=True)],
        service_time=5,
    )


def test_an_amount_comes_down_before_the_trade_off_takes_the_limit():
    day = scattered(1000)
    found = explain(day, 15_000_000)
    by_loads = day.demand.sum() / (200 * (found.vehicles - 1)) - 1
    assert by_loads <= found.savings[0].amount < by_loads + 0.03
    check_plans(day, found)


@pytest.mark.parametrize(("work_limit", "is_short"), [(15_000_000, False), (60_000_000, True)])
def test_more_vehicles_get_no_credit_for_shortening_a_long_plan(work_limit, is_short):
    found = explain(generate("r2", 200), work_limit)
    own, more = (found.trade_off[found.vehicles + extra].distance for extra in (0, 3))
    assert (more < own) == is_short
    assert any("before the routes were short" in note for note in found.notes) != is_short


def test_a_fleet_that_is_still_falling_gets_more_than_one_probe():
    day = generate("c1", 2000, seed=3)
    alone = vrptw.RouteMinimizer(threads=1).run(day, work_limit=1_200_000)
    assert explain(day, 10_000_000).vehicles <= alone.solution.num_routes


def test_it_follows_a_smaller_fleet_that_a_change_comes_upon(monkeypatch):
    day = Instance(coords=[(0, 0), *[(1, 0)] * 6], demand=[0, *[1] * 6], capacity=2)
    real, fleets = probes.Probes.minimise, []

    def poor_at_first(self, instance, effort, **options):
        return real(self, instance, effort, **{"target_vehicles": 6} | options)

    monkeypatch.setattr(probes.Probes, "minimise", poor_at_first)
    for question in (questions.Fleet, questions.Fewest, questions.OwnRow, questions.Row):
        monkeypatch.setattr(question, "standing", lambda _: None)
    start = [[node] for node in range(1, 7)]
    found = explain(day, initial=start, callback=lambda so_far: fleets.append(so_far.vehicles))
    assert (fleets[0], found.vehicles, found.history[-1].vehicles) == (6, 3, 3)
    assert (answers(found)["capacity"], answers(found)["customers"]) == (0.5, 2)
    assert list(found.trade_off) == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("reports", [1, 4])
def test_ctrl_c_keeps_what_is_known(medium, reports):
    seen = []

    def interrupt(so_far):
        seen.append(so_far)
        if len(seen) == reports:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        explain(medium, callback=interrupt)
    found = caught.value.result
    assert (found.stop_reason, found.savings) == (StopReason.INTERRUPTED, seen[-1].savings)
    assert found.solution.is_feasible
    check_plans(medium, found)


@pytest.mark.parametrize("runs", [1, 3])
def test_ctrl_c_inside_a_run_keeps_the_original_instance(medium, monkeypatch, runs):
    real, results = vrptw.RouteMinimizer.run, []

    def interrupted(*arguments, **options):
        results.append(real(*arguments, **options))
        if len(results) == runs:
            raise Interrupted(results[-1])
        return results[-1]

    monkeypatch.setattr(vrptw.RouteMinimizer, "run", interrupted)
    with pytest.raises(Interrupted) as caught:
        explain(medium, 10**7)
    found = caught.value.result
    assert found.solution.instance is medium and found.solution.is_feasible
    assert found.savings[3].status == "found"


def test_a_callback_or_a_flag_stops_it(medium):
    stopped = explain(medium, 10**7, callback=lambda _: True)
    assert stopped.stop_reason is StopReason.CANCELLED
    assert stopped.savings[1].reason == "the run ended before this was tried"
    (flag := threading.Event()).set()
    early = explain(medium, cancel=flag)
    assert (early.stop_reason, early.vehicles) == (StopReason.CANCELLED, 0)


@pytest.mark.parametrize(
    "option", [{"time_limit": 0}, {"work_limit": -1}, {"callback": 3}, {"seed": -1}, {"cancel": 1}]
)
def test_an_unusable_option_is_named(stops, option):
    with pytest.raises(InputError, match=next(iter(option))):
        vrptw.explain(stops, **option)


def test_r105_needs_a_vehicle_less_with_a_little_lateness(benchmarks):
    day = vrptw.read(benchmarks / "solomon" / "r105.txt")
    found = explain(day, 150_000_000, callback=lambda e: (e.savings[1].amount or 9) <= 1.5)
    assert found.vehicles == 14 and found.savings[1].amount <= 1.5
    check_plans(day, found)
