"""The objects in VROOM's JSON, whose values are checked as they are taken."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from ....errors import InputError

# VROOM keeps an id in 64 bits, and every other number in 32.
_LARGEST_ID, _LARGEST_NUMBER = 2**64 - 1, 2**32 - 1
_REMARKS = frozenset(
    {"address", "comment", "description", "label", "meta", "metadata", "name", "note", "notes"}
    | {"startDescription", "endDescription"}
)
_SHAPES = {"time_window": ", one [start, end]", "time_windows": ", a list of [start, end]"}

Window = tuple[float, float]


def is_remark(key: str) -> bool:
    return key in _REMARKS or key.startswith("_")


def _meant_by(key: str, keys: Sequence[str]) -> str:
    """The right key for a slip, which must not be advised to become a remark."""
    bare = {re.sub(r"[\W_]|s$", "", known): known for known in keys}
    meant = "" if is_remark(key) else bare.get(re.sub(r"[\W_]|s$", "", key.casefold()), "")
    return meant and f'"{meant}"{_SHAPES.get(meant, "")}'


def as_written(value: object) -> str:
    """As JSON, and short enough for a message."""
    text = json.dumps(value)
    return text if len(text) <= 40 else text[:37] + "..."


class Entry:
    """`label` says which it is in a message. Remarks that are passed over go into `unused`."""

    def __init__(self, content: object, label: str, unused: set[str]) -> None:
        self.label, self.unused = label, unused
        if not isinstance(content, dict):
            raise self.fault(f"expected an object, not {as_written(content)}")
        self.content: dict[str, Any] = content

    def __contains__(self, key: str) -> bool:
        return key in self.content

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.label}: {cause}" if self.label else cause)

    def allow(self, *keys: str) -> None:
        """Any other key may be a rule, or a misspelt one, unless it is plainly a remark."""
        for key in self.content:
            if key in keys:
                continue
            if meant := _meant_by(key, keys):
                raise self.fault(f"the key {as_written(key)} is not VROOM's here; use {meant}")
            if not is_remark(key):
                raise self.fault(
                    f"the key {as_written(key)} is not modelled; if it is only a remark, "
                    'begin its name with "_"'
                )
            self.unused.add(key)

    def refuse(self, key: str, what: str) -> None:
        """Unless it is empty, and so has no effect."""
        if self.content.get(key, 0) not in (None, 0, [], {}):
            raise self.fault(f'"{key}" ({what}) is not modelled')

    def required(self, key: str) -> Any:
        if key not in self:
            raise self.fault(f'"{key}" is missing')
        return self.content[key]

    def child(self, key: str) -> Entry:
        return Entry(self.content.get(key, {}), self._within(f'"{key}"'), self.unused)

    def children(self, key: str) -> Iterator[Entry]:
        for number, content in enumerate(self.items(key), 1):
            yield Entry(content, self._within(f'entry {number} of "{key}"'), self.unused)

    def id(self, key: str = "id") -> int:
        return self._whole(f'"{key}"', self.required(key), _LARGEST_ID)

    def identify(self, kind: str, taken: set[tuple[str, int]]) -> int:
        """Its id, by which messages then call it."""
        number = self.id()
        self.label = f"{kind} {number}"
        if (kind, number) in taken:
            raise self.fault("the id is repeated")
        taken.add((kind, number))
        return number

    def number(self, key: str, default: int = 0, most: int = _LARGEST_NUMBER) -> int:
        return self._whole(f'"{key}"', self.content.get(key, default), most)

    def optional_number(self, key: str) -> int | None:
        return self.number(key) if key in self else None

    def numbers(self, key: str) -> list[int]:
        return [self._whole(f'each value of "{key}"', value) for value in self.items(key)]

    def text(self, key: str) -> str:
        if not isinstance(value := self.content.get(key), str | None):
            raise self.fault(f'"{key}" must be text, not {as_written(value)}')
        return value or ""

    def items(self, key: str) -> list[Any]:
        if not isinstance(values := self.content.get(key, []), list):
            raise self.fault(f'"{key}" must be a list, not {as_written(values)}')
        return values

    def window(self, key: str) -> Window | None:
        return self._window(key, self.content[key]) if key in self else None

    def windows(self, key: str) -> list[Window]:
        """In order. Empty if the key is absent."""
        if key in self and not self.items(key):
            raise self.fault(f'"{key}" is empty; leave it out to allow any time')
        return sorted(self._window(key, ends) for ends in self.items(key))

    def _window(self, key: str, ends: object) -> Window:
        if not isinstance(ends, list) or len(ends) != 2:
            raise self.fault(f'a window in "{key}" must be [start, end], not {as_written(ends)}')
        start, end = (self._whole(f'a time in "{key}"', time) for time in ends)
        if end < start:
            raise self.fault(f'a window in "{key}" closes at {end}, before it opens at {start}')
        return start, end

    def _whole(self, name: str, value: Any, most: int = _LARGEST_NUMBER) -> int:
        # Beyond 2**53 a float may not be the number that was written.
        is_whole = type(value) is int or (
            type(value) is float and value.is_integer() and value <= 2**53
        )
        if not is_whole or not 0 <= value <= most:
            raise self.fault(
                f"{name} must be a whole number from 0 to {most:,}, not {as_written(value)}"
            )
        return int(value)

    def _within(self, part: str) -> str:
        return f"{self.label}, {part}" if self.label else part
