"""The moves under the rules of a real day. Between routes, a pair moves as one."""

from libc.math cimport INFINITY

from ...rng cimport below
from ..bounds cimport (
    departure_from,
    forced_warp,
    is_late_at,
    least_time_between,
    least_warp_via,
    warp_at,
    warp_in_tail,
)
from ..legs cimport driving_time, leg_between
from ..penalties cimport at_stake
from ..plain.schedule cimport Visit
from ..plan cimport Route, is_customer, mark_leaving, route_end, tail_after, vehicle_at, violated
from ..problem cimport Kind, Network, partner_of
from ..trials cimport (
    CHANGE_VEHICLE,
    EXCHANGE,
    NOWHERE,
    RELOCATE,
    SWAP_VEHICLES,
    TOGGLE_RELOAD,
    TWO_OPT_STAR,
    draft_rest,
    draft_route,
    draft_splice,
    gap_after,
    swap_tails,
)
from .segments cimport (
    Head,
    Tail,
    Tally,
    Verdict,
    append,
    drive,
    end_of,
    join,
    service_at,
    slack_at,
    spares_rests,
    with_reload,
)
from .timetable_joins cimport warp_of_splice
from .vehicles cimport estimate_on_vehicle
from .walk cimport judge

# When a pair's other end looks for a gap, a unit of lateness outweighs this much driving.
cdef double LATENESS_OVER_DETOUR = 1000


cdef Move vehicle_move(Plan plan, int node, int other) noexcept nogil:
    """At random: a reload before the node, another vehicle for its route, or a swap of two."""
    cdef const Network* net = &plan.net
    cdef bint may_reload = vehicle_at(plan, node).reloads > 0
    if net.kind_count == 1 or (may_reload and below(&plan.rng, 2)):
        return Move(TOGGLE_RELOAD, node, node)
    if plan.visits[node].route != plan.visits[other].route and below(&plan.rng, 2):
        return Move(SWAP_VEHICLES, node, other)
    return Move(CHANGE_VEHICLE + below(&plan.rng, net.kind_count), node, node)


cdef inline bint stays_in_order(Plan plan, int customer, double position) noexcept nogil:
    cdef int partner = plan.net.sites[customer].partner
    if partner > 0:
        return position < plan.visits[partner].position
    return partner == 0 or position > plan.visits[-partner].position


cdef bint rules_allow(Plan plan, Move move) noexcept nogil:
    """Whether pairs stay whole and in order, and a vehicle that is asked for is there."""
    cdef const Visit* u = &plan.visits[move.u]
    cdef const Visit* v = &plan.visits[move.v]
    cdef int first = plan.net.sites[move.u].partner, second = plan.net.sites[move.v].partner
    if move.kind == TWO_OPT_STAR:
        return plan.segments[move.u].on_board == 0 and plan.segments[move.v].on_board == 0
    if move.kind == RELOCATE:
        if u.route == v.route:
            return stays_in_order(plan, move.u, v.position + 0.5)
        return first == 0 or plan.routes[u.route].size > 2
    if move.kind == EXCHANGE:
        if u.route == v.route:
            return (
                stays_in_order(plan, move.u, v.position)
                and stays_in_order(plan, move.v, u.position)
            )
        return (first > 0) == (second > 0) and (first < 0) == (second < 0)
    if plan.routes[u.route].size == 0 or plan.routes[v.route].size == 0:
        return False
    if move.kind == TOGGLE_RELOAD:
        return u.position > 1 - vehicle_at(plan, move.u).is_under_way
    if move.kind == SWAP_VEHICLES:
        return plan.kinds[u.route] != plan.kinds[v.route]
    cdef int kind = move.kind - CHANGE_VEHICLE
    return kind != plan.kinds[u.route] and plan.idle[kind] > 0


