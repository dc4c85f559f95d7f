"""Traffic, rests, rides and last calls, on cases that are worked by hand."""

import math
import pickle

import pytest

from vrptw import (
    Break,
    InputError,
    Instance,
    Solution,
    UnservableError,
    Vehicle,
    replan,
    solve,
)

QUICK = {"work_limit": 100_000, "threads": 1}
HALF_SPEED = [(0, 60, 0.5)]


def on_a_line(*places, van=None, **rules):
    return Instance(coords=[(x, 0) for x in (0, *places)], fleet=[van or Vehicle()], **rules)


def day_of(instance, route):
    return [(line.kind, line.start) for line in Solution(instance, [route]).schedule[0]]


def faults_of(instance, route):
    return [(fault.kind, fault.message) for fault in Solution(instance, [route]).violations]


def test_a_leg_changes_speed_at_the_edge_of_a_period():
    # 30 of the 45 are driven by 60, and the other 15 at the usual speed.
    lines = Solution(on_a_line(45, traffic=HALF_SPEED), [[1]]).schedule[0]
    assert [(line.start, line.driving) for line in lines] == [(0, 0), (75, 75), (120, 45)]


@pytest.mark.parametrize(
    ("van", "start"),
    [
        (Vehicle(), 0),
        (Vehicle(duration_cost=1), 60),
        (Vehicle(driving_cost=1), 60),
        (Vehicle(max_driving=90), 60),
        (Vehicle(max_duration=90), 60),
    ],
)
def test_a_start_is_put_off_only_where_that_is_cheaper_or_keeps_a_limit(van, start):
    plan = solve(on_a_line(45, van=van, traffic=HALF_SPEED), **QUICK).solution
    assert plan.schedule[0][0].start == pytest.approx(start)


@pytest.mark.parametrize(
    ("profile", "own", "arrival"),
    [("lorry", {}, 20), ("bike", {}, 10), ("bike", {"traffic": [(0, 60, 0.25)]}, 40)],
)
def test_a_profile_has_the_traffic_of_the_instance_unless_it_is_spared(profile, own, arrival):
    profiles = {profile: {"duration": [[0, 10], [10, 0]], **own}}
    day = on_a_line(10, van=Vehicle(profile=profile), traffic=HALF_SPEED, profiles=profiles)
    assert day_of(day, [1])[1] == ("stop", arrival)


def test_a_share_above_one_is_no_reason_to_refuse_a_stop_or_to_prove_too_much():
    windows = [(0, 100), (0, 5), (0, 10)]
    result = solve(
        on_a_line(10, 20, time_windows=windows, traffic=[(0, 50, 2)]), prove=True, **QUICK
    )
    assert (result.solution.routes, result.lower_bound) == (((1, 2),), 1)


def test_a_stop_that_the_rush_puts_out_of_reach_is_named():
    day = on_a_line(46, time_windows=[(0, 600), (0, 75)], traffic=HALF_SPEED)
    with pytest.raises(UnservableError, match="due time of 75: the earliest arrival is 76"):
        solve(day, **QUICK)


def test_a_rest_comes_as_often_as_needed_and_never_after_the_return():
    # 600 of driving in stints of 200: the third ends at the depot, and needs no rest.
    day = on_a_line(300, van=Vehicle(breaks=[Break(45, after_driving=200)]))
    assert day_of(day, [1]) == [
        ("start", 0),
        ("break", 200),
        ("stop", 345),
        ("break", 445),
        ("end", 690),
    ]


def test_a_wait_is_stretched_to_hold_a_rest():
    # The wait of 30 at the second stop becomes 45. At the limit the rest would cost all 45.
    windows = [(0, 1000), (100, 100), (180, 200)]
    van = Vehicle(breaks=[Break(45, after_driving=270)])
    lines = day_of(on_a_line(100, 150, van=van, time_windows=windows), [1, 2])
    assert lines[2:] == [("break", 150), ("stop", 195), ("end", 345)]


def test_only_a_service_that_is_too_long_alone_is_divided():
    van = Vehicle(breaks=[Break(10, after_work=100)])
    assert day_of(on_a_line(20, van=van, service_time=90), [1])[1:3] == [
        ("break", 20),
        ("stop", 30),
    ]
    assert day_of(on_a_line(20, van=van, service_time=110), [1])[1:3] == [
        ("stop", 20),
        ("break", 100),
    ]


def test_a_lunch_that_is_stretched_counts_as_the_rest():
    van = Vehicle(breaks=[Break(30, 200, 280), Break(45, after_driving=270)])
    lines = Solution(on_a_line(200, van=van), [[1]]).schedule[0]
    assert [line.departure - line.start for line in lines if line.kind == "break"] == [45]
    assert lines[-1].start == 445


def test_a_rest_that_makes_a_stop_late_is_named():
    van = Vehicle(breaks=[Break(45, after_driving=270)])
    day = on_a_line(300, van=van, time_windows=[(0, 1000), (0, 320)])
    text = "vehicle 1 cannot rest for 45 after 270 of driving and stay on time"
    assert faults_of(day, [1]) == [("no_break", text)]
    with pytest.raises(UnservableError, match="take its break"):
        solve(day, **QUICK)


def test_a_vehicle_waits_before_a_pickup_so_that_the_ride_is_short():
    windows = [(0, 600), (5, 5), (0, 600), (240, 260)]
    day = on_a_line(
        5, 10, 20, time_windows=windows, pairs=[(2, 3)], max_ride=[0, math.inf, 30, None]
    )
    lines = Solution(day, [[1, 2, 3]]).schedule[0]
    assert [(line.start, line.ride) for line in lines[2:4]] == [(210, None), (240, 30)]


