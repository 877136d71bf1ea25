"""From a problem's keys to a `Line`, with whatever is missing or surplus named by its place."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import attrs
import numpy as np

import pipefriction as pf
from pipefriction_solvers._elements import Array
from pipefriction_solvers._line import BLOCKING_ROUGHNESS, Drive, Line, Priced, Run
from pipefriction_solvers._problems import Driven, Flowing, OpenChannel, Piped
from pipefriction_solvers._sections import duct

FLOW_KEYS = ("flow_rate", "mass_flow", "velocity")
DRIVE_KEYS = ("head_loss", "head", "pressure_drop")
_NEEDED = {
    "length": "give it",
    "diameter": "give diameter, or nominal_size and schedule, or section",
    "roughness": "give roughness (0 for a smooth wall), material or darcy. There is no default",
}


@contextmanager
def placed(place: str) -> Iterator[None]:
    try:
        yield
    except (pf.InputError, pf.UnknownNameError) as error:
        error.args = (f"{place}: {error}",)
        raise


def wall_of(holder: pf.Pipe | OpenChannel, place: str, size: int, registry: pf.Registry) -> dict[str, Any]:
    """The fields of a `Run` that describe its wall."""
    if holder.material is None:
        return {"roughness": holder.roughness, "darcy": holder.darcy}
    with placed(f"{place}material"):
        entry = pf.roughness(holder.material, holder.condition, holder.database, registry=registry)
    return {"roughness": np.full(size, entry.value), "material": entry}


def _run(pipe: pf.Pipe, place: str, problem: Piped, registry: pf.Registry) -> Run:
    area, diameter, jones_factor = None, pipe.inner_diameter, None
    if pipe.section is not None:
        with placed(f"{place}section"):
            area, diameter, jones_factor = duct(pipe.section)
    with placed(f"{place}fittings"):
        models = [
            pf.fitting_model_for(one, problem.fitting_model, registry=registry) for one in pipe.fittings
        ]
    run = Run(
        place=place,
        length=pipe.length,
        diameter=diameter,
        section_area=area,
        jones_factor=jones_factor,
        nominal_size=pipe.nominal_size,
        rise=pipe.rise,
        sine=None if pipe.angle is None else np.sin(pipe.angle),
        k=pipe.k,
        fittings=tuple(map(Priced, pipe.fittings, models)),
        **wall_of(pipe, place, problem.gravity.size, registry),
    )
    if diameter is not None and run.roughness is not None:
        pf.refuse(
            run.roughness >= BLOCKING_ROUGHNESS * diameter,
            lambda at: too_rough(run, run.roughness[at], diameter[at]),
        )
    for fitting in pipe.fittings:
        bore = diameter if fitting.bore is None else fitting.bore
        if fitting.seat_diameter is not None and bore is not None:
            _check_seat(fitting.seat_diameter, bore, f"{place}fittings: seat_diameter of {fitting.id}")
    return run


def _check_seat(seat: Array, bore: Array, place: str) -> None:
    pf.refuse(
        seat > bore * (1 + 1e-12),
        lambda at: f"{place} is {seat[at]:g} m; it must not exceed the bore, {bore[at]:g} m",
    )


def too_rough(run: Run, roughness: float, diameter: float) -> str:
    text = f"{run.place}roughness is {roughness:.4g} m, {roughness / diameter:.2g} of the bore"
    return text if run.material else f"{text}. {unit_hint(roughness)}"


def unit_hint(roughness: float) -> str:
    return f'Bare numbers are metres; did you mean "{roughness:.4g} mm"?'


def line_of(problem: Flowing, runs: Sequence[Run], registry: pf.Registry, unknown: str = "") -> Line:
    """The pipes with the problem's fluid and friction law, and as yet no flow."""
    fluid = problem.fluid.properties(problem.gravity, problem.gauge_pressure)
    if unknown == "viscosity":
        if fluid.viscosity is not None:
            raise pf.InputError(
                "fluid gives a viscosity, which is what this problem finds; give only a density"
            )
        if all(run.darcy is not None for run in runs):
            raise pf.InputError("every pipe has a fixed darcy, so the loss says nothing of the viscosity")
    elif fluid.viscosity is None and any(run.darcy is None for run in runs):
        raise pf.InputError("fluid.viscosity is missing; give viscosity or kinematic_viscosity")
    law = pf.FrictionLaw(
        problem.correlation or registry.correlations["colebrook"],
        transition=problem.transition,
        laminar_limit=problem.laminar_limit,
        turbulent_limit=problem.turbulent_limit,
    )
    return Line(
        runs=tuple(runs),
        law=law,
        gravity=problem.gravity,
        density=fluid.density,
        kinematic_viscosity=fluid.kinematic_viscosity,
    )


def piped_line(
    problem: Piped, pipes: Sequence[pf.Pipe], registry: pf.Registry, unknown: str = "", place: str = ""
) -> Line:
    if not pipes:
        raise pf.InputError(f"{place}pipes is empty; give at least one")
    runs = [_run(pipe, f"{place}pipes[{at}].", problem, registry) for at, pipe in enumerate(pipes)]
    for key, mend in _NEEDED.items():
        lacking = [run for run in runs if run.lacks(key)]
        if key == unknown and not lacking:
            raise pf.InputError(
                f"every pipe has its {key}; leave it out of those for which it is to be found"
            )
        if key != unknown and lacking:
            raise pf.InputError(f"{lacking[0].place}{key} is missing; {mend}")
    return attrs.evolve(
        line_of(problem, runs, registry, unknown),
        turbulent_alpha=problem.turbulent_alpha,
        from_tank=problem.inlet == "tank",
        into_tank=problem.outlet == "tank",
    )


def refuse_given(problem: Driven, keys: Sequence[str]) -> None:
    for key in keys:
        if getattr(problem, key) is not None:
            raise pf.InputError(f"{key} is given, but this problem finds it; leave it out")


def volume_flow(problem: Driven | OpenChannel, line: Line) -> Array:
    flow_rate: Array = problem.flow_rate if problem.mass_flow is None else problem.mass_flow / line.density
    return flow_rate


def drive_of(problem: Driven, line: Line) -> Drive:
    key = pf.one_of(problem, *DRIVE_KEYS)
    if key == "pressure_drop":
        return Drive(problem.pressure_drop / (line.density * line.gravity), is_head=True)
    return Drive(getattr(problem, str(key)), is_head=key == "head")
