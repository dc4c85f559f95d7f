"""Edge-assembly crossover on directed arcs (Nagata, Braysy and Dullaert 2010).

An AB-cycle follows an arc of parent B forwards and an arc of parent A backwards, by turns.
A child is A with the arcs of some cycles taken from B. All depots count as one, and a route
keeps A's vehicle. Parents with equally many routes pass that number on. A child may be
infeasible, and may contain sub-tours, which are merged into routes.
"""

cimport cython
from libc.math cimport INFINITY

from ..rng cimport shuffle
from ..routes.guesses cimport guess_splice
from ..routes.plain.schedule cimport Visit
from ..routes.plan cimport ABSENT, idle_kind, is_customer, link, marked, route_end, route_start
from ..routes.problem cimport neighbours_of
from ..routes.ruled.segments cimport RELOAD

cdef int NO_CYCLE = -1
cdef int UNMATCHED = -1


cdef struct Splice:
    int after                    # a node of a route
    int last                     # the customer of the sub-tour that then ends it
    double cost


cdef inline int next_tail(Crossover self, int tail) noexcept nogil:
    return self.plan.visits[self.mate_next[tail]].previous


cdef void adopt_mate(Crossover self, const int* mate, int length) noexcept nogil:
    """Fill `mate_next`. Where the parents share an arc at the depot, they share its copy."""
    cdef const Visit* visits = self.plan.visits
    cdef int* firsts = self.buffer
    cdef int* lasts = self.customers
    cdef int i, node, start, end, first_count = 0, last_count = 0
    self.slots = max(self.plan.totals.routes, length - self.plan.totals.served)
    for i in range(self.slots):
        self.mate_next[route_start(self.plan, self.plan.order[i])] = UNMATCHED
    for i in range(length - 1):
        if mate[i] <= 0:
            continue
        node = mate[i] & ~RELOAD
        self.mate_next[node], self.mate_marks[node] = mate[i + 1] & ~RELOAD, mate[i] & RELOAD
        if i == 0 or mate[i - 1] <= 0:
            if visits[node].position == 1:
                self.mate_next[visits[node].previous] = node
            else:
                firsts[first_count], first_count = node, first_count + 1
        if mate[i + 1] <= 0:
            if is_customer(self.plan, visits[node].next):
                self.mate_next[node] = UNMATCHED
                lasts[last_count], last_count = node, last_count + 1
            else:
                self.mate_next[node] = visits[node].next
    shuffle(&self.plan.rng, firsts, first_count)
    for i in range(self.slots):
        start = route_start(self.plan, self.plan.order[i])
        if self.mate_next[start] == UNMATCHED and first_count:
            first_count -= 1
            self.mate_next[start] = firsts[first_count]
        elif self.mate_next[start] == UNMATCHED:
            lasts[last_count], last_count = start, last_count + 1
    shuffle(&self.plan.rng, lasts, last_count)
    for i in range(self.slots):
        end = route_end(self.plan, self.plan.order[i])
        if self.mate_next[visits[end].previous] != end:
            last_count -= 1
            self.mate_next[lasts[last_count]] = end


cdef inline bint is_at_depot(Crossover self, int tail, bint leaving) noexcept nogil:
    return not is_customer(self.plan, tail if leaving else self.mate_next[tail])


cdef void split_cycle(Crossover self, int tail, bint leaving) noexcept nogil:
    """A cycle that leaves the depot twice, or enters it twice, is two cycles."""
    cdef int other = next_tail(self, tail)
    while other != tail:
        if is_at_depot(self, other, leaving):
            self.mate_next[tail], self.mate_next[other] = (
                self.mate_next[other], self.mate_next[tail]
            )
            other = tail
        other = next_tail(self, other)


cdef int list_tails(Crossover self, int route, int* tails) noexcept nogil:
    cdef int node = route_start(self.plan, route), i
    for i in range(self.plan.routes[route].size + 1):
        tails[i], node = node, self.plan.visits[node].next
    return self.plan.routes[route].size + 1


cdef void choose(Crossover self, int cycle) noexcept nogil:
    self.is_chosen[cycle] = True
    self.chosen[self.chosen_count] = cycle
    self.chosen_count += 1


cdef inline int cycle_size(Crossover self, int cycle) noexcept nogil:
    return self.cycle_starts[cycle + 1] - self.cycle_starts[cycle]


cdef void choose_block(Crossover self, int centre) noexcept nogil:
    """Add the cycles that share a customer with the centre and are no larger."""
    cdef int i, side, tail, other
    for i in range(self.cycle_starts[centre], self.cycle_starts[centre + 1]):
        for side in range(2):
            tail = self.cycle_tails[i]
            if not is_customer(self.plan, self.plan.visits[tail].next if side else tail):
                continue
            tail = self.plan.visits[tail].next if side else self.plan.visits[tail].previous
            other = self.cycle_of[tail]
            if other == NO_CYCLE or self.is_chosen[other]:
                continue
            if cycle_size(self, other) <= cycle_size(self, centre):
                choose(self, other)


cdef int list_touched_routes(Crossover self) noexcept nogil:
    cdef int i, j, route, count = 0
    for i in range(self.chosen_count):
        for j in range(self.cycle_starts[self.chosen[i]], self.cycle_starts[self.chosen[i] + 1]):
            route = self.plan.visits[self.cycle_tails[j]].route
            if not self.is_listed[route]:
                self.is_listed[route] = True
                self.routes[count], count = route, count + 1
    return count


