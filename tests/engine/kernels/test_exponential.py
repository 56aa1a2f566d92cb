import numpy as np

from engine.kernels.exponential import exp_in_place


def test_it_is_exp_to_rounding_over_the_whole_range():
    values = np.append(np.linspace(-708, 709, 100_001), np.random.default_rng(0).normal(0, 1, 1000))
    expected = np.exp(values)
    exp_in_place(values, 0.0)
    np.testing.assert_allclose(values, expected, rtol=5e-16)


def test_underflow_is_zero_and_nan_stays_nan():
    values = np.array([3.0, -np.inf, -1e300, -720.0, np.nan])
    exp_in_place(values, 3.0)
    np.testing.assert_array_equal(values, [1, 0, 0, 0, np.nan])
