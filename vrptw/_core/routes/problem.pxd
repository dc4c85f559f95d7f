# Nodes 1..N are customers. Route r runs from node size + 2r to node size + 2r + 1, copies of
# its vehicle's depots, so that no move needs a special case for a route's ends. The originals
# of each kind follow them, from 3 * size: its start, its end, and its bases, where it reloads.

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport int64_t

from ..arena cimport Arena
from ..rng cimport Rng, below


cdef enum:
    AFTER_RELOAD = 2             # a vehicle that is under way must first fetch this stop's load
    MOST_JOINED_BREAKS = 2       # with more, a vehicle keeps no timetables
    MOST_RESTS = 3


cdef struct Site:
    double x, y, z               # a point of the plane, or of the unit sphere
    double ready, due            # from the first opening to the last closing, with the margin
    double service
    double demand                # in the first measure
    int place                    # its row in the matrices
    int partner                  # a pickup's delivery, minus a delivery's pickup, or 0


cdef struct Task:                # what else a real day knows of a customer
    double change                # in the load on board, in the first measure
    double second_demand
    double release
    double setup                 # before its service, unless the vehicle comes from the same place
    double priority              # a whole number, so that sums are exact
    double remoteness            # the distance from the nearest depot
    int choice_count             # windows
    const double* choices        # service in each window, laid out as a `Span`


cdef struct Terms:               # on which a customer may be served late, or not at all
    double promise               # when lateness begins, or infinity
    double late_cost             # of a unit of it, or less than 0 if it has no price
    double prize                 # 0 if it must be served


cdef struct Amount:              # of a customer, in one measure
    double demand                # loaded at the depot
    double change                # in the load on board
    double carried               # the part of the change that belongs to a pair


cdef struct RideLimits:          # of a customer's load; infinite where they do not apply
    double from_loading, to_unloading, from_pickup
    double from_start            # what is left, for a pair that is on board already


cdef struct Break:
    double duration, earliest, latest


cdef struct Rest:                # a break that comes after so much driving or work
    double duration, driving, work
    double driven, worked        # since the last, for a vehicle that is under way


cdef struct Period:              # of traffic, which lasts until the next starts
    double start
    double share, pace           # of the top speed, and its inverse


cdef struct Kind:                # of vehicle
    int start                    # the node of its start; that of its end is the next
    int base, base_count         # the first of the nodes where it reloads, and how many follow
    int count, max_stops, reloads, break_count
    bint is_choosy               # whether there is a customer that it may not serve
    bint loads_join, times_join  # whether O(1) joins give its exact violations
    bint excess_joins            # whether the loads join, and are all that its excess has
    bint prices_join             # whether the joins give its exact cost, and no function adds to it
    bint keeps_timetables        # whether those joins need them, for its breaks or for windows
    int joined_breaks            # those that its timetables know
    int peers                    # equal for kinds that differ only in their limits and prices
    int tariff                   # equal for kinds on which any route costs the same
    double pace                  # its duration for one unit of the usual, at its top speed
    double max_duration, max_driving, max_distance
    double fixed_cost, distance_cost
    double driving_cost          # with the wage for that time
    bint is_under_way            # then its start is where it stands, and its first trip is loaded
    int upheaval                 # of using it at all
    bint has_wages
    bint is_timed                # whether the length of its day matters, to a limit or to a price
    bint stays_late              # whether one stop more is certain to make no other less late
    double duration_cost, overtime_after, overtime_cost
    const double* distances      # of its profile, or else those of the network
    const double* durations      # likewise
    const double* capacity       # by measure, and at least two
    const unsigned char* allowed  # by customer: 0, 1, or AFTER_RELOAD
    const Amount* on_board       # by measure, if it is under way: all its load, and that of pairs
    const Break* breaks

    # What only a walk needs.
    double opening, closing      # its earliest start, and its latest end
    double end_opens             # when it can end its day at the earliest
    bint has_several_windows     # whether some customer has
    bint minds_its_waits         # whether a day that is too long may start later, and be late
    bint is_pinned               # whether its days are driven from one start at a time
    bint must_tip, has_collected  # the second, if it is under way
    bint may_spare_rests         # whether a join can show that its rests do no harm
    bint joins_but_for_rides     # whether its times would join without them
    bint walks_slowly
    int rest_count, period_count
    const Rest* rests            # shortest first
    double least_work            # between two rests
    const Period* periods        # or NULL; one more follows, which starts at infinity
    bint minds_the_rush          # whether its driving depends on when it drives, and matters
    double rush_cost             # of a unit of driving then, apart from the wage
    double loaded_for            # if it is under way: how long its deliveries have been on board
    double unload_within         # and how long its collections may still be


