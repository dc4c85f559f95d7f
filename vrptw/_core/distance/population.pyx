"""Plans of the same customers, each improved by crossing it with another.

A child replaces only its own parent A, which keeps the members apart for long.
"""

cimport cython
from libc.string cimport memcpy

from ..rng cimport shuffle, uniform
from ..routes.penalties cimport hard_weights, soft_weights
from ..routes.placement cimport least_penalised_in
from ..routes.plan cimport is_feasible
from ..routes.problem cimport partner_of
from ..routes.ranking cimport is_cheaper, strict_price
from ..routes.ruled.vehicles cimport refit
from ..routes.trials cimport list_broken_pairs, try_place

# Of one pair. The first child that is cheaper than its parent ends the turn.
cdef int MOST_CHILDREN = 50
cdef double SHARE_OF_BLOCKS = 0.3
# Of a violation, in typical costs, when a child's routes choose their vehicles.
cdef double REFIT_PRICE = 3

cdef enum:
    MOST_PAIRS_MENDED = 8


cdef inline int* tour_of(Population self, int member) noexcept nogil:
    return self.tours + <size_t>member * 2 * self.plan.net.size


cdef void begin_pair(Population self) noexcept nogil:
    cdef int i
    self.turn += 1
    if self.turn >= self.count:
        self.turn = 0
        shuffle(&self.plan.rng, self.order, self.count)
    cdef int member = self.order[self.turn], mate = self.order[(self.turn + 1) % self.count]
    self.plan.load(tour_of(self, member), self.lengths[member])
    self.crossover.pair_with(tour_of(self, mate), self.lengths[mate])
    for i in range(self.crossover.cycle_count):
        self.cycles[i] = i
    shuffle(&self.plan.rng, self.cycles, self.crossover.cycle_count)
    self.children_left = min(self.crossover.cycle_count, MOST_CHILDREN)
    self.idle_turns += 1


cdef bint mend_pairs(Plan plan, double alpha) noexcept nogil:
    """Place anew each pair that a child has split or reversed. False if they are too many."""
    cdef int[MOST_PAIRS_MENDED] broken
    cdef int i, delivery, count = list_broken_pairs(plan, broken, MOST_PAIRS_MENDED)
    if count > MOST_PAIRS_MENDED:
        return False
    for i in range(count):
        delivery = partner_of(&plan.net, broken[i])
        plan.remove(broken[i], broken[i])
        plan.remove(delivery, delivery)
    for i in range(count):
        if not try_place(
            plan, broken[i],
            least_penalised_in(plan, broken[i], plan.touched.members, plan.touched.count, alpha),
        ):
            return False
    return True


@cython.final
cdef class Population(Arena):
    def __init__(self, Plan plan, Squeeze squeeze, int room):
        self.plan, self.squeeze, self.room = plan, squeeze, room
        self.crossover, self.descent = Crossover(plan), Descent(plan)
        self.tours = self.integers(<size_t>room * 2 * plan.net.size)
        self.spare = self.integers(2 * plan.net.size)
        self.costs = <double*>self.allocate(room, sizeof(double))
        self.order, self.cycles = self.integers(room), self.integers(2 * plan.net.size)
        self.lengths = self.integers(room)

    cdef void clear(self) noexcept nogil:
        self.count = self.turn = self.idle_turns = self.children_left = 0

    cdef void add(self, const int* tour, int length, Totals totals) noexcept nogil:
        """In place of the dearest member, if there is no room."""
        cdef int member = self.count, other
        if self.count < self.room:
            self.order[member] = member
            self.count += 1
        else:
            member = 0
            for other in range(self.count):
                if self.costs[other] > self.costs[member]:
                    member = other
        memcpy(tour_of(self, member), tour, length * sizeof(int))
        self.lengths[member], self.costs[member] = length, strict_price(self.plan, &totals)
        self.children_left = self.idle_turns = 0

    cdef bint breed(self) noexcept nogil:
        """Make one child. True if it replaced its parent: it is then the current plan."""
        if self.children_left == 0:
            begin_pair(self)
            return False
        self.plan.rollback()
        self.children_left -= 1
        self.crossover.make_child(
            self.cycles[self.children_left], uniform(&self.plan.rng) < SHARE_OF_BLOCKS
        )
        if not mend_pairs(self.plan, self.squeeze.neutral_alpha):
            return False
        refit(self.plan, soft_weights(self.plan, REFIT_PRICE, REFIT_PRICE))
        if not self.squeeze.repair(&self.plan.touched, self.squeeze.cost_weight):
            return False
        self.descent.descend()
        refit(self.plan, hard_weights())
        cdef int member = self.order[self.turn], mate = self.order[(self.turn + 1) % self.count]
        cdef double cost = strict_price(self.plan, &self.plan.totals)
        if not is_cheaper(cost, self.costs[member]) or not is_feasible(self.plan):
            return False
        if abs(cost - self.costs[mate]) <= 1e-9 * cost:
            return False  # a copy of the mate
        self.lengths[member] = self.plan.save(tour_of(self, member))
        self.costs[member] = cost
        self.children_left = self.idle_turns = 0
        return True
