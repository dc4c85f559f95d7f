"""The scan of one route for a place, under the rules of a real day.

Each place meets the cheapest question first: what its legs cost, then the join of its head and
tail, and only if it would still be the best so far, its timetables and the walk.
"""

from libc.math cimport INFINITY

from ...rng cimport uniform
from ..bounds cimport least_warp_via
from ..legs cimport Leg, driving_on, leg_between
from ..penalties cimport price_rise
from ..plain.schedule cimport Visit
from ..plan cimport Rating, first_chance, is_customer, route_end, tail_after, vehicle_at
from ..prices cimport price_of_leg
from ..problem cimport Network, Site, partner_of, positive_part
from ..trials cimport BEFORE, NOWHERE, Gap, after_of, draft_placement, nth_way
from .reloads cimport price_via_depot
from .segments cimport (
    Head,
    Tail,
    Verdict,
    end_of,
    go,
    go_and_serve,
    join,
    last_place,
    slack_at,
    spares_rests,
)
from .steps cimport noise_at
from .timetable_joins cimport warp_of_placement
from .walk cimport judge

# A walk for every gap is quadratic in the length of a route, and a first plan then cubic.
cdef int LONGEST_WALKED_EVERYWHERE = 100
# The same where a walk takes several passes, or has many labels.
cdef int LONGEST_WALKED_SLOWLY = 15


cdef inline bint tolerates_warp(const Search* search) noexcept nogil:
    return search.manner == BLINKING and search.weights.warp < feasible_bound()


cdef inline double tolerated_warp(Plan plan, const Scan* scan) noexcept nogil:
    """With more, no place can win. A guess where a shortcut could pay for some more warp."""
    return (
        plan.routes[scan.route].warp
        + positive_part(to_beat(scan.search) - scan.floor) / scan.search.weights.warp
    )


cdef inline bint has_chance(Plan plan, Scan* scan, double added) noexcept nogil:
    """At random, the least of random keys wins, so that few places need a verdict."""
    scan.trial.cost = uniform(&plan.rng) if scan.search.manner == AT_RANDOM else scan.floor + added
    return scan.trial.cost < scan.search.best.cost


cdef inline void walk_and_offer(Plan plan, Scan* scan, Placement* trial) noexcept nogil:
    cdef Search* search = scan.search
    cdef Verdict own = judge(&plan.net, draft_placement(plan, search.customer, trial), &plan.work)
    offer(plan, search, trial, price_rise(plan, scan.route, own, search.weights))


cdef void put_on_shortlist(Shortlist* shortlist, Placement trial, double rise) noexcept nogil:
    cdef int i = shortlist.count
    trial.cost, shortlist.count = rise, min(i + 1, MOST_SHORTLISTED)
    while i and shortlist.places[i - 1].cost > rise:
        if i < MOST_SHORTLISTED:
            shortlist.places[i] = shortlist.places[i - 1]
        i -= 1
    if i < MOST_SHORTLISTED:
        shortlist.places[i] = trial


cdef void consider(Plan plan, Scan* scan, const Head* head, int origin, int tail) noexcept nogil:
    """The head has driven from the origin to the tail."""
    cdef Search* search = scan.search
    cdef Tail spare
    cdef const Tail* rest = tail_after(plan, origin, tail, &spare)
    cdef Verdict verdict = join(&plan.net, scan.kind, head, rest)
    cdef double rise = price_rise(plan, scan.route, verdict, search.weights) + scan.offset
    cdef bint is_exact = scan.is_exact
    cdef double warp
    plan.work += 2
    if scan.minds_rides and scan.kind.joins_but_for_rides and tolerates_warp(search):
        # A guess: the route has its true verdict once the place is taken.
        is_exact = plan.net.functions == NULL
    if scan.may_spare_rests and rise < to_beat(search):
        is_exact = spares_rests(scan.kind, head, rest, scan.slack)
    if scan.joins_timetables and rise < to_beat(search):
        warp = warp_of_placement(plan, search.customer, &scan.trial)
        if warp > 0 and search.manner == EXACTLY and search.weights.warp < feasible_bound():
            is_exact = False
        elif warp > verdict.warp:
            verdict.warp = warp
            rise = price_rise(plan, scan.route, verdict, search.weights) + scan.offset
    if is_exact or rise >= to_beat(search):
        offer(plan, search, &scan.trial, rise)
    elif scan.shortlist == NULL:
        walk_and_offer(plan, scan, &scan.trial)
    else:
        put_on_shortlist(scan.shortlist, scan.trial, rise)


