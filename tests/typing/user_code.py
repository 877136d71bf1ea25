"""What a type checker must know of a user's program. Check it with: mypy tests/typing/user_code.py

A line with `type: ignore` is a mistake that mypy must find, since strict mode reports an unused one.
"""

from collections.abc import Sequence
from typing import assert_type

import attrs
import numpy as np
import pandas as pd
import pint
from numpy.typing import NDArray

import pipefriction as pf
from pipefriction_solvers import LineResult

Array = NDArray[np.float64]

assert_type(pf.friction_factor(1e5, 1e-4), float)
assert_type(pf.friction_factor(np.array([1e5, 2e5]), 1e-4), Array)
assert_type(pf.colebrook(1e5, 1e-4), float)
assert_type(pf.colebrook(np.logspace(4, 8), np.zeros(50)), Array)
assert_type(pf.colebrook([1e5, 2e5]), Array)
assert_type(pf.friction_gradient(np.logspace(4, 8)), tuple[Array, Array])
assert_type(pf.formula("f = 64/Re")(1e3, np.zeros(2)), Array)
pf.colebrook(pd.Series([1e5]), 1e-4).to_frame()
pf.formula("f = 64/Re")(pd.Series([1e5])).to_frame()
pf.friction_gradient(pd.Series([1e5]), np.zeros(1))
pf.friction_gradient(1e5, pd.Series([1e-4]))
pf.friction_gradient(1e5, np.zeros(2))
pf.colebrook(1e5, pint.Quantity(0.1, "mm/m"))
pf.colebrook(pd.DataFrame([[1e5]]))
assert_type(pf.loss_coefficient("exit", re=1e5), float)
pf.friction_factor(1e5, convention="faning")  # type: ignore[call-overload]
pf.quantity("m", allow="postive")  # type: ignore[arg-type]

result = pf.solve("head_loss", flow_rate="4 L/s")
assert_type(result, pf.SolverResult)
assert_type(result.warnings, Sequence[str])
print(result.head_loss)
if isinstance(result, LineResult):
    print(result.pipes[0].darcy)
    assert_type(result.solutions[0], LineResult)


@attrs.frozen
class Transit:
    time: float = pf.output("s")


def solve_transit(problem: object, registry: pf.Registry) -> Transit:
    return Transit(1.0)


transit = pf.Solver(name="transit", problem=Transit, function=solve_transit)
assert_type(pf.solve(transit, length=1), Transit)
print(pf.solve(transit, length=1).tmie)  # type: ignore[attr-defined]

try:
    pf.roughness("banana")
except (pf.InputError, pf.UnknownNameError) as error:
    assert_type(error.path, tuple[str | int, ...])
    assert_type(error.detail, str)
