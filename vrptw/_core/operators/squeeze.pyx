"""Force a customer in, then move others until no route is overloaded or late."""

cimport cython
from libc.math cimport INFINITY

from ..rng cimport below
from ..routes.moves cimport (
    MOVES_PER_PAIR,
    apply_move,
    cost_change,
    count_moves,
    is_allowed,
    is_culprit,
    move_towards,
    order_matters,
    penalty_change,
)
from ..routes.plan cimport (
    ABSENT,
    Route,
    first_stop,
    is_customer,
    is_feasible,
    mark_absent,
    random_violated_route,
)
from ..routes.problem cimport neighbours_of
from ..routes.trials cimport NOWHERE, Placement, place

cdef double ALPHA_STEP = 0.99
cdef double ALPHA_RANGE = 100
# A repair that gains little with each move must not delay the end of a round.
cdef int MOST_MOVES = 200
# Most squeezes fail, so a quick look beats a thorough one.
cdef int MOST_CULPRITS = 5, MOST_CULPRITS_FOR_DISTANCE = 8
cdef int NEIGHBOURS_WITHIN_ROUTE = 5
# Shares of a route's penalty: a move must remove the first, and the second ends the search.
cdef double LEAST_GAIN = 0.02
cdef double AMPLE_GAIN = 0.3


cdef struct Search:
    double alpha
    double cost_weight
    double needed                # a move must change the penalty by less than this
    double score                 # of `move`
    double change                # in penalty, of `move`
    Move move


cdef inline void consider(Plan plan, Search* search, Move move) noexcept nogil:
    if not is_allowed(plan, move):
        return
    cdef double change = penalty_change(plan, move, search.alpha, search.needed)
    if change >= search.needed:
        return
    cdef double score = change
    if search.cost_weight > 0:
        score += search.cost_weight * cost_change(plan, move)
    else:
        search.needed = change
    if score < search.score:
        search.score, search.change, search.move = score, change, move


@cython.final
cdef class Squeeze(Arena):
    def __init__(self, Plan plan, int neighbours):
        self.culprits = self.integers(plan.net.size)
        self.plan, self.neighbours = plan, min(neighbours, plan.net.width)
        self.alpha = self.neutral_alpha = plan.net.typical_demand / plan.net.typical_duration
        self.cost_weight = 0.3 * plan.net.typical_demand / plan.net.typical_cost

    cdef bint squeeze(self, int customer, Insertion insertion) noexcept nogil:
        """Insert into one of the gathered routes and end feasible, or change nothing."""
        cdef Placement placement = insertion.least_penalised(customer, self.alpha)
        if placement.first.after == NOWHERE:
            return False
        self.plan.commit()
        place(self.plan, customer, &placement)
        if self.repair(&self.plan.touched, 0):
            return True
        self.adapt_alpha()
        self.plan.rollback()
        mark_absent(self.plan, customer)
        return False

    cdef bint repair(self, const RouteSet* suspects, double cost_weight) noexcept nogil:
        """Mend a set of routes that grows with each move. On failure the caller undoes it."""
        cdef Move move
        cdef int route
        for _ in range(MOST_MOVES):
            route = random_violated_route(self.plan, suspects)
            if route == ABSENT or not self.find_move(route, cost_weight, &move):
                break
            apply_move(self.plan, move)
        return is_feasible(self.plan)

    cdef bint find_move(self, int route, double cost_weight, Move* best) noexcept nogil:
        """Of the moves that lower the penalty, the best by penalty + weight * distance."""
        cdef const Route* sums = &self.plan.routes[route]
        cdef double penalty = sums.excess + self.alpha * sums.warp
        cdef Search search = Search(
            self.alpha, cost_weight, -LEAST_GAIN * penalty, INFINITY, 0, Move(0, 0, 0)
        )
        cdef const int* neighbours
        cdef int i, which, other, other_route, customer = first_stop(self.plan, route)
        cdef int count = 0, tried
        cdef int most_within = NEIGHBOURS_WITHIN_ROUTE * order_matters(self.plan, route)
        cdef int most_culprits = MOST_CULPRITS_FOR_DISTANCE if cost_weight else MOST_CULPRITS
        while is_customer(self.plan, customer):
            if is_culprit(self.plan, customer):
                self.culprits[count] = customer
                count += 1
            customer = self.plan.visits[customer].next
        self.plan.work += sums.size
        for tried in range(min(count, most_culprits)):
            i = tried + below(&self.plan.rng, count - tried)
            customer, self.culprits[i] = self.culprits[i], self.culprits[tried]
            neighbours = neighbours_of(&self.plan.net, customer)
            for i in range(self.neighbours):
                other = neighbours[i]
                other_route = self.plan.visits[other].route
                if other_route == ABSENT:
                    continue
                if other_route == route and i >= most_within:
                    continue
                for which in range(count_moves(self.plan)):
                    consider(self.plan, &search, move_towards(self.plan, which, customer, other))
                self.plan.work += MOVES_PER_PAIR
            if cost_weight == 0 and search.change <= -AMPLE_GAIN * penalty:
                break
        best[0] = search.move
        return search.score < INFINITY

    cdef void adapt_alpha(self) noexcept nogil:
        """Give more weight to the constraint that a failed repair left more violated."""
        cdef double balance = 0
        cdef const Route* route
        cdef int i
        for i in range(self.plan.touched.count):
            route = &self.plan.routes[self.plan.touched.members[i]]
            balance += self.neutral_alpha * route.warp - route.excess
        if balance > 0:
            self.alpha = min(self.alpha / ALPHA_STEP, self.neutral_alpha * ALPHA_RANGE)
        else:
            self.alpha = max(self.alpha * ALPHA_STEP, self.neutral_alpha / ALPHA_RANGE)
