"""What a dispatcher hands to the drivers, and what happens to edits."""

import csv
import io
import json
from datetime import datetime
from itertools import takewhile
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from vrptw import InputError, Instance, Solution, Vehicle, read, read_solution, write

from ...support.shown_plans import IDS, PLAN

pytestmark = pytest.mark.filterwarnings("error")

TOWN = Instance(
    ids=["depot", "A", "B", "C", "D"],
    latlon=[(50, 18 + n / 100) for n in range(5)],
    duration=[[10.75] * 5] * 5,
    distance=[[2.5] * 5] * 5,
    demand=[0, 3, 4, 5, 1],
    capacity=10,
    time_windows=[(480, 1020), (480, 495), (540, 600), (0, float("inf")), (600, 660)],
    service_time=5,
    clock="time",
    details={"Phone": ["", "+48 32 000", "0207", "", "9"], "Notes": ["", "=1+1", "a\nb", "", ""]},
)
ROUND = Solution(TOWN, [[1, 2], [3]])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "day.xlsx"


def book_of(plan, path):
    write(plan, path)
    return openpyxl.load_workbook(path)


def shown(sheet):
    """The table on a driver's sheet, without the hidden column."""
    rows = [row[:-1] for row in sheet.values]
    return [*takewhile(any, rows[[row[0] for row in rows].index("No.") :])]


def test_a_drivers_sheet_by_hand(path):
    book = book_of(ROUND, path)
    assert book.sheetnames == ["Schedule", "Summary", "Vehicle 1", "Vehicle 2"]
    sheet = book["Vehicle 1"]
    assert sheet["A2"].value == "2 stops, 08:00 to 09:15 (1 h 16 min), distance 7.5"
    assert ["|".join(str(cell or "") for cell in row) for row in shown(sheet)] == [
        "No.|Stop|Arrive|Begin|Leave|Window|Task|Phone|Notes|Distance|Map",
        "|depot|||08:00||Start: load 7||||map",
        "1|A|08:10||08:15|08:00\u201308:15|Deliver 3|+48 32 000|=1+1|2.5|map",
        "2|B|08:26|09:00|09:05|09:00\u201310:00|Deliver 4|0207|a\nb|2.5|map",
        "|depot|09:15||||End|||2.5|map",
    ]
    assert parse_qs(urlsplit(sheet["K6"].hyperlink.target).query)["query"] == [
        "50.000000,18.010000"
    ]
    assert (sheet.print_title_rows, sheet.page_setup.fitToHeight) == ("$4:$4", 0)
    assert sheet.column_dimensions["L"].hidden
    assert sheet.row_dimensions[7].height > sheet.row_dimensions[6].height
    assert not [c for own in book for row in own.rows for c in row if c.data_type == "f"]


def test_the_summary_by_hand(path):
    sheet = book_of(ROUND, path)["Summary"]
    titles, first, _, total, *rest = sheet.values
    assert dict(zip(titles, first, strict=True)) == {
        **{"vehicle": 1, "stops": 2, "start": "08:00", "end": "09:15", "load": 7, "fill": 0.7},
        "hours": pytest.approx(75.75 / 60),
        "hours driving": pytest.approx(32.25 / 60),
        "hours waiting": pytest.approx(33.5 / 60),
        **{"distance": 7.5, "cost": 7.5},
    }
    assert (total[:2], total[-1]) == (("total", 3), 12.5)
    assert [row[0] for row in rest] == [None, "Days", None, "Not served: 1 stop", "D"]
    assert sheet["A3"].hyperlink.location == "'Vehicle 2'!A1"


def test_every_rule_has_its_words(path):
    book = book_of(PLAN, path)
    van, bike = (dict(enumerate(shown(sheet))) for sheet in book.worksheets[2:])
    tasks = [row[rows[0].index("Task")] for rows in (van, bike) for row in [*rows.values()][1:]]
    assert tasks == [
        "Start: load 5 kg + 1 m3",
        "Deliver 5 kg + 1 m3\nCollect 2 kg",
        "Reload: unload 2 kg, load 5 kg + 3 m3",
        "Break, 10",
        "Deliver 4 kg + 2 m3",
        "Deliver 1 kg + 1 m3",
        "End",
        "Start",
        "Pick up 3 kg + 1 m3 for D",
        "Deliver 3 kg + 1 m3 from C",
        "End",
    ]
    assert van[2][van[0].index("Window")] == "by 10\n30\u201340"
    assert "Map" not in van[0]


