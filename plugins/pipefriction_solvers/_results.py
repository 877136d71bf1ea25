"""What the solvers return.

Inside a solver, `warnings` holds warning objects; `solve` makes text of them.
"""

from typing import TYPE_CHECKING, Generic, TypeAlias, TypeVar

import attrs
import numpy as np
from numpy.typing import NDArray

import pipefriction as pf

# One value for a single problem; for many, an array or a Series in the shape of the input.
if TYPE_CHECKING:
    import pandas as pd

    Numbers: TypeAlias = float | NDArray[np.float64] | pd.Series[float]
    Texts: TypeAlias = str | NDArray[np.object_] | pd.Series[str]
    Flags: TypeAlias = bool | NDArray[np.bool_] | pd.Series[bool]
else:  # Without pandas, which is slow to import.
    Numbers, Texts, Flags = float | NDArray[np.float64], str | NDArray[np.object_], bool | NDArray[np.bool_]

_FINE = ("mm", "in")
_STRESS = ("Pa", "lbf/ft2")

# The result's own type. mypy does not resolve `Self` in the fields of an attrs class.
Same = TypeVar("Same")


@attrs.frozen(kw_only=True, eq=False)
class Result(Generic[Same]):
    """The fields that a line, parallel branches and a channel have in common.

    Attributes:
        solutions: Where an unknown is searched for, every answer that fits, with the main one first.
        at_low_roughness: The result with each `material` at the low end of its range; None with no range.
        at_high_roughness: The same at the high end; None also if a range has no high end.
        reason: In an array, why an element is NaN. A single problem raises `NoSolutionError` instead.
        warnings: The text of each warning.
    """

    solutions: tuple[Same, ...] = attrs.field(default=(), repr=False)
    at_low_roughness: Same | None = attrs.field(default=None, repr=False)
    at_high_roughness: Same | None = attrs.field(default=None, repr=False)
    reason: Texts | None = None
    warnings: tuple[str, ...] = ()


@attrs.frozen(kw_only=True, eq=False)
class Station:
    """One end of a pipe: a point of the grade lines.

    Attributes:
        distance: Along the pipes, from the inlet.
        elevation: Above the datum.
        pressure: The gauge pressure; None if the fluid has no density.
        hydraulic_grade: The elevation plus the pressure head.
        energy_grade: The hydraulic grade plus the velocity head.

    Example:
        >>> pipe = {"length": 100, "diameter": 0.1, "darcy": 0.02}
        >>> result = pf.solve("head_loss", velocity=1, fluid={"density": 1000}, pipes=[pipe])
        >>> round(result.pipes[0].start.pressure), result.pipes[0].end.pressure
        (10000, 0.0)
    """

    distance: Numbers = pf.output("m")
    elevation: Numbers = pf.output("m")
    pressure: Numbers | None = pf.output("Pa", label="Gauge pressure")
    hydraulic_grade: Numbers = pf.output("m")
    energy_grade: Numbers = pf.output("m")


