"""An entry of a sheet's table of columns, and what the other tables tell about that sheet."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ....errors import InputError
from .account import PARTLY_WORDED, TITLED, WORDED
from .contents import Contents
from .kinds import Kind
from .measures import PLAIN
from .titles import Lexicon, Title
from .vocabulary import spelling

if TYPE_CHECKING:
    from .crew import Crew

_NUMBER = re.compile(r"(?<![\d:])([1-9])(?:st|nd|rd|th)?(?![\d:])", re.I)


class Around(NamedTuple):
    measures: tuple[str, ...] = (PLAIN,)
    has_capacity: bool = False
    crew: Crew | None = None  # if there is a fleet
    has_date: bool = False  # the user has chosen a day
    has_map: bool = False  # in which addresses can be found
    #: Whether the other tables have a text: as a skill that is needed, and as an id.
    is_needed: Callable[[str], bool] = lambda _: False
    is_id: Callable[[str], bool] = lambda _: False


#: The contents of the columns that have a field, by that field and its part.
Taken = Mapping[tuple[str, str], Contents]


@dataclass(frozen=True)
class Field:
    """If its kind has a reader, its values go to the argument of the same name."""

    name: str
    kind: Kind
    titles: str = ""  # whole ones beside its name, with commas between them
    phrases: str = ""  # as `Lexicon.unknown_words` takes them, with semicolons between them
    means: str = ""  # where its name would not tell a user
    #: Whether several columns may hold it: any, one for each measure, or one for each number.
    several: Literal["", "any", "measured", "numbered"] = ""
    rivals: str = ""  # fields that say the same in another way
    partner: str = ""  # a field without which it means nothing
    is_shown: bool = False  # to the driver too
    #: Whether to offer it for an unknown column whose cells fit, whatever its title.
    is_usual: Callable[[Contents, Around], object] | bool = False
    #: In place of the rank by its title: each part that a column may be, with its rank.
    claims: Callable[[Contents, Around, float | None], Iterable[tuple[float, str]]] | None = None
    #: Whether a column still makes sense beside the other fields.
    agrees: Callable[[Contents, Taken, str], bool] | None = None
    #: Of equal claims the largest by this wins, where otherwise the user would be asked.
    prefer: Callable[[Contents, Around], Any] | None = None
    #: The words in its cells that the other tables do not know, which make it a question.
    strangers: Callable[[Contents, Around], list[str]] | None = None

    @cached_property
    def spellings(self) -> list[str]:
        return [spelling(title) for title in (self.name, *self.titles.split(",")) if title]

    def __str__(self) -> str:
        return self.means or self.name.replace("_", " ")

    def rest_of(self, title: Title) -> tuple[str, ...] | None:
        """The words after one of its whole titles, if the title begins with one."""
        words = ["max" if word == "maximum" else word for word in title.words]
        cuts = (n for n in range(len(words), 0, -1) if "".join(words[:n]) in self.spellings)
        return next((tuple(word for word in words[cut:] if word != "in") for cut in cuts), None)


class Match(NamedTuple):
    field: Field
    rank: float
    part: str = ""


class Layout:
    """The table of columns of one kind of sheet. An earlier field has the first claim."""

    def __init__(
        self,
        roles: Mapping[str, frozenset[str]],
        option: str,
        fields: Sequence[Field],
        advice: Mapping[str, str] = {},
    ) -> None:
        self.fields, self.lexicon = fields, Lexicon(roles)
        self.option = option  # by which the user names columns
        self.order = {id(field): place for place, field in enumerate(fields)}
        self.by_name = {field.name: field for field in reversed(fields)}
        self.advice = {spelling(t): text for own, text in advice.items() for t in own.split(",")}
        self.matches = lru_cache(maxsize=4096)(lambda title: list(self._matches(title)))

    @property
    def names(self) -> str:
        return ", ".join(dict.fromkeys(field.name for field in self.fields))

    def is_numeric(self, name: str) -> bool:
        """Whether such a column shows which mark is the decimal one."""
        field = self.by_name.get(name)
        return field is not None and (bool(field.kind.units) or name in ("x", "y", "priority"))

    def field_called(self, key: str) -> tuple[Field, str]:
        """With what follows its name: a measure, a unit, a skill or a window's number."""
        words = key.split()
        for cut in range(len(words), 0, -1):
            name, rest = spelling(" ".join(words[:cut])), " ".join(words[cut:]).strip("()[]")
            fields = [field for field in self.fields if name in field.spellings]
            for field in sorted(fields, key=lambda field: name != spelling(field.name)):
                units = field.kind.units
                if not rest or field.several or units is None or spelling(rest) in units:
                    return field, rest
        raise InputError(
            f"{self.option} maps a field to your title, as in id=Reference, and {key!r} is not one "
            f"of the fields: {self.names}"
        )

    def _matches(self, title: Title) -> Iterator[Match]:
        """What a title can mean, before its cells are seen."""
        numbers = _NUMBER.findall(title.text)
        plain = self.lexicon.title(_NUMBER.sub(" ", title.text), title.remark) if numbers else title
        for field in self.fields if title.words else ():
            is_numbered = field.several == "numbered" and len(numbers) == 1
            own, part = (plain, numbers[0]) if is_numbered else (title, "")
            rest, units = field.rest_of(own), field.kind.units
            phrases = filter(None, field.phrases.split(";"))
            unknown = {self.lexicon.unknown_words(own, phrase) for phrase in phrases} - {None}
            if rest is not None and (units is None or all(word in units for word in rest)):
                yield Match(field, WORDED if part else TITLED, part)
            elif unknown:
                yield Match(field, WORDED if 0 in unknown else PARTLY_WORDED, part)
