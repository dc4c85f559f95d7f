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


cdef double computed_leg(
    const Network* net, const Kind* kind, int origin, int target, double* duration
) noexcept nogil:
    """The distance and the duration of a leg that takes more than a look at a matrix."""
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
    cdef const double[:, ::1] terms = ruled.terms
    cdef const Amount* own
    cdef int node
    net.measures, net.amounts = amounts.shape[1], <const Amount*>&amounts[0, 0, 0]
    net.tasks = <Task*>problem.allocate(net.size, sizeof(Task))
    net.terms = <const Terms*>&terms[0, 0]
    if owners is not None:
        net.owners, net.has_stakes = &owners[0], True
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
        net.total_prize += net.terms[node].prize
        net.required -= net.terms[node].prize > 0
        if net.terms[node].promise < INFINITY:
            net.has_soft_windows = net.prices_time = True
            net.has_unpriced_lateness |= net.terms[node].late_cost < 0
            net.has_stakes |= net.has_unpriced_lateness
        if priority[node] > 0:
            net.typical_priority = min(net.typical_priority, priority[node])


cdef void add_kinds(Problem problem, ruled) except *:
    cdef Network* net = &problem.net
    cdef const double[:, ::1] ends = ruled.ends, breaks = ruled.breaks
    cdef const double[:, ::1] capacities = ruled.capacities
    cdef const double[:, :, ::1] on_board = ruled.on_board
    cdef const unsigned char[:, ::1] allowed = ruled.allowed
    cdef bint has_one_window = len(ruled.choices) == net.size, has_one_timetable
    cdef bint has_releases = ruled.release.any()
    # The joins follow the level of the first measure, and only the total of the second.
    cdef bint levels_join = net.measures <= 2 and not (ruled.amounts[:, 1:, 1] > 0).any()
    cdef int index, node, first_break = 0
    cdef Kind* kind
    net.least_fixed_cost = INFINITY
    for index, given in enumerate(ruled.kinds):
        kind = &net.kinds[index]
        kind.start = 3 * net.size + 3 * index
        kind.base = kind.start + 2
        for node in range(3):
            net.sites[kind.start + node] = site_from(ends[3 * index + node])
        kind.is_under_way, kind.upheaval = given.is_under_way, given.upheaval
        kind.on_board = <const Amount*>&on_board[index, 0, 0]
        kind.count, kind.max_stops = min(given.count, net.size), min(given.max_stops, net.size)
        kind.reloads, kind.break_count = min(given.reloads, net.size), len(given.breaks)
        kind.pace, kind.max_duration = 1 / given.speed_factor, given.max_duration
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
        has_one_timetable = has_one_window and kind.break_count == 0
        kind.keeps_timetables = not (
            has_one_timetable or kind.is_timed or has_releases
            or kind.break_count > MOST_JOINED_BREAKS
        )
        kind.times_join = kind.keeps_timetables or (
            has_one_timetable and not (kind.reloads and kind.is_timed)
        )
        kind.prices_join = kind.times_join and not net.has_soft_windows and net.owners == NULL
        kind.stays_late = (
            net.metric and has_one_timetable and not kind.reloads and kind.max_duration == INFINITY
        )
        net.prices_time |= kind.has_wages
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
        bint timeless, bint rounds_durations,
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
        net.symmetric, net.timeless = distances is None and durations is None, timeless
        net.symmetric &= ruled is None or not ruled.profiles
        if distances is None and net.anywhere < 0:
            net.planar = radius == 0 and grid * extent_of(sites, ruled) < 1e15
            net.spherical = radius > 0 and grid == 0
        net.straight = net.planar and net.symmetric and grid == 0 and pace == 1
        net.neighbours = self.integers(<size_t>size * net.width)
        net.sites = <Site*>self.allocate(3 * size + 3 * net.kind_count, sizeof(Site))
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
            for i in range(net.size + 3 * net.kind_count):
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
