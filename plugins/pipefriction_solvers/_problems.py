"""The keys of each problem. The manual's tables of keys are made from these records."""

from typing import Any, Literal

import attrs

import pipefriction as pf

_GRADIENTS = ("head_gradient", "pressure_gradient")


@attrs.frozen(kw_only=True, eq=False)
class Flowing:
    """The keys of every problem with a fluid.

    Args:
        fluid: A table of the fluid's properties, or its name and temperature.
        correlation: The law of turbulent friction. Colebrook's, unless another is named.
        transition: The rule between the two limits: "interpolate", "laminar", "turbulent" or "raise".
        laminar_limit: The flow in a straight pipe is laminar up to this Re.
        turbulent_limit: The flow in a straight pipe is turbulent from this Re.
        gravity: The acceleration of gravity.
    """

    fluid: pf.Fluid
    correlation: pf.Correlation | None = None
    transition: str = "interpolate"
    laminar_limit: float = pf.constants.LAMINAR_LIMIT
    turbulent_limit: float = pf.constants.TURBULENT_LIMIT
    gravity: Any = pf.quantity("m/s2", default=pf.constants.STANDARD_GRAVITY, allow="positive")


@attrs.frozen(kw_only=True, eq=False)
class Piped(Flowing):
    """The keys of a problem with an inlet and an outlet.

    Args:
        fitting_model: The name of the model that gives each K, or a list of names to try in order.
        inlet: "pipe" if the fluid enters at the pipe's velocity, or "tank" if it starts from rest.
        outlet: "pipe" if the fluid keeps its velocity, as a free jet does, or "tank" if it comes to rest.
        inlet_pressure: The gauge pressure at the inlet.
        outlet_pressure: The gauge pressure at the outlet.
        inlet_elevation: The height of the inlet above the datum of the grade lines.
        turbulent_alpha: The factor on the velocity head in turbulent flow. In laminar flow it is 2.
        pump_efficiency: The efficiency of the pump that supplies the head, for `shaft_power`.
        roughness_range: Whether to solve again at both ends of each material's range of roughness.
    """

    fitting_model: Any = None
    inlet: Literal["pipe", "tank"] = "pipe"
    outlet: Literal["pipe", "tank"] = "pipe"
    inlet_pressure: Any = pf.quantity("Pa", default=None, datum="gauge")
    outlet_pressure: Any = pf.quantity("Pa", default=None, datum="gauge")
    inlet_elevation: Any = pf.quantity("m", default=0.0)
    turbulent_alpha: Any = pf.quantity(default=1.0, allow="positive")
    pump_efficiency: Any = pf.quantity(default=None, allow="fraction")
    roughness_range: bool = True


@attrs.frozen(kw_only=True, eq=False)
class Driven(Piped):
    """The keys that give a flow or a drive.

    Args:
        flow_rate: A flow: the volume per time. It is negative from outlet to inlet.
        mass_flow: A flow: the mass per time.
        head_loss: A drive: the head lost to friction and fittings.
        head: A drive: the pressure drop as a height of the fluid. It pays for the rise, the head loss and
            the gain in velocity head. It is 0 when the fall of the pipes alone drives the flow.
        pressure_drop: A drive: the pressure at the inlet less that at the outlet.
        friction_pressure_drop: A drive: the pressure lost to friction and fittings, without the rise.
        turbine_efficiency: The efficiency of a turbine that takes the spare head, for `shaft_power`.
    """

    flow_rate: Any = pf.quantity("m3/s", default=None, instead="mass_flow")
    mass_flow: Any = pf.quantity("kg/s", default=None)
    head_loss: Any = pf.quantity("m", default=None)
    head: Any = pf.quantity("m", default=None)
    pressure_drop: Any = pf.quantity("Pa", default=None)
    friction_pressure_drop: Any = pf.quantity("Pa", default=None)
    turbine_efficiency: Any = pf.quantity(default=None, allow="fraction")

    def __attrs_post_init__(self) -> None:
        pf.one_of(self, "pump_efficiency", "turbine_efficiency", required=False)


