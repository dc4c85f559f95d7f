from ..problem cimport Kind, Network, Terms
from .segments cimport Draft, Span


cdef struct Step:                # a leg, and what the vehicle does at its end
    double driving, setup
    const Span* choices          # one for each window
    int choice_count, node
    const Terms* terms
    Span at_depot                # the one choice of a step that is no customer


cdef struct Timed:               # what a pinned day keeps for a step
    double service, ready, due   # with the setup, and over all its windows
    double soonest               # its start in the earliest day, without breaks or rides
    double promised              # no start of the day may make it later than this
    double low, high             # its starts in the first and the last day that are tried
    double left                  # its end in the day that is tried, without breaks or rides
    double hold                  # a ride lets it begin no earlier
    double arrival, start, idle  # in the last pass; `idle` grows by each wait
    int taken                    # the breaks that must be over, or ANY_NUMBER


cdef enum:
    ANY_NUMBER = -1


cdef struct Ride:                # from the end of one step to the start of a later one
    int first, last
    double limit
    bint ends_on_arrival


cdef struct Itinerary:           # a draft as its start, its stops and reloads, and its end
    const Kind* kind
    int count, ride_count
    int anywhere_first, anywhere_last  # the steps that no real leg leads into, or 0
    Step* steps
    Timed* times
    Ride* rides
    int* positions               # by customer: where it last stood in an itinerary


cdef void make_room_for_walks(Network* net, arena) except *
cdef Itinerary* lay_out(const Network* net, const Draft* draft, int last_call) noexcept nogil
cdef void add_times(const Network* net, Itinerary* route) noexcept nogil


cdef inline bint is_driven(const Itinerary* route, int position) noexcept nogil:
    return position != route.anywhere_first and position != route.anywhere_last


cdef inline double just_before(double due) noexcept nogil:
    """Less most of the search's tolerance, so that rounding cannot carry an aim past it."""
    return due * (1 - 4e-13)


cdef inline double noise_at(double time) noexcept nogil:
    """The tolerance for the difference of two times up to this one. The check allows more."""
    return 4e-13 * time


cdef inline void sum_busy_times(Itinerary* route) noexcept nogil:
    """Up to the start of each step, at top speed and without a wait. They go into `low`."""
    cdef double busy = 0
    cdef int i
    for i in range(route.count):
        route.times[i].low = busy = busy + route.steps[i].driving
        busy += route.times[i].service


cdef inline double busy_between(const Itinerary* route, const Ride* ride) noexcept nogil:
    cdef const Timed* first = &route.times[ride.first]
    return route.times[ride.last].low - first.low - first.service
