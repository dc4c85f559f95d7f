"""How well and how quickly addresses are found.

measure_addresses.py typed STOPS MAP     real addresses, typed in many ways
measure_addresses.py region FOLDER       a made-up region with a million
"""

import csv
import os
import resource
import sys
import time
import unicodedata
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from vrptw._model.travel import great_circle_km
from vrptw._roads.addresses.finding import Addresses

TOWNS, STREETS, HOUSES = 500, 50, 40
SYLLABLES = "al ber dor en fel gru hau ing kir lin mar neu ost pfa rot sen tal ul wie zell"


def ways_to_type(street: str, number: str, postcode: str, town: str) -> Iterator[str]:
    short = street.replace("traße", "tr.").replace("trasse", "tr.").replace("Sankt ", "St. ")
    bare = unicodedata.normalize("NFD", street).encode("ascii", "ignore").decode()
    spelt = street.translate(str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"}))
    spaced = f"{number[:-1]} {number[-1].upper()}" if number[-1].isalpha() else number
    place = f"{postcode} {town}".strip()
    yield f"{street} {number}, {place}"
    yield f"{short} {spaced}, {place}"
    yield f"{short}{number} {place}"
    yield f"{street} {number} {place}".upper()
    yield f"{number} {street}, {town}".lower()
    yield f"{place}, {spelt} {number}"
    yield f"{street if 'ß' in street else bare} Nr. {number}, {postcode}"
    yield f"{street.replace('-', ' ')}  {number}\n{town.split(' a.')[0]}"
    yield f"{street.replace('stra', ' Stra')} {spaced}, 2. OG, {place}"
    yield f"Muster GmbH, {street} {number}, {place}" if place else f"{street} {number}"
    yield f"{street} {number}"


def ways_to_err(street: str, number: str, postcode: str, town: str) -> Iterator[str]:
    """None of these is in the map."""
    place = f"{postcode} {town}".strip()
    yield f"{street} 9{number.zfill(3)[:3]}7, {place}"
    yield f"{street} {number.rstrip('abcdefgh')} zz, {place}"
    yield f"{street}, {place}"
    yield f"{street[:2]}q{street[3:]} {number}, {place}"
    yield f"Hintere {street} {number}, {place}"
    yield f"{street} {number}, Musterstadt"
    yield f"{street} {number}, 12345"
    yield f"{street} {number} 12345 Musterstadt"


def outcomes(stops: Path, map_file: Path) -> tuple[Counter[str], Counter[str]]:
    """For those in the map, and for those that are not."""
    addresses, right, absent = Addresses(map_file), Counter[str](), Counter[str]()
    for row in csv.DictReader(stops.read_text(encoding="utf-8").splitlines()):
        parts = [row[key] for key in ("street", "housenumber", "postcode", "city")]
        truth = np.array([float(row["lat"]), float(row["lon"])])
        for text in ways_to_type(*parts):
            house = addresses.find(text).house
            is_there = house and great_circle_km(truth, np.array(house.position)) <= 0.1
            right["found" if is_there else "wrong" if house else "asked"] += 1
        absent.update("wrong" if addresses.find(t).house else "asked" for t in ways_to_err(*parts))
    return right, absent


def name_of(number: int) -> str:
    return "".join(SYLLABLES.split()[number // 20**place % 20] for place in range(4)).title()


def address_of(house: int) -> tuple[str, str, str, str]:
    """A fifth of the streets' names are in every town."""
    town, street = divmod(house // HOUSES, STREETS)
    name = name_of(street if street < STREETS / 5 else house // HOUSES)
    return f"{name}straße", str(1 + house % HOUSES), str(10_000 + town), f"{name_of(town)}heim"


def write_region(path: Path) -> None:
    """Every second house is a building. The ids are spread as far as real ones."""
    import osmium

    def place(house: int) -> tuple[float, float]:
        town, street = divmod(house // HOUSES, STREETS)
        return 9 + town % 25 / 12 + house % HOUSES / 2000, 48 + town // 25 / 15 + street / 1000

    def tags(house: int) -> str:
        keys = ("street", "housenumber", "postcode", "city")
        return ",".join(f"addr:{k}={v}" for k, v in zip(keys, address_of(house), strict=True))

    with (text := path.with_suffix(".opl")).open("w", encoding="utf-8") as file:
        for house in range(TOWNS * STREETS * HOUSES):
            x, y = place(house)
            for corner in range(4 if house % 2 else 1):
                at = f"x{x + corner // 2 / 1e4:.7f} y{y + (corner + 1) // 2 % 2 / 1e4:.7f}"
                print(
                    f"n{1 + 13_000 * house + corner} T{tags(house) * (not house % 2)} {at}",
                    file=file,
                )
        for house in range(1, TOWNS * STREETS * HOUSES, 2):
            nodes = ",".join(f"n{1 + 13_000 * house + corner % 4}" for corner in range(5))
            print(f"w{1_400 * house} Tbuilding=yes,{tags(house)} N{nodes}", file=file)
    with osmium.SimpleWriter(str(path), overwrite=True) as writer:
        osmium.apply(str(text), writer)
    text.unlink()


def region(folder: Path) -> None:
    os.environ["XDG_CACHE_HOME"] = str(folder / f"cache-{time.time_ns()}")
    write_region(path := folder / "region.osm.pbf")
    started = time.perf_counter()
    Addresses(path)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024
    print(f"indexed in {time.perf_counter() - started:.0f} s and {peak} MB")
    houses = np.random.default_rng(0).integers(TOWNS * STREETS * HOUSES, size=5_000).tolist()
    texts = ["{} {}, {} {}".format(*address_of(house)) for house in houses]
    started, addresses = time.perf_counter(), Addresses(path)
    found = sum(addresses.find(text).house is not None for text in texts)
    print(f"{found:,} of 5,000 found in {time.perf_counter() - started:.2f} s")


if __name__ == "__main__":
    if sys.argv[1] == "region":
        region(Path(sys.argv[2]))
    else:
        print(
            "in the map: {}; not in it: {}".format(*map(dict, outcomes(*map(Path, sys.argv[2:]))))
        )
