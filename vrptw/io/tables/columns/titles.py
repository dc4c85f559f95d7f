"""Finding a table's header, and what its titles can mean."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ....errors import InputError
from ...rows import shown
from ..sources.sheets import HEADER_WITHIN, Row
from .lexicon import Lexicon
from .measures import PLAIN, best_columns, measure_field
from .vocabulary import MINUTES_IN as MINUTES_IN
from .vocabulary import PHRASES, ROLES, STANDARD_TITLES, TIME_UNITS, words_of

FIELDS = tuple(STANDARD_TITLES)
# The rules of a stop, with their titles. These count only where the cells are of their kind.
RULE_TITLES = {
    "needs": ("needs",),
    "collect": ("collect",),
    "release": ("release", "releasetime"),
    "priority": ("priority",),
    "deliver_to": ("deliverto",),
    "assigned": ("assigned", "assignedto"),
    "order_type": (),
    "setup": ("setup", "setuptime"),
    "max_late": ("maxlate", "maxlateness", "maximumlateness"),
    "late_cost": ("latecost",),
    "prize": ("prize",),
}
PLACE_FIELDS = ("lat", "lon", "x", "y", "position")
WINDOW_FIELDS = ("ready", "due", "window")
_MEANINGS = {name: field for field, names in STANDARD_TITLES.items() for name in names.split()}
_LONG_FIELDS = {
    "latitude": "lat",
    "longitude": "lon",
    "service_time": "service",
    "setup_time": "setup",
}
_UNIT = re.compile(rf"[(\[]([^()\[\]]*)[)\]]$|[ _]({'|'.join(MINUTES_IN)}|kg)$")
_LEXICON = Lexicon(ROLES, PHRASES)
possible_fields, has_role, title_words = _LEXICON.fields, _LEXICON.has_role, _LEXICON.words


@dataclass
class Header:
    position: int  # among the sheet's rows
    titles: list[str]
    index_of: dict[str, int]  # by field
    ignored: set[int]
    # The fields whose title is not a standard one, nor named by the user.
    inferred: set[str] = field(default_factory=set)
    # By column, from a row of units.
    units: dict[int, str] = field(default_factory=dict)
    # Those that a capacity is given in.
    measures: tuple[str, ...] = (PLAIN,)
    # By column of a fleet table: whether it is a name, an id, a driver or a type.
    labels: dict[int, str] = field(default_factory=dict)
    # The columns that a refusal is about.
    refused: set[int] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.width = len(self.titles)  # as in the file: depots from elsewhere may add columns

    def per_measure(self, field: str) -> list[str]:
        return [measure_field(field, position) for position in range(len(self.measures))]

    def title(self, field: str) -> str:
        return self.name(self.index_of[field])

    def name(self, index: int) -> str:
        return self.titles[index] or f"column {index + 1}"

    def is_standard(self, field: str) -> bool:
        return field in self.index_of and field not in self.inferred

    def unit(self, field: str) -> str:
        """As in "Service (s)" and "weight_kg", or from a row of units. It may be any word."""
        if field not in self.index_of:
            return ""
        title = self.title(field)
        name, unit = _split_title(title)
        if field in self.inferred:
            words = title_words(title)
            if field == "ready" and not has_role(title, "opens", "earliest"):
                unit = "" if words[-1] == "min" else unit  # tw_min, beside tw_max
            elif not unit and len(words) > 1:
                unit = words[-1] if has_role(words[-1], "time unit", "load unit") else ""
                if field == "service" and has_role(words[0], "time unit"):  # Hours on site
                    unit = unit or words[0]
        stated = self.units.get(self.index_of[field]) or (unit if name else "")
        return " ".join(word for word in words_of(stated) if word not in ("in", "en", "w"))

    def minutes_a_unit(self, field: str) -> float | None:
        return TIME_UNITS.get(self.unit(field))

    def drop(self, *fields: str) -> None:
        for name in fields:
            self.index_of.pop(name, None)
            self.inferred.discard(name)

    @property
    def spare(self) -> list[int]:
        """The columns that are neither used nor ignored."""
        taken = {*self.index_of.values(), *self.ignored}
        return [index for index in range(len(self.titles)) if index not in taken]

    @property
    def unused(self) -> list[str]:
        return [self.titles[index] for index in self.spare if self.titles[index]]


def checked_mapping(columns: Mapping[str, str] | None) -> dict[str, str]:
    """From our field to the user's title."""
    if not isinstance(columns, Mapping | None):
        raise InputError("columns must be a mapping, such as {'demand': 'Crates'}")
    mapping = {}
    for key, title in (columns or {}).items():
        field = _LONG_FIELDS.get(str(key).lower(), str(key).lower())
        if field not in (*FIELDS, *RULE_TITLES):
            raise InputError(
                f"columns maps a field to your title, as in demand=Crates, and {key!r} is not "
                f"one of the fields: {', '.join([*FIELDS, *RULE_TITLES])}"
            )
        mapping[field] = str(title)
    for whole, parts in (("window", {"ready", "due"}), ("position", {"lat", "lon", "x", "y"})):
        if whole in mapping and (both := sorted(parts & set(mapping))):
            raise InputError(f"columns may name {whole} or {both[0]}, but not both")
    return mapping


