"""The read-only data that all workers share."""

cimport cython
from libc.math cimport INFINITY, asin, floor, sqrt
from libc.stdint cimport int64_t

from .prices cimport plus_travel, price_of_route

# Typical distances are measured to the neighbour of this rank.
cdef int TYPICAL_RANK = 10


cdef double unrounded_distance(const Network* net, int origin, int target) noexcept nogil:
    cdef const Site* a = &net.sites[origin]
    cdef const Site* b = &net.sites[target]
    if a.place == net.anywhere or b.place == net.anywhere:
        return 0
    cdef double dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z
    cdef double length = sqrt(dx * dx + dy * dy + dz * dz)
    return 2 * net.radius * asin(min(1.0, length / 2)) if net.radius > 0 else length


cdef double general_distance(const Network* net, int origin, int target) noexcept nogil:
    cdef double length = unrounded_distance(net, origin, target)
    if net.grid > 0:
        length = floor(length * net.grid + net.grid_offset) / net.grid
    return length


cdef double computed_direct_leg(
    const Network* net, const Kind* kind, int origin, int target, double* duration
) noexcept nogil:
    cdef double length
    if net.rounds_durations and kind.durations == NULL:  # to whole metres and seconds
        length = (
            great_circle(net, origin, target) if net.anywhere < 0
            else unrounded_distance(net, origin, target)
        )
        duration[0] = <double><int64_t>(net.pace * length + 0.5)
        return <double><int64_t>(length + 0.5)
    length = distance_by(net, kind.distances, origin, target)
    duration[0] = (
        net.pace * length if kind.durations == NULL else kind.durations[cell(net, origin, target)]
    )
    return length


cdef double least_way_home(
    const Network* net, const Kind* kind, int origin, double* duration
) noexcept nogil:
    """A bound, for a vehicle that may have to tip first. The walk knows whether, and where."""
    cdef double there, back, length, least = INFINITY
    cdef int base
    duration[0] = INFINITY
    if origin >= net.size or not net.collects[origin]:
        least = computed_direct_leg(net, kind, origin, kind.start + 1, duration)
        if net.metric:
            return least
    for base in range(kind.base, kind.base + kind.base_count):
        length = computed_direct_leg(net, kind, origin, base, &there)
        least = min(least, length + computed_direct_leg(net, kind, base, kind.start + 1, &back))
        duration[0] = min(duration[0], there + back)
    return least


cdef double computed_leg(
    const Network* net, const Kind* kind, int origin, int target, double* duration
) noexcept nogil:
    """The distance and the duration of a leg that takes more than a look at a matrix."""
    if kind.must_tip and target >= net.size:
        if target == kind.start + 1 or (target < 3 * net.size and (target - net.size) % 2):
            return least_way_home(net, kind, origin, duration)
    return computed_direct_leg(net, kind, origin, target, duration)


cdef const double* matrix_data(const double[:, ::1] matrix) noexcept:
    if matrix is None:
        return NULL
    return &matrix[0, 0]


cdef Site site_from(const double[::1] row) noexcept:
    return Site(row[0], row[1], row[2], row[3], row[4], row[5], row[6], <int>row[7], <int>row[8])


cdef void add_tasks(Problem problem, ruled) except *:
    cdef Network* net = &problem.net
    cdef const double[:, :, ::1] amounts = ruled.amounts
    cdef const double[:, ::1] choices = ruled.choices
    cdef const int[::1] first_choice = ruled.first_choice
    cdef const double[::1] release = ruled.release, priority = ruled.priority, setup = ruled.setup
    cdef const int[::1] addresses = ruled.addresses, owners = ruled.owners
    cdef const int[:, ::1] old_places = ruled.old_places
    cdef const double[:, ::1] terms = ruled.terms
    cdef const double[:, ::1] rides = ruled.rides
    cdef const unsigned char[::1] collects = ruled.collects
    cdef const Amount* own
    cdef int node
    net.rides, net.collects = <const RideLimits*>matrix_data(rides), &collects[0]
    net.measures, net.amounts = amounts.shape[1], <const Amount*>&amounts[0, 0, 0]
    net.tasks = <Task*>problem.allocate(net.size, sizeof(Task))
    net.terms = <const Terms*>&terms[0, 0]
    if owners is not None:
        net.owners, net.has_stakes = &owners[0], True
        net.old_places = <const OldPlace*>&old_places[0, 0]
    if ruled.functions is not None:
        net.functions = <void*>ruled.functions
        net.has_route_rule, net.has_route_cost = ruled.has_route_rule, ruled.has_route_cost
        net.prices_time |= net.has_route_cost
    if addresses is not None:
        net.addresses = &addresses[0]
        if ruled.addresses_by_time:
            net.address_times = net.distances if net.durations == NULL else net.durations
    for node in range(net.size):
        own = net.amounts + <size_t>node * net.measures
        net.tasks[node] = Task(
            own.change, own[1].demand if net.measures > 1 else 0, release[node], setup[node],
            priority[node], INFINITY, first_choice[node + 1] - first_choice[node],
            &choices[first_choice[node], 0],
        )
        net.has_pairs |= net.sites[node].partner != 0
        net.total_priority += priority[node]
        net.total_planned += was_planned(net, node)
        net.total_prize += net.terms[node].prize
        net.required -= net.terms[node].prize > 0
        if net.terms[node].promise < INFINITY:
            net.has_soft_windows = net.prices_time = True
            net.has_unpriced_lateness |= net.terms[node].late_cost < 0
            net.has_stakes |= net.has_unpriced_lateness
        if priority[node] > 0:
            net.typical_priority = min(net.typical_priority, priority[node])


