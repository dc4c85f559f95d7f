"""Tables whose stops, depots and vehicles have addresses in place of positions."""

import csv
from pathlib import Path

import numpy as np
import pytest

from vrptw import InputError, read

from ..support.houses import Houses
from ..support.town import at, write_town

POINTS = [(3, 8), (0, 0), (6, 2), (8, 8)]
STREETS, NUMBERS = ["Yard Lane", "Mill Road", "Mill Road", "High Street"], ["1", "2", "7a", "30"]
WHOLE = [f"{number} {street}, Ashford" for street, number in zip(STREETS, NUMBERS, strict=True)]
IDS = ["depot", "A", "B", "C"]


@pytest.fixture
def roads(town):
    houses = Houses()
    for point, *parts in zip(POINTS, STREETS, NUMBERS, strict=True):
        houses.house(point, *parts, "01234", "Ashford")
    return write_town(town.with_name("houses.osm"), extra=str(houses))


def assert_at(day, *which):
    assert day.latlon == pytest.approx(np.array([at(*POINTS[own]) for own in which]))


@pytest.mark.parametrize(
    "columns",
    [
        {"Address": WHOLE},
        {"Lieferadresse": WHOLE, "Rechnungsadresse": WHOLE[::-1], "Email address": ["a@b.c"] * 4},
        {"Address": WHOLE[::-1], "Shipping Address": WHOLE},
        {"Straße": STREETS, "Nr.": NUMBERS, "PLZ": [1234] * 4, "Ort": ["Ashford"] * 4},
        {"House number": NUMBERS, "Street name": STREETS, "County": ["Kent"] * 4},
        {"Straat": STREETS, "Huisnummer": [1, 2, 7.0, 30], "Toevoeging": [None, None, "A", None]},
        {"Street": STREETS, "Nr": ["1.0", "2.0", "7a", "30.0"], "Postcode": ["1234.0"] * 4},
        {"Address1": ["Unit 4"] * 4, "Address2": WHOLE, "City": ["Ashford"] * 4},
        {"Shipping Street": [f"{own}, Flat 2" for own in WHOLE], "Shipping Address1": WHOLE},
    ],
)
def test_an_address_may_stand_in_one_column_or_in_several(roads, columns):
    day = read({"id": IDS} | columns, roads=roads)
    assert_at(day, 0, 1, 2, 3)
    assert day.details["found at"][1] == "50.000000, 10.000000"


def test_the_user_may_name_the_columns(roads):
    stops = {"id": IDS, "Where": STREETS, "Door": NUMBERS}
    assert_at(
        read(stops, roads=roads, columns={"street": "Where", "house number": "Door"}), 0, 1, 2, 3
    )


def test_a_bare_list_needs_only_a_depot(roads, tmp_path):
    (path := tmp_path / "list.csv").write_text("Address\n2 Mill Road\n30 High Street\n")
    assert_at(read(path, roads=roads, depot="1 Yard Lane"), 0, 1, 3)


def test_a_last_row_is_not_taken_for_a_total_or_a_footer(roads, tmp_path):
    lines = [
        "name;address",
        "depot;1 Yard Lane",
        "Total;2 Mill Road",
        "",
        "Note: back door;30 High St",
    ]
    (path := tmp_path / "list.csv").write_text("\n".join([*lines, "Printed on 3 May;"]))
    assert_at(read(path, roads=roads), 0, 1, 3)


def test_only_rows_of_the_day_without_a_position_are_looked_up(roads):
    stops = {"id": IDS, "address": [*WHOLE[:1], "nowhere", "50.004, 10.018", "gone"]}
    stops |= {"lat": [None, 50, None, None], "lon": [None, 10, None, None]}
    assert_at(read(stops | {"status": [None, "open", "open", "cancelled"]}, roads=roads), 0, 1, 2)


def test_depots_and_homes_may_be_addresses(roads):
    stops = {"id": ["A"], "address": WHOLE[1:2]}
    depots = {"id": ["Yard"], "street": STREETS[:1], "house number": [1]}
    fleet = {"name": ["x", "y"], "start": ["Yard", WHOLE[2]], "End address": [WHOLE[3], None]}
    day = read(stops, roads=roads, depots=depots, fleet=fleet)
    assert_at(day, 0, 2, 3, 1)
    assert [(vehicle.start, vehicle.end) for vehicle in day.fleet] == [(0, 2), (1, None)]
    homes = [{"name": "x", "Home street": "Yard Lane 1", "Home postcode": "01234"}]
    assert_at(read({"id": IDS[:2], "address": WHOLE[:2]}, roads=roads, fleet=homes), 0, 1)


