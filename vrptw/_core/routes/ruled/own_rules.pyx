"""The term of a verdict that comes from the user's functions. Each plan caches their answers."""

from libc.stdint cimport uint64_t

from ..route_functions cimport RouteFunctions
from .segments cimport RELOAD, reload_before


cdef extern from "platform.h" nogil:
    double vrptw_seconds()

# An entry is known by its hash alone. Two routes share one about once in 2**46 questions, and the
# check of the final plan would then still refuse a wrong one.
cdef int BITS_FOR_PYTHON = 18
# A compiled function is quicker than a look outside the processor's cache.
cdef int BITS_FOR_COMPILED = 14
cdef double SECONDS_BETWEEN_LOOKS = 0.02
# In typical demands. A price must be able to outweigh the least, and sums must stay finite.
cdef double LEAST_EXCESS = 0.01, MOST_EXCESS = 1e6
cdef int WORK_OF_A_PYTHON_CALL = 30


cdef struct Answer:
    uint64_t key
    double excess, cost


cdef struct Answers:
    Answer* cache
    int bits                     # of a key, that index the cache
    int* route                   # by the user's numbers
    double next_look             # when to call `look_up`


cdef void make_room_for_answers(Network* net, Arena arena) except *:
    if net.functions == NULL:
        return
    cdef Answers* answers = <Answers*>arena.allocate(1, sizeof(Answers))
    cdef RouteFunctions functions = <RouteFunctions>net.functions
    answers.bits = BITS_FOR_PYTHON if functions.needs_gil else BITS_FOR_COMPILED
    answers.cache = <Answer*>arena.allocate(1 << answers.bits, sizeof(Answer))
    answers.route = arena.integers(2 * net.size + functions.done.shape[1] + 4)
    net.answers = answers


cdef inline uint64_t mixed(uint64_t key, int number) noexcept nogil:
    key = (key + <uint64_t>number + 1) * 0x9E3779B97F4A7C15ULL
    return key ^ key >> 32


cdef inline uint64_t key_of(const Draft* draft, int last_call) noexcept nogil:
    cdef uint64_t key = mixed(mixed(0, draft.kind), last_call)
    cdef int i
    for i in range(draft.count):
        key = mixed(key, draft.stops[i])
    return key


cdef inline int list_route(
    RouteFunctions functions, const Network* net, const Draft* draft, int last_call, int* route
) noexcept nogil:
    """As `Solution.routes` would have it. Returns its length."""
    cdef int i, reload, kind = draft.kind, count = functions.done[kind, 0]
    for i in range(count):
        route[i] = functions.done[kind, 1 + i]
    for i in range(draft.count):
        if draft.stops[i] & RELOAD:
            reload = min(reload_before(draft.stops[i]), net.kinds[kind].base_count)
            route[count], count = functions.bases[kind, reload - 1], count + 1
        route[count], count = functions.nodes[draft.stops[i] & ~RELOAD], count + 1
    if last_call:
        route[count], count = functions.bases[kind, last_call - net.kinds[kind].base], count + 1
    return count


cdef inline Answer ask(
    RouteFunctions functions, const Network* net, const Draft* draft, int last_call, int64_t* work
) noexcept nogil:
    cdef Answers* answers = <Answers*>net.answers
    cdef int kind = functions.kinds[draft.kind]
    cdef int count = list_route(functions, net, draft, last_call, answers.route)
    cdef double broken = functions.ask(&functions.rule, answers.route, count, kind), cost = 0
    if net.has_route_cost:
        list_route(functions, net, draft, last_call, answers.route)  # the rule may have changed it
        cost = functions.ask(&functions.cost, answers.route, count, kind)
    work[0] += WORK_OF_A_PYTHON_CALL + 2 * count if functions.needs_gil else 3 + count // 4
    cdef double now = vrptw_seconds()
    if now >= answers.next_look:
        answers.next_look = now + SECONDS_BETWEEN_LOOKS
        functions.look_up()
    if broken > 0:
        broken = min(max(broken, LEAST_EXCESS), MOST_EXCESS)
    return Answer(0, broken * net.typical_demand, cost)


cdef void add_own_rules(
    const Network* net, const Draft* draft, int last_call, Verdict* verdict, int64_t* work
) noexcept nogil:
    """`last_call` is the node where the vehicle tips, or 0."""
    cdef uint64_t key = key_of(draft, last_call)
    cdef Answers* answers = <Answers*>net.answers
    cdef Answer* answer = answers.cache + (key >> (64 - answers.bits))
    work[0] += 2 + draft.count // 8
    if answer.key != key:
        if not (<RouteFunctions>net.functions).has_failed:
            answer[0] = ask(<RouteFunctions>net.functions, net, draft, last_call, work)
        if (<RouteFunctions>net.functions).has_failed:
            answer.key = 0
            verdict.excess += MOST_EXCESS * net.typical_demand
            return
        answer.key = key
    verdict.excess += answer.excess
    verdict.cost += answer.cost