def checked_titles(ignore: str | Iterable[str] | None) -> tuple[str, ...]:
    if not isinstance(ignore, Iterable | None):
        raise InputError("ignore must be a list of titles, such as ['Opened', 'Closed']")
    return (ignore,) if isinstance(ignore, str) else () if ignore is None else (*map(str, ignore),)


def header_merit(rows: list[Row], mapping: Mapping[str, str], measures: Sequence[str] = ()) -> int:
    """At least 2 if one of the first rows is a header of stops."""
    return max((_merit(row, mapping, measures)[0] for row in rows[:HEADER_WITHIN]), default=0)


def find_header(rows: list[Row], mapping: Mapping[str, str], measures: tuple[str, ...]) -> Header:
    """Still without its fields."""
    merits = [_merit(row, mapping, measures) for row in rows[:HEADER_WITHIN]]
    if not merits or max(merits)[0] < 2:
        raise InputError(
            "this is not a Solomon, VRPLIB or vrptw JSON file, and no row looks like the header of "
            f"a table of stops ({', '.join(FIELDS)}); name your own titles with columns (--columns)"
        )
    position = merits.index(max(merits))
    return Header(position, titles_in(rows[position]), {}, set(), measures=measures)


def name_columns(
    header: Header,
    row: Row,
    mapping: Mapping[str, str],
    ignore: Sequence[str] = (),
    ignored_elsewhere: Sequence[str] = (),
) -> None:
    """Give it the fields that the user, a measure or a standard title names."""
    titles, measures = header.titles, header.measures
    for entry in ignore:
        header.ignored.update(_columns_called(entry, header, row.number, ignored_elsewhere))
    _find_measures(header, mapping, row.number)
    meanings = {index: _meaning(header.name(index), mapping) for index in header.spare}
    for name in (*FIELDS, *RULE_TITLES):
        if name == "demand" and PLAIN not in measures and name not in mapping:
            continue
        found = [index for index, meaning in meanings.items() if meaning == name]
        if name == "id" and name not in mapping:
            ranked = STANDARD_TITLES["id"].split()
            found = sorted(found, key=lambda i: ranked.index(_split_title(titles[i])[0]))[:1]
        if len(found) > 1:
            raise InputError(f"row {row.number}: {ambiguity(header, name, found)}")
        if name in mapping and not found:
            is_ignored = any(is_same(header.name(i), mapping[name]) for i in header.ignored)
            raise InputError(
                f"row {row.number}: there is no column {shown(mapping[name])} for {name}"
                + (", because it is ignored" if is_ignored else "")
            )
        if found:
            header.index_of[name] = found[0]
    if "window" in mapping:
        header.drop("ready", "due")
    if "position" in mapping:
        header.drop("lat", "lon", "x", "y")


def titles_in(row: Row) -> list[str]:
    return ["" if cell is None else " ".join(str(cell).split()) for cell in row.cells]


