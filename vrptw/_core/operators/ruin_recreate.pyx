"""String removal and greedy reinsertion (Christiaens and Vanden Berghe 2020), with tail swaps."""

cimport cython

from ..rng cimport below, happens, uniform
from ..routes.guesses cimport window_spans
from ..routes.moves cimport apply_move, is_possible, penalty_change
from ..routes.penalties cimport cost_since_commit, hard_weights
from ..routes.placement cimport cheapest, may_open_route, on_its_own
from ..routes.plain.schedule cimport Visit
from ..routes.plan cimport (
    ABSENT,
    first_stop,
    idle_kind,
    is_customer,
    is_feasible,
    lacks_routes,
    random_stop,
    route_start,
)
from ..routes.problem cimport Network, neighbours_of, partner_of, remoteness_of, request_of
from ..routes.ruled.moves cimport vehicle_move
from ..routes.ruled.vehicles cimport refit, saving_in_sight
from ..routes.trials cimport NOWHERE, TWO_OPT_STAR, Move, place
from ..strategy cimport Strategy
from .anchors cimport anchor_beside, anchor_routes

cdef double MEAN_REMOVED = 10
cdef double SPLIT_RATE = 0.5
cdef double SPLIT_GROWTH = 0.9  # the chance that a split string spares one more stop
cdef double CLOSING_RATE = 0.02  # of the trials, where only cost counts: a whole route is emptied
cdef int LONGEST_CLOSED = 30
cdef int INSERTION_NEIGHBOURS = 20
# Of the trials on long routes: those that look only beside neighbours, and miss long legs.
cdef double SHARE_OF_HASTE = 0.9


cdef void list_pickup(RuinRecreate self, int delivery) noexcept nogil:
    cdef int request = request_of(&self.plan.net, delivery), i
    for i in range(self.removed_count):
        if self.removed[i] == request:
            return
    self.removed[self.removed_count] = request
    self.removed_count += 1


cdef inline int list_string(RuinRecreate self, int node, int count) noexcept nogil:
    """Add `count` customers in a row to the removed, and return the node after them."""
    for _ in range(count):
        if self.plan.net.sites[node].partner < 0:
            list_pickup(self, node)
        else:
            self.removed[self.removed_count] = node
            self.removed_count += 1
        node = self.plan.visits[node].next
    return node


cdef void empty_route(RuinRecreate self, int route) noexcept nogil:
    cdef int first = first_stop(self.plan, route)
    cdef int end = list_string(self, first, self.plan.routes[route].size)
    self.plan.remove(first, self.plan.visits[end].previous)


cdef void remove_string(RuinRecreate self, int customer, double longest) noexcept nogil:
    """Remove a string around a customer; sometimes a piece in its middle stays."""
    cdef const Visit* visits = self.plan.visits
    cdef int route = visits[customer].route, size = self.plan.routes[route].size
    cdef int length = min(size, 1 + <int>(uniform(&self.plan.rng) * min(<double>size, longest)))
    cdef int spared = 0, before_spared = length
    if 1 < length < size and uniform(&self.plan.rng) < SPLIT_RATE:
        spared, before_spared = 1, 1 + below(&self.plan.rng, length - 1)
        while length + spared < size and happens(&self.plan.rng, SPLIT_GROWTH):
            spared += 1
    cdef int span = length + spared, position = visits[customer].position
    cdef int lowest = max(1, position - span + 1), highest = min(position, size - span + 1)
    cdef int node = customer
    for _ in range(position - lowest - below(&self.plan.rng, highest - lowest + 1)):
        node = visits[node].previous
    self.gaps[self.gap_count] = visits[node].previous
    self.gap_count += 1
    cdef int first_spared = list_string(self, node, before_spared), resumed = first_spared
    for _ in range(spared):
        resumed = visits[resumed].next
    cdef int tail = list_string(self, resumed, length - before_spared)
    self.plan.remove_around(node, first_spared, resumed, tail)
    self.plan.remove_orphans(route)


cdef void remove_all(RuinRecreate self, int route) noexcept nogil:
    self.gaps[self.gap_count] = route_start(self.plan, route)
    self.gap_count += 1
    empty_route(self, route)


