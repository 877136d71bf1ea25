"""The six problems of pipes in series."""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

import pipefriction as pf
from pipefriction_solvers import _unknowns
from pipefriction_solvers._alternatives import over_roughness_range, with_solutions
from pipefriction_solvers._breakdown import line_result
from pipefriction_solvers._building import (
    DRIVE_KEYS,
    FLOW_KEYS,
    drive_of,
    piped_line,
    refuse_given,
    volume_flow,
)
from pipefriction_solvers._elements import Array, reasons
from pipefriction_solvers._line import Balance, Drive, Line
from pipefriction_solvers._problems import Series
from pipefriction_solvers._results import LineResult, StandardSize

_USUAL_SCHEDULE = "40"


def _flowing_line(problem: Series, registry: pf.Registry, unknown: str = "") -> Line:
    pf.one_of(problem, *FLOW_KEYS)
    line = piped_line(problem, problem.pipes, registry, unknown)
    return attrs.evolve(line, flow_rate=volume_flow(problem, line), velocity=problem.velocity)


def _inverse(
    problem: Series,
    line: Line,
    key: str,
    find: Callable[[Line, Drive], _unknowns.Found],
    more: Callable[[Line, Array], dict[str, Any]] | None = None,
) -> LineResult:
    drive = drive_of(problem, line)

    def solve(line: Line) -> LineResult:
        def result_at(root: Array) -> LineResult:
            fields = {key: root, **(more(line, root) if more else {})}
            flow = Balance(line.filled(key, root))
            return attrs.evolve(line_result(problem, flow, warnings=fields.pop("warnings", ())), **fields)

        return with_solutions(
            result_at, *find(line, drive), f"more than one {key.removeprefix('kinematic_')} fits"
        )

    return over_roughness_range(solve, line)


def head_loss(problem: Series, registry: pf.Registry) -> LineResult:
    def solve(line: Line) -> LineResult:
        balance = Balance(line)
        return line_result(
            problem, balance, reason=reasons(np.isnan(balance.head), (True, _unknowns.NO_VALUE))
        )

    refuse_given(problem, DRIVE_KEYS)
    return over_roughness_range(solve, _flowing_line(problem, registry))


def flow_rate(problem: Series, registry: pf.Registry) -> LineResult:
    refuse_given(problem, FLOW_KEYS)
    return _inverse(problem, piped_line(problem, problem.pipes, registry), "flow_rate", _unknowns.flow_rate)


def diameter(problem: Series, registry: pf.Registry) -> LineResult:
    schedules = {pipe.schedule for pipe in problem.pipes if pipe.schedule and pipe.nominal_size is None}
    if len(schedules) > 1:
        raise pf.InputError("the pipes that share the unknown diameter must share one schedule")
    schedule = next(iter(schedules), _USUAL_SCHEDULE)

    def standard_size(line: Line, bore: Array) -> dict[str, Any]:
        size = pf.smallest_pipe_size(bore, schedule)
        line_at_flow = attrs.evolve(line, flow_rate=Balance(line.filled("diameter", bore)).flow_rate)
        real = Balance(line_at_flow.filled("diameter", size.inner_diameter, nominal_size=size.nominal_size))
        too_large = np.isnan(size.dn) & (bore > 0)
        return {
            "standard_size": StandardSize(
                **attrs.asdict(size, recurse=False, filter=attrs.filters.exclude("standard")),
                velocity=real.flow_rate / (np.pi / 4 * size.inner_diameter**2),
                head_loss=real.head_loss,
                head=real.head,
                pressure_drop=line.density * line.gravity * real.head,
            ),
            "warnings": pf.caution(too_large, f"schedule {schedule} has no pipe that large"),
        }

    line = _flowing_line(problem, registry, "diameter")
    return _inverse(problem, line, "diameter", _unknowns.diameter, standard_size)


def length(problem: Series, registry: pf.Registry) -> LineResult:
    return _inverse(problem, _flowing_line(problem, registry, "length"), "length", _unknowns.length)


def roughness(problem: Series, registry: pf.Registry) -> LineResult:
    return _inverse(problem, _flowing_line(problem, registry, "roughness"), "roughness", _unknowns.roughness)


def viscosity(problem: Series, registry: pf.Registry) -> LineResult:
    line = _flowing_line(problem, registry, "viscosity")
    return _inverse(problem, line, "kinematic_viscosity", _unknowns.viscosity)
