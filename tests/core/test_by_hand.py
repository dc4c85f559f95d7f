"""A join, a reload and a break, each worked by hand on a line where a unit takes a minute.

The core's verdict on a route is its excess load, its time warp and its cost. Time warp is the time
by which a vehicle would have to travel back to be on time.
"""

import math

from pytest import approx

from vrptw import Break, Instance, Solution, Vehicle

from ..support.probes import model_of, probe_of

OPEN = (0, math.inf)
TAIL_SWAP = 3  # the customer is followed by its neighbour, and by all that come after that


def on_a_line(places, windows, vehicle, **rules):
    coords = [(x, 0) for x in (0, *places)]
    return Instance(coords=coords, time_windows=[OPEN, *windows], fleet=[vehicle], **rules)


def probe_with(instance, *routes):
    model = model_of(instance)
    return probe_of(model, 0, model.tour_of(routes))


def test_a_head_is_joined_to_the_tail_of_another_route():
    windows = [(30, 40), OPEN, OPEN, (0, 50)]
    day = on_a_line([10, 20, 5, 40], windows, Vehicle(fixed_cost=100), service_time=5)
    probe = probe_with(day, [1, 2], [3, 4])
    assert probe.verdicts == [(0, 0, 100 + 40), (0, 0, 100 + 80)]
    # The head ends at customer 1, who is served from 30 to 35. The tail is customer 4, who is 30
    # away and must be reached by 50, so the joined route is 35 + 30 - 50 = 15 too late.
    # The routes 1-4 and 3-2 are 80 and 40 long, so the cost stays.
    assert probe.make_move(TAIL_SWAP, 1, 4, 1.0) == approx((15, 0))
    assert probe.verdicts == [(0, approx(15), 100 + 80), (0, 0, 100 + 40)]


def test_a_reload_trades_excess_load_for_distance_and_time():
    van = Vehicle(capacity=1, reloads=1)
    day = on_a_line([10, 20], [OPEN, (0, 45)], van, demand=[0, 0.7, 0.9], service_time=[4, 3, 3])
    # In one trip the van carries 1.6, which is 0.6 too much. It is at customer 2 by 27.
    assert probe_with(day, [1, 2]).verdicts == [(approx(0.6), 0, 40)]
    # With a reload it is back at 4 + 10 + 3 + 10 = 27, has loaded at 31, and arrives at 51.
    assert probe_with(day, [1, 0, 2]).verdicts == [(0, approx(51 - 45), 20 + 40)]
    # The other way round, the customer with the window comes first.
    assert probe_with(day, [2, 0, 1]).verdicts == [(0, 0, 40 + 20)]
    assert Solution(day, [[2, 0, 1]]).is_feasible


def test_a_break_is_free_in_a_wait_and_dear_in_a_drive():
    van = Vehicle(breaks=[Break(30, 20, 25)])
    # The van is at customer 1 at 10, and waits until 60. The break, from 20 to 50, fits in there.
    waiting = on_a_line([10, 40], [(60, 60), (0, 90)], van)
    assert probe_with(waiting, [1, 2]).verdicts == [(0, 0, 80)]
    # Here it must be at customer 1 by 10, and the break then interrupts the drive of 30.
    driving = on_a_line([10, 40], [(0, 10), (0, 60)], van)
    assert probe_with(driving, [1, 2]).verdicts == [(0, approx(10 + 30 + 30 - 60), 80)]
    assert [fault.kind for fault in Solution(driving, [[1, 2]]).violations] == ["no_break"]
