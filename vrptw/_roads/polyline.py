"""Google's encoded polyline, which OSRM, VROOM and our page all use for a list of points."""

from __future__ import annotations

import numpy as np

from .._model.travel import Floats


def encoded(points: Floats, decimals: int) -> str:
    whole = np.rint(points * 10.0**decimals).astype(np.int64)
    letters = bytearray()
    for step in np.diff(whole, axis=0, prepend=0).ravel().tolist():
        rest = ~(2 * step) if step < 0 else 2 * step
        while rest >= 32:
            letters.append(95 + rest % 32)
            rest //= 32
        letters.append(63 + rest)
    return letters.decode()
