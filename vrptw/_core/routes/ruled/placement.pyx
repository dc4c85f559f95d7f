"""Which routes and vehicles are scanned for a place, under the rules of a real day."""

from ...rng cimport below
from ..penalties cimport at_stake, feasible_bound, price_rise
from ..plan cimport Route, route_end, route_start, unused_route, vehicle_of
from ..prices cimport least_price_alone, plus_travel, price_of_route, price_of_stop
from ..problem cimport Kind, Network, partner_of, upheaval_by
from ..trials cimport NOWHERE, Gap, Placement, draft_placement, gap_after
from .scan cimport BLINKING, EXACTLY, UNRATED, Scan, may_win, offer, scan_route, to_beat
from .segments cimport Tally, Verdict
from .vehicles cimport MOST_KINDS_TRIED, estimate_on_vehicle, excess_with, first_kind_to_try
from .walk cimport judge

cdef int KIND_BLINK_ODDS = 10


cdef inline Scan scan_of(
    Plan plan, Search* search, int route, int kind, Verdict least, double offset
) noexcept nogil:
    """`least` is a bound on the route with the customer, apart from its new legs."""
    cdef const Kind* vehicle = &plan.net.kinds[kind]
    # Only a shortcut can make a route less late. For a route that is late already, that is a
    # guess with reloads, breaks or several windows, since one more stop may change which are best.
    least.warp = max(least.warp, plan.routes[route].warp) if plan.net.metric else 0
    return Scan(
        search, route, vehicle,
        kind == plan.kinds[route] and vehicle.loads_join and vehicle.prices_join,
        kind == plan.kinds[route] and vehicle.keeps_timetables,
        vehicle.may_spare_rests and kind == plan.kinds[route] and vehicle.loads_join
        and not plan.net.has_soft_windows and plan.net.owners == NULL
        and plan.net.functions == NULL,
        price_rise(plan, route, least, search.weights), offset,
        not vehicle.reloads and (plan.net.metric or search.manner == BLINKING),
        plan.net.rides != NULL and kind == plan.kinds[route] and plan.net.addresses == NULL
        and not (vehicle.reloads or vehicle.must_tip)
        and (search.manner == BLINKING or search.weights.warp >= feasible_bound()),
        UNRATED,
        Placement(gap_after(NOWHERE), gap_after(NOWHERE), kind, 0), 0, NULL,
    )


cdef inline Scan scan_on_another(Plan plan, Search* search, int route, int kind) noexcept nogil:
    cdef Verdict least = estimate_on_vehicle(plan, route, kind, search.customer)
    cdef const Tally* whole = &plan.segments[route_end(plan, route)].head.tally
    cdef const Kind* vehicle = &plan.net.kinds[kind]
    cdef double travel = plus_travel(vehicle, 0, whole.distance, whole.driving, 1)
    cdef double offset = least.cost - (price_of_route(vehicle, 0, 0) + travel)
    offset += at_stake(plan, 0, least.upheaval)
    return scan_of(plan, search, route, kind, least, offset)


cdef inline double price_of_lasting_lateness(Plan plan, int route) noexcept nogil:
    """The least that the route's present lateness will cost once it has another stop."""
    cdef const Route* sums = &plan.routes[route]
    cdef const Kind* kind = vehicle_of(plan, route)
    if not kind.stays_late:
        return 0
    cdef double paid = 0 if kind.has_wages else sums.cost - sums.firm_cost
    return paid + plan.stakes.lateness * sums.lateness


cdef inline bint is_too_full(
    Plan plan, const Search* search, int route, const Kind* kind
) noexcept nogil:
    """The quickest test, which most routes fail. A guess where a shortcut could pay for a load."""
    cdef const Route* sums = &plan.routes[route]
    cdef double excess = sums.load + plan.net.sites[search.customer].demand - kind.capacity[0]
    if excess <= sums.excess or kind.reloads or plan.net.prices_time or sums.warp > 0:
        return False
    return search.weights.load * (excess - sums.excess) >= to_beat(search) and (
        plan.net.metric or search.manner == BLINKING
    )


