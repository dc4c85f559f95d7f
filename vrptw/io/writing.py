"""Saving an instance or a plan in the format that the path's suffix names."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from .._model.extras import require_extra
from ..errors import InputError
from ..instance import Instance
from ..result import Result
from ..solution import Solution
from .atomic import check_writable, replace_file
from .decoding import PathLike, located
from .formats.geojson import format_geojson
from .formats.json_files import format_json, instance_as_json, plan_as_json
from .formats.route_lists import format_sintef, format_sol, why_no_route_list
from .formats.solomon import format_solomon
from .formats.vroom_writing import check_answerable, format_vroom, is_answer_path
from .formats.vrplib_writing import format_vrplib
from .reports.schedules import schedule_as_csv


def _as_workbook(solution: Solution) -> bytes:
    from .reports.workbooks import schedule_as_workbook  # it needs an extra

    return schedule_as_workbook(solution)


_INSTANCE_FORMATS: dict[str, Callable[[Instance], str]] = {
    ".json": lambda instance: format_json(instance_as_json(instance)),
    ".txt": format_solomon,
    ".vrp": format_vrplib,
}
_SOLUTION_FORMATS: dict[str, Callable[[Solution], str | bytes]] = {
    ".sol": format_sol,
    ".txt": format_sintef,
    ".csv": schedule_as_csv,
    ".xlsx": _as_workbook,
    ".geojson": format_geojson,
}
PICTURES = (".png", ".svg", ".pdf")


def write(content: Result | Solution | Instance, path: PathLike) -> None:
    """Write a file whole, or leave what was there.

    Parameters
    ----------
    content
        A result, a plan or an instance.
    path
        For a plan: ``.sol`` (VRPLIB), ``.txt`` (SINTEF), ``.json``, ``.csv`` or ``.xlsx`` (a
        schedule), ``.vroom.json`` (VROOM's answer), ``.geojson``, ``.png``, ``.svg`` or ``.pdf``.
        For an instance: ``.json``, ``.txt`` (Solomon) or ``.vrp``.

    Raises
    ------
    InputError
        If the suffix is unknown, the folder is missing, or the format cannot hold the content.
    ImportError
        If the format needs an extra that is not installed.
    OSError
        If writing fails.
    """
    suffix = Path(path).suffix.lower()
    data: str | bytes
    if isinstance(content, Instance):
        with located(path):
            _check_suffix(".vroom.json" if is_answer_path(path) else suffix, (*_INSTANCE_FORMATS,))
            check_writable(path)
            data = _INSTANCE_FORMATS[suffix](content)
    elif isinstance(content, Result | Solution):
        solution = content.solution if isinstance(content, Result) else content
        check_plan_output(path, solution.instance)
        if suffix in PICTURES:
            from ..plotting import _overview_bytes

            data = _overview_bytes(content, suffix[1:])
        elif is_answer_path(path):
            data = format_vroom(solution)
        elif suffix == ".json":
            data = format_json(plan_as_json(content))
        else:
            with located(path):
                data = _SOLUTION_FORMATS[suffix](solution)
    else:
        raise InputError(f"expected a Result, Solution or Instance, not {type(content).__name__}")
    replace_file(path, data.encode(errors="replace") if isinstance(data, str) else data)


def check_plan_output(path: PathLike, instance: Instance, inputs: Iterable[PathLike] = ()) -> None:
    """Refuse, before a search, what could not be written after it."""
    suffix = Path(path).suffix.lower()
    with located(path):
        check_writable(path, inputs)
        _check_suffix(suffix, (*_SOLUTION_FORMATS, ".json", *PICTURES))
        if is_answer_path(path):
            check_answerable(instance)
        if suffix == ".geojson" and instance.latlon is None:
            raise InputError("GeoJSON needs stops with latitude and longitude")
        if suffix in (".sol", ".txt") and (reason := why_no_route_list(instance)):
            raise InputError(reason)
    if suffix in (".xlsx", *PICTURES):
        require_extra("excel" if suffix == ".xlsx" else "plot", f"Writing {path}")


def _check_suffix(suffix: str, known: tuple[str, ...]) -> None:
    if suffix not in known:
        raise InputError(f"the suffix {suffix!r} is not one of {', '.join(known)}")
