"""Other titles for the columns of a fleet table, in the languages of `vocabulary`."""

from __future__ import annotations

from ..header.measures import spelling


def _spellings(titles: str) -> tuple[str, ...]:
    return tuple(map(spelling, titles.split(",")))


# A title that could mean two rules, such as "speed" or "break end", belongs in ADVICE instead.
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
        "number, no, nombre": "call it count if it says how many there are, or else name",
        "trips, max trips": "give reloads, which is one less",
        "speed, average speed, speed km/h": "give speed (--speed), and here a speed factor",
        "break start, break end, break from, break to, lunch": (
            "give its length under break, and when it may start under break window"
        ),
        "cost per hour, hourly cost": "only driving has a price, under driving cost (per hour)",
        "return to depot, returns": "for a vehicle that does not return, put anywhere under end",
    }.items()
    for title in _spellings(titles)
}