cdef void lighten(RuinRecreate self, int route) noexcept nogil:
    """Ruin on in a route that already has its gap, until the rest fits its vehicle."""
    while self.plan.routes[route].excess > 0 and self.removed_count < LONGEST_CLOSED:
        remove_string(self, random_stop(self.plan, route), LONGEST_STRING // 2)
        self.gap_count -= 1


cdef inline void mend_gaps(RuinRecreate self) noexcept nogil:
    """A removed customer still knows the node that was before it."""
    cdef int i
    for i in range(self.gap_count):
        while self.plan.visits[self.gaps[i]].route == ABSENT:
            self.gaps[i] = self.plan.visits[self.gaps[i]].previous


cdef inline int on_board_at(RuinRecreate self, int gap) noexcept nogil:
    return self.plan.segments[self.gaps[gap]].on_board


cdef void empty_at(RuinRecreate self, int gap) noexcept nogil:
    """Take out the pairs that are on board there."""
    cdef const Visit* visits = self.plan.visits
    cdef int node, pickup
    while on_board_at(self, gap):
        node = visits[self.gaps[gap]].next
        while True:
            pickup = -self.plan.net.sites[node].partner
            if pickup > 0 and visits[pickup].position <= visits[self.gaps[gap]].position:
                break
            node = visits[node].next
        list_pickup(self, node)
        self.plan.remove_request(node)
        mend_gaps(self)


cdef Placement founding_placement(RuinRecreate self, int customer) noexcept nogil:
    """A new route seldom pays for its first customer, so now and then one opens regardless."""
    cdef Placement placement = on_its_own(self.plan, customer, idle_kind(self.plan), self.weights)
    if placement.first.after != NOWHERE:
        self.gaps[self.gap_count] = placement.first.after
        self.gap_count += 1
    return placement


@cython.final
cdef class RuinRecreate(Arena):
    def __init__(self, Plan plan):
        cdef int size = plan.net.size
        self.plan, self.weights = plan, hard_weights()
        self.size = RuinSize(MEAN_REMOVED, LONGEST_STRING)
        self.neighbours = INSERTION_NEIGHBOURS
        self.removed, self.gaps = self.integers(size), self.integers(2 * size + 2)
        self.sort_keys = <double*>self.allocate(size, sizeof(double))
        self.anchors = self.integers(2 * size + 2)
        self.anchored = <int64_t*>self.allocate(size + 1, sizeof(int64_t))

    cdef bint trial(self, int seed, double allowance) noexcept nogil:
        """Ruin around a served customer and recreate; commit unless that costs too much more."""
        self.shake(seed)
        if self.recreate(allowance):
            self.plan.commit()
            return True
        self.plan.rollback()
        return False

    cdef void shake(self, int seed) noexcept nogil:
        """A ruin, and now and then a change to the routes that it has opened up."""
        self.ruin(seed)
        if self.gap_count > 1 and happens(&self.plan.rng, self.plan.strategy.tail_swap_rate):
            self.swap_tails()
        self.vary_vehicles()

    cdef void ruin(self, int seed) noexcept nogil:
        """Remove one string from each of a few routes near the seed. The plan must be committed."""
        cdef const Strategy* strategy = &self.plan.strategy
        cdef const int* neighbours = neighbours_of(&self.plan.net, seed)
        cdef double mean_size = <double>self.plan.totals.served / self.plan.totals.routes
        cdef double longest = min(self.size.longest_string, mean_size)
        cdef double most_strings = 4 * self.size.mean / (1 + longest) - 1
        # One string alone mostly goes back where it was.
        cdef int strings = max(2, 1 + <int>(uniform(&self.plan.rng) * most_strings)), i, route
        self.removed_count = self.gap_count = 0
        self.is_hasty = mean_size > strategy.long_route and happens(&self.plan.rng, SHARE_OF_HASTE)
        route = self.plan.visits[seed].route
        if (
            self.most_routes and self.plan.routes[route].size <= LONGEST_CLOSED
            and happens(&self.plan.rng, CLOSING_RATE)
        ):
            remove_all(self, route)
        else:
            remove_string(self, seed, longest)
        for i in range(self.plan.net.width):
            if self.gap_count >= strings:
                break
            route = self.plan.visits[neighbours[i]].route
            if route != ABSENT and not self.plan.touched.contains[route]:
                remove_string(self, neighbours[i], longest)
        mend_gaps(self)
        self.plan.work += 10

    cdef void close(self, int route) noexcept nogil:
        """In place of a ruin: a whole route, however long, and its gap stays shut."""
        self.removed_count = self.gap_count = self.is_hasty = 0
        empty_route(self, route)

    cdef void swap_tails(self) noexcept nogil:
        """Let two ruined routes swap the stops after their gaps, unless that adds a violation."""
        cdef int first = below(&self.plan.rng, self.gap_count)
        cdef int second = (first + 1 + below(&self.plan.rng, self.gap_count - 1)) % self.gap_count
        cdef int most = self.plan.strategy.most_pairs_cut
        if most and on_board_at(self, first) + on_board_at(self, second) <= most:
            empty_at(self, first)
            empty_at(self, second)
        cdef Move move = Move(TWO_OPT_STAR, self.gaps[first], self.gaps[second])
        cdef double bound = 1e-9 * self.plan.net.typical_cost / self.weights.load
        cdef double alpha = self.weights.warp / self.weights.load
        if is_possible(self.plan, move) and penalty_change(self.plan, move, alpha, bound) < bound:
            apply_move(self.plan, move)

    cdef void vary_vehicles(self) noexcept nogil:
        """Now and then force a change of vehicle on the ruined routes."""
        if not happens(&self.plan.rng, self.plan.strategy.vehicle_move_rate):
            return
        cdef int route, other = self.gaps[below(&self.plan.rng, self.gap_count)]
        cdef int node = self.gaps[0]
        if is_customer(self.plan, self.plan.visits[node].next):
            node = self.plan.visits[node].next
        cdef Move move = vehicle_move(self.plan, node, other)
        if not is_possible(self.plan, move):
            return
        apply_move(self.plan, move)
        route, other = self.plan.visits[move.u].route, self.plan.visits[move.v].route
        lighten(self, route)
        lighten(self, other)
        mend_gaps(self)

    cdef void sort_removed(self) noexcept nogil:
        """At random, heaviest first, farthest first or nearest first, at odds of 4:4:2:1."""
        cdef const Network* net = &self.plan.net
        cdef int rule = below(&self.plan.rng, 11), i, customer
        for i in range(self.removed_count):
            customer = self.removed[i]
            if rule < 4:
                self.sort_keys[i] = uniform(&self.plan.rng)
            elif rule < 8:
                self.sort_keys[i] = -net.sites[customer].demand + 1e-6 * uniform(&self.plan.rng)
            elif rule < 10:
                self.sort_keys[i] = -remoteness_of(net, customer)
            else:
                self.sort_keys[i] = remoteness_of(net, customer)
        self.sort_by_keys()

    cdef void sort_by_keys(self) noexcept nogil:
        cdef double* keys = self.sort_keys
        cdef int* removed = self.removed
        cdef int i, slot, customer
        cdef double key
        for i in range(1, self.removed_count):
            slot, key, customer = i, keys[i], removed[i]
            while slot > 0 and keys[slot - 1] > key:
                keys[slot], removed[slot] = keys[slot - 1], removed[slot - 1]
                slot -= 1
            keys[slot], removed[slot] = key, customer
        self.plan.work += 2 * self.removed_count

    cdef Placement cheapest_placement(self, int customer, double bound) noexcept nogil:
        if lacks_routes(self.plan):
            return founding_placement(self, customer)
        cdef bint only_beside = (
            self.is_hasty and not partner_of(&self.plan.net, customer)
            and window_spans(&self.plan.net, customer, self.plan.strategy.long_route)
        )
        cdef int count = (
            anchor_beside(self, customer) if only_beside else anchor_routes(self, customer)
        )
        return cheapest(
            self.plan, customer, self.anchors, count, only_beside, self.weights, bound,
            may_open_route(self.plan, self.most_routes),
        )

    cdef bint recreate(self, double allowance) noexcept nogil:
        """Put the removed customers back one by one; give up once the cost passes the allowance."""
        cdef double change = cost_since_commit(self.plan, self.weights)
        cdef Placement best
        cdef int i
        cdef bint founds = self.most_routes and happens(
            &self.plan.rng, self.plan.strategy.opening_rate
        )
        change -= saving_in_sight(self.plan, self.weights)
        self.sort_removed()
        for i in range(self.removed_count):
            if i == 0 and founds and may_open_route(self.plan, self.most_routes):
                best = founding_placement(self, self.removed[i])
            else:
                best = self.cheapest_placement(self.removed[i], allowance - change)
            if best.first.after == NOWHERE:
                return False
            place(self.plan, self.removed[i], &best)
            change += best.cost
        if lacks_routes(self.plan):
            return False
        refit(self.plan, self.weights)
        # A route that is lost cannot be reopened, and an infeasible plan may need it.
        if self.plan.totals.routes < self.plan.committed.routes and not (
            self.most_routes or is_feasible(self.plan)
        ):
            return False
        return cost_since_commit(self.plan, self.weights) < allowance
