"""Why a customer cannot be served, in words."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..._model.display.words import near_skill, number_text, skills_text
from ..._model.fleets import ANYWHERE, kind_name
from ..._model.rules import Rules
from ...errors import Reason, Unservable
from .obstacles import Cause, Finding, heaviest_loads

_NUMBERS = ("two", "three", "four", "five", "six", "seven", "eight", "nine")
_LIMITS: dict[Cause, tuple[Reason, str, str]] = {
    Cause.STOPS: ("too_many_stops", "max_stops", "the number of stops is"),
    Cause.DISTANCE: ("too_far", "max_distance", "the distance is"),
    Cause.DRIVING: ("too_much_driving", "max_driving", "the driving time is"),
    Cause.DURATION: ("too_long", "max_duration", "the working day is"),
}
# The reason, the value, the limit, and what follows the customer's name.
_Words = tuple[Reason, float, float, str]


def explained(rules: Rules, finding: Finding) -> list[Unservable]:
    """The customer, and the other end if it is in a pair. Any margin is named as the cause."""
    node, describe = finding.node, _DESCRIBERS.get(finding.cause, _over_a_limit)
    reason, value, limit, text = describe(rules, finding)
    if finding.cause > Cause.WEIGHT and len(rules.fleet) > 1:
        why = "to which it is assigned" if node in rules.assigned else "which comes closest"
        text += f" (for {kind_name(rules.fleet, finding.kind)}, {why})"
    if rules.margin:
        text += "; the margin (--margin) is the cause"
    name = rules.ids[node]
    customer = Unservable(node, name, reason, value, limit, f"customer {name}{text}")
    if (partner := int(rules.partner[node])) < 0:
        return [customer]
    other, role = rules.ids[partner], "pickup" if rules.is_pickup[partner] else "delivery"
    message = f"customer {other} is the {role} of a pair with {name}, and {customer.message}"
    return [customer, replace(customer, node=partner, id=other, message=message)]


def _lacks_skills(rules: Rules, finding: Finding) -> _Words:
    needs = rules.needs.get(finding.node, frozenset())
    fleet = [v for v in rules.fleet if v.count != 0]
    if name := rules.assigned.get(finding.node):
        own = [vehicle for vehicle in fleet if vehicle.name == name]
        lacking = sorted(needs.difference(own[0].skills)) if own else []
        cause = f"lacks {skills_text(lacking)}" if own else "is not available"
        text = f" is assigned to {name}, which {cause}"
        return "lacks_skill", len(needs), len(needs) - len(lacking), text
    unknown = needs.difference(*(vehicle.skills for vehicle in fleet))
    text = f" needs {skills_text(sorted(unknown or needs))}, which no vehicle has"
    text += near_skill(unknown, {skill for vehicle in fleet for skill in vehicle.skills})
    most = max(len(needs.intersection(vehicle.skills)) for vehicle in fleet)
    return "lacks_skill", len(needs), most, text if unknown else f"{text} together"


def _too_heavy(rules: Rules, finding: Finding) -> _Words:
    node, kinds = finding.node, rules.kinds(0.0)
    able = [
        kind for kind, may in zip(kinds, rules.allowed[:, node], strict=True) if may and kind.count
    ]
    loads, largest = (
        heaviest_loads(rules, np.array([node]))[0],
        np.max([k.capacity for k in able], 0),
    )
    fits_apart = bool((loads <= largest).all())
    capacity = kinds[finding.kind].capacity if fits_apart else largest
    measure = int(np.argmax(loads > capacity))
    value, limit = float(loads[measure]), float(capacity[measure])

    text = " is too heavy"
    if name := rules.assigned.get(node):
        text += f" for {name}, to which it is assigned"
    elif needs := sorted(rules.needs.get(node, ())):
        owners = _vehicles_that_have(sum(kind.count for kind in able))
        text = (
            f" needs {skills_text(needs)}, and{text} for {owners} {'them' if needs[1:] else 'it'}"
        )
    what = "it sends back" if value == rules.collect[node, measure] else "its demand is"
    unit = f" {rules.measures[measure]}" if rules.measures else ""
    whose = "the largest capacity" if len(able) > 1 else "the capacity"
    if fits_apart:
        whose = f"the capacity of {kind_name(rules.fleet, finding.kind)}"
    text += f": {what} {number_text(value)}{unit}, and {whose} is {number_text(limit)}"
    text += "; no vehicle has room in every measure" * fits_apart
    may_split = limit > 0 and rules.progress is None
    return (
        "too_heavy",
        value,
        limit,
        text + "; --split, or yes in a column split, cuts it up" * may_split,
    )


def _vehicles_that_have(count: float) -> str:
    if count == 1:
        return "the one vehicle that has"
    if count == math.inf:
        return "the vehicles that have"
    return f"the {_NUMBERS[int(count) - 2] if count < 10 else f'{count:,.0f}'} vehicles that have"


def _released_too_late(rules: Rules, finding: Finding) -> _Words:
    kind = rules.kinds(0.0)[finding.kind]
    closings = (
        math.inf if node == ANYWHERE else rules.due_time(node) for node in kind.loading_places
    )
    limit = min(kind.latest, max(closings))
    text = (
        f": its goods are released at {rules.time_text(finding.value)}, "
        f"but loading must begin by {rules.time_text(limit)}"
    )
    return "unreachable", finding.value + rules.origin, limit + rules.origin, text


def _unreachable(rules: Rules, finding: Finding) -> _Words:
    node, arrival, due = finding.node, finding.value, rules.due_time(finding.node)
    text = ": no road leads there from a stop that a vehicle can reach in time"
    if arrival < math.inf:
        limit = "its due time less the margin," if rules.margin else "its due time of"
        text = f" by {limit} {rules.due_text(node)}: "
        text += f"the earliest arrival is {rules.time_text(arrival)}{_after_release(rules, node)}"
        if (pickup := int(rules.partner[node])) >= 0 and not rules.is_pickup[node]:
            service = number_text(float(rules.service_time[pickup]))
            text += f", as its pickup {rules.ids[pickup]} comes first and takes {service} to serve"
    return "unreachable", arrival + rules.origin, due + rules.origin, f" cannot be reached{text}"


def _cannot_return(rules: Rules, finding: Finding) -> _Words:
    kind, back = rules.kinds(0.0)[finding.kind], finding.value
    if back == math.inf:
        text = f"get back: no road leads from there to {rules.stop_name(kind.end)}"
    else:
        closes = kind.end != ANYWHERE and rules.due_time(kind.end) <= kind.latest
        verb, noun = ("finish", "end") if kind.end == ANYWHERE else ("get back", "return")
        event = f"{rules.stop_name(kind.end)} closes" if closes else "its shift ends"
        text = f"{verb} before {event} at {rules.time_text(kind.latest)}: the earliest {noun} is "
        text += rules.time_text(back) + _after_release(rules, finding.node)
        if (pickup := int(rules.partner[finding.node])) >= 0:
            service = number_text(float(rules.service_time[[pickup, finding.node]].sum()))
            text += f", as the two ends of its pair take {service} to serve"
    value, limit = back + rules.origin, kind.latest + rules.origin
    return "cannot_return", value, limit, f": a vehicle cannot {text}"


def _after_release(rules: Rules, node: int) -> str:
    release = max(rules.release[end] for end in (node, rules.partner[node]) if end >= 0)
    return f", with its goods released at {rules.time_text(release)}" if release else ""


def _over_a_limit(rules: Rules, finding: Finding) -> _Words:
    reason, field, subject = _LIMITS[finding.cause]
    limit = float(getattr(rules.kinds(0.0)[finding.kind], field))
    text = f": to serve it {subject} at least {number_text(finding.value)}, "
    return reason, finding.value, limit, f"{text}and {field} is {number_text(limit)}"


def _no_break(rules: Rules, finding: Finding) -> _Words:
    breaks = len(rules.fleet[finding.kind].breaks)
    text = f": a vehicle cannot serve it on time and take its break{'s' * (breaks > 1)}"
    return "no_break", 0.0, 0.0, text


def _long_ride(rules: Rules, finding: Finding) -> _Words:
    limit, least = float(rules.max_ride[finding.node]), number_text(round(finding.value, 6))
    text = f": its load is on board for at least {least}, by the direct drive"
    if (pickup := int(rules.partner[finding.node])) >= 0:
        gap = rules.windows(0.0)[0][finding.node] - rules.due_time(pickup)
        if math.isclose(
            gap - rules.service_time[pickup] - rules.setup_time[pickup], finding.value, rel_tol=1e-9
        ):
            text = f": its window opens {least} after the latest pickup at {rules.ids[pickup]}"
    return "long_ride", finding.value, limit, f"{text}, and max_ride is {number_text(limit)}"


_DESCRIBERS = {
    Cause.RIDE: _long_ride,
    Cause.SKILLS: _lacks_skills,
    Cause.WEIGHT: _too_heavy,
    Cause.RELEASE: _released_too_late,
    Cause.ARRIVAL: _unreachable,
    Cause.RETURN: _cannot_return,
    Cause.BREAKS: _no_break,
}
