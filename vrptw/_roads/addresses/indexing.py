"""Writing the index that `AddressBook` reads."""

from __future__ import annotations

import json
from pathlib import Path

import numpy as np

from .book import NAMES, ROWS
from .localities import localities_of
from .spelling import (
    number_key,
    numbers_within,
    plain,
    postcode_keys,
    spellings_of,
    street_key,
    words_in,
)
from .survey import Numbering, Survey


def write_index(survey: Survey, folder: Path) -> None:
    """A house has a row for its number, and one for each number that this lists or spans."""
    houses, streets, numbers = survey.houses(), Numbering(), Numbering()
    localities = localities_of(survey, houses)
    street_of, aliases, names = [], dict[str, list[int]](), dict[int, str]()
    for name in survey.streets:
        own, *others = map(street_key, spellings_of(name))
        street_of.append(street := streets[own])
        names.setdefault(street, name)
        for other in (key for key in others if key != own):
            aliases[other] = sorted({*aliases.get(other, ()), street})
    doors = [
        [
            numbers[key]
            for key in dict.fromkeys([number_key(words_in(plain(t))), *numbers_within(t)])
        ]
        for t in survey.numbers
    ]
    sizes = np.array([len(own) for own in doors])
    counts = sizes[houses.number]
    house = np.repeat(np.arange(len(counts)), counts)
    place = np.arange(len(house)) - np.repeat(counts.cumsum() - counts, counts)
    number = np.concatenate(doors)[(sizes.cumsum() - sizes)[houses.number[house]] + place]
    keys = np.array(street_of)[houses.street[house]] * len(numbers) + number
    order = np.argsort(keys, kind="stable")
    columns = {
        **{name: getattr(houses, name) for name in ("number", "postcode", "x", "y")},
        **{name: getattr(localities, name) for name in localities._fields[:-1]},
    }
    columns = {name: own[house[order]].astype(np.int32) for name, own in columns.items()}
    np.savez(folder / ROWS, key=keys[order], is_within=place[order] > 0, **columns)
    content = {
        "street_keys": list(streets),
        "street_names": list(names.values()),
        "aliases": aliases,
        "number_keys": list(numbers),
        "numbers": list(survey.numbers),
        "postcodes": list(survey.postcodes),
        "postcode_keys": list(map(postcode_keys, survey.postcodes)),
        "towns": list(survey.towns),
        "town_sets": localities.town_sets,
        "regions": ["".join(own) for name in survey.regions for own in spellings_of(name)],
    }
    (folder / NAMES).write_text(json.dumps(content))