@attrs.frozen(kw_only=True, eq=False)
class PipeResult:
    """The flow in one pipe. What needs a viscosity, a density or a roughness is None without it.

    Attributes:
        name: The pipe's `name`, if it has one.
        shape: "circle", or the shape of its section.
        length: Its length.
        diameter: The bore, or the hydraulic diameter of a duct.
        roughness: The equivalent sand roughness of the wall.
        roughness_source: The material and its database; None if the roughness was given.
        roughness_citation: The source of the roughness in full, or "given".
        rel_roughness: The roughness over the diameter.
        velocity: The mean velocity.
        re: The Reynolds number.
        regime: "laminar", "transitional" or "turbulent".
        critical_re: In a coil, the Re at which laminar flow ends.
        darcy: The Darcy friction factor.
        fanning: The Fanning friction factor, a quarter of Darcy's.
        k: The sum of the loss coefficients, on this pipe's velocity.
        k_source: Which keys and models gave that sum.
        equivalent_length: The length of this pipe that loses as much as that sum does: K D/f.
        friction_loss: The head lost along the pipe's own length.
        fitting_loss: The head lost to `k`, or held back by a closed check valve.
        entrance_loss: The part of `fitting_loss` that an entrance takes.
        head_loss: The sum of `friction_loss` and `fitting_loss`.
        pressure_loss: `head_loss` as a pressure.
        wall_shear: The shear stress at the wall: f ρ V²/8.
        friction_velocity: u* = V √(f/8).
        eps_plus: The roughness Reynolds number, ε u*/ν.
        roughness_regime: "smooth" below an `eps_plus` of 5, "fully_rough" above 70, else "transitional".
        sublayer_thickness: The viscous sublayer of turbulent flow, by White: 14.1 D/(Re √f).
        sublayer_thickness_wilkes: The same by Wilkes, for a smooth wall: 62 D Re^(−7/8).
        entry_length: The length in which the flow develops: 0.05 Re D if laminar, 1.359 Re^¼ D if turbulent.
        peak_velocity: On the axis of a straight round pipe: 2V if laminar, V (1 + 1.33 √f) if turbulent.
        fittings: A `FittingLoss` for each fitting, with its K, its model and the model's source.
        start: The `Station` at its inlet, before its fittings.
        end: The `Station` at its outlet, after its fittings.

    Example:
        >>> pipe = {"name": "riser", "length": 100, "diameter": 0.1, "fanning": 0.005, "k": 5}
        >>> [riser] = pf.solve("head_loss", velocity=1, fluid={"density": 1000}, pipes=[pipe]).pipes
        >>> riser.name, riser.darcy, riser.equivalent_length
        ('riser', 0.02, 25.0)
    """

    name: str | None = pf.output(brief=True, role="name")
    shape: str = pf.output(default="circle")
    length: Numbers = pf.output("m")
    diameter: Numbers = pf.output("m", shown=_FINE, brief=True)
    roughness: Numbers | None = pf.output("m", shown=_FINE)
    roughness_source: str | None = None
    roughness_citation: str | None = pf.output(source_of="roughness")
    rel_roughness: Numbers | None = pf.output(label="Relative roughness", role="rel_roughness")
    velocity: Numbers = pf.output("m/s", brief=True)
    re: Numbers | None = pf.output(brief=True, label="Reynolds number", role="re")
    regime: Texts | None = None
    critical_re: Numbers | None = pf.output(label="Critical Reynolds number")
    darcy: Numbers = pf.output(brief=True, label="Darcy f", role="darcy")
    fanning: Numbers = pf.output(label="Fanning f")
    k: Numbers = pf.output(brief=True, label="K")
    k_source: str | None = pf.output(source_of="k")
    equivalent_length: Numbers = pf.output("m")
    friction_loss: Numbers = pf.output("m")
    fitting_loss: Numbers = pf.output("m")
    entrance_loss: Numbers | None = pf.output("m")
    head_loss: Numbers = pf.output("m", brief=True)
    pressure_loss: Numbers | None = pf.output("Pa", brief=True)
    wall_shear: Numbers | None = pf.output("Pa", shown=_STRESS)
    friction_velocity: Numbers = pf.output("m/s")
    eps_plus: Numbers | None = pf.output(label="Roughness Reynolds number")
    roughness_regime: Texts | None = None
    sublayer_thickness: Numbers | None = pf.output("m", shown=_FINE)
    sublayer_thickness_wilkes: Numbers | None = pf.output(
        "m", shown=_FINE, label="Sublayer thickness (Wilkes)"
    )
    entry_length: Numbers | None = pf.output("m")
    peak_velocity: Numbers | None = pf.output("m/s")
    fittings: tuple[pf.FittingLoss, ...] = ()
    start: Station
    end: Station


@attrs.frozen(kw_only=True, eq=False)
class StandardSize:
    """The smallest standard pipe that is wide enough, and what the same flow needs in it.

    Attributes:
        name: The size as the trade writes it.
        nominal_size: The NPS, or the size in mm in a metric series.
        dn: The DN, where the series has one.
        schedule: The schedule or series: the pipe's `schedule`, and 40 if it has none.
        inner_diameter: The bore.
        outer_diameter: The outside diameter.
        wall: The thickness of the wall.
        velocity: The mean velocity in this size.
        re: The Reynolds number in this size.
        head_loss: The line's head loss with this size.
        head: The line's head with this size.
        pressure_drop: The line's pressure drop with this size.

    Example:
        >>> sized = pf.solve("diameter", flow_rate="10 L/s", max_velocity=2, fluid={"density": 1000})
        >>> sized.standard_size.nominal_size, sized.standard_size.schedule
        (3.5, '40')
    """

    name: Texts = pf.output(brief=True)
    nominal_size: Numbers = pf.output()
    dn: Numbers = pf.output(label="DN")
    schedule: str = pf.output()
    inner_diameter: Numbers = pf.output("m", shown=_FINE, brief=True)
    outer_diameter: Numbers = pf.output("m", shown=_FINE)
    wall: Numbers = pf.output("m", shown=_FINE)
    velocity: Numbers = pf.output("m/s", brief=True)
    re: Numbers | None = pf.output(label="Reynolds number")
    head_loss: Numbers = pf.output("m", brief=True)
    head: Numbers = pf.output("m")
    pressure_drop: Numbers | None = pf.output("Pa", brief=True)