def test_a_plan_that_breaks_a_rule_says_so_on_both_sheets(path):
    book = book_of(plan := Solution(TOWN, [[2, 1, 4]]), path)
    assert book["Vehicle 1"]["A3"].value == f"Not feasible: {plan.violations[0]}"
    assert plan.violations[0].message in [row[0] for row in book["Summary"].values]


def test_dates_seconds_and_short_days_stay_readable(path):
    dated = book_of(Solution(TOWN.replace(clock=datetime(2026, 3, 1)), [[1]]), path)["Vehicle 1"]
    assert (dated["A2"].value[:10], shown(dated)[2][2]) == ("2026-03-01", "08:10")
    hours = Instance(coords=[(0, 0), (0.25, 0)])
    assert shown(book_of(Solution(hours, [[1]]), path)["Vehicle 1"])[2][2] == 0.25
    for start, heading in ((8 * 3600, "08:00 to 08:21 ("), (1772352000, "08:00 to 08:21 UTC")):
        problem = {
            "vehicles": [{"id": 1, "start_index": 0, "end_index": 0}],
            "jobs": [{"id": 1, "location_index": 1}],
            "matrices": {"car": {"durations": [[0, 630], [630, 0]]}},
        }
        problem["vehicles"][0]["time_window"] = [start, start + 9000]
        book = book_of(Solution(read(io.StringIO(json.dumps(problem))), [[1]]), path)
        assert heading in book.worksheets[2]["A2"].value
        assert book["Summary"]["F2"].value == pytest.approx(21 / 60)


def test_without_positions_the_address_opens_the_map(path):
    details = {"E-mail address": "a@example.com", "City": "Łódź", "Street": "1 A&B #2", "x": "y"}
    details |= {"z": "w"}
    town = TOWN.replace(latlon=None, details={k: ["", v, v, v, v] for k, v in details.items()})
    sheet = book_of(Solution(town, [[1]]), path)["Vehicle 1"]
    (link,) = (cell.hyperlink.target for row in sheet.rows for cell in row if cell.hyperlink)
    assert parse_qs(urlsplit(link).query)["query"] == ["1 A&B #2, Łódź"]
    stop = dict(zip(*shown(sheet)[:3:2], strict=True))
    assert (stop["Street"], stop["Other details"]) == ("1 A&B #2, Łódź", "x: y\nz: w")


def test_many_vehicles_with_awkward_kinds_get_valid_titles(path):
    fleet = [Vehicle(name="'a/b\\c?*[d]:\U0001f69a_x0041_" + "e" * 40 + "'")]
    instance = Instance(coords=[(n, 0) for n in range(121)], fleet=fleet)
    titles = book_of(plan := Solution(instance, [[n] for n in range(1, 121)]), path).sheetnames
    assert len(set(titles)) == 122
    assert all(len(title) <= 31 and title.replace(" ", "").isalnum() for title in titles)
    assert read_solution(path, instance) == plan


def test_a_csv_has_the_details_and_no_formula(tmp_path):
    town = TOWN.replace(details={**TOWN.details, "=title": ["@a", "-b", "\t+c", "-7", ""]})
    write(Solution(town, ROUND.routes), path := tmp_path / "day.csv")
    with path.open(newline="") as file:
        rows = [row[-4:-1] for row in csv.reader(file)]
    assert rows[:4] == [
        ["Phone", "Notes", "'=title"],
        ["", "", "'@a"],
        ["'+48 32 000", "'=1+1", "'-b"],
        ["0207", "a\nb", "'\t+c"],
    ]
    assert (rows[6][2], rows[-1][0]) == ("-7", "9")


TITLES = ["vehicle", "Vehicle ", "STOP", "id", "kind", "activity", "No.", "Map", "stop (detail)"]
TEXTS = st.one_of(IDS, st.sampled_from(["start", "1", '" ,', "=a", "#N/A", "a;b|c", "x" * 40_000]))


