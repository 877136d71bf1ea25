"""What a user should be told of a solved line."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

import pipefriction as pf
from pipefriction_solvers._building import too_rough
from pipefriction_solvers._line import Balance, Line, PipeFlow, Run
from pipefriction_solvers._problems import Piped
from pipefriction_solvers._results import PipeResult

_MOODY_EDGE = 0.05
_MAX_GAS_LOSS = 0.1
_WIDEST_BORE = 20  # m
_ATMOSPHERE = 101_325.0


def line_cautions(balance: Balance) -> Iterator[pf.PipeFrictionWarning]:
    line = balance.line
    for pipe in balance.pipes:
        yield from friction_cautions(pipe)
        yield from _fitting_cautions(pipe)
        yield from _bore_cautions(pipe.run)
        if not (line.from_tank or line.into_tank):
            yield from pf.caution(
                np.abs(pipe.run.climb) > pipe.run.length * (1 + 1e-9),
                f"{pipe.run.place}rise exceeds the length",
            )


def _bore_cautions(run: Run) -> list[pf.PipeFrictionWarning]:
    return pf.caution(
        run.diameter > _WIDEST_BORE,
        lambda at: (
            f"{run.place}diameter is {run.diameter[at]:.4g} m, wider than any pipe. Bare numbers are in SI; "
            "check the units"
        ),
        pf.RangeWarning,
    )


def friction_cautions(pipe: PipeFlow) -> Iterator[pf.PipeFrictionWarning]:
    run = pipe.run
    if run.darcy is not None:
        return
    for warning in pipe.line.law.warnings(*pipe.law_arguments):
        warning.args = (f"{run.place.rstrip('.')}: {warning}".removeprefix(": "),)
        yield warning
    roughness = run.roughness_in(run.diameter)
    yield from pf.caution(
        roughness > _MOODY_EDGE * (1 + 1e-9) * run.diameter,
        lambda at: too_rough(run, roughness[at], run.diameter[at]),
        pf.RangeWarning,
    )
    if run.section_area is not None and run.jones_factor is None:
        yield from pf.caution(
            (pipe.turbulent_share == 0) & (pipe.re > 0),
            f"{run.place}section is in laminar flow, "
            "where 64/Re on the hydraulic diameter can be a third off",
            pf.RangeWarning,
        )


def _fitting_cautions(pipe: PipeFlow) -> Iterator[pf.PipeFrictionWarning]:
    for one in pipe.run.fittings:
        yield from one.model.warnings(one.fitting, pipe.local)
        if one.model.fittings[one.fitting.id].one_way:
            yield from pf.caution(
                pipe.velocity < 0,
                f"{pipe.run.place}fittings: the K of {one.fitting.id} is for forward flow, "
                "and the flow is reversed",
            )


def vacuum_cautions(problem: Piped, pipes: Sequence[PipeResult]) -> list[pf.PipeFrictionWarning]:
    if problem.inlet_pressure is None:  # The grade lines then have only a nominal datum.
        return []
    lowest = np.min([station.pressure for pipe in pipes for station in (pipe.start, pipe.end)], axis=0)
    return pf.caution(
        lowest < -_ATMOSPHERE,
        "the pressure falls below a full vacuum, so inlet_pressure cannot drive this flow",
    )


def total_cautions(
    problem: Piped, line: Line, flow_rate: Any, head_loss: Any, head: Any, power: Any
) -> Iterator[pf.PipeFrictionWarning]:
    ends = {
        "outlet is a tank": (problem.outlet, line.runs[-1], flow_rate >= 0),
        "the flow runs back into the inlet's tank": (problem.inlet, line.runs[0], flow_rate < 0),
    }
    for words, (end, run, enters) in ends.items():
        has_exit = run.k is not None or any(one.fitting.id in ("exit", "custom") for one in run.fittings)
        if end == "tank" and not has_exit:
            yield from pf.caution(
                enters, f"{words}, but no exit loss is counted; add exit to {run.place}fittings"
            )
    yield from pf.caution(
        (head_loss < 0) & (head >= 0) & (line.rise > 0),
        "the head does not cover the rise, so the flow is reversed",
    )
    if problem.pump_efficiency is not None:
        yield from pf.caution(power < 0, "the line has head to spare and needs no pump, so shaft_power is 0")
    if getattr(problem, "turbine_efficiency", None) is not None:
        yield from pf.caution(power > 0, "the line has no head to spare for a turbine, so shaft_power is 0")
    fluid = problem.fluid.properties(problem.gravity, problem.gauge_pressure)
    if np.any(fluid.is_gas):
        yield from pf.caution(
            fluid.is_vapour,
            lambda at: (
                f"{problem.fluid.name} is a vapour at this temperature and {fluid.pressure[at]:g} Pa; "
                "if it is meant to be liquid, give its pressure"
            ),
        )
        share = line.density * line.gravity * np.maximum(np.abs(head), np.abs(head_loss)) / fluid.pressure
        yield from pf.caution(
            fluid.is_gas & (share > _MAX_GAS_LOSS),
            lambda at: (
                f"the gas loses {100 * share[at]:.3g} % of its absolute pressure, {fluid.pressure[at]:g} Pa; "
                "above 10 % it is compressible, and this answer is not reliable"
            ),
            pf.RangeWarning,
        )
