"""Velocity profiles."""

import math

import numpy as np
import pandas as pd
import pytest

import pipefriction as pf
from pipefriction_solvers import profiles


def test_profiles():
    radius = np.linspace(0, 1, 20_001)
    assert np.trapezoid(2 * radius * profiles.parabolic(radius), radius) == pytest.approx(1)
    assert np.trapezoid(2 * radius * profiles.power_law(1 - radius), radius) == pytest.approx(
        49 / 60, rel=1e-4
    )
    assert (profiles.log_law(math.exp(4.1)), profiles.log_law(200, eps_plus=200)) == pytest.approx((15, 8.5))
    assert profiles.power_law_exponent([4e3, 1.1e5, 1.1e6, 1e8]) == pytest.approx([6, 7, 8.8, 10])
    with pytest.raises(pf.InputError, match="radius_ratio is 2"):
        profiles.parabolic(2)


def test_a_rough_wall_is_never_faster_than_a_smooth_one():
    speeds = profiles.log_law(100, eps_plus=[0, 1, 4, 100])
    assert speeds == pytest.approx([16.232, 16.232, 16.232, 8.5], abs=1e-3)


def test_the_sublayer():
    assert profiles.sublayer_ratio(1e8) == pytest.approx(62e-7)
    assert profiles.sublayer_ratio(1e5, darcy=0.04) == pytest.approx(14.1 / 2e4)


@pytest.mark.parametrize("function", [profiles.log_law, profiles.power_law_exponent, profiles.sublayer_ratio])
def test_a_series_keeps_its_index(function):
    assert list(function(pd.Series([1e4, 1e5], index=["a", "b"])).index) == ["a", "b"]
