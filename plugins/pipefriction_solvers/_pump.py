"""The operating point: where a pump's tabulated curve meets the system's."""

from typing import Any

import attrs
import numpy as np
from scipy.interpolate import PchipInterpolator

import pipefriction as pf
from pipefriction_solvers._alternatives import over_roughness_range, with_solutions
from pipefriction_solvers._breakdown import line_result
from pipefriction_solvers._building import piped_line
from pipefriction_solvers._elements import Array, Index, reasons, take
from pipefriction_solvers._line import Balance, Line
from pipefriction_solvers._problems import OperatingPoint
from pipefriction_solvers._results import Curves, LineResult
from pipefriction_solvers._roots import ACCEPTED, find_roots, packed
from pipefriction_solvers._unknowns import NO_VALUE, jump_cause

_STEPS = 200


def operating_point(problem: OperatingPoint, registry: pf.Registry) -> LineResult:
    pump = problem.pump
    if pump.efficiency is not None and problem.pump_efficiency is not None:
        raise pf.InputError("pump.efficiency and pump_efficiency are given together; give only one")
    table = np.asarray(pump.flow_rate)
    # PCHIP puts no bumps between the maker's points, and so no false crossings.
    pump_head = PchipInterpolator(table, pump.head)
    efficiency = None if pump.efficiency is None else PchipInterpolator(table, pump.efficiency)
    flows = np.union1d(table, np.linspace(table[0], table[-1], _STEPS + 1))
    head_scale = np.abs(pump.head).max() or 1.0

    def solve(line: Line) -> LineResult:
        def system_head(flow_rate: Array, at: Index) -> Any:
            return Balance(take(line, at).filled("flow_rate", flow_rate)).head

        def miss(share: Array, at: Index) -> Any:
            return (system_head(share * table[-1], at) - pump_head(share * table[-1])) / head_scale

        def result_at(flow_rate: Array) -> LineResult:
            balance = Balance(line.filled("flow_rate", flow_rate))
            return line_result(problem, balance, pumped=True, efficiency=efficiency and efficiency(flow_rate))

        def apart(verdict: str, end: int) -> Any:
            needed = Balance(line.filled("flow_rate", np.full(line.gravity.size, table[end]))).head
            return lambda at: (
                f"the curves never cross: {verdict}. At {table[end]:g} m3/s the pump gives "
                f"{np.asarray(pump.head)[end]:g} m and the system needs {needed[at]:.6g} m"
            )

        roots = find_roots(miss, line.gravity > 0, lambda at: np.tile(flows / table[-1], (at.size, 1)))
        found = packed([share * table[-1] for share in reversed(roots.values)])
        reason = reasons(
            np.isnan(found[0]),
            jump_cause(roots),
            (roots.sign > 0, apart("the pump is too weak at every tabulated flow", 0)),
            (roots.sign < 0, apart("the pump would run beyond its table, which is not extrapolated", -1)),
            (True, NO_VALUE),
        )
        several = "the curves cross more than once, so the pump may surge. This is the highest flow"
        result = with_solutions(result_at, found, reason, several)
        runs_away = ~np.isnan(found[0]) & (miss(np.ones(reason.size), np.arange(reason.size)) < -ACCEPTED)
        unstable = (
            "this crossing is unstable: above it the pump gives more head than the system needs, "
            "so it would run beyond its table"
        )
        result = attrs.evolve(result, warnings=(*result.warnings, *pf.caution(runs_away, unstable)))
        if line.gravity.size != 1:
            return result
        system = system_head(flows, np.zeros(flows.size, dtype=np.intp))
        columns = {"flow_rate": flows, "pump_head": pump_head(flows), "system_head": system}
        return attrs.evolve(result, curves=Curves(**{key: tuple(x.tolist()) for key, x in columns.items()}))

    return over_roughness_range(solve, piped_line(problem, problem.pipes, registry))
