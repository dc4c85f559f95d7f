"""JSON that comes as a dict, in place of a file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..errors import InputError


def is_parsed_json(source: object) -> bool:
    """A table may have a column called jobs, but its cells are no dicts."""
    if not isinstance(source, Mapping):
        return False
    lists = (source.get(key) for key in ("vehicles", "jobs", "shipments", "routes", "unassigned"))
    return isinstance(source.get("format"), str) or any(
        isinstance(own, list | tuple) and own and isinstance(own[0], Mapping) for own in lists
    )


def as_json(content: Mapping[str, Any]) -> str:
    """So that a dict meets the very checks that a file does."""
    import json  # most files need none

    def plain(value: Any) -> Any:
        if isinstance(value, Mapping):
            return dict(value)
        if hasattr(value, "tolist"):  # NumPy's arrays and numbers
            return value.tolist()
        raise TypeError(f"{value!r:.60} is a {type(value).__name__}")

    try:
        return json.dumps(content, default=plain)
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"it holds what JSON cannot: {error}") from None
