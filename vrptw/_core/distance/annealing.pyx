"""String removal under annealing, with violations at a price that keeps them few."""

cimport cython
from libc.math cimport pow
from libc.string cimport memset

from ..operators.ruin_recreate cimport RuinSize
from ..operators.selection cimport is_short_of_vehicles
from ..rng cimport annealing_allowance, happens, uniform
from ..routes.penalties cimport hard_weights, soft_weights
from ..routes.plan cimport (
    ABSENT,
    is_feasible,
    random_customer,
    random_served,
    random_stop,
    random_unsettled,
    random_violated_route,
)
from ..routes.ranking cimport STRICT, set_stakes
from ..strategy cimport Strategy
from .passing_on cimport pass_excess_on

# In typical costs.
cdef double COLD = 0.06, COLD_ON_SHORT_ROUTES = 0.035
cdef double LEAST_PRICE = 0.05, MOST_PRICE = 1e4
# If the price of a violation rose quickly, a tight plan could no longer change at all. So the price
# takes about this share of an annealing to change by a factor of e.
cdef double PRICE_INERTIA = 0.01, WORK_A_TRIAL = 400
# The leeway is the share of the routes that may be overloaded. Where the strategy allows any, it
# falls to none once this share of the annealing is over.
cdef double END_OF_LEEWAY = 0.85
# Meanwhile no plan is feasible, so there would be none to go back to if a route got stuck late.
cdef double LEAST_WARP_PRICE_WITH_LEEWAY = 1000
# Above this price of load, this share of the trials first passes an overload on.
cdef double PRICE_FOR_PASSING_ON = 50, SHARE_PASSING_ON = 0.002
# Shares of an annealing: the most for mending a late route, and when any violation is mended.
cdef double SHARE_FOR_MENDING = 0.02, LAST_CALL = 0.97
# Passing an excess from one full route to another saves nothing at any price, so it would stay
# where it is. Once the price is above the first value, a violated route therefore gets a toll that
# rises with each trial. That pushes the excess on from route to route, until one can take it.
cdef double PRICE_FOR_TOLLS = 20, TOLL_STEP = 0.01, TOLL_DECAY = 0.998
cdef RuinSize RUIN_FOR_SHORT_ROUTES = RuinSize(6, 5)
cdef double SHARE_ON_VIOLATIONS = 0.1
# Of the trials that choose whom to serve: those around any customer, and not only a served one.
cdef double SHARE_ANYWHERE = 0.15
# A route that would pay once it is full must survive until then. So prizes first count double, and
# fall to their true value over this share of the annealing.
cdef double END_OF_OVERRATING = 0.7
cdef int64_t MOST_INFEASIBLE_TRIALS = 2000


cdef inline double adjusted(double price, bint is_violated, double step) noexcept nogil:
    """So that the constraint holds about half of the time."""
    return min(max(price * (1 + step if is_violated else 1 - step), LEAST_PRICE), MOST_PRICE)


cdef inline void raise_stakes(Plan plan, double progress) noexcept nogil:
    """They stay low for most of an annealing, since a plan can hardly change once they are high."""
    set_stakes(plan, pow(progress, 4))
    plan.stakes.prize += pow(max(0.0, 1 - progress / END_OF_OVERRATING), 2)


cdef inline void adjust_prices(Annealing self) noexcept nogil:
    cdef bint is_overloaded = self.plan.totals.overloaded > self.leeway * self.plan.totals.routes
    self.load_price = adjusted(self.load_price, is_overloaded, self.price_step)
    self.warp_price = adjusted(self.warp_price, self.plan.totals.late, self.price_step)
    if self.leeway > 0:
        self.warp_price = max(self.warp_price, LEAST_WARP_PRICE_WITH_LEEWAY)
    self.search.weights = soft_weights(self.plan, self.load_price, self.warp_price)
    if self.selection is not None and is_short_of_vehicles(self.plan):
        self.search.weights = hard_weights()  # or else everyone would be served, at a violation


cdef inline int random_seed(Annealing self) noexcept nogil:
    """Only a selection can start from a customer that is absent."""
    cdef int seed
    if happens(&self.plan.rng, self.plan.strategy.unsettled_rate):
        seed = random_unsettled(self.plan)
        if seed != ABSENT:
            if self.selection is not None or self.plan.visits[seed].route != ABSENT:
                return seed
    if self.selection is not None and (
        self.plan.totals.routes == 0 or happens(&self.plan.rng, SHARE_ANYWHERE)
    ):
        return random_customer(self.plan)
    return random_served(self.plan)


cdef inline int seed_or_culprit(Annealing self, int seed) noexcept nogil:
    cdef double* tolls = self.plan.tolls
    cdef int route = ABSENT
    if self.infeasible_trials and uniform(&self.plan.rng) < SHARE_ON_VIOLATIONS:
        route = random_violated_route(self.plan, &self.plan.unkept)
    if route == ABSENT:
        if self.plan.visits[seed].route != ABSENT:
            tolls[self.plan.visits[seed].route] *= TOLL_DECAY
        return seed
    if (self.plan.routes[route].excess > 0 and self.load_price > PRICE_FOR_TOLLS) or (
        self.plan.routes[route].warp > 0 and self.warp_price > PRICE_FOR_TOLLS
    ):
        tolls[route] += TOLL_STEP * self.plan.net.typical_cost
    return random_stop(self.plan, route)


