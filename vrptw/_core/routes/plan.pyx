"""Routes as linked lists with their prefix and suffix data, and two levels of undo.

Both levels copy only the routes that changed. A *tour* is a plan as one array:
the customers of each route with their RELOAD marks, then minus the kind of its vehicle.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from .plain.visits cimport refresh_visits
from .prices cimport price_of_route, price_of_stop
from .problem cimport Site, distance, sums_stops, was_planned
from .ranking cimport STRICT, set_stakes
from .ruled.own_rules cimport make_room_for_answers
from .ruled.segment_cache cimport refresh_ride_room, refresh_segments, refresh_slack
from .ruled.segments cimport RELOAD, Head, Tally, Verdict, first_head, last_tail, reload_before
from .ruled.steps cimport make_room_for_walks
from .ruled.timetable_cache cimport refresh_timetables
from .ruled.timetables cimport first_moments, last_moments
from .ruled.walk cimport judge, judge_walked

import numpy as np


cdef RouteSet empty_set(Arena arena, int routes) except *:
    return RouteSet(0, arena.integers(routes), <char*>arena.allocate(routes, 1))


cdef inline void add(RouteSet* routes, int route) noexcept nogil:
    if not routes.contains[route]:
        routes.contains[route] = True
        routes.members[routes.count] = route
        routes.count += 1


cdef inline int take_last(RouteSet* routes) noexcept nogil:
    routes.count -= 1
    routes.contains[routes.members[routes.count]] = False
    return routes.members[routes.count]


cdef inline void record_route(Plan plan, int route, Route new) noexcept nogil:
    """Store a route's sums, and bring the totals and the order in line with them."""
    cdef Route* old = &plan.routes[route]
    cdef Totals* totals = &plan.totals
    cdef int border, other
    totals.served += new.size - old.size
    totals.cost += new.cost - old.cost
    if not plan.net.plain:
        totals.upheaval += new.upheaval - old.upheaval
        totals.lateness += new.lateness - old.lateness
        totals.worth.optional += new.worth.optional - old.worth.optional
        totals.worth.planned += new.worth.planned - old.worth.planned
        totals.worth.prize += new.worth.prize - old.worth.prize
        totals.worth.priority += new.worth.priority - old.worth.priority
        plan.idle[old.kind] += old.size > 0
        plan.idle[new.kind] -= new.size > 0
    totals.overloaded += (new.excess > 0) - (old.excess > 0)
    totals.late += (new.warp > 0) - (old.warp > 0)
    if (new.size > 0) != (old.size > 0):
        border = totals.routes if new.size > 0 else totals.routes - 1
        totals.routes += 1 if new.size > 0 else -1
        other = plan.order[border]
        plan.order[plan.rank[route]], plan.rank[other] = other, plan.rank[route]
        plan.order[border], plan.rank[route] = route, border
    old[0] = new


cdef void add_worth(const Network* net, const Draft* draft, Worth* worth) noexcept nogil:
    cdef int i, customer
    for i in range(draft.count):
        customer = draft.stops[i] & ~RELOAD
        worth.optional += net.terms[customer].prize > 0
        worth.prize += net.terms[customer].prize
        worth.priority += net.tasks[customer].priority
        worth.planned += was_planned(net, customer)


cdef double firm_cost_of(Plan plan, int route, const Draft* draft) noexcept nogil:
    cdef const Kind* kind = vehicle_of(plan, route)
    cdef const Tally* tally = &plan.segments[route_end(plan, route)].head.tally
    cdef double cost = price_of_route(kind, tally.distance, tally.driving)
    cdef int i
    for i in range(draft.count if kind.has_wages else 0):
        cost += price_of_stop(&plan.net, kind, draft.stops[i] & ~RELOAD)
    return cost


cdef Route refresh_ruled(Plan plan, int route, int head, int tail) noexcept nogil:
    cdef Draft* draft = &plan.drafts[2]
    draft.kind = plan.kinds[route]
    cdef int start = route_start(plan, route)
    cdef double warp = 0, slack = 0
    refresh_segments(&plan.net, plan.visits, plan.segments, start, head, tail, draft)
    if vehicle_of(plan, route).keeps_timetables:
        warp = refresh_timetables(plan, route, head, tail)
    if vehicle_of(plan, route).may_spare_rests:
        slack = refresh_slack(&plan.net, plan.visits, plan.segments, start)
    cdef const Head* whole = &plan.segments[start + 1].head
    cdef Verdict verdict = judge_walked(&plan.net, draft, whole, warp, slack, &plan.work)
    if plan.net.rides != NULL and draft.count:
        refresh_ride_room(&plan.net, plan.segments, start)
    cdef Route sums = Route(
        draft.count, draft.kind, whole.trip.demand, verdict.excess, verdict.warp, verdict.cost,
        verdict.cost, verdict.lateness, verdict.upheaval, Worth(0, 0, 0, 0),
    )
    if sums_stops(&plan.net):
        add_worth(&plan.net, draft, &sums.worth)
    if plan.net.prices_time and draft.count:
        sums.firm_cost = firm_cost_of(plan, route, draft)
    plan.work += 4 + draft.count
    return sums