@attrs.frozen(kw_only=True, eq=False)
class Totals(Result[Same]):
    """The fields of a problem with an inlet and an outlet. What needs a density is None without it.

    Attributes:
        flow_rate: The volume per time; negative from outlet to inlet.
        mass_flow: The mass per time.
        head_loss: The head lost to friction and fittings.
        head: The rise, plus the head loss, plus the gain in velocity head. At an operating point it is
            the pump's head.
        pressure_drop: The rise, the head loss and the gain in velocity head, as a pressure.
        friction_pressure_drop: The part of it that is the head loss, fittings included.
        gravity_pressure_drop: The part of it that is the rise.
        inlet_pressure: The gauge pressure at the inlet.
        outlet_pressure: The gauge pressure at the outlet.
        pump_head: The head that the pump must add; None if there is no pump, and negative if none is needed.
        npsh_available: The total head at the pump's inlet above the vapour pressure, if that is known.
        dissipation: The energy lost for each kg: g times the head loss.
        hydraulic_power: ρ g Q times `pump_head`, or times `head` where there is no pump.
        shaft_power: The power that the pump takes or the turbine gives, if its efficiency is known.
        efficiency: That efficiency.
        density: The fluid's density.
        viscosity: Its dynamic viscosity.
        kinematic_viscosity: Its kinematic viscosity.
        vapor_pressure: Its vapour pressure, absolute.
        is_gas: Whether it counts as a gas.
        correlation: The name of the friction law; None if every pipe has a fixed friction factor.
    """

    flow_rate: Numbers = pf.output("m3/s", brief=True)
    mass_flow: Numbers | None = pf.output("kg/s")
    head_loss: Numbers = pf.output("m")
    head: Numbers = pf.output("m")
    pressure_drop: Numbers | None = pf.output("Pa")
    friction_pressure_drop: Numbers | None = pf.output("Pa")
    gravity_pressure_drop: Numbers | None = pf.output("Pa")
    inlet_pressure: Numbers | None = pf.output("Pa", label="Inlet pressure (gauge)")
    outlet_pressure: Numbers | None = pf.output("Pa", label="Outlet pressure (gauge)")
    pump_head: Numbers | None = pf.output("m")
    npsh_available: Numbers | None = pf.output("m", brief=True, label="NPSH available")
    dissipation: Numbers = pf.output("J/kg")
    hydraulic_power: Numbers | None = pf.output("W")
    shaft_power: Numbers | None = pf.output("W")
    efficiency: Numbers | None = pf.output()
    density: Numbers | None = pf.output("kg/m3")
    viscosity: Numbers | None = pf.output("Pa s")
    kinematic_viscosity: Numbers | None = pf.output("m2/s")
    vapor_pressure: Numbers | None = pf.output("Pa", label="Vapour pressure (absolute)")
    is_gas: Flags = pf.output(role="gas", default=False)
    correlation: str | None = pf.output(role="correlation")


@attrs.frozen(kw_only=True, eq=False)
class Curves:
    """The curves of a pump and its system, at the pump's speed, for a plot.

    Attributes:
        flow_rate: Flows over the pump's whole range, in m3/s.
        pump_head: The head that the pump gives at each, in m.
        system_head: The head that the system needs at each, in m.
        efficiency: The pump's efficiency at each; None if it is not known.
        given_flow_rate: The flows of the points that were given, moved to the pump's speed.
        given_head: The heads of those points.
        given_efficiency: The efficiencies of those points; None if they are not known.

    Example:
        >>> pipe = {"length": 50, "diameter": 0.2, "darcy": 0.02, "rise": 30}
        >>> pump = {"flow_rate": 0.05, "head": 45}
        >>> curves = pf.solve("operating_point", pump=pump, fluid={"density": 1000}, pipes=[pipe]).curves
        >>> curves.pump_head[0], curves.system_head[0]
        (60.0, 30.0)
    """

    flow_rate: tuple[float, ...]
    pump_head: tuple[float, ...]
    system_head: tuple[float, ...]
    efficiency: tuple[float, ...] | None = None
    given_flow_rate: tuple[float, ...] = ()
    given_head: tuple[float, ...] = ()
    given_efficiency: tuple[float, ...] | None = None


