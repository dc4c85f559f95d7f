"""Which rows of a table are stops or the depot, and where they are."""

import pytest

from vrptw import InputError, read

from ...support.paths import DATA
from ...support.typed_tables import DEPOT, HEADER, MATRIX, NORTH, ROWS, SOUTH, noted, with_columns

# Places


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("gps", "52.2 13.5"),
        ("Koordinaten", "52,2; 13,5"),
        ("coordinates", "52,2, 13,5"),
        ("lat/lng", "(52.2,13.5)"),
        ("lon,lat", "13.5, 52.2"),
        ("location", (52.2, 13.5)),
        ("geometry", "POINT (13.5 52.2)"),
        ("position", "13.5° E, 52.2° N"),
        ("position", "52°12'0\"N 13°30'0\"E"),
    ],
)
def test_a_position_in_one_cell(title, cell):
    instance = with_columns({"lat": None, "lon": None, title: [cell] * 3})
    assert instance.latlon[1].tolist() == [52.2, 13.5]


def test_angles_and_plane_positions():
    assert with_columns({"lon": ["3° W", "3.5W", -3]}).latlon[:, 1].tolist() == [-3, -3.5, -3]
    plane = with_columns({"lat": None, "lon": None, "xy": ["0, 0", "300, 4", "5, 6"]})
    assert plane.coords.tolist() == [[0, 0], [300, 4], [5, 6]]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (
            {"lat": [0, 1, 1], "lon": [0, 1, 1]},
            "row 1: the depot is at latitude and longitude 0, 0",
        ),
        ({"lat": [37, 37.1, -122], "lon": [-122, -122, 37]}, "row 3.*may be swapped"),
        ({"lat": [52, None, 52]}, "row 2, column 'lat': the cell is empty"),
        ({"lat": [52, "52 E", 52]}, "row 2, column 'lat'"),
        (
            {"lat": None, "lon": None, "gps": ["52, 13", "52,2,13", "52, 13"]},
            "row 2.*not a position",
        ),
    ],
)
def test_a_place_that_cannot_be_is_refused(columns, message):
    with pytest.raises(InputError, match=message):
        with_columns(columns)


def test_a_matrix_needs_no_positions():
    for columns in ({"lat": [52, None, 52]}, {"lat": [0] * 3, "lon": [0] * 3}):
        instance = with_columns(columns, **MATRIX)
        assert (instance.latlon, instance.duration.tolist()) == (None, MATRIX["duration"])


# Rows


@pytest.mark.parametrize(
    "lines",
    [
        (",°,°,[kg],hh:mm,hh:mm", *ROWS),
        ("id,lat,lon,trolleys,Uhr,Uhr", *ROWS),
        (*ROWS, "Total,,,3,,"),
        (*ROWS, "Summe:,,,3 kg"),
        (*ROWS, "Total (2 stops),,,3,,", "Ann Other"),
        (*ROWS, ",,,3,,"),
        (*ROWS, "Total,156,39,3,,"),
        ("--,---,---,-,,", *ROWS),
        (*ROWS, "Total of 2,Total of 2,Total of 2,3,,"),
        (*ROWS, "Total,,,a formula with no saved value,,"),
        (DEPOT, NORTH, "Subtotal,,,1,,", SOUTH, "Subtotal,,,2,,", "Grand total,,,3,,"),
        (DEPOT, NORTH, HEADER, SOUTH),
        (DEPOT, ",".join(["Tour 1"] * 6), NORTH, SOUTH, ",".join(["3 March 2025"] * 6)),
        (*ROWS, "Printed on March 3, 2025", "Page 1 of 1,,,,,"),
        (*ROWS, "", "Acme Ltd"),
        (*ROWS, "* times are local"),
    ],
)
def test_rows_that_are_no_stops_are_left_out_and_named(table, lines):
    instance = table(HEADER, *lines)
    assert instance == table(HEADER, *ROWS)
    assert noted(instance, "rows that are not stops")


@pytest.mark.parametrize(
    "line",
    [
        "west",
        "Hotel Adler,,,,,",
        "Total,,,5,,",
        "Total,,,3,8:00,9:00",
        "Page Street Cafe,,,1,,",
        "west,tbd,tbd,tbd,,",
        ",".join(["#N/A"] * 6),
        ",".join(["a formula with no saved value"] * 6),
    ],
)
def test_a_stop_with_cells_missing_is_no_footer(table, line):
    with pytest.raises(InputError, match="row 5"):
        table(HEADER, *ROWS, line)


