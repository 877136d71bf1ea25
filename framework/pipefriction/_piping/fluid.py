"""The fluid of a problem, by its properties or by name."""

import functools
from typing import Any

import attrs
import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._base.errors import InputError
from pipefriction._base.names import unknown_name
from pipefriction._core.quantities import one_of, output, quantity, refuse
from pipefriction.constants import ATMOSPHERE, STANDARD_GRAVITY

_WATER_DENSITY = 1000.0
_HEAVIEST = 25  # The specific gravity of osmium is 22.6.
# Liquid hydrogen, the lightest liquid, is 71 kg/m3.
_DENSEST_SURE_GAS = 60.0


@attrs.frozen(kw_only=True)
class FluidProperties:
    """What a solver needs of a fluid. The viscosities are None if the user gave neither.

    `is_vapour` marks a gas that is a liquid at room conditions, such as steam.
    """

    density: Any = output("kg/m3")
    viscosity: Any = output("Pa s")
    kinematic_viscosity: Any = output("m2/s")
    pressure: Any = output("Pa")
    is_gas: Any = None
    is_vapour: Any = False


@attrs.frozen(kw_only=True, eq=False)
class Fluid:
    """A density and a viscosity, each in one of its forms, or a CoolProp `name` with a `temperature`.

    `specific_gravity` is relative to 1000 kg/m3. `pressure` is absolute.
    """

    density: Any = quantity("kg/m3", default=None, allow="positive")
    specific_gravity: Any = quantity(default=None, allow="positive")
    specific_weight: Any = quantity("N/m3", default=None, allow="positive")
    viscosity: Any = quantity("Pa s", default=None, allow="positive")
    kinematic_viscosity: Any = quantity("m2/s", default=None, allow="positive")
    name: str | None = None
    temperature: Any = quantity("K", default=None, allow="positive")
    pressure: Any = quantity("Pa", default=None, allow="positive", datum="absolute")

    def __attrs_post_init__(self) -> None:
        one_of(self, "density", "specific_gravity", "specific_weight", "name")
        one_of(self, "viscosity", "kinematic_viscosity", "name", required=False)
        if self.name is not None and self.temperature is None:
            raise InputError('temperature is missing; a fluid given by name needs one, such as "20 degC"')
        if self.name is None and self.temperature is not None:
            raise InputError("temperature has no effect unless the fluid is given by name; leave it out")
        if self.specific_gravity is not None:
            ratio = np.ravel(self.specific_gravity)
            refuse(
                ratio > _HEAVIEST,
                lambda at: f"specific_gravity is {ratio[at]:g}, and water's is 1; did you mean density?",
            )

    def properties(self, gravity: Any = STANDARD_GRAVITY, gauge_pressure: Any = 0.0) -> FluidProperties:
        """In SI. If the fluid has no `pressure` of its own, it is at one atmosphere plus `gauge_pressure`."""
        pressure = ATMOSPHERE + gauge_pressure if self.pressure is None else self.pressure
        viscosity, kinematic = self.viscosity, self.kinematic_viscosity
        if self.name is not None:
            density, viscosity, is_gas = _from_coolprop(self.name, self.temperature, pressure)
        else:
            density = self.density
            if self.specific_gravity is not None:
                density = self.specific_gravity * _WATER_DENSITY
            elif self.specific_weight is not None:
                density = self.specific_weight / gravity
            is_gas = density < _DENSEST_SURE_GAS
        if viscosity is not None:
            kinematic = viscosity / density
        elif kinematic is not None:
            viscosity = kinematic * density
        return FluidProperties(
            density=density,
            viscosity=viscosity,
            kinematic_viscosity=kinematic,
            pressure=pressure,
            is_gas=is_gas,
            is_vapour=is_gas & (self.name is not None and _is_liquid_in_a_room(self.name)),
        )


def _coolprop() -> Any:
    try:
        from CoolProp import CoolProp
    except ImportError:
        raise InputError(
            'fluid.name needs CoolProp. Install it with: pip install "pipefriction[properties]" '
            "(or pip install CoolProp), or give density and viscosity"
        ) from None
    return CoolProp


@functools.cache
def _pure_fluids() -> dict[str, str]:
    coolprop = _coolprop()
    return {name.casefold(): name for name in coolprop.get_global_param_string("FluidsList").split(",")}


def _coolprop_name(name: str) -> str:
    known = _pure_fluids().get("".join(str(name).casefold().split()), str(name)[:200])
    try:
        _coolprop().PropsSI("Tmin", known)
    except ValueError:
        raise unknown_name(
            "fluid.name",
            name,
            list(_pure_fluids().values()),
            "The names are CoolProp's; sea water is INCOMP::MITSW[0.035].",
        ) from None
    return known


def _is_liquid_in_a_room(name: str) -> bool:
    return bool(_coolprop().PhaseSI("T", 293.15, "P", ATMOSPHERE, _coolprop_name(name)) == "liquid")


def _from_coolprop(name: str, temperature: Any, pressure: Any) -> tuple[Any, Any, Any]:
    coolprop, fluid = _coolprop(), _coolprop_name(name)
    kelvin, pascal = np.broadcast_arrays(temperature, pressure)
    # Each distinct state once: a million pipes often share a few temperatures.
    states, which = np.unique((kelvin + 1j * pascal).ravel(), return_inverse=True)
    faults: dict[int, str] = {}
    found: Array = np.full((states.size, 2), np.nan)
    is_gas = np.zeros(states.size, dtype=bool)
    for at, state in enumerate(states):
        if np.isnan(state):
            continue
        conditions = ("T", state.real, "P", state.imag, fluid)
        try:
            found[at] = [coolprop.PropsSI(wanted, *conditions) for wanted in ("D", "V")]
        except ValueError as fault:
            cause = str(fault).partition(" : PropsSI")[0][:200]
            faults[at] = (
                f"fluid: CoolProp has no values for {fluid} at {state.real:g} K, {state.imag:g} Pa: {cause}"
            )
        is_gas[at] = coolprop.PhaseSI(*conditions) in ("gas", "supercritical_gas", "supercritical")
    refuse(np.isin(which, list(faults)), lambda at: faults[which[at]])
    density, viscosity, gas = (values[which].reshape(kelvin.shape)[()] for values in (*found.T, is_gas))
    return density, viscosity, gas
