"""Solomon, VRPLIB and JSON instances, and the solution files that go with them."""

import json

import numpy as np
import pytest
import vrplib

from vrptw import InputError, RouteMinimizer, Solution, read, read_solution, write
from vrptw.experiments import generate

from ...support import reference as ref
from ...support.paths import DATA

SHORTCUT = (DATA / "shortcut.vrp").read_text()
SOLOMON = """tiny

VEHICLE
NUMBER     CAPACITY
  2         10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0     0     0     0   100    0
    1     33.5   0     4    10    50    5
    2      0     7     6     0    60    5
"""
COORDS = """NAME: c
DIMENSION: 3
CAPACITY: 5
EDGE_WEIGHT_TYPE: {}
NODE_COORD_SECTION
1 0 0
2 1 2.1
3 9 9
DEMAND_SECTION
1 0
2 1
3 1
{}EOF
"""
WINDOWS = "TIME_WINDOW_SECTION\n1 0 99\n2 0 99\n3 0 99\n"


@pytest.fixture
def read_text(tmp_path):
    def read_it(text, **options):
        (tmp_path / "input").write_text(text)
        return read(tmp_path / "input", **options)

    return read_it


def test_a_solomon_file_is_read_whole(read_text):
    instance = read_text(SOLOMON)
    assert (instance.name, instance.capacity, instance.vehicles) == ("tiny", 10, 2)
    assert instance.coords.tolist() == [[0, 0], [33.5, 0], [0, 7]]
    assert instance.time_windows.tolist() == [[0, 100], [10, 50], [0, 60]]
    assert read_text(SOLOMON, capacity=7, rounding="dimacs") == instance.replace(
        capacity=7, rounding="dimacs"
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("text", [SOLOMON, SHORTCUT])
def test_every_format_is_decoded_alike(tmp_path, read_text, text, encoding):
    (tmp_path / "saved").write_bytes(text.replace("\n", " \r\n").encode(encoding))
    assert read(tmp_path / "saved") == read_text(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("hello\nworld", "not a Solomon, VRPLIB or vrptw JSON file"),
        (SOLOMON[:-12], "line 12: expected 7 values.*cut short"),
        (SOLOMON[:40], "line 5: expected 2 values"),
        (SOLOMON.replace("33.5", "far"), "line 11, x: 'far' is not a number"),
        (SOLOMON.replace("33.5", "3_3"), "'3_3' is not a number"),
        (SOLOMON.replace("33.5", "nan"), "line 11: customer 1: x is not a number"),
        (SOLOMON.replace(" 50 ", " 5 "), "line 11: customer 1: the window closes at 5"),
        (SOLOMON.replace("    2      0", "    1      0"), "line 12: node 1 is already on line 11"),
        (SOLOMON.replace("XCOORD.   YCOORD.", "YCOORD. XCOORD."), "the columns must be"),
        (SHORTCUT[: SHORTCUT.index("TIME_WINDOW")], "TIME_WINDOW_SECTION is missing"),
        (SHORTCUT.replace("5 0 60\n", ""), "4 rows, but DIMENSION is 5"),
        (SHORTCUT.replace(" 12 0\nDEM", " 12\nDEM"), "needs 25 values, but there are 24"),
        (SHORTCUT.replace("DIMENSION : 5", "DIMENSION : 999999999999"), "more than the limit"),
        (SHORTCUT.replace("DIMENSION : 5", "DIMENSION : 999999"), "5 rows, but DIMENSION"),
        (SHORTCUT.replace("5 4\n", "9 4\n"), "node 9 is not in 1 to 5"),
        (SHORTCUT.replace("1\n-1", "1\n9\n-1"), "DEPOT_SECTION: node 9 is not in"),
        (SHORTCUT.replace("EOF", "DISTANCE : -9\nEOF"), "DISTANCE: must be at least 0"),
        (SHORTCUT.replace("EOF", "FOO_SECTION\n1 2\nEOF"), "FOO_SECTION is not modelled"),
        (SHORTCUT.replace("VRPTW", "PDPTW"), "PICKUP_AND_DELIVERY_SECTION is missing"),
        (COORDS.format("GEO", ""), "'GEO' is not modelled"),
        ('{"format": "vrptw-instance", "version": 5}', "reads versions 1"),
        ('{"format": "vrptw-instance", "version": 1, "breaks": 1}', "'breaks' is not modelled"),
        (
            '{"format": "vrptw-instance", "version": 1, "capacity": 1, "demand": [0, "1"]}',
            "not a number",
        ),
    ],
)
def test_a_bad_file_is_refused_with_its_name_place_and_cause(read_text, text, message):
    with pytest.raises(InputError, match=f"input: .*{message}"):
        read_text(text)