cdef void add_driver(Problem problem, Kind* kind, given, ruled) except *:
    """The rules of time that only a walk knows."""
    cdef Network* net = &problem.net
    cdef Rest* rests = <Rest*>problem.allocate(MOST_RESTS, sizeof(Rest))
    cdef Period* periods
    cdef int i
    kind.opening, kind.closing = net.sites[kind.start].ready, net.sites[kind.start + 1].due
    kind.end_opens = net.sites[kind.start + 1].ready
    kind.has_several_windows = len(ruled.choices) > net.size
    kind.minds_its_waits = kind.is_timed and net.has_soft_windows
    kind.rests, kind.rest_count, kind.least_work = rests, len(given.rests), INFINITY
    for i, rest in enumerate(given.rests):
        driven, worked = given.since_rest[i] if given.since_rest else (0, 0)
        rests[i] = Rest(rest.duration, rest.driving, rest.work, driven, worked)
        kind.least_work = min(kind.least_work, rests[i].work)
    if given.traffic is not None:
        kind.period_count, top = len(given.traffic.edges), max(given.traffic.shares)
        kind.periods = periods = <Period*>problem.allocate(kind.period_count + 1, sizeof(Period))
        for i, share in enumerate(given.traffic.shares):
            periods[i] = Period(given.traffic.edges[i], share / top, top / share)
        periods[kind.period_count].start = INFINITY
        kind.minds_the_rush, kind.rush_cost = given.minds_the_rush, given.driving_cost
    kind.must_tip, kind.has_collected = given.must_tip, given.has_collected
    kind.loaded_for, kind.unload_within = given.on_the_way.deliveries, ruled.unload_within(given)
    kind.is_pinned = ruled.pins_start(given)
    net.has_pinned_days |= kind.is_pinned


cdef void choose_tiers(const Network* net, Kind* kind, bint has_releases) noexcept:
    """Which of the O(1) joins are exact for this vehicle."""
    cdef bint has_one_timetable = not kind.has_several_windows and kind.break_count == 0
    cdef bint is_ordinary = not (kind.is_pinned or kind.rest_count or kind.must_tip)
    if kind.periods != NULL:
        # Its timetables know the traffic and no break, so they may be only a bound.
        kind.keeps_timetables = True
        kind.times_join = not (
            kind.break_count or kind.rest_count or kind.is_timed or kind.minds_the_rush
            or kind.must_tip or has_releases or net.rides != NULL or net.has_soft_windows
        )
    elif is_ordinary:
        kind.keeps_timetables = not (
            has_one_timetable or kind.is_timed or has_releases
            or kind.break_count > MOST_JOINED_BREAKS
        )
        kind.joined_breaks = kind.break_count
        kind.times_join = kind.keeps_timetables or (
            has_one_timetable and not (kind.reloads and kind.is_timed)
        )
    kind.joins_but_for_rides = net.rides != NULL and has_one_timetable and not (
        kind.periods != NULL or kind.must_tip or kind.reloads or has_releases
        or net.has_soft_windows
    )
    kind.may_spare_rests = kind.rest_count and has_one_timetable and not (
        kind.is_pinned or kind.must_tip or kind.reloads or kind.is_under_way or has_releases
        or net.addresses != NULL
    )
    kind.walks_slowly = (kind.is_pinned or kind.rest_count) and not (
        kind.times_join or kind.joins_but_for_rides
    ) and (kind.is_timed or net.has_soft_windows or not kind.may_spare_rests)
    kind.excess_joins = kind.loads_join and not net.has_route_rule
    kind.prices_join = (
        kind.times_join and not net.has_soft_windows and net.owners == NULL
        and net.functions == NULL
    )
    kind.stays_late = (
        net.metric and has_one_timetable and is_ordinary and not kind.reloads
        and kind.max_duration == INFINITY and not net.has_route_cost
    )