def test_a_drivers_bare_address_is_not_taken_for_a_start(roads):
    with pytest.raises(InputError, match="column 'address'"):
        read({"id": IDS, "address": WHOLE}, roads=roads, fleet=[{"name": "x", "address": WHOLE[1]}])


def test_each_end_of_a_trip_has_its_address(roads):
    trips = {"id": [1, 2], "Pickup address": WHOLE[1:3], "Dropoff address": WHOLE[2:]}
    day = read(trips, roads=roads, depot=WHOLE[0])
    assert_at(day, 0, 1, 2, 2, 3)
    assert day.pairs == ((1, 2), (3, 4))


def test_all_that_are_not_found_come_in_one_error(roads):
    stops = {"id": range(60), "address": ["3 Mill Road"] * 58 + [WHOLE[1], None]}
    with pytest.raises(InputError) as caught:
        read(stops, roads=roads, depot="1 Yart Lane", fleet=[{"name": "x", "start": "9 High St"}])
    for words in (
        "61 of 62 addresses were not found",
        "row 58: '3 Mill Road' is not in the map; it may be Mill Road 2, 01234 Ashford (50.0000",
        "row 60: it has neither",
        "depot (--depot): '1 Yart Lane' is not in the map; it may be Yard Lane 1",
        "the fleet: row 1, start: '9 High St'",
    ):
        assert words in str(caught.value)


def test_addresses_need_a_map_that_has_some(town):
    with pytest.raises(InputError, match="holds no addresses"):
        read({"id": IDS, "address": WHOLE}, roads=town)
    with pytest.raises(InputError, match="give a map file"):
        read({"id": IDS, "address": WHOLE}, speed=30)


@pytest.mark.parametrize("copy", ["copy.csv", "copy.xlsx"])
def test_inspect_writes_the_table_again_with_its_positions(roads, cli, copy):
    rows = zip(IDS, [*WHOLE[:3], "31 High St"], ["0", "1,5", "2", "1,250"], "-=@x", strict=True)
    lines = [f"{name};{address};{kg};{note}1+1" for name, address, kg, note in rows]
    Path("day.csv").write_text("\n".join(["id;address;kg;notes", *lines]))
    options = ("--roads", roads, "--capacity", 9)
    run = cli("inspect", "day.csv", *options, "-o", copy)
    assert (run.exit_code, "Found 3 of 4 addresses" in run.stdout) == (2, True)
    assert (
        "'7a Mill Road, Ashford' is Mill Road 7a, 01234 Ashford (50.004000, 10.018000)"
        in run.stdout
    )
    with pytest.raises(InputError, match=r"an address was not found .*\n  row 5: '31 High St'"):
        read(copy, roads=roads, capacity=9)
    if copy.endswith(".csv"):
        text = Path(copy).read_text()
        assert ";'=1+1;50,000000;10,000000" in text
        Path(copy).write_text(text.replace("x1+1;;", "x1+1;50,016;10,024"))
        day = read(copy, speed=30, capacity=9)
        assert_at(day, 0, 1, 2, 3)
        assert day.demand.tolist() == [0, 1.5, 2, 1.25]
    assert "never overwritten" in cli("inspect", "day.csv", *options, "-o", "day.csv").stderr


def test_a_list_of_addresses_gives_a_plan_that_check_accepts(roads, cli):
    with Path("day.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("Name", "Address"), *zip(IDS, WHOLE, strict=True)])
    assert (
        cli("solve", "day.csv", "--roads", roads, "--work-limit", 1e4, "-o", "p.csv").exit_code == 0
    )
    assert "50.016000, 10.024000" in Path("p.csv").read_text()
    assert cli("check", "day.csv", "p.csv", "--roads", roads).exit_code == 0


def test_a_village_counts_as_the_town(roads):
    with pytest.raises(InputError, match="is not in the map"):
        read(
            {"id": IDS[:2], "Address": ["1 Yard Lane"] * 2, "Village": ["Elsewhere"] * 2},
            roads=roads,
        )


def test_a_flat_beside_a_slash_is_not_taken_for_a_neighbour(town):
    houses = Houses()
    for number in ("2", "4", "6"):
        houses.house((0, 0), "Mill Road", number, "01234", "Ashford")
    roads = write_town(town.with_name("flats.osm"), extra=str(houses))
    typed = [f"Mill Road {number}" for number in ("2/4", "2-6", "6/2", "6/4", "2/6")]
    with pytest.raises(InputError, match=r"3 of 5 addresses .*\n  row 3.*\n  row 4.*\n  row 5"):
        read({"id": range(5), "Address": typed}, roads=roads, depot="0")
