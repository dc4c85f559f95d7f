"""Turning array-likes into checked, read-only arrays, with errors that name the customer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from contextlib import contextmanager
from typing import Any

import numpy as np

from ...errors import InputError
from ..display.words import number_text, stop_name
from ..travel import Floats, rounded
from .checks import MAX_MAGNITUDE, check_matrix_size, check_size
from .spans import converted, holds_times

_MOST_FAULTS_LISTED = 50


class NodeError(InputError):
    """Faults of single stops. A reader uses `faults` to say in which rows they stand."""

    def __init__(self, message: str, faults: tuple[tuple[int, str], ...] = ()) -> None:
        super().__init__(message)
        self.faults = faults


def read_only(array: Floats) -> Floats:
    array.setflags(write=False)
    return array


def length_of(name: str, values: object) -> int:
    try:
        if isinstance(values, Sized) and not isinstance(values, str | bytes):
            return len(values)
    except TypeError:  # a NumPy array of no dimensions
        pass
    raise InputError(f"{name} must be an array with a row for each stop, not {values!r}")


def count_rows(arguments: dict[str, Any]) -> tuple[int, str]:
    """The number of stops, and the argument that says so: the first that is given."""
    name = next(name for name, values in arguments.items() if values is not None)
    if (size := length_of(name, arguments[name])) == 0:
        raise InputError(f"{name} is empty, but row 0 must be the depot")
    check_size(size)
    return size, name


def checked_ids(ids: Iterable[object] | None, size: int, sized_by: str) -> tuple[str, ...]:
    if ids is None:
        return tuple(map(str, range(size)))
    if length_of("ids", ids) != size:
        raise InputError(f"ids has {length_of('ids', ids)} rows, but {sized_by} has {size}")
    names = tuple(map(str, ids))
    if len(set(names)) < size:
        repeated = Counter(names).most_common(1)[0][0]
        first, second, *_ = (node for node, name in enumerate(names) if name == repeated)
        raise InputError(f"ids: rows {first} and {second} are both called {repeated!r}")
    return names


def as_floats(
    name: str,
    values: Any,
    shape: tuple[int, ...],
    ids: Sequence[str],
    depots: int = 1,
    sized_by: str = "demand",
) -> Floats:
    """A copy of the given shape."""
    if length_of(name, values) != shape[0]:
        raise InputError(f"{name} has {len(values)} rows, but {sized_by} has {shape[0]}")
    if getattr(getattr(values, "dtype", None), "kind", "f") in "cV":
        raise InputError(f"{name} must hold plain numbers, not {values.dtype}")
    if holds_times(values := converted(values)):
        raise InputError(f"{name} must hold plain numbers, not timedeltas or date-times")
    try:
        # Not in one step: polars cannot convert on request.
        source = np.asarray(values) if hasattr(values, "__array__") else values
        array = np.array(source, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name}: {_first_bad_row(values, shape, ids, depots) or error}") from None
    if array.shape != shape:
        raise InputError(f"{name} has the shape {array.shape}, but needs {shape}")
    if isinstance(values, np.ndarray) and hasattr(values, "mask"):
        array[np.broadcast_to(values.mask, shape)] = np.nan
    return array


def _first_bad_row(
    values: Any, shape: tuple[int, ...], ids: Sequence[str], depots: int
) -> str | None:
    wanted = f"{shape[1]} numbers" if len(shape) > 1 else "a number"
    for node, row in enumerate(values):
        try:
            if np.array(row, dtype=np.float64).shape == shape[1:]:
                continue
        except (TypeError, ValueError, OverflowError):
            pass
        return f"{stop_name(ids, node, depots)} needs {wanted}, not {str(row)[:60]!r}"
    return None


class Faults:
    """Collects what is wrong with single stops, to report it all at once."""

    def __init__(self, ids: Sequence[str], depots: int) -> None:
        self.ids, self.depots = ids, depots
        self._found: list[tuple[int, str]] = []
        self._count = 0

    def add(self, at_fault: Any, describe: Callable[[int], str]) -> None:
        nodes = np.flatnonzero(at_fault)
        self._count += len(nodes[_MOST_FAULTS_LISTED:])
        for node in nodes[:_MOST_FAULTS_LISTED].tolist():
            self.add_one(node, describe(node))

    def add_one(self, node: int, cause: str) -> None:
        self._count += 1
        self._found.append((node, f"{stop_name(self.ids, node, self.depots)}: {cause}"))

    @contextmanager
    def at(self, node: int) -> Iterator[None]:
        """An error inside becomes a fault of this stop."""
        try:
            yield
        except InputError as error:
            self.add_one(node, str(error))

    def require_amount(self, name: str, values: Floats) -> None:
        """From 0, and 0 at a depot."""
        self.require_range(name, values, 0, MAX_MAGNITUDE)
        self.add(values[: self.depots] > 0, lambda node: f"{name} must be 0, not {values[node]:g}")

    def require_range(self, name: str, values: Floats, least: float, most: float) -> None:
        def describe(node: int) -> str:
            return f"{name} {_range_fault(float(values[node]), least, most)}"

        self.add(~((values >= least) & (values <= most)), describe)

    def raise_if_any(self) -> None:
        if self._found:
            faults = sorted(self._found)[:_MOST_FAULTS_LISTED]
            if self._count > len(faults):
                faults.append((-1, f"and {self._count - len(faults):,} more faults"))
            raise NodeError("\n".join(text for _, text in faults), tuple(faults))


def _range_fault(value: float, least: float, most: float) -> str:
    if value != value:
        return "is not a number (NaN)"
    if value < 0 == least:
        return f"is negative ({number_text(value)})"
    return f"is {number_text(value)}, outside {least:g} to {most:g}"


def as_matrix(
    name: str,
    values: Any,
    ids: Sequence[str],
    rounding: str,
    depots: int = 1,
    sized_by: str = "demand",
) -> Floats:
    """Infinity means no road. The diagonal is never driven, so whatever it holds becomes 0."""
    check_matrix_size(len(ids))
    matrix = as_floats(name, values, (len(ids), len(ids)), ids, depots, sized_by)
    np.fill_diagonal(matrix, 0.0)
    at_fault = ~(((matrix >= 0) & (matrix <= MAX_MAGNITUDE)) | (matrix == np.inf))
    if at_fault.any():
        origin, target = divmod(int(at_fault.argmax()), len(ids))
        raise InputError(
            f"the {name} from {stop_name(ids, origin, depots)} "
            f"to {stop_name(ids, target, depots)} "
            + _range_fault(float(matrix[origin, target]), 0, MAX_MAGNITUDE)
        )
    return read_only(rounded(matrix, rounding))
