"""A worker of the fleet stage: a first plan, and then one step after another."""

cimport cython
from libc.math cimport INFINITY, pow
from libc.stdint cimport INT64_MAX, int64_t, uint64_t

from ..rng cimport annealing_allowance, happens
from ..routes.ejection_checks cimport cut_route
from ..routes.plan cimport ABSENT, Plan, is_feasible, may_work_until, random_customer, violated
from ..routes.problem cimport Problem, is_optional, request_of
from ..routes.ranking cimport LENIENT, STRICT, count_unserved, improves_on, set_stakes, worth_of
from ..routes.trials cimport Placement, try_place
from .opening cimport open_route, spread, trim_route
from .pool cimport pool_absent, pop, push

# A spell is a stretch of work at one activity. This is the work for each customer in a step's first
# spell of ejection, on a plan that serves everyone and on one that does not.
cdef int64_t FIRST_SPELL = 10000, FIRST_PARTIAL_SPELL = 500
cdef double SPELL_GROWTH = 1.7
cdef double HOT_SPELL_RATE = 0.6
# A spell of relaxation is this many times as long as one of ejection, if the last one shrank the
# pool, and if it did not.
cdef double SPELL_AFTER_GAIN = 4, SPELL_AFTER_LOSS = 0.3
cdef double SELECTION_HOT = 2, SELECTION_COLD = 0.05
# A careful repair is quadratic in the length of a route.
cdef int LONGEST_REPAIRED = 200
# A step that has somewhere else to go is set aside once its pool has not shrunk for this much work,
# or this many times that of the longest step that succeeded; and for its route's tally on top.
cdef double LEAST_PATIENCE = 3e6, PATIENCE_OVER_SUCCESS = 2
# Such a step's first spell is this share of the usual one, or of its route's tally.
cdef double SHARE_OF_SPELL = 0.5
# Of the patience: the most that it may take to put the pool back.
cdef double SHARE_FOR_SETTING_ASIDE = 0.25


