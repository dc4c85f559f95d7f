"""Opening a table that stands beside the stops: a file, a sheet of theirs, a frame or records."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from ...errors import InputError
from ..decoding import decode, located, read_bytes, read_open_file
from .columns.measures import spelling
from .options import SideTable
from .sources import frames, sheets, workbook
from .sources.sheets import Row, Sheet


class Subject(NamedTuple):
    """What such a table is about."""

    name: str
    sheet_titles: Collection[str]  # by their spelling
    usual_title: str  # for messages
    merit: Callable[[list[Row]], int]  # of its header

    def open(self, source: Any, encoding: str | None) -> SideTable | None:
        """None for a source that is no table."""
        is_path, notes = isinstance(source, str | os.PathLike), list[str]()
        if is_path or callable(getattr(source, "read", None)):
            path = source if is_path else getattr(source, "name", None)
            name = str(path) if isinstance(path, str | os.PathLike) else self.name
            with located(name):
                data = read_bytes(source) if is_path else read_open_file(source)
                return SideTable(name, self._sheet_in(data, encoding, notes), notes)
        if not frames.is_frame(source):
            return None
        with located(self.name):
            return SideTable(self.name, frames.from_frame(source, {}), notes)

    def from_book(self, book: workbook.Book, titles: list[str]) -> SideTable:
        title, notes = self._only(titles), list[str]()
        return SideTable(f"sheet {title}", book.sheet(title, notes), notes)

    def _sheet_in(self, data: bytes | str, encoding: str | None, notes: list[str]) -> Sheet:
        if not (isinstance(data, bytes) and workbook.is_workbook(data)):
            return sheets.from_text(decode(data, encoding, notes), self.merit)
        book = workbook.Book(data)
        for titles in (book.visible, book.hidden):
            if called := [title for title in titles if spelling(title) in self.sheet_titles]:
                return book.sheet(self._only(called), notes)
        if len(book.visible) > 1 and sum(bool(book.sheet(t).rows) for t in book.visible) > 1:
            raise InputError(f"no sheet is called {self.usual_title}, and several are filled")
        return workbook.filled_sheet(book, notes)

    def _only(self, titles: list[str]) -> str:
        if len(titles) > 1:
            both = " and ".join(titles)
            raise InputError(f"the sheets {both} could both be {self.name}; rename one")
        return titles[0]
