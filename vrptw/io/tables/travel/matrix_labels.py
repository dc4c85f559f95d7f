"""Finding the table's stops among the rows and columns of a matrix."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ....errors import InputError
from ...rows import shown
from ..sources.sheets import by_bare_number, id_text, tidy_rows


def matched(labels: Sequence[Any], ids: Sequence[str], kind: str) -> list[int]:
    """Where each of the table's stops is among the labels."""
    key = _key_for(ids)
    position: dict[str, int] = {}
    for index, label in enumerate(labels):
        if position.setdefault(key(label), index) != index:
            raise InputError(f"two {kind}s have the label {shown(label)}")
    for name in ids:
        if key(name) not in position:
            raise InputError(
                f"no {kind} has the label {shown(name)}; a matrix needs the table's ids as "
                f"labels, or no labels and just {len(ids):,} rows and columns"
            )
    return [position[key(name)] for name in ids]


def _key_for(ids: Sequence[str]) -> Callable[[object], str]:
    formatted, keeps_case = by_bare_number(ids), len({name.casefold() for name in ids}) < len(ids)

    def key(label: object) -> str:
        name = formatted.get(text := id_text(label), text)
        return name if keeps_case else name.casefold()

    return key


def frame_layout(
    frame: Any, ids: Sequence[str], file_order: list[int], notes: list[str], whole: int
) -> tuple[Any, list[int], list[int]]:
    """The values of a pandas or polars frame, and the row and the column of each stop.

    Without labels it may have the `whole` number of the table's rows, and not only that of `ids`.
    """
    if not hasattr(frame, "to_numpy"):
        raise InputError(f"a {type(frame).__name__} is no matrix; pass a data frame or an array")
    values, index = frame.to_numpy(), getattr(frame, "index", None)
    rows, columns = _labels(index), _labels(frame.columns)
    if rows is None and values.shape[1] == len(values) + 1:  # the labels are the first column
        rows, columns = _tidy(values[:, 0].tolist()), columns and columns[1:]
        values = values[:, 1:]
    if rows is not None and not _are_meant_as_ids(rows, ids, is_alone=columns is None):
        if rows != list(range(len(rows))):
            notes.append("a matrix's row labels are not the table's ids, and were not used")
        rows = None
    if columns == list(range(values.shape[1])) and not has_labels(columns, ids):
        columns = None
    is_labelled = rows is not None and columns is not None
    size = len(ids) if rows is columns and len(values) != whole else len(values)
    if not is_labelled and values.shape != (size, size):
        raise InputError(
            f"the matrix has {len(values):,} rows and {values.shape[1]:,} columns, "
            f"but the table has {len(ids):,} stops"
        )
    row_order = None if rows is None else matched(rows, ids, "row")
    column_order = None if columns is None else matched(columns, ids, "column")
    if row_order and not column_order:
        column_order = _other_axis(values, row_order, ids, file_order)
    elif column_order and not row_order:
        row_order = _other_axis(values.T, column_order, ids, file_order)
    return values, row_order or file_order, column_order or file_order


def _labels(axis: Any) -> list[Any] | None:
    """None for what pandas and polars put where no labels were given."""
    if axis is None:
        return None
    labels = list(axis)
    if type(axis).__name__ == "RangeIndex" and axis.name is None:
        return None if labels == list(range(len(labels))) else labels
    return None if labels == [f"column_{i}" for i in range(len(labels))] else _tidy(labels)


def _tidy(labels: list[Any]) -> list[Any]:
    return next((row.cells for row in tidy_rows([(0, labels)])), labels)


def has_labels(labels: Sequence[Any], ids: Sequence[str]) -> bool:
    key = _key_for(ids)
    return {key(label) for label in labels} >= {key(name) for name in ids}


def _are_meant_as_ids(labels: list[Any], ids: Sequence[str], is_alone: bool) -> bool:
    """Row numbers that a filter left behind are not; a list with one id misspelt is."""
    if has_labels(labels, ids):
        return True
    if all(isinstance(label, Integral) for label in labels) and labels == sorted(labels):
        return not is_alone and labels != list(range(len(labels)))
    key = _key_for(ids)
    return not is_alone or not {key(name) for name in ids}.isdisjoint(map(key, labels))


def _other_axis(
    values: Any, row_order: list[int], ids: Sequence[str], file_order: list[int]
) -> list[int]:
    """Columns without labels follow the rows, unless the zeros show that only the rows moved."""
    orders = [row_order]
    if has_labels(numbers := range(len(values)), ids):
        orders.append(matched(numbers, ids, "column"))
    if len(values) == len(ids):
        orders.append(file_order)
    return next((order for order in orders if np.all(values[row_order, order] == 0)), row_order)