@cython.final
cdef class FleetWorker(Worker):
    def __init__(self, Problem problem, uint64_t seed, strategy, int max_vehicles, towns):
        self.plan = Plan(problem, seed, strategy)
        self.usual, self.hot = self.plan.strategy, vars(strategy.heated())
        self.removal = Removal(self.plan)
        self.pool, self.relaxation = &self.removal.pool, Relaxation(self.removal)
        self.selection = Selection(self.removal.shortener)
        self.selection.most_routes = max_vehicles
        set_stakes(self.plan, LENIENT)
        self.targets = Targets(self.plan, towns)
        self.max_vehicles, self.steps_left = max_vehicles, INT64_MAX

    def begin(self, const int[::1] tour, const int[::1] order, bint greedy):
        """Start from a tour, which may be empty or infeasible, and add the others in order."""
        cdef int i
        self.plan.load(&tour[0] if tour.shape[0] else NULL, tour.shape[0])
        if not is_feasible(self.plan):
            for i in range(self.plan.net.size):
                if self.plan.routes[i].size > LONGEST_REPAIRED and violated(&self.plan.routes[i]):
                    cut_route(self.plan, i)
            self.removal.squeeze.repair(&self.plan.unkept, 0)
            for i in range(self.plan.totals.routes - 1, -1, -1):
                trim_route(self.plan, self.plan.order[i])
        self.plan.keep()
        self.pool.size = 0
        for i in range(order.shape[0] - 1, -1, -1):
            if self.plan.visits[order[i]].route == ABSENT:
                push(self.pool, order[i])
        self.activity, self.greedy = BUILDING, greedy

    cpdef void begin_afresh(self) noexcept nogil:
        """Start again from no routes, and add the customers in random order."""
        self.plan.area.count = 0
        self.plan.load(NULL, 0)
        self.plan.keep()
        pool_absent(self.plan, self.pool)
        self.activity, self.greedy = BUILDING, True

    def collect_prizes(self):
        """Add each stop with a prize that pays for its place in the kept plan's routes."""
        cdef Plan plan = self.plan
        cdef Placement placement
        cdef int customer
        plan.revert()
        set_stakes(plan, STRICT)
        for customer in range(1, plan.net.size if plan.totals.routes else 0):
            if plan.visits[customer].route == ABSENT and is_optional(&plan.net, customer):
                if request_of(&plan.net, customer) == customer:
                    self.removal.insertion.gather_routes(customer, False)
                    placement = self.removal.insertion.cheapest_feasible(customer)
                    if placement.cost < worth_of(plan, customer):
                        try_place(plan, customer, placement)
        plan.keep()

    def spread(self, const int[::1] order, int routes):
        """Give the first of these customers routes of their own, until there are so many."""
        spread(self.plan, &order[0], order.shape[0], routes)
        self.plan.keep()

    def receive(self, const int[::1] tour):
        """Drop the step in hand for another worker's plan."""
        self.plan.assign(tour)
        self.pool.size, self.activity = 0, BETWEEN_STEPS

    @property
    def has_plan(self):
        return self.activity != BUILDING

    @property
    def is_resting(self):
        return self.activity == BETWEEN_STEPS and not self.has_step_to_take()

    @property
    def pooled(self):
        return [self.pool.requests[i] for i in range(self.pool.size)]

    cdef void advance(self, int64_t work) noexcept nogil:
        cdef int64_t stop = self.plan.work + work
        while may_work_until(self.plan, stop):
            if self.activity == EJECTING:
                self.eject()
            elif self.activity == RELAXING:
                self.relax()
            elif self.activity == SELECTING:
                self.select()
            elif self.activity == SETTING_ASIDE:
                self.set_aside()
            elif self.activity == BUILDING:
                self.build()
            elif self.has_step_to_take():
                self.begin_step()
            else:
                return

    cdef bint is_complete(self) noexcept nogil:
        return count_unserved(self.plan, &self.plan.kept) == 0

    cdef bint has_step_to_take(self) noexcept nogil:
        if self.is_complete() and self.plan.kept.routes <= max(self.goal, 1):
            return False
        return self.steps_left > 0

    cdef void build(self) noexcept nogil:
        cdef int customer
        cdef bint has_spare = self.plan.totals.routes < self.max_vehicles
        if self.pool.size == 0:
            self.plan.keep()
            self.activity = BETWEEN_STEPS
            return
        customer = pop(self.pool)
        if has_spare and not self.greedy and open_route(self.plan, customer):
            return
        self.removal.insertion.gather_routes(customer, True)
        if try_place(self.plan, customer, self.removal.insertion.cheapest_feasible(customer)):
            return
        if has_spare:
            open_route(self.plan, customer)

    cdef void begin_step(self) noexcept nogil:
        """A partial plan takes turns: serve all by ejection, serve more, and remove a route."""
        cdef int routes = self.plan.kept.routes, turn = 2
        self.plan.strategy, self.spell = self.usual, FIRST_SPELL * self.plan.net.size
        self.plan.area.count, self.patience = 0, INFINITY
        self.removal.shortener.most_routes = 0
        if not self.is_complete():
            turn = self.partial_steps % 3
            self.partial_steps += 1
            self.spell = FIRST_PARTIAL_SPELL * self.plan.net.size * (1 + self.partial_steps // 3)
        self.activity = EJECTING
        if turn == 2 and not self.usual.removes_routes:
            turn = 1
        if turn == 1 and routes > 0:
            self.plan.commit()
            self.pool.size, self.activity = 0, SELECTING
            self.removal.shortener.most_routes = self.max_vehicles
            self.spell *= 3
        elif turn == 2 and routes > 1:
            self.begin_removal(self.targets.next_route())
        else:
            self.removal.begin_with(self.max_vehicles)
        self.spell_end = self.plan.work + self.spell

    cdef void begin_removal(self, int route) noexcept nogil:
        cdef double tally
        if self.is_complete() and self.targets.aim_at(route):
            tally = self.targets.tally_of(route)
            self.spell = <int64_t>(SHARE_OF_SPELL * max(FIRST_SPELL * self.plan.area.count, tally))
            self.patience = max(LEAST_PATIENCE, PATIENCE_OVER_SUCCESS * self.longest_success)
            self.patience += tally
        self.removal.begin_without(route)
        self.first_work = self.gain_work = self.plan.work
        self.least_pool = self.pool.size

    cdef bint is_in_vain(self) noexcept nogil:
        if self.pool.size < self.least_pool:
            self.least_pool, self.gain_work = self.pool.size, self.plan.work
        return self.removal.is_spent() or self.plan.work - self.gain_work > self.patience

    cdef void give_up(self) noexcept nogil:
        if self.patience == INFINITY:
            self.end_step()
            return
        self.targets.add_to_tallies(self.plan.work - self.first_work)
        self.pool.vehicles += 1
        self.activity = SETTING_ASIDE
        self.spell_end = self.plan.work + <int64_t>(SHARE_FOR_SETTING_ASIDE * self.patience)

    cdef void set_aside(self) noexcept nogil:
        """The step has its vehicle back, so that the routes that it has tightened can stay."""
        self.removal.iterate()
        if self.pool.size == 0:
            self.plan.keep()
        if self.pool.size == 0 or self.plan.work >= self.spell_end:
            self.end_step()

    cdef void end_step(self) noexcept nogil:
        if self.patience < INFINITY and self.pool.size == 0 and self.activity != SETTING_ASIDE:
            self.longest_success = max(self.longest_success, self.plan.work - self.first_work)
        self.keep_if_better()
        self.plan.revert()
        self.pool.size, self.activity = 0, BETWEEN_STEPS
        self.steps_left -= 1

    cdef void keep_if_better(self) noexcept nogil:
        cdef bint by_cost = self.activity == SELECTING
        if improves_on(self.plan, &self.plan.kept, self.usual.removes_routes, by_cost):
            self.plan.keep()

    cdef void eject(self) noexcept nogil:
        if self.pool.size:
            self.removal.iterate()
        self.keep_if_better()
        if self.pool.size == 0:
            self.end_step()
        elif self.is_in_vain():
            self.give_up()
        elif self.plan.work >= self.spell_end:
            self.end_ejection_spell()

    cdef void end_ejection_spell(self) noexcept nogil:
        cdef double share = SPELL_AFTER_GAIN if self.relaxation.paid else SPELL_AFTER_LOSS
        if (
            self.usual.relaxation and self.plan.totals.routes
            and (self.is_complete() or self.may_force_all_in())
        ):
            self.relaxation.begin(<int64_t>(self.spell * share))
            self.activity = RELAXING
        else:
            self.go_on_or_end_step()

    cdef void go_on_or_end_step(self) noexcept nogil:
        self.spell = <int64_t>min(self.spell * SPELL_GROWTH, 1e15)
        self.activity, self.spell_end = EJECTING, self.plan.work + self.spell
        if self.pool.size == 0 or not self.is_complete():
            self.end_step()

    cdef bint may_force_all_in(self) noexcept nogil:
        """Where vehicles are counted, even a complete plan may need a relaxation."""
        return self.usual.relaxation_adds_vehicles and self.pool.holds_everyone

    cdef void relax(self) noexcept nogil:
        if self.relaxation.iterate():
            return
        self.relaxation.finish()
        if self.pool.size and self.plan.area.count:
            self.targets.focus_on(self.pool.requests[0])
        self.plan.strategy = self.hot if happens(&self.plan.rng, HOT_SPELL_RATE) else self.usual
        self.go_on_or_end_step()

    cdef void select(self) noexcept nogil:
        cdef double to_go = <double>(self.spell_end - self.plan.work) / self.spell
        cdef double temperature = SELECTION_COLD * pow(SELECTION_HOT / SELECTION_COLD, to_go)
        cdef int seed = random_customer(self.plan)
        self.selection.trial(
            seed, annealing_allowance(&self.plan.rng, temperature * self.plan.net.typical_cost)
        )
        self.keep_if_better()
        if to_go <= 0 or self.is_complete():
            self.end_step()
