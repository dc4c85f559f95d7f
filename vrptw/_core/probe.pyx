"""The core's inner steps, one at a time, so that tests can hold them against slow references."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from .distance.crossover cimport Crossover
from .fleet.perturbation cimport perturb
from .operators.descent cimport Descent
from .operators.insertion cimport Insertion
from .operators.ruin_recreate cimport RuinRecreate
from .routes.cross_exchange cimport CrossExchange, String, length_change, try_exchange
from .routes.moves cimport apply_move, cost_change, is_allowed, move_towards, penalty_change
from .routes.penalties cimport Weights
from .routes.plan cimport Plan, route_start
from .routes.problem cimport Problem
from .routes.ruled.placement cimport search_route
from .routes.ruled.scan cimport EXACTLY, Search
from .routes.trials cimport NOWHERE, Move, placement_after, try_place

PRICE_OF_LATENESS = 2.5  # where it has none of its own, in the costs that a probe tells


@cython.final
cdef class Probe:
    cdef readonly Plan plan
    cdef RuinRecreate search

    def __init__(self, Problem problem, uint64_t seed, strategy, const int[::1] tour):
        self.plan = Plan(problem, seed, strategy)
        self.plan.stakes.lateness = PRICE_OF_LATENESS
        self.plan.assign(tour)
        self.search = RuinRecreate(self.plan)

    @property
    def distance(self):
        return self.plan.totals.cost + PRICE_OF_LATENESS * self.plan.totals.lateness

    @property
    def verdicts(self):
        """The excess, warp and cost of each route, in the order of the tour."""
        routes = [self.plan.routes[self.plan.order[i]] for i in range(self.plan.totals.routes)]
        return [
            (route["excess"], route["warp"], route["cost"] + PRICE_OF_LATENESS * route["lateness"])
            for route in routes
        ]

    @property
    def removed(self):
        return [self.search.removed[i] for i in range(self.search.removed_count)]

    def make_move(self, int which, int customer, int neighbour, double alpha):
        """The changes in penalty and distance that were foreseen, or None if it is not allowed."""
        cdef Move move = move_towards(self.plan, which, customer, neighbour)
        if not is_allowed(self.plan, move):
            return None
        penalty = penalty_change(self.plan, move, alpha, INFINITY)
        distance = cost_change(self.plan, move)
        apply_move(self.plan, move)
        return penalty, distance

    def penalty_change(self, int which, int customer, int neighbour, double alpha, double bound):
        """None if the move is not allowed. Quick bounds may cut it short at `bound`."""
        cdef Move move = move_towards(self.plan, which, customer, neighbour)
        if is_allowed(self.plan, move):
            return penalty_change(self.plan, move, alpha, bound)

    def least_rise(self, int customer, int index, double price):
        """In the price of this route of the tour, on its own vehicle, by the customer."""
        cdef Search search = Search(
            customer, Weights(price, price), EXACTLY, NOWHERE, False, placement_after(0, INFINITY)
        )
        search_route(self.plan, &search, route_start(self.plan, self.plan.order[index]))
        return search.best.cost

    def exchange(self, one, other):
        """The change in length foreseen, and whether the exchange was made.

        A string is its route's place in the tour, a slice of its stops, and whether it turns.
        """
        cdef CrossExchange cross = CrossExchange(self.string(one), self.string(other))
        return length_change(self.plan, cross), try_exchange(self.plan, cross, INFINITY)

    cdef String string(self, tuple given):
        index, first, stop, turns = given
        nodes = [route_start(self.plan, self.plan.order[index])]
        for _ in range(stop + 1):
            nodes.append(self.plan.visits[<int>nodes[len(nodes) - 1]].next)
        return String(nodes[first], nodes[stop + 1], turns)

    def insert_least_penalised(self, int customer, double alpha):
        cdef Insertion insertion = Insertion(self.plan, self.plan.net.size)
        insertion.gather_routes(customer, False)
        try_place(self.plan, customer, insertion.least_penalised(customer, alpha))

    def perturb(self, int centre):
        perturb(self.plan, centre, 50, 20, INFINITY)

    def descend(self, int customer=0):
        """Around this customer, or else around what has changed."""
        if customer:
            Descent(self.plan).descend_from(customer)
        else:
            Descent(self.plan).descend()

    def ruin(self, int seed):
        self.search.ruin(seed)

    def swap_tails(self):
        if self.search.gap_count > 1:
            self.search.swap_tails()

    def vary_vehicles(self):
        self.search.vary_vehicles()

    def recreate(self, double price):
        self.search.weights = Weights(price, price)
        return self.search.recreate(INFINITY)

    def rollback(self):
        self.plan.rollback()

    def children(self, const int[::1] mate, bint block):
        """The tour and running distance of each cycle's child."""
        cdef Crossover crossover = Crossover(self.plan)
        crossover.pair_with(&mate[0], mate.shape[0])
        children = []
        for cycle in range(crossover.cycle_count):
            crossover.make_child(cycle, block)
            children.append((self.plan.tour(), self.distance))
            self.plan.rollback()
        return children
