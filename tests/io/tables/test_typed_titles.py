"""The titles that people give the columns of a table of stops."""

import pandas as pd
import pytest

from vrptw import InputError

from ...support.typed_tables import HEADER, MATRIX, ROWS, with_columns


@pytest.mark.parametrize(
    "header",
    [
        "point_id,gps_lat,gps_lng,order weight,tw_from,tw_to",
        "orderNo,customerLatitude,customerLongitude,Weight in kg,earliestDelivery,latestDelivery",
        "Stop Code,Lat,Lon,Total Qty,Deliver After,Deliver Before",
        "job id,lat,lon,number of pallets,tw_min,tw_max",
        "id,lat,lon,demand,earliest start time,latest start time",
        "id,lat,lon,demand,ready,deliver by",
        "Kundennummer,Breite,Länge,Gewicht (kg),Lieferzeitfenster von,Lieferzeitfenster bis",
        "Kunden-Nr.,Breitengrad,Laengengrad,Liefermenge,Frühestens,Spätestens",
        "Nom du client,Latitude,Longitude,Quantité,Heure de début,Heure de fin",
        "Client,Latitude,Longitude,Poids,De,À",
        "Client,Latitude,Longitude,Poids,Au plus tôt,Au plus tard",
        "Cliente,Latitud,Longitud,Cantidad,Hora de inicio,Hasta",
        "Klient,Szerokość geograficzna,Długość geograficzna,Ilość,Od,Do",
    ],
)
def test_titles_are_made_of_words(table, header):
    assert table(header, *ROWS) == table(HEADER, *ROWS)


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("Standzeit", 10),
        ("Servicezeit (Sek.)", 600),
        ("Durée", "10 mn"),
        ("Tiempo de servicio", "0:10"),
        ("Czas obsługi", 10),
        ("time on site", 10),
        ("visit duration in seconds", 600),
    ],
)
def test_titles_of_service(title, cell):
    assert with_columns({title: [None, cell, cell]}).service_time.tolist() == [0, 10, 10]


@pytest.mark.parametrize(
    "others",
    [
        {"Menge": [0, 5, 5], "order weight": [0, 7, 7], "Kunde": ["Lager", "x", "y"]},
        {"Bis": ["9:00"] * 3, "tw_to": ["9:00"] * 3, "window": ["1:00-3:00"] * 3},
        {"delivery from": ["Berlin", "Bonn", "Ulm"], "customer service": [1, 2, 3]},
        {"customer from": [2001, 2002, 2003], "slot": ["A1", "A2", "B7"]},
        {"delivery start": ["2025-03-01 09:00"] * 3, "position": [1, 2, 3]},
        {"delivery start": pd.to_datetime(["2025-03-01"] * 3), "gps": ["1, 2"] * 3},
        {"Breitengrad": [1, 2, 3], "Längengrad": [1, 2, 3], "Dauer": ["kurz"] * 3},
    ],
)
def test_a_standard_title_beats_any_other(others):
    due = {"due": ["18:00", "12:00", "13:00"]}
    assert with_columns(due | others, details="rest") == with_columns(due)


def test_an_inferred_column_leaves_a_complete_table_as_it_is(tmp_path):
    plain = {"lat": None, "lon": None}
    for gps in (["52, 13", "52.2, 13", "51.8, 13"], ["52, 13", "0, 0", "unknown"]):
        assert with_columns(plain | {"gps": gps}, **MATRIX) == with_columns(plain, **MATRIX)
    for cells in ([None, "x", "y"], ["tour", "tour", "tour"]):
        assert with_columns({"id": None, "order id": cells}).ids == ("0", "1", "2")
    (tmp_path / "m.csv").write_text(",2,1,0\n2,0,7,6\n1,5,0,4\n0,3,2,0")
    options = MATRIX | {"duration": tmp_path / "m.csv"}
    numbered = with_columns({"id": None, "point_id": ["a", "b", "c"]}, **options)
    assert numbered.duration.tolist() == MATRIX["duration"]


def test_two_inferred_demands_are_refused():
    with pytest.raises(InputError, match="both 'Menge' and 'Gewicht' could be demand"):
        with_columns({"demand": None, "Menge": [0, 1, 1], "Gewicht": [0, 2, 2]})
