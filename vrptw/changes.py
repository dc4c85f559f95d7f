"""What `replan` has changed, and its words for a terminal, a page or a sheet."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from ._model.display.figures import length_text, prize_text
from ._model.display.words import counted, listed, time_text
from ._model.progress import Progress
from .errors import Unservable
from .instance import rules_of
from .solution import Solution

# Of a quarter of an hour: a second. A smaller shift may be the rounding of a file's times.
_LEAST_SHIFT = 1 / 900
SHIFTED = "Shifted"


@dataclass(frozen=True, kw_only=True)
class Change:
    """What has become of one stop since the old plan.

    Attributes
    ----------
    id
        The stop's.
    kind
        ``"new"`` (the old plan did not serve it), ``"gone"`` (the instance no longer has it),
        ``"moved"`` to another vehicle, ``"unserved"``, or ``"shifted"`` in time.
    vehicle, old_vehicle
        The numbers of its vehicle now and before, or None.
    start
        When its service now begins, or None.
    shift
        How much later that is than before, or None. It is below 0 if it is earlier.
    reason
        Why it is unserved. Else it is empty.
    """

    id: str
    kind: Literal["new", "gone", "moved", "unserved", "shifted"]
    vehicle: int | None = None
    old_vehicle: int | None = None
    start: float | None = None
    shift: float | None = None
    reason: str = ""


def changes_of(plan: Solution, unservable: Sequence[Unservable]) -> Iterator[Change]:
    """In the order of the schedule, then the unserved, and then those that are gone."""
    instance, progress = plan.instance, rules_of(plan.instance).progress
    if progress is None:
        return
    for number, lines in zip(plan.numbers, plan.schedule, strict=True):
        for line in (line for line in lines if line.node >= instance.depots):
            if (old := progress.old.get(line.id)) is None:
                yield Change(id=line.id, kind="new", vehicle=number, start=line.start)
                continue
            shift = None if old.start is None else line.start - old.start
            if old.vehicle != number or abs(shift or 0) > _LEAST_SHIFT * progress.quarter_hour:
                yield Change(
                    id=line.id,
                    kind="shifted" if old.vehicle == number else "moved",
                    vehicle=number,
                    old_vehicle=old.vehicle,
                    start=line.start,
                    shift=shift,
                )
    proofs, tied = {one.node: one.message for one in unservable}, progress.tied()
    for node in plan.unserved:
        old = progress.old.get(instance.ids[node])
        reason = proofs.get(node) or _why_unserved(plan, node, tied.get(node))
        yield Change(
            id=instance.ids[node], kind="unserved", old_vehicle=old and old.vehicle, reason=reason
        )
    known = set(instance.ids)
    for name, old in progress.old.items():
        if name not in known:
            yield Change(id=name, kind="gone", old_vehicle=old.vehicle)


def changes_in_words(
    plan: Solution, unservable: Sequence[Unservable], most_names: int = 20
) -> list[tuple[str, str]]:
    """Each under a heading. Empty unless the day was planned again."""
    instance, progress = plan.instance, rules_of(plan.instance).progress
    if progress is None:
        return []
    names = {n: rules_of(instance).fleet[past.kind].name for n, past in progress.vehicles.items()}
    names |= {
        n: rules_of(instance).fleet[k].name for n, k in zip(plan.numbers, plan.kinds, strict=True)
    }

    def vehicle(number: int | None) -> str:
        return f"vehicle {number}" + f" ({names[number or 0]})" * bool(names[number or 0])

    def at(change: Change) -> str:
        return _time_of(plan, change.start or 0.0)

    texts: dict[str, list[str]] = {title: [] for title in ("New", "Moved", "Gone", "Lost")}
    changes = list(changes_of(plan, unservable))
    for one in changes:
        if one.kind == "new":
            texts["New"].append(f"{one.id} to {vehicle(one.vehicle)} at {at(one)}")
        elif one.kind == "moved":
            texts["Moved"].append(
                f"{one.id} from {vehicle(one.old_vehicle)} to {vehicle(one.vehicle)} at {at(one)}"
            )
        elif one.kind == "gone":
            texts["Gone"].append(f"{one.id} from {vehicle(one.old_vehicle)}")
        elif one.kind == "unserved":
            texts["Lost"].append(one.reason)
    lines = [(title, _parted(own, most_names)) for title, own in texts.items() if own]
    if shifted := len(_shifted(changes, progress)):
        lines.append((SHIFTED, f"{counted(shifted, 'stop')}, by over a quarter of an hour"))
    if progress.now > -math.inf:
        done = counted(sum(line.is_done for line in progress.fixed().values()), "stop")
        lines.insert(0, ("Now", f"{time_text(instance.clock, progress.now)}, with {done} done"))
    for title, is_withdrawn in (("Out", True), ("Idle", False)):
        pasts = progress.vehicles.items()
        numbers = [n for n, past in pasts if past.is_withdrawn == is_withdrawn]
        if numbers := [n for n in numbers if is_withdrawn or n not in plan.numbers]:
            lines.append((title, listed([*map(vehicle, numbers)], most_names)))
    outdated = sorted(_outdated(plan, progress, changes))
    sheets = f"a new one for {listed([*map(vehicle, outdated)], most_names)}"
    return [*lines, ("Sheets", sheets if outdated else "no driver needs a new one")]


def shifts_table(plan: Solution, most: int = 20) -> list[tuple[str, ...]]:
    """Its titles and its rows, for under the heading `SHIFTED`. The largest shifts come first."""
    rules, rows = rules_of(plan.instance), list[tuple[str, ...]]()
    assert rules.progress is not None
    shifted = _shifted(list(changes_of(plan, ())), rules.progress)
    for one in sorted(shifted, key=lambda one: -abs(one.shift or 0))[:most]:
        start, shift = one.start or 0.0, one.shift or 0.0
        by = f"{length_text(rules, abs(shift))} {'later' if shift > 0 else 'earlier'}"
        times = _time_of(plan, start - shift), _time_of(plan, start)
        rows.append((one.id, str(one.vehicle), *times, by))
    rows += [(f"and {len(shifted) - most:,} more", "", "", "", "")] * (len(shifted) > most)
    return [("stop", "on vehicle", "was", "now", "shift"), *rows]


def _shifted(changes: list[Change], progress: Progress) -> list[Change]:
    own = (one for one in changes if one.kind == "shifted")
    return [one for one in own if abs(one.shift or 0) > progress.quarter_hour]


def _time_of(plan: Solution, time: float) -> str:
    clock = plan.instance.clock
    return time_text(clock, math.floor(time + 1e-6) if clock else round(time, 2))


def sheet_news(plan: Solution) -> list[str]:
    """For each route, whether its driver needs a new sheet. Empty unless planned again."""
    if (progress := rules_of(plan.instance).progress) is None:
        return []
    outdated = _outdated(plan, progress, list(changes_of(plan, ())))
    as_of = f" as of {time_text(plan.instance.clock, progress.now)}" * (progress.now > -math.inf)
    return [
        f"New sheet{as_of}: it replaces any earlier one"
        if number in outdated
        else f"Unchanged{as_of}: the earlier sheet still holds"
        for number in plan.numbers
    ]


def _outdated(plan: Solution, progress: Progress, changes: list[Change]) -> set[int]:
    """The vehicles with other or edited stops, another order, or a shift over a quarter hour."""
    old: dict[int, list[str]] = {}
    for name, visit in progress.old.items():
        old.setdefault(visit.vehicle, []).append(name)
    ids, depots, fixed = plan.instance.ids, plan.instance.depots, progress.fixed()
    past = {ids[node] for node in fixed}
    outdated = {
        number
        for number, route in zip(plan.numbers, plan.routes, strict=True)
        if [ids[node] for node in route if node >= depots and node not in fixed]
        != [name for name in old.get(number, ()) if name not in past]
    }
    outdated |= old.keys() - plan.numbers
    outdated |= {
        progress.old[name].vehicle for name in progress.edited - past if name in progress.old
    }
    shifted = (one for one in changes if abs(one.shift or 0) > progress.quarter_hour)
    return outdated | {one.vehicle for one in shifted if one.vehicle and one.id not in past}


def _why_unserved(plan: Solution, node: int, owner: int | None) -> str:
    rules = rules_of(plan.instance)
    if rules.is_optional[node]:
        return f"{rules.stop_name(node)} is {prize_text(rules, node)}"
    if owner is not None:
        cause = f"its load is on board vehicle {owner}, and the search found no place for it there"
    else:
        cause = "the search found no place for it"
        if rules.demand[node].any() and rules.progress and rules.progress.now > -math.inf:
            cause += "; its load needs a vehicle that has not left yet, or a reload"
    return f"{rules.stop_name(node)}: {cause}"


def _parted(texts: list[str], most: int) -> str:
    return "; ".join(texts[:most]) + f"; and {len(texts) - most:,} more" * (len(texts) > most)
