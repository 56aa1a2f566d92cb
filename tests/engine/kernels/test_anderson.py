"""The two safeguards around Anderson's step."""

import numpy as np
import pytest

from engine.kernels.anderson import capped_step, step_or_retreat


@pytest.mark.parametrize(("longest", "expected"), [(1.0, [1.5, 0.0]), (5.0, [3.0, -3.0])])
def test_a_capped_step_keeps_its_direction(longest, expected):
    x = np.ones(2)
    capped_step(x, np.array([2.0, -4.0]), np.zeros((2, 3, 2)), 0, longest)
    assert x.tolist() == expected


def test_a_retreat_takes_part_of_the_plain_step_and_forgets_the_history():
    x, history, fallback = np.ones(2), np.zeros((2, 3, 2)), np.empty(2)
    assert step_or_retreat(x, np.array([2.0, -4.0]), history, 0, False, fallback, 0.5) == 1
    assert x.tolist() == [3, -3]
    assert step_or_retreat(x, np.array([9.0, 9.0]), history, 1, True, fallback, 0.5) == 0
    assert x.tolist() == [2, -1]
