"""The table of columns of the fleet."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import timedelta

from ..times.timeline import USUAL_DAY
from . import kinds
from .account import BY_CELLS, DETAIL
from .contents import Contents
from .fields import Around, Field, Layout, Taken
from .kinds import FLAG, MOMENT, RANGE, RATE, WHOLE, Kind
from .measures import may_measure_the_same
from .roles import FLEET_ROLES
from .titles import Title
from .vocabulary import LOAD_UNITS, METRES_IN, QUANTITIES, TONNES_IN, spelling

#: The fields that tell vehicles apart, and set no rule.
LABEL_FIELDS = ("name", "id", "driver", "type")
_CAPACITIES = (
    "max capacity, capacity, payload, max load, kapazität, kapazitaet, nutzlast, capacité, "
    "capacite, charge utile, capacidad, ładowność, ladownosc, pojemność"
)
_LONGEST_BREAK, _LONGEST_STINT = timedelta(hours=4), timedelta(hours=9)


def _measure_in(title: Title) -> str | None:
    """As the user spells it. Any word may follow a title such as capacity."""
    titles = _CAPACITIES.replace(", ", "|").replace(" ", "[ _]?")
    found = re.fullmatch(rf"(?i)(?:{titles})(?:[\s_:-]+(?:in )?|(?-i:(?=[A-Z]))|$)(.*)", title.text)
    units = [
        word for known in (LOAD_UNITS, QUANTITIES) for word in title.words[::-1] if word in known
    ]
    own, stated = found[1] if found else [*units, ""][0], re.sub("^in ", "", title.remark)
    if own and stated and not may_measure_the_same(own, stated):
        return None
    return own if found and own else stated or own


def _are_capacities(column: Contents) -> bool:
    """0 and 1 may be yes and no."""
    return column.are_amounts and (column.title.has("capacity", "upper") or not column.are_marks)


def _are_ids(column: Contents) -> bool:
    """Number may be a count, unless it numbers the rows."""
    title = column.title
    is_doubtful = column.are_amounts and title.has("count") and not title.has("vehicle", "plate")
    is_counting = spelling(title.text) in ("no", "nr") and column.is_an_index
    return not column.are_flags and (not is_doubtful or is_counting)


def _are_breaks(column: Contents) -> bool:
    late = (t for t in column.times.values() if isinstance(t, timedelta) and t > _LONGEST_BREAK)
    return column.are_amounts and not (column.has_clock_ranges or any(late))


def _are_break_starts(column: Contents) -> bool:
    """Under Break after, 4:30 is as likely a length as a time of day."""
    is_late = any(not isinstance(t, timedelta) or t > _LONGEST_STINT for t in column.times.values())
    return bool(MOMENT.fits(column)) and (is_late or not column.title.has("after"))


def _break_after(role: str, titles: str) -> Field:
    allowed = "vehicle driver upper time time_unit duration"
    needed = (f"pause after {role}", f"upper {role} without pause", f"nonstop {role}")
    phrases = "; ".join(f"{own} | {allowed}" for own in needed)
    return Field(f"break_after_{role}", kinds.LENGTHS, titles, phrases)


def _are_places(column: Contents) -> bool:
    """Start may hold times, and not depots."""
    texts = (cell for cell in column.cells.values() if isinstance(cell, str))
    are_times = column.is_mostly(column.times) and all(":" in text for text in texts)
    return not (are_times or column.are_flags)


def _names_places(column: Contents, around: Around) -> bool:
    return bool(column.positions) or (not column.numbers and any(map(around.is_id, column.texts)))


def _tells_rows_apart(column: Contents, _: Around) -> bool:
    return column.is_full and column.texts == column.all_texts


def _skills(column: Contents, around: Around, rank: float | None) -> Iterator[tuple[float, str]]:
    """A flag is a skill only if the stops speak of it."""
    if column.are_marks and around.is_needed(column.title.text):
        yield BY_CELLS, ""
    elif rank:
        yield rank, ""


def _position(end: str, needed: str) -> Iterator[Field]:
    for axis, partner in (("lat", "lon"), ("lon", "lat"), ("x", "y"), ("y", "x")):
        phrase = f"{axis} {needed} | {_WHERE} {end}"
        yield Field(f"{end}_{axis}", kinds.ANGLE, phrases=phrase, partner=f"{end}_{partner}")


def end_in_title(title: Title) -> str:
    """Which end of a vehicle's day it names, if any."""
    return "end" if title.has("end") else "start" * title.has("start", "depot")


def _homes(column: Contents, around: Around, rank: float | None) -> Iterator[tuple[float, str]]:
    """On a map, the address of a start or an end gives its position."""
    if rank and around.has_map and end_in_title(column.title):
        yield rank, ""


