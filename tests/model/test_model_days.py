"""Breaks, several windows, collections, reloads, releases and priorities in the model."""

import math
import pickle

import pytest

from vrptw import Break, InputError, Solution, Vehicle, read, read_solution, write

from ..support.corner import APART, TOUR, TWO_DEPOTS, A, B, C, D, corner, faults, timetable

LUNCH = Break(30, 510, 540)
TWO_WINDOWS = {
    "time_windows": [[480, 1080], [490, 495], [810, 840], [490, 495], [885, 960]],
    "other_windows": {A: [(900, 960)]},
}


def test_a_break_can_cost_a_vehicle():
    instance = corner(Vehicle(shift=(480, 600), breaks=[LUNCH]))
    assert faults(instance, [TOUR]) == [
        "no_break: vehicle 1 cannot start its break of 30 between 08:30 and 09:00 and stay on time"
    ]
    assert Solution(instance, APART).is_feasible


def test_a_break_interrupts_a_drive_but_not_a_service():
    instance = corner(Vehicle(shift=(480, 560), breaks=[Break(30, 495, 495)]))
    assert timetable(instance, [B]) == [
        ("start", "depot", 480, 480),
        ("break", "break", 495, 525),
        ("stop", "B", 530, 540),
        ("end", "depot", 560, 560),
    ]
    pinned = instance.replace(time_windows=[[480, 1080]] + [[490, 490]] * 4)
    assert faults(pinned, [[A]])[0].startswith("no_break")


def test_a_break_outside_the_day_is_no_duration():
    instance = corner(Vehicle(max_duration=60, breaks=[Break(15, 480, 490), Break(30, 900, 910)]))
    assert faults(instance, APART) == []
    lines = timetable(instance, [A])
    assert [line[0] for line in lines] == ["break", "start", "stop", "end"]
    assert lines[1][2] == 495


def test_service_starts_in_any_window():
    instance = corner(**TWO_WINDOWS)
    plan = Solution(instance, [[C, B, A, D]])
    assert (plan.is_feasible, round(plan.distance, 2)) == (True, 84.72)
    assert [line[2] for line in timetable(instance, [C, B, A, D])[1:4]] == [490, 810, 900]
    # The later window gives the shorter day.
    assert faults(instance.replace(fleet=[Vehicle(max_duration=80)]), [[A, D]]) == []


def test_windows_that_overlap_are_merged():
    instance = corner(
        **TWO_WINDOWS | {"other_windows": {B: [(830, 850), (600, 610), (610, 620)], C: [(0, 490)]}}
    )
    assert instance.other_windows == {B: ((600, 620),)}
    assert instance.time_windows[[B, C]].tolist() == [[810, 850], [0, 495]]
    assert instance._rules.all_windows(0.0) == {B: ((120, 140), (330, 370))}
    assert [times[B] for times in instance._rules.windows(0.0)] == [120, 370]


def test_what_is_collected_takes_room():
    collect = [[0, 0], [2, 0], [0, 0], [2, 0], [0, 0]]
    instance = corner(Vehicle(capacity=(4, None)), collect=collect)
    assert faults(instance, [TOUR]) == [
        "overloaded: vehicle 1 carries 5 kg after customer A, above the capacity of 4"
    ]
    plan = Solution(instance, [[B, A, D, C]])
    assert (plan.is_feasible, round(plan.distance, 2)) == (True, 72.36)


def test_a_reload_empties_and_fills_the_vehicle(tmp_path):
    instance = corner(Vehicle(capacity=(9, 6), reloads=1), service_time=[5, 10, 10, 10, 10])
    plan = Solution(instance, [[A, B, 0, C, D]])
    assert (plan.is_feasible, plan.distance) == (True, 80)
    reload = plan.schedule[0][3]
    assert (reload.kind, reload.start, reload.departure, reload.load) == (
        "reload",
        545,
        550,
        (2, 6),
    )
    assert faults(instance, [[A, B, 0, C, D, 0]]) == [
        "bad_reload: vehicle 1 reloads 2 times, above the limit of 1"
    ]
    write(plan, tmp_path / "plan.json")
    assert read_solution(tmp_path / "plan.json", instance) == plan


def test_only_the_start_depot_reloads():
    assert faults(corner(Vehicle(reloads=None), **TWO_DEPOTS), [[2, 1, 3]]) == [
        "bad_reload: vehicle 1 reloads at depot north, which is not its start"
    ]
    with pytest.raises(InputError, match="routes leave the depot out"):
        Solution(corner(), [[A, 0, B]])


def test_a_trip_waits_for_its_goods():
    windows = [[480, 1080], [480, 510], *[[480, 1080]] * 3]
    instance = corner(Vehicle(reloads=1), time_windows=windows, release=[0, 0, 540, 0, 0])
    assert "late at customer A: it arrives at 09:10" in faults(instance, [TOUR])[0]
    assert round(Solution(instance, [[A], [B, D, C]]).distance, 2) == 88.28
    assert timetable(instance, [A, 0, B])[2] == ("reload", "depot", 540, 540)
    never = instance.replace(release=[0, 0, 1100, 0, 0])
    assert "cannot begin loading before 18:20" in faults(never, [[B]])[0]


def test_these_rules_survive_json_and_pickle(tmp_path):
    instance = corner(
        Vehicle(breaks=[LUNCH, Break(5)], reloads=None),
        **TWO_WINDOWS | {"other_windows": {A: [(-math.inf, 5), (900, math.inf)]}},
        collect=[[0, 0]] + [[1, 2]] * 4,
        release=[0, -math.inf, 500, 0, 0],
        priority=[0, 0, 5, 0, 5],
    )
    write(instance, tmp_path / "day.json")
    assert read(tmp_path / "day.json") == pickle.loads(pickle.dumps(instance)) == instance
    assert instance != instance.replace(priority=None)
    assert instance._rules.release.tolist() == [0, 0, 20, 0, 0]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Break(30, 600, 500), "a break's window closes at 500, before it opens at 600"),
        (lambda: Break(-1), "a break's duration must be at least 0"),
        (lambda: Vehicle(breaks=[(30, 1, 2)]), "breaks must be a list of Break"),
        (lambda: Vehicle(start="anywhere", reloads=1), "reloads need a start depot"),
        (
            lambda: corner(Vehicle(name="van", shift=(480, 530), breaks=[LUNCH])),
            "vehicle van: break 1 does not fit its shift.* ends at 08:50",
        ),
        (
            lambda: corner(Vehicle(breaks=[Break(60, 500, 500), LUNCH])),
            "break 2 does not fit.* before 09:20, but must start by 09:00",
        ),
        (
            lambda: corner(other_windows={B: [(900, 840)]}),
            "customer B: another window closes at 14:00, before it opens at 15:00",
        ),
        (lambda: corner(other_windows={B: (840, 900)}), "customer B: another window must be two"),
        (lambda: corner(other_windows={0: [(1, 2)]}), "the depot: only a customer"),
        (lambda: corner(collect=[0, 1, 1, 1, 1]), r"collect has the shape \(5,\)"),
        (lambda: corner(collect=[[1, 0]] * 5), "the depot: collect in kg must be 0"),
        (lambda: corner(priority=[0, 0, -1, 0, 0]), "customer B: priority is negative"),
        (lambda: corner(release=[0, math.nan, 0, 0, 0]), "customer A: release time is not a"),
        (lambda: corner(release=[600] * 5), "the depot: only a customer's goods"),
    ],
)
def test_bad_input_is_refused_by_name(make, message):
    with pytest.raises(InputError, match=message):
        make()
