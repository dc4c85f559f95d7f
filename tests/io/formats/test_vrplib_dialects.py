"""VRPLIB as other programs write and read it."""

import re

import numpy as np
import pytest
import vrplib

from vrptw import InputError, read, write
from vrptw._model.travel import legs
from vrptw.experiments import generate

from ...support.paths import DATA

SHORTCUT = (DATA / "shortcut.vrp").read_text()


def distances_of(instance):
    nodes = np.arange(len(instance.ids))
    return legs(instance, nodes[:, None], nodes)[0]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "instance",
    [
        generate("rc1", 12),
        generate("r1", 5).replace(time_windows=None, name="GEOFF_SECTION"),
        read(DATA / "shortcut.vrp", rounding="dimacs"),
    ],
)
def test_vrplib_gets_our_distances(instance, tmp_path):
    write(instance, tmp_path / "a.vrp")
    theirs = vrplib.read_instance(tmp_path / "a.vrp")
    assert theirs["type"] == "CVRPTW"
    assert np.allclose(theirs["edge_weight"], distances_of(instance), rtol=1e-12)
    assert np.array_equal(distances_of(read(tmp_path / "a.vrp")), distances_of(instance))


@pytest.mark.parametrize(
    ("rounding", "warning", "their_rounding"),
    [("nearest", "not round", np.positive), ("dimacs", "down to whole numbers", np.floor)],
)
def test_a_rounding_that_vrplib_will_miss_gets_a_warning(
    rounding, warning, their_rounding, tmp_path
):
    exact = generate("rc1", 12)
    with pytest.warns(UserWarning, match=warning):
        write(exact.replace(rounding=rounding), tmp_path / "a.vrp")
    theirs = vrplib.read_instance(tmp_path / "a.vrp")["edge_weight"]
    assert np.allclose(theirs, their_rounding(distances_of(exact)))
    assert read(tmp_path / "a.vrp").replace(ids=None) == exact.replace(rounding=rounding)


@pytest.fixture
def read_text(tmp_path):
    def read_it(text, **options):
        (tmp_path / "a.vrp").write_text(text, encoding="utf-8")
        return read(tmp_path / "a.vrp", **options)

    return read_it


@pytest.mark.parametrize(
    ("keyword", "cause"),
    [
        ("VEHICLES_UNIT_DURATION_COST_SECTION", "sets a cost for working time"),
        ("MUTUALLY_EXCLUSIVE_GROUP_SECTION", "sets groups of which one customer is served"),
        ("EDGE_DURATION_SECTION", "is not modelled"),
        ("DISTANCE_UNIT", "is not modelled"),
        ("CTSP_SET_SECTION", "is not modelled"),
    ],
)
def test_a_keyword_is_refused_for_what_it_means(read_text, keyword, cause):
    with pytest.raises(InputError, match=f"{keyword} {cause}"):
        read_text(SHORTCUT.replace("EOF", f"{keyword} : 1\nEOF"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("VRPTW", "PDTSP", "sets a single tour"),
        ("VRPTW", "CCVRP", "TYPE CCVRP is not modelled"),
        ("EXPLICIT", "EUC_3D", "'EUC_3D' is not modelled"),
        ("5 0 60\n", "", "4 rows, but DIMENSION is 5$"),
    ],
)
def test_a_refusal_names_no_false_cause(read_text, old, new, message):
    with pytest.raises(InputError, match=message):
        read_text(SHORTCUT.replace(old, new))


OPTAPLANNER = """NAME: towns
COMMENT: Made up
COMMENT: https://example.org
TYPE: CVRPTW
DIMENSION: 3
EDGE_WEIGHT_TYPE: EUC_2D
EDGE_WEIGHT_UNIT_OF_MEASUREMENT: km
CAPACITY: 10
NODE_COORD_SECTION
75 50.3 4.4 L'ÉGLISE
0 50 4 HUB
40 49.7 3.6 1000
DEMAND_SECTION
0 0 0 300 0
40 2 50 60 3
75 4 70 80 5
DEPOT_SECTION
0
-1
VEHICLES: 2
EOF
"""


