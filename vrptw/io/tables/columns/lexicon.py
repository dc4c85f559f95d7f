"""What a title can mean by its words. The stops and the fleet each have a lexicon."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from .vocabulary import SHORT_PARTS, Phrase, words_of


class Lexicon:
    def __init__(self, roles: Mapping[str, frozenset[str]], phrases: Sequence[Phrase]) -> None:
        self._roles, self._phrases = roles, phrases
        self._words = frozenset().union(*roles.values())
        self._parts = {word for word in self._words if len(word) > 2} | SHORT_PARTS
        self.fields = lru_cache(maxsize=4096)(self._fields)
        self._split = lru_cache(maxsize=4096)(self._parts_of)

    def words(self, title: str) -> list[str]:
        """Without a remark in brackets, and with compounds taken apart."""
        title = re.sub(r"(?<=.)[(\[][^()\[\]]*[)\]]$", "", title[:100].strip(" *:"))
        words = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title))
        return [part for word in words for part in self._split(word) or (word,)]

    def has_role(self, title: str, *roles: str) -> bool:
        return any(self._roles[role].intersection(self.words(title)) for role in roles)

    def knows(self, title: str) -> bool:
        return self._words.issuperset(self.words(title))

    def _fields(self, title: str) -> tuple[str, ...]:
        """What a title can mean, if it is made of known words."""
        roles = self._roles
        words = [word for word in self.words(title) if word not in roles["filler"]]
        words = words or self.words(title)  # "de" joins words, but alone it is "from"
        if not self._words.issuperset(words):  # most cells, when the header is sought
            return ()
        fields = (
            field
            for field, needed, allowed in self._phrases
            if all(roles[role].intersection(words) for role in needed)
            and all(any(word in roles[role] for role in (*needed, *allowed)) for word in words)
        )
        return tuple(dict.fromkeys(fields))

    def _parts_of(self, word: str, is_whole: bool = True) -> tuple[str, ...]:
        """The known words that make up a compound, as in Lieferzeitfenster; else none."""
        if word in (self._words if is_whole else self._parts):
            return (word,)
        for cut in range(len(word) - 2, 1, -1):
            if word[:cut] in self._parts and (rest := self._split(word[cut:], False)):
                return (word[:cut], *rest)
        return ()
