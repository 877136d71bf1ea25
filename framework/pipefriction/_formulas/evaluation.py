"""The value of an expression on arrays, and its exact derivatives."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._formulas.expression import Expression
from pipefriction._formulas.operations import CONDITIONS, OPERATIONS

# A node's derivative by each variable that it depends on. Leaving out the zeros keeps 0 * inf away.
_Slopes: TypeAlias = dict[str, Any]

_VARIABLES = ("re", "rel_roughness")
_FIRST_GUESS = 7.0  # For 1/sqrt(f).
_MAX_NEWTON_STEPS = 100
_NEARLY_SMOOTH = 1e-100


def evaluate(expression: Expression, re: Array, rel_roughness: Array) -> Array:
    """The values at points whose arrays broadcast together. NaN and inf come with no warning."""
    with np.errstate(all="ignore"):
        value = _walk(expression, _leaves(expression, re, rel_roughness), {})[0]
    return _spread(value, re, rel_roughness)


def node_values(expression: Expression, re: Array, rel_roughness: Array) -> list[Array]:
    """The values of every node, not only of the last."""
    kept: list[Any] = []
    with np.errstate(all="ignore"):
        _walk(expression, _leaves(expression, re, rel_roughness), {}, kept=kept)
    return [_spread(value, re, rel_roughness) for value in kept]


def gradient(expression: Expression, re: Array, rel_roughness: Array) -> tuple[Array, Array, Array]:
    """The value, and its derivatives by Re and by eps/D, for two 1-D arrays of one length."""
    value, by_re, by_roughness = _gradient(expression, re, rel_roughness, lenient=False)
    # A term such as e*sqrt(e) at e = 0, or 1/(1 + exp(1000)), has a derivative, but the chain rule
    # meets 0 * inf on the way to it. The limit is taken there.
    lost = np.isfinite(value) & (np.isnan(by_re) | np.isnan(by_roughness))
    if lost.any():
        near = np.maximum(rel_roughness[lost], _NEARLY_SMOOTH)
        _, *limits = _gradient(expression, re[lost], near, lenient=True)
        for slope, limit in zip((by_re, by_roughness), limits, strict=True):
            slope[lost] = np.where(np.isnan(slope[lost]), limit, slope[lost])
    return value, by_re, by_roughness


def _gradient(expression: Expression, re: Array, rel_roughness: Array, lenient: bool) -> list[Array]:
    seeds: dict[str, _Slopes] = {name: {name: 1.0} for name in _VARIABLES}
    with np.errstate(all="ignore"):
        leaves = _leaves(expression, re, rel_roughness)
        if expression.implicit:
            # From x = g(x, p) follows dx/dp = (dg/dp) / (1 - dg/dx).
            seeds["unknown"] = {"unknown": 1.0}
            slopes = _walk(_right_side(expression), leaves, seeds, lenient)[1]
            damping = 1 - slopes.pop("unknown", 0.0)
            seeds["unknown"] = {name: slope / damping for name, slope in slopes.items()}
        value, slopes = _walk(expression, leaves, seeds, lenient)
    found = (value, *(slopes.get(name, 0.0) for name in _VARIABLES))
    return [np.broadcast_to(one, re.shape).astype(float) for one in found]


def _spread(value: Any, re: Array, rel_roughness: Array) -> Array:
    shape = np.broadcast_shapes(np.shape(re), np.shape(rel_roughness))
    spread: Array = value if np.shape(value) == shape else np.broadcast_to(value, shape).copy()
    return spread


def _leaves(expression: Expression, re: Array, rel_roughness: Array) -> dict[str, Any]:
    leaves = {"re": np.asarray(re, dtype=float), "rel_roughness": np.asarray(rel_roughness, dtype=float)}
    if expression.implicit:
        leaves["unknown"] = _root(_right_side(expression), leaves)
    return leaves


def _right_side(expression: Expression) -> Expression:
    return expression.up_to(next(node.args[0] for node in expression.nodes if node.op == "solve"))


def _root(right_side: Expression, leaves: Mapping[str, Any]) -> Array:
    """The positive x of x = g(x) by Newton's method, or NaN where it does not settle."""
    x = _spread(_FIRST_GUESS, leaves["re"], leaves["rel_roughness"])
    settled = np.zeros(np.shape(x), dtype=bool)
    for _ in range(_MAX_NEWTON_STEPS):
        value, slopes = _walk(right_side, {**leaves, "unknown": x}, {"unknown": {"unknown": 1.0}})
        step = (value - x) / (1 - slopes.get("unknown", 0.0))
        # A settled point takes no more steps, so that its value does not depend on the other points.
        x = np.where(settled, x, np.maximum(x + step, x / 4))
        settled = settled | (np.abs(step) <= 1e-10 * x) | np.isnan(x)
        if settled.all():
            break
    return np.where(settled, x, np.nan)


def _walk(
    expression: Expression,
    leaves: Mapping[str, Any],
    seeds: Mapping[str, _Slopes],
    lenient: bool = False,
    kept: list[Any] | None = None,
) -> tuple[Any, _Slopes]:
    """The last node's value and slopes. `seeds` holds the slopes of the leaves, and may be empty."""
    values: list[Any] = []
    slopes: list[_Slopes] = []
    for node, finished in zip(expression.nodes, expression.last_uses, strict=True):
        if node.args:
            args = [values[arg] for arg in node.args]
            value = OPERATIONS[node.op].function(*args)
            slope = _chain(node.op, value, args, [slopes[arg] for arg in node.args], lenient) if seeds else {}
        else:
            value = np.float64(node.value) if node.op == "number" else leaves[node.op]
            slope = seeds.get(node.op, {})
        values.append(value)
        slopes.append(slope)
        if kept is not None:
            kept.append(value)
        for arg in finished:
            values[arg], slopes[arg] = None, {}
    return values[-1], slopes[-1]


def _chain(op: str, value: Any, args: list[Any], slopes: list[_Slopes], lenient: bool) -> _Slopes:
    """The chain rule for one node. If `lenient`, 0 times anything is 0."""
    if op in CONDITIONS:
        return {}
    if op in ("where", "minimum", "maximum"):
        takes_first = args[0] if op == "where" else value == args[0]
        first, second = slopes[-2:]
        return {
            name: np.where(takes_first, first.get(name, 0.0), second.get(name, 0.0))
            for name in first | second
        }
    total: _Slopes = {}
    for partial, arg_slopes in zip(OPERATIONS[op].partials, slopes, strict=True):
        if not arg_slopes:
            continue
        factor = partial(value, *args)
        for name, slope in arg_slopes.items():
            term = np.where((factor == 0) | (slope == 0), 0.0, factor * slope) if lenient else factor * slope
            total[name] = total[name] + term if name in total else term
    return total


def sample_points() -> tuple[Array, Array]:
    """Points from creeping flow to Re 1e9, smooth and rough, at which two forms of a formula are compared."""
    re = np.array([3.1, 417.0, 1873, 2611, 3377, 4e3, 6719, 3.13e4, 1.71e5, 2.3e6, 1.9e7, 1e8, 1.1e9])
    rel_roughness = np.array([0.0, 3e-8, 2.1e-6, 7.7e-5, 1.3e-3, 0.011, 0.05])
    return np.repeat(re, rel_roughness.size), np.tile(rel_roughness, re.size)
