"""Local search, by moves of single stops and by exchanges of strings."""

cimport cython
from libc.stdint cimport int64_t

from ..routes.cross_exchange cimport (
    CrossExchange,
    String,
    has_room_for,
    length_change,
    try_exchange,
)
from ..routes.moves cimport (
    MOVES_PER_PAIR,
    apply_move,
    gains,
    is_allowed,
    may_pay_for_length,
    move_towards,
)
from ..routes.plain.schedule cimport Visit
from ..routes.plan cimport ABSENT, is_customer, route_end, route_start
from ..routes.problem cimport distance, neighbours_of
from ..routes.trials cimport RELOCATE, Move

cdef int NEIGHBOURS = 20
cdef int MOST_STOPS_MOVED = 3
# Each move may bring on more, through the whole plan. No limit or signal is heard in the meantime.
cdef int64_t LONGEST_STRETCH = 3_000_000


cdef inline void push(Descent self, int node) noexcept nogil:
    if is_customer(self.plan, node) and not self.is_stacked[node]:
        self.is_stacked[node] = True
        self.stack[self.count] = node
        self.count += 1


cdef inline void push_around(Descent self, int node) noexcept nogil:
    push(self, node)
    push(self, self.plan.visits[node].next)
    if is_customer(self.plan, node):
        push(self, self.plan.visits[node].previous)


cdef inline bint try_move(Descent self, Move move, double least_gain) noexcept nogil:
    if not is_allowed(self.plan, move) or not gains(self.plan, move, least_gain):
        return False
    push_around(self, move.u)
    push_around(self, move.v)
    apply_move(self.plan, move)
    return True


cdef inline int step(Descent self, int node, bint forwards) noexcept nogil:
    return self.plan.visits[node].next if forwards else self.plan.visits[node].previous


cdef inline String string_between(int near, int far, bint forwards, bint turns) noexcept nogil:
    return String(near, far, turns) if forwards else String(far, near, turns)


cdef inline void push_seams(Descent self, String string) noexcept nogil:
    push(self, string.head)
    push(self, self.plan.visits[string.head].next)
    push(self, self.plan.visits[string.tail].previous)
    push(self, string.tail)


cdef inline bint try_strings(
    Descent self, String own, String guest, double least_gain
) noexcept nogil:
    cdef CrossExchange cross = CrossExchange(own, guest)
    self.plan.work += 1
    if not has_room_for(self.plan, cross) or length_change(self.plan, cross) > -least_gain:
        return False
    if not try_exchange(self.plan, cross, -least_gain):
        return False
    push_seams(self, cross.one)
    push_seams(self, cross.other)
    return True


cdef inline bint is_sound(Descent self, String one, String other) noexcept nogil:
    """Whether the strings are apart, and their exchange leaves no route empty."""
    cdef const Visit* visits = self.plan.visits
    cdef int gain = (
        visits[other.tail].position - visits[other.head].position
        - visits[one.tail].position + visits[one.head].position
    )
    if visits[one.head].route != visits[other.head].route:
        return (
            -self.plan.routes[visits[one.head].route].size < gain
            < self.plan.routes[visits[other.head].route].size
        )
    return (
        visits[one.tail].position <= visits[other.head].position
        or visits[other.tail].position <= visits[one.head].position
    )


cdef bint turn_towards(
    Descent self, int customer, bint side, int other, double least_gain
) noexcept nogil:
    """Cut both on the same side and join them: 2-opt, within a route or between two."""
    cdef const Visit* visits = self.plan.visits
    cdef int own_route = visits[customer].route, route = visits[other].route
    cdef int behind = step(self, other, side)
    cdef String own = string_between(customer, behind, side, True), guest = own
    if own_route != route:
        own = string_between(customer, route_start(self.plan, own_route) + side, side, True)
        guest = string_between(behind, route_start(self.plan, route) + (not side), not side, True)
        if not is_sound(self, own, guest):
            return False
    elif side != (visits[customer].position < visits[other].position):
        return False
    return try_strings(self, own, guest, least_gain)


