"""The answers beside the main one: other solutions, and those at the ends of a roughness's range."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import attrs
import numpy as np

import pipefriction as pf
from pipefriction_solvers._elements import Array, Reasons
from pipefriction_solvers._line import Line, Run
from pipefriction_solvers._results import Result

R = TypeVar("R", bound=Result)


def with_solutions(
    result_at: Callable[[Array], R], roots: Sequence[Array], reason: Reasons, several: str
) -> R:
    """The result at the first root, with those at all of them. `several` warns where there is a second."""
    results = [result_at(root) for root in roots]
    warnings = [warning for result in results for warning in result.warnings]
    if len(roots) > 1:
        warnings += pf.caution(~np.isnan(roots[1]), f"{several}; `solutions` has them all")
    return attrs.evolve(results[0], solutions=tuple(results), reason=reason, warnings=tuple(warnings))


def _has_range(run: Run) -> bool:
    return run.material is not None and run.material.low < run.material.high


def over_roughness_range(solve: Callable[..., R], *lines: Line) -> R:
    """`solve(*lines)`, and again with every wall at each end of its source's range."""

    def at_end(end: str) -> R | None:
        heights = {
            run.place: getattr(run.material, end) for line in lines for run in line.runs if _has_range(run)
        }
        if not heights or math.inf in heights.values():
            return None

        def moved(run: Run) -> Run:
            if run.place not in heights:
                return run
            return attrs.evolve(run, roughness=np.full(run.roughness.size, heights[run.place]))

        # Only the main answer may stop the call for being in the transition zone.
        law = lines[0].law
        law = attrs.evolve(law, transition="interpolate") if law.transition == "raise" else law
        result = solve(*(attrs.evolve(line, law=law, runs=tuple(map(moved, line.runs))) for line in lines))
        return attrs.evolve(result, solutions=())

    return attrs.evolve(solve(*lines), at_low_roughness=at_end("low"), at_high_roughness=at_end("high"))
