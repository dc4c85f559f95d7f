"""Distance and duration matrices beside a table: a file, an engine's answer or an array."""

from __future__ import annotations

import io
import math
import os
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...._model.travel import Floats
from ...._model.validation.arrays import as_floats, as_matrix, length_of
from ...._model.validation.checks import check_matrix_size
from ....errors import InputError
from ...decoding import decode, is_json, located, read_bytes
from ...formats.json_files import parse_json
from ..columns.vocabulary import MINUTES_IN
from ..numerals import Numerals
from ..options import MatrixOptions
from ..sources import sheets, workbook
from .engine_answers import cut_answer, engine_matrix
from .matrix_labels import frame_layout, has_labels, matched


def read_matrices(
    options: MatrixOptions,
    ids: list[str],
    file_order: list[int],
    in_minutes: bool,
    notes: list[str],
    latlon: Sequence[tuple[float, float]] | None = None,
    depots: int = 1,
    totals: Sequence[str] = (),
    cut: tuple[int, list[int]] | None = None,
) -> tuple[Floats | None, Floats | None]:
    """In the order of `ids`, as `latlon` is. A matrix without labels follows the table's rows.

    `totals` are rows that were left out of the table, and so must not be in the matrix.
    `cut` has how many rows the table had before some were left out of the day, and those that stay.
    """
    unit = options.duration_unit
    if unit is not None and (unit not in MINUTES_IN or options.duration is None):
        raise InputError(
            "duration_unit is seconds, minutes or hours, and goes with a duration matrix"
        )
    reader = _Reader(options, ids, file_order, notes, latlon, depots, totals, cut)
    distance = None if options.distance is None else reader.read("distance", options.distance)
    if options.duration is None:
        return distance, None
    reader.engine_answer = None
    duration = reader.read("duration", options.duration)
    if reader.engine_answer is not None:
        if unit is not None and MINUTES_IN[unit] != MINUTES_IN["seconds"]:
            raise InputError(
                f"a routing engine's durations are seconds, not {unit}; leave duration_unit out"
            )
        if distance is None and "distances" in reader.engine_answer:
            distance = reader.read("distance", options.duration)
    elif unit is not None:
        duration = duration / 60 if MINUTES_IN[unit] < 1 else duration * MINUTES_IN[unit]
    elif in_minutes:
        raise InputError(
            "the table's times are minutes, but the unit of the duration matrix is unknown: "
            "give duration_unit (--duration-unit seconds, minutes or hours)"
        )
    if not in_minutes and (unit is not None or reader.engine_answer is not None):
        notes.append("durations were turned into minutes, so the table's times must be minutes")
    return distance, duration


