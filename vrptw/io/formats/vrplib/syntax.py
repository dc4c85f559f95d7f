"""The specifications and sections of a VRPLIB or TSPLIB file, and which of them we model."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ....errors import InputError
from ...rows import Line, shown, to_number, to_whole_number

_FIRST_KEYWORD = re.compile(
    r"^[^\S\n]*(?:(?:DIMENSION|EDGE_WEIGHT_TYPE)[^\S\n]*:|(?:NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION)",
    re.I | re.M,
)
_KEYWORD = re.compile(r"([A-Za-z][A-Za-z0-9_]*)\s*(:?)\s*(.*)")
PAIRS = "PICKUP_AND_DELIVERY_SECTION"
# The first that a file has tells whether its nodes count from 0 or from 1.
NODE_SECTIONS = (
    *("DEMAND_SECTION", "LINEHAUL_SECTION", "BACKHAUL_SECTION", PAIRS),
    *("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"),
    *("TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION", "RELEASE_TIME_SECTION", "PRIZE_SECTION"),
)
# Each is a specification for all vehicles, or with _SECTION has a row for each.
VEHICLE_KEYWORDS = (
    *("CAPACITY", "VEHICLES_DEPOT", "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DURATION"),
    *("VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST", "VEHICLES_ALLOWED_CLIENTS"),
    *("VEHICLES_RELOAD_DEPOT", "VEHICLES_MAX_RELOADS"),
)
_MODELLED = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "DISTANCE", "SCALE"),
    *("SERVICE_TIME", "RELEASE_TIME", "EDGE_WEIGHT_SECTION", "DEPOT_SECTION"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    "EDGE_WEIGHT_UNIT_OF_MEASUREMENT",
    *NODE_SECTIONS,
    *VEHICLE_KEYWORDS,
    *(f"{keyword}_SECTION" for keyword in VEHICLE_KEYWORDS),
}
_OPEN_TYPES = re.compile("(CO|OC?)VRP(TW)?")
_OTHER_TYPES = re.compile("([ADP]C|(MD|MT|HF)?C?)VRP(TWR?)?|(PDP|VRP[SM]PD)(TW)?")
# With a list of allowed clients SD means site-dependent, and without one split deliveries.
_SITE_TYPES = re.compile("SDVRP(TW)?")
# Patterns for a keyword, or for TYPE and its value. The first that is found gives the cause.
_NOT_MODELLED = {
    "^VEHICLES_UNIT_DURATION_COST": "a cost for working time",
    "^TYPE VRPB(TW)?$": "that all deliveries come before all collections",
    "^TYPE SDVRP(TW)?$": "deliveries that are split between vehicles",
    "^MUTUALLY_EXCLUSIVE": "groups of which one customer is served",
    "^TYPE (A|PD)?TSP(TW)?$": "a single tour",
    "^HUBS$|^HUB_COORD|^SEGMENTED_EDGE": "distances by way of hubs",
}


@dataclass
class VrplibFile:
    specifications: dict[str, str] = field(default_factory=dict)
    sections: dict[str, list[Line]] = field(default_factory=dict)
    line_of: dict[str, int] = field(default_factory=dict)
    has_end: bool = False

    @property
    def truncation_hint(self) -> str:
        return "" if self.has_end else "; the file may be cut short"

    @property
    def has_open_routes(self) -> bool:
        return _OPEN_TYPES.fullmatch(self.word("TYPE")) is not None

    def has(self, keyword: str) -> bool:
        """As a specification or as a section."""
        return keyword in self.specifications or f"{keyword}_SECTION" in self.sections

    def refuse_both(self, keyword: str, other: str) -> None:
        if keyword in self.line_of and other in self.line_of:
            raise InputError(f"{self.place(keyword)}: there is a {other} too")

    def require_rows(self, section: str, count: int, source: str) -> None:
        if section in self.sections and (rows := len(self.sections[section])) != count:
            raise InputError(
                f"{self.place(section)}: {rows:,} rows, but {source} is {count:,}"
                + (self.truncation_hint if rows < count else "")
            )

    def place(self, keyword: str) -> str:
        return f"line {self.line_of[keyword]}, {keyword}"

    def word(self, keyword: str) -> str:
        return self.specifications.get(keyword, "").upper()

    def number(self, keyword: str) -> float | None:
        text = self.specifications.get(keyword)
        return None if text is None else to_number(text, self.place(keyword))

    def whole_number(self, keyword: str) -> int | None:
        text = self.specifications.get(keyword)
        return None if text is None else to_whole_number(text, self.place(keyword))


def is_vrplib(text: str) -> bool:
    return _FIRST_KEYWORD.search(text[:20_000]) is not None


def split_vrplib(text: str) -> VrplibFile:
    file = VrplibFile()
    section: list[Line] | None = None
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.strip()
        if not line or line.startswith("#"):
            continue
        if file.has_end:
            raise InputError(f"line {number}: {shown(line)} stands after EOF")
        found = _KEYWORD.fullmatch(line) if line[0].isalpha() else None
        keyword = found[1].upper() if found else ""
        if keyword == "EOF":
            file.has_end = True
        elif found and (found[2] or keyword.endswith("_SECTION") or keyword in _MODELLED):
            if keyword in file.line_of and keyword != "COMMENT":
                raise InputError(
                    f"line {number}: {keyword} is already on line {file.line_of[keyword]}"
                )
            file.line_of[keyword], section = number, None
            if keyword.endswith("_SECTION"):
                section = file.sections[keyword] = (
                    [Line(number, found[3].split())] if found[3] else []
                )
            else:
                file.specifications[keyword] = found[3].strip('"')
        elif section is None:
            raise InputError(f"line {number}: expected KEYWORD : value, not {shown(line)}")
        else:
            section.append(Line(number, line.split()))
    _refuse_what_is_not_modelled(file)
    return file


def _refuse_what_is_not_modelled(file: VrplibFile) -> None:
    names = {keyword: keyword for keyword in file.line_of if keyword not in _MODELLED}
    kind = file.word("TYPE")
    has_sites = _SITE_TYPES.fullmatch(kind) and file.has("VEHICLES_ALLOWED_CLIENTS")
    if kind and not (has_sites or file.has_open_routes or _OTHER_TYPES.fullmatch(kind)):
        names = {"TYPE": f"TYPE {kind[:40]}"} | names
    refusals = []
    for keyword, name in list(names.items())[:20]:
        meaning = next(
            (text for part, text in _NOT_MODELLED.items() if re.search(part, name[:60])), None
        )
        cause = f"sets {meaning}, which vrptw does not model" if meaning else "is not modelled"
        refusals.append(f"line {file.line_of[keyword]}: {name[:60]} {cause}")
    if refusals:
        raise InputError("\n".join(refusals))
