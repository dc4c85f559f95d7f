"""A routing engine's table, as OSRM and openrouteservice give it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...._model.display.words import counted
from ...._model.travel import Floats
from ...._model.validation.arrays import as_floats
from ....errors import InputError
from ...formats.json_files import numbers_from
from ...rows import shown
from .waypoints import check_waypoints

_IN_A_KILOMETRE = {"m": 1000, "km": 1, "mi": 1 / 1.609344}
# Between neighbouring stops OSRM can give a little less than 0. In kilometres and minutes.
_MOST_BELOW_ZERO = {"distance": 0.1, "duration": 10 / 60}


def engine_matrix(
    name: str,
    answer: dict[str, Any],
    ids: Sequence[str],
    latlon: Floats | None,
    notes: list[str],
) -> Floats:
    """Kilometres or minutes. The answer, `ids` and `latlon` are in the order of the table."""
    if answer.get("code", "Ok") != "Ok":
        raise InputError(f"OSRM reported {shown(answer['code'])}, not a table")
    if "error" in answer:
        cause = _nested(answer, "error", "message") or answer["error"]
        raise InputError(f"the routing engine reported {str(cause)[:200]!r}, not a table")
    key = f"{name}s"
    if key not in answer:
        raise InputError(
            f'there is no "{key}"; ask OSRM for annotations=duration,distance, '
            "or openrouteservice for both metrics"
        )
    rows = numbers_from(key, answer[key])
    if len(rows) != len(ids):
        raise InputError(f"the matrix has {len(rows):,} rows, but the table has {len(ids):,} stops")
    matrix = as_floats(name, rows, (len(ids), len(ids)), ids)
    matrix /= 60 if name == "duration" else _units_in_a_kilometre(answer)
    check_waypoints(answer, ids, latlon, notes)
    if slips := clear_slips(name, matrix):
        notes.append(f"{counted(slips, name)} just below 0 became 0")
    _note_estimates(answer.get("fallback_speed_cells"), ids, notes)
    return matrix


def cut_answer(answer: dict[str, Any], whole: int, kept: list[int]) -> dict[str, Any]:
    """With only the `kept` stops, if it has the `whole` number."""

    def cut(value: Any) -> Any:
        is_whole = isinstance(value, list) and len(value) == whole
        return [value[row] for row in kept] if is_whole else value

    if all(cut(answer.get(key)) is answer.get(key) for key in ("durations", "distances")):
        return answer
    own = {key: cut(answer[key]) for key in answer.keys() & {"sources", "destinations"}}
    for key in answer.keys() & {"durations", "distances"}:
        own[key] = [*map(cut, cut(answer[key]))] if isinstance(answer[key], list) else answer[key]
    if isinstance(cells := answer.get("fallback_speed_cells"), list):
        stay = (cell for cell in cells if isinstance(cell, list) and all(n in kept for n in cell))
        own["fallback_speed_cells"] = [[*map(kept.index, cell)] for cell in stay]
    return answer | own


def clear_slips(name: str, matrix: Floats) -> int:
    """Set the values that are just below 0 to 0, and count them."""
    np.fill_diagonal(matrix, 0.0)
    is_slip = (matrix < 0) & (matrix >= -_MOST_BELOW_ZERO[name])
    matrix[is_slip] = 0.0
    return int(is_slip.sum())


def _nested(content: Any, *keys: str) -> Any:
    for key in keys:
        content = content.get(key) if isinstance(content, dict) else None
    return content


def _units_in_a_kilometre(answer: dict[str, Any]) -> float:
    """openrouteservice repeats the request, and with it the unit."""
    unit = str(_nested(answer, "metadata", "query", "units") or "m")
    if unit.lower() not in _IN_A_KILOMETRE:
        raise InputError(f"the unit {shown(unit)} is not one of {', '.join(_IN_A_KILOMETRE)}")
    return _IN_A_KILOMETRE[unit.lower()]


def _note_estimates(cells: Any, ids: Sequence[str], notes: list[str]) -> None:
    match cells:
        case None | []:
            return
        case [[int(origin), int(target)], *_] if {origin, target} <= set(range(len(ids))):
            notes.append(
                f"the routing engine found no road for {counted(len(cells), 'leg')}, such as "
                f"{ids[origin]} to {ids[target]}, and estimated from a straight line "
                "(fallback_speed_cells)"
            )
        case _:
            raise InputError('"fallback_speed_cells" must list pairs of a row and a column')