cdef inline double price_of_detour(const Kind* kind, Leg there, Leg onward, Leg old) noexcept nogil:
    return price_of_leg(kind, there) + price_of_leg(kind, onward) - price_of_leg(kind, old)


cdef inline double cost_from(
    const Network* net, const Kind* kind, int origin, int target, Leg direct, int reloads
) noexcept nogil:
    if reloads:
        return price_via_depot(net, kind, origin, reloads, target)
    return price_of_leg(kind, direct)


cdef inline int choices_of_reloads(
    Plan plan, int node, int tail, bint has_one, bint may_add
) noexcept nogil:
    """A bit for each `nth_way` that is open here."""
    if has_one:
        return 0b110 | may_add << 3
    if not may_add:
        return 1
    cdef bint has_left = is_customer(plan, node) or vehicle_at(plan, node).is_under_way
    return 1 | has_left << 1 | is_customer(plan, tail) << 2


cdef inline double price_of_warp(
    Plan plan, const Scan* scan, int node, int stop, Leg there, Leg onward
) noexcept nogil:
    """The least, if this stop alone follows the node."""
    cdef const Kind* kind = scan.kind
    cdef double late = least_warp_via(
        &plan.net, plan.visits, node, stop, driving_on(kind, there), driving_on(kind, onward)
    )
    if scan.minds_rides:
        late = max(
            late,
            kind.pace * (there.duration + onward.duration - plan.visits[node].leg.duration)
            + plan.net.sites[stop].service - plan.segments[node].room,
        )
    return scan.search.weights.warp * positive_part(late - plan.routes[scan.route].warp)


cdef void rate_deliveries(Plan plan, Scan* scan, int node) noexcept nogil:
    """What the delivery adds in each gap after the node's, and the least from each gap on."""
    cdef const Network* net = &plan.net
    cdef const Visit* visits = plan.visits
    cdef int delivery = partner_of(net, scan.search.customer), first = visits[node].position + 1
    cdef const Kind* kind = scan.kind
    cdef const Site* site = &net.sites[delivery]
    cdef double tolerated = tolerated_warp(plan, scan), least = INFINITY
    cdef int position = first, judged = 0
    cdef Leg there, onward
    node = visits[node].next
    while is_customer(plan, node) and visits[node].departure <= site.due + tolerated:
        plan.ratings[position].here = INFINITY
        if visits[visits[node].next].latest_start >= site.ready + site.service - tolerated:
            there = leg_between(net, kind, node, delivery)
            onward = leg_between(net, kind, delivery, visits[node].next)
            plan.ratings[position].here = (
                price_of_detour(kind, there, onward, visits[node].leg)
                + price_of_warp(plan, scan, node, delivery, there, onward)
            )
            judged += 1
        node, position = visits[node].next, position + 1
    scan.last_rated = position - 1
    for position in range(scan.last_rated, first - 1, -1):
        plan.ratings[position].onward = least = min(least, plan.ratings[position].here)
    plan.work += 1 + judged + (scan.last_rated - first) // 4


