"""Where a request can go. Each question passes on to the scans of `plain` or of `ruled`."""

from libc.math cimport INFINITY

from ..rng cimport below
from .penalties cimport feasible_bound, hard_weights
from .plain.moves cimport detour
from .plain.placement cimport least_penalised_plain, list_feasible, scan_beside, scan_route
from .plain.schedule cimport Visit, warp_via
from .plan cimport route_start, unused_route
from .problem cimport excess_load
from .ruled.placement cimport search_new_route, search_other_vehicles, search_route
from .ruled.scan cimport AT_RANDOM, BLINKING, EXACTLY, Manner, Search
from .ruled.vehicles cimport may_need_another_vehicle
from .trials cimport NOWHERE, placement_after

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
            if may_need_another_vehicle(plan, routes[i], search.customer):
                search_other_vehicles(plan, &search, route_start(plan, routes[i]))
    return search.best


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
        added = detour(plan, node, customer, visits[node].next) - visits[node].leg.distance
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
            after, detour(plan, after, customer, tail) - plan.visits[after].leg.distance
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
    return least_penalised_plain(plan, customer, routes, count, alpha)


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
        for i in range(count):
            search_route(plan, &search, anchors[i])
        for i in range(count if plan.net.kind_count > 1 else 0):
            if may_need_another_vehicle(plan, plan.visits[anchors[i]].route, customer):
                search_other_vehicles(plan, &search, anchors[i])
        if may_open:
            search_new_route(plan, &search, -1)
        return search.best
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
