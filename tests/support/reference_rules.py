"""Every rule of a real day, slowly and obviously.

This reads only an instance's public attributes, and shares no code with `Solution`. Under traffic,
rests or rides a fixed rule may pick the timetable, so there it judges the one of `Solution`.
"""

import math
from functools import cache, lru_cache, partial
from itertools import combinations_with_replacement, pairwise, product

import numpy as np

from vrptw import Solution, Vehicle

from . import reference_time as slow
from .reference import leg

_SLACK = 1e-9


def customers_of(instance):
    return list(range(instance.depots, len(instance.ids)))


def fleet_of(instance):
    return instance.fleet or (Vehicle(capacity=instance.capacity),)


def ends_of(vehicle):
    """None is anywhere."""
    end = vehicle.start if vehicle.end is None else vehicle.end
    return tuple(None if node == "anywhere" else node for node in (vehicle.start, end))


def hours_of(instance, vehicle):
    start, end = ends_of(vehicle)
    windows = instance.time_windows[: instance.depots].tolist()
    if start is None and end is None:
        return vehicle.shift or (min(w[0] for w in windows), max(w[1] for w in windows))
    first, last = vehicle.shift or (-math.inf, math.inf)
    opening = windows[end if start is None else start][0]
    return max(first, opening), min(last, windows[start if end is None else end][1])


def windows_of(instance, node):
    return [instance.time_windows[node].tolist(), *instance.other_windows.get(node, ())]


def path_of(vehicle, route):
    start, end = ends_of(vehicle)
    return [node for node in (start, *route, end) if node is not None]


@lru_cache(maxsize=8)
def _leg_table(instance):
    return cache(lambda a, b: tuple(map(float, leg(instance, a, b))))


def legs_of(instance, vehicle, path):
    """The distances, and the driving times."""
    table = _leg_table(instance)
    legs = [table(a, b) for a, b in pairwise(path)]
    for index, step in enumerate(pairwise(path) if vehicle.profile else ()):
        own = instance.profiles[vehicle.profile]
        length = float(own["distance"][step]) if "distance" in own else legs[index][0]
        legs[index] = length, math.inf if length == math.inf else float(own["duration"][step])
    return [length for length, _ in legs], [time / vehicle.speed_factor for _, time in legs]


def share_a_place(instance, a, b):
    for keys in (instance.places, instance.coords, instance.latlon):
        if keys is not None:
            return np.array_equal(keys[a], keys[b])
    times = instance.distance if instance.duration is None else instance.duration
    return times[a, b] == times[b, a] == 0


def services_of(instance, path):
    """With the setups that are spent."""
    services = [float(instance.service_time[node]) for node in path]
    for step, node in enumerate(path if instance.setup_time is not None else ()):
        if step == 0 or not share_a_place(instance, path[step - 1], node):
            services[step] += float(instance.setup_time[node])
    return services


def route_cost(instance, route, kind=0):
    vehicle = fleet_of(instance)[kind]
    distances, times = legs_of(instance, vehicle, path_of(vehicle, route))
    if vehicle.driving_cost and slow.periods_of(instance, vehicle):
        times = [_judged_timetable(instance, tuple(route), kind)[1]]
    rates = [(vehicle.distance_cost, distances), (vehicle.driving_cost, times)]
    cost = vehicle.fixed_cost + sum(rate * sum(legs) for rate, legs in rates if rate)
    if vehicle.duration_cost or vehicle.overtime_cost or instance.late_cost is not None:
        _, paid, _, day = best_timetable(instance, route, kind)
        overtime = max(0.0, day - (vehicle.overtime_after or 0))
        cost += paid + vehicle.duration_cost * day + vehicle.overtime_cost * overtime
    return cost + (instance.route_cost(tuple(route), kind) if instance.route_cost else 0)


def route_lateness(instance, route, kind=0):
    """That has no price."""
    return 0.0 if instance.max_late is None else best_timetable(instance, route, kind)[0]


def best_timetable(instance, route, kind=0):
    """Of a feasible route: its unpriced lateness, price of lateness, free lateness and length."""
    vehicle, route = fleet_of(instance)[kind], list(route)
    path = path_of(vehicle, route)
    promised = [max(due for _, due in windows_of(instance, node)) for node in path]
    prices = [math.nan if instance.late_cost is None else instance.late_cost[n] for n in path]

    def lateness(starts):
        return [max(0.0, start - due) for start, due in zip(starts, promised, strict=True)]

    def sums(late, day):
        pairs = list(zip(late, prices, strict=True))
        return (
            sum(time for time, price in pairs if math.isnan(price)),
            sum(time * price for time, price in pairs if price > 0),
            sum(time for time, price in pairs if price == 0),
            day,
        )

    if slow.has_rules_of_time(instance, vehicle):
        steps, _ = _judged_timetable(instance, tuple(route), kind)
        starts = [line.start for line in steps if line.node >= 0]
        return sums(lateness(starts), steps[-1].start - steps[0].start)
    found = []
    for work, least_late in _timetables(instance, vehicle, route):
        late = lateness(least_late[::2])
        # By bisection, the last start that makes nobody later.
        early, too_late = least_late[0], least_late[-1] + 1
        for _ in range(55):
            times = work(middle := (early + too_late) / 2)
            if times and all(
                a <= b + _SLACK for a, b in zip(lateness(times[::2]), late, strict=True)
            ):
                early = middle
            else:
                too_late = middle
        times = work(early)
        found.append(sums(late, times[-1] - times[0]))
    return min(found, key=lambda own: np.round(own, 6).tolist())