def test_optaplanners_nodes_keep_their_numbers_order_and_times(read_text):
    instance = read_text(OPTAPLANNER)
    assert (instance.ids, instance.vehicles) == (("0", "75", "40"), 2)
    assert (instance.demand.tolist(), instance.service_time.tolist()) == ([0, 4, 2], [0, 5, 3])
    assert instance.time_windows.tolist() == [[0, 300], [70, 80], [50, 60]]
    assert instance.notes == ("one km takes one unit of the windows' time to drive",)


def test_optaplanners_matrix_follows_its_coordinates(read_text):
    matrix = "EDGE_WEIGHT_SECTION\n0.0 1.5 2 \n3 0.0 4 \n5 6 0.0 \nDEMAND_SECTION"
    text = OPTAPLANNER.replace("EUC_2D", "EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX")
    instance = read_text(text.replace("DEMAND_SECTION", matrix))
    assert instance.distance.tolist() == [[0, 3, 4], [1.5, 0, 2], [6, 5, 0]]


@pytest.mark.parametrize(
    ("unit", "node", "name"),
    [("EDGE_WEIGHT_UNIT_OF_MEASUREMENT: km", 2, ""), ("", 9, ""), ("", 2, "EAST TOWN")],
)
def test_optaplanners_degrees_are_not_rounded_away(read_text, unit, node, name):
    text = (
        f"TYPE: CVRP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\n{unit}\nCAPACITY: 9\n"
        f"NODE_COORD_SECTION\n1 50 4\n{node} 50.3 4.4 {name}\nDEMAND_SECTION\n1 0\n{node} 1\nEOF"
    )
    assert distances_of(read_text(text))[0, 1] == pytest.approx(0.5)
    assert read_text(text, rounding="nearest").rounding == "nearest"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("40 2 50", "41 2 50", "line 15: node 41 is not in the file's list of nodes"),
        ("40 2 50 60 3", "40 2 50 60", "line 15: expected 5 values"),
        ("40 49.7", "75 49.7", "line 12: node 75 is already on line 10"),
        ("0\n-1", "1\n-1", "DEPOT_SECTION: needs one node"),
        ("0\n-1", "0\n41\n-1", "node 41 is not in the file's list"),
        ("L'ÉGLISE\n0 50 4 HUB", "1\n0 50 4 2", "line 10: expected 3 values"),
        ("CVRPTW", "CVRP", "line 14: expected 2 values"),
        ("EOF", "SERVICE_TIME_SECTION\n0 0\n40 1\n75 1\nEOF", "has columns for times too"),
        ("EOF", "HUBS: 2\nEOF", "distances by way of hubs"),
    ],
)
def test_a_bad_file_of_optaplanners_is_refused(read_text, old, new, message):
    with pytest.raises(InputError, match=message):
        read_text(OPTAPLANNER.replace(old, new))


@pytest.mark.parametrize(
    ("weights", "x", "options", "passing"),
    [
        ("EUC_2D", 10.04, (), ["nearest", "dimacs"]),
        ("EUC_2D", 10.4, (), ["nearest"]),
        ("EUC_2D", 10.6, (), []),
        ("CEIL_2D", 10.01, (), ["exact", "nearest", "dimacs"]),
        ("MAN_2D", 10.4, ("--rounding", "dimacs"), ["nearest"]),
    ],
)
def test_check_names_the_roundings_that_would_pass(cli, tmp_path, weights, x, options, passing):
    (tmp_path / "a.vrp").write_text(
        f"DIMENSION: 2\nCAPACITY: 1\nEDGE_WEIGHT_TYPE: {weights}\nNODE_COORD_SECTION\n1 0 0\n"
        f"2 {x} 0\nDEMAND_SECTION\n1 0\n2 1\nTIME_WINDOW_SECTION\n1 0 99\n2 0 10.02\nEOF"
    )
    (tmp_path / "a.sol").write_text("Route #1: 1")
    run = cli("check", "a.vrp", "a.sol", *options)
    assert (run.exit_code, re.findall(r"passes with --rounding (\w+)", run.stdout)) == (1, passing)
