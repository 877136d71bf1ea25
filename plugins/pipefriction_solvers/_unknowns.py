"""Finding the one unknown of a line. Each function returns the roots and, where there is none, why."""

from collections.abc import Callable
from typing import Any, TypeAlias

import attrs
import numpy as np

from pipefriction_solvers._building import unit_hint
from pipefriction_solvers._elements import Array, Index, Reasons, Wording, reasons, take
from pipefriction_solvers._line import BLOCKING_ROUGHNESS, Balance, Drive, Line
from pipefriction_solvers._roots import ACCEPTED, Roots, find_roots, log_nodes, packed

Found: TypeAlias = tuple[list[Array], Reasons]
_Cause: TypeAlias = tuple[Any, Wording]

_TYPICAL_DARCY = 0.02
_FASTEST = 300.0  # m/s
_VELOCITIES = log_nodes(1e-7, 1e3, outer=(1e-100, 1e9))
_DIAMETERS = log_nodes(1e-5, 1e2, outer=(1e-11, 1e8))
_REL_ROUGHNESSES = log_nodes(1e-8, 0.4, outer=(1e-20, BLOCKING_ROUGHNESS * (1 - 1e-9)))
_REYNOLDS_NUMBERS = log_nodes(1, 1e9, outer=(1e-60, 1e13))
NO_VALUE = "the correlation or a fitting's model has no value for this flow"


def _search(
    line: Line,
    drive: Drive,
    key: str,
    wanted: Any,
    nodes: Callable[[Line], Array],
    *,
    value_of: Callable[[Array], Array] = np.exp,
    straight: tuple[Array, float] | None = None,
) -> Roots:
    def trial(x: Array, at: Index) -> Line:
        return take(line, at).filled(key, value_of(x))

    def all_nodes(at: Index) -> Array:
        even = nodes(take(line, at))
        even = np.broadcast_to(even, (at.size, even.shape[-1]))
        return np.column_stack([even, *_regime_limits(lambda x: trial(np.full(at.size, x), at))])

    return find_roots(lambda x, at: take(drive, at).miss(trial(x, at)), wanted, all_nodes, straight)


def _regime_limits(trial: Callable[[float], Line]) -> list[Array]:
    """The x just to each side of where a pipe changes regime. ln(Re) is linear in x, so two trials tell."""
    first, second, limits = Balance(trial(0.0)), Balance(trial(1.0)), []
    for pipe, moved in zip(first.pipes, second.pipes, strict=True):
        for limit in (first.line.law.laminar_limit, first.line.law.turbulent_limit) * (pipe.re is not None):
            x = np.log(limit / pipe.effective_re) / np.log(moved.effective_re / pipe.effective_re)
            limits += [np.where(np.abs(x) < 100, x + side, np.nan) for side in (-1e-9, 1e-9)]
    return limits


def _is_monotonic(line: Line, drive: Drive, direction: Any) -> bool:
    """Whether the head needed surely rises with the velocity, so that there is one root at most."""
    law = line.law
    gentle_bridge = (
        law.transition in ("interpolate", "raise") and 2000 <= law.laminar_limit <= law.turbulent_limit / 1.7
    )
    steps = any(one.fitting.other_diameter is not None for run in line.runs for one in run.fittings)
    starts_moving = np.any(direction < 0) if line.from_tank else np.any(direction > 0) or not line.into_tank
    recovers_head = drive.is_head and line.changes_velocity and starts_moving
    return gentle_bridge and not steps and not recovers_head


def jump_cause(roots: Roots) -> _Cause:
    return (
        ~np.isnan(roots.jump),
        "the head falls in a gap, where the friction law or a fitting's K jumps from one value to another. "
        'If that is the change from laminar to turbulent flow, transition="interpolate" bridges it',
    )