cdef void search_route(Plan plan, Search* search, int anchor) noexcept nogil:
    """The anchor's route, with the vehicle that it has."""
    cdef int route = plan.visits[anchor].route
    if plan.routes[route].size == 0:
        return
    cdef const Kind* kind = vehicle_of(plan, route)
    plan.work += 1
    if is_too_full(plan, search, route, kind):
        return
    cdef Verdict least = Verdict(
        plan.routes[route].firm_cost, excess_with(plan, route, kind, search.customer), 0, 0, 0
    )
    cdef double offset = 0
    if plan.net.prices_time:
        least.cost += price_of_stop(&plan.net, kind, search.customer)
        offset = price_of_lasting_lateness(plan, route)
    if plan.net.owners != NULL:
        offset += plan.stakes.upheaval * max(
            plan.routes[route].upheaval,
            kind.upheaval + upheaval_by(&plan.net, search.customer, plan.kinds[route]),
        )
    if not (kind.reloads or plan.net.has_route_rule):
        least.excess = max(least.excess, plan.routes[route].excess)
    cdef Scan scan = scan_of(plan, search, route, plan.kinds[route], least, offset)
    scan.floor += offset
    if may_win(plan, &scan, 0):
        scan_route(plan, &scan, anchor)


cdef void search_other_vehicles(Plan plan, Search* search, int anchor) noexcept nogil:
    """The anchor's route on an idle vehicle that can take the customer, which its own cannot."""
    cdef int route = plan.visits[anchor].route, i, kind
    cdef double excess = plan.routes[route].excess
    cdef int first = first_kind_to_try(plan), count = plan.net.kind_count
    cdef Scan scan, likeliest
    likeliest.search = NULL
    for i in range(min(count, MOST_KINDS_TRIED * (4 if search.manner == EXACTLY else 1))):
        kind = (first + i) % count
        if plan.idle[kind] <= 0 or not plan.net.kinds[kind].allowed[search.customer]:
            continue
        if excess_with(plan, route, &plan.net.kinds[kind], search.customer) > excess:
            continue
        scan = scan_on_another(plan, search, route, kind)
        if not may_win(plan, &scan, 0):
            continue
        if search.manner != BLINKING:
            scan_route(plan, &scan, anchor)
        elif likeliest.search == NULL or scan.floor < likeliest.floor:
            if below(&plan.rng, KIND_BLINK_ODDS):
                likeliest = scan
    if likeliest.search != NULL:
        scan_route(plan, &likeliest, anchor)


cdef inline void try_new_route(Plan plan, Search* search, Placement trial) noexcept nogil:
    cdef const Kind* kind = &plan.net.kinds[trial.kind]
    cdef Verdict verdict
    trial.cost = price_of_route(kind, 0, 0)
    if trial.cost < search.best.cost and trial.first.reloads <= 0:
        trial.cost = least_price_alone(&plan.net, kind, search.customer)
    if plan.net.owners != NULL:
        trial.cost += plan.stakes.upheaval * kind.upheaval
    if trial.cost < search.best.cost:
        verdict = judge(&plan.net, draft_placement(plan, search.customer, &trial), &plan.work)
        offer(plan, search, &trial, price_rise(plan, unused_route(plan), verdict, search.weights))


cdef void search_new_route(Plan plan, Search* search, int only_kind) noexcept nogil:
    """A route of the customer's own, on this kind of vehicle or, if it is negative, on any."""
    cdef const Network* net = &plan.net
    cdef int start = route_start(plan, unused_route(plan)), kind, way, depot
    cdef bint is_pair = partner_of(net, search.customer) != 0
    cdef const Kind* vehicle
    cdef Placement trial
    cdef int count = 1 if only_kind >= 0 else net.kind_count, first = max(0, only_kind), i = 0
    cdef int most_tried = count
    if search.manner == BLINKING:
        first, most_tried = first_kind_to_try(plan), MOST_KINDS_TRIED
    while i < count and most_tried and net.least_fixed_cost < search.best.cost:
        kind, i = (first + i) % net.kind_count, i + 1
        if plan.idle[kind] <= 0:
            continue
        vehicle, most_tried = &net.kinds[kind], most_tried - 1
        # A pair may need a reload between its ends, to wait for a release or as a shortcut.
        for way in range(1 + vehicle.base_count if is_pair and vehicle.reloads else 1):
            trial = Placement(gap_after(start), Gap(start if is_pair else NOWHERE, way), kind, 0)
            try_new_route(plan, search, trial)
            for depot in range(vehicle.base_count * (vehicle.is_under_way and vehicle.reloads > 0)):
                trial.first.reloads = 1 + depot
                try_new_route(plan, search, trial)
    plan.work += 1 + i // 4
