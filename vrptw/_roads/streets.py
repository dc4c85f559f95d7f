"""The streets to draw behind a plan."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._model.travel import Floats
from .maps import Box, Extract, streets_file

_MOST_POINTS = 30_000
_MAIN_RANKS = 3
# A bend that is smaller than this share of the picture's width is left out.
_LEAST_BEND = 1 / 4000


class Streets(NamedTuple):
    """Lines of longitudes and latitudes."""

    main: list[Floats]
    small: list[Floats]


def streets_in(extract: tuple[Any, ...], box: Box) -> Streets:
    """Those that touch the box. The smallest kinds are left out until there are few enough."""
    with np.load(streets_file(Extract(*extract))) as file:
        points, sizes, ranks = file["points"] / 1e7, file["sizes"], file["ranks"]
    street = np.repeat(np.arange(len(sizes)), sizes)
    is_inside = ((points >= box[:2]) & (points <= box[2:])).all(axis=1)
    is_kept = np.isin(street, street[is_inside])
    points, street = points[is_kept], street[is_kept]
    tolerance = _LEAST_BEND * max(box[2] - box[0], box[3] - box[1])
    for _ in range(6):
        is_kept = ~_on_a_straight(points, street, tolerance / 2)
        points, street = points[is_kept], street[is_kept]
    counts = np.bincount(ranks[street], minlength=1).cumsum()
    last_rank = max(
        int(np.searchsorted(counts, _MOST_POINTS, "right")) - 1, int((counts > 0).argmax())
    )
    is_kept = ranks[street] <= last_rank
    points, street = points[is_kept], street[is_kept]
    streets, firsts = np.unique(street, return_index=True)
    found = Streets([], [])
    for rank, line in zip(ranks[streets].tolist(), np.split(points, firsts[1:]), strict=False):
        (found.main if rank < _MAIN_RANKS else found.small).append(line)
    return found


def _on_a_straight(points: Floats, street: Any, tolerance: float) -> Any:
    """Every second point at most, so that each is judged by neighbours that stay."""
    is_spare = np.zeros(len(points), bool)
    at = np.arange(1, len(points) - 1, 2)
    chord, arm = points[at + 1] - points[at - 1], points[at] - points[at - 1]
    area = np.abs(chord[:, 0] * arm[:, 1] - chord[:, 1] * arm[:, 0])
    is_spare[at] = (street[at - 1] == street[at + 1]) & (area < tolerance * np.hypot(*chord.T))
    return is_spare