@lru_cache(maxsize=64)
def _judged_timetable(instance, route, kind):
    """The lines that are no breaks, and the driving. None if `Solution` finds no timetable."""
    plan = Solution(instance, [route], [kind])
    faults = {"late", "no_road", "too_long", "too_much_driving", "no_break", "long_ride"}
    if any(violation.kind in faults for violation in plan.violations):
        return None
    driving = assert_obeys(instance, list(route), fleet_of(instance)[kind], plan.schedule[0])
    return [line for line in plan.schedule[0] if line.kind != "break"], driving


def assert_obeys(instance, route, vehicle, lines):
    """A timetable, against every rule of time. Returns its driving."""
    (earliest, latest), near = hours_of(instance, vehicle), slow.NEAR
    steps, path = [line for line in lines if line.kind != "break"], path_of(vehicle, route)
    assert earliest - near <= lines[0].start
    assert all(line.arrival <= line.start + near for line in lines)
    assert steps[-1].departure - steps[0].start <= (vehicle.max_duration or math.inf) + near
    free, listed = lines[-1].departure, {line._break: line for line in lines}
    for index, pause in enumerate(vehicle.breaks):
        if not slow.recurs(pause):
            start = listed[index].start if index in listed else max(free, pause.earliest)
            assert pause.earliest - near <= start <= pause.latest + near
            if index in listed:
                assert listed[index].departure - start >= pause.duration - near
            else:
                free = start + pause.duration
    assert free <= latest + near
    for line in steps:
        if line.kind in ("start", "reload"):
            loading = line.start
        elif instance.release is not None and line.kind != "end":
            assert instance.release[line.node] <= loading + near
        windows = widened_windows(instance, line.node) if line.node >= 0 else [(earliest, latest)]
        assert any(ready - near <= line.start <= due + near for ready, due in windows)
    assert [line.node for line in steps if line.node >= 0] == path
    before, after = ([0.0] * (node is None) for node in ends_of(vehicle))
    legs = [0.0, *before, *legs_of(instance, vehicle, path)[1], *after]
    services = [*before, *services_of(instance, path), *after][:-1]
    driving = slow.assert_keeps_time(instance, vehicle, lines, legs, [*services, 0.0])
    assert driving <= (vehicle.max_driving or math.inf) + near
    return driving


def bases_of(vehicle):
    return vehicle.reload_at or (vehicle.start,)


def must_tip(instance, vehicle, route):
    """Whether the route's last trip collects what the vehicle's end cannot take."""
    collected = _trip_from(instance, route[::-1], 0)
    is_loaded = instance.collect is not None and instance.collect[collected].any()
    return bool(is_loaded and vehicle.reload_at and ends_of(vehicle)[1] not in vehicle.reload_at)


def max_late_at(instance, node):
    return 0.0 if instance.max_late is None else float(instance.max_late[node])


def widened_windows(instance, node):
    *earlier, (ready, due) = sorted(map(tuple, windows_of(instance, node)))
    return [*earlier, (ready, due + max_late_at(instance, node))]


def prize_of(instance, node):
    return 0.0 if instance.prize is None else float(instance.prize[node])


def _trip_from(instance, route, position):
    """The customers from here up to the next reload."""
    rest = [*route[position:], 0]
    return rest[: next(i for i, node in enumerate(rest) if node < instance.depots)]


def loads_of(instance, route):
    """On leaving the start and then each stop, in each measure. Pairs must be whole."""
    demand = instance.demand.reshape(len(instance.ids), -1)
    collect = 0 * demand if instance.collect is None else instance.collect.reshape(demand.shape)
    paired = {node for pair in instance.pairs for node in pair}
    loads = []
    for done in range(len(route) + 1):
        to_deliver = [node for node in _trip_from(instance, route, done) if node not in paired]
        to_deliver += [a for a, b in instance.pairs if a in route[:done] and b in route[done:]]
        collected = _trip_from(instance, route[:done][::-1], 0)
        loads.append(demand[to_deliver].sum(axis=0) + collect[collected].sum(axis=0))
    return loads


