"""Evaluating a formula on a lattice's two axes, a row of Re and a column of eps/D.

numpy then works out a term such as Re^0.9 once a column, not once a point. The values are the same.
"""

import math

import numpy as np

from pipefriction._base.arrays import Array, read_only
from pipefriction._base.errors import FOREIGN_FAULTS
from pipefriction._core.correlation import Correlation
from pipefriction._harness.cost import count_calls
from pipefriction._harness.evaluation import evaluate

_TRIAL_AXES = np.array([[1e4, 1e5, 1e6, 1e7]]), np.array([[1e-5], [1e-3], [1e-2]])


def flattened(re: Array, rel_roughness: Array) -> tuple[Array, Array]:
    """Every point of a pair of axes, row by row. Points that are flat already stay as they are."""
    re, rel_roughness = np.broadcast_arrays(re, rel_roughness)
    return read_only(re.ravel()), read_only(rel_roughness.ravel())


def takes_axes(record: Correlation) -> bool:
    """What can be traced works point by point and never asks for a shape.

    The trial catches code that does one thing for the tracer and another for an array.
    """
    if not record.vectorized or count_calls(record) is None:
        return False
    darcy = darcy_on_axes(record, *_TRIAL_AXES)
    return darcy is not None and np.array_equal(darcy, evaluate(record, *flattened(*_TRIAL_AXES))[0])


def darcy_on_axes(record: Correlation, re: Array, rel_roughness: Array) -> Array | None:
    """A new flat array, or None if any point fails, which is left to `evaluate` to explain."""
    darcy = np.empty((rel_roughness.size, re.size))
    try:
        with np.errstate(all="ignore"):
            values = record.function(read_only(re), read_only(rel_roughness))
            np.multiply(values, 4.0 if record.convention == "fanning" else 1.0, out=darcy)
    except FOREIGN_FAULTS:
        return None
    return darcy.ravel() if darcy.min() > 0 and darcy.max() < math.inf else None
