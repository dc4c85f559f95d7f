"""Choosing a sheet of an .xlsx workbook. A visible one beats a hidden one."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager

from ...._model.extras import require_extra
from ....errors import InputError
from .sheets import Row, Sheet

# A header needs two titles that we know.
_LEAST_MERIT = 2


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def best_sheet(
    book: Book,
    title: str | None,
    merit: Callable[[list[Row]], int],
    notes: list[str],
    apart: Collection[str] = (),
    also_read: Sequence[str] = (),
) -> Sheet:
    """The sheet with this title, or else the one not `apart` whose header has the most merit."""
    if title is None and book.titles:
        merits = {name: merit(book.sheet(name).rows) for name in book.visible if name not in apart}
        if max(merits.values(), default=0) < _LEAST_MERIT:
            merits |= {name: merit(book.sheet(name).rows) for name in book.hidden}
        best = [name for name, value in merits.items() if value == max(merits.values())]
        if len(best) > 1 and merits[best[0]] >= _LEAST_MERIT:
            raise InputError(
                f"the sheets {', '.join(best)} all hold stops; choose with sheet (--sheet)"
            )
        title = best[0]
        if len(book.titles) > 1 + len(also_read):
            hidden = f" (hidden: {', '.join(book.hidden)})" if book.hidden else ""
            read = f"{' and '.join([title, *also_read])} {'were' if also_read else 'was'}"
            notes.append(f"of the workbook's sheets, only {read} read{hidden}")
    if title is None or title not in book.titles:
        raise InputError(f"there is no sheet {title!r}; the workbook has: {', '.join(book.titles)}")
    return book.sheet(title, notes)


def only_sheet(data: bytes, notes: list[str] | None = None) -> Sheet:
    return filled_sheet(Book(data), notes)


def filled_sheet(book: Book, notes: list[str] | None) -> Sheet:
    filled = [title for title in book.visible if book.sheet(title).rows]
    filled = filled or [title for title in book.hidden if book.sheet(title).rows]
    if len(filled) != 1:
        raise InputError(f"the workbook must have one filled sheet, but has {len(filled)}")
    return book.sheet(filled[0], notes)


class Book:
    """Reads a sheet when it is first asked for."""

    def __init__(self, data: bytes) -> None:
        # Here, so that a CSV file does not pay for loading zip and XML.
        from .xlsx_cells import Allowance
        from .xlsx_package import Package

        require_extra("excel", "Reading a workbook")
        with _refusing_damage():
            self._package = Package(data)
        self.titles = list(self._package.tabs)
        self.hidden = [title for title, tab in self._package.tabs.items() if tab.is_hidden]
        self.visible = [title for title, tab in self._package.tabs.items() if not tab.is_hidden]
        self._allowance = Allowance()
        self._read: dict[str, tuple[Sheet, list[str]]] = {}

    def sheet(self, title: str, notes: list[str] | None = None) -> Sheet:
        from .xlsx_cells import read_worksheet

        if title not in self._read:
            with _refusing_damage():
                self._read[title] = read_worksheet(self._package, title, self._allowance)
        sheet, own_notes = self._read[title]
        if notes is not None:
            notes += own_notes
        return sheet


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file can fail anywhere in the zip and XML layers
        raise InputError(f"this is not a readable .xlsx workbook ({error!r:.100})") from None
