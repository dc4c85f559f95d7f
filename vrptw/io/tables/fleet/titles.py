"""The header of a fleet table. An unknown title may be a misspelt limit, and is refused."""

from __future__ import annotations

import re
import shlex
from collections.abc import Sequence
from difflib import get_close_matches

from ....errors import InputError
from ...rows import shown
from ..header.measures import PLAIN, measure_field, spelling
from ..header.titles import Header, is_among, possible_fields, standard_field, titles_in
from ..header.vocabulary import CLOCK_FORMATS, DEPOTS, LOAD_UNITS, TIME_UNITS, words_of
from ..sources.sheets import HEADER_WITHIN, Row
from .vocabulary import ADVICE, CAPACITIES, LABELS, REMARKS, SYNONYMS

_TIMES = frozenset({*TIME_UNITS, *CLOCK_FORMATS})
_KILOMETRES = frozenset({"km", "kilometre", "kilometres", "kilometer", "kilometers"})
_MONEY = frozenset({"eur", "usd", "gbp", "chf", "pln", "zl", "per"})
# Each field, with the words that may follow it as a unit.
_UNITS: dict[str, frozenset[str]] = {
    "name": frozenset(),
    "count": frozenset(),
    "start": frozenset(),
    "end": frozenset(),
    "shift": _TIMES,
    "shift_start": _TIMES,
    "shift_end": _TIMES,
    "max_duration": _TIMES,
    "max_driving": _TIMES,
    "max_distance": _KILOMETRES,
    "max_stops": frozenset(),
    "skills": frozenset(),
    "speed_factor": frozenset(),
    "break": _TIMES,
    "break_window": _TIMES,
    "reloads": frozenset(),
    "fixed_cost": _MONEY,
    "distance_cost": _MONEY | _KILOMETRES,
    "driving_cost": _MONEY | frozenset(TIME_UNITS),
}
_FIELDS = {spelling(field): field for field in _UNITS} | {
    title: field for field, titles in SYNONYMS.items() for title in titles
}
_CAPACITY = re.compile(
    rf"(?:{CAPACITIES.replace(', ', '|').replace(' ', '[ _]?')})"
    r"(?:[\s_:-]+|(?=[(\[])|(?-i:(?=[A-Z]))|$)([^;|\t]*)",
    re.I,
)
_MAXIMUM = re.compile(r"max(?:imum|\.)?[\s_]+(\w+)(?: ?[(\[](\w+)[)\]])?", re.I)


def fleet_merit(rows: list[Row]) -> int:
    """How many titles of a fleet table the best of the first rows has."""
    return max((_merit(row)[0] for row in rows[:HEADER_WITHIN]), default=0)


def rules_titled(rows: list[Row]) -> set[str]:
    """The rules that the header names, or nearly does."""
    header = max(rows[:HEADER_WITHIN], key=_merit, default=Row(0, []))
    titles = (title for title in titles_in(header) if not _may_be_of_stops(title))
    meanings = ((_meaning(title) or (_nearest(title), ""))[0] for title in titles)
    return {field for field in meanings if field and field != "name"}


def find_fleet_header(rows: list[Row], ignore: Sequence[str]) -> Header:
    """Its `measures` are those of its capacities. `ignore` holds only for unknown titles."""
    merits = [_merit(row) for row in rows[:HEADER_WITHIN]]
    if not merits or max(merits)[0] == 0:
        raise InputError(f"no row looks like the header of a fleet table ({_known()})")
    position = merits.index(max(merits))
    row, titles = rows[position], titles_in(rows[position])
    meanings = {i: meaning for i, title in enumerate(titles) if (meaning := _meaning(title))}
    loads = sorted(
        (i for i in meanings if meanings[i][0] == "capacity"), key=lambda i: meanings[i][1] != PLAIN
    )
    header = Header(position, titles, {}, set(), measures=tuple(meanings[i][1] for i in loads))
    seen: dict[tuple[str, str], int] = {}
    for index, (field, unit) in meanings.items():
        first = seen.setdefault((field, spelling(unit) if field == "capacity" else ""), index)
        if first != index:
            raise InputError(
                f"row {row.number}: both {shown(titles[first])} and {shown(titles[index])} "
                f"are the {field.replace('_', ' ')}; keep one"
            )
        if field == "capacity":
            header.index_of[measure_field(field, loads.index(index))] = index
        else:
            header.index_of[field], header.units[index] = index, unit
    if "shift" in header.index_of and {"shift_start", "shift_end"} & set(header.index_of):
        raise InputError(
            f"row {row.number}: give shift, or shift start and shift end, but not both"
        )
    header.ignored.update(index for index in header.spare if is_among(header.name(index), ignore))
    labels = [index for index in header.spare if _is_label(titles[index])]
    if labels:
        header.index_of.setdefault("name", labels[0])
    _refuse_unknown(header, rows)
    return header


