"""Drafting a changed route, and making the change."""

from .plan cimport first_stop, is_customer, link, route_end, route_start
from .problem cimport partner_of
from .ruled.segments cimport with_reload


cdef inline void add(Draft* draft, int customer, int reloads) noexcept nogil:
    """A mark on the first stop lasts only if the vehicle is under way."""
    draft.stops[draft.count] = with_reload(customer, reloads)
    draft.count += 1


cdef inline int reloads_before(Plan plan, int node) noexcept nogil:
    return plan.segments[node].reloads


cdef inline void fill_gap(
    Draft* draft, int customer, Gap gap, int* owed, int* own
) noexcept nogil:
    """`owed` is the reload of a stop that has left, and `own` that of the next stop."""
    if gap.reloads == AS_THEY_FALL:
        add(draft, customer, owed[0])
    else:
        add(draft, customer, gap.reloads & BEFORE)
        own[0] = after_of(gap.reloads)
    owed[0] = 0


cdef Draft* draft_route(
    Plan plan, int slot, int route, int first, Gap first_gap, int second, Gap second_gap
) noexcept nogil:
    """The route without those who are `leaving`, and with up to two stops more."""
    cdef Draft* draft = &plan.drafts[slot]
    cdef int node = route_start(plan, route), end = route_end(plan, route), tail
    cdef int owed = 0, own
    draft.kind, draft.count = plan.kinds[route], 0
    while True:
        tail = plan.visits[node].next
        own = reloads_before(plan, tail)
        if node == first_gap.after:
            fill_gap(draft, first, first_gap, &owed, &own)
        if node == second_gap.after:
            fill_gap(draft, second, second_gap, &owed, &own)
        if tail == end:
            return draft
        node, owed = tail, owed or own
        if not plan.leaving[node]:
            add(draft, node, owed)
            owed = 0


cdef Draft* draft_splice(Plan plan, int slot, int head, int tail) noexcept nogil:
    """The stops up to `head`, on its vehicle, and then those from `tail`."""
    cdef Draft* draft = &plan.drafts[slot]
    cdef int node = route_start(plan, plan.visits[head].route)
    draft.kind, draft.count = plan.kinds[plan.visits[head].route], 0
    while node != head:
        node = plan.visits[node].next
        add(draft, node, reloads_before(plan, node))
    while is_customer(plan, tail):
        add(draft, tail, reloads_before(plan, tail))
        tail = plan.visits[tail].next
    return draft


cdef Draft* draft_placement(Plan plan, int customer, const Placement* placement) noexcept nogil:
    cdef Draft* draft = draft_route(
        plan, 0, plan.visits[placement.first.after].route,
        customer, placement.first, partner_of(&plan.net, customer), placement.second,
    )
    draft.kind = placement.kind
    return draft


cdef inline int link_in(Plan plan, int route, int customer, int after, int reloads) noexcept nogil:
    """Returns the next node."""
    cdef int tail = plan.visits[after].next
    link(plan, route, after, customer)
    link(plan, route, customer, tail)
    plan.segments[customer].reloads = 0 if reloads == AS_THEY_FALL else reloads & BEFORE
    if reloads != AS_THEY_FALL and is_customer(plan, tail):
        plan.segments[tail].reloads = after_of(reloads)
    return tail


cdef void place(Plan plan, int customer, const Placement* placement) noexcept nogil:
    cdef int head = placement.first.after, route = plan.visits[head].route, tail, after
    if plan.net.plain:
        plan.insert(customer, head)
    elif placement.kind != plan.kinds[route]:
        plan.adopt(route, draft_placement(plan, customer, placement))
    else:
        tail = link_in(plan, route, customer, head, placement.first.reloads)
        if placement.second.after != NOWHERE:
            after = customer if placement.second.after == head else placement.second.after
            customer = partner_of(&plan.net, customer)
            tail = link_in(plan, route, customer, after, placement.second.reloads)
        plan.refresh(route, head, tail)


cdef inline void attach_tail(Plan plan, int head, int first, int last) noexcept nogil:
    """End the route of `head` with first..last, or at once if `first` is a depot."""
    cdef int route = plan.visits[head].route, end = route_end(plan, route)
    if is_customer(plan, first):
        link(plan, route, head, first)
        link(plan, route, last, end)
        # Both routes end alike, so a tail's suffix data move with it.
        plan.refresh(route, head, first)
    else:
        link(plan, route, head, end)
        plan.refresh(route, head, end)


cdef void swap_tails(Plan plan, Move move) noexcept nogil:
    """In place, for routes that have no reloads, and whose vehicles are peers."""
    cdef int after_u = plan.visits[move.u].next, after_v = plan.visits[move.v].next
    cdef int last_of_u = plan.visits[route_end(plan, plan.visits[move.u].route)].previous
    cdef int last_of_v = plan.visits[route_end(plan, plan.visits[move.v].route)].previous
    attach_tail(plan, move.u, after_v, last_of_v)
    attach_tail(plan, move.v, after_u, last_of_u)


cdef int list_broken_pairs(Plan plan, int* pickups, int room) noexcept nogil:
    """Those of the touched routes that are split or reversed. It stops at one more than fit."""
    cdef int i, node, delivery, count = 0
    for i in range(plan.touched.count if plan.net.has_pairs else 0):
        node = first_stop(plan, plan.touched.members[i])
        while is_customer(plan, node):
            delivery = plan.net.sites[node].partner
            if delivery > 0 and (
                plan.visits[delivery].route != plan.visits[node].route
                or plan.visits[delivery].position < plan.visits[node].position
            ):
                if count == room:
                    return room + 1
                pickups[count], count = node, count + 1
            node = plan.visits[node].next
    return count
