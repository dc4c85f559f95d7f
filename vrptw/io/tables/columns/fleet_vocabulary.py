"""Other titles for the columns of a fleet table, in the languages of `vocabulary`."""

from __future__ import annotations

from .measures import spelling
from .vocabulary import (
    CLOCK_FORMATS,
    DEPOTS,
    DRIVERS,
    MONEY,
    NEEDS,
    QUANTITIES,
    ROLES,
    VEHICLES,
    Phrase,
)


def _spellings(titles: str) -> tuple[str, ...]:
    return tuple(map(spelling, titles.split(",")))


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# Whole titles, which mean their field whatever the cells hold. Add new words to FLEET_ROLES.
SYNONYMS = {
    "count": _spellings(
        "number of vehicles, vehicle count, qty, quantity, how many, anzahl, quantité, cantidad, "
        "liczba, ilość"
    ),
    "start": _spellings(
        "start depot, depot, home depot, start location, startort, dépôt de départ, almacén, "
        "magazyn, baza"
    ),
    "end": _spellings("end depot, end location, zielort, dépôt d'arrivée"),
    "shift": _spellings("working hours, schicht, horaires, turno, zmiana, godziny pracy"),
    "shift_start": _spellings(
        "start time, shift from, earliest start, available from, schichtbeginn, arbeitsbeginn, "
        "heure de début, hora de inicio, inicio turno, początek zmiany"
    ),
    "shift_end": _spellings(
        "end time, shift to, latest end, latest return, available until, schichtende, "
        "arbeitsende, heure de fin, hora de fin, fin turno, koniec zmiany"
    ),
    "max_duration": _spellings(
        "max route duration, max working time, max Dauer, max Arbeitszeit, durée max, "
        "duración máxima, maks czas pracy"
    ),
    "max_driving": _spellings("max driving time, max drive time, max travel time, max Lenkzeit"),
    "max_distance": _spellings("max Strecke, distance max, distancia máxima, maks dystans"),
    "max_stops": _spellings("max drops, max visits, max Stopps, arrêts max, max paradas"),
    "skills": _spellings(
        "skill, equipment, capabilities, Ausstattung, Fähigkeiten, compétences, habilidades, "
        "wyposażenie"
    ),
    "break": _spellings("breaks, break duration, break length, Pause, pausa, descanso, przerwa"),
    "break_window": _spellings("break windows, Pausenfenster, okno przerwy"),
    "profile": _spellings("routing profile, vehicle profile, travel mode, Profil"),
    "reloads": _spellings("max reloads"),
    "fixed_cost": _spellings(
        "fixed costs, cost per day, cost per vehicle, daily cost, Fixkosten, coût fixe, "
        "coste fijo, costo fijo, koszt stały"
    ),
    "distance_cost": _spellings(
        "cost per km, cost/km, Kosten pro km, Kosten je km, coût par km, coste por km, koszt za km"
    ),
}
# Words that a measure may follow, as in "payload (kg)".
CAPACITIES = (
    "max capacity, capacity, payload, max load, kapazität, kapazitaet, nutzlast, capacité, "
    "capacite, charge utile, capacidad, ładowność, ladownosc, pojemność"
)
# These set no rule. Without a name, the first label that is there serves as one.
LABELS = _spellings(
    "vehicle, id, kind, type, vehicle type, vehicle id, vehicle name, Fahrzeug, Fahrzeugtyp, Typ, "
    "véhicule, nom, vehículo, tipo, pojazd, nazwa"
)
REMARKS = _spellings(
    "note, notes, comment, comments, description, remarks, Bemerkung, remarque, notas, uwagi"
)
SHEETS = _spellings(
    "vehicles, fleet, Fahrzeuge, Fuhrpark, Flotte, véhicules, vehículos, flota, pojazdy"
)
ADVICE = {
    title: advice
    for titles, advice in {
        "number, no, nombre": "it is count if it says how many there are, or else id",
        "cost per hour, hourly cost, hourly rate, rate per hour": "it is duration cost (per hour) "
        "if the whole day is paid, or driving cost (per hour) if only the driving is",
        "wage, wages, pay": "give the title its unit, as in wage (per hour)",
        "wage per day, wages per day, pay per day, daily wage": "add it to fixed cost",
        "overtime, overtime rate, overtime pay, overtime wage": "overtime after is the length of "
        "a usual day, and overtime cost (per hour) is what a longer one costs on top of the wage",
    }.items()
    for title in _spellings(titles)
}
KILOMETRES = _set("km kms kilometre kilometres kilometer kilometers")
MILES = _set("mi mile miles")
# In km/h, by their spelling.
SPEED_UNITS = {"kmh": 1.0, "kph": 1.0, "kmph": 1.0, "kmhr": 1.0, "kmperhour": 1.0, "mph": 1.609344}
# Cells that say whether a vehicle can be used, beside yes and no.
IN_SERVICE = _spellings(
    "available, active, ok, ready, in service, working, on road, operational, enabled, aktiv, "
    "verfügbar, disponible, actif, activo, dostępny, aktywny"
)
OUT_OF_SERVICE = _spellings(
    "unavailable, not available, inactive, out of service, off road, off the road, off, vor, "
    "maintenance, in maintenance, repair, in repair, workshop, in workshop, garage, broken, sold, "
    "disabled, sick, holiday, inaktiv, Werkstatt, defekt, indisponible, inactivo, niedostępny"
)