def _refuse_unknown(header: Header, rows: list[Row]) -> None:
    body = rows[header.position + 1 :]
    filled = {i for row in body for i, cell in enumerate(row.cells) if cell is not None}
    unknown = [
        header.name(index)
        for index in header.spare
        if index in filled and spelling(header.titles[index]) not in (*LABELS, *REMARKS)
    ]
    if not unknown:
        return
    faults = [
        f"row {rows[header.position].number}, column {shown(title)}: a vehicle has no such rule"
        + _advice(title)
        for title in unknown[:20]
    ]
    advice = (
        f"the titles are {_known()}; leave others out with ignore "
        f"(--ignore {shlex.quote(','.join(unknown[:20]))})"
    )
    raise InputError("\n".join([*faults, advice]))


def _meaning(title: str) -> tuple[str, str] | None:
    """The field and its unit. That of a capacity is its measure."""
    title = title[:100].strip(" *:")
    if spelling(title) == "capacity":
        return "capacity", PLAIN
    if found := _CAPACITY.fullmatch(title):
        return "capacity", re.sub(r"^in ", "", re.sub(r"^[(\[](.*)[)\]]$", r"\1", found[1])).strip()
    if found := _MAXIMUM.fullmatch(title):
        word, measure = spelling(found[1]), spelling(found[2] or "")
        if word in ("weight", "volume") or (word in LOAD_UNITS and not measure):
            return "capacity", measure or word
        if not measure and word in ("km", "hours"):
            return "max_distance" if word == "km" else "max_duration", word
    words = ["max" if word == "maximum" else word for word in words_of(title)]
    for cut in range(len(words), 0, -1):
        field, unit = _FIELDS.get("".join(words[:cut])), [w for w in words[cut:] if w != "in"]
        if field is not None and _UNITS[field].issuperset(unit):
            # hh:mm is a format and no unit, and money is never converted.
            return field, next((w for w in unit if w in TIME_UNITS or w in _KILOMETRES), "")
    return None


def _may_be_of_stops(title: str) -> bool:
    """Such as Quantity or Start time, which a table of stops has too."""
    is_shared = standard_field(title) or possible_fields(title) or spelling(title) in DEPOTS
    return bool(is_shared) and spelling(title) not in map(spelling, _UNITS)


def _is_label(title: str) -> bool:
    return spelling(title) in LABELS


def _advice(title: str) -> str:
    if spelling(title) in ADVICE:
        return f"; {ADVICE[spelling(title)]}"
    if spelling(title) in LOAD_UNITS:
        return f"; is it capacity {title}?"
    near = _nearest(title)
    if "distance" in near and {"mi", "mile", "miles", "m"}.intersection(words_of(title)):
        return "; distances are not converted, so use km or the unit of the distance matrix"
    return f"; is it {near.replace('_', ' ')}?" if near else ""


def _nearest(title: str) -> str:
    fields = _FIELDS | {"capacity": "capacity"}
    return next((fields[near] for near in get_close_matches(spelling(title), fields, 1, 0.75)), "")


def _merit(row: Row) -> tuple[int, int]:
    titles = [cell for cell in row.cells if isinstance(cell, str)]
    known = {_meaning(title) or "label" for title in titles if _meaning(title) or _is_label(title)}
    return len(known), len(titles)


def _known() -> str:
    name, count, *rest = (field.replace("_", " ") for field in _UNITS)
    return ", ".join([name, count, "capacity", *rest])
