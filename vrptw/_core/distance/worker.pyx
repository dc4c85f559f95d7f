"""A worker of the distance stage.

It works in *passes*, each planned to fit the work that is left: anneal several plans, cross
them until they agree, and polish the best. With little work a pass is one long annealing.
"""

cimport cython
from libc.math cimport pow, sqrt
from libc.stdint cimport int64_t, uint64_t

import numpy as np

from ..fleet.worker cimport BETWEEN_STEPS, FleetWorker
from ..operators.squeeze cimport Squeeze
from ..rng cimport uniform
from ..routes.plan cimport Plan, Totals, may_work_until
from ..routes.problem cimport Problem
from ..routes.ranking cimport Rank, outranks, rank_of
from ..worker cimport Worker
from .annealing cimport Annealing, has_short_routes, needs_leeway
from .population cimport Population

cdef enum Phase:
    BETWEEN_PASSES
    TIDYING                      # a short annealing first, so that there is soon a good plan
    FOUNDING                     # a plan with the same fleet, from nothing
    SEEDING                      # annealing a plan into a member
    BREEDING
    POLISHING

# In typical costs.
cdef double POLISHING_TEMPERATURE = 0.2
# An annealing is lenient if it allows overloads for a while. It then has no feasible plan until
# near its end, and needs this much work a customer. A short, strict annealing comes before it.
cdef double LENIENT_WORK = 20_000, SHARE_FOR_TIDYING = 0.04, TIDYING_TEMPERATURE = 1.2
# Even a cold annealing wanders among a tiny day's plans, so each that is the best yet is recorded.
cdef int TINY = 12
cdef int MOST_MEMBERS = 100
cdef double SHARE_FOUNDED = 0.7
cdef double SHARE_FOR_POLISH = 0.04