@pytest.mark.parametrize(
    ("layout", "values"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_every_layout_with_shuffled_rows_late_specifications_and_a_third_node_depot(
    read_text, layout, values
):
    instance = read_text(
        f"EDGE_WEIGHT_SECTION\n{values}\nDEMAND_SECTION\n4 7\n3 0\n1 5\n2 6\nDEPOT_SECTION\n3\n-1\n"
        f"DIMENSION: 4\nCAPACITY : 9\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEOF"
    )
    assert (instance.ids, instance.demand.tolist()) == (("3", "1", "2", "4"), [0, 5, 6, 7])
    assert instance.distance.tolist() == [[0, 2, 4, 6], [2, 0, 1, 3], [4, 1, 0, 5], [6, 3, 5, 0]]


@pytest.mark.parametrize(
    ("kind", "windows", "rounding", "leg"),
    [
        ("EUC_2D", "", None, 2),
        ("EUC_2D", WINDOWS, None, np.hypot(1, 2.1)),
        ("EUC_2D", WINDOWS, "nearest", 2),
        ("EUC_2D", "", "dimacs", 2.3),
        ("EXACT_2D", "", None, np.hypot(1, 2.1)),
        ("FLOOR_2D\nSCALE: 10", WINDOWS, None, 2.3),
        ("EUC_2D\nSCALE: 100", WINDOWS, None, 2.33),
        ("CEIL_2D", WINDOWS, None, 3),
        ("MAN_2D", "", None, 3),
        ("MAX_2D", "", None, 2),
        ("ATT", "", None, 1),
    ],
)
def test_rounding_follows_the_file_unless_told(read_text, kind, windows, rounding, leg):
    instance = read_text(COORDS.format(kind, windows), rounding=rounding)
    assert Solution(instance, [[1]]).distance == pytest.approx(2 * leg)


@pytest.mark.parametrize("kind", ref.TRAVEL_KINDS)
def test_json_round_trips_instances_and_plans(tmp_path, kind):
    instance = ref.random_instance(4, 9, kind).replace(name="ü", vehicles=3)
    result = RouteMinimizer(threads=1).run(instance, work_limit=10**4, allow_unserved=True)
    write(instance, tmp_path / "instance.json")
    assert read(tmp_path / "instance.json") == instance
    for name in ("plan.json", "plan.sol", "plan.txt"):
        write(result, tmp_path / name)
        assert read_solution(tmp_path / name, instance) == result.solution
    json.loads((tmp_path / "instance.json").read_text(), parse_constant=pytest.fail)


def test_our_files_read_back_and_vrplib_agrees(tmp_path):
    instance = generate("rc1", 30).replace(vehicles=9)
    result = RouteMinimizer(threads=1).run(instance, work_limit=10**4)
    for content, name in ((instance, "a.txt"), (instance, "a.vrp"), (result, "a.sol")):
        write(content, tmp_path / name)
    assert read(tmp_path / "a.txt") == instance == read(tmp_path / "a.vrp").replace(ids=None)
    for name, kind in (("a.txt", "solomon"), ("a.vrp", "vrplib")):
        theirs = vrplib.read_instance(tmp_path / name, kind, compute_edge_weights=False)
        assert np.array_equal(theirs["time_window"], instance.time_windows)
        assert np.array_equal(theirs["node_coord"], instance.coords)
    assert vrplib.read_solution(tmp_path / "a.sol")["routes"] == [
        list(r) for r in result.solution.routes
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Route #1: 1 x", "line 1: 'x' is not a number"),
        ("Route #1: 1\nRoute #2: 5", "line 2: node 5 is not among the customers"),
        ("Route #1: 1\n2 3", "line 2: expected a line like"),
        ("nothing", "found no line"),
        ('{"format": "vrptw-solution", "version": 1, "route_ids": [["9"]]}', "no customer '9'"),
        (
            '{"format": "vrptw-solution", "version": 1, "routes": [[1, 2]], "route_ids": [["2"]]}',
            "disagree",
        ),
    ],
)
def test_a_bad_solution_file_is_refused(tmp_path, text, message):
    (tmp_path / "plan").write_text(text)
    with pytest.raises(InputError, match=f"plan: .*{message}"):
        read_solution(tmp_path / "plan", read(DATA / "shortcut.vrp"))


@pytest.mark.parametrize(
    ("instance", "plan", "rounding", "vehicles", "distance"),
    [
        ("gehring-homberger/c1_2_7.txt", "c1_2_7.sintef.txt", None, 20, 2701.04),
        ("solomon/c101.txt", "C101.sol", "dimacs", 10, 827.3),
        ("formats/RC2_10_1.vrp", "RC2_10_1.sol", "dimacs", 29, 28122.6),
        ("formats/A-n32-k5.vrp", "A-n32-k5.sol", None, 5, 784),
        ("formats/E-n13-k4.vrp", "E-n13-k4.sol", None, 4, 247),
    ],
)
def test_published_solutions_have_their_published_values(
    benchmarks, instance, plan, rounding, vehicles, distance
):
    solution = read_solution(
        benchmarks / "formats" / plan, read(benchmarks / instance, rounding=rounding)
    )
    assert (solution.violations, solution.num_routes) == ((), vehicles)
    assert solution.distance == pytest.approx(distance, abs=0.005)


def test_other_tools_dialects(benchmarks):
    formats = benchmarks / "formats"
    plain = {"ids": None, "name": "", "vehicles": None}
    original = read(benchmarks / "gehring-homberger/c1_2_1.txt")
    assert read(formats / "C1_2_1.200.20.vrptw").replace(**plain) == original.replace(**plain)
    floored = read(formats / "C101.25.3.vrptw")
    assert floored.rounding == "dimacs"
    assert RouteMinimizer().run(floored, work_limit=10**7).solution.num_routes == 3
    for path in benchmarks.glob("road/ORTEC*"):
        assert np.array_equal(read(path).distance, vrplib.read_instance(path)["edge_weight"])
