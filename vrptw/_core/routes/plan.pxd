cimport cython
from libc.stdint cimport int64_t

from ..arena cimport Arena
from ..rng cimport Rng, below
from ..strategy cimport Strategy
from .legs cimport leg_between
from .plain.schedule cimport Visit
from .problem cimport Kind, Network, Problem, partner_of
from .route_functions cimport is_paused
from .ruled.segment_cache cimport Segments, tail_with_setup
from .ruled.segments cimport Draft, Tail, with_reload
from .ruled.timetables cimport Timetable

cdef enum:
    ABSENT = -1
    MOST_DRAWS = 100


cdef struct Worth:               # of the stops that are served
    int optional                 # how many have a prize
    double prize, priority
    int planned                  # how many an earlier plan served


cdef struct Route:
    int size                     # customers
    int kind                     # of its vehicle
    double load                  # from the depot: on the last trip, and in the first measure
    double excess                # load above the capacity, and what else must not be there
    double warp                  # time warp, and what else is too late or too long
    double cost
    double firm_cost             # of a real day: without what waiting, overtime and lateness cost
    double lateness              # that is allowed, and has no price
    int upheaval                 # against an earlier plan
    Worth worth


cdef struct Totals:
    int served                   # customers in routes
    int routes                   # that are not empty
    int overloaded, late         # routes with excess, and with warp
    double cost                  # of the routes
    double lateness
    int upheaval
    Worth worth


cdef struct Stakes:              # what a search pays for the things that rank above cost
    double lateness              # a unit that has no price
    double upheaval
    double absence               # a stop without a prize that is left out
    double priority              # a unit that is lost
    double violation             # a factor, which keeps a broken rule dearer than those two
    double prize                 # a factor, by which a hot annealing overrates the prizes


cdef struct Rating:              # what a stop would add to a route
    double here                  # in one gap
    double onward                # in the best gap from this one on


cdef struct Area:
    const int* customers
    int count                    # 0 for the whole day


cdef struct RouteSet:
    int count
    int* members
    char* contains               # by route


@cython.final
cdef class Plan(Arena):
    cdef Problem problem
    cdef Network net             # a copy, to save one indirection
    cdef Rng rng                 # the worker's stream; all its operators draw from it
    cdef Strategy strategy       # the worker's settings; all its operators read them here
    cdef Stakes stakes           # see `set_stakes`
    cdef Area area               # where random customers are drawn
    cdef int64_t work            # counted so far, in units of about one move evaluation

    cdef Visit* visits           # by node
    cdef Route* routes           # by route
    cdef double* tolls           # by route: what any excess or warp costs there, beside its price
    cdef Totals totals
    cdef int* order              # all routes, the `totals.routes` in use first
    cdef int* rank               # the inverse of `order`
    cdef Draft[3] drafts         # two for operators, and one for `refresh`

    # Only for a real day.
    cdef Segments* segments      # by node
    cdef Timetable* timetables   # by node, for the vehicles that keep them
    cdef int* kinds              # by route; an empty one holds no vehicle, whatever this says
    cdef int* idle               # by kind: the vehicles that have no route
    cdef char* leaving           # by node: who a draft leaves out; all false between trials
    cdef Rating* ratings         # by position, for the scan in hand

    # Undo of a trial: the state at the last `commit`.
    cdef RouteSet touched
    cdef Visit* committed_visits
    cdef Segments* committed_segments
    cdef Timetable* committed_timetables
    cdef Route* committed_routes
    cdef Totals committed
    cdef int* first_changed      # by touched route: the node before which there is nothing to undo
    cdef int committed_unkept    # `unkept.count` then, or ABSENT after a `keep` in a trial

    # The best plan: the state at the last `keep`.
    cdef RouteSet unkept
    cdef int* kept_next          # by node, with RELOAD marks
    cdef int* kept_kinds         # by route
    cdef Totals kept

    cdef void refresh(self, int route, int head, int tail) noexcept nogil
    cdef void insert(self, int customer, int after) noexcept nogil
    cdef void remove(self, int first, int last) noexcept nogil
    cdef void remove_around(self, int first, int spared, int resumed, int tail) noexcept nogil
    cdef void remove_request(self, int customer) noexcept nogil
    cdef void remove_orphans(self, int route) noexcept nogil
    cdef void set_route(self, int route, int kind, const int* stops, int count) noexcept nogil
    cdef void adopt(self, int route, const Draft* draft) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void rollback(self) noexcept nogil
    cdef void keep(self) noexcept nogil
    cdef void revert(self) noexcept nogil
    cdef void load(self, const int* tour, int length) noexcept nogil
    cdef Totals totals_of(self, const int* tour, int length) noexcept nogil
    cdef int save(self, int* tour) noexcept nogil
    cdef int save_kept(self, int* tour) noexcept nogil


cdef inline bint may_work_until(Plan plan, int64_t stop) noexcept nogil:
    return plan.work < stop and not is_paused(plan.net.functions)


cdef inline int route_start(Plan plan, int route) noexcept nogil:
    return plan.net.size + 2 * route


cdef inline int route_end(Plan plan, int route) noexcept nogil:
    return plan.net.size + 2 * route + 1


