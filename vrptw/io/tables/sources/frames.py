"""A sheet from a data frame, a dict of columns, or records."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import datetime, time, timedelta
from typing import Any

import numpy as np

from ....errors import InputError
from ..columns.headers import header_merit
from ..columns.of_stops import STOPS
from ..columns.resolver import NOTHING_SAID, Said
from .sheets import Row, Sheet, tidy_rows

_Columns = list[tuple[Any, list[Any]]]
# The date that strptime, and so pandas, gives to a time without one.
_NO_DATE = datetime(1900, 1, 1)
_NEEDED = "a table needs named columns of equal length"


def is_frame(source: object) -> bool:
    is_iterable = isinstance(source, Iterable) and not isinstance(source, str | bytes | bytearray)
    return is_iterable or hasattr(source, "columns")


def from_frame(frame: Any, said: Said = NOTHING_SAID) -> Sheet:
    """Its rows count from 1, below the header."""
    if not is_frame(frame):
        kind = type(frame).__name__
        raise InputError(f"expected a path, an open file, a data frame or records, not {kind}")
    try:
        columns = _columns(frame, said)
        cells = [_undated([_plain(cell) for cell in column]) for _, column in columns]
        rows = [[str(name) for name, _ in columns], *zip(*cells, strict=True)]
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(_NEEDED) from None
    if not columns:
        raise InputError(_NEEDED)
    return Sheet(list(tidy_rows(enumerate(rows))))


def _columns(frame: Any, said: Said) -> _Columns:
    if getattr(getattr(frame, "index", None), "name", None) is not None:
        frame = frame.reset_index(allow_duplicates=True)
    if isinstance(frame, Mapping):
        return _from_dict(frame, said)
    if hasattr(frame, "items"):
        return [(name, list(column)) for name, column in frame.items()]
    names = getattr(getattr(frame, "dtype", None), "names", getattr(frame, "columns", None))
    if names is not None:
        return [(name, list(frame[name])) for name in names]
    return _from_records(frame)


def _from_dict(table: Mapping[Any, Any], said: Said) -> _Columns:
    """Each of the shapes that a frame's `to_dict` gives."""
    if {"columns", "data"} <= set(table):
        records = [dict(zip(table["columns"], row, strict=True)) for row in table["data"]]
        return _with_ids(_from_records(records), list(table.get("index", ())), said)
    nested = [value for value in table.values() if isinstance(value, Mapping)]
    if not nested:
        if any(isinstance(value, str | bytes) for value in table.values()):
            raise InputError(_NEEDED)
        return [(name, list(column)) for name, column in table.items()]
    if len(nested) < len(table):
        raise InputError("some columns are dicts and some are not, so their rows cannot be matched")
    inner = list(dict.fromkeys(key for value in nested for key in value))
    as_columns, as_rows = (
        header_merit([Row(0, list(keys))], STOPS, said) for keys in (table, inner)
    )
    if as_rows > as_columns:
        return _with_ids(_from_records(nested), list(table), said)
    columns = [(name, [column.get(key) for key in inner]) for name, column in table.items()]
    return _with_ids(columns, inner, said)


def _with_ids(columns: _Columns, index: list[Any], said: Said) -> _Columns:
    """An index is the ids if it is more than a count of rows, and no column has them."""
    titles = (STOPS.lexicon.title(str(name)) for name, _ in columns)
    fields = [match.field.name for title in titles for match in STOPS.matches(title)]
    has_ids = "id" in (*fields, *(naming.field.name for naming in said.named))
    return columns if has_ids or index == list(range(len(index))) else [("id", index), *columns]


def _from_records(source: Iterable[Any]) -> _Columns:
    records = [item._asdict() if hasattr(item, "_asdict") else item for item in source]
    for number, record in enumerate(records, 1):
        if not isinstance(record, Mapping):
            raise InputError(
                f"row {number}: a record must be a dict or a named tuple, "
                f"not {type(record).__name__}"
            )
        if None in record:  # where csv.DictReader puts them
            raise InputError(f"row {number} has more cells than the header")
    names = dict.fromkeys(name for record in records for name in record)
    return [(name, [record.get(name) for record in records]) for name in names]


def _plain(cell: Any) -> Any:
    """NumPy's times pass for whole numbers, which would be nanoseconds."""
    if isinstance(cell, np.timedelta64 | np.datetime64):
        is_span = isinstance(cell, np.timedelta64)
        if np.datetime_data(cell.dtype)[0] == "generic":
            return None if np.isnat(cell) else str(cell)
        value = cell.astype("timedelta64[us]" if is_span else "datetime64[us]").item()
        return value if isinstance(value, timedelta | datetime | None) else str(cell)
    if isinstance(cell, np.ndarray | list | tuple) and np.iterable(cell):
        return tuple(None if part is None or part != part else _plain(part) for part in cell)
    return cell


def _undated(column: list[Any]) -> list[Any]:
    """Among times of day, such a date is a spreadsheet's, and means the day after."""
    if any(isinstance(cell, time) for cell in column):
        return column
    return [
        cell - _NO_DATE
        if isinstance(cell, datetime) and cell.year == 1900 and cell.tzinfo is None
        else cell
        for cell in column
    ]
