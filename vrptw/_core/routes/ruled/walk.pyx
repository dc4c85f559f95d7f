"""The exact verdict on a route, in time proportional to its length."""

from libc.math cimport INFINITY

from ...arena cimport Arena
from ..bounds cimport departure_from
from ..legs cimport Leg, direct_leg, driving_on, driving_time, leg_between
from ..prices cimport price_of_day, price_of_route
from ..problem cimport (
    AFTER_RELOAD, Amount, Kind, Problem, came_before, has_moved, positive_part, was_planned,
)
from .labels cimport best_timetable, least_late
from .own_rules cimport add_own_rules, make_room_for_answers
from .pinned cimport pinned_day, warp_of_rides
from .reloads cimport nearest_reload
from .segments cimport (
    RELOAD,
    Span,
    Tail,
    Tally,
    drive,
    first_head,
    go_and_serve,
    join,
    last_tail,
    reload_before,
    settle,
    slack_at,
    spares_rests,
)
from .starts cimport Day
from .steps cimport Itinerary, lay_out, make_room_for_walks
from .timetables cimport Moments, first_moments, go_on_to, last_moments, warp_between
from .ways cimport LateLabel


cdef double excess_in(const Network* net, const Draft* draft, int measure) noexcept nogil:
    """Summed over the trips. What pairs carry stays on board through a reload."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef double capacity = kind.capacity[measure], excess = 0, level = 0, peak = 0
    cdef double loaded = kind.on_board[measure].demand, carried = kind.on_board[measure].carried
    cdef bint is_loading = not kind.is_under_way
    cdef const Amount* amount
    cdef int i
    for i in range(draft.count):
        if draft.stops[i] & RELOAD:
            excess += positive_part(loaded + peak - capacity)
            loaded, level, peak, is_loading = carried, 0, 0, True
        amount = &net.amounts[<size_t>(draft.stops[i] & ~RELOAD) * net.measures + measure]
        loaded, carried = loaded + is_loading * amount.demand, carried + amount.carried
        level += amount.change
        peak = max(peak, level)
    return excess + positive_part(loaded + peak - capacity)


cdef int count_unloaded(const Kind* kind, const Draft* draft) noexcept nogil:
    """The stops that come before the reload that they need."""
    cdef int i = 0, count = 0
    while i < draft.count and not draft.stops[i] & RELOAD:
        count += kind.allowed[draft.stops[i]] == AFTER_RELOAD
        i += 1
    return count


cdef int upheaval_of(const Network* net, const Draft* draft) noexcept nogil:
    cdef int i, customer, last = 0, upheaval = net.kinds[draft.kind].upheaval
    for i in range(draft.count):
        customer = draft.stops[i] & ~RELOAD
        upheaval += has_moved(net, customer, draft.kind) + came_before(net, customer, last)
        if was_planned(net, customer):  # or a new stop would hide that two have changed places
            last = customer
    return upheaval


cdef void price_lateness(
    Itinerary* route, const Tally* tally, Verdict* verdict, int64_t* work
) noexcept nogil:
    """Correct a verdict that took every window to be as wide as it may be."""
    cdef const Kind* kind = route.kind
    cdef LateLabel best = least_late(route, INFINITY if verdict.warp else kind.max_duration, work)
    if kind.has_wages and best.span.duration < INFINITY:
        verdict.cost = max(
            verdict.cost,
            price_of_route(kind, tally.distance, tally.driving)
            + price_of_day(kind, best.span.duration, tally.driving),
        )
    verdict.cost += best.paid
    verdict.lateness = best.unpriced


cdef inline void add_times(
    const Network* net, const Draft* draft, Tally tally, int last_call, bint is_exact,
    Verdict* verdict, int64_t* work,
) noexcept nogil:
    """To the verdict of the joins, which must remain a bound: a late day may look shorter."""
    cdef Itinerary* route = lay_out(net, draft, last_call)
    cdef const Kind* kind = route.kind
    cdef Verdict own
    cdef Span span
    cdef Day day
    if kind.joins_but_for_rides:
        verdict.warp = max(verdict.warp, warp_of_rides(net, route, work))
        return
    if kind.is_pinned:
        day = pinned_day(net, route, work)
        tally.driving = max(tally.driving, day.driving if kind.periods != NULL else 0)
        own = settle(net, kind, tally, day.warp, day.length)
        verdict.warp, verdict.lateness = max(verdict.warp, own.warp), day.unpriced
        verdict.cost = max(verdict.cost, own.cost) + day.paid
        return
    if not is_exact:
        span = best_timetable(route, work)
        own = settle(net, kind, tally, span.warp, span.duration)
        verdict.warp = max(own.warp, verdict.warp if kind.rest_count or kind.must_tip else 0)
        if kind.has_wages or last_call:
            verdict.cost = max(verdict.cost, own.cost)
    if net.has_soft_windows:
        if kind.rest_count:  # the walk above has taken the promises out
            lay_out(net, draft, last_call)
        price_lateness(route, &tally, verdict, work)


cdef bint has_to_tip(const Network* net, const Draft* draft) noexcept nogil:
    cdef int i
    for i in range(draft.count - 1, -1, -1):
        if net.collects[draft.stops[i] & ~RELOAD]:
            return True
        if draft.stops[i] & RELOAD:
            return False
    return net.kinds[draft.kind].has_collected


cdef Tally with_last_call(
    const Network* net, const Draft* draft, Tally tally, int last_call
) noexcept nogil:
    """In place of the bound that the joins have for the way home."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef int here = draft.stops[draft.count - 1] & ~RELOAD, end = kind.start + 1
    cdef Leg bound = leg_between(net, kind, here, end)
    cdef Leg there = leg_between(net, kind, here, last_call) if last_call else Leg(0, 0)
    cdef Leg home = direct_leg(net, kind, last_call or here, end)
    tally.distance += there.distance + home.distance - bound.distance
    tally.driving += kind.pace * (there.duration + home.duration - bound.duration)
    return tally


