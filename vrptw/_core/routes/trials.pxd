# How an operator describes a change that it has in mind, and drafts of the routes that result.

from .plan cimport Plan
from .ruled.segments cimport Draft

cdef enum:
    NOWHERE = -1                 # in place of a node to insert after
    BLINK_ODDS = 100             # one place in so many is passed over, so equal ruins end apart

cdef enum:
    RELOCATE                     # customer u goes after node v
    EXCHANGE                     # customers u and v exchange places
    TWO_OPT_STAR                 # two routes exchange the stops after u and after v
    TOGGLE_RELOAD                # the reload before customer u comes, takes the next depot, or goes
    SWAP_VEHICLES                # of the routes of u and v
    CHANGE_VEHICLE               # plus k: the route of u gets an idle vehicle of kind k

cdef enum:
    AS_THEY_FALL = -1            # the reloads stay where they are
    BEFORE = 0xFF                # these bits hold the reload before the new stop
    AFTER_SHIFT = 8              # and the higher ones that after it


cdef struct Move:
    int kind, u, v


cdef struct Gap:
    int after                    # a node, or NOWHERE
    int reloads                  # AS_THEY_FALL, or those before and after the new stop


cdef struct Placement:           # of a request: a customer, or a pair by its pickup
    Gap first
    Gap second                   # a pair's delivery; in the same gap it follows the pickup
    int kind                     # of the route's vehicle from then on
    double cost


cdef Draft* draft_route(
    Plan plan, int slot, int route, int first, Gap first_gap, int second, Gap second_gap
) noexcept nogil
cdef Draft* draft_splice(Plan plan, int slot, int head, int tail) noexcept nogil
cdef Draft* draft_placement(Plan plan, int customer, const Placement* placement) noexcept nogil
cdef void place(Plan plan, int customer, const Placement* placement) noexcept nogil
cdef void swap_tails(Plan plan, Move move) noexcept nogil
cdef int list_broken_pairs(Plan plan, int* pickups, int room) noexcept nogil


cdef inline int after_of(int reloads) noexcept nogil:
    return reloads >> AFTER_SHIFT


cdef inline int nth_way(int index, int depot, int own) noexcept nogil:
    """Of the four to reload at a depot around a new stop: never, before it, after it, and both.

    Of two reloads the second is `own`, if the gap has one.
    """
    if index < 2:
        return depot * index
    return depot << AFTER_SHIFT if index == 2 else depot | (own or depot) << AFTER_SHIFT


cdef inline Gap gap_after(int node) noexcept nogil:
    return Gap(node, AS_THEY_FALL)


cdef inline Placement placement_after(int node, double cost) noexcept nogil:
    return Placement(gap_after(node), gap_after(NOWHERE), 0, cost)


cdef inline Draft* draft_rest(Plan plan, int slot, int route) noexcept nogil:
    """The route without those who are `leaving`."""
    return draft_route(plan, slot, route, 0, gap_after(NOWHERE), 0, gap_after(NOWHERE))


cdef inline bint try_place(Plan plan, int customer, Placement placement) noexcept nogil:
    """False if the placement is nowhere."""
    if placement.first.after != NOWHERE:
        place(plan, customer, &placement)
    return placement.first.after != NOWHERE
