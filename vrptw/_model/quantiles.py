"""NumPy's own median and quantile load its masked arrays, which takes longer than a small solve."""

from __future__ import annotations

import numpy as np

from .travel import Floats


def median(values: Floats) -> Floats:
    """Along the first axis, of values without NaN."""
    ordered, count = np.sort(values, axis=0), len(values)
    return np.asarray(ordered[(count - 1) // 2 : count // 2 + 1].mean(axis=0))


def even_quantiles(values: Floats, count: int) -> Floats:
    """From the least to the largest of finite values."""
    ranks = np.arange(len(values))
    return np.asarray(np.interp(np.linspace(0, ranks[-1], count), ranks, np.sort(values)))
