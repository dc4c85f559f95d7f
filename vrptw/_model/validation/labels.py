"""Data frames put in order by their labels: stops by the ids, and loads by the measures."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from .spans import converted


def aligned(name: str, matrix: Any, ids: Sequence[str]) -> Any:
    """Labels that are not the ids are ignored. An axis without the ids follows the other."""
    if not hasattr(matrix, "columns"):
        return matrix
    is_pandas = hasattr(matrix, "iloc")
    row_labels = matrix.index if is_pandas else ()
    if matrix.shape[1] == matrix.shape[0] + 1:  # the first column may hold the labels
        first = matrix.iloc[:, 0] if is_pandas else matrix[:, 0]
        if _order(name, "row", first, ids) is not None:
            row_labels, matrix = first, matrix.iloc[:, 1:] if is_pandas else matrix[:, 1:]
    rows = _order(name, "row", row_labels, ids)
    columns = _order(name, "column", matrix.columns, ids)
    if not (rows and columns) and matrix.shape[0] != matrix.shape[1]:
        return matrix
    rows, columns = rows or columns, columns or rows
    if rows is None:
        return matrix
    return matrix.iloc[rows, columns] if is_pandas else matrix[rows, columns]


def by_id(values: Any, ids: Sequence[str], given_ids: object) -> Any:
    """A pandas series or frame with a row for each stop, in their order if its index is the ids."""
    if not hasattr(values, "iloc") or len(index := values.index) != len(ids):
        return values
    # Row numbers that a sort has shuffled can look like ids, and so can the index of the ids.
    if index.name is None and not all(isinstance(label, str) for label in index):
        return values
    if hasattr(given_ids, "iloc") and index.equals(getattr(given_ids, "index", None)):
        return values
    known = set(ids)
    places = {_text(label, known): place for place, label in enumerate(index)}
    return values.iloc[[places[name] for name in ids]] if set(places) == known else values


def by_measure(amounts: Any, measures: Sequence[str]) -> Any:
    """With a column for each measure, in their order."""
    if measures and set(getattr(amounts, "columns", ())) == set(measures):
        return amounts[list(measures)]
    if len(measures) == 1 and len(getattr(amounts := converted(amounts), "shape", ())) == 1:
        return np.asanyarray(amounts)[:, None]
    return amounts


def _order(name: str, axis: str, labels: Iterable[Any], ids: Sequence[str]) -> list[int] | None:
    """Where each id stands, or None if the labels are something else."""
    if type(labels).__name__ == "RangeIndex" and list(labels)[:2] == [0, 1]:
        return None
    known = set(ids)
    texts = [_text(label, known) for label in labels]
    places = {text: place for place, text in enumerate(texts) if text in known}
    if len(places) == len(ids) == sum(text in known for text in texts):
        return [places[text] for text in ids]
    is_counting = texts in ([str(n + first) for n in range(len(texts))] for first in (0, 1))
    if is_counting or all(places.get(text, node) == node for node, text in enumerate(ids)):
        return None
    # Some ids are there, in other places: neither reading can be trusted.
    odd = next(text for text in ids if texts.count(text) != 1)
    how_many = "more than one" if odd in places else "no"
    raise InputError(f"{name} is labelled with the ids, but has {how_many} {axis} for {odd!r}")


def _text(label: object, known: set[str]) -> str:
    is_whole = isinstance(label, float | np.floating) and float(label).is_integer()
    return str(label).removesuffix(".0") if is_whole and str(label) not in known else str(label)
