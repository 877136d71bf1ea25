"""What a type checker must know of a user's program. Check it with: mypy tests/typing/user_code.py

A line with `type: ignore` is a mistake that mypy must find, since strict mode reports an unused one.
"""

from collections.abc import Sequence
from typing import assert_type

import attrs
import numpy as np
from numpy.typing import NDArray

import pipefriction as pf
from pipefriction_solvers import LineResult

Array = NDArray[np.float64]

assert_type(pf.friction_factor(1e5, 1e-4), float)
assert_type(pf.friction_factor(np.array([1e5, 2e5]), 1e-4), Array)
assert_type(pf.colebrook(1e5, 1e-4), float)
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