cdef inline void consider_splice(Crossover self, Splice* best, int after, int last) noexcept nogil:
    cdef double cost = guess_splice(self.plan, after, self.child_next[last], last, best.cost)
    if cost < best.cost:
        best[0] = Splice(after, last, cost)


cdef void merge_sub_tour(Crossover self, int member) noexcept nogil:
    """Open the sub-tour at one arc, and put it into a route beside a neighbour."""
    cdef int route = self.routes[0] if self.plan.routes[self.routes[0]].size else self.plan.order[0]
    cdef Splice best = Splice(route_start(self.plan, route), member, INFINITY)
    cdef int customer = member, i, other, before
    while True:
        for i in range(min(10, self.plan.net.width)):
            other = neighbours_of(&self.plan.net, customer)[i]
            if self.plan.visits[other].route != ABSENT:
                consider_splice(self, &best, self.plan.visits[other].previous, customer)
                consider_splice(self, &best, other, customer)
        self.plan.work += 20
        customer = self.child_next[customer]
        if customer == member:
            break
    before, route = self.plan.visits[best.after].next, self.plan.visits[best.after].route
    customer = self.child_next[best.last]
    link(self.plan, route, best.after, customer)
    while customer != best.last:
        link(self.plan, route, customer, self.child_next[customer])
        customer = self.child_next[customer]
    link(self.plan, route, best.last, before)
    self.plan.refresh(route, best.after, before)


cdef void write_route(Crossover self, int route) noexcept nogil:
    """A reload belongs to the arc that it interrupts, and so comes from that arc's parent."""
    cdef int node = route_start(self.plan, route), following = self.child_next[node], size = 0
    while is_customer(self.plan, following):
        if self.plan.visits[following].previous == node:
            self.buffer[size] = marked(self.plan, following)
        else:
            self.buffer[size] = following | self.mate_marks[following]
        node, following, size = following, self.child_next[following], size + 1
    cdef int kind = self.plan.kinds[route]
    if size and self.plan.routes[route].size == 0:
        kind = idle_kind(self.plan)
    self.plan.set_route(route, kind, self.buffer, size)


@cython.final
cdef class Crossover(Arena):
    def __init__(self, Plan plan):
        cdef int size = plan.net.size
        self.plan = plan
        self.mate_next, self.child_next = self.integers(3 * size), self.integers(3 * size)
        self.cycle_of, self.cycle_tails = self.integers(3 * size), self.integers(2 * size)
        self.cycle_starts, self.chosen = self.integers(2 * size), self.integers(2 * size)
        self.routes, self.customers = self.integers(size), self.integers(2 * size)
        self.buffer, self.mate_marks = self.integers(2 * size), self.integers(size)
        self.is_chosen = <char*>self.allocate(2 * size, 1)
        self.is_listed = <char*>self.allocate(size, 1)

    cdef void pair_with(self, const int* mate, int length) noexcept nogil:
        """Find the cycles. The mate is a tour of the same customers."""
        cdef int i, leaving, tail, count = 0, listed = 0
        adopt_mate(self, mate, length)
        for i in range(self.slots):
            count += list_tails(self, self.plan.order[i], self.buffer + count)
        for leaving in range(2):
            for i in range(count):
                self.cycle_of[self.buffer[i]] = NO_CYCLE
                if is_at_depot(self, self.buffer[i], leaving):
                    split_cycle(self, self.buffer[i], leaving)
        self.cycle_count = 0
        for i in range(count):
            tail = self.buffer[i]
            if self.cycle_of[tail] != NO_CYCLE or next_tail(self, tail) == tail:
                continue
            while self.cycle_of[tail] == NO_CYCLE:
                self.cycle_of[tail] = self.cycle_count
                self.cycle_tails[listed], listed = tail, listed + 1
                tail = next_tail(self, tail)
            self.cycle_count += 1
            self.cycle_starts[self.cycle_count] = listed
        self.plan.work += count

    cdef void make_child(self, int cycle, bint block) noexcept nogil:
        """Change the plan, which must be parent A, without committing."""
        cdef int i, j, node, other, customer_count = 0
        self.chosen_count = 0
        choose(self, cycle)
        if block:
            choose_block(self, cycle)
        cdef int route_count = list_touched_routes(self)
        for i in range(route_count):
            self.is_listed[self.routes[i]] = False
            for j in range(list_tails(self, self.routes[i], self.buffer)):
                node = self.buffer[j]
                other = self.cycle_of[node]
                self.child_next[node] = (
                    self.mate_next[node] if other != NO_CYCLE and self.is_chosen[other]
                    else self.plan.visits[node].next
                )
                if j:
                    self.plan.visits[node].route = ABSENT
                    self.customers[customer_count], customer_count = node, customer_count + 1
        for i in range(self.chosen_count):
            self.is_chosen[self.chosen[i]] = False

        for i in range(route_count):
            write_route(self, self.routes[i])
        for i in range(customer_count):
            if self.plan.visits[self.customers[i]].route == ABSENT:
                merge_sub_tour(self, self.customers[i])
        self.plan.work += 10 + customer_count // 2
