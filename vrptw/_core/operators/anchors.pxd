# Where a removed customer looks for a place: these fill `RuinRecreate.anchors`.

from libc.stdint cimport int64_t

from ..routes.plain.schedule cimport Visit
from ..routes.plan cimport ABSENT
from ..routes.problem cimport neighbours_of
from .ruin_recreate cimport RuinRecreate

cdef enum:
    HASTY_NEIGHBOURS = 12


cdef inline int anchor_beside(RuinRecreate self, int customer) noexcept nogil:
    """The nearest neighbours and the gaps. Returns their number."""
    cdef const int* neighbours = neighbours_of(&self.plan.net, customer)
    cdef int i, count = 0
    for i in range(min(<int>HASTY_NEIGHBOURS, self.plan.net.width)):
        self.anchors[count] = neighbours[i]
        count += self.plan.visits[neighbours[i]].route != ABSENT
    for i in range(self.gap_count):
        self.anchors[count + i] = self.gaps[i]
    self.plan.work += 4 + count // 3
    return count + self.gap_count


cdef inline int anchor_routes(RuinRecreate self, int customer) noexcept nogil:
    """One node of each route of this trial and of the neighbours. Returns their number."""
    cdef const Visit* visits = self.plan.visits
    cdef const int* neighbours = neighbours_of(&self.plan.net, customer)
    cdef int i, node, route, count = 0, width = min(self.neighbours, self.plan.net.width)
    cdef int* anchors = self.anchors
    cdef int64_t* anchored = self.anchored + 1
    cdef int64_t now = self.anchored[0] + 1
    # The ruined routes go first: they have room, so their price rules out most others at once.
    # Absent neighbours index the stamp before route 0, which is always that of this search.
    anchored[ABSENT] = now
    for i in range(self.gap_count):
        anchors[count] = node = self.gaps[i]
        route = visits[node].route
        count += anchored[route] != now
        anchored[route] = now
    for i in range(width):
        anchors[count] = node = neighbours[i]
        route = visits[node].route
        count += anchored[route] != now
        anchored[route] = now
    self.plan.work += 2 + width // 6 + count // 2
    return count
