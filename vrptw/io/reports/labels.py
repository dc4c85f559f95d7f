"""The text that stands for a stop or a kind in a schedule, and the way back from a cell."""

from __future__ import annotations

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from ..._model.fleets import kind_name
from ...instance import Instance, rules_of

# What a file, a spreadsheet or our reader may drop or replace.
_FRAGILE = re.compile(r"[\x00-\x1f\u200b\u200e\u200f\ud800-\udfff\ufeff\ufffd-\uffff]")


def _sturdy(name: str) -> str:
    return unicodedata.normalize("NFC", _FRAGILE.sub("", name)).strip()


def storable(text: str) -> str:
    """Without the characters that no schedule can hold."""
    return re.sub(r"[\x00\ud800-\udfff]", "\ufffd", text)


def labels_of(names: Sequence[str]) -> list[str]:
    """A name that only fragile characters tell from another, or from nothing, is spelled out."""
    cores = [_sturdy(name) for name in names]
    counts = Counter([*cores, ""])
    return [
        json.dumps(name) if counts[core] > 1 and (name != core or not name) else storable(name)
        for name, core in zip(names, cores, strict=True)
    ]


def kind_names(instance: Instance) -> list[str]:
    """Distinct: where two kinds share a name, each has its index too."""
    fleet = rules_of(instance).fleet
    names = [kind_name(fleet, kind) for kind in range(len(fleet))]
    if len(set(names)) == len(names):
        return names
    return [f"{vehicle.name or 'fleet'}[{kind}]" for kind, vehicle in enumerate(fleet)]


class Finder:
    """The index of the name that a cell stands for."""

    def __init__(self, names: Sequence[str]) -> None:
        self._indices = {_sturdy(label): index for index, label in enumerate(labels_of(names))}
        self._indices |= {name: index for index, name in enumerate(names)}

    def find(self, text: str) -> int | None:
        bare = text.removeprefix("'")
        spellings = (text, bare, _sturdy(text), _sturdy(bare))
        return next((self._indices[s] for s in spellings if s in self._indices), None)