cdef int gap_for_partner(Plan plan, int customer, int after) noexcept nogil:
    """A guess at where the other end fits best if the customer follows `after`."""
    cdef const Network* net = &plan.net
    cdef const Visit* visits = plan.visits
    cdef int partner = partner_of(net, customer), best = after, node = after, here, tail, next
    cdef bint looks_ahead = net.sites[customer].partner > 0
    cdef const Kind* kind = vehicle_at(plan, after)
    cdef double there, onward, arrival, score, least = INFINITY
    while True:
        here, next = customer if node == after and looks_ahead else node, visits[node].next
        tail = customer if node == after and not looks_ahead else next
        there = driving_time(net, kind, here, partner)
        onward, arrival = driving_time(net, kind, partner, tail), visits[node].departure + there
        score = there + onward - driving_time(net, kind, here, tail) + LATENESS_OVER_DETOUR * (
            warp_at(net, partner, arrival)
            + warp_in_tail(visits, next, departure_from(net, partner, arrival) + onward)
        )
        if score < least:
            best, least = node, score
        plan.work += 1
        if looks_ahead:
            node = next
            if not is_customer(plan, node) or is_late_at(net, partner, visits[node].departure):
                return best
        elif not is_customer(plan, node) or visits[node].latest_start < net.sites[partner].ready:
            return best
        else:
            node = visits[node].previous


cdef inline void draft_swap(Plan plan, int slot, int old, int new) noexcept nogil:
    """Each end of the new request takes the place of that end of the old one."""
    cdef int old_partner = partner_of(&plan.net, old)
    mark_leaving(plan, old, True)
    draft_route(
        plan, slot, plan.visits[old].route, new, gap_after(old),
        partner_of(&plan.net, new), gap_after(old_partner if old_partner else NOWHERE),
    )
    mark_leaving(plan, old, False)


cdef void draft_relocation(Plan plan, int u, int v) noexcept nogil:
    cdef int partner = partner_of(&plan.net, u), target = plan.visits[v].route
    cdef int other = gap_for_partner(plan, u, v) if partner else NOWHERE
    mark_leaving(plan, u, True)
    draft_rest(plan, 0, plan.visits[u].route)
    mark_leaving(plan, u, False)
    if plan.net.sites[u].partner < 0:
        draft_route(plan, 1, target, partner, gap_after(other), u, gap_after(v))
    else:
        draft_route(plan, 1, target, u, gap_after(v), partner, gap_after(other))


cdef void draft_move(Plan plan, Move move) noexcept nogil:
    """The route of u goes into the first draft, and that of v, if it is another, the second."""
    cdef int u = move.u, v = move.v, source = plan.visits[u].route, target = plan.visits[v].route
    cdef bint swaps = move.kind == EXCHANGE
    cdef int reload
    if move.kind >= CHANGE_VEHICLE:
        draft_rest(plan, 0, source).kind = move.kind - CHANGE_VEHICLE
    elif move.kind == SWAP_VEHICLES:
        draft_rest(plan, 0, source).kind = plan.kinds[target]
        draft_rest(plan, 1, target).kind = plan.kinds[source]
    elif move.kind == TOGGLE_RELOAD:
        reload = (plan.segments[u].reloads + 1) % (vehicle_at(plan, u).base_count + 1)
        draft_rest(plan, 0, source).stops[plan.visits[u].position - 1] = with_reload(u, reload)
    elif move.kind == TWO_OPT_STAR:
        draft_splice(plan, 0, u, plan.visits[v].next)
        draft_splice(plan, 1, v, plan.visits[u].next)
    elif source == target:
        plan.leaving[u], plan.leaving[v] = True, swaps
        draft_route(plan, 0, source, u, gap_after(v), v, gap_after(u if swaps else NOWHERE))
        plan.leaving[u] = plan.leaving[v] = False
    elif swaps:
        draft_swap(plan, 0, u, v)
        draft_swap(plan, 1, v, u)
    else:
        draft_relocation(plan, u, v)


cdef inline double slack_of(Plan plan, int node) noexcept nogil:
    """The least in its route, whose vehicle may spare its rests."""
    return plan.segments[route_end(plan, plan.visits[node].route)].room