def _is_placed(column: Contents, taken: Taken, _: str) -> bool:
    """An address may stand beside the position of a start or an end, but not in its place."""
    end = "end" if column.title.has("end") else "start"
    return any(field.partition("_")[0] == end for field, _ in taken)


_WHOSE = "vehicle driver"
_WHEN = f"{_WHOSE} shift route time time_unit clock window span"
_HOW_LONG = f"{_WHOSE} shift route total time time_unit duration"
_WHERE = f"{_WHOSE} depot place position degrees"
_LABEL = Kind("text", lambda column: not column.are_flags, admits=lambda _: True)
_PLACE = Kind("a depot's id, a position or anywhere", _are_places).strictly
_DEPOTS = Kind("a depot's id", _are_places).strictly
_METRES = kinds.size(METRES_IN)
_A_DAY = kinds.length(USUAL_DAY)
_BREAK_ENDS = "break_earliest break_latest break_from break_to"
# For titles that could be either of two fields.
_ADVICE = {
    "number, no, nombre": "it is count if it says how many there are, or else id",
    "cost per hour, hourly cost, hourly rate, rate per hour": "it is duration cost (per hour) "
    "if the whole day is paid, or driving cost (per hour) if only the driving is",
    "break after, break after h, break after min, break every": "it is break after driving or "
    "break after work if it is a length of time, or else break from",
    "wage, wages, pay": "give the title its unit, as in wage (per hour)",
    "wage per day, wages per day, pay per day, daily wage": "add it to fixed cost",
    "overtime, overtime rate, overtime pay, overtime wage": "overtime after is the length of "
    "a usual day, and overtime cost (per hour) is what a longer one costs on top of the wage",
}

