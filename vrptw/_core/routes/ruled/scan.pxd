from ...rng cimport below
from ..penalties cimport Weights, feasible_bound
from ..plan cimport Plan
from ..problem cimport Kind
from ..trials cimport BLINK_ODDS, Placement

cdef enum Manner:
    EXACTLY                      # the cheapest place
    BLINKING                     # the same, but now and then a place is passed over
    AT_RANDOM                    # any feasible place


cdef enum:
    MOST_SHORTLISTED = 6
    UNRATED = -1


cdef struct Search:
    int customer
    Weights weights
    Manner manner
    int only_after               # the one node that the customer may follow, or NOWHERE
    bint only_beside             # an anchor, and not all along its route
    Placement best


cdef struct Shortlist:           # the places that are to be walked, cheapest first by their joins
    int count
    Placement places[MOST_SHORTLISTED]


cdef struct Scan:                # of one route, with one vehicle
    Search* search
    int route
    const Kind* kind
    bint is_exact                # whether the joins are
    bint joins_timetables
    bint may_spare_rests         # whether they are exact but for the vehicle's rests
    double floor                 # the least rise in price, apart from the new legs
    double offset                # in cost, that the joins miss: other depots, lateness and upheaval
    bint trusts_bounds           # that a pair's other end is no shortcut: a guess, unless metric
    bint minds_rides             # before the walk, by a guess at the warp that is sure of some
    int last_rated               # the position up to which `Plan.ratings` hold, or UNRATED
    Placement trial
    double slack                 # the least up to the trial's stop, or 0 if that is unknown
    Shortlist* shortlist         # or NULL, if each place is walked at once


cdef void scan_route(Plan plan, Scan* scan, int anchor) noexcept nogil


cdef inline double to_beat(const Search* search) noexcept nogil:
    return feasible_bound() if search.manner == AT_RANDOM else search.best.cost


cdef inline bint may_win(Plan plan, const Scan* scan, double added) noexcept nogil:
    """With more legs to come. A shortcut may save something: how much is a guess when blinking."""
    cdef double saving = 0
    if not plan.net.metric:
        saving = plan.net.typical_cost if scan.search.manner == BLINKING else feasible_bound()
    return scan.floor + added - saving < to_beat(scan.search)


cdef inline void offer(Plan plan, Search* search, Placement* trial, double rise) noexcept nogil:
    if rise >= to_beat(search) or (search.manner == BLINKING and not below(&plan.rng, BLINK_ODDS)):
        return
    if search.manner != AT_RANDOM:
        trial.cost = rise
    search.best = trial[0]
