"""The key "provenance" of our JSON of an instance."""

from __future__ import annotations

from typing import Any, get_args, get_origin, get_type_hints

from ..._model.provenance import Provenance
from ...errors import InputError
from ..rows import shown


def provenance_as_json(value: Any) -> Any:
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: provenance_as_json(item) for key, item in value.items()}
    return list(map(provenance_as_json, value)) if isinstance(value, list) else value


def provenance_from_json(content: dict[str, Any]) -> Provenance:
    provenance: Provenance = _typed(Provenance, content, {})
    return provenance


def _typed(kind: Any, value: Any, hints: dict[type, dict[str, Any]]) -> Any:
    """The value as its annotation describes it."""
    parts = get_args(kind)
    if type(None) in parts:
        return None if value is None else _typed(parts[0], value, hints)
    if type(value) is kind:
        return value
    if get_origin(kind) is list and isinstance(value, list):
        return [_typed(parts[0], item, hints) for item in value]
    if len(parts) == 2 and isinstance(value, dict):
        return {key: _typed(parts[1], item, hints) for key, item in value.items()}
    if hasattr(kind, "_fields") and isinstance(value, dict):
        own = hints.get(kind) or hints.setdefault(kind, get_type_hints(kind))
        if (kind._field_defaults | value).keys() == own.keys():
            return kind(**{key: _typed(own[key], item, hints) for key, item in value.items()})
    raise InputError(f'"provenance" must stay as it was written, and cannot hold {shown(value)}')