cdef inline bint is_customer(Plan plan, int node) noexcept nogil:
    return node < plan.net.size


cdef inline int first_stop(Plan plan, int route) noexcept nogil:
    return plan.visits[route_start(plan, route)].next


cdef inline const Kind* vehicle_of(Plan plan, int route) noexcept nogil:
    return &plan.net.kinds[plan.kinds[route]]


cdef inline const Kind* vehicle_at(Plan plan, int node) noexcept nogil:
    return vehicle_of(plan, plan.visits[node].route)


cdef inline const Tail* tail_after(Plan plan, int origin, int node, Tail* spare) noexcept nogil:
    """The node's tail, for a vehicle that comes from the origin. It may be made in `spare`."""
    if plan.net.addresses == NULL or not is_customer(plan, node):
        return &plan.segments[node].tail
    return tail_with_setup(
        &plan.net, vehicle_at(plan, node), plan.visits, plan.segments, origin, node, spare
    )


cdef inline int unused_route(Plan plan) noexcept nogil:
    return plan.order[plan.totals.routes]


cdef inline int idle_kind(Plan plan) noexcept nogil:
    """Any kind that has an idle vehicle, or ABSENT."""
    cdef int i, first = below(&plan.rng, plan.net.kind_count) if plan.net.kind_count > 1 else 0
    for i in range(plan.net.kind_count):
        if plan.idle[(first + i) % plan.net.kind_count] > 0:
            return (first + i) % plan.net.kind_count
    return 0 if plan.net.plain else ABSENT


cdef inline int marked(Plan plan, int node) noexcept nogil:
    return node if plan.net.plain else with_reload(node, plan.segments[node].reloads)


cdef inline void mark_leaving(Plan plan, int customer, bint is_leaving) noexcept nogil:
    """With its partner. Node 0, which stands for no partner, is in no route."""
    plan.leaving[customer] = plan.leaving[partner_of(&plan.net, customer)] = is_leaving


cdef inline void mark_absent(Plan plan, int customer) noexcept nogil:
    plan.visits[customer].route = plan.visits[partner_of(&plan.net, customer)].route = ABSENT


cdef inline int first_chance(Plan plan, int anchor, double earliest, int* passed) noexcept nogil:
    """In the anchor's route, the node before the first stop that can wait until `earliest`."""
    cdef const Visit* visits = plan.visits
    cdef int node = anchor, start = route_start(plan, visits[anchor].route)
    while node != start and visits[node].latest_start >= earliest:
        node = visits[node].previous
        passed[0] += 1
    while visits[node].next != start + 1 and visits[visits[node].next].latest_start < earliest:
        node = visits[node].next
        passed[0] += 1
    return node


cdef inline bint violated(const Route* route) noexcept nogil:
    return route.excess > 0 or route.warp > 0


cdef inline bint is_feasible(Plan plan) noexcept nogil:
    return plan.totals.overloaded == 0 and plan.totals.late == 0


cdef inline int random_violated_route(Plan plan, const RouteSet* suspects) noexcept nogil:
    cdef int i, seen = 0, chosen = ABSENT
    for i in range(suspects.count):
        if violated(&plan.routes[suspects.members[i]]):
            seen += 1
            if below(&plan.rng, seen) == 0:
                chosen = suspects.members[i]
    plan.work += suspects.count // 8
    return chosen


cdef inline int random_customer(Plan plan) noexcept nogil:
    if plan.area.count:
        return plan.area.customers[below(&plan.rng, plan.area.count)]
    return 1 + below(&plan.rng, plan.net.size - 1)


cdef inline int random_stop(Plan plan, int route) noexcept nogil:
    cdef int node = first_stop(plan, route)
    for _ in range(below(&plan.rng, plan.routes[route].size)):
        node = plan.visits[node].next
    return node


cdef inline int random_served(Plan plan) noexcept nogil:
    """The plan must have a route."""
    cdef int customer
    for _ in range(3 if plan.area.count else 1):
        customer = random_customer(plan)
        if plan.visits[customer].route != ABSENT:
            return customer
    return random_stop(plan, plan.order[below(&plan.rng, plan.totals.routes)])


cdef inline void link(Plan plan, int route, int origin, int target) noexcept nogil:
    """Make `target` follow `origin`. The route is stale until its `refresh`."""
    plan.visits[origin].next, plan.visits[target].previous = target, origin
    plan.visits[origin].leg = leg_between(&plan.net, vehicle_of(plan, route), origin, target)


cdef inline int random_unsettled(Plan plan) noexcept nogil:
    """A stop that is not where an earlier plan had it, or ABSENT if a few draws find none."""
    cdef int customer, route
    for _ in range(MOST_DRAWS if plan.net.owners != NULL else 0):
        customer = random_customer(plan)
        route = plan.visits[customer].route
        if route == ABSENT or plan.kinds[route] != plan.net.owners[customer]:
            return customer
    return ABSENT


cdef inline bint lacks_routes(Plan plan) noexcept nogil:
    """Whether a change has closed one that `min_vehicles` needs."""
    return plan.totals.routes < min(plan.strategy.least_routes, plan.committed.routes)
