"""The options of `read` that have parts, from their text in a command or a file of options."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from .. import io
from ..errors import InputError


def _pairs(texts: Sequence[str], form: str) -> dict[str, list[str]]:
    pairs: dict[str, list[str]] = {}
    for key, sign, value in (text.partition("=") for text in texts):
        if not sign:
            raise InputError(f"expected {form}")
        pairs.setdefault(key.strip(), []).append(value.strip())
    return pairs


def _columns(texts: Sequence[str]) -> dict[str, list[str]]:
    """A title may have commas too."""
    parts = [part for text in texts for part in re.split(r",(?=[\w ()/]+=)", text)]
    return _pairs(parts, "FIELD=TITLE, such as id=Reference")


def profile_and_source(text: str) -> tuple[str, str]:
    named = None if Path(text).exists() else re.fullmatch(r"([\w -]+)=(.+)", text)
    return (named[1].casefold(), named[2]) if named else ("", text)


def _roads(texts: Sequence[str]) -> dict[str, str]:
    if len(sources := dict(map(profile_and_source, texts))) < len(texts):
        raise InputError("each profile has one source; name others as PROFILE=SOURCE")
    if "" in sources and "car" not in sources:  # else it is only the map of the other profiles
        sources["car"] = sources.pop("")
    return sources


def _capacity(text: str) -> float | dict[str, float]:
    try:
        if "=" not in text:
            return float(text)
        pairs = [part.split("=") for part in text.split(",")]
        capacities = {name.strip(): float(value) for name, value in pairs}
    except ValueError:
        raise InputError(
            f"{text!r} is neither a number nor measures such as kg=800,m3=6.5"
        ) from None
    if len(capacities) < len(pairs):
        raise InputError(f"{text!r} names a measure twice")
    return capacities


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{text!r} is not a number") from None


def _switch(text: str) -> bool:
    if text.casefold() not in ("true", "false"):
        raise InputError(f"{text!r} is neither true nor false")
    return text.casefold() == "true"


def _traffic(texts: Sequence[str]) -> list[str]:
    io.traffic_texts.typed_periods(texts)
    return list(texts)


_PARSERS: dict[str, Callable[[Any], Any]] = {
    "capacity": _capacity,
    "speed": _number,
    "late_cost": _number,
    "split": _switch,
    "roads": _roads,
    "traffic": _traffic,
    "columns": _columns,
    "fleet_columns": _columns,
    "only": lambda texts: _pairs(texts, "TITLE=VALUE, such as Status=Open"),
    "details": list,
    "ignore": list,
}


def value_of(name: str, text: Any) -> Any:
    return _PARSERS.get(name, str)(text)