cdef inline void copy_route(Plan plan, int route, const Visit* source, Visit* copy) noexcept nogil:
    cdef int node = plan.first_changed[route], end = route_end(plan, route)
    plan.work += 1 + (source[end].position - source[node].position) // 4
    while node != end:
        copy[node] = source[node]
        node = source[node].next
    copy[end] = source[end]


cdef void copy_segments(Plan plan, int route, bint commits) noexcept nogil:
    """To the committed plan, or else from it."""
    cdef const Segments* source = plan.segments if commits else plan.committed_segments
    cdef Segments* copy = plan.committed_segments if commits else plan.segments
    cdef const Timetable* times = plan.timetables if commits else plan.committed_timetables
    cdef Timetable* copied_times = plan.committed_timetables if commits else plan.timetables
    cdef bint keeps_timetables = vehicle_of(plan, route).keeps_timetables
    cdef int node = route_start(plan, route), size = plan.visits[node + 1].position
    for _ in range(size + 1):
        copy[node] = source[node]
        if keeps_timetables:
            copied_times[node] = times[node]
        node = plan.visits[node].next
    plan.work += 1 + size // 3


cdef void give_vehicle(Plan plan, int route, int kind) noexcept nogil:
    """The route's legs are stale until it is linked anew."""
    cdef const Kind* vehicle = &plan.net.kinds[kind]
    cdef int start = route_start(plan, route)
    plan.kinds[route] = kind
    plan.net.sites[start] = plan.net.sites[vehicle.start]
    plan.net.sites[start + 1] = plan.net.sites[vehicle.start + 1]
    plan.segments[start].head = first_head(&plan.net, vehicle)
    plan.segments[start + 1].tail = last_tail(&plan.net, vehicle)
    plan.visits[start].departure = plan.net.sites[start].ready + plan.net.sites[start].service
    plan.visits[start + 1].latest_start = plan.net.sites[start + 1].due
    if vehicle.keeps_timetables:
        plan.timetables[start].soonest = first_moments(&plan.net, vehicle)
        plan.timetables[start + 1].latest = last_moments(&plan.net, vehicle)


cdef inline void link_marked(Plan plan, int route, int origin, int stop) noexcept nogil:
    link(plan, route, origin, stop & ~RELOAD)
    if not plan.net.plain:
        plan.segments[stop & ~RELOAD].reloads = reload_before(stop)


cdef void unlink(Plan plan, int first, int tail) noexcept nogil:
    """A reload among the stops that go passes to the tail."""
    cdef int head = plan.visits[first].previous
    while first != tail:
        plan.visits[first].route = ABSENT
        if plan.net.has_choices and is_customer(plan, tail) and not plan.segments[tail].reloads:
            plan.segments[tail].reloads = plan.segments[first].reloads
        first = plan.visits[first].next
    link(plan, plan.visits[head].route, head, tail)


cdef void allocate_for_rules(Plan plan) except *:
    """A route's depots change with its vehicle, so each plan needs sites of its own."""
    cdef int size = plan.net.size, nodes = 3 * size + plan.net.depot_nodes, i
    plan.net.sites = <Site*>plan.allocate(nodes, sizeof(Site))
    memcpy(plan.net.sites, plan.problem.net.sites, nodes * sizeof(Site))
    plan.segments = <Segments*>plan.allocate(3 * size, sizeof(Segments))
    plan.committed_segments = <Segments*>plan.allocate(3 * size, sizeof(Segments))
    if plan.net.has_timetables:
        plan.timetables = <Timetable*>plan.allocate(3 * size, sizeof(Timetable))
        plan.committed_timetables = <Timetable*>plan.allocate(3 * size, sizeof(Timetable))
    make_room_for_walks(&plan.net, plan)
    make_room_for_answers(&plan.net, plan)
    plan.ratings = <Rating*>plan.allocate(size + 1, sizeof(Rating))
    plan.idle = plan.integers(plan.net.kind_count)
    for i in range(plan.net.kind_count):
        plan.idle[i] = plan.net.kinds[i].count


cdef void clear_route(Plan plan, int route) noexcept nogil:
    if plan.routes[route].size > 0:
        plan.remove(first_stop(plan, route), plan.visits[route_end(plan, route)].previous)


