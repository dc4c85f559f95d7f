"""What a status, a flag or a remark says of its row: of an order, a vehicle or a depot."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from itertools import groupby

from ..questions import Answer, Log
from ..rows import shown
from .cells import Table, cells_at, flag_in, is_blank, text_of
from .columns.account import DETAIL, NAMED, Column
from .columns.meanings import as_detail
from .columns.resolver import Said, is_called
from .columns.vocabulary import IN_SERVICE, STATUSES, spelling, spellings_in, words_of
from .sources.sheets import folded

OPEN, DELIVERED, OUT = "open", "delivered", "unavailable"
_ORDERS = {
    "status open": "such rows are still to do",
    "status cancelled": "they are cancelled or on hold",
    "status delivered": "they are delivered",
}
_VEHICLES = {"available": "such rows can be used", OUT: "they are out of the day"}
# In a sentence these few are more likely to mean something else.
_EVERYDAY = {"hold", "held", "blocked", "bloque", "off", "vor", "garage"}
_CANCELLING = {word for word, own in STATUSES.items() if own not in (OPEN, DELIVERED)} - _EVERYDAY
_GROUNDING = {word for word, own in IN_SERVICE.items() if not own} - _EVERYDAY
_MOST_ASKED = 8


def statuses_of(
    table: Table, nodes: Collection[int], said: Said, log: Log | None, option: str = ""
) -> dict[int, str]:
    """Those that take a row out of the day. `option` names columns, if it is not of the stops.

    Without a `log` nothing is asked. Being cancelled or held goes before being delivered.
    """
    found, fields = dict[int, str](), tuple(_VEHICLES) if option else ("status",)
    remarks = [c for c in table.account.every(DETAIL) if c.title.has("remark") and c.rank != NAMED]
    # Few remarks have such a word at all, and a whole column is quicker to ask than each cell.
    remarks = [own for own in remarks if _may_alarm(table.cells(own))]
    for _, group in groupby([*table.account.every(*fields), *remarks], lambda own: own.place):
        column, cells = (columns := list(group))[0], cells_at(table.rows, columns[0].place)
        texts = {node: text_of(cells[node]) for node in nodes if not is_blank(cells[node])}
        said_by = {text: _status(text, columns, bool(option)) for text in set(texts.values())}
        chosen = {folded(value) for title, value in said.only if is_called(column, title)}
        unknown = dict[str, int]()
        for node, text in texts.items():
            status, word = said_by[text]
            if status is None:
                unknown.setdefault(word, node)
            elif status != OPEN and folded(text) not in chosen:
                found[node] = status if found.get(node, DELIVERED) == DELIVERED else found[node]
        # An empty cell is no, unless the column marks only those that are no.
        if column.field == "available" and not column.part and (OPEN, "") in said_by.values():
            found |= dict.fromkeys(set(nodes) - texts.keys(), OUT)
        if log is not None and not (
            chosen or (said.rest_are_details and column.field not in _VEHICLES)
        ):
            for word, node in [*unknown.items()][:_MOST_ASKED]:
                log.ask(
                    f"{table.place(node, column)}: {shown(texts[node])} may or may not take its "
                    "row out of the day",
                    *_answers(column, word, option),
                )
    return found


def can_tell_delivered(table: Table, statuses: Collection[str]) -> bool:
    """A word that is unknown, in a row that was not chosen, may be the one for that."""
    columns = [own for own in table.account.every("status") if not own.title.has("remark")]
    has_column = any(_meaning(own)[0] in ("", OPEN, DELIVERED) for own in columns)
    return DELIVERED in statuses or (has_column and {*STATUSES.values()}.issuperset(statuses))


def _may_alarm(cells: list[object]) -> bool:
    letters = " ".join(spellings_in("\n".join({*map(str, cells)}).replace(",", " ")))
    return any(word in letters for word in (*STATUSES, *_GROUNDING) if STATUSES.get(word) != OPEN)


def _meaning(column: Column) -> tuple[str, str]:
    """The status that it marks, and the word that does so, if that is not yes."""
    if column.field != "status":
        return {"available": OPEN, OUT: OUT}.get(column.field, ""), spelling(column.part)
    status = next((own for own in STATUSES.values() if column.part.startswith(own)), "")
    return status, spelling(column.part.removeprefix(status))


def _status(text: str, columns: list[Column], is_vehicle: bool) -> tuple[str | None, str]:
    """Or else None, with the words that are in doubt."""
    told = {word: status for status, word in map(_meaning, columns) if status}
    if columns[0].title.has("remark"):
        words = words_of(text)
        phrases = [" ".join(words[n : n + size]) for n in range(len(words)) for size in (1, 2, 3)]
        alarming = _GROUNDING if is_vehicle else _CANCELLING
        is_whole = not is_vehicle and STATUSES.get(spelling(text), OPEN) != OPEN
        for phrase in (" ".join(words), *phrases):
            if (key := phrase.replace(" ", "")) and told.get(key, OPEN) != OPEN:
                return told[key], ""
            if key not in told and (key in alarming or (is_whole and key == spelling(text))):
                return None, phrase
        return OPEN, ""
    if (word := spelling(text)) and word in told:
        return told[word], ""
    # Under Delivered on, a date says yes.
    flag = True if not is_vehicle and re.match(r"\d+[-./]\d+[-./]\d", text) else flag_in(text)
    if flag is not None and "" in told:
        return told[""] if flag else OUT if told[""] == OPEN and is_vehicle else OPEN, ""
    if is_vehicle and word in IN_SERVICE:
        return OPEN if IN_SERVICE[word] else OUT, ""
    return None if is_vehicle else STATUSES.get(word), text


def _answers(column: Column, word: str, option: str) -> Iterator[Answer]:
    if key := " ".join(words_of(word)):
        for field, meaning in (_VEHICLES if option else _ORDERS).items():
            yield Answer(meaning, option or "columns", f"{field} {key}={column.name}")
    if not column.title.has("remark"):
        yield Answer("use only such rows", "only", f"{column.name}={word}")
    yield as_detail("the column is no rule", column.name, option)
