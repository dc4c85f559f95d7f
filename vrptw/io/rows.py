"""Lines of whitespace-separated numbers, and errors that point at the line of a stop."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from .._model.display.words import is_a_part
from .._model.travel import Floats
from .._model.validation.arrays import NodeError
from ..errors import InputError


class Line(NamedTuple):
    number: int
    words: list[str]


def shown(text: object) -> str:
    """Quoted, and short enough for a message."""
    text = str(text)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def to_number(word: str, place: str) -> float:
    try:
        if "_" not in word:
            return float(word)
    except ValueError:
        pass
    hint = "; decimals take a point in this format" if "," in word else ""
    raise InputError(f"{place}: {shown(word)} is not a number{hint}")


def to_whole_number(word: str, place: str) -> int:
    value = to_number(word, place)
    if not value.is_integer() or abs(value) > 2**53:
        raise InputError(f"{place}: {shown(word)} is not a whole number")
    return int(value)


def numbers_in(lines: Sequence[Line], columns: Sequence[str] = ()) -> Floats:
    """All words in one flat array. With `columns`, each line must have just those."""
    words: list[str] = []
    for line in lines:
        if columns and len(line.words) != len(columns):
            raise InputError(
                f"line {line.number}: expected {len(columns)} values ({', '.join(columns)}), "
                f"but found {len(line.words)}"
                + ("; the file may be cut short" if len(line.words) < len(columns) else "")
            )
        words += line.words
    try:
        if "_" not in "".join(words):
            return np.fromiter(map(float, words), np.float64, len(words))
    except ValueError:
        pass
    return np.array(
        [
            to_number(word, f"line {line.number}" + (f", {columns[i]}" if columns else ""))
            for line in lines
            for i, word in enumerate(line.words)
        ]
    )


def node_numbers(lines: Sequence[Line], values: Floats) -> list[int]:
    """The first column, which must hold distinct whole numbers."""
    first_seen: dict[float, int] = {}
    for line, value in zip(lines, values.tolist(), strict=True):
        if not value.is_integer() or not 0 <= value < 2**53:
            raise InputError(f"line {line.number}: {shown(line.words[0])} is not a node number")
        if first_seen.setdefault(value, line.number) != line.number:
            raise InputError(
                f"line {line.number}: node {int(value)} is already on line {first_seen[value]}"
            )
    return [int(value) for value in first_seen]


@contextmanager
def pointing_at(place_of: Callable[[int], str], hint: str | None = None) -> Iterator[None]:
    """Put each stop's row before what an `Instance` finds wrong with it."""
    try:
        yield
    except NodeError as error:
        lines = (text if node < 0 else f"{place_of(node)}: {text}" for node, text in error.faults)
        raise InputError("\n".join([*lines, hint] if hint else lines)) from None


def exact_text(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")


def one_line(text: str) -> str:
    return " ".join(text.split())


def missing_name(name: str) -> str:
    """Of a plan's stop that the instance lacks."""
    advice = "; it is a part of an order, so give split (--split) again"
    return shown(name) + advice * is_a_part(name)