def test_a_delivery_rides_from_the_loading_and_a_collection_to_the_arrival():
    day = on_a_line(10, 30, service_time=5, collect=[0, 0, 1], max_ride=30)
    assert [line.ride for line in Solution(day, [[1, 2]]).schedule[0]] == [None, 10, 30, None]
    assert faults_of(day, [2, 1]) == [
        (
            "long_ride",
            "vehicle 1 has the load for customer 1 on board for 55, above its max_ride of 30",
        ),
        (
            "long_ride",
            "vehicle 1 has the load from customer 2 on board for 35, above its max_ride of 30",
        ),
    ]


def test_a_ride_that_is_too_long_in_the_rush_is_made_after_it():
    plan = solve(on_a_line(20, max_ride=25, traffic=HALF_SPEED), **QUICK).solution
    assert plan.schedule[0][1].ride <= 25


def test_a_ride_that_is_shorter_than_its_drive_is_named():
    day = on_a_line(10, 50, pairs=[(1, 2)], max_ride=30)
    with pytest.raises(
        UnservableError, match="at least 40, by the direct drive, and max_ride is 30"
    ):
        solve(day, **QUICK)


def bins(**rules):
    """The yard, a near tip and a far one, and two stops that each fill the cart."""
    cart = Vehicle(count=1, capacity=1, reloads=1, reload_at=[1, 2])
    return on_a_line(20, 40, 10, 15, van=cart, depots=3, collect=[0, 0, 0, 1, 1], **rules)


def test_the_last_call_is_no_reload():
    plan = solve(bins(), **QUICK).solution
    assert (plan.routes, plan.distance) == (((3, 1, 4, 1),), 50)


def test_each_call_goes_to_a_depot_that_is_open():
    # The near tip takes the first load at 20, but has closed before the second is collected.
    windows = [(0, 500), (0, 22), (0, 500), (0, 500), (0, 500)]
    plan = solve(bins(time_windows=windows), **QUICK).solution
    assert (plan.routes, plan.distance) == (((3, 1, 4, 2),), 90)


def test_what_is_collected_is_unloaded_only_where_it_may_be():
    assert [text for _, text in faults_of(bins(), [3, 0, 4])] == [
        "vehicle 1 reloads at depot 0, which is not one of its depots",
        "vehicle 1 ends its day with what it has collected, but must first unload at 1 or 2",
    ]


@pytest.mark.parametrize("now", range(0, 55, 3))
def test_a_day_that_is_planned_again_keeps_its_last_call(now):
    old = Solution(bins(), [[3, 1, 4, 1]])
    assert replan(bins(), old, now=now, **QUICK).solution.routes == old.routes


def test_a_day_under_a_limit_starts_so_that_its_wait_holds_its_rest():
    # Leaving at 585, it waits from 745 to 790 and is back at 950, between the two rushes.
    van = Vehicle(max_duration=375, breaks=[Break(45, after_driving=270)])
    rushes = [(420, 540, 0.7), (960, 1080, 0.5)]
    day = on_a_line(160, van=van, time_windows=[(300, 1300), (790, 820)], traffic=rushes)
    assert solve(day, **QUICK).solution.routes == ((1,),)


@pytest.mark.parametrize("now", [110, 170, 200, 250])
def test_a_break_on_the_way_home_keeps_its_place_in_the_traffic(now):
    # It drives 60 until its lunch at 160, and the other 40 at half speed from 190.
    van = Vehicle(breaks=[Break(30, 160, 160)])
    day = on_a_line(100, van=van, time_windows=[(0, 500), (0, 100)], traffic=[(170, 400, 0.5)])
    lines = replan(day, Solution(day, [[1]]), now=now, **QUICK).solution.schedule[0]
    assert [(line.start, line.driving) for line in lines[2:]] == [(160, 60), (270, 80)]


def test_a_passenger_whom_a_delay_keeps_too_long_is_named():
    day = on_a_line(10, 30, pairs=[(1, 2)], max_ride=25)
    slow = day.replace(traffic=HALF_SPEED)
    (lost,) = replan(slow, Solution(day, [[1, 2]]), now=20, done=["1"], **QUICK).unservable
    assert (lost.id, lost.reason) == ("2", "long_ride")


def test_the_new_rules_survive_a_pickle():
    day = bins(traffic=HALF_SPEED, max_ride=90)
    assert pickle.loads(pickle.dumps(day)) == day != bins(max_ride=90)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (
            lambda: on_a_line(1, traffic=[(0, 9, 0.5), (5, 20, 1)]),
            "from 0 to 9 and from 5 to 20 overlap",
        ),
        (lambda: on_a_line(1, traffic=[(0, 9, 0)]), "has the share 0 "),
        (lambda: on_a_line(1, traffic=[(0, 9, 70)]), "70% is 0.7"),
        (lambda: on_a_line(1, traffic=[(9, 0, 0.5)]), "before it opens"),
        (lambda: on_a_line(1, traffic=(0, 9, 0.5)), r"must be \(start, end, share\)"),
        (lambda: on_a_line(1, max_ride=[0, -1]), "customer 1: max_ride"),
        (lambda: on_a_line(1, van=Vehicle(reload_at=[1])), "reloads at node 1, but only node 0"),
        (lambda: Break(45, 0, 9, after_work=60), "a window or after_work, not both"),
        (lambda: Break(45, after_driving=0), "after_driving must be above 0"),
        (lambda: Vehicle(breaks=[Break(1, after_work=9)] * 4), "above the limit of 3"),
        (
            lambda: on_a_line(1, van=Vehicle(breaks=[Break(1, after_work=9)]), max_ride=5),
            "max_ride cannot be combined with a break after driving or work",
        ),
    ],
)
def test_bad_input_is_named(make, words):
    with pytest.raises(InputError, match=words):
        make()
