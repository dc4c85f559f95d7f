"""A column's title as words, and the phrases that such words make."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from .vocabulary import TIME_UNITS, words_of

# Other words this short would be found inside words that they have nothing to do with.
_SHORT_PARTS = frozenset({"tw", "id", "to", "nr", "no", "ab"})
_REMARK = re.compile(r"(?<=.)[(\[]([^()\[\]]*)[)\]]$")
_KMH = re.compile(r"km[ _]?(?:/|per|_)?[ _]?h(?:r|our)?\b", re.I)


class Title(NamedTuple):
    text: str  # without the remark
    remark: str  # in brackets, or from a row of units
    words: tuple[str, ...]  # of the text, with compounds taken apart
    roles: frozenset[str]  # of those words

    def has(self, *roles: str) -> bool:
        return not self.roles.isdisjoint(roles)

    @property
    def stated(self) -> list[str]:
        """The words of the remark that may be a unit."""
        return [word for word in words_of(self.remark) if word not in ("in", "en", "w", "per")]

    @property
    def full(self) -> str:
        return f"{self.text} ({self.remark})" if self.remark else self.text


class Lexicon:
    def __init__(self, roles: Mapping[str, frozenset[str]]) -> None:
        self._roles: dict[str, set[str]] = {}
        for role, words in roles.items():
            for word in words:
                self._roles.setdefault(word, set()).add(role)
        self._parts = {word for word in self._roles if len(word) > 2} | _SHORT_PARTS
        self._split = lru_cache(maxsize=4096)(self._parts_of)

    def title(self, text: str, unit: str = "") -> Title:
        text = _KMH.sub("kmh", text[:100].strip(" *:"))
        text = text.replace(".", "") if re.fullmatch(r"(?:\w\.){2,}", text) else text  # C.P.
        if found := _REMARK.search(text):
            text, unit = text[: found.start()].strip(), unit or found[1]
        spaced = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
        words = tuple(part for word in spaced for part in self._split(word) or (word,))
        # The "de" of "Tiempo de servicio" opens no window, but that of "Heure de" does.
        inner = {w for w in words[1:-1] if "filler" in self._roles.get(w, ())} - {
            *words[:1],
            *words[-1:],
        }
        roles = frozenset(role for word in {*words} - inner for role in self._roles.get(word, ()))
        return Title(text, _KMH.sub("kmh", unit).strip("()[]. "), words, roles)

    def unknown_words(self, title: Title, phrase: str) -> int | None:
        """How many the title has beside this phrase, or None if it is not that phrase.

        A phrase has the roles that it needs, then "|" and those that it allows. "a/b" needs either,
        and "*" allows words without a role.
        """
        needed, _, allowed = (part.split() for part in phrase.partition("|"))
        has_unit = not TIME_UNITS.keys().isdisjoint(title.stated)  # as in "Loading (min)"
        roles = title.roles | {"time_unit"} if has_unit else title.roles
        if any(roles.isdisjoint(role.split("/")) for role in needed):
            return None
        known = {"filler", *allowed, *"/".join(needed).split("/")}
        others = [word for word in title.words if known.isdisjoint(self._roles.get(word, ()))]
        is_open = "*" in allowed and self._roles.keys().isdisjoint(others)
        return len(others) if is_open or not others else None

    def _parts_of(self, word: str, is_whole: bool = True) -> Sequence[str]:
        """The known words that make up a compound, as in Lieferzeitfenster; else none."""
        if word in (self._roles if is_whole else self._parts):
            return (word,)
        for cut in range(len(word) - 2, 1, -1):
            if word[:cut] in self._parts and (rest := self._split(word[cut:], False)):
                return (word[:cut], *rest)
        return ()


def is_same(title: str, other: str) -> bool:
    return title.casefold().split() == other.casefold().split()
