"""What the rules say to an operator that takes customers out."""

from libc.math cimport INFINITY

from .legs cimport leg_between
from .plain.schedule cimport Clock, Visit, clock_at, drive_to, warp_of_join, warp_on_finishing
from .plan cimport (
    ABSENT,
    first_stop,
    is_customer,
    mark_absent,
    mark_leaving,
    route_end,
    route_start,
    vehicle_of,
)
from .problem cimport Kind, Network, excess_load
from .ruled.segments cimport Draft, Head, Verdict, drive, go_and_serve, join, with_reload
from .ruled.walk cimport judge
from .trials cimport AS_THEY_FALL, draft_placement, draft_rest, nth_way


cdef double load_to_shed(Plan plan, int route, int customer) noexcept nogil:
    """The least demand that must leave for the customer to fit. Infinite if it never can."""
    cdef double demand = plan.net.sites[customer].demand
    if plan.net.plain:
        return plan.routes[route].load + demand - plan.net.capacity
    cdef const Kind* kind = vehicle_of(plan, route)
    if not kind.allowed[customer]:
        return INFINITY
    if kind.reloads:
        return 0
    return plan.routes[route].load + demand - kind.capacity[0]


cdef bint fits_without_leavers(Plan plan, int customer, Placement* placement) noexcept nogil:
    """On a real day. The placement brings its gaps, and gets its vehicle and its reloads."""
    cdef Verdict verdict
    placement.kind = plan.kinds[plan.visits[placement.first.after].route]
    placement.first.reloads = placement.second.reloads = AS_THEY_FALL
    cdef const Kind* kind = &plan.net.kinds[placement.kind]
    cdef int index
    for index in range(4 * kind.base_count if kind.reloads else 1):
        if index % 4:
            placement.first.reloads = nth_way(index % 4, 1 + index // 4, 0)
        elif index:
            continue
        verdict = judge(&plan.net, draft_placement(plan, customer, placement), &plan.work)
        if verdict.excess <= 0 and verdict.warp <= 0:
            return True
    return False


cdef void displace(
    Plan plan, int customer, const Placement* placement, const int* ejected, int count
) noexcept nogil:
    """Put a request in, and take others of that route out."""
    cdef int i, route = plan.visits[placement.first.after].route
    if plan.net.plain:
        plan.insert(customer, placement.first.after)
        for i in range(count):
            plan.remove(ejected[i], ejected[i])
        return
    for i in range(count):
        mark_leaving(plan, ejected[i], True)
    cdef Draft* draft = draft_placement(plan, customer, placement)
    for i in range(count):
        mark_leaving(plan, ejected[i], False)
        mark_absent(plan, ejected[i])
    plan.adopt(route, draft)


cdef double penalty_without(Plan plan, int customer) noexcept nogil:
    """Of its route once its request has left, in typical demands and durations."""
    cdef const Visit* visit = &plan.visits[customer]
    cdef Verdict verdict
    if plan.net.plain:
        verdict.excess = excess_load(
            &plan.net, plan.routes[visit.route].load - plan.net.sites[customer].demand
        )
        verdict.warp = warp_of_join(&plan.net, plan.visits, visit.previous, visit.next)
    else:
        mark_leaving(plan, customer, True)
        verdict = judge(&plan.net, draft_rest(plan, 0, visit.route), &plan.work)
        mark_leaving(plan, customer, False)
    return verdict.excess / plan.net.typical_demand + verdict.warp / plan.net.typical_duration


cdef int keep_plain(Plan plan, int route, int* buffer) noexcept nogil:
    cdef Clock trial, clock = clock_at(plan.visits, route_start(plan, route))
    cdef int customer = first_stop(plan, route), count = 0
    cdef double load = 0
    while is_customer(plan, customer):
        trial = clock
        drive_to(&plan.net, &trial, customer)
        if (
            load + plan.net.sites[customer].demand <= plan.net.capacity
            and warp_on_finishing(&plan.net, plan.visits, &trial, route_end(plan, route)) <= 0
        ):
            clock, load = trial, load + plan.net.sites[customer].demand
            buffer[count], count = customer, count + 1
        else:
            plan.visits[customer].route = ABSENT
        customer = plan.visits[customer].next
    return count


cdef int keep_joined(Plan plan, int route, int* buffer) noexcept nogil:
    cdef const Network* net = &plan.net
    cdef const Kind* kind = vehicle_of(plan, route)
    cdef int here = route_start(plan, route), customer = first_stop(plan, route), count = 0
    cdef Head trial, home, head = plan.segments[here].head
    cdef Verdict verdict
    cdef int reloads = 0
    while is_customer(plan, customer):
        reloads = (count > 0 or kind.is_under_way) * (reloads or plan.segments[customer].reloads)
        trial = head
        go_and_serve(
            net, kind, &trial, here, customer, leg_between(net, kind, here, customer), reloads
        )
        home = trial
        drive(kind, &home, leg_between(net, kind, customer, kind.start + 1))
        verdict = join(net, kind, &home, &plan.segments[route_end(plan, route)].tail)
        if verdict.excess <= 0 and verdict.warp <= 0:
            buffer[count], count = with_reload(customer, reloads), count + 1
            head, here, reloads = trial, customer, 0
        else:
            plan.visits[customer].route = ABSENT
        customer = plan.visits[customer].next
    return count


cdef void cut_route(Plan plan, int route) noexcept nogil:
    """Drop each customer that does not join the ones before. Crude, but linear."""
    cdef int* buffer = plan.drafts[0].stops
    cdef int count
    if plan.net.plain:
        count = keep_plain(plan, route, buffer)
    else:
        count = keep_joined(plan, route, buffer)
    plan.set_route(route, plan.kinds[route], buffer, count)
    plan.remove_orphans(route)
