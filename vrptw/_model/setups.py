"""Which stops share a place, so that a vehicle spends one setup for them all."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .travel import Floats, Integers

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Setups:
    """Built from the arguments of an instance that has setup times."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self._times: Floats = given["setup_time"]
        keys = next(
            (given[n] for n in ("places", "coords", "latlon") if given[n] is not None), None
        )
        #: With matrices alone, two stops share a place if no time lies between them in this one.
        self.matrix: Floats | None = None
        if keys is None:
            self.matrix = given["distance"] if given["duration"] is None else given["duration"]
            keys = np.zeros(len(self._times))
        #: By node. Stops that share a place have the same.
        self.addresses: Integers = np.unique(keys + 0.0, axis=0, return_inverse=True)[1].ravel()

    def spent(self, origins: Integers, targets: Integers) -> Floats:
        """At each target. Node -1 is anywhere, which shares no place."""
        is_spared = (origins >= 0) & (self.addresses[origins] == self.addresses[targets])
        if self.matrix is not None:
            is_spared &= self.matrix[origins, targets] + self.matrix[targets, origins] == 0
        return np.where(is_spared | (targets < 0), 0.0, self._times[targets])

    @cached_property
    def certain(self) -> Floats:
        """By node: the setup of a stop that is alone at its place, which is always spent."""
        is_alone: NDArray[np.bool_] = np.bincount(self.addresses)[self.addresses] == 1
        if self.matrix is not None:
            is_none = self.matrix == 0
            is_alone = (is_none & is_none.T).sum(axis=1) == 1
        return np.where(is_alone, self._times, 0.0)