def route_is_feasible(instance, route, kind=0):
    vehicle, route = fleet_of(instance)[kind], list(route)
    customers = [node for node in route if node >= instance.depots]
    has_last_call, is_timed = (
        bool(route) and route[-1] in vehicle.reload_at,
        slow.has_rules_of_time(instance, vehicle),
    )
    reloads = [node for node in route[: len(route) - has_last_call] if node < instance.depots]
    distances, times = legs_of(instance, vehicle, path_of(vehicle, route))
    used = [
        (len(customers), vehicle.max_stops),
        (len(reloads), vehicle.reloads),
        (sum(distances), vehicle.max_distance),
        (sum(times), None if is_timed else vehicle.max_driving),
    ]
    capacity = np.array(math.inf if vehicle.capacity is None else vehicle.capacity)
    return bool(
        sum(times) < math.inf
        and len(set(customers)) == len(customers)
        and all(limit is None or value <= limit + _SLACK for value, limit in used)
        and all(node in bases_of(vehicle) for node in reloads)
        and not must_tip(instance, vehicle, route)
        and not (instance.route_rule and instance.route_rule(tuple(route), kind))
        and all(instance.needs.get(node, set()) <= vehicle.skills for node in customers)
        and all(instance.assigned.get(node, vehicle.name) == vehicle.name for node in customers)
        and all(
            [node for node in route if node in pair] in ([], list(pair)) for pair in instance.pairs
        )
        and (
            _judged_timetable(instance, tuple(route), kind)
            if is_timed
            else any(_timetables(instance, vehicle, route))
        )
        and (np.max(loads_of(instance, route), axis=0) <= capacity + _SLACK).all()
    )


def _timetables(instance, vehicle, route):
    """For every window and every place for every break, the earliest day that is allowed.

    It comes after a function that gives the day for any later start.
    """
    (start, end), path = ends_of(vehicle), path_of(vehicle, route)
    times = legs_of(instance, vehicle, path)[1]
    earliest, latest = hours_of(instance, vehicle)
    options = [widened_windows(instance, node) for node in path]
    services = services_of(instance, path)
    if end is not None:
        services[-1] = 0.0
    releases = [-math.inf] * len(path)
    for position in range(len(route) + 1) if instance.release is not None else ():
        if position == 0 or route[position - 1] < instance.depots:
            goods = instance.release[_trip_from(instance, route, position)]
            where = max(0, position - (start is None))
            releases[where] = max(releases[where], goods.max(initial=-math.inf))

    def work(windows, places, not_before):
        """Each step's start and end. A break's place is the step that it comes before."""
        now, span = earliest, []
        for step in range(len(path) + 1):
            to_drive = times[step - 1] if 0 < step < len(path) else 0.0
            for pause, place in zip(vehicle.breaks, places, strict=True):
                if place == step:
                    begin = max(now, pause.earliest)
                    if begin > pause.latest + _SLACK:
                        return None
                    to_drive, now = max(0.0, to_drive - (begin - now)), begin + pause.duration
            if step < len(path):
                begin = max(now + to_drive, windows[step][0], releases[step], not_before)
                if begin > windows[step][1] + _SLACK:
                    return None
                now = begin + services[step]
                span += [begin, now]
        return span if now <= latest + _SLACK else None

    limit = math.inf if vehicle.max_duration is None else vehicle.max_duration
    for windows in product(*options):
        for places in combinations_with_replacement(range(len(path) + 1), len(vehicle.breaks)):
            # No day ends sooner than the first, so none that is short enough starts before the
            # second; and starting later than that can only miss windows.
            if first := work(windows, places, -math.inf):
                second = work(windows, places, first[-1] - limit)
                if second and second[-1] - second[0] <= limit + _SLACK:
                    yield partial(work, windows, places), second


def plan_is_feasible(instance, routes, kinds):
    """Whether it breaks no rule. It may leave customers out."""
    served = [node for route in routes for node in route if node >= instance.depots]
    counts = [math.inf if v.count is None else v.count for v in fleet_of(instance)]
    return (
        len(set(served)) == len(served)
        and all(list(kinds).count(kind) <= count for kind, count in enumerate(counts))
        and all(route_is_feasible(instance, *both) for both in zip(routes, kinds, strict=True))
    )


def completions(instance, vehicle, route):
    """With each last call, if it needs one."""
    is_needed = must_tip(instance, vehicle, route)
    return [[*route, depot] for depot in vehicle.reload_at] if is_needed else [route]