cdef Verdict joined(
    Plan plan, int head_node, int customer, int tail_node, bint* times_join
) noexcept nogil:
    """A head, a customer unless it is 0, and a tail. Only a peer's tail gives more than a bound."""
    cdef const Network* net = &plan.net
    cdef const Kind* kind = vehicle_at(plan, head_node)
    cdef Head head = plan.segments[head_node].head
    cdef Tail spare, foreign
    cdef const Tail* tail = tail_after(plan, customer if customer else head_node, tail_node, &spare)
    if customer:
        drive(kind, &head, leg_between(net, kind, head_node, customer))
        append(net, kind, &head, head_node, customer)
    cdef double slack = 0
    if kind.may_spare_rests and vehicle_at(plan, tail_node).may_spare_rests:
        slack = min(slack_of(plan, head_node), slack_of(plan, tail_node))
        if customer:
            slack = min(slack, slack_at(&net.sites[customer], end_of(head.span)))
    if vehicle_at(plan, tail_node).peers != kind.peers:
        tail_node = tail_node if is_customer(plan, tail_node) else kind.start + 1
        foreign = Tail(
            service_at(&net.sites[tail_node]), tail.trip, Tally(0, 0, 0, tail.tally.stops, 0, 0)
        )
        tail = &foreign
    drive(kind, &head, leg_between(net, kind, customer if customer else head_node, tail_node))
    plan.work += 1
    if not kind.times_join:
        times_join[0] &= kind.may_spare_rests and spares_rests(kind, &head, tail, slack)
    return join(net, kind, &head, tail)


cdef inline double least_warp(Plan plan, Move move) noexcept nogil:
    """From u and its new neighbours alone."""
    cdef const Network* net = &plan.net
    cdef const Visit* v = &plan.visits[move.v]
    cdef int before = v.previous if move.kind == EXCHANGE else move.v, after = v.next
    cdef bint is_within = v.route == plan.visits[move.u].route
    if is_within:
        before = move.v if before == move.u else before
        after = move.v if after == move.u else after
    elif move.kind == EXCHANGE:
        before = partner_of(net, move.u) if before == partner_of(net, move.v) else before
        after = partner_of(net, move.u) if after == partner_of(net, move.v) else after
    cdef double there = least_time_between(net, vehicle_at(plan, move.v), before, move.u)
    cdef double onward = least_time_between(net, vehicle_at(plan, move.v), move.u, after)
    if move.kind == RELOCATE and not is_within:
        if net.metric:
            return least_warp_via(net, plan.visits, before, move.u, there, onward)
        if partner_of(net, move.u):
            there = onward = 0  # its other end may come between, as a shortcut
    return max(forced_warp(net, before, move.u, there), forced_warp(net, move.u, after, onward))


cdef inline void add_verdict(
    Plan plan, Change* change, Verdict verdict, double alpha
) noexcept nogil:
    change.penalty += verdict.excess + alpha * verdict.warp
    change.cost += verdict.cost + at_stake(plan, verdict.lateness, verdict.upheaval)


cdef bint judge_timetables(
    Plan plan, Move move, double alpha, double bound, Change* change
) noexcept nogil:
    """True if the new routes are on time, or if the old ones were and the new are too late."""
    cdef const Visit* u = &plan.visits[move.u]
    cdef const Visit* v = &plan.visits[move.v]
    cdef bint splices = move.kind == TWO_OPT_STAR, swaps = move.kind == EXCHANGE
    cdef double warp = 0
    if vehicle_at(plan, move.v).keeps_timetables:
        warp += warp_of_splice(
            plan, v.previous if swaps else move.v, 0 if splices else move.u,
            u.next if splices else v.next,
        )
    if vehicle_at(plan, move.u).keeps_timetables:
        warp += warp_of_splice(
            plan, move.u if splices else u.previous, move.v if swaps else 0,
            v.next if splices else u.next,
        )
    if warp == 0:
        return True
    change.penalty = max(change.penalty, alpha * warp)
    return change.penalty >= bound and not (
        violated(&plan.routes[u.route]) or violated(&plan.routes[v.route])
    )