@attrs.frozen(kw_only=True, eq=False)
class PumpStep:
    """The step that a pump makes in the energy line.

    Attributes:
        distance: The pump's place along the pipes, from the inlet.
        elevation: Its height above the datum.
        energy_before: The energy grade at its inlet.
        energy_after: The energy grade at its outlet.

    Example:
        >>> pipes = [{"length": 10, "diameter": 0.1, "darcy": 0.02, "rise": 2}] * 2
        >>> result = pf.solve("head_loss", velocity=1, suction_pipes=1, fluid={"density": 1000}, pipes=pipes)
        >>> result.pump_step.distance, result.pump_step.elevation
        (10.0, 2.0)
    """

    distance: Numbers = pf.output("m")
    elevation: Numbers = pf.output("m")
    energy_before: Numbers = pf.output("m")
    energy_after: Numbers = pf.output("m")


@attrs.frozen(kw_only=True, eq=False)
class LineResult(Totals["LineResult"]):
    """The result for pipes in series, with or without a pump.

    Attributes:
        velocity: The mean velocity in the first pipe.
        head_gradient: The head loss over the length of the line.
        pressure_gradient: `friction_pressure_drop` over the length of the line.
        diameter: The bore, if it was the unknown.
        length: The length, if it was the unknown.
        assumed_length: 1 m if the length was left out, so that the losses are for that length.
        roughness: The roughness, if it was the unknown.
        loss_coefficient: The K, if it was the unknown.
        governed_by: With a limit on velocity, which limit set the bore: "velocity", or the drive's key.
        standard_size: The `StandardSize`, if the bore was the unknown.
        if_turbulent: In a `viscosity` problem, a further answer that holds if the flow in the transition
            zone is fully turbulent.
        pump_step: The `PumpStep`, if a pump is among the pipes.
        pipes: A `PipeResult` for each pipe.
        curves: The `Curves` of a single operating point.

    Example:
        >>> pipe = {"length": "100 m", "diameter": "100 mm", "roughness": "0.046 mm"}
        >>> water = {"density": 1000, "viscosity": "1 cP"}
        >>> result = pf.solve("loss_coefficient", flow_rate="10 L/s", head_loss=3, fluid=water, pipes=[pipe])
        >>> round(result.loss_coefficient, 2), result.pipes[0].regime
        (16.75, 'turbulent')
    """

    velocity: Numbers = pf.output("m/s")
    head_gradient: Numbers = pf.output("m/m", shown=("m/km", "ft/100ft"))
    pressure_gradient: Numbers | None = pf.output("Pa/m")
    diameter: Numbers | None = pf.output("m", shown=_FINE)
    length: Numbers | None = pf.output("m")
    assumed_length: Numbers | None = pf.output("m", brief=True)
    roughness: Numbers | None = pf.output("m", shown=_FINE)
    loss_coefficient: Numbers | None = pf.output()
    governed_by: Texts | None = None
    standard_size: StandardSize | None = pf.output(brief=True)
    if_turbulent: "LineResult | None" = attrs.field(default=None, repr=False)
    pump_step: PumpStep | None = None
    pipes: tuple[PipeResult, ...] = pf.output(brief=True, default=())
    curves: Curves | None = attrs.field(default=None, repr=False)


@attrs.frozen(kw_only=True, eq=False)
class BranchResult:
    """The flow in one of several parallel branches.

    Attributes:
        name: The branch's `name`, if it has one.
        flow_rate: The volume per time in this branch.
        mass_flow: The mass per time in this branch.
        head_loss: Its head loss, which all the branches share.
        pipes: A `PipeResult` for each of its pipes.

    Example:
        >>> branches = [{"pipes": [{"length": m, "diameter": 0.1, "darcy": 0.02}]} for m in (10, 40)]
        >>> result = pf.solve("parallel", flow_rate=0.03, fluid={"density": 1000}, branches=branches)
        >>> [round(branch.flow_rate, 6) for branch in result.branches]
        [0.02, 0.01]
    """

    name: str | None = pf.output(brief=True, role="name")
    flow_rate: Numbers = pf.output("m3/s", brief=True)
    mass_flow: Numbers | None = pf.output("kg/s")
    head_loss: Numbers = pf.output("m")
    pipes: tuple[PipeResult, ...] = pf.output(brief=True, default=())