@cython.final
cdef class DistanceWorker(Worker):
    cdef Annealing annealing
    cdef Population population
    cdef FleetWorker founder     # or None
    cdef Phase phase
    cdef bint by_cost            # or else fewer routes win

    cdef Totals best
    cdef int* best_buffer
    cdef int best_length

    cdef int64_t last_work       # the plan's count at which the stage is expected to end
    cdef int64_t longest_pass
    cdef int64_t pass_start
    cdef int passes
    cdef int pass_routes         # of all plans in this pass
    cdef int members_left        # to anneal in this pass
    cdef int64_t member_work
    cdef int64_t founding_left   # the work that this pass may still lose on founding
    cdef double hot

    def __init__(
        self, Problem problem, uint64_t seed, strategy, const int[::1] tour, FleetWorker founder,
        int most_routes, bint by_cost,
    ):
        """The tour must be feasible. `founder` makes fresh plans.

        Routes may open up to `most_routes`, where the ranking has a use for them.
        """
        self.plan, self.founder = Plan(problem, seed, strategy), founder
        cdef Squeeze squeeze = Squeeze(self.plan, 20)
        self.annealing = Annealing(self.plan, squeeze)
        self.annealing.limit_routes(most_routes, by_cost)
        self.by_cost = by_cost
        self.population = Population(self.plan, squeeze, MOST_MEMBERS)
        self.best_buffer = self.integers(2 * problem.net.size)
        self.plan.assign(tour)
        self.record_best()

    def expect(self, int64_t work_left, int64_t longest_pass):
        """Say before each round how much work the worker can count on."""
        self.last_work, self.longest_pass = self.plan.work + work_left, longest_pass
        if self.phase == POLISHING or self.annealing.last_work > self.pass_end():
            self.annealing.last_work = self.pass_end()

    def receive(self, const int[::1] tour):
        """Keep the better plan. One with the same fleet becomes a mate, better or not."""
        cdef Totals guest = self.plan.totals_of(&tour[0] if tour.shape[0] else NULL, tour.shape[0])
        cdef int i, routes = guest.routes if self.by_cost else self.pass_routes
        if self.phase == POLISHING and guest.routes == routes:
            self.population.add(self.best_buffer, self.best_length, self.best)
            self.phase = BREEDING
        if self.is_better(&guest):
            self.best, self.best_length = guest, tour.shape[0]
            for i in range(tour.shape[0]):
                self.best_buffer[i] = tour[i]
        if guest.routes < routes:
            self.phase = BETWEEN_PASSES
        elif guest.routes == routes > 0 and self.phase != BETWEEN_PASSES:
            self.population.add(&tour[0], tour.shape[0], guest)

    @property
    def score(self):
        return self.score_of(self.best)

    def best_tour(self):
        return np.array(<int[:self.best_length + 1]>self.best_buffer)[:self.best_length]

    cdef void advance(self, int64_t work) noexcept nogil:
        cdef int64_t stop = self.plan.work + work
        while may_work_until(self.plan, stop):
            if self.phase == BREEDING:
                self.breed()
            elif self.phase == FOUNDING:
                self.found()
            elif self.phase == BETWEEN_PASSES:
                self.begin_pass()
            else:
                self.anneal()
        if self.phase in (TIDYING, SEEDING, POLISHING) and self.is_better(&self.plan.kept):
            self.record_kept()

    cdef inline int size(self) noexcept nogil:
        """The customers that an annealing has to deal with."""
        return self.plan.net.size - 1 if self.plan.strategy.selects else self.best.served

    cdef inline bint is_better(self, const Totals* totals) noexcept nogil:
        cdef Rank best = rank_of(self.plan, &self.best)
        if totals.routes < self.plan.strategy.least_routes:
            return False
        return outranks(rank_of(self.plan, totals), best, not self.by_cost, True)

    cdef void record_best(self) noexcept nogil:
        self.best, self.best_length = self.plan.totals, self.plan.save(self.best_buffer)

    cdef void record_kept(self) noexcept nogil:
        self.best, self.best_length = self.plan.kept, self.plan.save_kept(self.best_buffer)

    cdef void restore_best(self) noexcept nogil:
        self.plan.load(self.best_buffer, self.best_length)
        self.plan.keep()
        self.plan.work += self.best_length == 0  # so that a round ends even with nothing to do

    cdef inline int64_t pass_end(self) noexcept nogil:
        return min(self.last_work, self.pass_start + self.longest_pass)

    cdef void begin_pass(self) noexcept nogil:
        """The formulas are fitted to measurements. Crossover pays most where routes are few."""
        self.pass_start, self.passes = self.plan.work, self.passes + 1
        cdef double work = max(1.0, <double>(self.pass_end() - self.pass_start) / self.size())
        self.pass_routes = self.best.routes
        self.population.clear()
        if self.passes > 1 and work < LENIENT_WORK:
            self.begin_polish()
            return
        if self.passes == 1 and work >= LENIENT_WORK and needs_leeway(self.plan):
            work *= SHARE_FOR_TIDYING
            self.annealing.begin(TIDYING_TEMPERATURE, <int64_t>(work * self.size()), False)
            self.phase = TIDYING
            return
        cdef double fewness = 20.0 / (self.best.routes + 10)
        cdef double members = 1 + 5 * pow(work / 1e6, 0.6) * pow(fewness, 1.3)
        members *= self.plan.strategy.population_share * self.plan.strategy.crosses
        self.members_left = <int>max(1.0, min(members, self.population.room - 1.0))
        work = min(2e6, (0.4 + 0.55 / sqrt(self.members_left)) * work / self.members_left)
        self.member_work = <int64_t>(work * self.size())
        self.founding_left = self.member_work * self.members_left // 3
        self.restore_best()
        self.hot = self.plan.strategy.first_temperature_on_long_routes
        if has_short_routes(self.plan):
            self.hot = self.plan.strategy.first_temperature
        self.hot *= min(1.2, pow(work / 2e5, 0.3))
        self.population.add(self.best_buffer, self.best_length, self.best)
        self.begin_seeding()

    cdef void begin_member(self) noexcept nogil:
        """Annealing cannot leave the region of a very tight plan, so some members start anew."""
        cdef bint may_found = self.founder is not None and self.founding_left > 0
        if may_found and uniform(&self.plan.rng) < SHARE_FOUNDED:
            self.founder.goal = self.pass_routes
            self.founder.begin_afresh()
            self.phase = FOUNDING
        else:
            self.begin_seeding()

    cdef void begin_seeding(self) noexcept nogil:
        cdef bint is_lenient = self.member_work >= LENIENT_WORK * self.size()
        self.annealing.begin(self.hot, self.member_work, is_lenient)
        self.phase = SEEDING

    cdef void found(self) noexcept nogil:
        cdef int64_t before = self.founder.plan.work
        self.founder.advance(20000)
        self.plan.work += self.founder.plan.work - before
        self.founding_left -= self.founder.plan.work - before
        if self.founder.activity == BETWEEN_STEPS and not self.founder.has_step_to_take():
            self.plan.load(self.population.spare, self.founder.plan.save(self.population.spare))
            self.plan.keep()
        elif self.founding_left > 0:
            return
        self.begin_seeding()

    cdef void begin_polish(self) noexcept nogil:
        self.restore_best()
        self.annealing.begin(POLISHING_TEMPERATURE, self.pass_end() - self.plan.work, False)
        self.phase = POLISHING

    cdef void anneal(self) noexcept nogil:
        self.annealing.is_strict = self.phase == POLISHING
        cdef bint goes_on = self.annealing.iterate()
        cdef bint selects = self.plan.strategy.selects
        if self.plan.net.size <= TINY:
            if self.is_better(&self.plan.kept):
                self.record_kept()
        elif (selects or self.plan.net.has_stakes) and self.is_ahead_before_cost():
            self.record_kept()
        if self.plan.kept.routes < self.pass_routes and not (self.by_cost or selects):
            self.end_with_fewer_routes()
        elif not goes_on:
            self.end_annealing()

    cdef bint is_ahead_before_cost(self) noexcept nogil:
        """The stakes let an annealing give that up again, so it is recorded at once."""
        cdef Rank kept = rank_of(self.plan, &self.plan.kept), best = rank_of(self.plan, &self.best)
        kept.cost = best.cost
        return outranks(kept, best, not self.by_cost, True) and self.is_better(&self.plan.kept)

    cdef void end_with_fewer_routes(self) noexcept nogil:
        """The members have a route too many now."""
        self.plan.revert()
        if self.is_better(&self.plan.totals):
            self.record_best()
        self.phase = BETWEEN_PASSES

    cdef void end_annealing(self) noexcept nogil:
        if self.is_better(&self.plan.totals):
            self.record_best()
        if self.phase != SEEDING:
            self.phase = BETWEEN_PASSES
            return
        self.population.add(
            self.population.spare, self.plan.save(self.population.spare), self.plan.totals
        )
        self.members_left -= 1
        if self.members_left and self.plan.work + self.member_work < self.pass_end():
            self.begin_member()
        else:
            self.phase = BREEDING

    cdef void breed(self) noexcept nogil:
        cdef double to_go = (
            <double>(self.pass_end() - self.plan.work) / max(1, self.pass_end() - self.pass_start)
        )
        if not self.plan.strategy.crosses:
            self.begin_polish()
            return
        if self.population.breed() and self.is_better(&self.plan.totals):
            self.record_best()
        if self.population.idle_turns > 5 * self.population.count or to_go < SHARE_FOR_POLISH:
            if to_go > 0.25:
                self.phase = BETWEEN_PASSES
            else:
                self.begin_polish()