def feasible_routes(instance, kind):
    """All in which each reload stands between two customers, and a last call only if needed."""
    vehicle = fleet_of(instance)[kind]
    start, earliest = ends_of(vehicle)[0], hours_of(instance, vehicle)[0]
    top = max([1, *(share for *_, share in slow.periods_of(instance, vehicle))])
    pickup_of = {delivery: pickup for pickup, delivery in instance.pairs}
    last_due = [widened_windows(instance, n)[-1][1] for n in range(len(instance.ids))]
    first_ready = [min(t for t, _ in windows_of(instance, n)) for n in range(len(instance.ids))]

    def extensions(route, here, free):
        """`free` ignores breaks and releases, so it only prunes what is certainly late."""
        nodes = [n for n in customers_of(instance) if n not in route]
        nodes = [n for n in nodes if n not in pickup_of or pickup_of[n] in route]
        if route and here >= instance.depots:
            reloads = sum(node < instance.depots for node in route)
            nodes += bases_of(vehicle) * (vehicle.reloads is None or reloads < vehicle.reloads)
        for node in nodes:
            drive = 0.0 if here is None else legs_of(instance, vehicle, [here, node])[1][0] / top
            if (begin := max(free + drive, first_ready[node])) <= last_due[node] + _SLACK:
                longer = [*route, node]
                for whole in completions(instance, vehicle, longer) * (node >= instance.depots):
                    if route_is_feasible(instance, whole, kind):
                        yield whole
                yield from extensions(longer, node, begin + instance.service_time[node])

    return [] if vehicle.count == 0 else list(extensions([], start, earliest))


def optimum(instance, max_vehicles=None, min_vehicles=0):
    """The best (lost priority, unserved, vehicles, lateness, cost), by trying all.

    The first two count only stops without a prize, and the fourth only lateness without a price.
    """
    fleet, everyone = fleet_of(instance), frozenset(customers_of(instance))

    def rank(score):
        lost, unserved, vehicles, late, cost = score
        fleet_first = vehicles * (instance.objective == "fleet")
        return lost, unserved, fleet_first, round(late, 6), round(cost, 9), vehicles

    cheapest = {}
    for kind in range(len(fleet)):
        for route in feasible_routes(instance, kind):
            key = kind, everyone.intersection(route)
            own = 0, 0, 1, route_lateness(instance, route, kind), route_cost(instance, route, kind)
            cheapest[key] = min(cheapest.get(key, own), own, key=rank)

    def plus(one, other):
        return tuple(a + b for a, b in zip(one, other, strict=True))

    most = len(everyone) if max_vehicles is None else max_vehicles

    @cache
    def best(left, counts, vehicles):
        if not left:
            return (0.0 if most - vehicles >= min_vehicles else math.inf), 0, 0, 0.0, 0.0
        first = min(left)
        options = [plus(_without(instance, first), best(left - {first}, counts, vehicles))]
        for (kind, group), own in cheapest.items():
            if first in group and group <= left and counts[kind] and vehicles:
                fewer = tuple(count - (k == kind) for k, count in enumerate(counts))
                options.append(plus(own, best(left - group, fewer, vehicles - 1)))
        return min(options, key=rank)

    counts = tuple(math.inf if vehicle.count is None else vehicle.count for vehicle in fleet)
    return best(everyone, counts, most)


def _without(instance, node):
    """What it adds to a score to leave this customer out."""
    if prize := prize_of(instance, node):
        return 0.0, 0, 0, 0.0, prize
    return 0.0 if instance.priority is None else float(instance.priority[node]), 1, 0, 0.0, 0.0


def score(solution):
    """As `optimum` gives it."""
    left_out = [_without(solution.instance, node) for node in solution.unserved]
    lost, unserved = (sum(one[part] for one in left_out) for part in (0, 1))
    return float(lost), unserved, solution.num_routes, solution._unpriced_lateness, solution.cost


def random_route(instance, rng):
    """A route and its kind. Most are in a sensible order, so that many are feasible."""
    kind = int(rng.integers(len(fleet_of(instance))))
    vehicle, customers = fleet_of(instance)[kind], customers_of(instance)
    route = rng.permutation(customers)[: rng.integers(1, min(5, len(customers)) + 1)].tolist()
    if rng.random() < 0.9:
        route = list({*route, *(n for pair in instance.pairs if {*pair} & {*route} for n in pair)})
        route.sort(key=lambda node: instance.time_windows[node, 1] + rng.normal(0, 15))
    while any(other.reloads != 0 for other in fleet_of(instance)) and rng.random() < 0.4:
        is_right = vehicle.start != "anywhere" and rng.random() < 0.9
        depot = int(rng.choice(bases_of(vehicle) if is_right else instance.depots))
        route.insert(rng.integers(len(route) + 1), depot)
    if vehicle.reload_at and rng.random() < 0.7:
        route.append(int(rng.choice(vehicle.reload_at)))
    return route, kind