@attrs.frozen(kw_only=True, eq=False)
class ParallelResult(Totals["ParallelResult"]):
    """The result for parallel branches.

    Attributes:
        branches: A `BranchResult` for each branch.

    Example:
        >>> branch = {"pipes": [{"length": 100, "diameter": 0.1, "darcy": 0.02}]}
        >>> result = pf.solve("parallel", head_loss=2, fluid={"density": 1000}, branches=[branch, branch])
        >>> round(result.flow_rate, 3)
        0.022
    """

    branches: tuple[BranchResult, ...] = pf.output(brief=True, default=())


@attrs.frozen(kw_only=True, eq=False)
class ChannelResult(Result["ChannelResult"]):
    """Uniform flow in an open channel.

    Attributes:
        depth: The depth of the liquid; None in a `custom` section.
        flow_rate: The volume per time.
        mass_flow: The mass per time.
        velocity: The mean velocity.
        froude: The Froude number, on the area over the top width; None if the top width is not known.
        area: The area of the flow.
        wetted_perimeter: The length of bed and banks under the liquid.
        top_width: The width of the free surface.
        hydraulic_diameter: Four times the area over the wetted perimeter.
        roughness: The equivalent sand roughness of the wall.
        roughness_citation: The source of the roughness in full, or "given".
        rel_roughness: The roughness over the hydraulic diameter.
        re: The Reynolds number, on the hydraulic diameter.
        regime: "laminar", "transitional" or "turbulent".
        darcy: The Darcy friction factor.
        wall_shear: The mean shear stress on the bed.
        correlation: The name of the friction law; None if the friction factor is fixed.

    Example:
        >>> section = {"shape": "custom", "area": 6, "perimeter": 7.5}
        >>> water = {"kinematic_viscosity": 1e-6}
        >>> result = pf.solve("open_channel", section=section, slope=0.001, roughness="2 mm", fluid=water)
        >>> round(result.flow_rate, 2)
        11.32
    """

    depth: Numbers | None = pf.output("m")
    flow_rate: Numbers = pf.output("m3/s")
    mass_flow: Numbers | None = pf.output("kg/s")
    velocity: Numbers = pf.output("m/s", brief=True)
    froude: Numbers | None = pf.output(label="Froude number")
    area: Numbers = pf.output("m2", brief=True)
    wetted_perimeter: Numbers = pf.output("m")
    top_width: Numbers | None = pf.output("m")
    hydraulic_diameter: Numbers = pf.output("m", brief=True)
    roughness: Numbers | None = pf.output("m", shown=_FINE)
    roughness_citation: str | None = pf.output(source_of="roughness")
    rel_roughness: Numbers | None = pf.output(label="Relative roughness", role="rel_roughness")
    re: Numbers | None = pf.output(brief=True, label="Reynolds number", role="re")
    regime: Texts | None = pf.output(brief=True)
    darcy: Numbers = pf.output(brief=True, label="Darcy f", role="darcy")
    wall_shear: Numbers | None = pf.output("Pa", shown=_STRESS)
    correlation: str | None = pf.output(role="correlation")


@attrs.frozen(kw_only=True, eq=False)
class WallResult:
    """The thin wall that holds a pressure.

    Attributes:
        wall_thickness: The thickness at which the hoop stress is the allowable one: p D/(2 S).
        schedule_number: 1000 p/S.
        reason: In an array, why an element is NaN.
        warnings: The text of each warning.

    Example:
        >>> wall = pf.solve("wall_thickness", pressure="4 MPa", allowable_stress="100 MPa", diameter=0.1)
        >>> wall.wall_thickness
        0.002
    """

    wall_thickness: Numbers = pf.output("m", shown=_FINE)
    schedule_number: Numbers = pf.output()
    reason: Texts | None = None
    warnings: tuple[str, ...] = ()
