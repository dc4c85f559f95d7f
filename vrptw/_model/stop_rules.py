"""Checks of the arguments that give rules for single stops, by node number."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class ReadOnly(Mapping[_Key, _Value]):
    """A read-only dict that, unlike a mapping proxy, can be copied and pickled."""

    def __init__(self, values: Mapping[_Key, _Value]) -> None:
        self._values = dict(values)

    def __getitem__(self, key: _Key) -> _Value:
        return self._values[key]

    def __iter__(self) -> Iterator[_Key]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


class ByNode(ReadOnly[int, _Value]):
    def __init__(self, values: Mapping[int, _Value]) -> None:
        super().__init__(dict(sorted(values.items())))
