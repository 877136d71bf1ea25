"""Evaluating a formula on a lattice's two axes, a row of Re and a column of eps/D.

numpy then works out a term such as Re^0.9 once a column, not once a point. The values are the same.
"""

import numpy as np

from pipefriction._base.arrays import Array, read_only
from pipefriction._base.errors import FOREIGN_FAULTS
from pipefriction._core.correlation import Correlation, bare_darcy
from pipefriction._ranking.measure.cost import count_calls
from pipefriction._ranking.measure.evaluation import all_usable, evaluate

_TRIAL_AXES = np.array([[1e4, 1e5, 1e6, 1e7]]), np.array([[1e-5], [1e-3], [1e-2]])


def every_point(re: Array, rel_roughness: Array) -> tuple[Array, Array]:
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
    return darcy is not None and np.array_equal(darcy, evaluate(record, *every_point(*_TRIAL_AXES))[0])


def darcy_on_axes(record: Correlation, re: Array, rel_roughness: Array) -> Array | None:
    """A new flat array, or None if any point fails, which is left to `evaluate` to explain."""
    try:
        darcy = bare_darcy(record, re, rel_roughness).ravel()
    except FOREIGN_FAULTS:
        return None
    return darcy if all_usable(darcy) else None