@cython.final
cdef class Plan(Arena):
    def __init__(self, Problem problem, uint64_t seed, strategy):
        cdef int size = problem.net.size, node, route, start
        self.problem, self.net = problem, problem.net
        set_stakes(self, STRICT)
        self.rng.state, self.strategy = seed, vars(strategy)
        self.visits = <Visit*>self.allocate(3 * size, sizeof(Visit))
        self.committed_visits = <Visit*>self.allocate(3 * size, sizeof(Visit))
        self.routes = <Route*>self.allocate(size, sizeof(Route))
        self.committed_routes = <Route*>self.allocate(size, sizeof(Route))
        self.order, self.rank = self.integers(size), self.integers(size)
        self.touched, self.unkept = empty_set(self, size), empty_set(self, size)
        self.kept_next = self.integers(3 * size)
        self.kinds, self.kept_kinds = self.integers(size), self.integers(size)
        self.leaving = <char*>self.allocate(3 * size, 1)
        self.tolls = <double*>self.allocate(size, sizeof(double))
        self.first_changed = self.integers(size)
        for node in range(3):
            self.drafts[node].stops = self.integers(size + 2)
        if not self.net.plain:
            allocate_for_rules(self)
        for node in range(size):
            self.visits[node].route = ABSENT
        for node in range(3 * size if self.net.timeless else 0):
            self.visits[node].latest_start = self.net.sites[node].due
        for route in range(size):
            self.order[route] = self.rank[route] = route
            start = route_start(self, route)
            self.visits[start].route = route
            self.visits[start].departure = self.net.sites[0].service
            self.visits[start + 1].latest_start = self.net.sites[0].due
            self.set_route(route, 0, NULL, 0)
        self.commit()
        self.keep()
        self.work = 0

    cdef void refresh(self, int route, int head, int tail) noexcept nogil:
        """Recompute a route whose stops up to `head` and from `tail` are as they were."""
        cdef Route sums
        if self.net.plain:
            sums = refresh_visits(self, route, &head, tail)
        else:
            sums, head = refresh_ruled(self, route, head, tail), route_start(self, route)
        record_route(self, route, sums)
        if not self.touched.contains[route] or (
            self.visits[head].position < self.committed_visits[self.first_changed[route]].position
        ):
            self.first_changed[route] = head
        add(&self.touched, route)
        add(&self.unkept, route)

    cdef void insert(self, int customer, int after) noexcept nogil:
        cdef int before = self.visits[after].next, route = self.visits[after].route
        link(self, route, after, customer)
        link(self, route, customer, before)
        if not self.net.plain:
            self.segments[customer].reloads = 0
        self.refresh(route, after, before)

    cdef void remove(self, int first, int last) noexcept nogil:
        """Take out the customers from `first` to `last` of one route."""
        cdef int route = self.visits[first].route
        cdef int head = self.visits[first].previous, tail = self.visits[last].next
        unlink(self, first, tail)
        self.refresh(route, head, tail)

    cdef void remove_around(self, int first, int spared, int resumed, int tail) noexcept nogil:
        """Take out `first` up to `tail`, but for `spared` up to `resumed`. Those ends stay."""
        cdef int route = self.visits[first].route, head = self.visits[first].previous
        unlink(self, first, spared)
        if resumed != tail:
            unlink(self, resumed, tail)
        self.refresh(route, head, tail)

    cdef void remove_request(self, int customer) noexcept nogil:
        cdef int route = self.visits[customer].route
        self.remove(customer, customer)
        if partner_of(&self.net, customer):
            self.remove_orphans(route)

    cdef void remove_orphans(self, int route) noexcept nogil:
        """Take out each end of a pair whose other end is not in this route."""
        cdef int node = first_stop(self, route), head = ABSENT, tail = ABSENT, partner
        while self.net.has_pairs and is_customer(self, node):
            partner = partner_of(&self.net, node)
            if partner and self.visits[partner].route != route:
                head = self.visits[node].previous if head == ABSENT else head
                tail = self.visits[node].next
                unlink(self, node, tail)
            node = self.visits[node].next
        if head != ABSENT:
            self.refresh(route, head, tail)

    cdef void set_route(self, int route, int kind, const int* stops, int count) noexcept nogil:
        """Overwrite a route. The caller finds a place for the customers that it held."""
        cdef int start = route_start(self, route), node = start, i
        if not self.net.plain:
            give_vehicle(self, route, kind)
        for i in range(count):
            link_marked(self, route, node, stops[i])
            node = stops[i] & ~RELOAD
        link(self, route, node, start + 1)
        self.refresh(route, start, start + 1)
        self.work += count // 2

    cdef void adopt(self, int route, const Draft* draft) noexcept nogil:
        self.set_route(route, draft.kind, draft.stops, draft.count)

    cdef void commit(self) noexcept nogil:
        cdef int route
        while self.touched.count:
            route = take_last(&self.touched)
            copy_route(self, route, self.visits, self.committed_visits)
            if not self.net.plain:
                copy_segments(self, route, True)
            self.committed_routes[route] = self.routes[route]
        self.committed, self.committed_unkept = self.totals, self.unkept.count

    cdef void rollback(self) noexcept nogil:
        """Return to the last commit. The caller marks whoever was absent then as ABSENT again."""
        cdef int route
        while self.touched.count:
            route = take_last(&self.touched)
            copy_route(self, route, self.committed_visits, self.visits)
            if not self.net.plain:
                if self.kinds[route] != self.committed_routes[route].kind:
                    give_vehicle(self, route, self.committed_routes[route].kind)
                copy_segments(self, route, False)
            record_route(self, route, self.committed_routes[route])
            add(&self.unkept, route)
        self.totals = self.committed
        while self.unkept.count > self.committed_unkept != ABSENT:
            take_last(&self.unkept)

    cdef void keep(self) noexcept nogil:
        cdef int route, node, end
        while self.unkept.count:
            route = take_last(&self.unkept)
            node, end = route_start(self, route), route_end(self, route)
            while node != end:
                self.kept_next[node] = marked(self, self.visits[node].next)
                node = self.visits[node].next
            self.kept_kinds[route] = self.kinds[route]
            self.work += 1 + self.routes[route].size // 4
        self.kept, self.committed_unkept = self.totals, ABSENT if self.touched.count else 0

    cdef void revert(self) noexcept nogil:
        """Return to the kept plan, and commit it."""
        cdef int i, route, node, start
        for i in range(self.unkept.count):
            clear_route(self, self.unkept.members[i])
        for i in range(self.unkept.count):
            route = self.unkept.members[i]
            node = start = route_start(self, route)
            if not self.net.plain:
                give_vehicle(self, route, self.kept_kinds[route])
            while node != start + 1:
                link_marked(self, route, node, self.kept_next[node])
                node = self.kept_next[node] & ~RELOAD
            self.refresh(route, start, start + 1)
        self.totals.cost, self.totals.lateness = self.kept.cost, self.kept.lateness
        self.keep()
        self.commit()

    cdef void load(self, const int* tour, int length) noexcept nogil:
        """Replace the plan by a tour, and commit it."""
        cdef int i, begin = 0, route = 0
        while self.totals.routes:
            clear_route(self, self.order[self.totals.routes - 1])
        self.totals.cost = self.totals.lateness = self.totals.worth.prize = 0
        for i in range(length):
            if tour[i] <= 0:
                self.set_route(route, -tour[i], tour + begin, i - begin)
                route, begin = route + 1, i + 1
        self.commit()

    cdef Totals totals_of(self, const int* tour, int length) noexcept nogil:
        """Of a feasible tour, which need not be this plan's."""
        cdef Totals totals = Totals(0, 0, 0, 0, 0, 0, 0, Worth(0, 0, 0, 0))
        cdef Draft draft
        cdef Verdict verdict
        cdef int i, begin = 0
        for i in range(length):
            if self.net.plain:
                totals.cost += distance(&self.net, tour[i - 1] if i else 0, tour[i])
            elif tour[i] <= 0:
                draft, begin = Draft(-tour[i], i - begin, <int*>tour + begin), i + 1
                verdict = judge(&self.net, &draft, &self.work)
                totals.cost += verdict.cost
                totals.lateness += verdict.lateness
                totals.upheaval += verdict.upheaval
                add_worth(&self.net, &draft, &totals.worth)
            totals.served += tour[i] > 0
        totals.routes = length - totals.served
        return totals

    cdef int save(self, int* tour) noexcept nogil:
        """Write the current plan as a tour, and return its length."""
        cdef int i, node, length = 0
        for i in range(self.totals.routes):
            node = first_stop(self, self.order[i])
            while is_customer(self, node):
                tour[length] = marked(self, node)
                node, length = self.visits[node].next, length + 1
            tour[length] = -self.kinds[self.order[i]]
            length += 1
        self.work += length // 4
        return length

    cdef int save_kept(self, int* tour) noexcept nogil:
        cdef int route = 0, length = 0, node
        while length < self.kept.served + self.kept.routes:
            node = self.kept_next[route_start(self, route)]
            route += 1
            if is_customer(self, node & ~RELOAD):
                while is_customer(self, node & ~RELOAD):
                    tour[length] = node
                    node, length = self.kept_next[node & ~RELOAD], length + 1
                tour[length] = -self.kept_kinds[route - 1]
                length += 1
        return length

    def assign(self, const int[::1] tour):
        """Replace both the current and the kept plan."""
        self.load(&tour[0] if tour.shape[0] else NULL, tour.shape[0])
        self.keep()

    def tour(self, bint kept=False):
        buffer = np.empty(2 * self.net.size, dtype=np.intc)
        cdef int[::1] view = buffer
        return buffer[:self.save_kept(&view[0]) if kept else self.save(&view[0])]
