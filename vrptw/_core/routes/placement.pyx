"""The scans for a place. Those of the textbook problem are here, and the rest pass on."""

from libc.math cimport INFINITY

from ..rng cimport below
from .moves cimport detour
from .plain.schedule cimport Clock, Visit, clock_at, serve, warp_via
from .plan cimport Route, first_chance, route_end, route_start, unused_route
from .problem cimport Network, Site, distance, duration_along, excess_load, positive_part
from .ruled.placement cimport (
    AT_RANDOM,
    BLINKING,
    EXACTLY,
    Manner,
    Search,
    search_new_route,
    search_other_vehicles,
    search_route,
)
from .trials cimport NOWHERE, feasible_bound, hard_weights, placement_after, price_of_fault

# One position in this many is passed over, so that equal ruins can end differently.
cdef int BLINK_ODDS = 100
# So that among the least penalised places cost only breaks ties.
cdef double PENALTY_OVER_COST = 1e6


cdef inline Search search_for(
    int customer, Weights weights, Manner manner, double bound
) noexcept nogil:
    return Search(customer, weights, manner, NOWHERE, False, placement_after(NOWHERE, bound))


cdef Placement search_routes(Plan plan, Search search, const int* routes, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        search_route(plan, &search, route_start(plan, routes[i]))
    # At random, a route changes its vehicle only if it must.
    cdef bint is_settled = search.manner == AT_RANDOM and search.best.first.after != NOWHERE
    if plan.net.kind_count > 1 and not is_settled:
        for i in range(count):
            search_other_vehicles(plan, &search, route_start(plan, routes[i]))
    return search.best


cdef Placement search_around(
    Plan plan, Search search, const int* anchors, int count, bint may_open
) noexcept nogil:
    cdef int i
    for i in range(count):
        search_route(plan, &search, anchors[i])
    for i in range(count if plan.net.kind_count > 1 else 0):
        search_other_vehicles(plan, &search, anchors[i])
    if may_open:
        search_new_route(plan, &search, -1)
    return search.best


cdef int list_feasible(
    Plan plan, int customer, const int* routes, int count, int* positions
) noexcept nogil:
    """Fill `positions`, and return their number. The routes must be plain and feasible."""
    cdef const Network* net = &plan.net
    cdef const Visit* visits = plan.visits
    cdef const Site* site = &net.sites[customer]
    cdef double earliest_departure = site.ready + site.service
    cdef int i, route, node, tail, end, found = 0, passed = 0, judged = 0
    for i in range(count):
        route = routes[i]
        if plan.routes[route].load + site.demand > net.capacity:
            continue
        node, end = route_start(plan, route), route_end(plan, route)
        while node != end and visits[node].departure <= site.due:
            tail = visits[node].next
            passed += 1
            if visits[tail].latest_start >= earliest_departure:
                judged += 1
                if warp_via(net, visits, node, customer, tail) <= 0:
                    positions[found] = node
                    found += 1
            node = tail
    plan.work += judged + passed // 4
    return found


cdef Placement random_feasible_in(
    Plan plan, int customer, const int* routes, int count, int* buffer
) noexcept nogil:
    if not plan.net.plain:
        return search_routes(
            plan, search_for(customer, hard_weights(), AT_RANDOM, INFINITY), routes, count
        )
    cdef int found = list_feasible(plan, customer, routes, count, buffer)
    return placement_after(buffer[below(&plan.rng, found)] if found else NOWHERE, 0)


cdef Placement cheapest_feasible_in(
    Plan plan, int customer, const int* routes, int count, int* buffer
) noexcept nogil:
    if not plan.net.plain:
        return search_routes(
            plan, search_for(customer, hard_weights(), EXACTLY, feasible_bound()), routes, count
        )
    cdef int i, node, best = NOWHERE
    cdef const Visit* visits = plan.visits
    cdef double added, least = INFINITY
    for i in range(list_feasible(plan, customer, routes, count, buffer)):
        node = buffer[i]
        added = detour(plan, node, customer, visits[node].next) - visits[node].leg_distance
        if added < least:
            best, least = node, added
    return placement_after(best, least)


cdef Placement feasible_after(Plan plan, int customer, int after) noexcept nogil:
    """The cheapest way to follow this node on its route's vehicle, if there is one."""
    cdef Search search = search_for(customer, hard_weights(), EXACTLY, feasible_bound())
    cdef int route = plan.visits[after].route, tail = plan.visits[after].next
    if not plan.net.plain:
        search.only_after = after
        search_route(plan, &search, after)
    elif (
        plan.routes[route].load + plan.net.sites[customer].demand <= plan.net.capacity
        and warp_via(&plan.net, plan.visits, after, customer, tail) <= 0
    ):
        return placement_after(
            after, detour(plan, after, customer, tail) - plan.visits[after].leg_distance
        )
    return search.best


cdef Placement least_penalised_in(
    Plan plan, int customer, const int* routes, int count, double alpha
) noexcept nogil:
    """The position with the least excess load + alpha * time warp."""
    cdef double price = PENALTY_OVER_COST * plan.net.typical_cost / plan.net.typical_demand
    if not plan.net.plain:
        return search_routes(
            plan, search_for(customer, Weights(price, alpha * price), EXACTLY, INFINITY),
            routes, count,
        )
    cdef const Network* net = &plan.net
    cdef const Visit* visits = plan.visits
    cdef const Site* site = &net.sites[customer]
    cdef const Route* route
    cdef double earliest_departure = site.ready + site.service
    cdef double excess, penalty, least = INFINITY
    cdef int i, node, tail, end, best = NOWHERE, passed = 0, judged = 0
    for i in range(count):
        route = &plan.routes[routes[i]]
        excess = excess_load(net, route.load + site.demand)
        node, end = route_start(plan, routes[i]), route_end(plan, routes[i])
        while node != end and excess < least:
            if excess + alpha * (visits[node].departure - site.due) >= least:
                break
            tail = visits[node].next
            passed += 1
            if excess + alpha * (earliest_departure - visits[tail].latest_start) < least:
                judged += 1
                penalty = excess + alpha * warp_via(net, visits, node, customer, tail)
                if penalty < least:
                    best, least = node, penalty
            node = tail
    plan.work += judged + passed // 4
    return placement_after(best, least)


cdef inline double price_of_load(Plan plan, int route, int customer, double weight) noexcept nogil:
    cdef const Route* sums = &plan.routes[route]
    cdef double excess = excess_load(&plan.net, sums.load + plan.net.sites[customer].demand)
    return price_of_fault(plan, route, sums.excess, excess, weight)


cdef inline void try_gap(
    Plan plan, int customer, int node, double there, double onward, double base,
    double warp_weight, Placement* best,
) noexcept nogil:
    """After `node`, with the lengths of the two new legs and the price of the load."""
    cdef const Network* net = &plan.net
    cdef const Visit* visit = &plan.visits[node]
    cdef double cost = base + there + onward - visit.leg_distance
    if cost >= best.cost:
        return
    cdef const Visit* tail = &plan.visits[visit.next]
    cdef Clock clock = clock_at(plan.visits, node)
    if not net.timeless:
        serve(net, &clock, customer, duration_along(net, node, customer, there))
        clock.departure += duration_along(net, customer, visit.next, onward)
        clock.warp += tail.warp_after + positive_part(clock.departure - tail.latest_start)
        cost += price_of_fault(
            plan, visit.route, plan.routes[visit.route].warp, clock.warp, warp_weight
        )
    if cost < best.cost and below(&plan.rng, BLINK_ODDS):
        best.first.after, best.cost = node, cost


cdef inline void scan_route(
    Plan plan, int customer, int anchor, Weights weights, Placement* best
) noexcept nogil:
    """Try the positions of the anchor's route that the windows leave a chance."""
    cdef const Network* net = &plan.net
    cdef const Visit* visits = plan.visits
    cdef const Site* site = &net.sites[customer]
    cdef const Route* route = &plan.routes[visits[anchor].route]
    cdef double base = price_of_load(plan, visits[anchor].route, customer, weights.load)
    if base >= best.cost:
        return
    cdef double tolerated = route.warp + (best.cost - base) / weights.warp
    cdef double earliest = site.ready + site.service - tolerated, latest = site.due + tolerated
    cdef int judged = 0, passed = 0, end = route_end(plan, visits[anchor].route)
    cdef int node = end - 1 if net.timeless else first_chance(plan, anchor, earliest, &passed)
    cdef double there, onward = distance(net, node, customer)
    while node != end and visits[node].departure <= latest:
        there = onward if net.symmetric else distance(net, node, customer)
        onward = distance(net, customer, visits[node].next)
        try_gap(plan, customer, node, there, onward, base, weights.warp, best)
        node, judged = visits[node].next, judged + 1
    plan.work += 2 + judged // 2 + passed // 4


cdef inline void scan_beside(
    Plan plan, int customer, int anchor, Weights weights, Placement* best
) noexcept nogil:
    cdef const Network* net = &plan.net
    cdef const Visit* visit = &plan.visits[anchor]
    cdef double base = price_of_load(plan, visit.route, customer, weights.load)
    if base >= best.cost:
        return
    cdef double there = distance(net, anchor, customer)
    cdef double onward = distance(net, customer, visit.next)
    try_gap(plan, customer, anchor, there, onward, base, weights.warp, best)
    if visit.position > 0:
        onward = there if net.symmetric else distance(net, customer, anchor)
        there = distance(net, visit.previous, customer)
        try_gap(plan, customer, visit.previous, there, onward, base, weights.warp, best)
    plan.work += 1


cdef Placement cheapest(
    Plan plan, int customer, const int* anchors, int count, bint only_beside, Weights weights,
    double bound, bint may_open,
) noexcept nogil:
    """In these nodes' routes, or only beside them, or alone: the cheapest place below `bound`."""
    cdef Placement best = placement_after(NOWHERE, bound)
    cdef Search search
    cdef int i
    if not plan.net.plain:
        search = search_for(customer, weights, BLINKING, bound)
        search.only_beside = only_beside
        return search_around(plan, search, anchors, count, may_open)
    if only_beside:
        for i in range(count):
            scan_beside(plan, customer, anchors[i], weights, &best)
    else:
        for i in range(count):
            scan_route(plan, customer, anchors[i], weights, &best)
    if may_open:
        scan_beside(plan, customer, route_start(plan, unused_route(plan)), weights, &best)
    return best


cdef Placement on_its_own(Plan plan, int customer, int kind, Weights weights) noexcept nogil:
    """A new route: on an idle vehicle of this kind, or if that is negative, on the cheapest."""
    cdef Search search = search_for(customer, weights, EXACTLY, feasible_bound())
    cdef int start = route_start(plan, unused_route(plan))
    if not plan.net.plain:
        search_new_route(plan, &search, kind)
        return search.best
    cdef double cost = (
        detour(plan, start, customer, start + 1)
        + weights.load * excess_load(&plan.net, plan.net.sites[customer].demand)
        + weights.warp * warp_via(&plan.net, plan.visits, start, customer, start + 1)
    )
    return placement_after(start if cost < feasible_bound() else NOWHERE, cost)
