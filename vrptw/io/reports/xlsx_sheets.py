"""A workbook's sheets, with their styles and their layout for print."""

from __future__ import annotations

import io
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from datetime import datetime, time
from functools import lru_cache
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from .labels import storable

_LINE_HEIGHT, _HIGHEST_ROW = 14, 409  # in points
_PADDING = 2
_TEXTS_REMEMBERED = 4096  # times and windows recur on every sheet
_WIDE = re.compile(r"[\u2e80-\U0010ffff]")
_WRAPPED = ("title", "number title", "text", "name", "number")
_LIKE_A_FORMULA = re.compile(r"\s*[=+\-@]|\d+$")

_FONT, _BOLD = {"font_name": "Arial", "font_size": 11}, {"bold": True}
_RULED = _FONT | {"valign": "vcenter", "text_wrap": True, "bottom": 1, "bottom_color": "#999999"}
_LEFT, _RIGHT = _RULED | {"align": "left", "indent": 1}, _RULED | {"align": "right"}
_STYLES: dict[str, dict[str, object]] = {
    "": {},
    "time": {"num_format": "h:mm:ss"},
    "datetime": {"num_format": "yyyy-mm-dd h:mm:ss"},
    "bold": _FONT | _BOLD,
    "heading": _FONT | _BOLD | {"font_size": 16},
    "remark": _FONT | {"font_color": "#555555", "font_size": 9},
    "warning": _FONT | _BOLD | {"font_color": "#C00000"},
    "title": _LEFT | _BOLD | {"bg_color": "#E7E7E7"},
    "number title": _RIGHT | _BOLD | {"bg_color": "#E7E7E7"},
    "text": _LEFT,
    "name": _LEFT | _BOLD,
    "link": _LEFT | {"font_color": "#0563C1", "underline": 1},
    "number": _RIGHT,
    "decimal": _RIGHT | {"num_format": "#,##0.00"},
    "tenths": _RIGHT | {"num_format": "#,##0.0"},
    "share": _RIGHT | {"num_format": "0%"},
}


class Cell(NamedTuple):
    value: Any
    style: str = ""
    link: str = ""  # a URL, or "#" and a sheet's title


class Book:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book = Workbook(self._file, {"in_memory": True})
        # With the prefix, a text is still a text after someone has edited it.
        self._formats = {
            (name, is_quoted): self._book.add_format(style | {"quote_prefix": is_quoted})
            for name, style in _STYLES.items()
            for is_quoted in (False, True)
        }

    def saved(self) -> bytes:
        self._book.close()
        return self._file.getvalue()

    def add_sheet(
        self, title: str, widths: Sequence[float], header: int, rows: Iterable[Sequence[object]]
    ) -> None:
        """`header` is the number of the row of titles. A column of no width is hidden."""
        sheet = self._book.add_worksheet(title)
        _lay_out(sheet, widths, header)
        for row, cells in enumerate(rows):
            # Not every spreadsheet fits a row to its text.
            if lines := max(map(_lines_of, cells, widths), default=0):
                sheet.set_row(row, min(_LINE_HEIGHT * lines + 7, _HIGHEST_ROW))
            for column, cell in enumerate(cells):
                if cell is not None:
                    self._write(sheet, row, column, cell)

    def _write(self, sheet: Any, row: int, column: int, cell: Any) -> None:
        value, style, link = cell if isinstance(cell, Cell) else (cell, "", "")
        if isinstance(value, float) and not math.isfinite(value):
            value = "no road"
        if link:
            target = f"internal:'{link[1:]}'!A1" if link.startswith("#") else link
            sheet.write_url(row, column, target)
        if value is None or value == "":
            sheet.write_blank(row, column, None, self._formats[style, False] if style else None)
        elif isinstance(value, str):
            is_quoted = bool(_LIKE_A_FORMULA.match(value))
            sheet.write_string(row, column, storable(value), self._formats[style, is_quoted])
        elif isinstance(value, datetime | time):
            sheet.write_datetime(row, column, value, self._formats[type(value).__name__, False])
        elif type(value) in (int, float):
            sheet.write_number(row, column, value, self._formats[style, False] if style else None)
        else:
            sheet.write(row, column, value, self._formats[style, False])


def _lay_out(sheet: Any, widths: Sequence[float], header: int) -> None:
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width or 1, None, {"hidden": not width})
    sheet.freeze_panes(header, 0)
    sheet.repeat_rows(header - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_margins(0.4, 0.4, 0.5, 0.7)
    sheet.set_footer("&C&A")  # the sheet's title


def _lines_of(cell: object, width: float) -> int:
    """0 for a cell that does not wrap."""
    if not isinstance(cell, Cell) or cell.style not in _WRAPPED:
        return 0
    return _lines_in(str(cell.value), width - _PADDING)


@lru_cache(_TEXTS_REMEMBERED)
def _lines_in(text: str, room: float) -> int:
    count = 0
    for line in text.splitlines():
        share = room / (_span(line) or 1)
        count += 1 if share >= 1 else len(textwrap.wrap(line, max(1, int(len(line) * share))))
    return count


@lru_cache(_TEXTS_REMEMBERED)
def _span(line: str) -> float:
    """About how many digits are as wide. Capitals are wider, and East Asian scripts twice."""
    return len(line) + 0.4 * sum(map(str.isupper, line)) + len(_WIDE.findall(line))


def width_for(cells: Iterable[object], least: float, most: float) -> float:
    values = (cell.value if isinstance(cell, Cell) else cell for cell in cells)
    texts = (f"{value:,.2f}" if isinstance(value, float) else str(value or "") for value in values)
    longest = max((_span(line) for text in texts for line in text.splitlines()), default=0)
    return min(max(math.ceil(longest) + _PADDING, least), most)
