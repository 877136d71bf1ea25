"""The parameters that make a vector of errors smallest, in the mean square or at its worst."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from scipy.optimize import least_squares, minimize

from pipefriction._base.arrays import Array

# The errors at some rows, for some parameters. The parameters are of order 1, and start at 0.
Errors: TypeAlias = Callable[[Array, Any], Array]

EVERY = slice(None)
_ROUNDS = 12
_ADDED_ROWS = 60


def least_rms(errors: Errors, count: int) -> tuple[Array, Array]:
    """The parameters, and the Jacobian there."""
    start = np.zeros(count)
    scale = np.abs(errors(start, EVERY)).max() or 1.0  # The tolerances are then relative.

    def scaled(x: Array) -> Array:
        return errors(x, EVERY) / scale

    found = least_squares(scaled, start, x_scale="jac", max_nfev=300, gtol=1e-12)
    return found.x, np.asarray(found.jac) * scale


def least_max(errors: Errors, start: Array, jacobian: Array) -> Array:
    """Minimax, by exchange: solve on a few rows, add the worst of the others, and solve again."""
    current = np.abs(errors(start, EVERY))
    best, least = start, current.max()
    # Constants often all but cancel one another. In these directions a unit step moves the errors alike.
    _, strengths, directions = np.linalg.svd(jacobian / np.sqrt(current.size), full_matrices=False)
    felt = strengths > 1e-7 * strengths[0]
    if least == 0 or not felt.any():
        return start
    basis = directions[felt].T / strengths[felt] * least
    rows = np.arange(0, current.size, 1 + current.size // 200)
    for _ in range(_ROUNDS):
        worst_first = np.argsort(-current, kind="stable")
        spread = worst_first[: current.size // 20 : 1 + current.size // 1000]
        rows = np.unique(np.concatenate([rows, worst_first[:_ADDED_ROWS], spread]))
        trial, bound = _minimax_step(errors, rows, best, basis, least)
        current = np.abs(errors(trial, EVERY))
        if current.max() < least:
            best, least = trial, current.max()
        if least <= bound * (1 + 1e-5):
            break
    return best


def _minimax_step(errors: Errors, rows: Any, start: Array, basis: Array, scale: float) -> tuple[Array, float]:
    """Minimise t subject to -t <= error <= t. The last variable is t."""

    def slack(z: Array) -> Array:
        scaled = errors(start + basis @ z[:-1], rows) / scale
        return np.concatenate([z[-1] - scaled, z[-1] + scaled])

    only_t = np.append(np.zeros(basis.shape[1]), 1.0)

    def bound(z: Array) -> float:
        return float(z[-1])

    def gradient(_: Array) -> Any:
        return only_t

    settings: Any = {"maxiter": 150, "ftol": 1e-8, "eps": 1e-5}
    within_t: Any = {"type": "ineq", "fun": slack}
    found = minimize(
        bound,
        only_t,
        jac=gradient,
        method="SLSQP",
        constraints=within_t,
        options=settings,
    )
    return start + basis @ found.x[:-1], float(found.x[-1] * scale) if found.success else 0.0
