"""Which vehicle drives a route, and which reloads it needs."""

from ..legs cimport Leg, leg_between
from ..penalties cimport price_rise
from ..plan cimport first_stop, is_customer
from ..prices cimport price_of_day, price_of_route
from ..problem cimport Network, base_of, has_moved, upheaval_by
from ..trials cimport draft_rest
from .reloads cimport price_via_depot
from .segments cimport Draft, Span, settle, travel, with_reload
from .walk cimport judge

# A trial seldom touches more, and swaps between them grow as the square.
cdef int MOST_SWAP_PARTNERS = 8
# A guess with this many is bad enough.
cdef int MOST_BARRED_COUNTED = 2


cdef inline void change_leg(
    const Network* net, const Kind* kind, Tally* tally, int old_origin, int old_target, int origin,
    int target,
) noexcept nogil:
    cdef Leg old = leg_between(net, kind, old_origin, old_target)
    cdef Leg new = leg_between(net, kind, origin, target)
    tally.distance += new.distance - old.distance
    tally.driving += new.duration - old.duration


cdef void drive_anew(Plan plan, int route, const Kind* kind, Tally* tally) noexcept nogil:
    """On another profile every leg differs."""
    cdef int here = kind.start, node = first_stop(plan, route), base
    cdef Span span = Span(0, 0, 0, 0)
    tally.distance = tally.driving = 0
    while is_customer(plan, node):
        if plan.segments[node].reloads and kind.reloads:
            base = base_of(kind, plan.segments[node].reloads)
            travel(kind, &span, tally, leg_between(&plan.net, kind, here, base))
            here = base
        travel(kind, &span, tally, leg_between(&plan.net, kind, here, node))
        here, node = node, plan.visits[node].next
    travel(kind, &span, tally, leg_between(&plan.net, kind, here, kind.start + 1))
    plan.work += plan.routes[route].size // 4


cdef int upheaval_on(Plan plan, int route, int kind, int newcomer) noexcept nogil:
    cdef int node = first_stop(plan, route)
    cdef int upheaval = plan.net.kinds[kind].upheaval + upheaval_by(&plan.net, newcomer, kind)
    while is_customer(plan, node):
        upheaval += has_moved(&plan.net, node, kind)
        node = plan.visits[node].next
    plan.work += plan.routes[route].size // 8
    return upheaval


cdef Verdict estimate_on_vehicle(Plan plan, int route, int kind, int newcomer) noexcept nogil:
    """A quick guess at a route on any vehicle, with a newcomer's load but not its legs or times."""
    cdef const Network* net = &plan.net
    cdef const Kind* old = vehicle_of(plan, route)
    cdef const Kind* new = &net.kinds[kind]
    cdef const Head* whole = &plan.segments[route_end(plan, route)].head
    cdef Tally tally = whole.tally
    cdef Trip trip = Trip(0, whole.trip.demand, whole.trip.second_demand, whole.trip.peak)
    cdef int node = first_stop(plan, route), last = plan.visits[route_end(plan, route)].previous
    if new.durations != old.durations or (new != old and new.must_tip | old.must_tip):
        drive_anew(plan, route, new, &tally)
    elif new != old:
        tally.driving /= old.pace
        if net.sites[new.start].place != net.sites[old.start].place:
            change_leg(net, new, &tally, old.start, node, new.start, node)
        if net.sites[new.start + 1].place != net.sites[old.start + 1].place:
            change_leg(net, new, &tally, last, old.start + 1, last, new.start + 1)
        tally.driving *= new.pace
    if new != old:
        tally.barred = 0
        while new.is_choosy and is_customer(plan, node) and tally.barred < MOST_BARRED_COUNTED:
            tally.barred += not new.allowed[node]
            node = plan.visits[node].next
    if newcomer:
        take_on(net, new, &trip, &tally, newcomer)
        tally.stops += partner_of(net, newcomer) != 0
        # Whatever the order, the vehicle leaves with all the demand.
        trip.peak = 0
    tally.excess = 0 if newcomer and new.reloads else overload(new, trip)
    plan.work += 1
    cdef Verdict verdict = settle(net, new, tally, 0, 0)
    if net.owners != NULL:
        verdict.upheaval = upheaval_on(plan, route, kind, newcomer)
    return verdict


cdef inline bint may_gain(Plan plan, int route, int kind) noexcept nogil:
    """On the same tariff, only a route with an excess can."""
    return (
        plan.routes[route].excess > 0
        or plan.net.kinds[kind].tariff != vehicle_of(plan, route).tariff
    )


cdef int likeliest_kind(Plan plan, int route, Weights weights, double* rise) noexcept nogil:
    """The idle kind that promises to lower the route's price most, or else its own."""
    cdef int i, kind, best = plan.kinds[route]
    cdef double guess
    rise[0] = 0
    if not (plan.net.has_tariffs or plan.routes[route].excess > 0):
        return best
    cdef int first = first_kind_to_try(plan)
    for i in range(min(plan.net.kind_count, MOST_KINDS_TRIED)):
        kind = (first + i) % plan.net.kind_count
        if plan.idle[kind] > 0 and kind != plan.kinds[route] and may_gain(plan, route, kind):
            guess = guess_rise(plan, route, kind, weights)
            if guess < rise[0]:
                best, rise[0] = kind, guess
    return best


