"""Our median and quantiles are NumPy's."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from vrptw._model.quantiles import even_quantiles, median

NUMBERS = st.floats(-1e15, 1e15)


@given(arrays(float, array_shapes(max_dims=2), elements=NUMBERS | st.just(np.inf)))
def test_the_median_of_each_column(values):
    assert np.array_equal(median(values), np.median(values, axis=0))


@given(arrays(float, st.integers(1, 50), elements=NUMBERS), st.integers(2, 40))
def test_even_quantiles(values, count):
    expected, rounding = np.quantile(values, np.linspace(0, 1, count)), 1e-12 * abs(values).max()
    assert np.allclose(even_quantiles(values, count), expected, rtol=0, atol=rounding + 1e-300)
