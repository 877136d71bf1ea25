"""What the families share. As in the papers, e is the relative roughness and x is 1/sqrt(f)."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

import pipefriction as pf

Array: TypeAlias = NDArray[np.float64]

LN10 = math.log(10)
MOODY_RE = (4e3, 1e8)
MOODY_ROUGHNESS = (0.0, 0.05)
SMOOTH = (0.0, 0.0)
ALL_RE = (0.0, math.inf)
WITH_371 = "colebrook_1939_371"
# The `since` of what the first release did not have, which yields to a third party's of the same name.
ADDED = "0.2"


def solve_log_law(re: Array, *, slope: float, viscous: float, rough: Array | float = 0.0) -> Array:
    """The x in x = -slope log10(rough + viscous x/Re), which is Colebrook's equation rescaled."""
    darcy: Array = pf.colebrook(re * (5.02 / (slope * viscous)), 3.7 * rough)
    return slope / 2 / np.sqrt(darcy)


def log10_to_zero(value: Array) -> Array:
    """log10 that gives its limit, minus infinity, at zero without a warning."""
    with np.errstate(divide="ignore"):
        return np.log10(value)