cdef inline bint is_better(Verdict one, Verdict other) noexcept nogil:
    if one.excess != other.excess:
        return one.excess < other.excess
    if one.warp != other.warp:
        return one.warp < other.warp
    if abs(one.lateness - other.lateness) > 1e-9 * one.lateness:
        return one.lateness < other.lateness
    return one.cost < other.cost


cdef int add_last_call(
    const Network* net, const Draft* draft, Tally tally, Verdict* verdict, int64_t* work
) noexcept nogil:
    """Walk a route whose vehicle may have to tip. Returns the best node for that, or 0."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef int last = draft.stops[draft.count - 1] & ~RELOAD, i, node, best = 0
    cdef int first = -1
    if has_to_tip(net, draft):
        first = nearest_reload(net, kind, last, kind.start + 1) - 1
    cdef Verdict own, bound = verdict[0]
    cdef Tally whole
    for i in range(1 if first < 0 else kind.base_count):
        node = 0 if first < 0 else kind.base + (first + i) % kind.base_count
        whole, own = with_last_call(net, draft, tally, node), bound
        own.cost = max(own.cost, price_of_route(kind, whole.distance, whole.driving))
        work[0] += 2
        if i and verdict.warp + verdict.lateness == 0 and own.cost >= verdict.cost:
            if verdict.excess == bound.excess:
                continue
        add_times(net, draft, whole, node, False, &own, work)
        if net.functions != NULL:
            add_own_rules(net, draft, node, &own, work)
        if i == 0 or is_better(own, verdict[0]):
            verdict[0], best = own, node
    return best


cdef Verdict judge_walked(
    const Network* net, const Draft* draft, const Head* whole, double warp, double slack,
    int64_t* work,
) noexcept nogil:
    """`whole` has driven the draft to its end. This adds what does not join.

    `warp` is that of its timetables, if its vehicle keeps them. `slack` is the least at any stop,
    if its vehicle may spare its rests.
    """
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Tail end = last_tail(net, kind)
    cdef Verdict verdict = join(net, kind, whole, &end)
    cdef Tally tally = whole.tally
    cdef int measure
    if draft.count and not kind.loads_join:
        tally.excess = 0
        for measure in range(net.measures):
            tally.excess += excess_in(net, draft, measure)
        if kind.is_under_way:
            tally.barred += count_unloaded(kind, draft)
        verdict.excess = settle(net, kind, tally, 0, 0).excess
        work[0] += draft.count * net.measures // 8
    if kind.keeps_timetables:
        verdict.warp = max(
            settle(net, kind, tally, warp, 0).warp, 0 if kind.periods == NULL else verdict.warp
        )
    if draft.count == 0 or kind.prices_join:
        return verdict
    cdef bint is_exact = kind.times_join or (
        kind.may_spare_rests and spares_rests(kind, whole, &end, slack)
    )
    if kind.must_tip:
        add_last_call(net, draft, tally, &verdict, work)
    elif net.has_soft_windows or not is_exact:
        add_times(net, draft, tally, 0, is_exact, &verdict, work)
    if net.functions != NULL and not kind.must_tip:
        add_own_rules(net, draft, 0, &verdict, work)
    if net.owners != NULL:
        verdict.upheaval = upheaval_of(net, draft)
    return verdict


cdef inline Head whole_of(const Network* net, const Draft* draft) noexcept nogil:
    """The draft loses the marks that its vehicle has no use for, as the route would."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Head head = first_head(net, kind)
    cdef int i, customer, here = kind.start
    cdef Leg leg
    for i in range(draft.count):
        customer = draft.stops[i] & ~RELOAD
        if draft.stops[i] & RELOAD and not (kind.reloads and (i or kind.is_under_way)):
            draft.stops[i] = customer
        leg = leg_between(net, kind, here, customer)
        go_and_serve(net, kind, &head, here, customer, leg, reload_before(draft.stops[i]))
        net.drives[i], here = driving_on(kind, leg), customer
    drive(kind, &head, leg_between(net, kind, here, kind.start + 1))
    return head


