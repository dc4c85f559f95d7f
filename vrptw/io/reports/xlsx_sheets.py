"""Writing a workbook's sheets row by row, so that a large plan needs little memory."""

from __future__ import annotations

import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

from ..tables.sources.xlsx_package import escaped
from .labels import storable

_LINE_HEIGHT, _HIGHEST_ROW = 14, 409  # in points
_PADDING = 2
_WIDE = re.compile(r"[\u2e80-\U0010ffff]")
_WRAPPED = ("title", "number title", "text", "name", "number")


class Cell(NamedTuple):
    value: Any
    style: str = ""
    link: str = ""  # a URL, or "#" and a sheet's title


def new_book() -> Workbook:
    """With the styles that a `Cell` can name."""
    book, rule = Workbook(write_only=True), Border(bottom=Side("thin", color="999999"))

    def add(name: str, font: dict[str, Any], side: Any = None, **others: Any) -> None:
        if side:
            alignment = Alignment(side, "center", wrap_text=True, indent=int(side == "left"))
            others |= {"alignment": alignment, "border": rule}
        font = {"name": "Arial", "size": 11, **font}
        book.add_named_style(NamedStyle(f"Plan {name}", Font(**font), **others))

    grey, bold = PatternFill("solid", fgColor="E7E7E7"), {"bold": True}
    add("bold", bold)
    add("heading", bold | {"size": 16})
    add("remark", {"color": "555555", "size": 9})
    add("warning", bold | {"color": "C00000"})
    add("title", bold, "left", fill=grey)
    add("number title", bold, "right", fill=grey)
    add("text", {}, "left")
    add("name", bold, "left")
    add("link", {"color": "0563C1", "underline": "single"}, "left")
    for name, code in (("number", "General"), ("decimal", "#,##0.00"), ("share", "0%")):
        add(name, {}, "right", number_format=code)
    add("tenths", {}, "right", number_format="#,##0.0")
    return book


class SheetWriter:
    """The layout must be set before the first row."""

    def __init__(self, book: Workbook, title: str, widths: Sequence[float], header: int) -> None:
        """`header` is the number of the row of titles. A column of no width is hidden."""
        self._sheet = sheet = book.create_sheet(title)
        self._widths = widths
        for column, width in enumerate(widths, 1):
            size = sheet.column_dimensions[get_column_letter(column)]
            size.width, size.hidden = width or 1, not width
        sheet.freeze_panes, sheet.print_title_rows = f"A{header + 1}", f"{header}:{header}"
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.page_margins = PageMargins(0.4, 0.4, 0.5, 0.7, 0.3, 0.3)
        sheet.oddFooter.center.text = "&A"  # the sheet's title

    def write(self, rows: Iterable[Sequence[object]]) -> None:
        for number, row in enumerate(rows, 1):
            # Not every spreadsheet fits a row to its text.
            if lines := max(map(_lines_of, row, self._widths), default=0):
                height = min(_LINE_HEIGHT * lines + 7, _HIGHEST_ROW)
                self._sheet.row_dimensions[number].height = height
            self._sheet.append([self._cell(cell) for cell in row])
        self._sheet.close()  # or each sheet would keep a file open

    def _cell(self, given: Any) -> object:
        value, style, link = given if isinstance(given, Cell) else (given, "", "")
        if isinstance(value, float) and not math.isfinite(value):
            value = "no road"
        if not (style or isinstance(value, str)):
            return value
        cell = WriteOnlyCell(self._sheet)
        if style:
            cell.style = f"Plan {style}"
        if isinstance(value, str) and value:
            cell.value, cell.data_type = escaped(storable(value)), "s"
            if re.match(r"\s*[=+\-@]|\d+$", value):
                cell.quotePrefix = True  # so it is still text after someone has edited it
        elif value != "":
            cell.value = value
        if link.startswith("#"):
            cell.hyperlink = Hyperlink("", location=f"'{link[1:]}'!A1")
        elif link:
            cell.hyperlink = link
        return cell


def _lines_of(cell: object, width: float) -> int:
    """0 for a cell that does not wrap."""
    if not isinstance(cell, Cell) or cell.style not in _WRAPPED:
        return 0
    count, room = 0, width - _PADDING
    for line in str(cell.value).splitlines():
        share = room / (_span(line) or 1)
        count += 1 if share >= 1 else len(textwrap.wrap(line, max(1, int(len(line) * share))))
    return count


def _span(line: str) -> float:
    """About how many digits are as wide. Capitals are wider, and East Asian scripts twice."""
    return len(line) + 0.4 * sum(map(str.isupper, line)) + len(_WIDE.findall(line))


def width_for(cells: Iterable[object], least: float, most: float) -> float:
    values = (cell.value if isinstance(cell, Cell) else cell for cell in cells)
    texts = (f"{value:,.2f}" if isinstance(value, float) else str(value or "") for value in values)
    longest = max((_span(line) for text in texts for line in text.splitlines()), default=0)
    return min(max(math.ceil(longest) + _PADDING, least), most)