# An entry has a name, a kind of value, whole titles, and phrases of roles.
# fmt: off
FLEET = Layout(FLEET_ROLES, "fleet_columns", advice=_ADVICE, fields=[
    Field("count", WHOLE, "number of vehicles, vehicle count, qty, quantity, how many, anzahl, "
          "quantité, cantidad, liczba, ilość",
          "count/available vehicles | count available; available count | vehicle", is_usual=True),
    Field("driver", _LABEL, "", "driver | vehicle name key", several="any"),
    Field("type", _LABEL, "kind, vehicle type, Fahrzeugtyp, Typ, tipo", "kind | vehicle name key",
          several="any"),
    Field("id", _LABEL.where(_are_ids), "vehicle id", "plate/key | vehicle plate key",
          several="any"),
    Field("name", _LABEL.where(lambda c: not (c.are_flags or c.are_amounts)),
          "vehicle, vehicle name, Fahrzeug, véhicule, nom, vehículo, pojazd, nazwa",
          "vehicle | name; vehicles", several="any", is_usual=_tells_rows_apart),
    Field("available", kinds.AVAILABLE, "", f"available | {_WHOSE} today",
          several="any", is_usual=lambda c, _: c.are_marks or not c.are_amounts),
    Field("unavailable", FLAG, "", f"out | {_WHOSE} today road", several="any", is_usual=True),
    Field("returns", FLAG, "", "returns | to depot start", means="returns to its depot"),
    Field("gross_weight", kinds.size(TONNES_IN), "gross vehicle weight, max gross weight, gvw, "
          "gvwr, gvm, mam, zulässiges Gesamtgewicht, zul Gesamtgewicht, zulässige Gesamtmasse, "
          "zGG, zGM, PTAC, MMA, DMC", means="gross weight, for the roads"),
    Field("height", _METRES, "vehicle height, Höhe, Fahrzeughöhe, hauteur, altura, wysokość"),
    Field("width", _METRES, "vehicle width, Breite, Fahrzeugbreite, largeur, anchura, szerokość"),
    Field("length", _METRES, "vehicle length, Länge, Fahrzeuglänge, longueur, largo, długość"),
    Field("capacity", Kind("a number", _are_capacities, units=None, unit=_measure_in), _CAPACITIES,
          "capacity/load/load_unit | vehicle upper total load load_unit",
          several="measured", is_usual=True),
    _break_after("driving", "break after drive, break after driving time"),
    _break_after("work", "break after working, break after working time"),
    Field("break_window", RANGE, "break windows, Pausenfenster, okno przerwy",
          f"pause window | {_WHEN}; pause between | {_WHEN} opens",
          rivals=f"{_BREAK_ENDS} break_hours"),
    Field("break_earliest", MOMENT, "",
          f"pause earliest | {_WHEN} opens; pause window opens | {_WHEN}", rivals="break_from"),
    Field("break_latest", MOMENT, "",
          f"pause latest | {_WHEN} opens; pause window closes | {_WHEN}", rivals="break_to"),
    Field("break_hours", RANGE.where(lambda c: c.has_clock_ranges), "", f"pause | {_WHEN}",
          rivals=_BREAK_ENDS),
    Field("break", kinds.LENGTH.where(_are_breaks), "breaks, break duration, break length, Pause, "
          "pausa, descanso, przerwa", f"pause | {_HOW_LONG}", means="length of a break"),
    Field("break_to", MOMENT, "", f"pause closes | {_WHEN} latest"),
    Field("break_from", MOMENT.where(_are_break_starts), "", f"pause | {_WHEN} opens"),
    Field("shift", RANGE, "working hours, schicht, horaires, turno, zmiana, godziny pracy",
          f"shift/window/time | {_WHEN}", rivals="shift_start shift_end", is_usual=True),
    Field("shift_start", MOMENT, "start time, shift from, earliest start, available from, "
          "schichtbeginn, arbeitsbeginn, heure de début, hora de inicio, inicio turno, "
          "początek zmiany", f"earliest/opens | {_WHEN}", is_usual=True),
    Field("shift_end", MOMENT, "end time, shift to, latest end, latest return, available until, "
          "schichtende, arbeitsende, heure de fin, hora de fin, fin turno, koniec zmiany",
          f"latest/closes | {_WHEN}", is_usual=True),
    Field("max_driving", _A_DAY, "max driving time, max drive time, max travel time, max Lenkzeit",
          f"upper driving | {_HOW_LONG}"),
    Field("max_duration", _A_DAY, "max route duration, max working time, max Dauer, "
          "max Arbeitszeit, durée max, duración máxima, maks czas pracy",
          f"upper time/time_unit/duration | {_HOW_LONG}; shift duration/time_unit | {_HOW_LONG}",
          is_usual=True),
    Field("max_distance", kinds.DISTANCE, "max Strecke, distance max, distancia máxima, "
          "maks dystans", f"upper distance/km | {_WHOSE} route total driving; span | vehicle km"),
    Field("max_stops", WHOLE, "max drops, max visits, max Stopps, arrêts max, max paradas",
          f"upper stops | {_WHOSE} route count", is_usual=True),
    Field("reloads", WHOLE, "max reloads", rivals="trips"),
    Field("trips", WHOLE, "", f"trips | {_WHOSE} upper route count",
          means="the most trips in a day"),
    Field("distance_cost", kinds.PRICE_OF_DISTANCE, "cost per km, cost/km, Kosten pro km, "
          "Kosten je km, coût par km, coste por km, koszt za km",
          "cost km/distance | vehicle variable"),
    Field("driving_cost", RATE, "", "cost driving | vehicle variable time time_unit"),
    Field("duration_cost", RATE, "",
          f"wage | {_WHOSE} cost time_unit hourly; driver cost | time_unit hourly", means="wage"),
    Field("overtime_after", kinds.length(USUAL_DAY, 12 * 60)),
    Field("overtime_cost", RATE),
    Field("fixed_cost", kinds.PRICE, "fixed costs, cost per day, cost per vehicle, daily cost, "
          "Fixkosten, coût fixe, coste fijo, costo fijo, koszt stały",
          "cost fixed | vehicle route"),
    Field("speed_factor", kinds.FACTOR, rivals="speed"),
    Field("speed", kinds.SPEED, "", "speed/speed_unit | vehicle average driving"),
    Field("profile", kinds.WORD, "routing profile, vehicle profile, travel mode, Profil"),
    *_position("start", ""),
    *_position("end", "end"),
    Field("end", _PLACE, "end depot, end location, zielort, dépôt d'arrivée",
          f"end | {_WHERE} key name lat lon", means="where it ends", is_usual=_names_places),
    Field("start", _PLACE, "start depot, depot, home depot, start location, startort, "
          "dépôt de départ, almacén, magazyn, baza", f"start/depot | {_WHERE} key name lat lon",
          means="where it starts", is_usual=_names_places),
    Field("reload_at", _DEPOTS, "tip at, reload depot, reload depots, tipping site, landfill, "
          "Deponie, décharge, vertedero, wysypisko, recharger à, recargar en, descargar en",
          "reload at/depot/place/places | key name", means="where it reloads or tips",
          is_usual=lambda c, own: not c.numbers and any(map(own.is_id, c.texts))),
    Field("skills", kinds.WORDS_OR_FLAGS, "skill, equipment, capabilities, Ausstattung, "
          "Fähigkeiten, compétences, habilidades, wyposażenie", f"skills | {_WHOSE}",
          several="any", claims=_skills, is_usual=lambda c, _: c.are_marks or not c.are_amounts),
    Field(DETAIL, _LABEL, "",
          f"contact/remark/looks/currency/name | {_WHOSE} key name contact kind; fuel card | key",
          several="any"),
    Field(DETAIL, _LABEL, "", f"address | {_WHERE} start end key", several="any", claims=_homes),
    Field(DETAIL, _LABEL, "", f"address | {_WHERE} start end", several="any", agrees=_is_placed),
])
# fmt: on