def is_among(title: str, entries: Sequence[str]) -> bool:
    """Whether an entry of `ignore` names it."""
    return any(is_same(title, part) for entry in entries for part in (entry, *entry.split(",")))


def _find_measures(header: Header, mapping: Mapping[str, str], row: int) -> None:
    for field_name, measure in zip(header.per_measure("demand"), header.measures, strict=True):
        if measure == PLAIN:
            continue
        if field_name in mapping:
            if len(header.measures) > 1:
                raise InputError(
                    "columns names the demand, but there are several measures; "
                    "call each measure as its column is called"
                )
            continue
        free = {
            index: title
            for index in header.spare
            if not any(is_same(header.name(index), wanted) for wanted in mapping.values())
            if standard_field(title := header.titles[index]) in (None, "demand")
        }
        found = best_columns(free, measure)
        if len(found) > 1:
            first, second = (shown(header.name(index)) for index in found[:2])
            raise InputError(
                f"row {row}: both {first} and {second} could hold {measure}; "
                "leave one out with ignore (--ignore)"
            )
        if found:
            header.index_of[field_name] = found[0]


def ambiguity(header: Header, field: str, columns: list[int]) -> str:
    return (
        f"both {shown(header.name(columns[0]))} and {shown(header.name(columns[1]))} "
        f"could be {field}; choose with columns (--columns {field}=TITLE)"
    )


def standard_field(title: str) -> str | None:
    return _MEANINGS.get(_split_title(title)[0])


def unit_words(header: Header, field: str) -> list[str]:
    """Also those of a rate, as in "late cost (EUR/h)" and "Fine per hour"."""
    words = words_of(header.title(field))
    stated = header.unit(field).split() or [word for word in words[-1:] if word in TIME_UNITS]
    return [*stated, "hour"] if "hourly" in words else stated


def rule_field(title: str) -> str | None:
    name = _split_title(title)[0]
    if re.fullmatch(rf"late(ness)?cost(per)?({'|'.join(MINUTES_IN)})?", name):
        return "late_cost"
    return next((field for field, names in RULE_TITLES.items() if name in names), None)


def _columns_called(entry: str, header: Header, row: int, elsewhere: Sequence[str]) -> list[int]:
    """An entry is one title, or else several with commas between them."""
    names = [header.name(index) for index in range(len(header.titles))]
    found = [index for index, name in enumerate(names) if is_same(name, entry)]
    if not found and any(is_same(title, entry) for title in elsewhere):
        return []
    if not found and "," in entry:
        parts = filter(str.strip, entry.split(","))
        return [index for part in parts for index in _columns_called(part, header, row, elsewhere)]
    if not found:
        raise InputError(f"row {row}: there is no column {shown(entry.strip())} to ignore")
    return found


def _merit(row: Row, mapping: Mapping[str, str], measures: Sequence[str]) -> tuple[int, int]:
    """A header of standard titles beats any other, and other titles only break its ties."""
    titles = {cell for cell in row.cells if isinstance(cell, str)}
    standard = {_meaning(title, mapping) for title in titles} - {None}
    if any(best_columns(dict(enumerate(titles)), name) for name in measures if name != PLAIN):
        standard.add("demand")
    others = (possible_fields(title) for title in titles if _meaning(title, mapping) is None)
    count = len(standard | {fields[-1] for fields in others if fields})
    is_standard = len(standard) >= (2 if "demand" in standard else 3)
    return len(FIELDS) * len(standard) if is_standard else count, count


def _meaning(title: str, mapping: Mapping[str, str]) -> str | None:
    for name, wanted in mapping.items():
        if is_same(title, wanted):
            return name
    meaning = standard_field(title)
    return None if meaning in mapping else meaning


def is_same(title: str, other: str) -> bool:
    return title.casefold().split() == other.casefold().split()


def _split_title(title: str) -> tuple[str, str]:
    """The bare name, and the unit if there is one."""
    title, unit = title[:100].casefold().strip(" *:"), ""
    if found := _UNIT.search(title):
        title, unit = title[: found.start()], (found[1] or found[2] or "").strip(" .")
    return re.sub(r"[\W_]", "", title), unit