cdef struct OldPlace:            # in an earlier plan's routes, laid end to end; -1 if it had none
    int own, first               # of the stop, and of the first stop of its route


cdef struct Network:
    int size                     # customers + 1
    bint plain                   # the textbook problem: no `tasks` or `amounts`
    double capacity              # of a plain problem, with the margin
    Site* sites                  # by node
    bint straight                # distance = duration = the unrounded straight line
    bint planar                  # distance = the straight line, rounded if there is a `grid`
    bint spherical               # distance = the unrounded great circle
    bint symmetric               # whether a leg is certain to be the same both ways
    bint timeless                # plain, and no route can be late, so plans keep no times
    bint metric                  # whether a detour is certain never to pay
    int places                   # the side of the matrices
    int anywhere                 # the place that is no way from any other, or -1
    const double* distances      # row-major, or NULL to compute from the sites
    const double* durations      # row-major, or NULL for pace * distance
    double radius                # of the sphere, or 0 for the plane
    double pace                  # duration of one unit of distance
    double grid, grid_offset     # a distance d becomes floor(d * grid + offset) / grid; 0: exact
    bint rounds_durations        # to whole numbers, from the great circle before its rounding
    bint computes_legs           # for that, or for a last call to tip, a matrix is not enough
    int width                    # neighbours a customer
    int* neighbours              # `width` for each node, nearest first
    double typical_cost          # of the leg to the tenth neighbour: the unit of temperatures
    double typical_duration      # the same in time: the unit of time warp
    double typical_demand        # the unit of excess load
    double typical_pace          # the duration of a unit of distance
    double typical_priority      # the least above 0

    int kind_count, measures
    int depot_nodes              # the originals of all kinds
    Kind* kinds                  # a plain problem counts none, and has one with only a pace
    Task* tasks                  # by customer
    const Amount* amounts        # `measures` for each customer
    bint has_choices             # of vehicle, or of where to reload
    bint has_timetables          # whether some kind keeps them
    bint has_tariffs             # more than one
    double most_room             # of any kind, in the first measure and with its reloads
    double least_fixed_cost
    bint has_pairs
    const int* addresses         # by place: equal for stops at one place; NULL without setups
    const double* address_times  # a matrix in which those must also be no time apart, or NULL
    double total_priority
    const Terms* terms           # by customer
    bint has_soft_windows        # whether some customer may be late
    bint has_unpriced_lateness
    bint prices_time             # whether a route can cost more than its legs and services
    const int* owners            # by customer: its kind in an earlier plan, or -1; or NULL
    const OldPlace* old_places   # by customer, beside `owners`
    int total_planned            # customers that it served
    bint has_stakes              # whether a route can have upheaval, or lateness without a price
    int required                 # customers without a prize
    double total_prize
    const RideLimits* rides      # by customer, or NULL
    const unsigned char* collects  # by customer
    bint has_pinned_days
    void* functions              # the user's `RouteFunctions`, or NULL
    bint has_route_rule, has_route_cost
    void* answers                # a plan's own cache of what they said
    void* itinerary              # a plan's own room for a walk
    double* drives               # the direct ones into the stops of the draft that it is for


@cython.final
cdef class Problem(Arena):
    cdef Network net
    cdef list arrays             # keeps alive what `net` points into

    # What a strategy goes by.
    cdef readonly int size, width
    cdef readonly int equal_demands  # customers whose tenth neighbour has the same demand
    cdef readonly double typical_cost
    cdef readonly bint is_metric, has_choices


cdef double general_distance(const Network* net, int origin, int target) noexcept nogil
cdef double unrounded_distance(const Network* net, int origin, int target) noexcept nogil
cdef double computed_leg(
    const Network* net, const Kind* kind, int origin, int target, double* duration
) noexcept nogil
cdef double computed_direct_leg(
    const Network* net, const Kind* kind, int origin, int target, double* duration
) noexcept nogil


cdef inline double straight_line(const Network* net, int origin, int target) noexcept nogil:
    cdef double dx = net.sites[origin].x - net.sites[target].x
    cdef double dy = net.sites[origin].y - net.sites[target].y
    return sqrt(dx * dx + dy * dy)


