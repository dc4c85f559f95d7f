"""An instance from a text in any format but a table."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from .. import io
from .._model.travel import WHOLE_UNITS
from ..errors import InputError
from ..instance import Instance
from . import formats
from .decoding import is_json
from .read_options import ReadOptions

if TYPE_CHECKING:
    from .tables.options import TableOptions

_ForTables = Callable[[], "TableOptions"]


def parse_instance(
    text: str, name: str, options: ReadOptions, for_tables: _ForTables
) -> Instance | None:
    """With the options that replace what it says. None if the text is in none of these formats."""
    if is_json(text):
        if formats.vroom.problems.is_vroom(content := formats.json_files.parse_json(text)):
            instance = formats.vroom.problems.instance_from_vroom(content, name, for_tables())
            # The speed is in the travel times already.
            return _with_options(instance, options, for_tables, speed=None)
        instance = formats.json_files.instance_from_json(content)
    elif formats.vrplib.syntax.is_vrplib(text):
        capacity = None if isinstance(options.capacity, Mapping) else options.capacity
        instance = formats.vrplib.reading.parse_vrplib(text, name, capacity, options.rounding)
    elif formats.solomon.is_solomon(text):
        instance = formats.solomon.parse_solomon(text, name)
    elif formats.li_lim.is_li_lim(text):
        instance = formats.li_lim.parse_li_lim(text, name)
    else:
        return None
    return with_own_travel(instance, options, for_tables)


def with_own_travel(instance: Instance, options: ReadOptions, for_tables: _ForTables) -> Instance:
    """With the options, for a source that takes neither roads nor matrices."""
    if options.roads is not None:
        raise InputError("roads apply only to a table of stops, and to VROOM's JSON")
    if _is_given(options.distance, options.duration, options.duration_unit):
        raise InputError("matrices apply only to a table of stops")
    return _with_options(instance, options, for_tables, options.speed)


def _with_options(
    instance: Instance, options: ReadOptions, for_tables: _ForTables, speed: float | None
) -> Instance:
    if options.rounding is not None and instance.rounding == WHOLE_UNITS:
        raise InputError("rounding does not apply: the legs are whole metres and seconds")
    given = {"speed": speed, "rounding": options.rounding}
    changes: dict[str, Any] = {
        key: value for key, value in given.items() if value not in (None, getattr(instance, key))
    }
    if options.objective is not None:
        changes["objective"] = options.objective
    if not options.are_plain:
        if names := options.given_for_tables:
            raise InputError(f"{' and '.join(names)} can apply only to a table of stops")
        changes |= io.overrides.vehicle_changes(instance, for_tables())
        changes |= io.overrides.lateness_changes(instance, for_tables(), changes)
    return instance.replace(**changes) if changes else instance


def _is_given(*values: object) -> bool:
    return any(value is not None for value in values)
