"""Small tables of stops, for the tests of what people type in them."""

from vrptw import read

HEADER = "id,lat,lon,demand,ready,due"
DEPOT, NORTH, SOUTH = (
    "depot,52,13,0,07:00,18:00",
    "north,52.2,13,1,08:00,08:15",
    "south,51.8,13,2,09:00,12:00",
)
ROWS = (DEPOT, NORTH, SOUTH)
WINDOWS = [[420, 1080], [480, 495], [540, 720]]
MATRIX = {"duration": [[0, 2, 3], [4, 0, 5], [6, 7, 0]], "duration_unit": "minutes", "speed": None}


def with_columns(columns, **options):
    """A depot and two customers, with more columns or other ones."""
    base = {
        "id": ["depot", "A", "B"],
        "lat": [52, 52.2, 51.8],
        "lon": [13] * 3,
        "demand": [0, 1, 2],
    }
    columns = {title: cells for title, cells in (base | columns).items() if cells is not None}
    return read(columns, **{"capacity": 10, "speed": 30} | options)


def noted(instance, *words):
    return any(all(word in note for word in words) for note in instance.notes)
