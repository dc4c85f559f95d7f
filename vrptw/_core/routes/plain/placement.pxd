# The scans for a place on the textbook problem.

from libc.math cimport INFINITY

from ...rng cimport below
from ..penalties cimport Weights, price_of_fault
from ..plan cimport Plan, Route, first_chance, route_end, route_start
from ..problem cimport Network, Site, distance, duration_along, excess_load, positive_part
from ..trials cimport BLINK_ODDS, NOWHERE, Placement, placement_after
from .schedule cimport Clock, Visit, clock_at, serve, warp_via


cdef inline int list_feasible(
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


cdef inline Placement least_penalised_plain(
    Plan plan, int customer, const int* routes, int count, double alpha
) noexcept nogil:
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
    cdef double cost = base + there + onward - visit.leg.distance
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
    """Try the places in the anchor's route that may win, on the guess that no detour saves."""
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