cdef void add_kinds(Problem problem, ruled) except *:
    cdef Network* net = &problem.net
    cdef const double[:, ::1] ends = ruled.ends, breaks = ruled.breaks
    cdef const double[:, ::1] capacities = ruled.capacities
    cdef const double[:, :, ::1] on_board = ruled.on_board
    cdef const unsigned char[:, ::1] allowed = ruled.allowed
    cdef bint has_releases = ruled.release.any()
    # The joins follow the level of the first measure, and only the total of the second.
    cdef bint levels_join = net.measures <= 2 and not (ruled.amounts[:, 1:, 1] > 0).any()
    cdef int index, node, first_break = 0, first_node = 0
    cdef Kind* kind
    net.least_fixed_cost = INFINITY
    for index, given in enumerate(ruled.kinds):
        kind = &net.kinds[index]
        kind.start, kind.base_count = 3 * net.size + first_node, len(given.bases)
        kind.base = kind.start + 2
        for node in range(2 + kind.base_count):
            net.sites[kind.start + node] = site_from(ends[first_node + node])
        first_node += 2 + kind.base_count
        kind.is_under_way, kind.upheaval = given.is_under_way, given.upheaval
        kind.on_board = <const Amount*>&on_board[index, 0, 0]
        kind.count, kind.max_stops = min(given.count, net.size), min(given.max_stops, net.size)
        kind.reloads, kind.break_count = min(given.reloads, net.size), len(given.breaks)
        kind.pace, kind.max_duration = 1 / given.top_speed, given.max_duration
        kind.max_driving, kind.max_distance = given.max_driving, given.max_distance
        kind.fixed_cost, kind.distance_cost = given.fixed_cost, given.distance_cost
        kind.driving_cost = given.driving_cost + given.duration_cost
        kind.has_wages, kind.duration_cost = given.has_wages, given.duration_cost
        kind.overtime_after, kind.overtime_cost = given.overtime_after, given.overtime_cost
        kind.is_timed = kind.has_wages or kind.max_duration < INFINITY
        kind.distances, kind.durations = net.distances, net.durations
        if given.profile is not None:
            kind.distances = matrix_data(ruled.profiles[given.profile][0])
            kind.durations = matrix_data(ruled.profiles[given.profile][1])
        kind.capacity, kind.allowed = &capacities[index, 0], &allowed[index, 0]
        kind.breaks = <const Break*>&breaks[first_break, 0]
        first_break += kind.break_count
        for node in range(1, net.size):
            kind.is_choosy |= not kind.allowed[node]
            net.tasks[node].remoteness = min(
                net.tasks[node].remoteness,
                max(distance(net, kind.start, node), distance(net, node, kind.start + 1)),
            )
        kind.loads_join = levels_join and not (net.has_pairs and kind.reloads)
        kind.loads_join &= not kind.is_under_way
        add_driver(problem, kind, given, ruled)
        choose_tiers(net, kind, has_releases)
        net.prices_time |= kind.has_wages or kind.rush_cost > 0 or kind.must_tip
        net.has_choices |= index > 0 or kind.reloads > 0
        net.has_timetables |= kind.keeps_timetables
        kind.peers, kind.tariff = ruled.peers[index], ruled.tariffs[index]
        net.has_tariffs |= kind.tariff != net.kinds[0].tariff
        net.most_room = max(net.most_room, INFINITY if kind.reloads else kind.capacity[0])
        net.least_fixed_cost = min(net.least_fixed_cost, kind.fixed_cost)


cdef double extent_of(const double[:, ::1] sites, ruled) except -1:
    """The largest coordinate. Below a limit, lengths can be rounded as integers."""
    cdef double extent = 0 if ruled is None else abs(ruled.ends[:, :2]).max()
    cdef int node
    for node in range(sites.shape[0]):
        extent = max(extent, abs(sites[node, 0]), abs(sites[node, 1]))
    return extent


cdef inline int nth_original(const Network* net, int index) noexcept nogil:
    """Counts the customers, and then the depots of each kind."""
    return index if index < net.size else 2 * net.size + index


