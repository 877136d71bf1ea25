"""What the solvers return. docs/problems.md explains the fields."""

from typing import Any

import attrs

import pipefriction as pf

_FINE = ("mm", "in")


@attrs.frozen(kw_only=True, eq=False)
class Result:
    """`solutions` holds every answer that fits, this one first, where an unknown had to be searched for."""

    solutions: tuple[Any, ...] = attrs.field(default=(), repr=False)
    at_low_roughness: Any = attrs.field(default=None, repr=False)
    at_high_roughness: Any = attrs.field(default=None, repr=False)
    reason: Any = None
    warnings: tuple[Any, ...] = ()


@attrs.frozen(kw_only=True, eq=False)
class Station:
    """A point of the grade lines. The pressure is a gauge pressure."""

    distance: Any = pf.output("m")
    elevation: Any = pf.output("m")
    pressure: Any = pf.output("Pa")
    hydraulic_grade: Any = pf.output("m")
    energy_grade: Any = pf.output("m")


@attrs.frozen(kw_only=True, eq=False)
class PipeResult:
    length: Any = pf.output("m")
    diameter: Any = pf.output("m", shown=_FINE)
    roughness: Any = pf.output("m", shown=_FINE)
    roughness_source: str | None = None
    rel_roughness: Any = pf.output()
    velocity: Any = pf.output("m/s")
    re: Any = pf.output()
    regime: Any = None
    darcy: Any = pf.output()
    k: Any = pf.output()
    friction_loss: Any = pf.output("m")
    fitting_loss: Any = pf.output("m")
    head_loss: Any = pf.output("m")
    wall_shear: Any = pf.output("Pa", shown=("Pa", "lbf/ft2"))
    friction_velocity: Any = pf.output("m/s")
    eps_plus: Any = pf.output()
    roughness_regime: Any = None
    sublayer_thickness: Any = pf.output("m", shown=_FINE)
    entry_length: Any = pf.output("m")
    peak_velocity: Any = pf.output("m/s")
    fittings: tuple[pf.FittingLoss, ...] = ()
    start: Station
    end: Station


@attrs.frozen(kw_only=True, eq=False)
class StandardSize:
    """The smallest standard pipe that will do, and what the same flow then needs."""

    nominal_size: Any = pf.output()
    dn: Any = pf.output()
    schedule: str
    inner_diameter: Any = pf.output("m", shown=_FINE)
    outer_diameter: Any = pf.output("m", shown=_FINE)
    wall: Any = pf.output("m", shown=_FINE)
    velocity: Any = pf.output("m/s")
    head_loss: Any = pf.output("m")
    head: Any = pf.output("m")
    pressure_drop: Any = pf.output("Pa")


@attrs.frozen(kw_only=True, eq=False)
class Totals(Result):
    flow_rate: Any = pf.output("m3/s")
    mass_flow: Any = pf.output("kg/s")
    head_loss: Any = pf.output("m")
    head: Any = pf.output("m")
    pressure_drop: Any = pf.output("Pa")
    dissipation: Any = pf.output("J/kg")
    hydraulic_power: Any = pf.output("W")
    shaft_power: Any = pf.output("W")
    efficiency: Any = pf.output()
    density: Any = pf.output("kg/m3")
    viscosity: Any = pf.output("Pa s")
    kinematic_viscosity: Any = pf.output("m2/s")
    correlation: str | None = None


@attrs.frozen(kw_only=True, eq=False)
class Curves:
    """The pump's and the system's head over the pump's range of flow, for a single problem."""

    flow_rate: tuple[float, ...]
    pump_head: tuple[float, ...]
    system_head: tuple[float, ...]


@attrs.frozen(kw_only=True, eq=False)
class LineResult(Totals):
    velocity: Any = pf.output("m/s")
    diameter: Any = pf.output("m", shown=_FINE)
    length: Any = pf.output("m")
    roughness: Any = pf.output("m", shown=_FINE)
    standard_size: StandardSize | None = None
    pipes: tuple[PipeResult, ...] = ()
    curves: Curves | None = attrs.field(default=None, repr=False)


@attrs.frozen(kw_only=True, eq=False)
class BranchResult:
    flow_rate: Any = pf.output("m3/s")
    mass_flow: Any = pf.output("kg/s")
    head_loss: Any = pf.output("m")
    pipes: tuple[PipeResult, ...] = ()


@attrs.frozen(kw_only=True, eq=False)
class ParallelResult(Totals):
    branches: tuple[BranchResult, ...] = ()


@attrs.frozen(kw_only=True, eq=False)
class ChannelResult(Result):
    depth: Any = pf.output("m")
    flow_rate: Any = pf.output("m3/s")
    mass_flow: Any = pf.output("kg/s")
    velocity: Any = pf.output("m/s")
    froude: Any = pf.output()
    area: Any = pf.output("m2")
    wetted_perimeter: Any = pf.output("m")
    top_width: Any = pf.output("m")
    hydraulic_diameter: Any = pf.output("m")
    roughness: Any = pf.output("m", shown=_FINE)
    re: Any = pf.output()
    regime: Any = None
    darcy: Any = pf.output()
    wall_shear: Any = pf.output("Pa", shown=("Pa", "lbf/ft2"))


@attrs.frozen(kw_only=True, eq=False)
class WallResult:
    wall_thickness: Any = pf.output("m", shown=_FINE)
    schedule_number: Any = pf.output()
    reason: Any = None
    warnings: tuple[Any, ...] = ()