cdef inline double rounded_line(const Network* net, int origin, int target) noexcept nogil:
    cdef double length = straight_line(net, origin, target)
    if net.grid == 0:
        return length
    length = <double><int64_t>(length * net.grid + net.grid_offset)
    return length if net.grid == 1 else length / net.grid


cdef inline double great_circle(const Network* net, int origin, int target) noexcept nogil:
    """Up to some 250 km, four terms of the arcsine's series are exact in double precision."""
    cdef const Site* a = &net.sites[origin]
    cdef const Site* b = &net.sites[target]
    cdef double dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z, s = dx * dx + dy * dy + dz * dz
    if s > 0.0016:
        return unrounded_distance(net, origin, target)
    return net.radius * sqrt(s) * (1 + s * (1.0 / 24 + s * (3.0 / 640 + s * (5.0 / 7168))))


cdef inline size_t cell(const Network* net, int origin, int target) noexcept nogil:
    return <size_t>net.sites[origin].place * net.places + net.sites[target].place


cdef inline double distance_by(
    const Network* net, const double* distances, int origin, int target
) noexcept nogil:
    if net.straight:
        return straight_line(net, origin, target)
    if distances != NULL:
        return distances[cell(net, origin, target)]
    if net.planar:
        return rounded_line(net, origin, target)
    if net.spherical:
        return great_circle(net, origin, target)
    return general_distance(net, origin, target)


cdef inline double distance(const Network* net, int origin, int target) noexcept nogil:
    return distance_by(net, net.distances, origin, target)


cdef inline double duration(const Network* net, int origin, int target) noexcept nogil:
    if net.straight:
        return straight_line(net, origin, target)
    if net.durations != NULL:
        return net.durations[cell(net, origin, target)]
    return net.pace * distance(net, origin, target)


cdef inline double duration_along(
    const Network* net, int origin, int target, double length
) noexcept nogil:
    """Of a leg whose distance is known."""
    if net.durations != NULL:
        return net.durations[cell(net, origin, target)]
    return net.pace * length


cdef inline int base_of(const Kind* kind, int reload) noexcept nogil:
    """A reload goes by the number of its depot, from 1. It may be another vehicle's number."""
    return kind.base + min(reload, kind.base_count) - 1


cdef inline int partner_of(const Network* net, int customer) noexcept nogil:
    return abs(net.sites[customer].partner)


cdef inline int request_of(const Network* net, int customer) noexcept nogil:
    """A request is a customer on its own, or a pair, which goes by its pickup."""
    return -net.sites[customer].partner if net.sites[customer].partner < 0 else customer


cdef inline bint sums_stops(const Network* net) noexcept nogil:
    """Whether a route keeps sums that its segments do not."""
    return net.total_priority or net.total_prize or net.prices_time or net.owners != NULL


cdef inline bint has_moved(const Network* net, int customer, int kind) noexcept nogil:
    """Whether an earlier plan had it on another vehicle. The network must have `owners`."""
    return 0 <= net.owners[customer] != kind


cdef inline bint was_planned(const Network* net, int customer) noexcept nogil:
    return net.owners != NULL and net.old_places[customer].own >= 0


cdef inline bint came_before(const Network* net, int one, int other) noexcept nogil:
    """In one route of an earlier plan. The network must have `owners`."""
    return net.old_places[other].first <= net.old_places[one].own < net.old_places[other].own


cdef inline int upheaval_by(const Network* net, int request, int kind) noexcept nogil:
    """Of its stops on this vehicle. Node 0, which stands for none, has no owner."""
    return has_moved(net, request, kind) + has_moved(net, partner_of(net, request), kind)


cdef inline bint is_optional(const Network* net, int customer) noexcept nogil:
    return net.total_prize > 0 and net.terms[customer].prize > 0


cdef inline double remoteness_of(const Network* net, int customer) noexcept nogil:
    return distance(net, 0, customer) if net.plain else net.tasks[customer].remoteness


cdef inline const int* neighbours_of(const Network* net, int customer) noexcept nogil:
    return net.neighbours + <size_t>customer * net.width


cdef inline int random_neighbour(
    const Network* net, Rng* rng, int customer, int among
) noexcept nogil:
    """One of the nearest few, or the customer itself if it is the only one."""
    if net.width == 0:
        return customer
    return neighbours_of(net, customer)[below(rng, min(among, net.width))]


cdef inline double positive_part(double value) noexcept nogil:
    return value if value > 0.0 else 0.0


cdef inline double excess_load(const Network* net, double load) noexcept nogil:
    return positive_part(load - net.capacity)