@cython.final
cdef class Problem(Arena):
    """One row of `sites` a node, in the order of the fields of `Site`. All values are finite.

    `ruled` holds the rules beyond the textbook's, or is None.
    """

    def __init__(
        self, const double[:, ::1] sites, double capacity, int width, *, ruled, bint metric,
        distances, durations, double radius, double pace, double grid, double grid_offset,
        bint timeless, bint rounds_durations, bint symmetric,
    ):
        cdef int size = sites.shape[0], node
        cdef Network* net = &self.net
        net.size, net.capacity, net.width = size, capacity, min(width, max(0, size - 2))
        net.radius, net.pace, net.grid, net.grid_offset = radius, pace, grid, grid_offset
        net.rounds_durations = rounds_durations
        self.arrays = [distances, durations, ruled]
        net.distances, net.durations = matrix_data(distances), matrix_data(durations)
        net.plain, net.metric, net.required = ruled is None, metric, size - 1
        net.places, net.anywhere = (size, -1) if ruled is None else (ruled.places, ruled.anywhere)
        net.kind_count = 0 if ruled is None else len(ruled.kinds)
        net.symmetric, net.timeless = symmetric, timeless
        if distances is None and net.anywhere < 0:
            net.planar = radius == 0 and grid * extent_of(sites, ruled) < 1e15
            net.spherical = radius > 0 and grid == 0
        net.depot_nodes = 0 if ruled is None else len(ruled.ends)
        cdef bint has_tips = ruled is not None and any([kind.must_tip for kind in ruled.kinds])
        net.computes_legs = rounds_durations or has_tips
        net.straight = net.planar and symmetric and durations is None and not has_tips
        net.straight &= grid == 0 and pace == 1
        net.neighbours = self.integers(<size_t>size * net.width)
        net.sites = <Site*>self.allocate(3 * size + net.depot_nodes, sizeof(Site))
        for node in range(size):
            net.sites[node] = site_from(sites[node])
        for node in range(size, 3 * size):
            net.sites[node] = net.sites[0]
            if (node - size) % 2:
                net.sites[node].service = 0
        net.kinds = <Kind*>self.allocate(max(1, net.kind_count), sizeof(Kind))
        net.kinds.pace, net.kinds.distances, net.kinds.durations = 1, net.distances, net.durations
        net.typical_priority, net.most_room = INFINITY, capacity if net.plain else 0
        if ruled is not None:
            add_tasks(self, ruled)
            add_kinds(self, ruled)
        self.size, self.width, self.has_choices = size, net.width, net.has_choices
        self.is_metric = metric

    def tabulate_distances(self):
        """Trade memory for speed, where a distance costs more than a square root."""
        cdef Network* net = &self.net
        cdef double* table = <double*>self.allocate(<size_t>net.places * net.places, sizeof(double))
        cdef int i, j, a, b
        with nogil:
            for i in range(net.size + net.depot_nodes):
                for j in range(i):
                    a, b = nth_original(net, i), nth_original(net, j)
                    table[cell(net, a, b)] = table[cell(net, b, a)] = general_distance(net, a, b)
        net.distances = table
        for i in range(max(1, net.kind_count)):
            if net.kinds[i].distances == NULL:
                net.kinds[i].distances = table

    def measure_scales(self):
        """Derive the units that make one setting fit all instances. Call after ranking."""
        cdef Network* net = &self.net
        cdef double distances = 0, durations = 0, demands = 0
        cdef int customer, other, rank = min(TYPICAL_RANK, net.width) - 1
        cdef int customers = max(1, net.size - 1)
        for customer in range(1, net.size):
            other = neighbours_of(net, customer)[rank] if rank >= 0 else 0
            distances += distance(net, customer, other)
            durations += min(duration(net, customer, other), duration(net, customer, 0))
            demands += net.sites[customer].demand
            self.equal_demands += net.sites[customer].demand == net.sites[other].demand
        net.typical_cost = distances / customers if distances > 0 else 1
        net.typical_duration = durations / customers if durations > 0 else 1
        net.typical_demand = demands / customers if demands > 0 else 1
        net.typical_pace = net.typical_duration / net.typical_cost
        cdef const Kind* kind
        cdef double leg_costs = 0, fixed_costs = 0
        for other in range(net.kind_count):
            kind = &net.kinds[other]
            leg_costs = plus_travel(
                kind, leg_costs, net.typical_cost, net.typical_duration, kind.pace
            )
            fixed_costs += abs(price_of_route(kind, 0, 0))
        if not net.plain:
            net.typical_cost = (leg_costs or fixed_costs / 10) / net.kind_count or 1
        self.typical_cost = net.typical_cost

    def neighbours(self, int customer):
        return [neighbours_of(&self.net, customer)[rank] for rank in range(self.net.width)]
