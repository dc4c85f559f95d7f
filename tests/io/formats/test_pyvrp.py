"""PyVRP's models in, and our plans back out."""

import csv
import math
from random import Random

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from vrptw import InputError, Solution, Vehicle, read, solve, to_pyvrp

pyvrp = pytest.importorskip("pyvrp")

from pyvrp import Client, ClientGroup, Depot, Shipment, VehicleType  # noqa: E402
from pyvrp.constants import MAX_VALUE  # noqa: E402

from ...support import pyvrp_models as models  # noqa: E402

# Location i is at 10 i on a line.
LINE = 10 * np.abs(np.arange(5)[:, None] - np.arange(5))


def line(clients=(), kinds=None, depots=None, distances=(LINE,), durations=None, **others):
    return pyvrp.ProblemData(
        [pyvrp.Location(10 * index, 0) for index in range(5)],
        list(clients),
        depots or [Depot(0)],
        kinds or [VehicleType()],
        list(distances),
        list(durations or [LINE] * len(distances)),
        **others,
    )


def best(data):
    return solve(read(data), work_limit=20_000, threads=1).solution


def solved(data):
    """The cost on which both agree, and each route in PyVRP's words."""
    ours = best(data)
    theirs = to_pyvrp(ours, data)
    assert ours.is_feasible and theirs.is_feasible()
    assert models.cost_of(theirs) == ours.cost
    return ours.cost, sorted(" ".join(map(str, route)) for route in theirs.routes())


def member(location=1, **fields):
    return Client(location, required=False, group=0, **fields)


def test_each_plain_field_has_its_counterpart():
    van = VehicleType(3, [9, 8], 1, 0, 70, 5, 500, 200, 900, 2, 3, name="van")
    van = van.replace(max_overtime=40, unit_overtime_cost=4, reload_depots=[0, 1], max_reloads=2)
    clients = [Client(3, [1, 2], [3, 4], 6, 20, 90, 15), Client(3, [5, 0], [0, 0])]
    day = read(line(clients, [van], [Depot(4, 1, 600, 7), Depot(0)], durations=[2 * LINE]))
    assert day.fleet == (
        Vehicle(
            name="van",
            count=3,
            capacity=(9, 8),
            start=1,
            end=0,
            shift=(5, 500),
            max_duration=240,
            max_distance=900,
            reloads=2,
            reload_at=(0, 1),
            fixed_cost=70,
            distance_cost=2,
            duration_cost=3,
            overtime_after=200,
            overtime_cost=4,
        ),
    )
    assert (day.depots, day.measures, day.objective) == (2, ("dim0", "dim1"), "cost")
    assert day.time_windows.tolist() == [[1, 600], [0, math.inf], [20, 90], [0, math.inf]]
    assert (day.service_time.tolist(), day.release.tolist()) == ([7, 0, 6, 0], [0, 0, 15, 0])
    assert (day.demand[2].tolist(), day.collect[2].tolist()) == ([1, 2], [3, 4])
    assert day.coords[:, 0].tolist() == [40, 0, 30, 30]
    assert (day.distance[2].tolist(), day.duration[2].tolist()) == ([10, 30, 0, 0], [20, 60, 0, 0])
    assert day.notes == ()


def test_the_default_vehicle_has_no_limit_but_its_count():
    assert read(line([Client(1)])).fleet == (Vehicle(name="type 0", count=1),)


def test_a_model_is_read_as_its_data_and_a_result_converts_too():
    data = line([Client(1), Client(2)])
    model = pyvrp.Model.from_data(data)
    assert read(model) == read(data)
    assert to_pyvrp(solve(read(data), work_limit=1000, threads=1), model).distance() == 40


def test_names_become_ids_where_they_can():
    names = ["Bakery", "", "Twin", "Twin", "C1", "a\nb"]
    data = line(
        [Client(1, name=name) for name in names],
        [VehicleType(name=name) for name in ("van", "", "1," * 30)],
        [Depot(0, name="Yard")],
        shipments=[Shipment(1, 2, name="Books"), Shipment(1, 2)],
    )
    places = [pyvrp.Location(math.nan, 0, name=f"Street {index}") for index in range(5)]
    day = read(data.replace(locations=places))
    assert day.ids[:7] == ("Yard", "Bakery", "C1", "C2", "C3", "C4", "C5")
    assert day.ids[7:] == ("Books pickup", "Books delivery", "L1", "U1")
    assert [vehicle.name for vehicle in day.fleet] == ["van", "type 1", "type 2"]
    assert day.details["name"][:4] == ("", "", "", "Twin")
    assert (day.details["location"][8], day.coords) == ("Street 2", None)


