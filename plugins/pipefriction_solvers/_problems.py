"""The keys of each problem. docs/problems.md explains them."""

from typing import Any, Literal

import attrs

import pipefriction as pf


@attrs.frozen(kw_only=True, eq=False)
class Flowing:
    fluid: pf.Fluid
    correlation: pf.Correlation | None = None
    transition: str = "interpolate"
    laminar_limit: float = 2300
    turbulent_limit: float = 4000
    gravity: Any = pf.quantity("m/s2", default=9.80665, allow="positive")

    @property
    def gauge_pressure(self) -> Any:
        given = getattr(self, "inlet_pressure", None)
        return 0 * self.gravity if given is None else given


@attrs.frozen(kw_only=True, eq=False)
class Piped(Flowing):
    fitting_model: Any = None
    inlet: Literal["pipe", "tank"] = "pipe"
    outlet: Literal["pipe", "tank"] = "pipe"
    inlet_pressure: Any = pf.quantity("Pa", default=None, datum="gauge")
    inlet_elevation: Any = pf.quantity("m", default=0.0)
    turbulent_alpha: Any = pf.quantity(default=1.0, allow="positive")
    pump_efficiency: Any = pf.quantity(default=None, allow="fraction")


@attrs.frozen(kw_only=True, eq=False)
class Driven(Piped):
    flow_rate: Any = pf.quantity("m3/s", default=None)
    mass_flow: Any = pf.quantity("kg/s", default=None)
    head_loss: Any = pf.quantity("m", default=None)
    head: Any = pf.quantity("m", default=None)
    pressure_drop: Any = pf.quantity("Pa", default=None)
    turbine_efficiency: Any = pf.quantity(default=None, allow="fraction")

    def __attrs_post_init__(self) -> None:
        pf.one_of(self, "pump_efficiency", "turbine_efficiency", required=False)


@attrs.frozen(kw_only=True, eq=False)
class Series(Driven):
    velocity: Any = pf.quantity("m/s", default=None)
    pipes: tuple[pf.Pipe, ...]


@attrs.frozen(kw_only=True, eq=False)
class Branch:
    pipes: tuple[pf.Pipe, ...]


@attrs.frozen(kw_only=True, eq=False)
class Parallel(Driven):
    branches: tuple[Branch, ...]


@attrs.frozen(kw_only=True, eq=False)
class OperatingPoint(Piped):
    pump: pf.Pump
    pipes: tuple[pf.Pipe, ...]


@attrs.frozen(kw_only=True, eq=False)
class OpenChannel(Flowing):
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
    pressure: Any = pf.quantity("Pa", allow="non_negative", datum="gauge")
    allowable_stress: Any = pf.quantity("Pa", allow="positive")
    diameter: Any = pf.quantity("m", allow="positive")
