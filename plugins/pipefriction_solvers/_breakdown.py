"""A solved line in full: its totals, what goes on inside each pipe, and the grade lines."""

from typing import Any

import numpy as np

import pipefriction as pf
from pipefriction_solvers._cautions import line_cautions, total_cautions, vacuum_cautions
from pipefriction_solvers._line import Balance, Line, PipeFlow
from pipefriction_solvers._problems import Piped
from pipefriction_solvers._results import LineResult, PipeResult, Station

_ROUGHNESS_REGIMES = np.array(["", "smooth", "transitional", "fully_rough"], dtype=object)


def line_result(problem: Piped, balance: Balance, *, pumped: bool = False, **fields: Any) -> LineResult:
    """If `pumped`, a pump at the inlet supplies the head, and the grade lines start above it."""
    common = totals(problem, balance.line, balance.flow_rate, balance.head_loss, balance.head, **fields)
    pipes = pipe_results(problem, balance, balance.head if pumped else 0.0)
    common["warnings"] += (*line_cautions(balance), *vacuum_cautions(problem, pipes))
    return LineResult(**common, velocity=balance.pipes[0].velocity, pipes=pipes)


def totals(
    problem: Piped,
    line: Line,
    flow_rate: Any,
    head_loss: Any,
    head: Any,
    efficiency: Any = None,
    **fields: Any,
) -> dict[str, Any]:
    """The fields of `Totals`, and any others that are passed."""
    pressure_drop = line.density * line.gravity * head
    power, shaft_power = pressure_drop * flow_rate, None
    efficiency = problem.pump_efficiency if efficiency is None else efficiency
    if efficiency is not None:
        shaft_power = np.maximum(power, 0) / efficiency
    elif (efficiency := getattr(problem, "turbine_efficiency", None)) is not None:
        shaft_power = np.maximum(-power, 0) * efficiency
    kinematic = line.kinematic_viscosity
    return {
        "flow_rate": flow_rate,
        "mass_flow": flow_rate * line.density,
        "head_loss": head_loss,
        "head": head,
        "pressure_drop": pressure_drop,
        "dissipation": line.gravity * head_loss,
        "hydraulic_power": power,
        "shaft_power": shaft_power,
        "efficiency": efficiency,
        "density": line.density,
        "viscosity": None if kinematic is None else kinematic * line.density,
        "kinematic_viscosity": kinematic,
        "correlation": line.law.correlation.name if any(run.darcy is None for run in line.runs) else None,
        **fields,
        "warnings": (
            *fields.get("warnings", ()),
            *total_cautions(problem, line, flow_rate, head_loss, head, power),
        ),
    }


def pipe_results(problem: Piped, balance: Balance, lift: Any = 0.0) -> tuple[PipeResult, ...]:
    weight = balance.line.density * balance.line.gravity
    distance, elevation = np.zeros(weight.size), problem.inlet_elevation
    energy = elevation + problem.gauge_pressure / weight + balance.inlet_kinetic_head + lift

    def station(pipe: PipeFlow) -> Station:
        hydraulic = energy - pipe.kinetic_head
        return Station(
            distance=distance,
            elevation=elevation,
            pressure=(hydraulic - elevation) * weight,
            hydraulic_grade=hydraulic,
            energy_grade=energy,
        )

    results = []
    for pipe in balance.pipes:
        run, start = pipe.run, station(pipe)
        friction_loss, fitting_loss = pipe.loss(pipe.friction_k), pipe.loss(pipe.k)
        head_loss = friction_loss + fitting_loss
        distance, elevation, energy = distance + run.length, elevation + run.climb, energy - head_loss
        results.append(
            PipeResult(
                length=run.length,
                diameter=run.diameter,
                roughness_source=f"{run.material.material}, in {run.material.database}"
                if run.material
                else None,
                velocity=pipe.velocity,
                darcy=pipe.darcy,
                k=pipe.k + np.zeros(weight.size),
                friction_loss=friction_loss,
                fitting_loss=fitting_loss,
                head_loss=head_loss,
                fittings=_fittings(pipe),
                start=start,
                end=station(pipe),
                **_inside(pipe),
            )
        )
    return tuple(results)


def _fittings(pipe: PipeFlow) -> tuple[pf.FittingLoss, ...]:
    return tuple(
        pf.FittingLoss(
            id=one.fitting.id, model=one.model.name, count=one.fitting.count, k=k, diameter=pipe.run.diameter
        )
        for one, k in zip(pipe.run.fittings, pipe.fitting_ks, strict=True)
    )


def friction_velocity(pipe: PipeFlow) -> Any:
    return np.where(pipe.velocity == 0, 0, np.abs(pipe.velocity) * np.sqrt(pipe.darcy / 8))


def _inside(pipe: PipeFlow) -> dict[str, Any]:
    line, run, share = pipe.line, pipe.run, pipe.turbulent_share
    root_darcy, u_star = np.sqrt(pipe.darcy), friction_velocity(pipe)
    found = {"friction_velocity": u_star, "wall_shear": line.density * u_star**2}
    if run.section_area is None:  # The ratios of peak to mean are those of a round pipe.
        found["peak_velocity"] = pipe.velocity * np.where(share > 0, 2 + share * (1.33 * root_darcy - 1), 2)
    if run.roughness is not None:
        roughness = run.roughness_in(run.diameter)
        found |= {"roughness": roughness, "rel_roughness": roughness / run.diameter}
    if pipe.re is None:
        return found
    turbulent = share > 0
    found |= {
        "re": pipe.re,
        "regime": line.law.regime(pipe.effective_re),
        "sublayer_thickness": np.where(turbulent, 14.1 * run.diameter / (pipe.re * root_darcy), np.nan),
        "entry_length": run.diameter
        * ((1 - share) * 0.05 * pipe.re + share * 1.359 * np.sqrt(np.sqrt(pipe.re))),
    }
    if run.roughness is not None:
        found["eps_plus"] = plus = found["roughness"] * u_star / line.kinematic_viscosity
        found["roughness_regime"] = _ROUGHNESS_REGIMES[
            (turbulent & (plus >= 0)) * (1 + (plus >= 5) + (plus > 70))
        ]
    return found