# What a word can do in a title that is made of several.
FLEET_ROLES = ROLES | {
    "filler": ROLES["filler"] | MONEY | _set("is for a allowed pro par por za"),
    "vehicle": VEHICLES | _set("veh"),
    "vehicles": _set("vehicles vans trucks lorries cars bikes fahrzeuge vehicules vehiculos"),
    "count": _set("count number num no nr qty quantity n total size anzahl nombre"),
    "driver": DRIVERS | _set("employee engineer operator"),
    "plate": _set(
        "reg registration plate plates licence license rego vrm vrn vin callsign kennzeichen "
        "immatriculation matricula placa rejestracja rejestracyjny"
    ),
    "kind": _set("type kind class category model make typ tipo"),
    "name": _set("name label title nom nombre nazwa bezeichnung"),
    "key": _set("id no nr num number code ref reference key unit nummer numero codigo numer"),
    "contact": _set("phone mobile cell tel telephone telefon handy telefono email contact"),
    "upper": ROLES["upper"] | _set("limit maks maximal maximale maxima"),
    "capacity": _set(
        "capacity capacities cap payload carrying kapazitat nutzlast zuladung capacite capacidad "
        "ladownosc pojemnosc"
    ),
    "load": _set("load loading cargo freight space spaces places ladung charge carga")
    | {word for word in QUANTITIES if word not in ROLES["load unit"]},
    "total": _set("total gesamt"),
    "shift": _set(
        "shift work working workday duty operating available availability schicht arbeits dienst "
        "travail trabajo turno jornada pracy zmiany"
    ),
    "clock": CLOCK_FORMATS,
    "opens": ROLES["opens"] | _set("depart departure leave leaves abfahrt"),
    "closes": ROLES["closes"] | _set("return back ruckkehr"),
    "duration": ROLES["duration"] | _set("length"),
    "route": _set("route tour day daily"),
    "driving": _set("driving drive travel lenk fahr conduite conduccion jazdy"),
    "distance": _set("distance dist range mileage strecke reichweite distancia dystans"),
    "km": KILOMETRES,
    "stops": _set("stops drops visits orders jobs tasks deliveries customers calls stopps"),
    "trips": _set("trips runs rounds tours"),
    "break": _set("break breaks lunch rest meal pause pausen mittags dejeuner descanso przerwa"),
    "between": _set("between zwischen entre"),
    "cost": _set("cost costs price rate fee kosten cout coste costo koszt"),
    "fixed": _set("fixed fix startup start up setup base hire rental use usage day daily"),
    "wage": _set("wage wages pay labour labor lohn salaire salario stawka"),
    "hourly": _set("hourly"),
    "overtime": _set("overtime uberstunden ueberstunden nadgodziny"),
    "variable": _set("variable running unit"),
    "speed": _set("speed velocity geschwindigkeit tempo vitesse velocidad predkosc"),
    "speed unit": frozenset(SPEED_UNITS),
    "average": _set("average avg mean durchschnitts moyenne media srednia"),
    "available": _set(
        "available availability active status enabled use used service working aktiv verfugbar "
        "einsatzbereit disponible actif activo dostepny aktywny"
    ),
    "today": _set("today heute"),
    "out": _set(
        "unavailable inactive disabled out off workshop repair maintenance vor broken down sold "
        "holiday vacation leave sick ill absent urlaub krank defekt werkstatt abwesend"
    ),
    "weekday": _set(
        "mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday "
        "saturday sunday weekend weekends montag dienstag mittwoch donnerstag freitag samstag"
    ),
    "road": _set("road service"),
    "returns": _set("return returns roundtrip round"),
    "to": _set("to must trip"),
    "start": _set("start starts starting origin from source departure"),
    "end": _set("end ends ending finish destination return ziel"),
    "depot": DEPOTS | _set("home base based yard hub garage branch"),
    "place": _set("location loc place point site node ort standort"),
    "skills": NEEDS | _set("features feature equipment capabilities tags qualifications"),
}
_WHOSE = ("vehicle", "driver")
_WHEN = (*_WHOSE, "shift", "route", "time", "time unit", "clock", "window", "span")
_HOW_LONG = (*_WHOSE, "shift", "route", "total", "time", "time unit", "duration")
_HOW_MUCH = ("vehicle", "upper", "total", "load", "load unit")
_WHERE = (*_WHOSE, "depot", "place", "position", "degrees")
# A title may fit several. Its cells then decide, in this order.
FLEET_PHRASES = (
    Phrase("count", ("count", "vehicles"), ("available",)),
    Phrase("driver", ("driver",), ("vehicle", "name", "key")),
    Phrase("details", ("contact",), (*_WHOSE, "key", "name")),
    Phrase("type", ("kind",), ("vehicle", "name", "key")),
    Phrase("id", ("plate",), ("vehicle", "key")),
    Phrase("id", ("key",), ("vehicle",)),
    Phrase("name", ("vehicle",), ("name",)),
    Phrase("name", ("vehicles",)),
    Phrase("available", ("available",), (*_WHOSE, "today")),
    Phrase("unavailable", ("out",), (*_WHOSE, "today", "road")),
    Phrase("count", ("available", "vehicles")),
    Phrase("count", ("available", "count"), ("vehicle",)),
    Phrase("returns", ("returns",), ("to", "depot", "start")),
    Phrase("capacity", ("capacity",), _HOW_MUCH),
    Phrase("capacity", ("load",), _HOW_MUCH),
    Phrase("capacity", ("load unit",), _HOW_MUCH),
    Phrase("break_window", ("break", "window"), _WHEN),
    Phrase("break_window", ("break", "between"), (*_WHEN, "opens")),
    Phrase("break_earliest", ("break", "earliest"), (*_WHEN, "opens")),
    Phrase("break_earliest", ("break", "window", "opens"), _WHEN),
    Phrase("break_latest", ("break", "latest"), (*_WHEN, "opens")),
    Phrase("break_latest", ("break", "window", "closes"), _WHEN),
    Phrase("break_from", ("break", "opens"), _WHEN),
    Phrase("break_to", ("break", "closes"), (*_WHEN, "latest")),
    Phrase("break_hours", ("break",), _WHEN),
    Phrase("break", ("break",), _HOW_LONG),
    Phrase("break_from", ("break",), _WHEN),
    Phrase("shift", ("shift",), _WHEN),
    Phrase("shift", ("window",), _WHEN),
    Phrase("shift", ("time",), _WHEN),
    Phrase("shift_start", ("earliest",), (*_WHEN, "opens")),
    Phrase("shift_start", ("opens",), _WHEN),
    Phrase("shift_end", ("latest",), (*_WHEN, "closes")),
    Phrase("shift_end", ("closes",), _WHEN),
    Phrase("max_driving", ("upper", "driving"), _HOW_LONG),
    *(Phrase("max_duration", ("upper", r), _HOW_LONG) for r in ("time", "time unit", "duration")),
    Phrase("max_duration", ("shift", "duration"), _HOW_LONG),
    Phrase("max_duration", ("shift", "time unit"), _HOW_LONG),
    Phrase("max_distance", ("upper", "distance"), (*_WHOSE, "route", "total", "driving", "km")),
    Phrase("max_distance", ("upper", "km"), (*_WHOSE, "route", "total", "driving")),
    Phrase("max_distance", ("span",), ("vehicle", "km")),
    Phrase("max_stops", ("upper", "stops"), (*_WHOSE, "route", "count")),
    Phrase("trips", ("trips",), (*_WHOSE, "upper", "route", "count")),
    Phrase("distance_cost", ("cost", "km"), ("vehicle", "distance", "variable")),
    Phrase("distance_cost", ("cost", "distance"), ("vehicle", "variable")),
    Phrase("driving_cost", ("cost", "driving"), ("vehicle", "variable", "time", "time unit")),
    Phrase("duration_cost", ("wage",), (*_WHOSE, "cost", "time unit", "hourly")),
    Phrase("duration_cost", ("driver", "cost"), ("time unit", "hourly")),
    Phrase("fixed_cost", ("cost", "fixed"), ("vehicle", "route")),
    Phrase("speed", ("speed",), ("vehicle", "average", "driving", "speed unit")),
    Phrase("speed", ("speed unit",), ("average",)),
    *(Phrase(f"start_{r}", (r,), (*_WHERE, "start")) for r in ("lat", "lon", "x", "y")),
    *(Phrase(f"end_{r}", (r, "end"), _WHERE) for r in ("lat", "lon", "x", "y")),
    Phrase("end", ("end",), (*_WHERE, "key", "name", "lat", "lon")),
    Phrase("start", ("start",), (*_WHERE, "key", "name", "lat", "lon")),
    Phrase("start", ("depot",), (*_WHERE, "key", "name", "lat", "lon")),
    Phrase("skills", ("skills",), _WHOSE),
)
# A column whose title has such a word may be a rule, whatever its cells hold.
RULE_ROLES = (
    *("capacity", "upper", "shift", "break", "speed", "skills", "out", "weekday"),
    *("cost", "wage", "overtime"),
)
