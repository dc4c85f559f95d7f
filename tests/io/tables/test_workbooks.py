"""Workbooks as spreadsheets and libraries save them."""

import io
from datetime import datetime, time, timedelta

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils.datetime import MAC_EPOCH

from vrptw import InputError, read
from vrptw.io.tables.sources import xlsx_cells
from vrptw.io.tables.sources.sheets import Row, tidy_rows
from vrptw.io.tables.sources.workbook import only_sheet

from ...support.fuzzing import workbook_parts, zipped
from ...support.questions import asked

SHEET = "xl/worksheets/sheet1.xml"
STOPS = [
    ["id", "x", "y", "demand", "ready", "due"],
    ["depot", 0, 0, 0, time(7), time(18)],
    ["north", 0, 5, 1, time(8), time(9)],
    ["south", 0, -5, 2, time(8), time(9)],
]


def book_of(rows, title="Stops"):
    book = openpyxl.Workbook()
    book.active.title = title
    for row in rows:
        book.active.append(row)
    return book


def bytes_of(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_xlsxwriter(change, calculation="auto"):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"default_date_format": "hh:mm"}) as book:
        book.set_calc_mode(calculation)
        sheet = book.add_worksheet()
        for index, row in enumerate(STOPS):
            sheet.write_row(index, 0, row)
        change(sheet)
    return file.getvalue()


def with_xml(rows, prologue="", prefix=""):
    xml = f'<worksheet xmlns{":x" * bool(prefix)}="urn:x"><sheetData>{rows}</sheetData></worksheet>'
    xml = xml.replace("<", f"<{prefix}").replace(f"<{prefix}/", f"</{prefix}")
    return zipped(workbook_parts() | {SHEET: prologue + xml})


@pytest.fixture
def opened(tmp_path):
    def open_it(book, **options):
        (tmp_path / "day.xlsx").write_bytes(book if isinstance(book, bytes) else bytes_of(book))
        return read(tmp_path / "day.xlsx", capacity=10, **options)

    return open_it


CELLS = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-(10**12), 10**12),
    st.floats(-1e20, 1e20),
    st.text("a <&é1\n", max_size=4),
    st.times(),
    st.datetimes(datetime(1990, 1, 1), datetime(2100, 1, 1)),
    st.timedeltas(timedelta(0), timedelta(3)),
)


@given(st.lists(st.lists(CELLS, max_size=5), max_size=4), st.booleans(), st.booleans())
def test_cells_are_what_openpyxl_reads(rows, from_1904, iso_dates):
    book = book_of([["first"], *rows])
    book.iso_dates = iso_dates
    if from_1904:
        book.epoch = MAC_EPOCH
    data = bytes_of(book)

    def filled(rows):
        return {
            (n, i): repr(c) for n, cells, *_ in rows for i, c in enumerate(cells) if c is not None
        }

    theirs = openpyxl.load_workbook(io.BytesIO(data)).active.values
    assert filled(only_sheet(data).rows) == filled(tidy_rows(enumerate(theirs, 1)))


@pytest.mark.parametrize("prefix", ["", "x:"])
def test_cells_without_addresses_and_texts_in_runs_are_read(prefix):
    text = "<r><t>Ca</t></r><r><t>fé_x0001_</t></r><rPh><t>guide</t></rPh>"
    rows = f'<row/><row><c/><c t="inlineStr"><is>{text}</is></c>\n<c>\n<v>1E2</v>\n</c></row>'
    assert only_sheet(with_xml(rows, prefix=prefix)).rows == [Row(2, [None, "Café\x01", 100])]


def test_merged_cells_fill_their_range(opened):
    book = book_of(STOPS)
    for cells in ("E3:E4", "F3:F4", "B2:D2"):
        book.active.merge_cells(cells)
    assert opened(book) == opened(book_of(STOPS))


def test_rows_and_columns_that_are_merged_only_for_layout_are_not_doubled(opened):
    book = openpyxl.Workbook()
    for top, row in enumerate(STOPS):
        for left, value in enumerate(row):
            book.active.cell(2 * top + 1, 2 * left + 1, value)
            book.active.merge_cells(None, 2 * top + 1, 2 * left + 1, 2 * top + 2, 2 * left + 2)
    assert opened(book) == opened(book_of(STOPS))


def test_a_merged_title_may_stand_above_stops_and_above_a_matrix(opened, tmp_path):
    values = [[0, 2, 3], [4, 0, 5], [6, 7, 0]]
    stops, matrix = book_of([["Monday"], *STOPS]), book_of([["Kilometres"], *values])
    stops.active.merge_cells("A1:F1")
    matrix.active.merge_cells("A1:C1")
    matrix.create_sheet("Old").append([1])
    matrix["Old"].sheet_state = "hidden"
    matrix.save(tmp_path / "km.xlsx")
    assert opened(stops, distance=tmp_path / "km.xlsx", speed=30).distance.tolist() == values


