"""A draft laid out for the walks along it."""

from libc.math cimport INFINITY

from ...arena cimport Arena
from ..legs cimport direct_leg, driving_on, driving_time, setup_after
from ..problem cimport RideLimits, Task, base_of
from .days cimport first_loading, loading_for
from .segments cimport RELOAD, loading_at, reload_before, service_at

cdef Terms PUNCTUAL = Terms(INFINITY, 0, 0)


cdef void make_room_for_walks(Network* net, arena) except *:
    """With room for a reload before each customer."""
    cdef Arena memory = arena
    cdef Itinerary* route = <Itinerary*>memory.allocate(1, sizeof(Itinerary))
    route.steps = <Step*>memory.allocate(2 * net.size + 4, sizeof(Step))
    if net.has_pinned_days:
        route.times = <Timed*>memory.allocate(2 * net.size + 4, sizeof(Timed))
    if net.rides != NULL:
        route.rides = <Ride*>memory.allocate(2 * net.size + 4, sizeof(Ride))
        route.positions = memory.integers(net.size)
    net.itinerary, net.drives = route, <double*>memory.allocate(net.size + 2, sizeof(double))


cdef inline void call_at(Step* step, int depot, double driving, Span service) noexcept nogil:
    step[0] = Step(driving, 0, &step.at_depot, 1, depot, &PUNCTUAL, service)


cdef Itinerary* lay_out(const Network* net, const Draft* draft, int last_call) noexcept nogil:
    """In the plan's one itinerary. `last_call` is the node where the vehicle tips, or 0."""
    cdef Itinerary* route = <Itinerary*>net.itinerary
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Step* step = route.steps
    cdef int i, node, base, here = kind.start, end = kind.start + 1
    cdef double driving
    call_at(step, here, 0, first_loading(net, draft))
    cdef const Task* tasks = net.tasks
    cdef const Terms* terms = net.terms
    cdef const double* drives = net.drives
    cdef const int* stops = draft.stops
    cdef bint has_setups = net.addresses != NULL
    for i in range(draft.count):
        step, node, driving = step + 1, stops[i], drives[i]
        if node & RELOAD:
            base, node = base_of(kind, reload_before(node)), node & ~RELOAD
            driving = driving_time(net, kind, here, base)
            call_at(step, base, driving, loading_for(net, draft, i, base))
            step, here, driving = step + 1, base, driving_time(net, kind, base, node)
        step.driving, step.setup = driving, setup_after(net, here, node) if has_setups else 0
        step.choices, step.choice_count = <const Span*>tasks[node].choices, tasks[node].choice_count
        step.node, step.terms, here = node, &terms[node], node
    if last_call:
        step, node = step + 1, last_call
        call_at(step, node, driving_time(net, kind, here, node), loading_at(&net.sites[node], 0))
        here = node
    step += 1
    driving = driving_on(kind, direct_leg(net, kind, here, end))
    call_at(step, end, driving, service_at(&net.sites[end]))
    route.kind, route.count = kind, step - route.steps + 1
    route.anywhere_first = net.sites[kind.start].place == net.anywhere and not kind.is_under_way
    route.anywhere_last = route.count - 1 if net.sites[end].place == net.anywhere else 0
    return route


cdef void add_times(const Network* net, Itinerary* route) noexcept nogil:
    """For a pinned day."""
    cdef const Step* step
    cdef Timed* timed
    cdef int i
    for i in range(route.count):
        step, timed = &route.steps[i], &route.times[i]
        timed.service, timed.ready = step.choices.duration + step.setup, step.choices.earliest
        timed.due, timed.hold = step.choices[step.choice_count - 1].latest, 0
        timed.taken = ANY_NUMBER
    route.ride_count = 0
    if net.rides != NULL:
        add_rides(net, route)


cdef inline void add_ride(
    Itinerary* route, int first, int last, double limit, bint ends_on_arrival
) noexcept nogil:
    if limit < INFINITY:
        route.rides[route.ride_count] = Ride(first, last, limit, ends_on_arrival)
        route.ride_count += 1


cdef void add_rides(const Network* net, Itinerary* route) noexcept nogil:
    cdef const Kind* kind = route.kind
    cdef const RideLimits* limits
    cdef int i, j, node, pickup, loading = 0
    for i in range(1, route.count):
        node = route.steps[i].node
        if node >= net.size:
            add_ride(route, 0, i, INFINITY if loading else kind.unload_within, True)
            for j in range(loading + 1, i):
                add_ride(route, j, i, net.rides[route.steps[j].node].to_unloading, True)
            loading = i
            continue
        limits, pickup, route.positions[node] = &net.rides[node], -net.sites[node].partner, i
        if pickup > 0:
            j = route.positions[pickup]
            if j < i and route.steps[j].node == pickup:  # a trial may have split the pair
                add_ride(route, j, i, limits.from_pickup, False)
        add_ride(route, 0, i, limits.from_start, False)
        add_ride(route, loading, i, limits.from_loading - (loading == 0) * kind.loaded_for, False)