def test_a_customer_may_be_called_total(table):
    assert table(HEADER, *ROWS, "Total,52.1,13,3,,").ids[-1] == "Total"
    assert table("id,demand", "depot,0", "A,2", "Total,2", **MATRIX).ids[-1] == "Total"


def test_a_row_of_units_is_obeyed(table):
    rows = ("depot,52,13,0,7,18,0", "A,52.2,13,1,8,9,90")
    instance = table(f"{HEADER},service", ",,,kg,h,h,s", *rows)
    assert (instance.time_windows[1].tolist(), instance.service_time[1]) == ([480, 540], 1.5)
    with pytest.raises(InputError, match="the unit 'days' is unknown"):
        table(f"{HEADER},service", ",,,kg,h,h,days", *rows)


def test_two_orders_are_two_stops_and_share_a_row_of_the_matrix(table, tmp_path):
    instance = table(HEADER, *ROWS, NORTH, NORTH.replace("north", "north (2)"))
    assert instance.ids == ("depot", "north", "south", "north (3)", "north (2)")
    assert noted(instance, "north (3) in row 5")
    (tmp_path / "m.csv").write_text(",south,north,depot\nsouth,0,7,6\nnorth,5,0,4\ndepot,3,2,0")
    right = [[0, 2, 2, 3], [4, 0, 0, 5], [4, 0, 0, 5], [6, 7, 7, 0]]
    for duration in (tmp_path / "m.csv", MATRIX["duration"], right):
        instance = table(HEADER, DEPOT, NORTH, NORTH, SOUTH, **MATRIX | {"duration": duration})
        assert instance.duration.tolist() == right
    with pytest.raises(InputError, match="the table has 4 stops"):
        table(HEADER, *ROWS, "north,52.3,13,1,,", **MATRIX)


# The depot


@pytest.mark.parametrize(
    "name", ["Bakery (Depot)", "Lager", "Dépôt", "Almacén", "Magazyn", "HQ [Lager]"]
)
def test_words_for_the_depot(name):
    instance = with_columns({"id": ["Timber Depot", name, "B"], "demand": [1, 0, 2]})
    assert instance.ids == (name, "Timber Depot", "B")


def test_a_customer_may_have_such_a_name():
    for name, demand in (("Timber Depot", 0), ("Lager", 1), ("Warehouse", 1)):
        assert with_columns({"id": ["HQ", name, "B"], "demand": [0, demand, 2]}).ids[0] == "HQ"
    with pytest.raises(InputError, match="could be the depot"):
        with_columns({"id": ["C", "Lager", "Warehouse"], "demand": [2, 0, 0]})


def test_depot_takes_an_id_or_a_position(table):
    assert with_columns({"id": [5, 6, 7], "demand": [1, 2, 0]}, depot=7).ids == ("7", "5", "6")
    assert with_columns({"demand": [0, 1, 0]}, depot="b").ids == ("B", "depot", "A")
    clean = table(HEADER, *ROWS)
    for depot, shift in (
        ("52,13", "7am-6pm"),
        ((52, 13), ("7:00", 1080)),
        ("52,0; 13,0", "7-18 Uhr"),
    ):
        assert table(HEADER, NORTH, SOUTH, depot=depot, shift=shift) == clean
        assert table(HEADER, NORTH, "depot,,,,,9:00", SOUTH, depot=depot, shift=shift) == clean
    with pytest.raises(InputError, match=r"'Bakery', which is neither.*north"):
        table(HEADER, *ROWS, depot="Bakery")


def test_shift_joins_the_tables_times():
    night = with_columns({"due": [None, "2:00", None]}, shift="22:00-06:00")
    assert night.time_windows[:2].tolist() == [[1320, 1800], [0, 1560]]
    dated = with_columns({"due": [None, "2025-03-03 23:00", None]}, shift="22:00-06:00")
    assert dated.time_windows[:2].tolist() == [[1320, 1800], [0, 1380]]
    for shift in ("early", "7-18"):
        with pytest.raises(InputError, match="--shift"):
            with_columns({"due": [None, "9:00", None]}, shift=shift)


@pytest.mark.parametrize("option", ["ignore", "depot", "shift", "time_unit"])
def test_the_options_of_a_table_are_refused_elsewhere(option):
    with pytest.raises(InputError, match="only to a table"):
        read(DATA / "shortcut.vrp", **{option: "hours"})
