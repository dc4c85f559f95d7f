"""Windows as people lay them out: in numbered columns, in lists, and beside look-alikes."""

import io
from math import inf

import pytest

from vrptw import InputError, read

from ...support.questions import asked, is_each_asked_about


def table(titles, depot, first, second, **options):
    text = f"id,x,y,demand,{titles}\ndepot,0,0,0,{depot}\nA,1,0,1,{first}\nB,2,0,1,{second}\n"
    return read(io.StringIO(text), capacity=9, **options)


@pytest.mark.parametrize("shift", [None, "7:00-18:00"])
@pytest.mark.parametrize(
    "titles",
    [
        "from,to,from 2,to 2",
        "tw1_start,tw1_end,tw2_start,tw2_end",
        "Von 1,Bis 1,Von 2,Bis 2",
        "open,close,2nd open,2nd close",
        "window 1,window 2",
        "Zeitfenster,Zeitfenster2",
    ],
)
def test_numbered_columns_are_several_windows(titles, shift):
    rows = ["7:00~18:00,~", "8:00~10:00,14:00~16:00", "~,15:00~17:00"]
    mark = "," if titles.count(",") == 3 else "-"
    instance = table(titles, *(row.replace("~", mark) for row in rows), shift=shift)
    assert instance.time_windows.tolist() == [[420, 1080], [480, 600], [900, 1020]]
    assert instance.other_windows == {1: ((840, 960),)}


def test_a_slip_in_a_second_window_names_its_column():
    with pytest.raises(InputError, match="row 4, column 'window 2'"):
        table("window,window 2", ",", "8:00-9:00,14:00-16:00", "8:00-9:00,later")


@pytest.mark.parametrize("joint", [", ", ",", " / ", " & ", " or ", " und ", " et "])
def test_a_cell_lists_windows_in_any_usual_way(joint):
    instance = table("window", "", f'"8.30-10.00{joint}2pm-4pm"', "")
    assert instance.time_windows[1].tolist() == [510, 600]
    assert instance.other_windows == {1: ((840, 960),)}


def test_the_only_window_of_a_stop_is_not_dropped():
    rows = ("from,to,window", "7:00,18:00,", ",,14:00-16:00", "9:00,13:00,")
    with pytest.raises(InputError, match="both 'from' and 'window'"):
        table(*rows)
    assert table(*rows, ignore="window").time_windows[1].tolist() == [0, inf]


@pytest.mark.parametrize(
    ("titles", "window"),
    [
        ("early,do", [0, inf]),
        ("ab,final", [0, inf]),
        ("start 1,end 1", [0, inf]),
        ("od,do", [2, 5]),
        ("early,late", [2, 5]),
    ],
)
def test_plain_numbers_are_a_window_only_under_titles_that_belong_together(titles, window):
    rows = titles, "0,9", "2,5", "1,7"
    assert table(*rows, details="rest").time_windows[1].tolist() == window
    assert window == [2, 5] or is_each_asked_about(titles.split(","), asked(table, *rows))


def test_a_second_window_at_night_is_a_question():
    assert "row 3, column 'window'" in asked(table, "window", "", "8:00-12:00 & 2:00-4:00", "")
    assert 1 in table("window", "", "8:00-12:00 & 14:00-16:00", "").other_windows
