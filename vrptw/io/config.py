"""A file of options, such as vrptw.toml."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import fields
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from .._roads.sources import is_url
from ..errors import InputError
from .atomic import replace_file
from .decoding import located, read_bytes
from .option_texts import profile_and_source, value_of
from .read_options import ReadOptions, Remembered
from .tables.options import pairs_in, texts_in
from .tables.sources.sheets import folded

_OF_READ = {own.name for own in fields(ReadOptions)} - {"log", "remembered", "delivered"}
#: The commands' other options, which `read` passes over.
OF_COMMANDS = frozenset(
    [
        "time_limit",
        "work_limit",
        "seed",
        "threads",
        "scheme",
        "fleet_only",
        "fleet_share",
        "patience",
        "prove",
        "balance",
        "target_vehicles",
        "max_vehicles",
        "min_vehicles",
        "allow_unserved",
        "balance_cost",
        "initial",
        "json",
        "output",
        "street_map",
        "tiles",
        "verbose",
        "now",
        "withdraw",
    ]
)
#: What is said about columns adds up, so that one more answer does not cancel the saved ones.
ADDING_UP = ("columns", "fleet_columns", "only", "details", "ignore")
_LISTS = (*ADDING_UP, "roads", "traffic", "output", "withdraw")
# Each gives way to these, with which it could not go.
_RIVALS = {"speed": ("roads", "duration"), "roads": ("speed", "duration", "distance")}
_FILES = ("distance", "duration", "fleet", "depots", "roads", "initial", "output")


class Config:
    def __init__(self, path: str | os.PathLike[str], is_found: bool = False) -> None:
        """One that `is_found` was not asked for, and may have come with someone else's files."""
        self.path = Path(path)
        #: By each option's name with underscores, as the command line would have it.
        self.texts: dict[str, Any] = {}
        with located(path):
            try:
                content = tomllib.loads(read_bytes(path).decode("utf-8-sig"))
            except (tomllib.TOMLDecodeError, UnicodeError) as error:
                raise InputError(f"this is not valid TOML: {error}") from None
            for key, value in content.items():
                with located(key):
                    name = self._name_of(key)
                    self.texts[name] = self._text_of(name, value)
                    if is_found and (danger := _danger_in(name, self.texts[name])):
                        raise InputError(
                            f"a file that was only found may not name {danger}; "
                            f"if it is yours, give --config {path}"
                        )

    def _name_of(self, key: str) -> str:
        known = sorted(_OF_READ | OF_COMMANDS)
        if (name := key.replace("-", "_")) in self.texts:
            raise InputError("this option stands here twice")
        if name not in known:
            close = [own.replace("_", "-") for own in get_close_matches(name, known, 1)]
            raise InputError("there is no such option" + "".join(f"; is it {c}?" for c in close))
        return name

    def _text_of(self, name: str, value: Any) -> Any:
        texts = _texts_of(name, value)
        if name in _FILES:
            texts = [self._beside_it(name, text) for text in texts]
        if name not in _LISTS and len(texts) != 1 and name not in ("capacity", "depot"):
            raise InputError("it takes one value")
        own = texts if name in _LISTS else ",".join(texts)
        value_of(name, own)  # so that a slip is laid at this file
        return own

    def _beside_it(self, name: str, text: str) -> str:
        profile, source = profile_and_source(text) if name == "roads" else ("", text)
        source = source if is_url(source) else str(self.path.parent / source)
        return f"{profile}={source}" if profile else source

    def under(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The arguments of `ReadOptions`. Those that are `given` win."""
        merged, remembered = dict(given), set[str]()
        spoken_of = {*map(folded, _titles_in(given))}
        for name in _OF_READ.intersection(self.texts):
            value = value_of(name, self.texts[name])
            if all(given.get(own) is None for own in (name, *_RIVALS.get(name, ()))):
                remembered.add(name)
            if name in ("details", "ignore"):
                value = [title for title in value if folded(title) not in spoken_of]
                merged[name] = [*value, *texts_in(name, given.get(name))]
            elif name in ADDING_UP:
                pairs = pairs_in(name, given.get(name), "{'id': 'Reference'}")
                keys = {folded(key) for key, _ in pairs} - {"details", "needs", "skills", "status"}
                kept = [
                    (key, text)
                    for key, text in pairs_in(name, value, "")
                    if folded(key) not in keys and (name == "only" or folded(text) not in spoken_of)
                ]
                merged[name] = {}
                for key, text in (*kept, *pairs):
                    merged[name].setdefault(key, []).append(text)
            elif name in remembered:
                merged[name] = value
        titles = {*map(folded, _titles_in(merged))} - spoken_of
        return merged | {"remembered": Remembered(frozenset(remembered), frozenset(titles))}


def _texts_of(name: str, value: Any) -> list[str]:
    if isinstance(value, Mapping) and name not in (*ADDING_UP[:3], "capacity", "roads", "traffic"):
        raise InputError("it takes no table")
    if isinstance(value, Mapping):
        return [f"{key}={text}" for key, text in pairs_in(name, value, "")]
    if name == "traffic" and isinstance(value, list):
        are_periods = all(isinstance(own, list) and len(own) == 3 for own in value)
        value = ["{} to {}={}".format(*own) for own in value] if are_periods else value
    return texts_in(name, value)


def _titles_in(options: Mapping[str, Any]) -> list[str]:
    entries = [own for name in ("details", "ignore") for own in texts_in(name, options.get(name))]
    named = [own for name in ADDING_UP[:2] for own in pairs_in(name, options.get(name), "{...}")]
    return [*entries, *",".join(entries).split(","), *(title for _, title in named)]


def _danger_in(name: str, text: Any) -> str | None:
    sources = [profile_and_source(own)[1] for own in text] if name == "roads" else []
    if name == "tiles" or (name == "street_map" and text != "False") or any(map(is_url, sources)):
        return "a server"
    if any(source.casefold().endswith(".lua") for source in sources):
        return "a .lua file, which is a program"
    return "an output" if name == "output" else None


def save_answers(path: Path, answers: Sequence[tuple[str, str]]) -> None:
    """Each is an option and its text. The rest of the file stays as it was typed."""
    import tomlkit

    content = tomlkit.parse(path.read_text("utf-8-sig") if path.exists() else "")
    for name, text in answers:
        key = name if name in content else name.replace("_", "-")
        old = content.unwrap().get(key)
        if isinstance(old, Mapping):  # a table cannot become a list where it stands
            del content[key]
        content[key] = [*_texts_of(name, old), text] if name in _LISTS else text
    replace_file(path, tomlkit.dumps(content).encode())