@attrs.frozen(kw_only=True, eq=False)
class Series(Driven):
    """The keys of pipes in series.

    Args:
        pipes: A list of tables, one for each pipe, from inlet to outlet.
        velocity: A flow: the mean velocity in the first pipe. Beside another flow in a `diameter` problem,
            it means `max_velocity`.
        head_gradient: A drive: the head loss over the length of the line.
        pressure_gradient: A drive: the pressure lost to friction and fittings, over the length of the line.
        max_velocity: A limit. A `diameter` problem meets it, and the others warn above it.
        suction_pipes: How many of the pipes come before the pump. Without it the pump is at the inlet.
    """

    pipes: tuple[pf.Pipe, ...]
    velocity: Any = pf.quantity("m/s", default=None)
    head_loss: Any = pf.quantity("m", default=None, instead=_GRADIENTS)
    pressure_drop: Any = pf.quantity("Pa", default=None, instead=_GRADIENTS)
    friction_pressure_drop: Any = pf.quantity("Pa", default=None, instead=_GRADIENTS)
    head_gradient: Any = pf.quantity("m/m", default=None)
    pressure_gradient: Any = pf.quantity("Pa/m", default=None)
    max_velocity: Any = pf.quantity("m/s", default=None, allow="positive")
    suction_pipes: int | None = None


@attrs.frozen(kw_only=True, eq=False)
class Sizing(Series):
    """The keys of `diameter`. Sizing by velocity alone needs no pipe to be described."""

    pipes: tuple[pf.Pipe, ...] = attrs.field(factory=lambda: (pf.Pipe(),))


@attrs.frozen(kw_only=True, eq=False)
class Branch:
    """The keys of one branch.

    Args:
        pipes: The pipes of this branch, in series.
        name: What results and plots call the branch.
    """

    pipes: tuple[pf.Pipe, ...]
    name: str | None = None


@attrs.frozen(kw_only=True, eq=False)
class Parallel(Driven):
    """The keys of `parallel`.

    Args:
        branches: A list of tables, each with its `pipes` and, if you wish, a `name`.
    """

    branches: tuple[Branch, ...]


@attrs.frozen(kw_only=True, eq=False)
class OperatingPoint(Piped):
    """The keys of `operating_point`.

    Args:
        pump: A table of the pump's curve.
        pipes: A list of tables, one for each pipe, from inlet to outlet.
        suction_pipes: How many of the pipes come before the pump.
    """

    pump: pf.Pump
    pipes: tuple[pf.Pipe, ...]
    suction_pipes: int = 0


@attrs.frozen(kw_only=True, eq=False)
class OpenChannel(Flowing):
    """The keys of `open_channel`.

    Args:
        section: A table of the channel's shape and dimensions.
        depth: The depth of the liquid. Give this or a flow.
        flow_rate: The volume per time.
        mass_flow: The mass per time.
        slope: The fall of the bed over its length. Give this or `angle`.
        angle: The angle of the bed below the horizontal.
        roughness: The wall's equivalent sand roughness. Give this, `material` or `darcy`.
        material: The name of the wall's material.
        condition: The condition of that material, such as "new".
        database: The roughness database in which to find it.
        darcy: A fixed Darcy friction factor.
    """

    section: pf.Section
    depth: Any = pf.quantity("m", default=None, allow="non_negative")
    flow_rate: Any = pf.quantity("m3/s", default=None, allow="non_negative")
    mass_flow: Any = pf.quantity("kg/s", default=None, allow="non_negative")
    slope: Any = pf.quantity(default=None)
    angle: Any = pf.quantity("rad", default=None)
    roughness: Any = pf.quantity("m", default=None, allow="non_negative")
    material: str | None = None
    condition: str | None = None
    database: Any = None
    darcy: Any = pf.quantity(default=None, allow="positive")


@attrs.frozen(kw_only=True, eq=False)
class WallThickness:
    """The keys of `wall_thickness`.

    Args:
        pressure: The gauge pressure that the pipe must hold.
        allowable_stress: The stress that the wall may bear.
        diameter: The pipe's diameter.
    """

    pressure: Any = pf.quantity("Pa", allow="non_negative", datum="gauge")
    allowable_stress: Any = pf.quantity("Pa", allow="positive")
    diameter: Any = pf.quantity("m", allow="positive")
