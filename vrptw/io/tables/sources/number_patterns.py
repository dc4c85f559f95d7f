"""Whole numbers that a workbook shows as a postcode or a phone number."""

from __future__ import annotations

import re

_PART = r'\\.|"[^"]*"|[0#+\-() ]'
# Excel's own format for phone numbers has one pattern for short ones, and one for the rest.
_BY_SIZE = re.compile(r"\[<=(\d{1,20})\]([^;]*);([^;]*)")


class Patterned(int):
    """A number to the readers of rules, and `text` to a driver."""

    text: str


def is_pattern(code: str) -> bool:
    """Whether a cell's format does no more than set digits among other characters."""
    found = _BY_SIZE.fullmatch(code)
    return code != "0" and all(
        re.fullmatch(f"(?:{_PART})+", part) and {"0", "#"} & {*re.findall(_PART, part)}
        for part in (found.groups()[1:] if found else [code])
    )


def patterned(code: str, number: float) -> float:
    if not isinstance(number, int) or number < 0:
        return number
    if found := _BY_SIZE.fullmatch(code):
        code = found[2] if number <= int(found[1]) else found[3]
    parts, digits = re.findall(_PART, code), list(str(number))
    places = [place for place, part in enumerate(parts) if part in ("0", "#")]
    shown = [part[1:] if part[0] == "\\" else part.strip('"') for part in parts]
    for place in reversed(places):
        shown[place] = digits.pop() if digits else parts[place].strip("#")
    shown[places[0]] = "".join(digits) + shown[places[0]]
    cell = Patterned(number)
    cell.text = "".join(shown).strip()
    return cell