def _drive_causes(line: Line, drive: Drive) -> list[_Cause]:
    """Why no pipe at all could carry the given flow with this drive."""
    direction = _direction(line)
    short = direction * drive.spare(line) <= 0
    rise = np.broadcast_to(line.rise, short.shape)
    return [
        (direction == 0, "there is no flow, so there is no loss to tell anything by"),
        (
            short & drive.is_head & (direction * rise > 0),
            lambda at: f"the head of {drive.value[at]:.6g} m does not cover the rise of {rise[at]:.6g} m",
        ),
        (short, "nothing drives the flow: friction needs a loss of head in the direction of the flow"),
    ]


def _direction(line: Line) -> Any:
    return np.sign(line.velocity if line.flow_rate is None else line.flow_rate)


def flow_roots(line: Line, drive: Drive, direction: int, wanted: Any) -> Roots:
    """In ln|Q|, for flow in one direction."""
    resistance = sum(
        (_TYPICAL_DARCY * run.length / run.diameter + (1 if run.k is None else run.k)) / run.area**2
        for run in line.runs
    )
    start = 0.5 * np.log(2 * line.gravity * np.abs(drive.spare(line)) / resistance)
    return _search(
        line,
        drive,
        "flow_rate",
        wanted,
        lambda part: np.log(part.runs[0].area)[:, None] + _VELOCITIES,
        value_of=lambda x: direction * np.exp(x),
        straight=(start, 1.85) if _is_monotonic(line, drive, direction) else None,
    )


def flow_rate(line: Line, drive: Drive) -> Found:
    sense = np.sign(drive.spare(line))
    # A line that slows the flow regains pressure, so it can also run against the pressure.
    both_ways = drive.is_head and line.changes_velocity and not line.from_tank
    along, against, causes = [np.where(sense == 0, 0.0, np.nan)], [], []
    for direction in (1, -1):
        driven = sense == direction
        roots = flow_roots(line, drive, direction, ~np.isnan(sense) if both_ways else driven)
        along += [np.where(driven, direction * np.exp(x), np.nan) for x in roots.values]
        against += [np.where(driven, np.nan, direction * np.exp(x)) for x in roots.values]
        causes += [
            jump_cause(roots),
            (
                driven & (roots.sign < 0),
                "no flow uses up the head: the line has no loss, or regains more velocity head than it loses",
            ),
        ]
    first, *others = packed(along + against)
    # A smooth pipe's f falls without limit, which can give a further root at a speed that no pipe flow has.
    fastest = _FASTEST * np.min([run.area for run in line.runs], axis=0)
    values = packed([first, *(np.where(np.abs(flow) < fastest, flow, np.nan) for flow in others)])
    return values, reasons(np.isnan(values[0]), *causes, (True, NO_VALUE))


def diameter(line: Line, drive: Drive) -> Found:
    sought = [run for run in line.runs if run.lacks("diameter")]
    roughness = np.max([0 * line.gravity, *(run.roughness for run in sought if run.darcy is None)], axis=0)
    straight = None
    if line.flow_rate is not None and _is_monotonic(line, drive, _direction(line)):
        length = sum(run.length for run in sought)
        fifth_power = 8 * _TYPICAL_DARCY * length * line.flow_rate**2 / (np.pi**2 * line.gravity)
        straight = np.log(fifth_power / np.abs(drive.spare(line))) / 5, -4.95

    def nodes(part: Line) -> Array:
        walls = [run.roughness for run in part.runs if run.lacks("diameter") and run.darcy is None]
        least = [np.log(wall / BLOCKING_ROUGHNESS + 1e-11) + 1e-9 for wall in walls]
        return np.column_stack([np.tile(_DIAMETERS, (part.gravity.size, 1)), *least])

    roots = _search(line, drive, "diameter", np.abs(_direction(line)) > 0, nodes, straight=straight)
    values = [np.exp(x) for x in roots.values]
    return values, reasons(
        np.isnan(values[0]),
        *_drive_causes(line, drive),
        jump_cause(roots),
        (roots.sign > 0, "however wide this pipe is, the rest of the line needs more head than is given"),
        (
            (roots.sign < 0) & (roughness > 0),
            lambda at: (
                f"the bore would be under twice the roughness of {roughness[at]:.4g} m. "
                f"{unit_hint(roughness[at])}"
            ),
        ),
        (roots.sign < 0, "no bore uses up the head, since the pipe has no loss"),
        (True, NO_VALUE),
    )


