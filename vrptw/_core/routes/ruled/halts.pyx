"""A leg and a service in pieces: up to each rest that falls due, and through the traffic.

A rest is taken when a limit is reached, or early in a wait. Any other moment is no better than one
of these. On a pinned day a break that comes once is as late on its leg as it can be.
"""

from libc.math cimport INFINITY

from ..traffic cimport arrival_after, driven_between
from .segments cimport end_of, not_before, then
from .steps cimport just_before, noise_at
from .ways cimport Stint, admit, drive, serve

# In one leg or service. After the first few there is no choice: each is the longest.
cdef int MOST_HALTS = 100, MOST_HALTS_CHOSEN = 4


cdef inline double room_of(const Kind* kind, const FullLabel* label, bint drives) noexcept nogil:
    """How long it may go on until a rest is due."""
    cdef double room = INFINITY
    cdef int i
    for i in range(kind.rest_count):
        room = min(room, kind.rests[i].work - label.stints[i].worked)
        if drives:
            room = min(room, kind.rests[i].driving - label.stints[i].driven)
    return room


cdef inline void work_for(
    const Kind* kind, FullLabel* label, double length, bint drives
) noexcept nogil:
    cdef double latest = end_of(label.span) if kind.is_pinned else INFINITY
    cdef Stint* stint
    cdef int i
    drive(kind, label, length, label.taken)
    label.driving += length * drives
    for i in range(kind.rest_count if length else 0):
        stint = &label.stints[i]
        stint.began = min(stint.began, latest - stint.worked)
        stint.driven += length * drives
        stint.worked += length


cdef inline void stand_still(
    const Kind* kind, FullLabel* label, double so_far, double length
) noexcept nogil:
    """Until it has stood for this long in all."""
    cdef double noise = noise_at(end_of(label.span))
    cdef int i
    drive(kind, label, length - so_far, label.taken)
    for i in range(kind.rest_count):
        if kind.rests[i].duration <= length + noise:
            label.stints[i] = Stint(0, 0, INFINITY)
        else:
            label.stints[i].worked += length


cdef inline double last_moment(const Kind* kind, int index) noexcept nogil:
    """For a break to start, so that the later ones can."""
    cdef double moment = INFINITY
    cdef int i
    for i in range(kind.break_count - 1, index - 1, -1):
        moment = min(just_before(kind.breaks[i].latest), moment - kind.breaks[i].duration)
    return moment


cdef void halt(
    Passage* passage, FullLabel label, double left, bint drives, int halts, bint is_single
) noexcept nogil:
    """For the next break that comes once, or for none, and either stretched to each longer rest."""
    cdef const Kind* kind = passage.kind
    cdef double noise = noise_at(end_of(label.span) + left), least = 0, length
    cdef FullLabel rested
    cdef int i
    if is_single:
        least = label.span.duration
        drive(kind, &label, 0, label.taken + 1)
        least = label.span.duration - least
    for i in range(-is_single, kind.rest_count):
        length = least if i < 0 else kind.rests[i].duration
        if i >= 0 and is_single and length <= least + noise:
            continue
        if halts >= MOST_HALTS_CHOSEN and i < kind.rest_count - 1:
            if kind.rests[kind.rest_count - 1].duration > least + noise:
                continue
        rested = label
        stand_still(kind, &rested, least, length)
        if room_of(kind, &rested, drives) > (noise if left else -2 * noise):
            work_on(passage, rested, left, drives, halts + 1)


cdef void work_on(
    Passage* passage, FullLabel label, double left, bint drives, int halts
) noexcept nogil:
    """Until the rest of it is done, a rest is due, or the next break's time has come."""
    cdef const Kind* kind = passage.kind
    cdef bint in_traffic = drives and kind.periods != NULL, is_pending = label.taken < passage.taken
    cdef double now = end_of(label.span), room = room_of(kind, &label, drives)
    cdef double need = arrival_after(kind, now, left) - now if in_traffic else left
    cdef double until = last_moment(kind, label.taken) - now if is_pending else INFINITY
    cdef double noise = noise_at(now + need), length = need
    cdef bint is_done = need <= min(room, until) + noise
    passage.work += 1
    if not is_done and (halts >= MOST_HALTS or need > kind.closing):  # such as a missing road
        label.span.warp += need
        is_done = True
    if not is_done:
        length = max(0.0, min(room, until))
        left = max(0.0, left - (driven_between(kind, now, now + length) if in_traffic else length))
    work_for(kind, &label, length, drives)
    cdef bint is_forced = not is_done and (room < until - noise or not is_pending)
    if is_pending and not (is_forced and halts >= MOST_HALTS_CHOSEN):
        halt(passage, label, 0 if is_done else left, drives, halts, True)
    if is_forced:
        halt(passage, label, left, drives, halts, False)
    elif drives and not is_pending:
        serve_with_halts(passage, &label, True)
    elif not is_pending:
        passage.count = admit(kind, passage.found, passage.count, &label)


cdef inline void begin_service(
    Passage* passage, FullLabel label, Span choice, double divided
) noexcept nogil:
    """`divided` is the service if it alone is more than a driver may work, or else 0."""
    cdef const Kind* kind = passage.kind
    cdef Stint* stint
    cdef int i
    label.arrival = end_of(label.span)
    if passage.hold > label.arrival:
        label.span = then(label.span, not_before(passage.hold))
    cdef double latest = serve(&label, choice, passage.step.terms)
    cdef double start = end_of(label.span) - choice.duration
    for i in range(kind.rest_count):
        stint = &label.stints[i]
        stint.worked = max(stint.worked, start - stint.began)
        stint.began = min(stint.began, (start if kind.is_pinned else latest) - stint.worked)
        stint.worked += choice.duration
    passage.work += 1 + passage.count // 2
    if room_of(kind, &label, False) < -noise_at(start + choice.duration + divided):
        return
    if divided:
        work_on(passage, label, divided, False, 0)
    else:
        passage.count = admit(kind, passage.found, passage.count, &label)


cdef void serve_with_halts(Passage* passage, const FullLabel* label, bint may_rest) noexcept nogil:
    """In each window. A rest may come first, if there is a wait or the service needs one."""
    cdef const Kind* kind = passage.kind
    cdef double now = end_of(label.span), noise, divided
    cdef FullLabel rested
    cdef Span choice
    cdef int i, j
    for j in range(passage.step.choice_count):
        choice, divided = passage.step.choices[j], 0
        choice.duration += passage.step.setup
        noise = noise_at(max(now, choice.earliest) + choice.duration)
        if choice.duration > kind.least_work + noise:
            choice.duration, divided = 0, choice.duration
        begin_service(passage, label[0], choice, divided)
        if not may_rest or kind.rest_count == 0:
            continue
        if choice.earliest > now + noise or room_of(kind, label, False) < choice.duration - noise:
            for i in range(kind.rest_count):
                rested = label[0]
                stand_still(kind, &rested, 0, kind.rests[i].duration)
                begin_service(passage, rested, choice, divided)


cdef void pass_with_halts(Passage* passage, const FullLabel* label) noexcept nogil:
    work_on(passage, label[0], passage.step.driving, True, 0)