@settings(max_examples=settings.default.max_examples // 8)
@given(details=st.dictionaries(st.sampled_from(TITLES), st.lists(TEXTS, min_size=7, max_size=7)))
def test_no_detail_keeps_a_schedule_from_being_read(tmp_path_factory, details):
    plan = Solution(PLAN.instance.replace(details=details), PLAN.routes, PLAN.kinds)
    assert len(plan.schedule_columns()) == len(PLAN.schedule_columns()) + len(details)
    for suffix in ("csv", "xlsx"):
        write(plan, path := tmp_path_factory.getbasetemp() / f"details.{suffix}")
        assert read_solution(path, plan.instance) == plan


def edited(path, *edits):
    book = book_of(ROUND, path)
    for edit in edits:
        edit(book)
    book.save(path)
    return read_solution(path, TOWN)


def put(title, **cells):
    def edit(book):
        for place, value in cells.items():
            book[title][place] = value

    return edit


def swap(title, row, other_title, other_row):
    def edit(book):
        for one, other in zip(book[title][row], book[other_title][other_row], strict=False):
            one.value, other.value = other.value, one.value

    return edit


def test_the_schedule_can_be_edited_beside_the_other_sheets(path):
    assert edited(path, swap("Schedule", 3, "Schedule", 4)).routes == ((2, 1), (3,))
    assert edited(path, put("Schedule", A9=2, A3="Unserved")).routes == ((2,), (3, 4))
    assert edited(path, lambda book: book.remove(book["Vehicle 1"])) == ROUND
    assert edited(path, lambda book: setattr(book["Vehicle 1"], "title", "Early")) == ROUND
    assert edited(path, lambda book: book.create_sheet("Mine", 0).append(["a remark"])) == ROUND


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (put("Schedule", B3="Z"), "sheet Schedule: row 3: the instance has no stop 'Z'"),
        (put("Schedule", A4=None), "sheet Schedule: row 4: the vehicle or the stop is empty"),
        (put("Schedule", B3="depot"), "row 3: vehicle 1 passes the depot"),
        (lambda book: book.remove(book["Schedule"]), "no sheet has them"),
        (lambda book: book.copy_worksheet(book["Schedule"]), "keep only one"),
        (swap("Vehicle 1", 6, "Vehicle 1", 7), "sheet Vehicle 1, row 6: 'B' was moved"),
        (put("Vehicle 1", B6="B", B7="A"), "sheet Vehicle 1, row 6: the stop or its number"),
        (put("Vehicle 1", A6=2, A7=1), "sheet Vehicle 1, row 6: the stop or its number"),
        (put("Vehicle 2", B8="D"), "sheet Vehicle 2, row 8: 'D' was added"),
        (swap("Vehicle 1", 7, "Vehicle 2", 6), "sheet Vehicle 1, row 7: the stop or its"),
        (lambda book: book["Vehicle 1"].delete_rows(6), "sheet Vehicle 1, row 6: 'B' was moved"),
        (lambda book: book["Vehicle 1"].delete_rows(7, 2), "row 7: the last rows were taken"),
        (lambda book: book["Vehicle 2"].delete_rows(5, 3), "sheet Vehicle 2, row 5: its own rows"),
        (put("Vehicle 1", B4="Kunde", B7="D"), "sheet Vehicle 1, row 7: the stop or its number"),
    ],
)
def test_an_edit_that_cannot_be_read_is_refused_by_its_place(path, edit, message):
    with pytest.raises(InputError, match=f"day.xlsx: .*{message}"):
        edited(path, edit)


def test_other_edits_on_a_drivers_sheet_get_a_warning(path):
    with pytest.warns(UserWarning, match="not the edits in sheet Vehicle 1, row 7") as warned:
        assert edited(path, put("Vehicle 1", C7="08:45")) == ROUND
    assert warned[0].filename == __file__
    both = swap("Schedule", 3, "Schedule", 4), swap("Vehicle 1", 6, "Vehicle 1", 7)
    with pytest.warns(UserWarning, match="sheet Vehicle 1, row 6"):
        assert edited(path, *both).routes == ((2, 1), (3,))