def length(line: Line, drive: Drive) -> Found:
    def needed(values: Array) -> Any:
        balance = Balance(line.filled("length", values))
        return balance.head if drive.is_head else balance.head_loss

    # Everything is linear in the length. A long trial keeps the slope clear of rounding.
    zero, trial = np.zeros(line.gravity.size), 2.0**20
    at_zero = needed(zero)
    slope = (needed(zero + trial) - at_zero) / trial
    found = (drive.value - at_zero) / slope
    scale = np.abs(drive.value) + np.abs(at_zero)
    fits = (found >= 0) & (np.abs(needed(found) - drive.value) <= ACCEPTED * scale)
    sloping = drive.is_head and any(run.lacks("length") and run.sine is not None for run in line.runs)
    return [np.where(fits, found + 0.0, np.nan)], reasons(
        ~fits,
        (
            sloping & (slope * _direction(line) <= 0),
            "the pipe's fall makes up for its friction, so no length uses up the head",
        ),
        *_drive_causes(line.filled("length", zero), drive),
        (
            found < 0,
            lambda at: (
                f"the rest of the line needs {at_zero[at]:.6g} m before this pipe has any length at all"
            ),
        ),
        (True, NO_VALUE),
    )


def roughness(line: Line, drive: Drive) -> Found:
    def narrowest(part: Line) -> Any:
        return np.min([run.diameter for run in part.runs if run.lacks("roughness")], axis=0)

    smooth = Balance(line.filled("roughness", np.zeros(line.gravity.size)))
    sought = (pipe for pipe, run in zip(smooth.pipes, line.runs, strict=True) if run.lacks("roughness"))
    laminar = np.all([pipe.turbulent_share == 0 for pipe in sought], axis=0)
    is_smooth = ~laminar & (np.abs(drive.miss(smooth.line)) <= ACCEPTED)
    roots = _search(
        line,
        drive,
        "roughness",
        ~laminar & ~is_smooth,
        lambda part: np.log(narrowest(part))[:, None] + _REL_ROUGHNESSES,
    )
    values = [np.exp(x) for x in roots.values]
    values[0][is_smooth] = 0
    return values, reasons(
        np.isnan(values[0]),
        *_drive_causes(line, drive),
        (laminar, "the flow is laminar, and a laminar loss does not depend on the roughness"),
        (
            line.law.correlation.kind in ("smooth", "laminar"),
            f"{line.law.correlation.name} ignores the roughness",
        ),
        jump_cause(roots),
        (
            roots.sign > 0,
            lambda at: (
                f"the measured loss is below a smooth pipe's, which is {abs(smooth.head_loss[at]):.6g} m"
            ),
        ),
        (
            roots.sign < 0,
            "the measured loss is more than any roughness explains; look for a blockage or a fitting",
        ),
        (True, NO_VALUE),
    )


def viscosity(line: Line, drive: Drive) -> Found:
    """Kinematic viscosities, from the most laminar solution to the most turbulent."""

    def nodes(part: Line) -> Array:
        unit_re = Balance(attrs.evolve(part, kinematic_viscosity=1.0)).pipes[0].re
        found: Array = _REYNOLDS_NUMBERS - np.log(unit_re)[:, None]
        return found

    wanted = np.abs(_direction(line)) > 0
    roots = _search(line, drive, "kinematic_viscosity", wanted, nodes, value_of=lambda x: np.exp(-x))
    values = [np.exp(-x) for x in roots.values]
    return values, reasons(
        np.isnan(values[0]),
        *_drive_causes(line, drive),
        jump_cause(roots),
        (roots.sign > 0, "the measured loss is below what the walls and fittings cause at any viscosity"),
        (True, NO_VALUE),
    )