def test_a_row_that_is_struck_through_is_as_a_hidden_one(opened):
    book, whole = book_of(STOPS), opened(book_of(STOPS))
    book.active["A3"].font = openpyxl.styles.Font(strike=False)
    book.active["A4"].font = openpyxl.styles.Font(strike=True)
    assert "strikes through these rows: 4\n" in asked(opened, book)
    assert opened(book, hidden_rows="skip").ids == whole.ids[:2]


def test_hidden_rows_are_a_question(opened):
    book, whole = book_of(STOPS), opened(book_of(STOPS))
    for number in (4, 9):
        book.active.row_dimensions[number].hidden = True
    assert "these rows: 4\n  - leave them out: --hidden-rows skip" in asked(opened, book)
    assert opened(book, hidden_rows="read") == whole
    assert opened(book, hidden_rows="skip").ids == whole.ids[:2]


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_visible_sheet_beats_a_hidden_one_that_has_more_titles(opened, state):
    book = book_of(STOPS, "Old")
    today = book.create_sheet("Today")
    book["Old"].sheet_state, book.active = state, 1
    assert opened(book).num_customers == 2
    for row in STOPS[:3]:
        today.append(row[:4])
    assert opened(book).num_customers == 1
    assert "of the workbook's sheets, only Today was read (hidden: Old)" in opened(book).notes
    assert opened(book, sheet="Old").num_customers == 2


@pytest.mark.parametrize("calculation", ["auto", "manual"])
@pytest.mark.parametrize(
    "change",
    [
        lambda sheet: sheet.write_formula("D3", "=1+1"),
        lambda sheet: sheet.write_formula("A3", '="no"&"rth"'),
        lambda sheet: sheet.write_formula("E3", "=E2+1/24"),
        lambda sheet: sheet.write_array_formula("D3:D4", "{=C3:C4^2}"),
        lambda sheet: [sheet.write_formula("C3", "=5", None, 5), sheet.write_formula("D3", "=1")],
    ],
)
def test_the_zero_saved_for_a_formula_that_was_never_computed_is_refused(
    opened, change, calculation
):
    with pytest.raises(InputError, match=r"row 3.*formula"):
        opened(with_xlsxwriter(change, calculation))


def test_computed_formulas_are_read_even_where_one_gives_zero(opened):
    def change(sheet):
        for row in (1, 2, 3):
            sheet.write_formula(row, 3, "=ROW()-2", None, row - 1)
        sheet.write_formula("H3", "=D3*2")

    instance = opened(with_xlsxwriter(change), details="rest")
    assert instance == opened(book_of(STOPS))
    assert "were never computed: H3;" in instance.notes[0]
    assert "may never have been computed: D2;" in instance.notes[1]


def test_a_spreadsheets_own_zero_and_empty_text_are_believed():
    row = '<row><c><f>1-1</f><v>0</v></c><c t="str"><f>""</f><v></v></c><c><v>5</v></c></row>'
    parts = workbook_parts()
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', b"")
    parts[SHEET] = f"<worksheet><sheetData>{row}</sheetData></worksheet>"
    assert only_sheet(zipped(parts), notes := []).rows == [Row(1, [0, None, 5])]
    assert notes == []


def test_formatting_far_from_the_table_counts_as_one_cell(opened, monkeypatch):
    monkeypatch.setattr(xlsx_cells, "MOST_CELLS", 40)
    book = book_of(STOPS)
    book.active["XFD1048576"].number_format = "0.00"
    assert opened(book) == opened(book_of(STOPS))
    book.active["XFD1048576"] = 1
    with pytest.raises(InputError, match="more than 40 cells"):
        opened(book)


def test_merged_ranges_count_towards_the_limit(opened, monkeypatch):
    monkeypatch.setattr(xlsx_cells, "MOST_CELLS", 100)
    parts = workbook_parts()
    ranges = b"</sheetData><mergeCells>%s</mergeCells>" % (b'<mergeCell ref="A1:XFD1048576"/>' * 9)
    with pytest.raises(InputError, match="more than 100 cells"):
        opened(zipped(parts | {SHEET: parts[SHEET].replace(b"</sheetData>", ranges)}))


@pytest.mark.parametrize(
    ("rows", "prologue", "cause"),
    [
        ("<row><c><v>&a;</v></c></row>", '<!DOCTYPE w [<!ENTITY a "1">]>', "document type"),
        ('<row r="1048577"/>', "", "1048577"),
        ('<row><c t="s"><v>99</v></c></row>', "", "IndexError"),
    ],
)
def test_a_damaged_sheet_is_refused(opened, rows, prologue, cause):
    with pytest.raises(InputError, match=f"not a readable .xlsx workbook.*{cause}"):
        opened(with_xml(rows, prologue))


def test_any_escape_in_a_text_is_read():
    cell = '<c t="inlineStr"><is><t>a_x0020_b_xD83D__xDE9A__x005F_x0041_</t></is></c>'
    assert only_sheet(with_xml(f"<row>{cell}</row>")).rows[0].cells == ["a b\U0001f69a_x0041_"]