cdef bint exchange_towards(
    Descent self, int customer, bint side, int other, bint onwards, double least_gain
) noexcept nogil:
    """Bring a string that begins at `other` to one side of the customer, for what is there."""
    cdef int behind = step(self, other, not onwards), beyond = other, cut, count, turns
    cdef String own, guest
    for _ in range(MOST_STOPS_MOVED):
        beyond, cut = step(self, beyond, onwards), customer
        guest = string_between(behind, beyond, onwards, side != onwards)
        for count in range(MOST_STOPS_MOVED + 1):
            cut = step(self, cut, side)
            for turns in range(1 + (count > 1)):
                own = string_between(customer, cut, side, turns)
                if is_sound(self, own, guest) and try_strings(self, own, guest, least_gain):
                    return True
            if not is_customer(self.plan, cut):
                break
        if not is_customer(self.plan, beyond):
            break
    return False


cdef void improve_at(Descent self, int customer) noexcept nogil:
    """Make the first move that lowers the cost. Strings move only where that is shorter too."""
    cdef const Visit* visits = self.plan.visits
    cdef const int* neighbours = neighbours_of(&self.plan.net, customer)
    cdef int previous = visits[customer].previous, i, which, side, other
    # A move that shortens the plan must replace some leg by a shorter one.
    cdef double reach = max(visits[previous].leg.distance, visits[customer].leg.distance), way
    cdef double least_gain = 1e-9 * (self.plan.net.typical_cost + self.plan.totals.cost)
    self.plan.work += NEIGHBOURS // 3
    for i in range(min(NEIGHBOURS, self.plan.net.width)):
        other = neighbours[i]
        way = distance(&self.plan.net, customer, other)
        if visits[other].route == ABSENT:
            continue
        if way > reach and not may_pay_for_length(self.plan, customer, other):
            continue
        self.plan.work += MOVES_PER_PAIR + 2
        for which in range(MOVES_PER_PAIR):
            if try_move(self, move_towards(self.plan, which, customer, other), least_gain):
                return
        if try_move(self, Move(RELOCATE, other, customer), least_gain):
            return
        if try_move(self, Move(RELOCATE, other, previous), least_gain):
            return
        for side in range(2):
            if way < visits[customer if side else previous].leg.distance and (
                turn_towards(self, customer, side, other, least_gain)
                or exchange_towards(self, customer, side, other, False, least_gain)
                or exchange_towards(self, customer, side, other, True, least_gain)
            ):
                return


cdef void work_off(Descent self) noexcept nogil:
    """What is left after the longest stretch stays on the stack for the next."""
    cdef int64_t stop = self.plan.work + LONGEST_STRETCH
    while self.count and self.plan.work < stop:
        self.count -= 1
        self.is_stacked[self.stack[self.count]] = False
        if self.plan.visits[self.stack[self.count]].route != ABSENT:
            improve_at(self, self.stack[self.count])


@cython.final
cdef class Descent(Arena):
    def __init__(self, Plan plan):
        self.plan = plan
        self.stack = self.integers(plan.net.size)
        self.is_stacked = <char*>self.allocate(plan.net.size, 1)

    cdef void descend(self) noexcept nogil:
        """Around whatever changed since the last commit. The plan is feasible, and stays so."""
        cdef int i, node, end
        for i in range(self.plan.touched.count):
            node = route_start(self.plan, self.plan.touched.members[i])
            end = route_end(self.plan, self.plan.touched.members[i])
            while node != end:
                if self.plan.visits[node].next != self.plan.committed_visits[node].next:
                    push(self, node)
                    push(self, self.plan.visits[node].next)
                node = self.plan.visits[node].next
        work_off(self)

    cdef void descend_from(self, int customer) noexcept nogil:
        push(self, customer)
        work_off(self)
