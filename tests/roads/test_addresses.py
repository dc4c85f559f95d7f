"""A typed address gives its own door, or else a question."""

import runpy

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ..support.houses import Houses, tags_of
from ..support.paths import ROOT
from ..support.town import at, require_osrm, write_town

# By where each is. A block is about 220 m, so no two are one place.
PLAIN = {
    (0, 0): ("Mill Road", "12", "TN23 1AA", "Ashford"),
    (1, 0): ("Mill Road", "12A", "TN23 1AA", "Ashford"),
    (2, 0): ("Saint John's Street", "3", "TN23 2BB", "Ashford"),
    (3, 0): ("North Avenue", "20-24", "", "Ashford"),
    (60, 0): ("Mill Road", "12", "TN25 9ZZ", "Birchley"),
    (0, 1): ("Rue de l'Église", "12 bis", "01000", "Saint-Denis-lès-Bourg"),
    (1, 1): ("Rue de l'Église", "12", "01000", "Saint-Denis-lès-Bourg"),
    (2, 1): ("Boulevard du 8 Mai 1945", "8", "01000", "Saint-Denis-lès-Bourg"),
    (0, 2): ("Eerste Helmersstraat", "7-H", "1054CX", "Amsterdam"),
    (1, 2): ("Burgemeester de Vlugtlaan", "140", "1063BS", "Amsterdam"),
    (2, 2): ("Van Baerlestraat", "5-2", "1071AL", "Amsterdam"),
    (0, 3): ("Bodastrasse", "2", "9497", "Lauf a.d.Pegnitz"),
    (1, 3): ("Bödastrasse", "11", "9497", "Lauf a.d.Pegnitz"),
    (2, 3): ("Mühlweg", "36;38", "9497", "Lauf a.d.Pegnitz"),
    (3, 3): ("Hauptstraße", "12", "9497", "Lauf a.d.Pegnitz"),
    (3.1, 3): ("Hauptstraße", "14", "9497", "Lauf a.d.Pegnitz"),
    (3.2, 3): ("Hauptstraße", "12", "9497", "Lauf a.d.Pegnitz"),  # a shop in the house
    (6, 3): ("Hauptstraße", "30", "9497", "Lauf a.d.Pegnitz"),
    (0, 4): ("Forst", "1", "9497", "Lauf a.d.Pegnitz"),
    (30, 0): ("Kirchgasse", "1"),
    (34, 0): ("Kirchgasse", "1"),
    (90, 0): ("Green Lane", "1"),
}


@pytest.fixture(scope="module")
def addresses(tmp_path_factory):
    require_osrm()
    from vrptw._roads.addresses.finding import Addresses

    houses, folder = Houses(), tmp_path_factory.mktemp("houses")
    for point, parts in PLAIN.items():
        houses.house(point, *parts)
    houses.building((0, 5), tags_of("Dorfplatz", "4"))
    members = [("node", houses.house((1, 5), "", "9"), "house")]
    members.append(("way", houses.building((2, 5), tags_of("", "11")), "house"))
    houses.relation(members, {"type": "associatedStreet", "name": "Impasse des Lilas"})
    houses.relation([("way", houses.building((3, 5)), "outer")], tags_of("Schlosshof", "1"))
    # The house at 34 is nearer to Oberdorf's church, but beyond its border.
    border = houses.ring([(25, -5), (33, -5), (33, 5), (25, 5)])
    tags = {"boundary": "administrative", "admin_level": "8", "name": "Oberdorf"}
    houses.relation([("way", border, "outer")], tags)
    houses.node((32, 0), {"place": "village", "name": "Oberdorf"})
    houses.node((92, 0), {"place": "village", "name": "Farley"})
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(folder))
        return Addresses(write_town(folder / "town.osm", extra=str(houses)))


FOUND = {
    (0, 0): (
        *("12 Mill Road, Ashford", "12 mill rd ashford tn23 1aa", "Mill Road 12, TN231AA"),
        *(
            "Flat 3, 12 Mill Rd., Ashford, Kent, UK",
            "The Bakery, 12 Mill Road, Ashford",
            "12, TN23 1AA",
        ),
        "12 Mill Road, Willesborough, TN23 1AA",
    ),
    (1, 0): ("12a Mill Road", "12 A Mill Road, Ashford"),
    (2, 0): ("3 St Johns St", "3 St. John\u2019s Street, Ashford"),
    (3, 0): ("22 N Ave", "20 \u2013 24 North Avenue", "24 North Av, Ashford, TN23 7XY"),
    (60, 0): ("12 Mill Road Birchley", "12 Mill Road, TN25"),
    (0, 1): ("12bis, rue de l'eglise, 01000 ST DENIS LES BOURG", "12 bis r. de l\u2019Église 1000"),
    (1, 1): ("N° 12 RUE DE L EGLISE, Bât. B, F-01000 Saint-Denis-lès-Bourg Cedex 2",),
    (2, 1): ("8 bd du 8 mai 1945", "Boulevard du 8 Mai 1945, 8"),
    (0, 2): ("1e Helmersstr. 7H, 1054 CX Amsterdam",),
    (1, 2): ("Burg. de Vlugtln 140", "1063 BS 140"),
    (2, 2): ("v. Baerlestraat 5-2, Amsterdam, Nederland",),
    (0, 3): ("Bodastr. 2",),
    (1, 3): ("Bödastrasse 11", "BOEDASTRASSE 11", "Bo\u0308dastraße 11"),
    (2, 3): ("Muhlweg 38, Lauf", "Mühlweg 36/38, FL-9497 Lauf an der Pegnitz"),
    (3, 3): ("Haupt-Str.12, Lauf (Pegnitz)", "9497 Lauf - Hauptstr. 12", "Hauptstraße 12-14"),
    (0, 5): ("Dorfpl. 4", "Dorfplatz 4, 9497 Lauf"),
    (1, 5): ("9 imp des Lilas",),
    (2, 5): ("11 impasse des lilas",),
    (3, 5): ("Schlosshof 1",),
    (30, 0): ("Kirchgasse 1, Oberdorf",),
    (90, 0): ("1 Green Ln, Farley",),
}


