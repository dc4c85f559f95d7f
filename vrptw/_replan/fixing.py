"""What an old plan has fixed by now: the lines that are done, and the loads that are on board."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from itertools import pairwise, takewhile

import numpy as np

from .._model import travel
from .._model.day_so_far import pieces_of
from .._model.fleets import ANYWHERE
from .._model.progress import FixedLine, OldVisit, Past, Progress, noise_of
from ..instance import Instance, rules_of
from ..vehicle import Break
from .old_plan import AT_STOPS, LOADINGS, OldLine, OldPlan, OldVehicle, Times

_ON_BOARD = ("on board", "partly on board")


class Fixing:
    """With `now`, each vehicle of the plan must have its times, and no done stop may be gone."""

    def __init__(self, instance: Instance, plan: OldPlan, now: float) -> None:
        self._instance, self._rules, self._plan, self._now = instance, rules_of(instance), plan, now
        #: For each vehicle, the ids of the cancelled orders whose loads it still carries.
        self.riding_back: dict[int, list[str]] = {}

    def progress(self, done: Collection[str] | None, withdrawn: Collection[int]) -> Progress:
        """`done` holds ids, and overrides the timetable."""
        pasts = {
            own.number: self._past_of(own, done, own.is_withdrawn or own.number in withdrawn)
            for own in self._plan.vehicles
        }
        return self._progress_with(pasts)

    def as_written(self) -> Progress:
        """What a plan's own marks say was fixed when it was made, wherever their rows stand now."""
        pasts = {}
        for own in self._plan.vehicles:
            marked = [line for line in self._plan.lines() if line.fixed_to == own.number]
            ahead = [
                line for line in marked if line.status == "next" and line.activity not in AT_STOPS
            ]
            has_choice = len(self._rules.fleet[own.kind].reload_at) > 1
            turns = ("end",) if has_choice else ("end", "reload", "start")
            turn = next((line for line in ahead if line.activity in turns), None)
            lines = [
                line
                for line in marked
                if line.status in ("done", "next") and line.times and line is not turn
            ]
            lines.sort(key=lambda line: _times(line).start)
            on_board = {
                line.node: line.status == "partly on board"
                for line in marked
                if line.status in _ON_BOARD and line.node is not None
            }
            free = self._left_for(own, turn) if turn in own.lines and turn and turn.times else None
            pasts[own.number] = self._past(own, lines, on_board, free, own.is_withdrawn)
        return self._progress_with(pasts)

    def _progress_with(self, pasts: dict[int, Past]) -> Progress:
        progress = Progress(self._now, pasts, self._old_visits(), rounding=self._plan.rounding)
        edited = frozenset(line.id for line in self._plan.lines() if line.is_edited)
        return self._eased(progress._replace(edited=edited))

    def _eased(self, progress: Progress) -> Progress:
        """Where only a file's rounding makes a route late, its times count in its favour."""
        rounding, pasts = self._plan.rounding, progress.vehicles

        rules = self._rules
        # A second may then cost a whole window, or a rest.
        has_leaps = bool(rules.other_windows) or any(kind.rests for kind in rules.kinds(0.0))

        def ends(own: dict[int, Past]) -> dict[int, float]:
            """Infinite for a route that is late."""
            plan = self._plan.continued(
                self._instance._with(_progress=progress._replace(vehicles=own))
            )
            found = dict.fromkeys(plan.numbers, 0.0)
            if has_leaps:
                found |= zip(
                    plan.numbers, (lines[-1].start for lines in plan.schedule), strict=True
                )
            kinds = ("late", "too_long", "no_break", "long_ride", "too_much_driving")
            faults = (fault.route for fault in plan.violations if fault.kind in kinds)
            return found | {plan.numbers[route]: math.inf for route in faults if route is not None}

        def eased(past: Past) -> Past:
            ready, free = past.ready - rounding, past.free - 2 * rounding
            return past._replace(
                ready=ready,
                free=free,
                began=min(free, past.began + rounding) if past.is_under_way else past.began,
            )

        if not rounding or self._now == -math.inf or not any((before := ends({**pasts})).values()):
            return progress
        after = ends({number: eased(past) for number, past in pasts.items()})
        numbers = {n for n, end in before.items() if end > after[n] + 10 * self._noise}
        return progress._replace(
            vehicles={n: eased(p) if n in numbers else p for n, p in pasts.items()}
        )

    def _old_visits(self) -> dict[str, OldVisit]:
        return {
            line.id: OldVisit(own.number, line.times and line.times.start)
            for own in self._plan.vehicles
            for line in own.stops
        }

    def _past_of(self, own: OldVehicle, done: Collection[str] | None, is_withdrawn: bool) -> Past:
        if self._now == -math.inf or not own.stops:
            return self._past(own, [], {}, None, is_withdrawn)
        lines = self._begun(own) if done is None else self._reported(own, done)
        lines = [line._replace(status="done") for line in self._with_loads(own, lines)]
        if is_withdrawn:
            stops = [index for index, line in enumerate(lines) if line.activity in AT_STOPS]
            return self._past(own, lines[: max(stops, default=-1) + 1], {}, None, True)
        if not any(line.activity == "start" for line in lines):
            return self._past(own, lines, {}, None, False)
        free, last = None, lines[-1]
        if last.activity in AT_STOPS and _times(last).departure > self._now:
            lines[-1] = last._replace(times=self._with_service(last))
        if done is None:
            lines += self._next_call(own, lines)
        on_board = self._on_board(own, lines)
        if done is None and lines[-1].status != "next":
            lines, free = self._with_next(own, lines, on_board)
        elif done is not None and all(line.id in done for line in own.stops):
            free = max(_times(line).departure for line in lines)
        if cancelled := [line.id for line in self._trip(own, lines) if _rides_back(line)]:
            self.riding_back[own.number] = cancelled
        return self._past(own, lines, on_board, free, False)

    def _begun(self, own: OldVehicle) -> list[OldLine]:
        """By the timetable. A break after the return has no line, and only counts as taken."""
        day = takewhile(lambda line: line.activity != "end", own.lines)
        begun: list[OldLine] = []
        for line in day:
            place = next((old for old in reversed(begun) if old.activity != "break"), None)
            if _times(line).start > self._now and not (place and _is_inside(line, place)):
                break
            begun.append(line)
        return begun

    def _reported(self, own: OldVehicle, done: Collection[str]) -> list[OldLine]:
        """The done stops and the loadings before them, and the breaks that should be over."""
        day = list(takewhile(lambda line: line.activity != "end", own.lines))
        are_done = [line.activity in AT_STOPS and line.id in done for line in day]
        last = max((index for index, is_done in enumerate(are_done) if is_done), default=-1)

        def is_over(index: int, line: OldLine) -> bool:
            has_begun = _times(line).start <= self._now
            if line.activity in LOADINGS:
                return index < last or (line.activity == "start" and has_begun)
            return are_done[index] or (line.activity == "break" and has_begun)

        def by_now(line: OldLine) -> OldLine:
            times = _times(line)
            if line.activity not in AT_STOPS and times.start <= self._now and last < 0:
                return line  # a loading or a break that is still going on
            if line.activity == "break" and day.index(line) > last:
                return line
            return line._replace(times=Times(*(min(time, self._now) for time in times)))

        return [by_now(line) for index, line in enumerate(day) if is_over(index, line)]

    def _next_call(self, own: OldVehicle, lines: list[OldLine]) -> list[OldLine]:
        """With a choice of depots, the one that it is driving to is fixed, with its loading."""
        ahead = own.lines[len(lines) :]
        count = next(at for at, line in enumerate(ahead) if line.activity != "break") + 1
        has_choice, target = len(self._rules.fleet[own.kind].reload_at) > 1, ahead[count - 1]
        if not has_choice or target.activity != "reload" or self._sets_off(own, target) > self._now:
            return []
        count += sum(_is_inside(line, target) for line in ahead[count:])
        coming = self._with_loads(own, own.lines[: len(lines) + count])[len(lines) :]
        return [line._replace(status="next") for line in coming]

    def _with_next(
        self, own: OldVehicle, lines: list[OldLine], on_board: dict[int, bool]
    ) -> tuple[list[OldLine], float | None]:
        """With the stop that it is driving to. If that is a depot, also when it set off for it."""
        ahead = own.lines[len(lines) :]
        breaks = list(takewhile(lambda line: line.activity == "break", ahead))
        target = ahead[len(breaks)]
        if target.node is None or self._sets_off(own, target) > self._now:
            return lines, None
        if target.activity not in AT_STOPS:
            return lines, self._left_for(own, target)
        times = self._served_at(own, target)
        if times is None or on_board.get(target.node):
            return lines, None
        inside = [line for line in ahead[len(breaks) :] if _is_inside(line, target)]
        coming = [*breaks, target._replace(times=times), *inside]
        coming = self._with_loads(own, [*own.lines[: len(lines)], *coming])[len(lines) :]
        on_board.pop(target.node, None)
        return [*lines, *(line._replace(status="next") for line in coming)], None

    def _leg_to(self, own: OldVehicle, target: OldLine) -> tuple[OldLine, list[Times], float]:
        """The place before, the breaks on the way, and the drive at its usual speed."""
        before = own.lines[: next(i for i, line in enumerate(own.lines) if line is target)]
        breaks = list(takewhile(lambda line: line.activity == "break", reversed(before)))[::-1]
        origin, vehicle = before[-1 - len(breaks)], self._rules.fleet[own.kind]
        times = [_times(line) for line in breaks if not _is_inside(line, origin)]
        usual = 0.0
        if (
            origin.node is not None
            and target.node is not None
            and min(origin.node, target.node) >= 0
        ):
            places = travel.of_profile(self._instance, vehicle.profile)
            usual = float(travel.legs(places, origin.node, target.node)[1]) / vehicle.speed_factor
        return origin, times, usual

    def _driving(self, own: OldVehicle, usual: float, breaks: list[Times], arrival: float) -> float:
        """In the traffic of its time."""
        traffic = self._rules.kinds(0.0)[own.kind].traffic
        return sum(pieces_of(usual, breaks, arrival, traffic, self._rules.origin))

    def _sets_off(self, own: OldVehicle, target: OldLine) -> float:
        """It may first have stood, after a delay, or taken a break on the spot."""
        origin, breaks, usual = self._leg_to(own, target)
        driving = self._driving(own, usual, breaks, _times(target).arrival)
        paused = sum(pause.departure - pause.arrival for pause in breaks)
        stood = _times(target).arrival - driving - paused - _times(origin).departure
        moment = _times(origin).departure + (stood if stood > self._noise else 0.0)
        for pause in breaks:
            if pause.arrival > moment + self._noise:
                break
            moment = pause.departure
        return moment

    def _left_for(self, own: OldVehicle, target: OldLine) -> float:
        """When it would have had to leave, to be as far as it is without the breaks it has had."""
        origin, breaks, usual = self._leg_to(own, target)
        arrival, start = _times(target).arrival, self._rules.origin
        traffic = self._rules.kinds(0.0)[own.kind].traffic
        pieces = pieces_of(usual, breaks, arrival, traffic, start)
        ends = [*(pause.arrival for pause in breaks), arrival]
        had = sum(pause.start <= self._now for pause in breaks)
        moment = ends[had] - pieces[had]
        for end, piece in zip(ends[:had], pieces, strict=False):
            done = traffic.covered(end - piece - start, end - start) if traffic else piece
            moment -= self._driving(own, done, [], moment)
        return max(_times(origin).departure, moment)

    def _served_at(self, own: OldVehicle, target: OldLine) -> Times | None:
        """As planned, but for today's service. None if a changed order rules that out."""
        rules, node, old, noise = self._rules, target.node, _times(target), self._noise
        origin, breaks, usual = self._leg_to(own, target)
        driving = self._driving(own, usual, breaks, old.arrival)
        assert node is not None
        paused = sum(pause.departure - pause.start for pause in breaks)
        is_farther = _times(origin).departure + paused + driving > old.arrival + noise
        *earlier, (ready, due) = rules.stated_windows(node)
        windows = [*earlier, (ready, due + float(rules.max_late[node]))]
        is_open = any(ready - noise <= old.start <= due + noise for ready, due in windows)
        was_empty = target.dropped is not None and not any(target.dropped)
        is_fetched = was_empty and rules.demand[node].any()
        if is_farther or is_fetched or not (is_open and rules.allowed[own.kind, node]):
            return None
        return self._with_service(target)

    def _with_service(self, line: OldLine) -> Times:
        """It may have grown since, as when a driver reports that a stop takes longer."""
        old = _times(line)
        end = old.start + float(self._rules.service_time[line.node])
        return old._replace(departure=end) if end > old.departure + self._noise else old

    @property
    def _noise(self) -> float:
        return noise_of(self._plan.rounding)

    def _trip(self, own: OldVehicle, lines: Sequence[OldLine]) -> list[OldLine]:
        """The stops of the last trip that was loaded, without those among these lines."""
        loadings, done = (
            sum(line.activity in LOADINGS for line in lines),
            {line.id for line in lines},
        )
        return [line for line in _trips(own)[loadings - 1] if line.id not in done]

    def _on_board(self, own: OldVehicle, lines: Sequence[OldLine]) -> dict[int, bool]:
        """For each stop whose load the vehicle has, whether that has grown since."""
        rules, on_board = self._rules, dict[int, bool]()
        # What an earlier round left on board has gone back to the depot with any reload since.
        reloads = sum(line.activity == "reload" for line in lines)
        if reloads == sum(
            line.activity == "reload" and line.status == "done" for line in own.lines
        ):
            for line in self._plan.lines():
                if (
                    line.fixed_to == own.number
                    and line.status in _ON_BOARD
                    and line.node is not None
                ):
                    on_board[line.node] = line.status == "partly on board"
        for line in self._trip(own, lines):
            if line.node is not None and any(loaded := self._loaded_for(line)):
                on_board[line.node] = bool(
                    (rules.demand[line.node] > np.multiply(loaded, 1 + 1e-6)).any()
                )
        done = {line.node for line in lines}
        return {
            n: is_part for n, is_part in on_board.items() if n not in done and rules.partner[n] < 0
        }

    def _loaded_for(self, line: OldLine) -> tuple[float, ...]:
        """At the depot. Where the file does not say, it is what the stop needs now."""
        nothing: tuple[float, ...] = (0.0,) * self._rules.demand.shape[1]
        if line.activity != "stop":
            return nothing
        if line.dropped is not None:
            return line.dropped
        return nothing if line.node is None else (*self._rules.demand[line.node].tolist(),)

    def _with_loads(self, own: OldVehicle, lines: Sequence[OldLine]) -> list[OldLine]:
        """Counted anew after each loading, since the stops may have been done in another order."""
        rules, trips, loaded = self._rules, iter(_trips(own)), []
        load = carried = np.zeros(rules.demand.shape[1])
        for line in lines:
            if line.activity in LOADINGS:
                goods = sum(map(np.array, map(self._loaded_for, next(trips))), carried)
                load = np.asarray(goods if line.load is None else line.load)
            elif line.node is not None and line.activity in AT_STOPS:
                carried = carried + rules.carried[line.node]
                load = load + rules.collect[line.node] + rules.carried[line.node]
                load = np.maximum(load - self._loaded_for(line), 0).round(9)
            loaded.append(line._replace(load=tuple(load.tolist())))
        return loaded

    def _past(
        self,
        own: OldVehicle,
        lines: Sequence[OldLine],
        on_board: dict[int, bool],
        homeward_from: float | None,
        is_withdrawn: bool,
    ) -> Past:
        rules, now = self._rules, self._now
        breaks = self._breaks_of(own)
        had = [(index, times) for index, times in breaks if times.start <= now]
        indices, singles = [index for index, _ in breaks], rules.single_breaks(own.kind)
        fixed, pauses = list[FixedLine](), iter(indices)
        for line in lines:
            pause = next(pauses, None) if line.activity == "break" else -1
            if pause is not None and line.node is not None:
                load, is_done = line.load or (0.0,) * rules.demand.shape[1], line.status == "done"
                fixed.append(
                    FixedLine(line.node, line.activity, *_times(line), load, is_done, pause)
                )
        ready = max([now, *(times.departure for _, times in had)])
        free = max([ready, *(line.departure for line in fixed)])
        over = {index for index, _ in had} | {line.pause for line in fixed}
        taken = [
            number
            for number, (index, pause) in enumerate(singles.items(), 1)
            if index in over or pause.latest < free
        ]
        past = Past(
            own.kind, tuple(fixed), max(taken, default=0), free, ready, is_withdrawn=is_withdrawn
        )
        places = [line for line in own.lines if line.activity not in ("break", "end")]
        ahead = places[len(past.places) :]
        if own.has_times:
            past = past._replace(planned=tuple((x.node, _times(x).start) for x in ahead))
        if not any(line.activity == "start" for line in fixed):
            return past
        kind = rules.kinds(0.0)[own.kind]
        is_last_trip = sum(line.activity in LOADINGS for line in fixed) >= len(_trips(own))
        if not rules.fleet[own.kind].reload_at:
            is_last_trip |= all(line.node in past.stops for line in own.stops)
        picked_up = [node for node in past.stops if rules.is_pickup[node]]
        on_board |= {n: False for n in rules.partner[picked_up].tolist() if n not in past.stops}
        free_if_over, left = None, max(line.departure for line in fixed)
        if is_withdrawn:
            free = fixed[-1].departure
        elif kind.end == ANYWHERE and not ahead:  # its day has ended where it stands
            ends = (x.times.start for x in own.lines if x.activity == "end" and x.times)
            homeward_from, free_if_over = None, max([left, *(end for end in ends if end <= now)])
        elif homeward_from is not None:
            if not is_last_trip and kind.end not in (ANYWHERE, *kind.bases):
                free_if_over = free  # it has not been driving towards its end
            free = homeward_from
        return past._replace(
            free_if_over=free_if_over,
            free=free,
            began=min(free, past.places[0].start),
            is_homeward=homeward_from is not None,
            is_bound_elsewhere=homeward_from is not None
            and is_last_trip
            and kind.end != ANYWHERE
            and kind.bases != (kind.end,),
            on_board=frozenset(on_board),
            partly_on_board=frozenset(node for node, is_part in on_board.items() if is_part),
        )

    def _breaks_of(self, own: OldVehicle) -> list[tuple[int, Times]]:
        """Which of its kind's breaks each line is, and then those that its day ended before.

        One that only counted as taken has no line.
        """
        noise, left = self._noise, self._rules.single_breaks(own.kind)
        rests = self._rules.kinds(0.0)[own.kind].rests
        lines = [line.times for line in own.lines if line.activity == "break" and line.times]
        found, is_whole = [], len(lines) == len(left) and not rests
        for times in lines:
            length = times.departure - times.start + noise
            fitting = [
                index
                for index, pause in left.items()
                if is_whole or times.start <= pause.latest + noise
                if not rests or (pause.earliest - noise <= times.start and pause.duration <= length)
            ]
            recurring = [rest.index for rest in rests if rest.duration <= length][::-1]
            if choices := [*fitting, *recurring, *(rest.index for rest in rests), *left]:
                found.append((choices[0], times))
                left = {
                    i: pause
                    for i, pause in left.items()
                    if choices[0] not in left or i > choices[0]
                }
        free = own.lines[-1].times.departure if own.lines and own.lines[-1].times else math.inf
        for index, pause in left.items():
            if (start := max(free, pause.earliest)) <= pause.latest + noise:
                free = start + pause.duration
                found.append((index, Times(start, start, free)))
            elif (idle := self._while_idle(own, pause)) is not None:
                found.append((index, Times(idle, idle, idle + pause.duration)))
        return found

    def _while_idle(self, own: OldVehicle, pause: Break) -> float | None:
        """When it began, if the vehicle had finished by then, and a later round sent it on."""
        timed = [line for line in own.lines if line.times and line.activity != "break"]
        for one, other in pairwise(timed if self._plan.now is not None else ()):
            start = max(_times(one).departure, pause.earliest)
            has_room = start + pause.duration <= _times(other).start + self._noise
            if has_room and start <= min(pause.latest, self._plan.now or 0.0) + self._noise:
                return min(start, self._now)
        return None


def _is_inside(line: OldLine, place: OldLine) -> bool:
    """Whether it is a break in a service that is longer than a driver may work."""
    return line.activity == "break" and _times(line).departure < _times(place).departure


def _times(line: OldLine) -> Times:
    assert line.times is not None
    return line.times


def _trips(own: OldVehicle) -> list[list[OldLine]]:
    trips: list[list[OldLine]] = []
    for line in own.lines:
        if line.activity in LOADINGS:
            trips.append([])
        elif line.activity in AT_STOPS and trips:
            trips[-1].append(line)
    return trips


def _rides_back(line: OldLine) -> bool:
    return line.node is None and line.activity == "stop" and any(line.dropped or (1,))
