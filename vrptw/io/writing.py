"""Saving an instance or a plan in the format that the path's suffix names."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from io import TextIOBase
from pathlib import Path
from typing import IO, Any

from .._model.extras import require_extra
from ..answers import Explanation
from ..errors import InputError
from ..instance import Instance, refuse_under_way, rules_of
from ..result import Result
from ..solution import Solution
from . import formats, reports
from .atomic import check_writable, replace_file
from .decoding import PathLike, located

# Each entry names its module only when it is called, so a format that is not written is not loaded.
_INSTANCE_FORMATS: dict[str, Callable[[Instance], str]] = {
    ".json": lambda instance: _as_json(instance),
    ".txt": lambda instance: formats.solomon.format_solomon(instance),
    ".vrp": lambda instance: formats.vrplib.writing.format_vrplib(instance),
}
_SOLUTION_FORMATS: dict[str, Callable[[Solution], str | bytes]] = {
    ".sol": lambda plan: formats.route_lists.format_sol(plan),
    ".txt": lambda plan: formats.route_lists.format_sintef(plan),
    ".csv": lambda plan: reports.schedules.schedule_as_csv(plan),
    ".xlsx": lambda plan: reports.workbooks.schedule_as_workbook(plan),
    ".geojson": lambda plan: formats.geojson.format_geojson(plan),
}
PICTURES = (".png", ".svg", ".pdf")


def write(
    content: Result | Solution | Instance,
    path: PathLike | IO[Any],
    *,
    street_map: bool | str = False,
    suffix: str | None = None,
) -> None:
    """Write a file whole, or leave what was there.

    Parameters
    ----------
    content
        A result, a plan or an instance. An `Explanation` adds its answers to a page or JSON, and
        its picture is the trade-off.
    path
        For a plan: ``.sol`` (VRPLIB), ``.txt`` (SINTEF), ``.json``, ``.csv`` or ``.xlsx`` (a
        schedule), ``.vroom.json`` (VROOM's answer), ``.geojson``, ``.html`` (the page), ``.png``,
        ``.svg`` or ``.pdf``. For an instance: ``.json``, ``.txt`` (Solomon) or ``.vrp``.
        It may also be an open file, which stays open.
    street_map
        Put streets behind the page's map: True for OpenStreetMap's, or the address of other tiles,
        with ``{z}``, ``{x}`` and ``{y}``. That server learns where the customers are.
    suffix
        The format for an open file, such as ``".vroom.json"``. By default its name tells.

    Raises
    ------
    InputError
        If the suffix is unknown, the folder is missing, or the format cannot hold the content.
    ImportError
        If the format needs an extra that is not installed.
    OSError
        If writing fails.
    """
    if isinstance(path, str | os.PathLike):
        if suffix is not None:
            raise InputError(f"{path}: suffix is for an open file, and a path has its own")
        with located(path):
            check_writable(path)
        replace_file(path, _as_bytes(content, path, street_map))
    elif callable(getattr(path, "write", None)):
        _write_into(path, content, suffix, street_map)
    else:
        raise InputError(f"expected a path or an open file, not {type(path).__name__}")


def _write_into(
    file: IO[Any], content: Result | Solution | Instance, suffix: str | None, street_map: bool | str
) -> None:
    name = getattr(file, "name", None) if suffix is None else f"the open file.{suffix.lstrip('.')}"
    if not (isinstance(name, str | os.PathLike) and Path(name).suffix):
        raise InputError(
            "this open file has no name to tell its format; give suffix, such as '.json'"
        )
    is_text = isinstance(file, TextIOBase) or hasattr(file, "encoding")
    if is_text and Path(name).suffix.lower() in (".xlsx", ".png", ".pdf"):
        raise InputError(f"{name}: this format is no text, so open the file in binary mode")
    data = _as_bytes(content, name, street_map)
    # A text file has its own encoding, and its own line ends.
    file.write(data.decode("utf-8-sig").replace("\r\n", "\n") if is_text else data)


def _as_bytes(
    content: Result | Solution | Instance, path: PathLike, street_map: bool | str
) -> bytes:
    suffix = Path(path).suffix.lower()
    data: str | bytes
    if street_map and suffix != ".html":
        raise InputError(f"{path}: a street map needs a page, which ends in .html")
    if isinstance(content, Instance):
        with located(path):
            _check_suffix(".vroom.json" if _is_answer_path(path) else suffix, (*_INSTANCE_FORMATS,))
            refuse_under_way(content, "an instance's file")
            if content._margin:
                raise InputError("no file holds a margin; write the instance as read without one")
            if names := [function.name for function in rules_of(content).functions]:
                without = ", ".join(f"{name}=None" for name in names)
                raise InputError(
                    f"no file can hold {' or '.join(names)}, which is code, and without it the "
                    f"problem is another; to save the rest, write instance.replace({without})"
                )
            data = _INSTANCE_FORMATS[suffix](content)
    elif isinstance(content, Result | Solution):
        solution = content.solution if isinstance(content, Result) else content
        check_plan_format(path, solution.instance, street_map)
        if isinstance(content, Explanation) and _holds_savings(path):
            data = reports.explanations.format_explanation(content, suffix, street_map)
        elif suffix in PICTURES:
            from ..plotting import _overview_bytes

            data = _overview_bytes(content, suffix[1:])
        elif suffix == ".html":
            data = reports.page.format_page(content, street_map)
        elif _is_answer_path(path):
            seconds = content.seconds if isinstance(content, Result) else 0.0
            data = formats.vroom.answers.format_vroom(solution, seconds)
        elif suffix == ".json":
            data = _as_json(content)
        else:
            with located(path):
                data = _SOLUTION_FORMATS[suffix](solution)
    else:
        raise InputError(f"expected a Result, Solution or Instance, not {type(content).__name__}")
    return data.encode(errors="replace") if isinstance(data, str) else data


def check_plan_output(
    path: PathLike,
    instance: Instance,
    inputs: Iterable[PathLike] = (),
    street_map: bool | str = False,
) -> None:
    """Refuse, before a search, what could not be written after it."""
    with located(path):
        check_writable(path, inputs)
    check_plan_format(path, instance, street_map)


def check_plan_format(path: PathLike, instance: Instance, street_map: bool | str = False) -> None:
    suffix = Path(path).suffix.lower()
    with located(path):
        _check_suffix(suffix, (*_SOLUTION_FORMATS, ".json", ".html", *PICTURES))
        if suffix == ".html":
            reports.page.tile_server(street_map, instance)
        if _is_answer_path(path):
            formats.vroom.answers.check_answerable(instance)
        if suffix == ".geojson" and instance.latlon is None:
            raise InputError("GeoJSON needs stops with latitude and longitude")
        if suffix in (".sol", ".txt") and (
            reason := formats.route_lists.why_no_route_list(instance)
        ):
            raise InputError(reason)
    if suffix == ".html":
        require_extra("report", f"Writing {path}")
    if suffix in PICTURES:
        require_extra("plot", f"Writing {path}")


def _as_json(content: Result | Solution | Instance) -> str:
    files = formats.json_files
    if isinstance(content, Instance):
        return files.format_json(files.instance_as_json(content))
    return files.format_json(files.plan_as_json(content))


def _holds_savings(path: PathLike) -> bool:
    return Path(path).suffix.lower() in (".html", ".json", *PICTURES) and not _is_answer_path(path)


def _is_answer_path(path: PathLike) -> bool:
    return Path(path).suffix.lower() == ".json" and formats.vroom.answers.is_answer_path(path)


def _check_suffix(suffix: str, known: tuple[str, ...]) -> None:
    if suffix not in known:
        raise InputError(f"the suffix {suffix!r} is not one of {', '.join(known)}")
