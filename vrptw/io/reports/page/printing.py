"""How a driver's page is set for print, so that it takes few sheets of paper."""

from __future__ import annotations

import math
from typing import NamedTuple

from .sheets import Sheet

# What the print styles put on a sheet of A4 or Letter at full size, and how small they may become.
_LINES, _LETTERS, _LEAST_SCALE = 62, 96, 0.72
_LINES_ABOVE, _PADDING, _LONGEST_NAME = 13, 0.35, 28


class Setting(NamedTuple):
    scale: float
    is_stacked: bool  # whether the measures of a load stand below each other


def print_setting(sheet: Sheet) -> Setting:
    """The largest of those that need the fewest sheets. This is an estimate, made from letters."""
    scales = [step / 100 for step in range(100, round(100 * _LEAST_SCALE) - 1, -2)]
    settings = [Setting(scale, is_stacked) for scale in scales for is_stacked in (True, False)]
    if {"Drive", "Ride"}.intersection(sheet.titles):  # these columns may run off the paper
        fitting = [
            one
            for one in settings
            if _room_for_names(sheet, one, _cells(sheet, one)) >= _LONGEST_NAME * 0.75
        ]
        settings = fitting or [Setting(_LEAST_SCALE, is_stacked=True)]
    return min(settings, key=lambda setting: _sheets(sheet, setting))


def _cells(sheet: Sheet, setting: Setting) -> list[dict[str, list[str]]]:
    def lines_of(title: str, text: str) -> list[str]:
        return text.split("\n") if setting.is_stacked or title == "Window" else [text]

    return [
        {title: lines_of(title, row.cells[title]) for title in sheet.titles} for row in sheet.rows
    ]


def _room_for_names(sheet: Sheet, setting: Setting, cells: list[dict[str, list[str]]]) -> float:
    widths = (max(len(line) for own in cells for line in (t[:5], *own[t])) for t in sheet.titles)
    return _LETTERS / setting.scale - 9 - sum(width + 1.5 for width in widths)


def _sheets(sheet: Sheet, setting: Setting) -> float:
    cells, letters = _cells(sheet, setting), _LETTERS / setting.scale
    for_name = _room_for_names(sheet, setting, cells)
    if for_name < _LONGEST_NAME / 2 and not setting.is_stacked:
        return math.inf
    lines: float = _LINES_ABOVE
    for _, items in sheet.loadings:
        lines += 2 + math.ceil(sum(len(item) + 7 for item in items) / letters / 1.1)
    for row, own in zip(sheet.rows, cells, strict=True):
        name = math.ceil(
            1.15
            * len(f"{row.name} {row.reference} {row.remark}")
            / max(for_name, _LONGEST_NAME / 2)
        )
        details = sum(len(title) + len(text) + 4 for title, text in row.details.items())
        lines += (
            _PADDING + max([name, *map(len, own.values())]) + math.ceil(details / letters / 1.1)
        )
    return math.ceil(lines * setting.scale / _LINES)