class _Reader:
    def __init__(
        self,
        options: MatrixOptions,
        ids: list[str],
        file_order: list[int],
        notes: list[str],
        latlon: Sequence[tuple[float, float]] | None,
        depots: int,
        totals: Sequence[str],
        cut: tuple[int, list[int]] | None,
    ) -> None:
        self._depots, self._totals = depots, totals
        self._whole, self._kept = cut or (-1, [])
        self._options, self._ids, self._file_order, self._notes = options, ids, file_order, notes
        # The table's rows are in another order than the ids if the depot moved.
        nodes = np.argsort(file_order)
        self._ids_in_file = [ids[node] for node in nodes]
        self._latlon_in_file = None if latlon is None else np.array(latlon, np.float64)[nodes]
        self.engine_answer: dict[str, Any] | None = None

    def read(self, name: str, source: Any) -> Floats:
        check_matrix_size(len(self._ids))
        if not isinstance(source, str | os.PathLike):
            with located(f"the {name} matrix"):
                return self._from_object(name, source)
        with located(source):
            data = read_bytes(source)
            if data.startswith(b"\x93NUMPY"):
                return self._in_table_order(name, _from_npy(data))
            if workbook.is_workbook(data):
                return self._from_sheet(name, workbook.only_sheet(data, self._notes))
            text = decode(data, self._options.encoding, self._notes)
            if is_json(text):
                return self._from_object(name, parse_json(text))
            return self._from_sheet(name, sheets.from_text(text, self._merit))

    def _merit(self, rows: list[sheets.Row]) -> int:
        """The right delimiter gives rows that are wide enough, and whose cells hold no other."""
        if not rows or len(rows[-1].cells) < len(self._ids):
            return 0
        return 1 if any(mark in str(cell) for cell in rows[-1].cells[1:] for mark in ";\t|") else 2

    def _from_object(self, name: str, source: Any) -> Floats:
        if isinstance(source, dict):
            self.engine_answer, notes = source, list[str]()
            source = cut_answer(source, self._whole, self._kept)
            matrix = engine_matrix(name, source, self._ids_in_file, self._latlon_in_file, notes)
            # One answer can give both matrices.
            self._notes += [note for note in notes if note not in self._notes]
            return self._in_table_order(name, matrix)
        if hasattr(source, "columns"):
            return self._from_frame(name, source)
        return self._in_table_order(name, source)

    def _from_frame(self, name: str, frame: Any) -> Floats:
        values, row_order, column_order = frame_layout(
            frame, self._ids, self._order_among(len(frame)), self._notes, self._whole
        )
        self._note_unused(name, len(values), [*frame.columns, *getattr(frame, "index", ())])
        if values.dtype.kind != "O":
            return self._checked(name, values[np.ix_(row_order, column_order)])
        rows = [sheets.Row(number, cells) for number, cells in enumerate(values.tolist(), 1)]
        return self._from_cells(name, sheets.Sheet(rows), 0, row_order, column_order)

    def _order_among(self, rows: int) -> list[int]:
        """Of a matrix without labels, which may still have the rows that were left out."""
        return (
            [self._kept[row] for row in self._file_order]
            if rows == self._whole
            else self._file_order
        )

    def _in_table_order(self, name: str, values: Any) -> Floats:
        size, order = len(self._ids), self._file_order
        if length_of(name, values) == self._whole:
            whole = as_floats(name, values, (self._whole,) * 2, [*map(str, range(self._whole))])
            values = whole[np.ix_(self._kept, self._kept)]
        if length_of(name, values) != size:
            raise InputError(
                f"the matrix has {len(values):,} rows, but the table has {size:,} stops"
            )
        values = as_floats(name, values, (size, size), self._ids_in_file, self._depots)
        values = values[np.ix_(order, order)]
        return self._checked(name, values)

    def _checked(self, name: str, values: Any) -> Floats:
        return as_matrix(name, values, self._ids, "exact", self._depots)

    def _from_sheet(self, name: str, sheet: sheets.Sheet) -> Floats:
        size = len(self._ids)
        rows = [row._replace(cells=_without_trailing_blanks(row.cells)) for row in sheet.rows]
        while len(rows) > size and size > 1 and _is_title(rows[0].cells):
            del rows[0]
        if len(rows) < size:
            raise InputError(f"the matrix has {len(rows):,} rows, but the table has {size:,} stops")
        # As many rows as the whole table are all values, unless the first is a row of ids.
        is_whole = len(rows) == self._whole and not has_labels(rows[0].cells, self._ids)
        header = rows.pop(0) if len(rows) > size and not is_whole else None
        width = max(len(row.cells) for row in rows)
        skipped = int(width > len(rows))
        if width - skipped != len(rows) or (len(rows) not in (size, self._whole) and not skipped):
            raise InputError(
                f"the matrix has {len(rows) + bool(header):,} rows and {width:,} columns, "
                f"but the table has {size:,} stops"
            )
        row_order = matched([row.cells[0] for row in rows], self._ids, "row") if skipped else None
        column_order = matched(header.cells[-len(rows) :], self._ids, "column") if header else None
        row_order, column_order = (
            row_order or column_order or self._order_among(len(rows)),
            column_order or row_order or self._order_among(len(rows)),
        )
        self._note_unused(name, len(rows), [row.cells[0] for row in rows])
        return self._from_cells(name, sheet._replace(rows=rows), skipped, row_order, column_order)

    def _note_unused(self, name: str, stops: int, labels: list[Any]) -> None:
        if (unused := stops - len(self._ids)) > 0 and stops != self._whole:
            if any(str(label) in self._totals for label in labels):
                raise InputError("the matrix has a stop that the table has as a total")
            self._notes.append(f"the {name} matrix has {unused:,} stops that are not used")

    def _from_cells(
        self,
        name: str,
        sheet: sheets.Sheet,
        skipped: int,
        row_order: list[int],
        column_order: list[int],
    ) -> Floats:
        rows = sheet.rows
        cells = (cell for row in rows for cell in row.cells[skipped:])
        numerals = Numerals(cells, sheet.delimiter, self._options.decimal)
        values = [
            [
                0.0 if origin == target else _value(rows[i], j + skipped, numerals)
                for target, j in enumerate(column_order)
            ]
            for origin, i in enumerate(row_order)
        ]
        return self._checked(name, values)


def _is_title(cells: list[Any]) -> bool:
    """One cell, or one text that is merged across several."""
    texts = [cell for cell in cells if cell is not None]
    is_merged = len(texts) > 1 and isinstance(texts[0], str) and len(set(texts)) == 1
    return len(cells) == 1 or is_merged


def _without_trailing_blanks(cells: list[Any]) -> list[Any]:
    last = max(index for index, cell in enumerate(cells) if cell is not None)
    return cells[: last + 1]


def _value(row: sheets.Row, index: int, numerals: Numerals) -> float:
    cell = row.cells[index] if index < len(row.cells) else None
    try:
        return math.inf if str(cell).lower() in ("inf", "infinity") else numerals.read(cell)
    except InputError as error:
        raise InputError(
            f"row {row.number}, column {index + 1}: {error} (inf means no road)"
        ) from None


def _from_npy(data: bytes) -> Any:
    """The header's shape is checked against the file's size before anything is allocated."""
    file, npy = io.BytesIO(data), np.lib.format
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            is_first_version = npy.read_magic(file) == (1, 0)
            read_header = (
                npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
            )
            shape, is_fortran, dtype = read_header(file)
    except Exception as error:  # the header is Python source, which can fail in many ways
        raise InputError(f"this is not a readable .npy file ({error!r:.100})") from None
    if dtype.kind not in "fiu" or len(shape) != 2 or min(shape) < 1:
        raise InputError(f"the file holds {dtype} of shape {shape}, not a matrix of numbers")
    if len(data) - file.tell() != math.prod(shape) * dtype.itemsize:
        raise InputError(f"the file's size does not fit its shape {shape}; it may be cut short")
    return np.frombuffer(data, dtype, offset=file.tell()).reshape(
        shape, order="F" if is_fortran else "C"
    )
