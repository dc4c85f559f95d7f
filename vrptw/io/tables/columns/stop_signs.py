"""What the cells of the stops must show, where a title does not decide a column alone."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import datetime

from ..cells import is_amount, means_depot, names_in
from ..numerals import split_unit
from ..times.moments import clock_of
from . import kinds
from . import vocabulary as known
from .account import BY_CELLS, PARTLY_WORDED, TITLED, WINDOW_FIELDS, WORDED
from .contents import Contents, share_in_order
from .crew import is_anyone
from .fields import Around, Taken
from .measures import PLAIN, fit_with, may_measure_the_same, quantities_in, unit_of
from .roles import STOP_ROLES, WINDOW_ENDS
from .titles import Title
from .vocabulary import flag_name, spelling

ID_TITLES = (
    "stop id, customer id, cust no, customer no, customer number, location id, name, stop name, "
    "customer name, stop, customer, client, location, node, label, site, no, number"
)
_LEAVING_OUT = {word for word, status in known.STATUSES.items() if status != "open"}
_Claims = Iterator[tuple[float, str]]


def can_be_ids(column: Contents) -> bool:
    """Every stop needs one, and a first row that is the depot needs its own."""
    cells = list(column.cells.values())
    if not column.title.has("key", "stop", "depot"):  # numbers under Order may be a sequence
        return column.is_full and len(set(map(str, cells))) == len(cells) > 1 and not column.numbers
    return column.is_full and (cells.count(cells[0]) == 1 or any(map(means_depot, cells)))


def merit_as_id(column: Contents, around: Around) -> tuple[int, ...]:
    """Among whole titles an earlier one wins."""
    titles, own = [*map(spelling, f"id, {ID_TITLES}".split(","))][::-1], spelling(column.title.text)
    has_depot = any(known.DEPOTS.intersection(known.words_of(text)) for text in column.texts[:99])
    order = titles.index(own) if own in titles else -1
    return order, column.title.has("key", "stop"), has_depot, len(column.texts)


def is_an_end(column: Contents, taken: Taken, number: str) -> bool:
    """Two ends are in order. Plain numbers need a title that says what they are, or a partner."""
    opens, closes = taken.get(("ready", number)), taken.get(("due", number))
    is_told = bool(column.times) or column.title.has("window", "earliest", "latest")
    is_told |= not number and (column.title.has("time") or bool(kinds.MOMENT.unit(column.title)))
    if opens is None or closes is None or column.is_titled:
        return (is_told and not number) or column.is_titled
    share = share_in_order(opens.numbers | opens.times, closes.numbers | closes.times)
    if is_told:
        return not ((opens.is_titled or closes.is_titled) and share is not None and share < 0.5)
    # A short word of one language, such as the Polish "do", is something else in another.
    are_a_pair = any(
        {*first.split()} & {*opens.title.words} and {*second.split()} & {*closes.title.words}
        for first, second in WINDOW_ENDS
    )
    return are_a_pair and not number and (share or 0) >= 0.5 and not closes.are_marks


def is_like_the_windows(column: Contents, taken: Taken, _: str) -> bool:
    """A release may also be an order's number, or the moment when someone approved it."""
    windows = [own for (field, _), own in taken.items() if field in WINDOW_FIELDS]
    moments = [moment for own in windows for moment in (own.numbers | own.times).values()]
    moments += [end for own in windows for ends in own.ranges.values() for end in ends if end]
    if column.times:
        is_dated = isinstance(clock_of(column.times.values()), datetime)
        return not (is_dated and moments) or isinstance(clock_of(moments), datetime)
    return bool(kinds.MOMENT.unit(column.title)) or (bool(moments) and not clock_of(moments))


def demands(column: Contents, around: Around, rank: float | None) -> _Claims:
    """One capacity and one load belong together, whatever their titles, unless units differ."""
    title, is_alone = column.title, len(around.measures) == 1
    # Beside a bare number, a count such as Trays is too weak a sign.
    unit = unit_of(title.text) if around.has_capacity and is_alone and column.numbers else None
    if rank is None and (unit in known.QUANTITIES or (unit and around.crew)):
        rank = PARTLY_WORDED
    for measure in around.measures:
        if measure != PLAIN and (fit := fit_with(title.full, measure)):
            yield TITLED - fit / 10, measure
        elif rank and (is_alone or measure == PLAIN) and may_measure_the_same(title.full, measure):
            yield rank, measure


def _what_is_collected(title: Title) -> str:
    return " ".join([*(w for w in title.words if w not in STOP_ROLES["collect"]), *title.stated])


def collections(column: Contents, around: Around, rank: float | None) -> _Claims:
    rest, title = _what_is_collected(column.title), column.title
    for measure in around.measures if around.has_capacity and title.has("collect") else ():
        if measure != PLAIN and fit_with(rest, measure) and not column.are_flags:
            yield TITLED, measure
        elif rank and (measure == PLAIN or len(around.measures) == 1):
            yield from [(WORDED, measure)] * may_measure_the_same(rest, measure)


def is_measured_as_the_demand(column: Contents, taken: Taken, measure: str) -> bool:
    own, demand = quantities_in(_what_is_collected(column.title)), taken.get(("demand", measure))
    if measure != PLAIN or demand is None or not own:
        return True
    units = " ".join({split_unit(cell)[1] for cell in demand.cells.values()})
    text = f"{demand.title.full} {units}"
    return own <= quantities_in(text) and may_measure_the_same(text, column.title.full)


