"""Instances in the text format of Solomon, and of Gehring and Homberger."""

from __future__ import annotations

import re

import numpy as np

from ..._model.validation.checks import check_size
from ...errors import InputError
from ...instance import Instance, rules_of
from ..rows import (
    Line,
    exact_text,
    node_numbers,
    numbers_in,
    one_line,
    pointing_at,
    shown,
    to_whole_number,
)
from .format_support import refuse_unsupported

_COLUMNS = ("customer", "x", "y", "demand", "ready time", "due date", "service time")
_FLEET_HEADING = re.compile(
    r"^[^\S\n]*(?:VEHICLE[^\S\n]+)?NUMBER[^\S\n]+CAPACITY\b.*$", re.I | re.M
)


def is_solomon(text: str) -> bool:
    return _FLEET_HEADING.search(text[:5000]) is not None


def parse_solomon(text: str, name: str) -> Instance:
    heading = _FLEET_HEADING.search(text)
    assert heading is not None
    titles = [line.strip() for line in text[: heading.start()].split("\n") if line.strip()]
    titles = [title for title in titles if title.upper() != "VEHICLE"]
    first_number = text.count("\n", 0, heading.end()) + 1
    lines = [
        Line(number, words)
        for number, line in enumerate(text[heading.end() :].split("\n"), first_number)
        if (words := line.split())
    ]
    if not lines:
        raise InputError("the file ends before the vehicles' number and capacity")
    fleet, *rows = lines
    _, capacity = numbers_in([fleet], ("number of vehicles", "capacity")).tolist()
    while rows and rows[0].words[0].upper().startswith("CUST"):
        _check_headings(rows.pop(0))
    if not rows:
        raise InputError(f"line {lines[-1].number}: the file ends before the depot's row")
    check_size(len(rows))
    table = numbers_in(rows, _COLUMNS).reshape(-1, len(_COLUMNS))
    numbers = node_numbers(rows, table[:, 0])
    if 0 in numbers[1:]:
        order = np.argsort(table[:, 0] != 0, kind="stable").tolist()
        table, numbers, rows = table[order], [numbers[i] for i in order], [rows[i] for i in order]
    with pointing_at(lambda node: f"line {rows[node].number}"):
        return Instance(
            demand=table[:, 3],
            capacity=capacity,
            time_windows=table[:, 4:6],
            service_time=table[:, 6],
            coords=table[:, 1:3],
            ids=numbers,
            name=titles[-1] if titles else name,
            vehicles=to_whole_number(fleet.words[0], f"line {fleet.number}"),
        )


def _check_headings(line: Line) -> None:
    """Columns are read by position, so headings in another order would be misread."""
    text = " ".join(line.words).upper()
    places = [text.find(word) for word in ("XCOORD", "YCOORD", "DEMAND", "READY", "DUE", "SERVICE")]
    places = [place for place in places if place >= 0]
    if places != sorted(places):
        raise InputError(
            f"line {line.number}: the columns must be {', '.join(_COLUMNS)}, not {shown(text)}"
        )


def format_solomon(instance: Instance) -> str:
    refuse_unsupported(instance, "Solomon's format")
    is_plain = instance.distance is None and instance.duration is None and instance.speed is None
    if instance.coords is None or not is_plain or instance.rounding != "exact":
        raise InputError("Solomon's format holds only exact distances between x and y; use .json")
    capacity = next(kind for kind in rules_of(instance).kinds(0.0) if kind.count).capacity[0]
    table = np.column_stack(
        [instance.coords, instance.demand, instance.time_windows, instance.service_time]
    )
    vehicles = instance.num_customers if instance.vehicles is None else instance.vehicles
    headings = (
        "CUST NO.",
        "XCOORD.",
        "YCOORD.",
        "DEMAND",
        "READY TIME",
        "DUE DATE",
        "SERVICE TIME",
    )
    lines = [
        one_line(instance.name) or "unnamed",
        "\nVEHICLE\nNUMBER     CAPACITY",
        f"{vehicles:6} {exact_text(capacity):>12}",
        "\nCUSTOMER",
        " ".join(f"{heading:>10}" for heading in headings) + "\n",
        *(
            " ".join(f"{exact_text(value):>10}" for value in (node, *row))
            for node, row in enumerate(table.tolist())
        ),
    ]
    return "\n".join(lines) + "\n"
