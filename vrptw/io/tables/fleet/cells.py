"""The kinds of cell that only a fleet table has."""

from __future__ import annotations

import re
from typing import Any

from ..cells import flag_in, is_blank
from ..columns.fleet_vocabulary import IN_SERVICE, OUT_OF_SERVICE
from ..columns.measures import spelling
from ..numerals import without_currency
from ..sources.number_patterns import Patterned
from ..sources.sheets import id_text

ANYWHERE = "anywhere"
_NO_LIMIT = ("unlimited", "nolimit", "any", "inf", "infinity")
_AMOUNT = re.compile(
    r"[-+]?\.?\d[\d\s.,:;/'\u2013-]*(?:[^\W\d]{0,8}[\d/]?[^\W\d]?\.?|%)"
    r"|.*\d:\d\d.*|\d+ ?h ?\d+.{0,4}"
)
_PHONE = re.compile(r"(?:\+|\(?0)[\d ()/-]{7,}|\(?\d{3}\)?[ -]\d{3}-\d{4}")


def is_amount(cell: Any) -> bool:
    """A number or a time, with or without a unit. A phone number is text."""
    if cell is None or isinstance(cell, bool | Patterned | tuple | list | set | frozenset):
        return False
    if not isinstance(cell, str):
        return True
    text = without_currency(cell[:100])
    return _AMOUNT.fullmatch(text) is not None and _PHONE.fullmatch(text) is None


def is_no_limit(cell: Any) -> bool:
    return isinstance(cell, str) and cell[0].isalpha() and spelling(cell) in _NO_LIMIT


def in_service(cell: Any) -> bool | None:
    """None for a cell that says neither."""
    word = spelling(str(cell))
    return True if word in IN_SERVICE else False if word in OUT_OF_SERVICE else flag_in(cell)


def place_name(cell: Any) -> str | None:
    name = None if is_blank(cell) else id_text(cell)
    return ANYWHERE if name is not None and name.casefold() == ANYWHERE else name