def _holds_skills(column: Contents, around: Around) -> bool:
    """Those of the fleet. A number may equal one by chance."""
    skills = map(spelling, around.crew.skills if around.crew else ())
    return any(skill in column.spellings for skill in skills if not skill.isdecimal())


def has_fractions(column: Contents, _: Around) -> bool:
    return any(round(angle, 2) != angle for angle in column.angles.values())


def has_minutes(column: Contents, _: Around) -> bool:
    return all(re.fullmatch(r"[012]?\d\D[0-5]\d", text) for text in column.texts)


def names_vehicles(column: Contents, around: Around) -> bool:
    crew, title = around.crew, column.title.text
    return crew is not None and any(crew.kinds_in(text, title) for text in column.texts)


def needs(column: Contents, around: Around, rank: float | None) -> _Claims:
    crew, title = around.crew, column.title
    if set(column.words) & {"ambient", "dry"} and known.NO_NEEDS.issuperset(column.words):
        yield BY_CELLS, ""
    elif crew is None or title.has("excluded") or title.words[:1] == ("no",):
        return
    elif column.are_marks and (crew.skill(title.text) or crew.kinds_in(flag_name(title.text))):
        yield BY_CELLS, ""
    elif not column.are_flags and (rank or _holds_skills(column, around)):
        yield rank or BY_CELLS, ""


def unknown_needs(column: Contents, around: Around) -> list[str]:
    """Under a title that says so, any word is a need."""
    if around.crew is None or column.column.rank < BY_CELLS or column.are_marks:
        return []
    names = dict.fromkeys(name for text in column.texts for name in names_in(text))
    return [n for n in names if not around.crew.skill(n) and spelling(n) not in known.NO_NEEDS]


def assignments(column: Contents, around: Around, rank: float | None) -> _Claims:
    """A driver whom the fleet does not have at all is only a detail."""
    crew, title, is_known = around.crew, column.title, names_vehicles(column, around)
    if rank and (is_known or not title.has("driver")):
        yield rank, ""
    elif is_known and crew is not None and spelling(title.text) in crew.labels.keys() - {"name"}:
        yield from [(PARTLY_WORDED, "")] * (not title.has("key", "contact", "address", "driver"))


def unknown_vehicles(column: Contents, around: Around) -> list[str]:
    crew, texts = around.crew, (text for text in column.texts if not is_anyone(text))
    return [text for text in texts if crew is None or not crew.kinds_in(text, column.title.text)]


def unknown_partners(column: Contents, around: Around) -> list[str]:
    """Such a column may also hold an address, a door, or the stop's own name."""
    texts = [text for text in column.texts if not means_depot(text)]
    is_known = any(around.is_id(name) for text in texts for name in (text, *names_in(text)))
    return [] if is_known and not column.is_full else column.texts


def marks_direction(column: Contents) -> bool:
    if column.are_flags and known.PICKUPS.intersection(column.title.words):
        return True
    # Among letters that are no marks, as in the classes A, B and C, one that looks like it is none.
    is_lettered = any(len(word) == 1 and word not in known.DIRECTIONS for word in column.words)
    return not is_lettered and bool(kinds.words("", known.DIRECTIONS).fits(column))


def marks_depots(column: Contents) -> bool:
    if column.title.has("depot"):
        return column.are_marks
    kinds_of_stop = set(column.words) - STOP_ROLES["stop"]
    return len(column.words) < len(column.cells) and len(kinds_of_stop) <= (
        kinds_of_stop == {*column.words}
    )


def statuses(column: Contents, around: Around, rank: float | None) -> _Claims:
    """A flag is called by what it says. State may also be a part of an address."""
    says = known.STATUSES.get(spelling(flag_name(column.title.text)).removeprefix("is"), "open")
    if says != "open" and (column.are_marks or not column.cells or column.title.words == ("done",)):
        yield TITLED, says
    elif rank and (column.title.words != ("state",) or known.STATUSES.keys() & column.words):
        yield rank, ""


def dates(column: Contents, around: Around, rank: float | None) -> _Claims:
    if rank or (around.has_date and column.are_days and len(column.texts) > 1):
        yield rank or BY_CELLS, ""


def harmless(column: Contents, around: Around, rank: float | None) -> _Claims:
    """Not where a whole cell is a skill or cancels its row. Strange words need plain cells."""
    if not rank or _holds_skills(column, around):
        return
    if not column.title.has("remark") and not _LEAVING_OUT.isdisjoint(column.spellings):
        return
    amounts = (c for c in column.cells.values() if is_amount(c) and len(str(c)) < 4)
    if rank < PARTLY_WORDED or not (column.times or column.are_flags or any(amounts)):
        yield max(rank, WORDED + 0.5), ""


def are_priorities(column: Contents) -> object:
    """Under Prio, 1 is as likely to be the highest."""
    is_plain = column.title.words == ("priority",) and kinds.PRICE.fits(column)
    return is_plain or kinds.words("", known.PRIORITY_RANKS).fits(column)


def are_orders(column: Contents) -> bool:
    has_digits = any(map(str.isdigit, "".join(column.words)))
    return (column.title.has("key") or has_digits) and not column.times
