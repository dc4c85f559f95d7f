"""A quick search for heavy routes. It proves nothing, and only saves passes of the labelling."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from ..arena cimport Arena
from ..rng cimport Rng, annealing_allowance, below, happens, uniform
from .sketch cimport Sketch

cdef int LONGEST_RUIN = 6
# Of the trials: a random customer is forced in, and whoever is in its way leaves.
cdef double SHARE_FORCED = 0.3
cdef double TEMPERATURE = 0.1  # in mean weights of the route's stops
cdef double NOISE = 1.0


cdef struct Route:
    int count, weight
    double burden
    int* stops


@cython.final
cdef class HeavyRoutes(Arena):
    cdef Sketch day, mirror
    cdef const int* weights
    cdef Rng rng
    cdef Route trial, current, best
    cdef double* soonest         # by position in the trial
    cdef double* latest
    cdef char* is_in             # by customer; all false between trials
    cdef int* candidates
    cdef double* appeals         # by candidate
    cdef double span             # of the day
    cdef readonly int64_t work

    def __init__(self, Sketch day, Sketch mirror):
        cdef int size = day.size, i
        self.day, self.mirror = day, mirror
        self.trial.stops, self.current.stops = self.integers(size), self.integers(size)
        self.best.stops, self.candidates = self.integers(size), self.integers(size)
        self.soonest = <double*>self.allocate(size, sizeof(double))
        self.latest = <double*>self.allocate(size, sizeof(double))
        self.appeals = <double*>self.allocate(size, sizeof(double))
        self.is_in = <char*>self.allocate(size, 1)
        self.span = max([day.latest[i] for i in range(size)])
        self.span -= min([day.earliest[i] for i in range(size)])

    def improved(self, const int[::1] weights, start, int trials):
        """The heaviest route found from any list of customers, which need not be feasible."""
        cdef int i
        self.weights, self.trial.count = &weights[0], 0
        for stop in dict.fromkeys(start):
            self.trial.stops[self.trial.count] = stop
            self.trial.count += 1
        with nogil:
            self.current.weight = self.best.weight = -1
            for i in range(trials):
                if i:
                    self.ruin()
                self.make_feasible()
                self.fill()
                self.judge()
        return tuple([self.best.stops[i] for i in range(self.best.count)])

    cdef void ruin(self) noexcept nogil:
        cdef Route* trial = &self.trial
        cdef int i, length = 1 + below(&self.rng, max(1, min(LONGEST_RUIN, self.current.count)))
        cdef int first = below(&self.rng, self.current.count + length) - length + 1
        cdef int newcomer = below(&self.rng, self.day.size), stop
        cdef bint is_forced = self.weights[newcomer] and happens(&self.rng, SHARE_FORCED)
        trial.count = 0
        for i in range(self.current.count):
            if not (first <= i < first + length or self.current.stops[i] == newcomer):
                trial.stops[trial.count] = self.current.stops[i]
                trial.count += 1
        if not is_forced:
            return
        self.time_trial()
        cdef double moment = self.day.earliest[newcomer]
        moment += uniform(&self.rng) * (self.day.latest[newcomer] - moment)
        cdef int kept = 0, position = 0
        for i in range(trial.count):
            stop = trial.stops[i]
            if self.soonest[i] + self.day.gaps[stop * self.day.size + newcomer] <= moment:
                position = kept + 1
            elif moment + self.day.gaps[newcomer * self.day.size + stop] > self.latest[i]:
                continue
            trial.stops[kept], kept = stop, kept + 1
        trial.count = kept
        self.insert(newcomer, position)

    cdef void make_feasible(self) noexcept nogil:
        """Drop those that weigh nothing, come too late or are too much."""
        cdef Route* trial = &self.trial
        cdef double time = 0, burden = 0, start, borne
        cdef int i, stop, arc, kept = 0
        for i in range(trial.count):
            stop = trial.stops[i]
            start, borne = self.day.earliest[stop], self.day.first_burdens[stop]
            if kept:
                arc = trial.stops[kept - 1] * self.day.size + stop
                start, borne = max(start, time + self.day.gaps[arc]), burden + self.day.burdens[arc]
            if self.weights[stop] and start <= self.day.latest[stop]:
                if borne + self.day.last_burdens[stop] <= self.day.room:
                    trial.stops[kept], kept, time, burden = stop, kept + 1, start, borne
        trial.count = kept

    cdef void time_trial(self) noexcept nogil:
        cdef Route* trial = &self.trial
        cdef int i, arc, stop, last = trial.count - 1
        trial.weight, trial.burden = 0, 0
        for i in range(trial.count):
            stop = trial.stops[i]
            self.soonest[i], self.latest[i] = self.day.earliest[stop], self.day.latest[stop]
            trial.weight += self.weights[stop]
            if i:
                arc = trial.stops[i - 1] * self.day.size + stop
                self.soonest[i] = max(self.soonest[i], self.soonest[i - 1] + self.day.gaps[arc])
                trial.burden += self.day.burdens[arc]
        for i in range(last - 1, -1, -1):
            arc = trial.stops[i] * self.day.size + trial.stops[i + 1]
            self.latest[i] = min(self.latest[i], self.latest[i + 1] - self.day.gaps[arc])
        if trial.count:
            trial.burden += self.day.first_burdens[trial.stops[0]]
            trial.burden += self.day.last_burdens[trial.stops[last]]
        self.work += 2 + trial.count // 3

    cdef void insert(self, int customer, int position) noexcept nogil:
        cdef int i
        for i in range(self.trial.count, position, -1):
            self.trial.stops[i] = self.trial.stops[i - 1]
        self.trial.stops[position] = customer
        self.trial.count += 1

    cdef void fill(self) noexcept nogil:
        """Add whoever brings the most weight for the time and the room that it takes."""
        cdef int i, customer, position, best, best_position = 0, count = 0, kept
        cdef double cost, score, best_score
        for i in range(self.trial.count):
            self.is_in[self.trial.stops[i]] = True
        for customer in range(self.day.size):
            if self.weights[customer] and not self.is_in[customer]:
                self.candidates[count], count = customer, count + 1
                self.appeals[customer] = self.weights[customer] * (1 + NOISE * uniform(&self.rng))
            self.is_in[customer] = False
        self.work += self.day.size // 4
        while True:
            self.time_trial()
            best, best_score, kept = -1, 0, 0
            for i in range(count):
                customer = self.candidates[i]
                cost = self.cheapest_place(customer, &position)
                if cost < INFINITY:
                    score = self.appeals[customer] * self.appeals[customer] / (cost + 1e-3)
                    if score > best_score:
                        best, best_score, best_position = kept, score, position
                    self.candidates[kept], kept = customer, kept + 1
            if best < 0:
                return
            self.insert(self.candidates[best], best_position)
            count = kept - 1
            self.candidates[best] = self.candidates[count]

    cdef inline double cheapest_place(self, int customer, int* position) noexcept nogil:
        """In shares of the day and of the room, or infinite."""
        cdef int i = 0, size = self.day.size, count = self.trial.count, before, after, first = 0
        cdef const int* stops = self.trial.stops
        cdef const double* gaps_to = self.mirror.gaps + customer * size
        cdef const double* gaps_from = self.day.gaps + customer * size
        cdef double earliest = self.day.earliest[customer], latest = self.day.latest[customer]
        cdef double start, delay, burden, cost, least = INFINITY
        while first < count and self.latest[first] < earliest:
            first += 1
        for i in range(first, count + 1):
            before, after = stops[i - 1] if i else -1, stops[i] if i < count else -1
            start = earliest
            if i:
                if self.soonest[i - 1] > latest:
                    break
                start = max(start, self.soonest[i - 1] + gaps_to[before])
            if start > latest or (i < count and start + gaps_from[after] > self.latest[i]):
                continue
            burden = self.burden_of(before, customer) + self.burden_of(customer, after)
            burden -= self.burden_of(before, after) if count else 0
            if self.trial.burden + burden > self.day.room:
                continue
            if i < count:
                delay = max(0.0, start + gaps_from[after] - self.soonest[i])
            else:
                delay = start - self.soonest[i - 1] if i else 0
            cost = delay / self.span + burden * self.trial.burden / (self.day.room * self.day.room)
            if cost < least:
                least, position[0] = cost, i
        self.work += 1 + (i - first) // 6
        return least

    cdef inline double burden_of(self, int origin, int target) noexcept nogil:
        """Either may be -1, for the route's end."""
        if origin < 0:
            return self.day.first_burdens[target]
        if target < 0:
            return self.day.last_burdens[origin]
        return self.day.burdens[origin * self.day.size + target]

    cdef void judge(self) noexcept nogil:
        cdef double temperature = TEMPERATURE * self.trial.weight / max(1, self.trial.count)
        if self.trial.weight + annealing_allowance(&self.rng, temperature) >= self.current.weight:
            copy_route(&self.trial, &self.current)
        if self.trial.weight > self.best.weight:
            copy_route(&self.trial, &self.best)


cdef inline void copy_route(const Route* source, Route* copy) noexcept nogil:
    copy.count, copy.weight = source.count, source.weight
    memcpy(copy.stops, source.stops, source.count * sizeof(int))