def test_wages_count_loading_waiting_and_overtime():
    # Loading from 0 to 5, the first at 15, a wait from 25 to 60, and home at 80.
    van = VehicleType(
        unit_duration_cost=2, shift_duration=70, max_overtime=10, unit_overtime_cost=3
    )
    data = line([Client(1, tw_late=15), Client(2, tw_early=60)], [van], [Depot(0, 0, 99, 5)])
    assert solved(data) == (40 + 2 * 80 + 3 * 10, ["D0 C0 C1 D0"])


def test_a_latest_start_makes_the_vehicle_wait_on_the_road():
    kinds = [VehicleType(start_late=20, unit_duration_cost=1, fixed_cost=cost) for cost in (0, 5)]
    data = line([Client(1, tw_early=100)], kinds)
    assert read(data).ids == ("D0", "D0 until 20", "C0")
    assert solved(data) == (20 + 90, ["D0 C0 D0"])


def test_a_vehicle_waits_for_its_last_depot_to_open():
    van = VehicleType(end_depot=1, unit_duration_cost=1)
    data = line([Client(1, tw_late=10)], [van], [Depot(0), Depot(2, tw_early=100)])
    assert solved(data) == (20 + 100, ["D0 C0 D1"])


def test_a_reload_may_be_at_another_depot():
    van = VehicleType(capacity=[5], end_depot=1, reload_depots=[2])
    data = line([Client(1, [5]), Client(3, [5])], [van], [Depot(0), Depot(4), Depot(2)])
    assert solved(data) == (40, ["D0 C0 D2 C1 D1"])


def test_what_is_collected_may_end_elsewhere_if_reloads_are_at_the_start():
    van = VehicleType(capacity=[5], end_depot=1, reload_depots=[0])
    data = line([Client(1, [0], [5]), Client(3, [0], [5])], [van], [Depot(0), Depot(4)])
    assert solved(data) == (60, ["D0 C0 D0 C1 D1"])


def test_goods_released_after_the_latest_start_go_on_a_second_trip():
    van = VehicleType(start_late=5, reload_depots=[0])
    assert solved(line([Client(1), Client(2, release_time=50)], [van]))[0] == 60


@pytest.mark.parametrize(("held", "cost"), [(2, 40), (3, 60)])
def test_an_initial_load_takes_room(held, cost):
    vans = VehicleType(2, [10], initial_load=[held])
    assert solved(line([Client(1, [4]), Client(2, [4])], [vans]))[0] == cost


@pytest.mark.parametrize("capacity", [0, np.iinfo(np.int64).max])
def test_a_capacity_may_be_nothing_or_everything(capacity):
    assert solved(line([Client(1, [0])], [VehicleType(capacity=[capacity])]))[0] == 20


def test_only_the_prizes_of_what_is_left_out_cost():
    optional = [Client(2, prize=21, required=False), Client(4, prize=7, required=False)]
    data = line([Client(1, prize=1000), *optional])
    assert solved(data)[0] == 40 + 7
    assert [str(stop) for stop in to_pyvrp(best(data), data).unplanned()] == ["C2"]
    assert read(data).notes == ("the prize is not used at 1 required stop",)


def test_a_plan_may_serve_nobody():
    assert solved(line([Client(4, prize=7, required=False)])) == (7, [])
    assert solved(line()) == (0, [])


def test_a_shipment_is_a_pair_with_one_prize():
    shipments = [Shipment(2, 1, amount=[3]), Shipment(3, 4, amount=[1], prize=9, required=False)]
    data = line([], [VehicleType(capacity=[3])], shipments=shipments)
    assert solved(data) == (40 + 9, ["D0 L0 U0 D0"])


def test_a_group_of_windows_is_one_stop():
    clients = [member(tw_late=5), Client(2, tw_late=20), member(tw_early=30, tw_late=40)]
    data = line(clients, groups=[ClientGroup([0, 2], name="Florist")])
    assert read(data).ids == ("D0", "Florist", "C1")
    assert solved(data) == (40, ["D0 C1 C2 D0"])


@pytest.mark.parametrize(("is_required", "cost"), [(True, 20), (False, 3)])
def test_a_group_of_one_says_whether_its_client_is_required(is_required, cost):
    assert solved(line([member(prize=3)], groups=[ClientGroup([0], is_required)]))[0] == cost


def test_a_missing_edge_is_no_road():
    model = pyvrp.Model()
    places = [model.add_location(index, 0) for index in range(3)]
    model.add_depot(places[0])
    model.add_vehicle_type(2)
    for index, place in enumerate(places):
        model.add_edge(place, places[index - 1], 7)
    for place in places[1:]:
        model.add_client(place)
    assert read(model).distance[0].tolist() == [0, math.inf, 7]
    assert solved(model) == (21, ["D0 C1 C0 D0"])