@pytest.mark.parametrize(("point", "text"), [(p, text) for p, own in FOUND.items() for text in own])
def test_an_address_is_found_however_it_is_typed(addresses, point, text):
    house = addresses.find(text).house
    assert house and house.position == pytest.approx(at(*point), abs=0.0007)


@pytest.mark.parametrize(
    ("text", "nearest"),
    [
        ("12 Mill Road", "Mill Road 12, TN23 1AA Ashford"),  # in two villages
        ("Kirchgasse 1", "Kirchgasse 1, Oberdorf"),
        ("12b Mill Road, Birchley", "Mill Road 12, TN25 9ZZ Birchley"),
        ("12a Mill Road, Birchley", "Mill Road 12, TN25 9ZZ Birchley"),
        ("12 Mil Road, Birchley", "Mill Road 12, TN25 9ZZ Birchley"),
        ("12 Old Mill Road, Birchley", "Mill Road 12, TN25 9ZZ Birchley"),
        ("Mill Road, Birchley", "Mill Road 12, TN25 9ZZ Birchley"),
        ("3 St Johns Street, Birchley", "Saint John's Street 3"),
        ("3 St Johns Street, Canterbury", "Saint John's Street 3"),
        ("3 St Johns Street, Ashford, TN25 9ZZ", "Saint John's Street 3"),
        ("21 North Avenue", "North Avenue 20-24"),
        ("12 ter rue de l'Église", "Rue de l'Église 12"),
        ("Bodastrasse 11", "Bödastrasse 11"),
        ("Hauptstraße 30 b Lauf", "Hauptstraße 30"),
        ("Hauptstraße 30, b, Lauf", "Hauptstraße 30"),
        ("Hauptstraße 12-30", "Hauptstraße 12"),
        ("Hauptstraße 30, 9497, Neunhof", "Hauptstraße 30"),
        ("Hauptstraße 30, Lauf am Main", "Hauptstraße 30"),
        ("Nürnberg, Hauptstraße 30", "Hauptstraße 30"),
        ("Bergweg 5, Hauptstraße 30, Lauf", "Hauptstraße 30"),
        ("For Str. 1", ""),
        ("1 Green Lane, Ashford", "Green Lane 1"),
        ("1 Green Lane, TN23 1AA", "Green Lane 1"),
        ("Ashford", ""),
    ],
)
def test_anything_less_sure_is_asked_about_with_the_nearest(addresses, text, nearest):
    house, _, candidates = addresses.find(text)
    assert house is None
    assert not nearest or any(own.label.startswith(nearest) for own in candidates[:2])


@given(
    st.text(max_size=60)
    | st.lists(st.sampled_from(["12", "a", ",", "-", "ü", "Lauf"])).map(" ".join)
)
def test_no_text_without_a_street_is_found(addresses, text):
    assert addresses.find(text).house is None


@given(st.lists(st.tuples(st.integers(0, 50), st.integers(0, 50)), min_size=3, max_size=9))
def test_a_border_holds_the_points_that_a_walk_round_it_does(corners):
    require_osrm()
    from vrptw._roads.addresses.localities import _is_inside

    edges = np.hstack([corners, np.roll(corners, 1, axis=0)]).astype(float)
    y, x = np.mgrid[0.37:50:7, 0.21:50:7].reshape(2, -1)
    # A point is inside if the border winds round it an odd number of times.
    ends = edges[:, ::2, None] + 1j * edges[:, 1::2, None] - (x + 1j * y)
    turns = np.angle(ends[:, 1] / ends[:, 0]).sum(axis=0) / (2 * np.pi)
    assert np.array_equal(_is_inside(x, y, edges), np.rint(turns) % 2 == 1)


@pytest.mark.parametrize("place", ["lauf", "liechtenstein"])
def test_real_addresses_are_found_and_none_wrongly(town, benchmarks, place):
    outcomes = runpy.run_path(ROOT / "examples" / "measure_addresses.py")["outcomes"]
    right, absent = outcomes(
        *(benchmarks / "maps" / f"{place}.{own}" for own in ("csv", "osm.pbf"))
    )
    assert right["wrong"] == absent["wrong"] == 0
    assert right["found"] >= 0.95 * right.total()
