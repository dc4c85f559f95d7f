"""Traffic, rests and rides, slowly and obviously. This reads only public attributes.

`assert_keeps_time` judges a timetable under any mix of them. The other functions find the best
day under one at a time, by trying every minute or by pushing times up.
"""

import math
from functools import cache
from itertools import combinations_with_replacement, pairwise, product

from pytest import approx

NEAR = 1e-7


def recurs(pause):
    return pause.after_driving is not None or pause.after_work is not None


def periods_of(instance, vehicle):
    usual = () if vehicle.profile == "bike" else instance.traffic
    return instance.profiles[vehicle.profile].get("traffic", usual) if vehicle.profile else usual


def has_rules_of_time(instance, vehicle):
    has_rests = any(map(recurs, vehicle.breaks))
    return bool(periods_of(instance, vehicle) or has_rests or instance.max_ride is not None)


def covered(periods, departure, arrival):
    """The driving at the usual speed that is done between these times."""
    inside = [(max(0, min(b, arrival) - max(a, departure)), share) for a, b, share in periods]
    return arrival - departure + sum(time * (share - 1) for time, share in inside)


def arrival_after(periods, time, usual):
    for edge in [*sorted(end for period in periods for end in period[:2] if end > time), math.inf]:
        share = next((share for start, end, share in periods if start <= time < end), 1)
        if usual <= (edge - time) * share:
            return time + usual / share
        time, usual = edge, usual - (edge - time) * share
    raise AssertionError("the last period has no end")


def rides_of(instance, nodes):
    """The first and the last index in the nodes, the limit, and whether it ends on arrival."""
    if instance.max_ride is None:
        return
    loads = [instance.demand, 0 * instance.demand if instance.collect is None else instance.collect]
    depots = [at for at, node in enumerate(nodes) if node < instance.depots]
    for at, node in enumerate(nodes):
        pair = next((pair for pair in instance.pairs if node in pair), None)
        if pair and node == pair[1] and pair[0] in nodes:
            yield nodes.index(pair[0]), at, min(instance.max_ride[list(pair)]), False
        elif node >= instance.depots and not pair:
            gets, sends = (load[node].any() for load in loads)
            if gets or not sends:
                yield max(d for d in depots if d < at), at, instance.max_ride[node], False
            if sends:
                yield at, min(d for d in depots if d > at), instance.max_ride[node], True


def assert_keeps_time(instance, vehicle, lines, legs, services):
    """`legs` are the usual driving times into each line that is no break. Returns the driving."""
    periods = periods_of(instance, vehicle)
    steps = [line for line in lines if line.kind != "break"]
    breaks = [line for line in lines if line.kind == "break" and line.start >= steps[0].start]
    driving = 0.0
    assert lines[-1].kind == "end"
    for step, service in zip(steps, services, strict=True):
        inside = [
            b for b in breaks if step.start <= b.start and b.departure < step.departure + NEAR
        ]
        assert not inside or any(service > (p.after_work or math.inf) for p in vehicle.breaks)
        ends = [step.start, *(t for b in inside for t in (b.arrival, b.departure)), step.departure]
        pieces = list(zip(ends[::2], ends[1::2], strict=True))
        assert sum(end - begin for begin, end in pieces) == approx(service, abs=NEAR)
    for (one, other), usual in zip(pairwise(steps), legs[1:], strict=True):
        between = lines[lines.index(one) + 1 : max(at for at, x in enumerate(lines) if x is other)]
        between = [b for b in between if b.kind == "break" and b.departure > one.departure + NEAR]
        ends = [
            one.departure,
            *(t for b in between for t in (b.arrival, b.departure)),
            other.arrival,
        ]
        assert all(a <= b + NEAR for a, b in pairwise(ends))
        pieces = list(zip(ends[::2], ends[1::2], strict=True))
        assert sum(covered(periods, *piece) for piece in pieces) == approx(usual, abs=NEAR)
        driving += sum(end - begin for begin, end in pieces)
    assert driving == approx(sum(line.driving for line in lines), abs=NEAR)
    assert_rests_and_rides(instance, vehicle, lines)
    return driving