def test_each_vehicle_type_travels_by_its_profile():
    kinds = [VehicleType(profile=2), VehicleType(profile=1, fixed_cost=1)]
    data = line([Client(1)], kinds, distances=[0 * LINE, 2 * LINE, 3 * LINE])
    assert [vehicle.profile for vehicle in read(data).fleet] == [None, "profile 1"]
    assert solved(data)[0] == 41


def test_a_client_that_a_profile_cannot_reach_needs_a_skill():
    without = LINE.copy()
    without[:, 2], without[2, 2] = MAX_VALUE, 0
    kinds = [VehicleType(), VehicleType(profile=1, fixed_cost=100)]
    data = line([Client(1), Client(2)], kinds, distances=[without, LINE])
    day = read(data)
    assert (dict(day.needs), dict(day.profiles)) == ({2: {"not profile 0"}}, {})
    assert day.distance.tolist() == LINE[:3, :3].tolist()
    assert solved(data)[0] == 140


RELOADS = VehicleType(capacity=[5], reload_depots=[0], name="van")
VAN = r"vehicle type 0 \('van'\): "
REFUSED = {
    r"client 0 \('Farm'\): required=False needs a prize": {
        "clients": [Client(1, required=False, name="Farm")]
    },
    "shipment 0: required=False needs a prize": {"shipments": [Shipment(1, 2, required=False)]},
    "group 0: required=False needs a prize": {
        "clients": [member()],
        "groups": [ClientGroup([0], False)],
    },
    "group 0: required=False is possible only": {
        "clients": [member(), member()],
        "groups": [ClientGroup([0, 1], False)],
    },
    "group 0: client 1 has a prize": {
        "clients": [member(), member(prize=1)],
        "groups": [ClientGroup([0, 1])],
    },
    **{
        f"group 0: clients 0 and 1 differ in {field}": {
            "clients": [
                member(delivery=[0], pickup=[0]),
                member(**{"delivery": [0], "pickup": [0], field: value}),
            ],
            "groups": [ClientGroup([0, 1])],
            "kinds": [RELOADS],
        }
        for field, value in [
            ("location", 2),
            ("delivery", [1]),
            ("pickup", [1]),
            ("service_duration", 1),
            ("release_time", 1),
        ]
    },
    VAN + "reload_depots cannot go with shipments": {
        "kinds": [RELOADS],
        "shipments": [Shipment(1, 2, amount=[1])],
    },
    VAN + "initial_load cannot go": {"kinds": [RELOADS.replace(initial_load=[1])]},
    VAN + "reload_depots must include end_depot 0": {
        "clients": [Client(1, [0], [1])],
        "kinds": [RELOADS.replace(reload_depots=[1])],
        "depots": [Depot(0), Depot(2)],
    },
    VAN + "reload_depots has 64 depots": {
        "kinds": [RELOADS.replace(reload_depots=list(range(64)))],
        "depots": [Depot(0)] * 64,
    },
    VAN + "start_late is 5, before": {
        "kinds": [RELOADS.replace(start_late=5)],
        "depots": [Depot(0, 9)],
    },
    VAN + "fixed_cost is 10,000,": {"kinds": [RELOADS.replace(fixed_cost=10**16)]},
    "client 0: delivery is 1,000,": {"clients": [Client(1, [10**12])], "kinds": [RELOADS]},
    "client 0: tw_early is 1,000,": {"clients": [Client(1, tw_early=10**12)]},
    "depot 0: service_duration is 1,000,": {"depots": [Depot(0, service_duration=10**12)]},
    "shipment 0: pickup_tw_early is 1,000,": {"shipments": [Shipment(1, 2, 10**12)]},
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_expressed_is_refused_by_name(message):
    with pytest.raises(InputError, match=f"^the PyVRP model: {message}"):
        read(line(**REFUSED[message]))


def test_reload_depots_that_may_not_be_used_are_no_obstacle():
    van = RELOADS.replace(max_reloads=0, initial_load=[1])
    assert solved(line([], [van], shipments=[Shipment(1, 2, amount=[4])]))[0] == 40


def test_times_may_be_milliseconds_since_1970():
    now = 1_800_000_000_000
    data = line([Client(1, tw_late=now + 10), Client(2, tw_late=now + 29)], None, [Depot(0, now)])
    assert solved(data) == (40, ["D0 C0 C1 D0"])


def test_many_refusals_are_cut_short():
    with pytest.raises(InputError, match=r"client 9: .*\n.*and 20 more$"):
        read(line([Client(1, required=False)] * 30))


def test_a_field_of_a_later_release_is_refused(monkeypatch):
    monkeypatch.setattr(Client, "colour", property(lambda _: 0), raising=False)
    with pytest.raises(InputError, match=r"differs from 0\.14 in Client\.colour"):
        read(line([Client(1)]))


def test_a_model_that_pyvrp_refuses_is_an_input_error():
    with pytest.raises(InputError, match="PyVRP refuses the model"):
        read(pyvrp.Model())


def test_the_options_of_read_apply_as_to_a_file():
    data = line([Client(1, [4])], [VehicleType(capacity=[5])])
    day = read(data, capacity=9, max_duration=50)
    assert (day.fleet[0].capacity, day.fleet[0].max_duration) == (9, 50)
    assert to_pyvrp(Solution(read(data, objective="fleet", margin=1), [[1]]), data).is_feasible()
    with pytest.raises(InputError, match="matrices apply only to a table"):
        read(data, distance=LINE)


@pytest.mark.parametrize(
    ("other", "field"),
    [
        (line([Client(1), Client(2)]), "ids"),
        (line([Client(1, tw_late=50)]), "time_windows"),
        (line([Client(1)], distances=[2 * LINE]), "distance"),
        (line([Client(1)], [VehicleType(fixed_cost=1)]), "fleet"),
    ],
)
def test_a_plan_for_other_data_is_refused(other, field):
    with pytest.raises(InputError, match=f"the plan is for other data.*{field}"):
        to_pyvrp(Solution(read(line([Client(1)])), [[1]]), other)


def test_the_wrong_arguments_are_refused():
    data = line([Client(1)])
    with pytest.raises(InputError, match=r"Solution of vrptw, not pyvrp\."):
        to_pyvrp(pyvrp.Solution(data, [[0]]), data)
    with pytest.raises(InputError, match="Model or ProblemData, not Instance"):
        to_pyvrp(best(data), read(data))


def test_an_infeasible_plan_converts_and_stays_so():
    data = line([Client(1, tw_late=5), Client(2)])
    theirs = to_pyvrp(Solution(read(data), [[1]]), data)
    assert (theirs.time_warp(), theirs.num_missing_clients()) == (5, 1)


@pytest.mark.parametrize("routes", [[[2, 3, 2]], [[2], [3]], [[2, 1, 3]], [[2, 0, 3, 0]]])
def test_a_plan_that_pyvrp_cannot_hold_is_refused(routes):
    van = VehicleType(reload_depots=[0], max_reloads=1)
    data = line([Client(1), Client(2)], [van], [Depot(0), Depot(4)])
    with pytest.raises(InputError, match="PyVRP cannot hold this plan"):
        to_pyvrp(Solution(read(data), routes), data)


@settings(max_examples=200)
@given(st.integers(0, 2**32))
def test_both_libraries_agree_on_random_models(seed):
    data, rng = models.random_data(seed), Random(seed)
    try:
        day = read(data)
    except InputError as error:
        assert "start_late is" in str(error) or "must include end_depot" in str(error)
        assume(False)
    plans = [solve(day, work_limit=3000, threads=1, allow_unserved=True).solution]
    assert {fault.kind for fault in plans[0].violations} <= {"unserved"}
    for theirs in (models.random_plan(data, rng) for _ in range(8)):
        plans.append(ours := models.as_ours(day, data, theirs))
        if models.drives_a_missing_edge(theirs):
            assert not ours.is_feasible
        elif theirs.is_feasible():
            assert ours.is_feasible
            # We choose the best of a group's windows.
            assert ours.cost <= models.cost_of(theirs)
            assert ours.cost == models.cost_of(theirs) or data.num_groups
    for ours in (plan for plan in plans if plan.is_feasible):
        theirs = to_pyvrp(ours, data)
        assert theirs.is_feasible()
        assert models.cost_of(theirs) == ours.cost


@pytest.mark.parametrize(
    "file",
    [
        "depots/PR11A.vrp",
        "sites/PR02.vrp",
        "mixed/X115-HVRP.vrp",
        "trips/C203R0.5.vrp",
        "prizes/R1_10_2.vrp",
        "plain/X-n344-k43.vrp",
    ],
)
def test_both_libraries_give_a_benchmark_the_same_cost(benchmarks, file):
    with (benchmarks / "fleets" / "best_known.csv").open(encoding="utf-8") as table:
        known = next(row for row in csv.DictReader(table) if row["file"] == file)
    roundings = {"exact": ("exact", 1000), "dimacs": ("dimacs", 10), "nearest": ("round", 1)}
    rounding, scale = roundings[known["rounding"]]
    data = pyvrp.read(benchmarks / "fleets" / file, rounding)
    day = read(data)
    ours = solve(day, work_limit=10_000_000, threads=1).solution
    theirs = to_pyvrp(ours, data)
    assert ours.is_feasible and theirs.is_feasible()
    assert models.cost_of(theirs) == ours.cost
    assert 0.999 < ours.cost / scale / float(known["cost"]) < 1.15
    assert models.as_ours(day, data, theirs) == ours
