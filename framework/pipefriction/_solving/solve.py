"""`solve`: hands a problem to its solver, and the result back in the user's shape."""

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from pipefriction._base.arrays import Array, Layout, as_numbers
from pipefriction._base.errors import (
    FOREIGN_FAULTS,
    NoSolutionError,
    PipeFrictionError,
    PluginError,
    describe_fault,
    warn_once_each,
)
from pipefriction._core.registry import Registry, default_registry
from pipefriction._core.solver import Solver
from pipefriction._piping.broadcasting import (
    changed,
    flattened,
    inputs_and_cautions,
    is_plain_record,
    restored,
)
from pipefriction._piping.structuring import structure


def solve(problem: str | Solver, *, registry: Registry | None = None, **keys: Any) -> Any:
    """Solve a problem such as "head_loss", "flow_rate" or "diameter". The keys are those of a problem file.

    Numbers are SI, text with a unit, or pint quantities, and arrays broadcast. A single problem with no
    solution raises `NoSolutionError`; in an array that element is NaN, and `reason` says why.
    """
    registry = registry or default_registry()
    solver = problem if isinstance(problem, Solver) else registry.solvers[problem]
    result, warnings = solve_silently(solver, keys, registry)
    warn_once_each(warnings)
    return result


def solve_silently(solver: Solver, keys: Mapping[str, Any], registry: Registry) -> tuple[Any, list[object]]:
    """The result, and the warnings that the user has yet to be given."""
    problem = structure(keys, solver.problem, registry=registry)
    given, cautions = inputs_and_cautions(problem)
    arrays = {place: as_numbers(value, place) for place, value in given.items()}
    layout = Layout.of(given, arrays)
    function = solver.function
    try:
        with np.errstate(all="ignore"):
            result = function(flattened(problem, layout), registry)
    except PipeFrictionError:
        raise
    except FOREIGN_FAULTS as fault:
        raise PluginError(f"the solver {solver.name} failed: {describe_fault(fault)}") from fault
    if not is_plain_record(result):
        raise PluginError(f"the solver {solver.name} returned {result!r:.60}; it must return an attrs record")
    given_warnings = getattr(result, "warnings", None) or ()
    warnings: list[object] = (
        [given_warnings] if isinstance(given_warnings, str | Warning) else [*given_warnings]
    )
    if cautions:
        warnings = [*cautions, *warnings]
        if "warnings" in attrs.fields_dict(type(result)):
            result = changed(result, warnings=tuple(warnings))
    result = restored(_with_missing_inputs(result, arrays, layout), layout)
    if not layout.shape and (reason := getattr(result, "reason", None)):
        raise NoSolutionError(reason)
    return result, warnings


def _with_missing_inputs(result: Any, arrays: Mapping[str, Array], layout: Layout) -> Any:
    """Where an input is NaN, that is the reason, whatever the solver made of it."""
    if not isinstance(reason := getattr(result, "reason", None), np.ndarray):
        return result
    for place, array in arrays.items():
        if (missing := np.isnan(array)).any():
            reason = reason.astype(object)
            reason[np.broadcast_to(missing, layout.shape).ravel()] = f"{place} is missing (NaN)"
    return changed(result, reason=reason)