def assert_rests_and_rides(instance, vehicle, lines):
    steps = [line for line in lines if line.kind != "break"]
    work = [
        (line.arrival - line.driving, line.arrival, True) for line in lines if line.driving > NEAR
    ]
    for step in steps:
        inside = [b for b in lines if b.kind == "break" and step.start <= b.start < step.departure]
        ends = [step.start, *(t for b in inside for t in (b.arrival, b.departure)), step.departure]
        work += [(begin, end, False) for begin, end in zip(ends[::2], ends[1::2], strict=True)]
    for pause in filter(recurs, vehicle.breaks):
        driven, began, free = 0.0, steps[0].start, steps[0].start
        for begin, end, drives in sorted(work):
            if begin - free >= pause.duration - NEAR:
                driven, began = 0.0, begin
            driven, free = driven + (end - begin) * drives, end
            assert driven <= (pause.after_driving or math.inf) + NEAR
            assert end - began <= (pause.after_work or math.inf) + NEAR
    for first, last, limit, on_arrival in rides_of(instance, [step.node for step in steps]):
        end = steps[last].arrival if on_arrival else steps[last].start
        assert end - steps[first].departure <= limit + NEAR


def day_in_traffic(periods, steps, start):
    """The return and the driving, or None. A step is its leg, its windows and its service."""
    time, driving = start, 0.0
    for leg, windows, service in steps:
        arrival = arrival_after(periods, time, leg)
        begins = [max(arrival, ready) for ready, due in windows if arrival <= due + NEAR]
        if not begins:
            return None
        time, driving = min(begins) + service, driving + arrival - time
    return time, driving


def shortest_day_with_rests(rests, steps):
    """Minute by minute, a driver works or stands still. All numbers are whole. Infinite if none."""
    longest = max(pause.duration for pause in rests)
    divides = [any(s > (pause.after_work or math.inf) for pause in rests) for *_, s in steps]

    def after(counters, still, drives, works):
        """After standing for so long and then working, or None if that breaks a limit."""
        found = []
        for pause, (driven, worked) in zip(rests, counters, strict=True):
            driven, worked = (0, 0) if still >= pause.duration else (driven, worked + still)
            found.append(
                (
                    (driven + drives) * bool(pause.after_driving),
                    (worked + works) * bool(pause.after_work),
                )
            )
            if found[-1][0] > (pause.after_driving or 0) or found[-1][1] > (pause.after_work or 0):
                return None
        return tuple(found)

    @cache
    def end(time, at, done, counters, still):
        """The soonest. `done` counts the minutes of the leg, then its begin, then the service."""
        leg, windows, service = steps[at]
        if time > steps[-1][1][-1][1] or (done <= leg and time > windows[-1][1]):
            return math.inf
        if done == leg + 1 + service:
            return time if at == len(steps) - 1 else end(time, at + 1, 0, counters, still)
        best, length = math.inf, int(done != leg)
        is_open = done != leg or any(ready <= time <= due for ready, due in windows)
        if is_open and (new := after(counters, still, done < leg, length)) is not None:
            best = end(time + length, at, done + 1, new, 0)
        if (at or done) and (done <= leg or divides[at]):
            best = min(best, end(time + 1, at, done, counters, min(longest, still + 1)))
        return best

    first, last = steps[0][1][0]
    return min(
        end(start, 0, 0, ((0, 0),) * len(rests), 0) - start for start in range(first, last + 1)
    )


def has_day_with_rides(steps, rides, breaks, longest):
    """For every window and every place for a break, times are pushed up until none is broken."""
    size = len(steps)
    for windows, places in product(
        product(*(own for _, own, _ in steps)),
        combinations_with_replacement(range(size + 1), len(breaks)),
    ):
        ready = [opens for opens, _ in windows]
        for _ in range(200):
            if (times := _earliest_times(steps, windows, ready, breaks, places)) is None:
                break
            before = list(ready)
            ready[0] = max(ready[0], times[-1][1] - longest)
            for first, last, limit, on_arrival in rides:
                ready[first] = max(
                    ready[first], times[last][not on_arrival] - limit - steps[first][2]
                )
            if all(
                max(old, start) >= new - NEAR
                for old, new, (_, start) in zip(before, ready, times, strict=True)
            ):
                return True
    return False


def _earliest_times(steps, windows, ready, breaks, places):
    """The arrival and the start at each step, or None if one is late."""
    time, times = windows[0][0], []
    for at, (leg, _, service) in enumerate([*steps, (0, None, 0)]):
        left = leg
        for pause in (pause for pause, place in zip(breaks, places, strict=True) if place == at):
            if (begin := max(time, pause.earliest)) > pause.latest + NEAR:
                return None
            left, time = max(0, left - (begin - time)), begin + pause.duration
        if at == len(steps):
            return times if time <= windows[-1][1] + NEAR else None
        times.append((time + left, max(time + left, ready[at])))
        if times[-1][1] > windows[at][1] + NEAR:
            return None
        time = times[-1][1] + service
    raise AssertionError("the last place is after the day")
