"""Small tables of stops and of vehicles."""

import io

import openpyxl

from vrptw import read

STOPS = {
    "id": ["depot", "A", "B"],
    "x": [0, 10, 0],
    "y": [0, 0, 10],
    "kg": [0, 1, 2],
    "window": ["06:00-20:00", None, None],
}


def stops_with(columns=None, /, **options):
    """A column of None is left out."""
    table = {
        title: cells for title, cells in (STOPS | (columns or {})).items() if cells is not None
    }
    return read(table, **{"speed": 60} | options)


def fleet_of(text, columns=None, /, **options):
    file = io.StringIO(text)
    file.name = "fleet.csv"
    return stops_with(columns, fleet=file, **options)


def van(title, cell, columns=None, **options):
    return fleet_of(f'name,{title}\nvan,"{cell}"', columns, **options).fleet[0]


def has_note(instance, words):
    return any(words in note for note in instance.notes)


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return io.BytesIO(file.getvalue())
