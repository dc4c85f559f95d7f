"""What the title of a fleet table's column can mean, before its cells are seen."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple

from ....errors import InputError
from ..columns.fleet_vocabulary import (
    CAPACITIES,
    FLEET_PHRASES,
    FLEET_ROLES,
    KILOMETRES,
    LABELS,
    MILES,
    SPEED_UNITS,
    SYNONYMS,
)
from ..columns.lexicon import Lexicon
from ..columns.measures import PLAIN, spelling
from ..columns.titles import Header, is_same, possible_fields, standard_field, titles_in
from ..columns.vocabulary import (
    CLOCK_FORMATS,
    DEPOTS,
    LOAD_UNITS,
    MONEY,
    QUANTITIES,
    TIME_UNITS,
    words_of,
)
from ..sources.sheets import HEADER_WITHIN, Row
from .cells import is_amount

_TIMES = frozenset({*TIME_UNITS, *CLOCK_FORMATS})
_RATES = MONEY | frozenset(TIME_UNITS)
# Each field with a standard title, and the words that may follow it as a unit.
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
    "max_distance": KILOMETRES,
    "max_stops": frozenset(),
    "skills": frozenset(),
    "speed_factor": frozenset(),
    "profile": frozenset(),
    "break": _TIMES,
    "break_window": _TIMES,
    "reloads": frozenset(),
    "fixed_cost": MONEY,
    "distance_cost": MONEY | KILOMETRES,
    "driving_cost": _RATES,
    "duration_cost": _RATES,
    "overtime_after": _TIMES,
    "overtime_cost": _RATES,
}
_STANDARD = {spelling(field): field for field in _UNITS} | {
    title: field for field, titles in SYNONYMS.items() for title in titles
}
#: The fields that tell vehicles apart, and set no rule.
LABEL_FIELDS = ("name", "id", "driver", "type")
FIELDS = tuple(dict.fromkeys(["capacity", *_UNITS, *(phrase.field for phrase in FLEET_PHRASES)]))
_CAPACITY = re.compile(
    rf"(?:{CAPACITIES.replace(', ', '|').replace(' ', '[ _]?')})"
    r"(?:[\s_:-]+|(?=[(\[])|(?-i:(?=[A-Z]))|$)([^;|\t]*)",
    re.I,
)
_MAXIMUM = re.compile(r"max(?:imum|\.)?[\s_]+(\w+)(?: ?[(\[](\w+)[)\]])?", re.I)
_KMH = re.compile(r"km[ _]?(?:/|per|_)?[ _]?h(?:r|our)?\b", re.I)
LEXICON = Lexicon(FLEET_ROLES, FLEET_PHRASES)


class Meaning(NamedTuple):
    field: str
    unit: str = ""  # that of a capacity is its measure


#: Each title that the user has named, with its meaning.
Named = tuple[tuple[str, Meaning], ...]


def checked_fleet_columns(columns: Any) -> Named:
    if not isinstance(columns, Mapping | None):
        raise InputError("fleet_columns must be a mapping, such as {'capacity': 'Takes'}")
    named: list[tuple[str, Meaning]] = []
    for key, titles in (columns or {}).items():
        field = next((field for field in FIELDS if spelling(field) == spelling(str(key))), None)
        meaning = Meaning(field) if field else standard_meaning(str(key))
        if meaning is None:
            raise InputError(
                f"fleet_columns maps a field to your title, as in capacity=Takes, and {key!r} is "
                f"not one of the fields: {known_fields()}"
            )
        is_several = isinstance(titles, Iterable) and not isinstance(titles, str)
        for title in map(str, titles if is_several else [titles]):
            if any(is_same(title, other) for other, _ in named):
                raise InputError(f"fleet_columns names {title!r} twice")
            unit = meaning.unit or unit_in(title, meaning.field) or ""
            named.append((title, Meaning(meaning.field, unit)))
    return tuple(named)


def find_fleet_header(rows: list[Row], named: Named) -> Header:
    """Still without its fields."""
    merits = [_merit(row, named) for row in rows[:HEADER_WITHIN]]
    if not merits or max(merits)[0] == 0:
        raise InputError(
            "no row looks like the header of a fleet table; name your own titles with "
            f"fleet_columns (--fleet-columns FIELD=TITLE,...), whose fields are {known_fields()}"
        )
    position = merits.index(max(merits))
    return Header(position, titles_in(rows[position]), {}, set(), measures=())


def fleet_merit(rows: list[Row], named: Named = ()) -> int:
    """How many titles of a fleet table the best of the first rows has."""
    return max((_merit(row, named)[0] for row in rows[:HEADER_WITHIN]), default=0)


def rules_titled(rows: list[Row], named: Named) -> set[str]:
    """The rules that the header names, or nearly does."""
    header = max(rows[:HEADER_WITHIN], key=lambda row: _merit(row, named), default=Row(0, []))
    titles = (title for title in titles_in(header) if not _may_be_of_stops(title))
    fields = {_likely_field(title, named) or misspelt_field(title) for title in titles}
    return fields - {"", "details", *LABEL_FIELDS}


def named_meaning(title: str, named: Named) -> Meaning | None:
    return next((meaning for wanted, meaning in named if is_same(title, wanted)), None)


def standard_meaning(title: str) -> Meaning | None:
    title = title[:100].strip(" *:")
    if spelling(title) == "capacity":
        return Meaning("capacity", PLAIN)
    if found := _CAPACITY.fullmatch(title):
        measure = re.sub(r"^in ", "", re.sub(r"^[(\[](.*)[)\]]$", r"\1", found[1]))
        return Meaning("capacity", measure.strip())
    if found := _MAXIMUM.fullmatch(title):
        word, measure = spelling(found[1]), spelling(found[2] or "")
        if word in ("weight", "volume") or (word in LOAD_UNITS and not measure):
            return Meaning("capacity", measure or word)
        if not measure and word in ("km", "hours"):
            return Meaning("max_distance" if word == "km" else "max_duration", word)
    words = ["max" if word == "maximum" else word for word in words_of(title)]
    for cut in range(len(words), 0, -1):
        field, unit = _STANDARD.get("".join(words[:cut])), [w for w in words[cut:] if w != "in"]
        if field is not None and _UNITS[field].issuperset(unit):
            # hh:mm is a format and no unit, and money is never converted.
            return Meaning(field, next((w for w in unit if w in TIME_UNITS or w in KILOMETRES), ""))
    return None


def worded_meanings(title: str) -> list[Meaning]:
    """What it can mean by its words, the likeliest first."""
    fields = LEXICON.fields(_KMH.sub("kmh", title))
    return [Meaning(f, unit) for f in fields if (unit := unit_in(title, f)) is not None]


def unit_in(title: str, field: str) -> str | None:
    """None if the title has a unit in brackets that the field cannot have."""
    title = _KMH.sub("kmh", title)
    remark = re.search(r"(?<=.)[(\[]([^()\[\]]*)[)\]][ *:]*$", title)
    stated = [w for w in words_of(remark[1] if remark else "") if w not in ("in", "per")]
    words = [*stated, *LEXICON.words(title)[::-1]]
    if field == "capacity":
        units = [w for w in words if w in LOAD_UNITS] + [w for w in words if w in QUANTITIES]
        return (
            remark[1].strip() if remark and stated and stated[0] not in units else [*units, ""][0]
        )
    if field == "speed":
        unit = next((word for word in words if word in SPEED_UNITS), "")
        return None if stated and not unit else unit
    if "distance" in field:
        return None if (MILES | {"m"}).intersection(words) else ""
    if field.startswith(("shift", "break", "max_d", "driving", "duration", "overtime")):
        if not (_TIMES | MONEY).issuperset(stated):
            return None
        # In "Working hours from" the hours are no unit.
        last = words[: len(stated) + 1] if field.startswith("shift") else words
        is_hourly = LEXICON.has_role(title, "hourly")
        unit = next((word for word in last if word in TIME_UNITS), "hour" * is_hourly)
        return None if field == "duration_cost" and not unit else unit  # a wage may be a day's
    return ""


def misspelt_field(title: str) -> str:
    """Only for a slip of a letter or two: a wrong hint is worse than none."""
    fields, wanted = _STANDARD | {"capacity": "capacity"}, spelling(title)
    near = get_close_matches(wanted, [t for t in fields if abs(len(t) - len(wanted)) < 3], 1, 0.8)
    return fields[near[0]] if near and not LEXICON.knows(title) else ""


def known_fields() -> str:
    return ", ".join(field.replace("_", " ") for field in FIELDS)


def _may_be_of_stops(title: str) -> bool:
    """Such as Quantity or Start time, which a table of stops has too."""
    is_shared = standard_field(title) or possible_fields(title) or spelling(title) in DEPOTS
    return bool(is_shared) and spelling(title) not in map(spelling, _UNITS)


def _likely_field(title: str, named: Named) -> str:
    meaning = named_meaning(title, named) or standard_meaning(title)
    likely = [meaning] if meaning else worded_meanings(title)
    return likely[0].field if likely else "name" * _is_label(title)


def _merit(row: Row, named: Named) -> tuple[int, int]:
    """A vehicle's own row may have known words too, such as Van and Depot, but also numbers."""
    titles = [cell for cell in row.cells if isinstance(cell, str) and len(cell) > 1]
    plain = [t for t in titles if named_meaning(t, named) or standard_meaning(t) or _is_label(t)]
    counts = (len({_likely_field(title, named) for title in own} - {""}) for own in (plain, titles))
    merit = sum(counts)
    return min(merit, 1) if sum(map(is_amount, row.cells)) > len(plain) / 3 else merit, len(titles)


def _is_label(title: str) -> bool:
    return spelling(title) in LABELS
