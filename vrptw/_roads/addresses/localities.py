"""Which towns and postcodes hold for each house. Many have neither among their own tags."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ..._model.travel import Floats, Integers
from .spelling import town_keys
from .survey import Border, Houses, Place, Survey

_SETTLEMENTS = ("city", "town", "village")
# In metres: how far a neighbour's tags, a settlement and a smaller place reach.
_NEXT_DOOR, _OF_A_SETTLEMENT, _OF_A_PLACE = 250, 5_000, 2_000
_RADIUS = 6.371e6
# From this level on a border is a municipality's, or that of a part of one.
_TOWN_LEVEL, _USUAL_TOWN_LEVEL = 7, 8


class Localities(NamedTuple):
    """By house, but for the last."""

    likely_postcode: Integers
    shown_town: Integers
    town_set: Integers
    town_sets: list[list[str]]  # of the keys of all the names that hold


def localities_of(survey: Survey, houses: Houses) -> Localities:
    points, towns = _in_space(houses.x, houses.y), survey.towns

    def nearest(places: Sequence[Place], reach: float) -> Integers:
        names, xs, ys = (np.array(own, int) for own in _columns(places, towns))
        return _of_nearest(points, _in_space(xs, ys), names, reach)

    def from_next_door(own: Integers) -> Integers:
        filled, has_none = own.copy(), own == 0
        filled[has_none] = _of_nearest(
            points[has_none], points[~has_none], own[~has_none], _NEXT_DOOR
        )
        return filled

    cities = {place.name for place in survey.places if place.kind in _SETTLEMENTS}
    borders = [
        b for b in survey.borders if b.level and (b.level >= _TOWN_LEVEL or b.name in cities)
    ]
    by_level = {
        level: _inside(houses, [own for own in borders if own.level == level], towns)
        for level in {border.level for border in borders}
    }
    guesses = [
        from_next_door(houses.town),
        nearest([own for own in survey.places if own.kind in _SETTLEMENTS], _OF_A_SETTLEMENT),
        nearest(survey.places, _OF_A_PLACE),
    ]
    sure = [houses.town, houses.suburb, *by_level.values()]
    names = list(towns)
    keys = cache(lambda town: town_keys(names[town]))

    def keys_of(some: Iterable[int]) -> set[str]:
        return set().union(*map(keys, some))

    bounded = keys_of(towns[border.name] for border in borders)
    tagged = bounded | keys_of(np.unique(houses.town).tolist())
    rows, town_set = _distinct([*sure, *guesses])
    # Nearness says nothing of a town that has a border, nor against a house's own tag.
    town_sets = [
        sorted(
            keys_of(row[: len(sure)]) | keys_of(row[len(sure) :]) - (tagged if row[0] else bounded)
        )
        for row in rows
    ]
    zones = _inside(houses, [own for own in survey.borders if own.level is None], survey.postcodes)
    postcodes = _first_of(houses.postcode, zones, from_next_door(houses.postcode))
    shown = _first_of(houses.town, by_level.get(_USUAL_TOWN_LEVEL, houses.town), *guesses)
    return Localities(postcodes, shown, town_set, town_sets)


def _columns(places: Sequence[Place], towns: dict[str, int]) -> list[list[int]]:
    return [[towns[own.name] for own in places], [p.x for p in places], [p.y for p in places]]


def _first_of(first: Integers, *others: Integers) -> Integers:
    """By house, the first that is not 0."""
    for other in others:
        first = np.where(first > 0, first, other)
    return first


def _distinct(columns: list[Integers]) -> tuple[list[list[int]], Integers]:
    """The distinct rows, and which of them each row is."""
    which = firsts = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        keys = which * (column.max(initial=0) + 1) + column
        _, firsts, which = np.unique(keys, return_index=True, return_inverse=True)
    return np.column_stack([column[firsts] for column in columns]).tolist(), which


def _in_space(x: Integers, y: Integers) -> Floats:
    """In metres."""
    lon, lat = np.radians(x / 1e7), np.radians(y / 1e7)
    flat = _RADIUS * np.cos(lat)
    return np.column_stack([flat * np.cos(lon), flat * np.sin(lon), _RADIUS * np.sin(lat)])


def _of_nearest(points: Floats, sources: Floats, values: Integers, reach: float) -> Integers:
    """For each point, the value of the nearest source within reach, or 0."""
    if not (len(points) and len(sources)):
        return np.zeros(len(points), np.intp)
    from scipy.spatial import KDTree

    tree = KDTree(sources, balanced_tree=False)
    return np.asarray(np.hstack([values, [0]])[tree.query(points, distance_upper_bound=reach)[1]])


def _inside(houses: Houses, borders: Iterable[Border], numbers: dict[str, int]) -> Integers:
    """By house, the number of the name of the border that it lies in, or 0."""
    found = np.zeros(len(houses.x), np.intp)
    for name, _, edges in (border for border in borders if len(border.edges)):
        xs, ys = edges[:, ::2], edges[:, 1::2]
        first, stop = np.searchsorted(houses.y, np.array([ys.min(), ys.max()], houses.y.dtype))
        band = houses.x[first:stop]
        near = first + np.flatnonzero((band >= xs.min()) & (band <= xs.max()))
        found[near[_is_inside(houses.x[near], houses.y[near], edges)]] = numbers[name]
    return found


def _is_inside(x: Integers, y: Integers, edges: Floats) -> Integers:
    """Whether an odd number of edges pass to the east. The points are in the order of y."""
    starts, stops = np.searchsorted(y, np.sort(edges[:, 1::2], axis=1)).T
    counts = stops - starts
    edge = np.repeat(np.arange(len(edges)), counts)
    point = np.arange(counts.sum()) + np.repeat(stops - counts.cumsum(), counts)
    x1, y1, x2, y2 = edges[edge].T
    is_east = x1 + (y[point] - y1) * (x2 - x1) / (y2 - y1) > x[point]
    return np.asarray(np.bincount(point[is_east], minlength=len(x)) % 2 == 1)
