from ..plain.schedule cimport Visit
from ..problem cimport Kind, Network
from .segments cimport Draft, Head, Tail


cdef struct Segments:            # what a real day keeps for a node, beside its `Visit`
    Head head
    Tail tail                    # with the setup that the stop has in this route
    int reloads                  # on the way here: as `base_of` takes it, or 0
    int on_board                 # pairs, on leaving
    # How much longer the next leg may be for the rides, at most. A route's end has no leg, and
    # holds the least slack of its stops, if its vehicle may spare its rests.
    double room


cdef void refresh_segments(
    const Network* net, Visit* visits, Segments* segments, int start, int head, int tail,
    Draft* draft,
) noexcept nogil
cdef void refresh_ride_room(const Network* net, Segments* segments, int start) noexcept nogil
cdef double refresh_slack(
    const Network* net, const Visit* visits, Segments* segments, int start
) noexcept nogil
cdef const Tail* tail_with_setup(
    const Network* net, const Kind* kind, const Visit* visits, const Segments* segments,
    int origin, int node, Tail* spare,
) noexcept nogil
