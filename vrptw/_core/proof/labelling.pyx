"""Whether any route reaches a goal in weight, by dynamic programming over ng-routes.

A *label* is one way to have come to a customer. It may come back to an earlier stop, unless every
customer since then *remembers* that stop (Baldacci, Mingozzi and Roberti 2011). So a pass covers
more than the true routes, and if none of its labels reaches the goal, no true route does.

Passes take turns forwards and backwards, with more remembered each time. A label is dropped if no
label of the pass before completes it to the goal, so each pass works only on what is left in doubt.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, memmove, memset

from ..arena cimport Arena
from .sketch cimport Sketch

cdef enum:
    MOST_REMEMBERED = 64         # by one customer
    PERIODS = 128                # of a customer's window
    MOST_HEAVY_A_CUSTOMER = 2


cdef struct Label:
    double time                  # at which service starts
    double burden
    uint64_t memory              # a bit for each stop that the customer remembers and it has passed
    int weight
    int step                     # in the trail; while it is queued, that of the label before


cdef struct Queued:
    Label label
    int customer


cdef struct Step:
    int customer, previous


cdef struct Shelf:               # the labels of one customer, lightest first
    Label* labels
    int count, room


cdef struct Pass:
    Shelf* shelves
    Label* store
    size_t stored
    int* heaviest                # by customer and period: of the labels up to the period's end


cdef inline bint is_before(const Queued* one, const Queued* other) noexcept nogil:
    if one.label.time != other.label.time:
        return one.label.time < other.label.time
    return one.label.weight > other.label.weight


cdef inline bint dominates(const Label* one, const Label* other) noexcept nogil:
    """But for weight and time."""
    return (one.memory & ~other.memory) == 0 and one.burden <= other.burden


@cython.final
cdef class Labelling(Arena):
    cdef Sketch day, mirror      # they swap after each pass
    cdef int size
    cdef const int[:, ::1] successors, predecessors
    cdef int* weights
    cdef int goal
    cdef public bint counts_burdens
    cdef int* remembered         # MOST_REMEMBERED for each customer
    cdef int* remembered_counts
    cdef signed char* slots      # by customer and stop: where it remembers that stop, or -1
    cdef double* periods_a_unit  # by customer

    cdef Pass own, opposite
    cdef bint has_opposite, is_mirrored
    cdef size_t most_labels
    cdef Queued* queue           # a binary heap
    cdef Label* best_queued      # by customer and period
    cdef Step* trail
    cdef size_t queued, steps
    cdef int* heavy              # by customer: the steps at which labels reached the goal
    cdef int* heavy_counts
    cdef readonly bint is_full   # so the pass is incomplete
    cdef readonly int64_t work

    def __init__(self, Sketch day, Sketch mirror, successors, predecessors, size_t most_labels):
        """Each customer's successors come in the order in which they stay in reach longest."""
        cdef int size = day.size, i
        self.day, self.mirror, self.size, self.most_labels = day, mirror, size, most_labels
        self.successors, self.predecessors = successors, predecessors
        self.weights, self.remembered_counts = self.integers(size), self.integers(size)
        self.remembered = self.integers(size * MOST_REMEMBERED)
        self.slots = <signed char*>self.allocate(size * size, 1)
        self.periods_a_unit = <double*>self.allocate(size, sizeof(double))
        for i in range(size):
            self.periods_a_unit[i] = (PERIODS - 1) / max(1e-9, day.latest[i] - day.earliest[i])
        self.own, self.opposite = self.new_pass(), self.new_pass()
        self.queue = <Queued*>self.allocate(most_labels, sizeof(Queued))
        self.best_queued = <Label*>self.allocate(size * PERIODS, sizeof(Label))
        self.trail = <Step*>self.allocate(most_labels, sizeof(Step))
        self.heavy = self.integers(size * MOST_HEAVY_A_CUSTOMER)
        self.heavy_counts = self.integers(size)

    cdef Pass new_pass(self) except *:
        return Pass(
            <Shelf*>self.allocate(self.size, sizeof(Shelf)),
            <Label*>self.allocate(self.most_labels, sizeof(Label)), 0,
            self.integers(self.size * PERIODS),
        )

    def begin(self, const int[::1] weights, int goal):
        """A first pass, in which nobody remembers anything."""
        memcpy(self.weights, &weights[0], self.size * sizeof(int))
        memset(self.remembered_counts, 0, self.size * sizeof(int))
        memset(self.slots, -1, self.size * self.size)
        self.goal, self.has_opposite = goal, False
        self.begin_pass()

    def remember(self, int customer, int stop):
        """Between passes. False if the customer does so already, or can remember no more."""
        cdef int count = self.remembered_counts[customer]
        if self.slots[customer * self.size + stop] >= 0 or count == MOST_REMEMBERED:
            return False
        self.remembered[customer * MOST_REMEMBERED + count] = stop
        self.slots[customer * self.size + stop] = count
        self.remembered_counts[customer] += 1
        return True

    def turn(self):
        """After a complete pass, begin the next in the other direction."""
        cdef int customer, i, period
        cdef int* heaviest
        cdef const Label* label
        for customer in range(self.size):
            heaviest = self.own.heaviest + customer * PERIODS
            for period in range(PERIODS):
                heaviest[period] = -self.goal
            for i in range(self.own.shelves[customer].count):
                label = &self.own.shelves[customer].labels[i]
                period = self.period_of(customer, label.time - self.day.earliest[customer])
                heaviest[period] = label.weight
            for period in range(1, PERIODS):
                heaviest[period] = max(heaviest[period], heaviest[period - 1])
        self.own, self.opposite = self.opposite, self.own
        self.day, self.mirror = self.mirror, self.day
        self.successors, self.predecessors = self.predecessors, self.successors
        self.has_opposite, self.is_mirrored = True, not self.is_mirrored
        self.begin_pass()

    def advance(self, int64_t work):
        """True once the pass is complete."""
        cdef int64_t stop = self.work + work
        with nogil:
            while self.queued and self.work < stop and not self.is_full:
                self.settle(self.take_first())
        return self.queued == 0 and not self.is_full

    def heavy_walks(self):
        """Some of those that reached the goal, in the order in which they would be driven."""
        cdef int customer, i, step
        walks = []
        for customer in range(self.size):
            for i in range(self.heavy_counts[customer]):
                step, walk = self.heavy[customer * MOST_HEAVY_A_CUSTOMER + i], []
                while step >= 0:
                    walk.append(self.trail[step].customer)
                    step = self.trail[step].previous
                walks.append(walk if self.is_mirrored else walk[::-1])
        return walks

    cdef void begin_pass(self) noexcept nogil:
        cdef int customer
        memset(self.own.shelves, 0, self.size * sizeof(Shelf))
        memset(self.best_queued, 0, self.size * PERIODS * sizeof(Label))
        memset(self.heavy_counts, 0, self.size * sizeof(int))
        self.own.stored = self.queued = self.steps = self.is_full = 0
        for customer in range(self.size):
            if self.weights[customer]:
                self.offer(customer, Label(
                    self.day.earliest[customer],
                    self.day.first_burdens[customer] if self.counts_burdens else 0, 0,
                    min(self.goal, self.weights[customer]), -1,
                ))
        self.work += self.size * PERIODS // 4

    cdef inline int period_of(self, int customer, double since_opening) noexcept nogil:
        return min(<int>(since_opening * self.periods_a_unit[customer]), PERIODS - 1)

    cdef inline int most_to_come(self, int customer, double time) noexcept nogil:
        """With the customer's own weight."""
        cdef int period = self.period_of(customer, -time - self.mirror.earliest[customer])
        return self.opposite.heaviest[customer * PERIODS + period]

    cdef inline int weight_needed(self, int customer, int weight) noexcept nogil:
        """Of a label of the opposite pass. No weight is counted beyond the goal."""
        return min(self.goal, self.goal - weight + self.weights[customer])

    cdef bint can_be_completed(self, int customer, const Label* label) noexcept nogil:
        cdef const Shelf* shelf = &self.opposite.shelves[customer]
        cdef int most = self.most_to_come(customer, label.time)
        cdef int first = first_as_heavy(shelf, self.weight_needed(customer, label.weight))
        cdef int i = first
        cdef const Label* rest
        while i < shelf.count and shelf.labels[i].weight <= most:
            rest, i = &shelf.labels[i], i + 1
            if rest.time <= -label.time and (rest.memory & label.memory) == 0:
                if rest.burden + label.burden <= self.day.room:
                    self.work += (i - first) // 16
                    return True
        self.work += (i - first) // 16
        return False

    cdef void settle(self, Queued entry) noexcept nogil:
        """Every label on the shelves is at least as early."""
        cdef Label* label = &entry.label
        cdef Shelf* shelf = &self.own.shelves[entry.customer]
        cdef int place = first_as_heavy(shelf, label.weight), i
        self.work += 8 + (shelf.count - place) // 32
        for i in range(place, shelf.count):
            if dominates(&shelf.labels[i], label):
                return
        if self.has_opposite and not self.can_be_completed(entry.customer, label):
            return
        if self.steps == self.most_labels or not self.make_room(shelf):
            self.is_full = True
            return
        self.trail[self.steps] = Step(entry.customer, label.step)
        label.step, self.steps = self.steps, self.steps + 1
        cdef size_t heavier = shelf.count - place
        memmove(shelf.labels + place + 1, shelf.labels + place, heavier * sizeof(Label))
        shelf.labels[place] = label[0]
        shelf.count += 1
        i = self.heavy_counts[entry.customer]
        if label.weight == self.goal and i < MOST_HEAVY_A_CUSTOMER:
            self.heavy[entry.customer * MOST_HEAVY_A_CUSTOMER + i] = label.step
            self.heavy_counts[entry.customer] += 1
        self.extend(entry.customer, label)

    cdef inline bint make_room(self, Shelf* shelf) noexcept nogil:
        if shelf.count < shelf.room:
            return True
        shelf.room = 16 + 2 * shelf.room
        if self.own.stored + shelf.room > self.most_labels:
            return False
        if shelf.count:
            memcpy(self.own.store + self.own.stored, shelf.labels, shelf.count * sizeof(Label))
        shelf.labels = self.own.store + self.own.stored
        self.own.stored += shelf.room
        return True

    cdef void extend(self, int origin, const Label* label) noexcept nogil:
        cdef int[MOST_REMEMBERED + 1] passed
        cdef int i = 0, j, target, slot, count = 1, row = origin * self.size
        cdef Label onward
        passed[0], onward.step = origin, label.step
        for slot in range(self.remembered_counts[origin]):
            if label.memory >> slot & 1:
                passed[count], count = self.remembered[origin * MOST_REMEMBERED + slot], count + 1
        for i in range(self.size):
            target = self.successors[origin, i]
            onward.time = label.time + self.day.gaps[row + target]
            if onward.time > self.day.latest[target]:
                break
            slot = self.slots[row + target]
            if self.weights[target] == 0 or (slot >= 0 and label.memory >> slot & 1):
                continue
            onward.time = max(onward.time, self.day.earliest[target])
            onward.weight = min(self.goal, label.weight + self.weights[target])
            if self.has_opposite and (
                self.most_to_come(target, onward.time) < self.weight_needed(target, onward.weight)
            ):
                continue
            onward.burden, onward.memory = 0, 0
            if self.counts_burdens:
                onward.burden = label.burden + self.day.burdens[row + target]
                if onward.burden + self.day.last_burdens[target] > self.day.room:
                    continue
            for j in range(count):
                slot = self.slots[target * self.size + passed[j]]
                if slot >= 0 and self.is_in_reach(target, onward.time, passed[j]):
                    onward.memory |= (<uint64_t>1) << slot
            self.offer(target, onward)
        self.work += i // 4

    cdef inline bint is_in_reach(self, int origin, double time, int target) noexcept nogil:
        return time + self.day.gaps[origin * self.size + target] <= self.day.latest[target]

    cdef inline void offer(self, int customer, Label label) noexcept nogil:
        cdef int period = self.period_of(customer, label.time - self.day.earliest[customer])
        cdef Label* rival = &self.best_queued[customer * PERIODS + period]
        cdef const Shelf* shelf = &self.own.shelves[customer]
        cdef int i = shelf.count - 1
        self.work += 1
        if rival.weight >= label.weight and rival.time <= label.time and dominates(rival, &label):
            return
        while i >= max(0, shelf.count - 8) and shelf.labels[i].weight >= label.weight:
            if dominates(&shelf.labels[i], &label):
                return
            i -= 1
        if label.weight > rival.weight:
            rival[0] = label
        if self.queued == self.most_labels:
            self.is_full = True
            return
        cdef Queued entry = Queued(label, customer)
        cdef size_t at = self.queued
        while at and is_before(&entry, &self.queue[(at - 1) // 2]):
            self.queue[at] = self.queue[(at - 1) // 2]
            at = (at - 1) // 2
        self.queue[at], self.queued = entry, self.queued + 1

    cdef inline Queued take_first(self) noexcept nogil:
        self.queued -= 1
        cdef Queued first = self.queue[0], last = self.queue[self.queued]
        cdef size_t at = 0, child = 1
        while child < self.queued:
            if child + 1 < self.queued and is_before(&self.queue[child + 1], &self.queue[child]):
                child += 1
            if not is_before(&self.queue[child], &last):
                break
            self.queue[at] = self.queue[child]
            at, child = child, 2 * child + 1
        self.queue[at] = last
        return first


cdef inline int first_as_heavy(const Shelf* shelf, int weight) noexcept nogil:
    cdef int low = 0, high = shelf.count, middle
    while low < high:
        middle = (low + high) // 2
        if shelf.labels[middle].weight < weight:
            low = middle + 1
        else:
            high = middle
    return low