cdef double guess_price_of_time(Plan plan, int route, const Kind* new) noexcept nogil:
    """What a route's price lacks, if its day stays as long and as late on the new vehicle."""
    cdef const Kind* old = vehicle_of(plan, route)
    cdef const Head* whole = &plan.segments[route_end(plan, route)].head
    cdef double day = whole.span.duration, driving = whole.tally.driving
    return (
        plan.routes[route].cost - price_of_route(old, whole.tally.distance, driving)
        + price_of_day(new, day, driving) - price_of_day(old, day, driving)
    )


cdef inline double guess_rise(Plan plan, int route, int kind, Weights weights) noexcept nogil:
    cdef Verdict verdict = estimate_on_vehicle(plan, route, kind, 0)
    verdict.warp = max(verdict.warp, plan.routes[route].warp)
    if plan.net.prices_time:
        verdict.cost += guess_price_of_time(plan, route, &plan.net.kinds[kind])
        verdict.lateness = plan.routes[route].lateness
    return price_rise(plan, route, verdict, weights)


cdef inline Draft* draft_on(Plan plan, int slot, int route, int kind) noexcept nogil:
    cdef Draft* draft = draft_rest(plan, slot, route)
    draft.kind = kind
    return draft


cdef inline double rise_with(Plan plan, int route, Draft* draft, Weights weights) noexcept nogil:
    return price_rise(plan, route, judge(&plan.net, draft, &plan.work), weights)


cdef inline bint pays(Plan plan, double rise) noexcept nogil:
    return rise < -1e-9 * plan.net.typical_cost


cdef void drop_idle_reloads(Plan plan, int route, Weights weights) noexcept nogil:
    cdef const Kind* kind = vehicle_of(plan, route)
    cdef int node = first_stop(plan, route)
    cdef double merged
    cdef Draft* draft
    while is_customer(plan, node):
        if plan.segments[node].reloads:
            merged = (
                plan.segments[plan.visits[node].previous].head.trip.demand
                + plan.segments[node].tail.trip.demand
            )
            if merged <= kind.capacity[0]:
                draft = draft_rest(plan, 0, route)
                draft.stops[plan.visits[node].position - 1] = node
                if rise_with(plan, route, draft, weights) <= 0:
                    plan.adopt(route, draft)
        node = plan.visits[node].next


cdef void try_other_depots(Plan plan, int route, Weights weights) noexcept nogil:
    """For each reload, since the stops beside it may have changed."""
    cdef const Kind* kind = vehicle_of(plan, route)
    cdef int reload, origin, node = first_stop(plan, route)
    cdef Draft* draft
    while is_customer(plan, node):
        origin = plan.visits[node].previous
        for reload in range(1, kind.base_count + 1 if plan.segments[node].reloads else 0):
            plan.work += 1
            if reload != plan.segments[node].reloads and (
                plan.routes[route].warp > 0
                or price_via_depot(&plan.net, kind, origin, reload, node)
                < price_via_depot(&plan.net, kind, origin, plan.segments[node].reloads, node)
            ):
                draft = draft_rest(plan, 0, route)
                draft.stops[plan.visits[node].position - 1] = with_reload(node, reload)
                if pays(plan, rise_with(plan, route, draft, weights)):
                    plan.adopt(route, draft)
        node = plan.visits[node].next


cdef void try_swapping_vehicles(Plan plan, int route, int other, Weights weights) noexcept nogil:
    cdef int kind = plan.kinds[route], other_kind = plan.kinds[other]
    if kind == other_kind or plan.routes[other].size == 0:
        return
    if not (may_gain(plan, route, other_kind) or may_gain(plan, other, kind)):
        return
    if not pays(
        plan, guess_rise(plan, route, other_kind, weights) + guess_rise(plan, other, kind, weights)
    ):
        return
    cdef Draft* draft = draft_on(plan, 0, route, other_kind)
    cdef Draft* other_draft = draft_on(plan, 1, other, kind)
    if pays(
        plan, rise_with(plan, route, draft, weights) + rise_with(plan, other, other_draft, weights)
    ):
        plan.adopt(route, draft)
        plan.adopt(other, other_draft)


cdef double saving_in_sight(Plan plan, Weights weights) noexcept nogil:
    """What other vehicles might save on the routes that changed since the last commit."""
    cdef double saving = 0, rise
    cdef int i
    for i in range(plan.touched.count if plan.net.kind_count > 1 else 0):
        if plan.routes[plan.touched.members[i]].size:
            likeliest_kind(plan, plan.touched.members[i], weights, &rise)
            saving -= rise
    return saving


cdef void refit(Plan plan, Weights weights) noexcept nogil:
    """Lower the price of the routes that changed since the last commit, keeping their stops."""
    cdef int i, j, route, kind
    cdef double rise
    cdef Draft* draft
    for i in range(plan.touched.count if plan.net.has_choices else 0):
        route = plan.touched.members[i]
        if plan.routes[route].size == 0:
            continue
        if plan.segments[route_end(plan, route)].head.tally.reloads:
            drop_idle_reloads(plan, route, weights)
            if vehicle_of(plan, route).base_count > 1:
                try_other_depots(plan, route, weights)
        if plan.net.kind_count == 1:
            continue
        kind = likeliest_kind(plan, route, weights, &rise)
        if pays(plan, rise):
            draft = draft_on(plan, 0, route, kind)
            if pays(plan, rise_with(plan, route, draft, weights)):
                plan.adopt(route, draft)
        for j in range(max(0, i - MOST_SWAP_PARTNERS), i):
            try_swapping_vehicles(plan, route, plan.touched.members[j], weights)
