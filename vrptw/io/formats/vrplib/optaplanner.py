"""OptaPlanner's dialect of VRPLIB, rewritten into the usual sections.

Its nodes have any numbers and may have names, a matrix follows the order of the coordinates,
windows and service times stand beside the demands, and distances are not rounded.
"""

from __future__ import annotations

from ....errors import InputError
from ...rows import Line, node_numbers, numbers_in
from .fleet import count_measures
from .syntax import VrplibFile

_UNIT = "EDGE_WEIGHT_UNIT_OF_MEASUREMENT"
_TIMED_DEMAND = ("node", "demand", "ready time", "due time", "service time")
_LENGTHS = ("KM", "M", "METER", "METERS", "MI", "MILE", "MILES")


def adapt_optaplanner(file: VrplibFile, notes: list[str]) -> list[int] | None:
    """The node numbers in the file's order, or None if nothing shows that it is this dialect."""
    has_times, has_names = _split_demands(file), _drop_names(file)
    lines = file.sections.get("NODE_COORD_SECTION") or file.sections.get("DEMAND_SECTION", [])
    firsts = [Line(line.number, line.words[:1]) for line in lines]
    nodes = node_numbers(firsts, numbers_in(firsts, ("node",)))
    is_renumbered = "NODE_COORD_SECTION" in file.sections and sorted(nodes) not in (
        list(range(first, first + len(nodes))) for first in (0, 1)
    )
    if not (has_times or has_names or is_renumbered or file.word(_UNIT)):
        return None
    if "TIME_WINDOW_SECTION" in file.sections and file.word(_UNIT) in _LENGTHS:
        notes.append(f"one {file.word(_UNIT).lower()} takes one unit of the windows' time to drive")
    return nodes


def _split_demands(file: VrplibFile) -> bool:
    lines = file.sections.get("DEMAND_SECTION")
    if (
        not lines
        or len(lines[0].words) != len(_TIMED_DEMAND)
        or not file.word("TYPE").endswith("TW")
        or count_measures(file) > 1
    ):
        return False
    for keyword in ("TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION"):
        if keyword in file.sections:
            raise InputError(f"{file.place(keyword)}: DEMAND_SECTION has columns for times too")
    numbers_in(lines, _TIMED_DEMAND)
    for keyword, columns in (
        ("DEMAND_SECTION", slice(1, 2)),
        ("TIME_WINDOW_SECTION", slice(2, 4)),
        ("SERVICE_TIME_SECTION", slice(4, 5)),
    ):
        file.sections[keyword] = [
            Line(number, [words[0], *words[columns]]) for number, words in lines
        ]
        file.line_of[keyword] = file.line_of["DEMAND_SECTION"]
    return True


def _drop_names(file: VrplibFile) -> bool:
    """A column of numbers alone could be a third coordinate, and stays to be refused."""
    lines = file.sections.get("NODE_COORD_SECTION", [])
    names = (line.words[3] for line in lines if len(line.words) > 3)
    if all(_is_number(name) for name in names):
        return False
    file.sections["NODE_COORD_SECTION"] = [Line(number, words[:3]) for number, words in lines]
    return True


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True
