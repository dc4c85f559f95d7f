"""The core's operators one at a time, on a plan that stays feasible."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t

from .fleet.ejection cimport Choice
from .fleet.removal cimport Removal
from .routes.ejection_checks cimport displace, fits_without_leavers
from .routes.penalties cimport hard_weights
from .routes.placement cimport feasible_after, on_its_own
from .routes.plan cimport (
    ABSENT,
    Plan,
    is_customer,
    mark_absent,
    mark_leaving,
    may_work_until,
    random_violated_route,
    route_end,
    route_start,
)
from .routes.problem cimport Problem, partner_of
from .routes.ruled.walk cimport length_of
from .routes.trials cimport NOWHERE, Placement, draft_placement, placement_after, try_place

from array import array

cdef int64_t WORK_BETWEEN_SIGNALS = 1000000


@cython.final
cdef class Editor:
    """Routes are named by the plan's own numbers, which `routes` lists in the order of a tour."""

    cdef readonly Plan plan
    cdef Removal removal

    def __init__(self, Problem problem, uint64_t seed, strategy):
        self.plan = Plan(problem, seed, strategy)
        self.removal = Removal(self.plan)
        self.removal.insertion.scan_size = problem.net.size

    def routes(self):
        return [self.plan.order[i] for i in range(self.plan.totals.routes)]

    def route_of(self, int customer):
        cdef int route = self.plan.visits[customer].route
        return None if route == ABSENT else route

    def size_of(self, int route):
        return self.plan.routes[route].size

    def insertions(self, int customer):
        """Route, position and added distance of each feasible place."""
        cdef Placement placement
        cdef int node
        places = []
        for route in self.routes():
            node = route_start(self.plan, route)
            for position in range(self.plan.routes[<int>route].size + 1):
                placement = feasible_after(self.plan, customer, node)
                if placement.first.after != NOWHERE:
                    places.append((route, position, self.added_distance(customer, &placement)))
                node = self.plan.visits[node].next
        return places

    cdef double added_distance(self, int customer, const Placement* placement) noexcept:
        if self.plan.net.plain:
            return placement.cost
        cdef int end = route_end(self.plan, self.plan.visits[placement.first.after].route)
        return (
            length_of(&self.plan.net, draft_placement(self.plan, customer, placement))
            - self.plan.segments[end].head.tally.distance
        )

    def insert(self, int customer, int route, int position):
        cdef int after = route_start(self.plan, route)
        for _ in range(position):
            after = self.plan.visits[after].next
        self.plan.commit()
        cdef Placement placement = feasible_after(self.plan, customer, after)
        return try_place(self.plan, customer, placement) and self.settle(customer)

    def displace(self, int customer, int route, int position, ejected):
        """Take requests out of a route, and put the customer at a position of what is left."""
        cdef int after = route_start(self.plan, route), node = after, other
        cdef Placement placement = placement_after(NOWHERE, 0)
        cdef int[::1] leavers = array("i", [*ejected, 0])
        for other in ejected:
            mark_leaving(self.plan, other, True)
        gaps = [after]
        while is_customer(self.plan, self.plan.visits[node].next):
            node = self.plan.visits[node].next
            if not self.plan.leaving[node]:
                gaps.append(node)
        placement.first.after = gaps[position]
        cdef bint fits = self.plan.net.plain
        for after in gaps[position:] if partner_of(&self.plan.net, customer) else [NOWHERE]:
            if not fits:
                placement.second.after = after
                fits = fits_without_leavers(self.plan, customer, &placement)
        for other in ejected:
            mark_leaving(self.plan, other, False)
        if not fits:
            return False
        self.plan.commit()
        displace(self.plan, customer, &placement, &leavers[0], len(ejected))
        return self.settle(customer)

    cdef bint settle(self, int newcomer) noexcept:
        """Undo the last change if it left its route infeasible."""
        if self.is_sound():
            return True
        self.plan.rollback()
        mark_absent(self.plan, newcomer)
        return False

    cdef bint is_sound(self) noexcept:
        return random_violated_route(self.plan, &self.plan.touched) == ABSENT

    def open_route(self, int customer, int kind):
        return try_place(self.plan, customer, on_its_own(self.plan, customer, kind, hard_weights()))

    def remove(self, int customer):
        self.plan.commit()
        self.plan.remove_request(customer)
        if self.is_sound():
            return True
        self.plan.rollback()
        return False

    def squeeze(self, int customer):
        self.removal.insertion.gather_routes(customer, False)
        return self.removal.squeeze.squeeze(customer, self.removal.insertion)

    def make_room(self, int customer, int k_max, int64_t node_limit, penalties):
        """The route, the kept customer to follow (or 0) and the ejected; or None."""
        for other, penalty in penalties.items():
            self.removal.ejection.penalties[<int>other] = penalty - 1
        self.removal.insertion.gather_routes(customer, False)
        self.removal.ejection.search(customer, self.removal.insertion, k_max, node_limit)
        for other in penalties:
            self.removal.ejection.penalties[<int>other] = 0
        cdef Choice best = self.removal.ejection.best
        cdef int after = best.placement.first.after
        if after == NOWHERE:
            return None
        return (
            self.plan.visits[after].route,
            after if is_customer(self.plan, after) else 0,
            [best.ejected[i] for i in range(best.count)],
        )

    def remove_route(self, int route, int64_t work):
        """One step. If it fails or is interrupted, the plan is as it was."""
        cdef int64_t stop = self.plan.work + work, pause
        self.plan.keep()
        self.removal.begin_without(route)
        try:
            while self.may_go_on(stop):
                pause = min(stop, self.plan.work + WORK_BETWEEN_SIGNALS)
                with nogil:
                    while self.may_go_on(pause):
                        self.removal.iterate()
                PyErr_CheckSignals()
        finally:
            self.removal.ejection.reset_penalties()
            if self.removal.pool.size:
                self.plan.revert()
        return self.removal.pool.size == 0

    cdef bint may_go_on(self, int64_t stop) noexcept nogil:
        return (
            self.removal.pool.size > 0 and may_work_until(self.plan, stop)
            and not self.removal.is_spent()
        )
