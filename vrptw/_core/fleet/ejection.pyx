"""Which requests must leave a route so that another fits, at the least sum of penalties.

A depth-first search walks each route once, and at every stop keeps it, ejects it, or
puts the new customer before it. No pruning rule assumes the triangle inequality. On a real
day its clock and its load are only bounds, and the rules judge each choice that passes them.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX

from ..routes.bounds cimport departure_from, earliest_departure, is_late_at, keeps_tail_on_time
from ..routes.ejection_checks cimport displace, fits_without_leavers, load_to_shed
from ..routes.legs cimport Leg, driving_on, driving_time
from ..routes.plain.schedule cimport Visit
from ..routes.plan cimport is_customer, mark_leaving, route_start, vehicle_of
from ..routes.problem cimport Network, duration, partner_of
from ..routes.trials cimport NOWHERE, placement_after

# Each more would multiply the search by the length of a route (Nagata and Kobayashi 2010).
cdef int MOST_EJECTED_FOR_PAIR = 2


cdef struct Plain:
    char unused


cdef struct Ruled:
    char unused


# The compiler makes one search of each, so that the textbook's pays nothing for the other.
ctypedef fused Rules:
    Plain
    Ruled


cdef inline double travel(Ejection self, Rules* rules, int origin, int target) noexcept nogil:
    if Rules is Plain:
        return duration(&self.plan.net, origin, target)
    else:
        return driving_time(&self.plan.net, self.vehicle, origin, target)


cdef inline double onward(Ejection self, Rules* rules, int node) noexcept nogil:
    """The driving time from a node to the next in its route."""
    cdef Leg leg = self.plan.visits[node].leg
    return leg.duration if Rules is Plain else driving_on(self.vehicle, leg)


cdef inline int64_t penalty_of(Ejection self, int node) noexcept nogil:
    return 1 + self.penalties[node] + (self.plan.net.sites[node].demand >= self.too_heavy)


cdef inline bint try_ejecting(Ejection self, Rules* rules, int node, double excess) noexcept nogil:
    """Add a request to the trial, unless that cannot lead to a better choice."""
    cdef Choice* trial = &self.trial
    cdef int64_t penalty = trial.penalty + penalty_of(self, node)
    if penalty >= self.best.penalty or (Rules is Ruled and self.plan.net.sites[node].partner < 0):
        return False
    if excess > self.plan.net.sites[node].demand:
        if trial.count + 1 == self.depth or penalty + 1 >= self.best.penalty:
            return False
    trial.ejected[trial.count] = node
    trial.count, trial.penalty = trial.count + 1, penalty
    if Rules is Ruled:
        mark_leaving(self.plan, node, True)
    return True


cdef inline void take_back(Ejection self, Rules* rules, int node) noexcept nogil:
    self.trial.count -= 1
    self.trial.penalty -= penalty_of(self, node)
    if Rules is Ruled:
        mark_leaving(self.plan, node, False)


cdef inline bint may_eject_more(Ejection self) noexcept nogil:
    return self.trial.count < self.depth and self.trial.penalty + 1 < self.best.penalty


cdef inline bint has_leaver_from(Ejection self, int node) noexcept nogil:
    """Whether the delivery of an ejected pickup is still to come."""
    cdef int i, delivery
    for i in range(self.trial.count):
        delivery = partner_of(&self.plan.net, self.trial.ejected[i])
        if delivery and self.plan.visits[delivery].position >= self.plan.visits[node].position:
            return self.trial.penalty < self.best.penalty
    return False


cdef bint passes_the_rules(Ejection self) noexcept nogil:
    cdef int64_t before = self.plan.work
    cdef bint fits = fits_without_leavers(self.plan, self.customer, &self.trial.placement)
    self.nodes_left -= self.plan.work - before
    self.plan.work = before
    return fits


cdef void explore_after(
    Ejection self, Rules* rules, int last, double departure, int node, double excess
) noexcept nogil:
    """The request is in. A vehicle leaves `last` for `node`, with `excess` load still to shed."""
    cdef const Visit* visits = self.plan.visits
    cdef const Network* net = &self.plan.net
    cdef double arrival = departure + travel(self, rules, last, node), rest
    self.nodes_left -= 1
    if excess <= 0 and keeps_tail_on_time(visits, node, arrival):
        if Rules is Plain or passes_the_rules(self):
            self.best = self.trial
            return
    while is_customer(self.plan, node) and self.nodes_left > 0:
        if Rules is Ruled and self.plan.leaving[node]:
            explore_after(self, rules, last, departure, visits[node].next, excess)
            return
        if may_eject_more(self):
            if try_ejecting(self, rules, node, excess):
                rest = excess - net.sites[node].demand
                explore_after(self, rules, last, departure, visits[node].next, rest)
                take_back(self, rules, node)
        elif Rules is Plain or not has_leaver_from(self, node):
            return
        if is_late_at(net, node, arrival):
            return
        last, departure = node, departure_from(net, node, arrival)
        node, arrival = visits[node].next, departure + onward(self, rules, node)
        self.nodes_left -= 1


cdef inline void insert_here(
    Ejection self, Rules* rules, int stop, int last, double departure, int node, double excess
) noexcept nogil:
    cdef const Network* net = &self.plan.net
    cdef double arrival = departure + travel(self, rules, last, stop)
    if is_late_at(net, stop, arrival):
        return
    departure = departure_from(net, stop, arrival)
    if Rules is Plain or stop == self.customer:
        self.trial.placement.first.after = last
    else:
        self.trial.placement.second.after = (
            self.trial.placement.first.after if last == self.customer else last
        )
    if Rules is Ruled and net.sites[stop].partner > 0:
        explore_before(self, rules, net.sites[stop].partner, stop, departure, node, excess, False)
    else:
        explore_after(self, rules, stop, departure, node, excess)


cdef void explore_before(
    Ejection self, Rules* rules, int stop, int last, double departure, int node, double excess,
    bint just_ejected,
) noexcept nogil:
    """This stop of the request is not in yet, and goes somewhere after `last`."""
    cdef const Visit* visits = self.plan.visits
    cdef const Network* net = &self.plan.net
    cdef double arrival, rest
    while not is_late_at(net, stop, departure) and self.nodes_left > 0:
        if self.trial.penalty >= self.best.penalty:
            return
        self.nodes_left -= 1
        # Ejecting a stop and then inserting is the same as inserting and then ejecting it.
        if not just_ejected and can_precede(self, rules, node, stop):
            insert_here(self, rules, stop, last, departure, node, excess)
        if not is_customer(self.plan, node):
            return
        if Rules is Ruled and self.plan.leaving[node]:
            node, just_ejected = visits[node].next, True
            continue
        if may_eject_more(self) and try_ejecting(self, rules, node, excess):
            rest = excess - net.sites[node].demand
            explore_before(self, rules, stop, last, departure, visits[node].next, rest, True)
            take_back(self, rules, node)
        if just_ejected or (Rules is Ruled and last == self.customer):
            arrival = departure + travel(self, rules, last, node)
        else:
            arrival = departure + onward(self, rules, last)
        if is_late_at(net, node, arrival):
            return
        last, departure = node, departure_from(net, node, arrival)
        if Rules is Plain and self.trial.count and not self.overloaded:
            if departure >= visits[node].departure:
                return  # the ejections so far gained nothing
        node, just_ejected = visits[node].next, False


cdef inline bint can_precede(Ejection self, Rules* rules, int node, int stop) noexcept nogil:
    """False if more stops from `node` on close too early than may still be ejected."""
    cdef int spare = self.depth - self.trial.count
    cdef double departure = earliest_departure(&self.plan.net, stop)
    while is_customer(self.plan, node) and is_late_at(&self.plan.net, node, departure):
        if Rules is Plain or self.plan.net.sites[node].partner >= 0:
            if spare == 0:
                return False
            spare -= 1
        node = self.plan.visits[node].next
    return True


cdef inline void explore_route(Ejection self, Rules* rules, int route) noexcept nogil:
    cdef const Visit* start = &self.plan.visits[route_start(self.plan, route)]
    cdef double excess = load_to_shed(self.plan, route, self.customer)
    self.overloaded, self.vehicle = excess > 0, vehicle_of(self.plan, route)
    if excess < INFINITY:
        explore_before(
            self, rules, self.customer, route_start(self.plan, route), start.departure, start.next,
            excess, False,
        )


@cython.final
cdef class Ejection(Arena):
    def __init__(self, Plan plan):
        self.plan = plan
        self.penalties = self.integers(plan.net.size)
        self.raised = self.integers(plan.net.size)

    cdef void raise_penalty(self, int customer) noexcept nogil:
        if self.penalties[customer] == 0:
            self.raised[self.raised_count] = customer
            self.raised_count += 1
        self.penalties[customer] = min(self.penalties[customer] + 1, 1 << 30)

    cdef void reset_penalties(self) noexcept nogil:
        while self.raised_count:
            self.raised_count -= 1
            self.penalties[self.raised[self.raised_count]] = 0

    cdef bint search(
        self, int customer, Insertion insertion, int k_max, int64_t node_limit
    ) noexcept nogil:
        """Find `best` among the gathered routes, deepening from one ejection to k_max."""
        cdef int depth, i
        self.customer, self.nodes_left = customer, node_limit
        self.too_heavy = INFINITY
        if self.plan.strategy.ejects_light_first:
            self.too_heavy = self.plan.net.sites[customer].demand
        self.trial.count = self.trial.penalty = 0
        self.trial.placement = self.best.placement = placement_after(NOWHERE, 0)
        self.best.penalty = INT64_MAX
        if partner_of(&self.plan.net, customer):
            k_max = min(k_max, MOST_EJECTED_FOR_PAIR)
        for depth in range(1, k_max + 1):
            self.depth = depth
            for i in range(insertion.route_count):
                # Every choice that is new at this depth costs at least `depth`.
                if self.best.penalty <= (depth if depth > 1 else 0) or self.nodes_left <= 0:
                    break
                if self.plan.net.plain:
                    explore_route(self, <Plain*>NULL, insertion.routes[i])
                else:
                    explore_route(self, <Ruled*>NULL, insertion.routes[i])
        self.plan.work += node_limit - self.nodes_left
        return self.best.placement.first.after != NOWHERE

    cdef void apply_best(self) noexcept nogil:
        displace(self.plan, self.customer, &self.best.placement, self.best.ejected, self.best.count)