cdef double soonest_warp(const Network* net, const Draft* draft) noexcept nogil:
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Moments moments = first_moments(net, kind), last = last_moments(net, kind)
    cdef int i, stop, node, here = kind.start
    cdef double driving
    for i in range(draft.count + 1):
        stop = draft.stops[i] if i < draft.count else kind.start + 1
        node = stop & ~RELOAD
        driving = net.drives[i] if i < draft.count else driving_time(net, kind, here, node)
        go_on_to(net, kind, &moments, here, node, driving, reload_before(stop))
        here = node
    return warp_between(kind, &moments, &last)


cdef double least_slack(const Network* net, const Draft* draft, int64_t* work) noexcept nogil:
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef double slack = INFINITY, time = departure_from(net, kind.start, 0)
    cdef int i
    for i in range(draft.count):
        time = departure_from(net, draft.stops[i], time + net.drives[i])
        slack = min(slack, slack_at(&net.sites[draft.stops[i]], time))
    work[0] += draft.count // 4
    return slack


cdef Verdict judge(const Network* net, const Draft* draft, int64_t* work) noexcept nogil:
    cdef Head whole = whole_of(net, draft)
    work[0] += 3 + draft.count * 2 // 3
    cdef double warp = 0
    if net.kinds[draft.kind].keeps_timetables:
        warp = soonest_warp(net, draft)
        work[0] += draft.count // 2
    cdef double slack = 0
    if net.kinds[draft.kind].may_spare_rests:
        slack = least_slack(net, draft, work)
    return judge_walked(net, draft, &whole, warp, slack, work)


cdef int last_call_of(const Network* net, const Draft* draft, Tally* tally) noexcept nogil:
    """The node where it tips, or 0. The tally gets the way that it really drives."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Head whole = whole_of(net, draft)
    cdef Tail end = last_tail(net, kind)
    cdef Verdict verdict = join(net, kind, &whole, &end)
    cdef int64_t work = 0
    tally[0] = whole.tally
    if not (kind.must_tip and draft.count):
        return 0
    cdef int node = add_last_call(net, draft, whole.tally, &verdict, &work)
    tally[0] = with_last_call(net, draft, whole.tally, node)
    return node


cdef double length_of(const Network* net, const Draft* draft) noexcept nogil:
    cdef Tally tally
    last_call_of(net, draft, &tally)
    return tally.distance


def routes_in_tour(Problem problem, const int[::1] tour):
    """For each route of a real day, its distance, and where it tips: among its bases, or None."""
    cdef Network net = problem.net
    cdef Arena memory = Arena()
    cdef Draft draft
    cdef Tally tally
    cdef int i, node, begin = 0
    make_room_for_walks(&net, memory)
    make_room_for_answers(&net, memory)
    routes = []
    for i in range(tour.shape[0]):
        if tour[i] <= 0:
            draft, begin = Draft(-tour[i], i - begin, <int*>&tour[begin]), i + 1
            node = last_call_of(&net, &draft, &tally)
            routes.append((tally.distance, node - net.kinds[draft.kind].base if node else None))
    return routes