cdef inline void try_delivery(
    Plan plan, Scan* scan, const Head* head, int here, int node, Leg onward, int reloads,
    double added,
) noexcept nogil:
    """In the gap after `node`. The head ends `here`, which is the node or the pickup after it."""
    cdef const Network* net = &plan.net
    cdef const Kind* kind = scan.kind
    cdef int delivery = partner_of(net, scan.search.customer), tail = plan.visits[node].next
    cdef int index, way
    cdef int ways = choices_of_reloads(plan, here, tail, reloads > 0, kind.reloads > 0)
    cdef Leg there = leg_between(net, kind, here, delivery)
    cdef Leg back = leg_between(net, kind, delivery, tail)
    cdef Head trial
    added -= cost_from(net, kind, here, tail, onward, reloads)
    for index in range(4 * kind.base_count if kind.reloads else 1):
        way = nth_way(index & 3, 1 + index // 4, reloads)
        if ways >> (index & 3) & 1 and (way or index == 0) and has_chance(
            plan, scan,
            added + cost_from(net, kind, here, delivery, there, way & BEFORE)
            + cost_from(net, kind, delivery, tail, back, after_of(way)),
        ):
            trial, scan.trial.second = head[0], Gap(node, way)
            go_and_serve(net, kind, &trial, here, delivery, there, way & BEFORE)
            go(net, kind, &trial, delivery, tail, back, after_of(way))
            consider(plan, scan, &trial, last_place(kind, delivery, after_of(way)), tail)
    plan.work += 1


cdef void scan_for_delivery(
    Plan plan, Scan* scan, Head* head, int node, Leg onward, int reloads, double added, double late
) noexcept nogil:
    """The head ends at the pickup, which follows `node`. `onward` is the leg to the next stop."""
    cdef int here = scan.search.customer, tail
    cdef const Site* site = &plan.net.sites[partner_of(&plan.net, here)]
    cdef double tolerated = tolerated_warp(plan, scan), spare
    cdef Rating rating = Rating(-INFINITY, -INFINITY)
    cdef double last_driving = INFINITY  # beyond it, the pair's ride is too long
    if scan.minds_rides:
        last_driving = head.tally.driving + tolerated + noise_at(scan.kind.closing)
        last_driving += plan.net.rides[partner_of(&plan.net, here)].from_pickup
    if scan.trusts_bounds and scan.last_rated == UNRATED:
        rate_deliveries(plan, scan, node)
    while head.span.warp <= tolerated and end_of(head.span) <= site.due + tolerated:
        tail = plan.visits[node].next
        spare = to_beat(scan.search) - scan.floor - added - late
        if rating.here < spare:
            if plan.visits[tail].latest_start >= site.ready + site.service - tolerated:
                try_delivery(plan, scan, head, here, node, onward, reloads, added)
        if not is_customer(plan, tail):
            return
        if scan.trusts_bounds:
            if plan.visits[tail].position > scan.last_rated:
                return
            rating = plan.ratings[plan.visits[tail].position]
            if rating.onward >= spare:
                return
        go_and_serve(&plan.net, scan.kind, head, here, tail, onward, reloads)
        last_driving -= plan.net.sites[tail].service
        if head.tally.driving > last_driving:
            return
        here = node = tail
        onward, reloads = plan.visits[node].leg, plan.segments[plan.visits[node].next].reloads
        plan.work += 1


cdef inline bint is_promising(
    Plan plan, Scan* scan, int node, int way, Leg there, Leg onward, double added, double* late
) noexcept nogil:
    """By the new legs' cost, and the price of the time warp that they force."""
    cdef int customer = scan.search.customer
    cdef bint is_pair = plan.net.sites[customer].partner != 0
    late[0] = 0
    if not (may_win(plan, scan, added) if is_pair else has_chance(plan, scan, added)):
        return False
    if scan.trusts_bounds if is_pair else way == 0:
        late[0] = price_of_warp(plan, scan, node, customer, there, onward)
    return late[0] == 0 or scan.floor + added + late[0] < to_beat(scan.search)


cdef void try_gap(
    Plan plan, Scan* scan, int node, int way, Leg there, Leg onward, double added, double late
) noexcept nogil:
    cdef const Network* net = &plan.net
    cdef int customer = scan.search.customer, tail = plan.visits[node].next
    cdef Head head = plan.segments[node].head
    scan.trial.first = Gap(node, way)
    go_and_serve(net, scan.kind, &head, node, customer, there, way & BEFORE)
    if partner_of(net, customer):
        scan_for_delivery(plan, scan, &head, node, onward, after_of(way), added, late)
    else:
        if scan.may_spare_rests:
            scan.slack = min(
                plan.segments[route_end(plan, scan.route)].room,
                slack_at(&net.sites[customer], end_of(head.span)),
            )
        go(net, scan.kind, &head, customer, tail, onward, after_of(way))
        consider(plan, scan, &head, last_place(scan.kind, customer, after_of(way)), tail)


cdef inline void try_way(
    Plan plan, Scan* scan, int node, int way, Leg there, Leg onward, double added
) noexcept nogil:
    cdef double late
    if is_promising(plan, scan, node, way, there, onward, added, &late):
        try_gap(plan, scan, node, way, there, onward, added, late)


cdef void try_with_reloads(
    Plan plan, Scan* scan, int node, Leg there, Leg onward, bint may_add
) noexcept nogil:
    """One gap, in each way to reload around the new stop."""
    cdef const Network* net = &plan.net
    cdef const Kind* kind = scan.kind
    cdef int customer = scan.search.customer, tail = plan.visits[node].next, depot
    cdef int own = plan.segments[tail].reloads
    cdef int ways = choices_of_reloads(plan, node, tail, own > 0, may_add)
    cdef double old = cost_from(net, kind, node, tail, plan.visits[node].leg, own)
    cdef double to = price_of_leg(kind, there), on = price_of_leg(kind, onward)
    cdef double before = 0, after = 0
    if ways & 1:
        try_way(plan, scan, node, 0, there, onward, to + on - old)
    for depot in range(1, kind.base_count + 1):
        if ways & 2:
            before = price_via_depot(net, kind, node, depot, customer)
            try_way(plan, scan, node, nth_way(1, depot, own), there, onward, before + on - old)
        if ways & 4:
            after = price_via_depot(net, kind, customer, depot, tail)
            try_way(plan, scan, node, nth_way(2, depot, own), there, onward, to + after - old)
        if ways & 8:
            after = after if own == depot else price_via_depot(net, kind, customer, own, tail)
            try_way(plan, scan, node, nth_way(3, depot, own), there, onward, before + after - old)


cdef void scan_gaps(Plan plan, Scan* scan, int anchor) noexcept nogil:
    """Try the positions that the windows leave a chance."""
    cdef const Network* net = &plan.net
    cdef const Visit* visits = plan.visits
    cdef int customer = scan.search.customer, end = route_end(plan, scan.route)
    cdef const Kind* kind = scan.kind
    cdef const Site* site = &net.sites[customer]
    cdef double tolerated = tolerated_warp(plan, scan), added
    cdef int passed = 0, node, tail, reloads = plan.segments[end].head.tally.reloads
    if scan.search.only_beside:
        node = visits[anchor].previous if is_customer(plan, anchor) else anchor
        end = visits[anchor].next
    else:
        node = first_chance(plan, anchor, site.ready + site.service - tolerated, &passed)
    cdef bint may_add = reloads < scan.kind.reloads
    cdef Leg there, onward = leg_between(net, kind, node, customer)
    while node != end and visits[node].departure <= site.due + tolerated:
        tail = visits[node].next
        there = onward if net.symmetric else leg_between(net, kind, node, customer)
        onward = leg_between(net, kind, customer, tail)
        passed += 3
        if scan.search.only_after != NOWHERE and scan.search.only_after != node:
            pass
        elif reloads == 0 and not may_add:
            added = price_of_detour(kind, there, onward, visits[node].leg)
            try_way(plan, scan, node, 0, there, onward, added)
        else:
            try_with_reloads(plan, scan, node, there, onward, may_add)
            passed += 5 * kind.base_count
        node = tail
    plan.work += 2 + passed // 4


cdef void scan_long_route(Plan plan, Scan* scan, int anchor) noexcept nogil:
    """A guess: only the few places whose joins are cheapest get a walk."""
    cdef Shortlist shortlist
    cdef int i
    shortlist.count, scan.shortlist = 0, &shortlist
    scan_gaps(plan, scan, anchor)
    for i in range(shortlist.count):
        if shortlist.places[i].cost < to_beat(scan.search):
            walk_and_offer(plan, scan, &shortlist.places[i])
    scan.shortlist = NULL


cdef void scan_route(Plan plan, Scan* scan, int anchor) noexcept nogil:
    cdef bint is_long = plan.routes[scan.route].size > (
        LONGEST_WALKED_SLOWLY if scan.kind.walks_slowly else LONGEST_WALKED_EVERYWHERE
    )
    if is_long and not scan.is_exact and scan.search.manner != AT_RANDOM:
        scan_long_route(plan, scan, anchor)
    else:
        scan_gaps(plan, scan, anchor)
