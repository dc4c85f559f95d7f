"""What a reader tells and asks its user."""

from __future__ import annotations

import shlex
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..errors import InputError

_MOST_LISTED = 50


class Answer(NamedTuple):
    meaning: str
    option: str = ""  # an argument of `read`; without one, the meaning says which cell to change
    value: str = ""  # as on the command line
    blank: str = ""  # the start of the value, if the user must fill it in

    def __str__(self) -> str:
        if not self.option:
            return self.meaning
        return f"{self.meaning}: --{self.option.replace('_', '-')} {_for_a_shell(self.value)}"


def _for_a_shell(text: str) -> str:
    """A cell's control characters must not reach the terminal as they are."""
    if text.isprintable():
        return shlex.quote(text)
    kept = (
        chr(b) if 32 <= b < 127 and b not in b"\\'" else f"\\x{b:02x}"
        for b in text.encode(errors="replace")
    )
    return f"$'{''.join(kept)}'"


class Question(NamedTuple):
    text: str
    answers: tuple[Answer, ...]

    def __str__(self) -> str:
        return "\n  - ".join([self.text, *map(str, self.answers)])

    @property
    def as_detail(self) -> Answer | None:
        """The answer that a column is no rule, if it is a column that is asked about."""
        last = self.answers[-1]
        return last if "details" in (last.option, last.value.partition("=")[0]) else None


@dataclass
class Log:
    """It is kept even if the reading fails."""

    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    #: Each table that was begun, by its source, which is empty for the stops.
    tables: dict[str, Any] = field(default_factory=dict)
    #: Each address that was looked up, by where it stands.
    addresses: dict[str, Any] = field(default_factory=dict)
    #: How many rows of the stops were left out of the day, by the reason.
    left_out: Counter[str] = field(default_factory=Counter)

    def ask(self, text: str, *answers: Answer) -> None:
        self.questions.append(Question(text, answers))

    def raise_questions(self) -> None:
        if self.questions:
            raise InputError(text_of(self.questions)) from None


def text_of(questions: Sequence[Question]) -> str:
    lines = list(map(str, questions[:_MOST_LISTED]))
    if unlisted := questions[_MOST_LISTED:]:
        lines.append(f"  and {len(unlisted):,} more questions")
    if len({own.as_detail for own in questions} - {None}) > 1:
        lines.append("  If none of these columns is a rule, --details rest says so for all.")
    return "\n".join(lines)
