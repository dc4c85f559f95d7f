"""Fleet tables in other words than ours."""

import pytest

from vrptw import Break, InputError, Vehicle, read

from ...support.fleet_tables import STOPS, fleet_of, has_note, van, workbook


@pytest.mark.parametrize(
    "titles",
    [
        "Vehicle type,Qty,Payload (kg),Start time,End time,Cost per day",
        "vehicle_id,quantity,max_load_kg,shift from,shift to,daily cost",
        "Fahrzeug,Anzahl,Nutzlast (kg),Schichtbeginn,Schichtende,Fixkosten",
        "Véhicule,Quantité,Capacité kg,Heure de début,Heure de fin,Coût fixe",
        "Vehículo,Cantidad,Capacidad (kg),Hora de inicio,Hora de fin,Coste fijo",
        "Pojazd,Liczba,Ładowność [kg],Początek zmiany,Koniec zmiany,Koszt stały",
        "name,count,Max weight (kg),shift start,shift end,fixed cost",
    ],
)
def test_other_titles(titles):
    expected = Vehicle(name="van", count=2, capacity=(90,), shift=(420, 900), fixed_cost=40)
    assert fleet_of(f"{titles}\nvan,2,90,7:00,15:00,40").fleet == (expected,)


@pytest.mark.parametrize(
    ("title", "cell", "rule", "value"),
    [
        ("max hours", "8", "max_duration", 480),
        ("Maximum driving time (h)", "4", "max_driving", 240),
        ("max km", "80", "max_distance", 80),
        ("max kg", "80", "capacity", (80,)),
        ("Pause", "30", "breaks", (Break(30, after_work=360),)),
        ("speed factor", "80%", "speed_factor", 0.8),
        ("fixed cost", "$1,200.50", "fixed_cost", 1200.5),
        ("cost per km", "0.45 €", "distance_cost", 0.45),
    ],
)
def test_other_cells(title, cell, rule, value):
    assert getattr(van(title, cell), rule) == value


@pytest.mark.parametrize(
    ("title", "cell", "advice"),
    [
        ("max trips", "0", "a whole number from 1"),
        ("break end", "13:00", "a length, or both its ends"),
        ("max distance (miles)", "5", "not converted"),
        ("speed factor", "50", "km/h go in speed"),
    ],
)
def test_what_is_unclear_gets_advice(title, cell, advice):
    with pytest.raises(InputError, match=advice):
        van(title, cell)


def test_a_sheet_in_another_language_is_the_fleet():
    stops = [list(STOPS), *zip(*STOPS.values(), strict=True)]
    book = workbook(Kunden=stops, Fahrzeuge=[["Fahrzeug", "Anzahl", "Fixkosten"], ["van", 2, 9]])
    assert read(book, speed=60).fleet == (Vehicle(name="van", count=2, fixed_cost=9),)


def test_a_unit_that_only_the_capacity_has_is_noted():
    assert has_note(fleet_of("capacity\n8 t", {"demand": [0, 1, 2]}), "the capacity is in t")
