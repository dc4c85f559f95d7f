"""The travel of a VRPLIB file: explicit matrices in every layout, and distance functions."""

from __future__ import annotations

import numpy as np

from ...._model.travel import Floats
from ...._model.validation.checks import check_matrix_size
from ....errors import InputError
from ...rows import numbers_in, shown
from .syntax import VrplibFile

# Whether the values fill the lower triangle by rows, and whether they include the diagonal.
_TRIANGLES = {
    "LOWER_ROW": (True, False),
    "UPPER_COL": (True, False),
    "LOWER_DIAG_ROW": (True, True),
    "UPPER_DIAG_COL": (True, True),
    "UPPER_ROW": (False, False),
    "LOWER_COL": (False, False),
    "UPPER_DIAG_ROW": (False, True),
    "LOWER_DIAG_COL": (False, True),
}
_STRAIGHT = ("EUC_2D", "EXACT_2D", "FLOOR_2D", "CEIL_2D")
_OTHER_FUNCTIONS = ("MAN_2D", "MAX_2D", "ATT")


def check_weight_type(file: VrplibFile) -> None:
    kind = file.word("EDGE_WEIGHT_TYPE")
    if kind not in ("", "EXPLICIT", *_STRAIGHT, *_OTHER_FUNCTIONS):
        raise InputError(f"{file.place('EDGE_WEIGHT_TYPE')}: {shown(kind)} is not modelled")


def explicit_matrix(file: VrplibFile, size: int) -> Floats:
    if "EDGE_WEIGHT_SECTION" not in file.sections:
        raise InputError(f"EDGE_WEIGHT_SECTION is missing{file.truncation_hint}")
    if file.number("SCALE") not in (None, 1):
        raise InputError(f"{file.place('SCALE')}: a scale on an explicit matrix is not modelled")
    layout = file.word("EDGE_WEIGHT_FORMAT") or "FULL_MATRIX"
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        raise InputError(
            f"{file.place('EDGE_WEIGHT_FORMAT')}: {shown(layout)} is not a known layout"
        )
    check_matrix_size(size)
    values = numbers_in(file.sections["EDGE_WEIGHT_SECTION"])
    is_lower, has_diagonal = _TRIANGLES.get(layout, (False, False))
    expected = size * (size + (1 if has_diagonal else -1)) // 2 if layout in _TRIANGLES else size**2
    if len(values) != expected:
        raise InputError(
            f"{file.place('EDGE_WEIGHT_SECTION')}: {layout} for {size} nodes needs "
            f"{expected:,} values, but there are {len(values):,}"
        )
    if layout == "FULL_MATRIX":
        return values.reshape(size, size)
    triangle = np.tri(size, k=0 if has_diagonal else -1, dtype=bool)
    triangle = triangle if is_lower else triangle.T
    matrix = np.zeros((size, size))
    matrix[triangle] = matrix.T[triangle] = values
    return matrix


def travel_from_coordinates(
    file: VrplibFile, coords: Floats, rounding: str | None, is_exact_by_default: bool
) -> tuple[Floats | None, str]:
    """A matrix, where none of our roundings says what the file does, and the rounding."""
    kind = file.word("EDGE_WEIGHT_TYPE") or "EUC_2D"
    scale = file.number("SCALE")
    if scale is not None and not 1e-6 <= scale <= 1e9:
        raise InputError(f"{file.place('SCALE')}: {scale:g} is not a usable scale")
    says_how = kind in ("FLOOR_2D", "CEIL_2D") or scale is not None
    if rounding is None and (kind == "EXACT_2D" or (is_exact_by_default and not says_how)):
        rounding = "exact"
    if rounding is None:
        rounding = {("EUC_2D", 1.0): "nearest", ("FLOOR_2D", 10.0): "dimacs"}.get(
            (kind, scale or 1.0)
        )
    if rounding is not None and kind in _STRAIGHT:
        return None, rounding

    check_matrix_size(len(coords))
    with np.errstate(all="ignore"):  # the instance reports unusable coordinates
        dx, dy = (np.abs(axis[:, None] - axis) for axis in coords.T)
        if kind in ("MAN_2D", "MAX_2D"):
            lengths = dx + dy if kind == "MAN_2D" else np.maximum(dx, dy)
        else:
            lengths = np.sqrt((dx * dx + dy * dy) / (10 if kind == "ATT" else 1))
        if rounding is not None:
            return lengths, rounding
        lengths *= scale or 1
        if kind in ("CEIL_2D", "ATT"):
            return np.ceil(lengths) / (scale or 1), "exact"
        return np.floor(lengths + (0 if kind == "FLOOR_2D" else 0.5)) / (scale or 1), "exact"