cdef bint judge_quickly(
    Plan plan, Move move, double alpha, double bound, Change* change
) noexcept nogil:
    """Add the new routes' joins, or a bound on them. True if no walk can tell more."""
    cdef const Visit* u = &plan.visits[move.u]
    cdef const Visit* v = &plan.visits[move.v]
    cdef const Kind* source = vehicle_at(plan, move.u)
    cdef const Kind* target = vehicle_at(plan, move.v)
    cdef int head = v.previous if move.kind == EXCHANGE else move.v
    cdef int guest = move.v if move.kind == EXCHANGE else 0
    cdef bint times_join = True
    # For a change of vehicle the excess is a guess, as `estimate_on_vehicle` says.
    if move.kind >= CHANGE_VEHICLE:
        change.penalty += estimate_on_vehicle(plan, u.route, move.kind - CHANGE_VEHICLE, 0).excess
    elif move.kind == SWAP_VEHICLES:
        change.penalty += estimate_on_vehicle(plan, u.route, plan.kinds[v.route], 0).excess
    elif move.kind == TOGGLE_RELOAD:
        pass
    elif source.reloads or target.reloads or u.route == v.route or (
        move.kind != TWO_OPT_STAR and plan.net.sites[move.u].partner
    ):
        change.penalty += 0 if move.kind == TWO_OPT_STAR else alpha * least_warp(plan, move)
    else:
        if move.kind == TWO_OPT_STAR:
            add_verdict(plan, change, joined(plan, move.v, 0, u.next, &times_join), alpha)
        else:
            add_verdict(plan, change, joined(plan, head, move.u, v.next, &times_join), alpha)
        if change.penalty >= bound:
            return True
        if move.kind == TWO_OPT_STAR:
            add_verdict(plan, change, joined(plan, move.u, 0, v.next, &times_join), alpha)
        else:
            add_verdict(plan, change, joined(plan, u.previous, guest, u.next, &times_join), alpha)
        if change.penalty < bound and (
            source.excess_joins and target.excess_joins and times_join
            and (move.kind != TWO_OPT_STAR or source.peers == target.peers)
            and (source.prices_join or bound < INFINITY)
        ):
            return not plan.net.has_timetables or judge_timetables(plan, move, alpha, bound, change)
    return change.penalty >= bound


cdef inline void take_off(Plan plan, Change* change, int route, double alpha) noexcept nogil:
    cdef const Route* sums = &plan.routes[route]
    change.penalty -= sums.excess + alpha * sums.warp
    change.cost -= sums.cost + at_stake(plan, sums.lateness, sums.upheaval)


cdef Change judge_ruled_move(Plan plan, Move move, double alpha, double bound) noexcept nogil:
    """If the change in penalty is no less than `bound`, any such value may stand for it.

    The change in cost is exact only without a bound.
    """
    cdef int source = plan.visits[move.u].route, target = plan.visits[move.v].route
    cdef Change change = Change(0, 0)
    take_off(plan, &change, source, alpha)
    if target != source:
        take_off(plan, &change, target, alpha)
    cdef Change quick = change
    if judge_quickly(plan, move, alpha, bound, &quick):
        return quick
    draft_move(plan, move)
    if target != source:
        add_verdict(plan, &change, judge(&plan.net, &plan.drafts[1], &plan.work), alpha)
    if target == source or change.penalty < bound:
        add_verdict(plan, &change, judge(&plan.net, &plan.drafts[0], &plan.work), alpha)
    return change


cdef void make_ruled_move(Plan plan, Move move) noexcept nogil:
    cdef int source = plan.visits[move.u].route, target = plan.visits[move.v].route
    cdef const Kind* kind = vehicle_at(plan, move.u)
    if move.kind == TWO_OPT_STAR and kind.peers == vehicle_at(plan, move.v).peers:
        if not kind.reloads:
            swap_tails(plan, move)
            return
    draft_move(plan, move)
    plan.adopt(source, &plan.drafts[0])
    if target != source:
        plan.adopt(target, &plan.drafts[1])


cdef double warp_without(Plan plan, int customer) noexcept nogil:
    """A bound on the warp of the customer's route without it."""
    cdef const Visit* visit = &plan.visits[customer]
    cdef bint times_join = True
    return joined(plan, visit.previous, 0, visit.next, &times_join).warp
