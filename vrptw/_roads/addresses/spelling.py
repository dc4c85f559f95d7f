"""The keys under which the parts of an address are the same, however they are written."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

Words = tuple[str, ...]

_LETTERS = str.maketrans({"ł": "l", "ø": "o", "œ": "oe", "æ": "ae", "đ": "d", "\u0131": "i"})
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_WORD = re.compile(r"\d+|[^\W\d_]+")
_BEFORE_A_NUMBER = re.compile(r"\b(?:(?:haus|huis)?(?:nr|nummer)|no|n°|numero|number)\W*(?=\d)")
# Between the commas stand the forms of one word. St and Dr have several meanings, and so get one.
_FORMS = (
    "st str street strasse straat saint sankt sint, ste sainte, rd road, av ave avenue avenida "
    "avda, ln lane laan, pl pln place platz plein plac plaza, dr drive doctor doktor docteur, "
    "r rue, bd bld blvd boul boulevard, ch chem chemin, imp impasse, rte route, "
    "sq square, ct court, cl close, cres crescent, ter terr terrace, gdns gardens, gr grove, "
    "hwy highway, pkwy parkway, mt mount mont, fg fbg faubourg, crs cours, qu quai, "
    "n north, s south, e east, w west, prof professor professeur, gen gal general generaal, "
    "bgm buergermeister burgermeister, pfr pfarrer, mal marechal, "
    "pdt president, v van von, c calle, wg weg"
)
# A mark keeps a short form from running into the letters before it: Forst is not For Street.
_SHORT = {word: f"#{own.split()[0]}" for own in _FORMS.split(",") for word in own.split()}
_SHORT |= {"eerste": "1e", "tweede": "2e", "derde": "3e", "ul": "", "ulica": ""}
# A single letter also ends a word, as in St John's.
_SHORT |= {word: own[1] for word, own in _SHORT.items() if len(own) == 2 and own[0] == "#"}
# So do these, as in Neuburg and Lindenallee.
_SHORT |= {"burgemeester": "burg", "all": "allee"}
_ENDING = re.compile(r"(?:strasse|straat|str|platz|plein|pln|pl|laan|ln|weg|wg)$")
# As in Lauf a. d. Pegnitz, or Boulogne-sur-Mer.
_JOINS = "a aan am an auf b bei d de den der i im in o ob on op ot ortsteil s sous sur the upon"
_JOINS_IN_A_TOWN = frozenset(_JOINS.split())
_RANGE = re.compile(r"(\d{1,5})([a-z]?)(?:-|\u2013)(\d{0,5})([a-z]?)")
_LONGEST_RANGE = 20


def plain(text: str, spells_umlauts: bool = True) -> str:
    """In lower case and without accents. An umlaut becomes two letters, or else one."""
    if not (text := text.casefold()).isascii():
        text = unicodedata.normalize("NFKC", text).casefold().translate(_LETTERS)
        letters = unicodedata.normalize("NFD", text.translate(_UMLAUTS) if spells_umlauts else text)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _BEFORE_A_NUMBER.sub("", text)


def words_in(plain_text: str) -> Words:
    """Digits and letters are words apart."""
    return tuple(_WORD.findall(plain_text))


def spellings_of(name: str) -> list[Words]:
    """The first is its own. Any other is how it is typed without umlauts."""
    return list(dict.fromkeys(words_in(plain(name, spells)) for spells in (True, False)))


@lru_cache(maxsize=65_536)
def short(word: str) -> str:
    """A street's key is its words in this form, with nothing between them."""
    return _SHORT[word] if word in _SHORT else _ENDING.sub(lambda end: _SHORT[end[0]], word)


def street_key(words: Sequence[str]) -> str:
    return "".join(map(short, words))


def number_key(words: Sequence[str]) -> str:
    return re.sub(r"(?<=\d) (?=\d)", "-", " ".join(words)).replace(" ", "")


def numbers_within(text: str) -> Iterator[str]:
    """The keys in a list or a range: 12 and 14 for 12-14, or 7a and 7b for 7a/b."""
    last = ""
    for item in re.split(r"[;,+&]|/(?=[a-z]$)", plain(text).replace(" ", "")):
        if found := _RANGE.fullmatch(item):
            yield from _range(*found.groups())
        elif item:
            yield number_key(words_in(last * item.isalpha() + item))
        last = digits[0] if (digits := re.match(r"\d+", item)) else last


def _range(first: str, first_letter: str, last: str, last_letter: str) -> Iterator[str]:
    if last in ("", first) and first_letter and last_letter:
        yield from (first + chr(n) for n in range(ord(first_letter), ord(last_letter) + 1))
    elif last and 0 < (span := int(last) - int(first)) <= _LONGEST_RANGE:
        step = 1 if span % 2 else 2
        yield from (first + first_letter, last + last_letter)
        yield from map(str, range(int(first) + step, int(last), step))


def town_key(words: Sequence[str]) -> str:
    inner = [word for word in words[1:-1] if word not in _JOINS_IN_A_TOWN]
    return street_key([*words[:1], *inner, *words[1:][-1:]])


def town_keys(name: str) -> set[str]:
    """Those of the whole name, and of the name without what tells it from a namesake."""
    keys = set()
    for words in (
        own for text in (name, *re.split("[(/]", name)[:1]) for own in spellings_of(text)
    ):
        joins = (at for at in range(1, len(words) - 1) if words[at] in _JOINS_IN_A_TOWN)
        keys |= {town_key(words), town_key(words[: next(joins, None)])}
    return keys - {""}


def postcode_key(words: Sequence[str]) -> str:
    """A spreadsheet drops a leading zero."""
    return "".join(words).lstrip("0")


def postcode_keys(text: str) -> list[str]:
    """The whole first, and then any district, such as the SW1A of SW1A 2AA."""
    district = re.match(
        r"\d{4}(?= ?[a-z]{2}$)|\d{5}(?=-\d{4}$)|[a-z]\w{1,3}(?= \d\w\w$)", plain(text)
    )
    parts = (plain(text), *([district[0]] if district else []))
    return [key for part in parts if (key := postcode_key(words_in(part)))]