cdef inline void pass_on_now_and_then(Plan plan) noexcept nogil:
    cdef int route
    if has_short_routes(plan) and happens(&plan.rng, SHARE_PASSING_ON):
        route = random_violated_route(plan, &plan.unkept)
        if route != ABSENT and plan.routes[route].excess > 0:
            pass_excess_on(plan, route)


cdef inline void mend_if_stuck(Annealing self) noexcept nogil:
    if not self.is_lenient:
        return
    if self.progress > LAST_CALL:
        self.mending.begin(False, <int64_t>self.length)
    elif self.plan.totals.late and self.warp_price >= MOST_PRICE:
        self.warp_price = LEAST_WARP_PRICE_WITH_LEEWAY
        self.mending.begin(self.leeway > 0, <int64_t>(SHARE_FOR_MENDING * self.length))


@cython.final
cdef class Annealing(Arena):
    def __init__(self, Plan plan, Squeeze squeeze):
        self.plan, self.squeeze, self.search = plan, squeeze, RuinRecreate(plan)
        self.load_price = self.warp_price = 10
        self.mending = Mending(plan)
        if plan.strategy.selects:
            self.selection = Selection(self.search)

    cdef void limit_routes(self, int most_routes, bint by_cost) noexcept nogil:
        """Routes may open up to this many: to serve more or, if only cost counts, to save."""
        self.search.most_routes = most_routes if by_cost else 0
        if self.selection is not None:
            self.selection.most_routes, self.selection.by_fleet = most_routes, not by_cost

    cdef void begin(self, double hot, int64_t length, bint is_lenient) noexcept nogil:
        """The plan must be committed. It is kept whenever it is feasible."""
        self.hot, self.infeasible_trials, self.mending.is_under_way = hot, 0, False
        self.is_lenient = is_lenient and needs_leeway(self.plan)
        self.cold = COLD_ON_SHORT_ROUTES if has_short_routes(self.plan) else COLD
        if has_short_routes(self.plan) or self.plan.strategy.ruins_little:
            self.search.size = RUIN_FOR_SHORT_ROUTES
        self.first_work, self.last_work = self.plan.work, self.plan.work + length
        self.has_fallback = False
        memset(self.plan.tolls, 0, self.plan.net.size * sizeof(double))

    cdef bint iterate(self) noexcept nogil:
        """One trial. False once the time is up, and the plan is then feasible."""
        if self.plan.work >= self.last_work:
            self.settle()
            return False
        cdef double length = self.last_work - self.first_work
        self.stand_at((self.plan.work - self.first_work) / length, length)
        self.try_around(random_seed(self))
        return True

    cdef void stand_at(self, double progress, double length) noexcept nogil:
        """At this share of an annealing of this much work."""
        cdef const Strategy* strategy = &self.plan.strategy
        cdef double hot = self.hot * (strategy.heat_with_leeway if self.is_lenient else 1)
        self.progress, self.length = progress, length
        self.temperature = hot * pow(self.cold / hot, progress)
        self.leeway = strategy.first_leeway * max(0.0, 1 - progress / END_OF_LEEWAY)
        self.leeway *= self.is_lenient
        self.price_step = min(0.005, WORK_A_TRIAL / (PRICE_INERTIA * max(1.0, length)))
        if self.selection is not None:
            self.selection.may_close = progress >= strategy.closes_from
        if self.selection is not None or self.plan.net.has_stakes:
            raise_stakes(self.plan, STRICT if self.is_strict else min(1.0, progress))

    cdef void try_around(self, int seed) noexcept nogil:
        """One trial around a customer, or now and then in a violated route.

        Without a selection, the customer must be served.
        """
        if self.mending.is_under_way:
            self.mending.iterate()
            return
        self.has_fallback = self.leeway == 0 and (self.has_fallback or is_feasible(self.plan))
        adjust_prices(self)
        if self.infeasible_trials and self.load_price > PRICE_FOR_PASSING_ON:
            pass_on_now_and_then(self.plan)
        cdef double allowance = annealing_allowance(
            &self.plan.rng, self.temperature * self.plan.net.typical_cost
        )
        if self.selection is None:
            self.search.trial(seed_or_culprit(self, seed), allowance)
        else:
            self.selection.trial(seed_or_culprit(self, seed), allowance)
        if is_feasible(self.plan):
            self.plan.keep()
            self.infeasible_trials = 0
            return
        self.infeasible_trials += 1
        if not self.has_fallback:
            mend_if_stuck(self)
        elif self.infeasible_trials > MOST_INFEASIBLE_TRIALS:
            if max(self.load_price, self.warp_price) >= MOST_PRICE:
                self.settle()

    cdef void settle(self) noexcept nogil:
        """Regain feasibility by the squeeze's moves, or else go back to the kept plan."""
        self.mending.call_off()
        if self.squeeze.repair(&self.plan.unkept, self.squeeze.cost_weight):
            self.plan.commit()
            self.plan.keep()
        else:
            self.plan.revert()
        self.infeasible_trials = 0
