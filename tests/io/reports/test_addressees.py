"""Names, phones and loading lists, as drivers get them."""

import openpyxl
import pytest

from vrptw import Instance, Solution, Vehicle, write
from vrptw.io.reports.addressees import Addressees, dialled


@pytest.mark.parametrize(
    ("details", "name"),
    [
        (
            {"Contact name": "Ann", "Customer": "Mill Bakery", "Product name": "Flour"},
            "Mill Bakery",
        ),
        ({"Last name": "Berg", "First name": "Ann", "Street name": "High St"}, "Ann Berg"),
        ({"Customer": "10442", "Sales rep": "Ann", "Customer ID": "K-1"}, ""),
        ({"Kundenname": "Mühle", "Email": "a@example.org"}, "Mühle"),
    ],
)
def test_the_customers_name_is_told_from_other_names(details, name):
    day = Instance(coords=[(0, 0), (1, 1)], details={t: ["", x] for t, x in details.items()})
    assert Addressees(day).name(1) == name


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("+44 (0)20 7946 0000", ["+442079460000"]),
        ("09123/4567", ["091234567"]),
        ("0171 234567 / 09123 4567", ["0171234567", "091234567"]),
        ("555-0100 ext. 12; ask for Ann", ["5550100"]),
        ("javascript:1234567", []),
    ],
)
def test_a_phone_is_dialled_as_typed(text, numbers):
    pieces = dialled(text)
    assert [number for _, number in pieces if number] == numbers
    assert "".join(piece for piece, _ in pieces) == text


def test_a_sheet_leads_with_the_name_and_ends_with_each_trips_loading(tmp_path):
    day = Instance(
        coords=[(0, 0), (1, 0), (2, 0), (3, 0)],
        ids=["yard", "A", "B", "C"],
        demand=[0, 1, 2, 3],
        fleet=[Vehicle(capacity=3, reloads=1)],
        details={"Delivery date": ["", *["9 March"] * 3], "Customer": ["", "Mill", "Inn", "Farm"]},
    )
    write(Solution(day, [[1, 2, 0, 3]]), tmp_path / "plan.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Vehicle 1"].values)
    header = next(row for row in rows if row[0] == "No.")
    assert header[:3] == ("No.", "Stop", "Customer") and "Delivery date" not in header
    assert rows[2][0] == "Delivery date: 9 March"
    assert [row[0] for row in rows if row[0]][-6:-1] == [
        "Loading list for trip 1, at yard: load in this order",
        "Stop 2, Inn, B: 2",
        "Stop 1, Mill, A: 1",
        "Loading list for trip 2, at yard: load in this order",
        "Stop 3, Farm, C: 3",
    ]
