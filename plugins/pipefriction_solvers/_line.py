"""Pipes in series with a fluid in them, and their energy balance."""

from functools import cached_property
from typing import Any

import attrs
import numpy as np

import pipefriction as pf
from pipefriction_solvers._elements import Array, Elementwise

# Grains of half the bore would close the pipe.
BLOCKING_ROUGHNESS = 0.5
_LAMINAR_ALPHA = 2.0


@attrs.frozen
class Priced(Elementwise):
    fitting: pf.Fitting
    model: pf.FittingModel


@attrs.frozen(kw_only=True)
class Run(Elementwise):
    """One pipe in SI. What is None is absent, or is the unknown. `diameter` is the hydraulic diameter."""

    place: str
    length: Any = None
    diameter: Any = None
    section_area: Any = None
    jones_factor: Any = None
    nominal_size: Any = None
    roughness: Any = None
    material: pf.Roughness | None = None
    darcy: Any = None
    rise: Any = None
    sine: Any = None
    k: Any = None
    fittings: tuple[Priced, ...] = ()

    @property
    def area(self) -> Any:
        return np.pi / 4 * self.diameter**2 if self.section_area is None else self.section_area

    @property
    def climb(self) -> Any:
        return self.length * self.sine if self.sine is not None else 0.0 if self.rise is None else self.rise

    def roughness_in(self, diameter: Array) -> Any:
        fit = self.material and self.material.by_diameter
        return fit(diameter) if fit else self.roughness

    def lacks(self, key: str) -> bool:
        return getattr(self, key) is None and not (key == "roughness" and self.darcy is not None)


@attrs.frozen(kw_only=True)
class Line(Elementwise):
    """The flow is signed, and is given either as `flow_rate` or as the first pipe's `velocity`."""

    runs: tuple[Run, ...]
    law: pf.FrictionLaw
    gravity: Array
    density: Array
    kinematic_viscosity: Any
    turbulent_alpha: Any = 1.0
    from_tank: bool = False
    into_tank: bool = False
    flow_rate: Any = None
    velocity: Any = None

    def filled(self, key: str, values: Any, **more: Any) -> "Line":
        """With the unknown set: on the line itself, or on each pipe that lacks it."""
        if key in ("flow_rate", "kinematic_viscosity"):
            return attrs.evolve(self, **{key: values})
        runs = (attrs.evolve(run, **{key: values}, **more) if run.lacks(key) else run for run in self.runs)
        return attrs.evolve(self, runs=tuple(runs))

    @property
    def rise(self) -> Any:
        return sum(run.climb for run in self.runs)

    @property
    def changes_velocity(self) -> bool:
        return self.from_tank != self.into_tank or (not self.from_tank and len(self.runs) > 1)


class PipeFlow:
    """The flow in one pipe. Each quantity is worked out when first asked for, since a search needs few."""

    def __init__(self, line: Line, run: Run, flow_rate: Array) -> None:
        self.line, self.run = line, run
        self.velocity: Array = np.where(flow_rate == 0, 0, flow_rate / run.area)
        viscosity = line.kinematic_viscosity
        self.re: Any = None if viscosity is None else np.abs(self.velocity) * run.diameter / viscosity
        self.velocity_head: Array = self.velocity**2 / (2 * line.gravity)

    def _for_law(self, re: Array, diameter: Array) -> tuple[Array, Array]:
        """Re and eps/D of the round pipe that has the same friction; NaN where there is none."""
        ratio = self.run.roughness_in(diameter) / diameter
        blocked = ratio >= BLOCKING_ROUGHNESS
        if self.run.jones_factor is not None:
            re, ratio = re * self.run.jones_factor, ratio / self.run.jones_factor
        return np.where(blocked | (re == 0) | (re == np.inf), np.nan, re), ratio

    @cached_property
    def law_arguments(self) -> tuple[Array, Array]:
        return self._for_law(self.re, self.run.diameter)

    @cached_property
    def effective_re(self) -> Any:
        return (
            self.re if self.re is None or self.run.jones_factor is None else self.re * self.run.jones_factor
        )

    @cached_property
    def darcy(self) -> Any:
        return self.line.law.darcy(*self.law_arguments) if self.run.darcy is None else self.run.darcy

    @cached_property
    def turbulent_share(self) -> Any:
        return 1.0 if self.re is None else self.line.law.turbulent_share(self.effective_re)

    @cached_property
    def kinetic_head(self) -> Any:
        alpha = _LAMINAR_ALPHA + (self.line.turbulent_alpha - _LAMINAR_ALPHA) * self.turbulent_share
        return alpha * self.velocity_head

    @cached_property
    def local(self) -> pf.LocalFlow:
        def friction(re: Array, diameter: Array) -> Array:
            return self.line.law.darcy(*self._for_law(re, diameter))

        return pf.LocalFlow(
            re=self.re,
            diameter=self.run.diameter,
            nominal_size=self.run.nominal_size,
            darcy=self.darcy,
            friction=friction if self.run.darcy is None else None,
        )

    @cached_property
    def fitting_ks(self) -> list[Array]:
        return [priced.model.k(priced.fitting, self.local) for priced in self.run.fittings]

    @cached_property
    def k(self) -> Any:
        counted = (
            priced.fitting.count * k for priced, k in zip(self.run.fittings, self.fitting_ks, strict=True)
        )
        return sum(counted, 0.0 if self.run.k is None else self.run.k)

    @cached_property
    def friction_k(self) -> Any:
        return self.darcy * self.run.length / self.run.diameter

    def loss(self, k: Any) -> Array:
        """Signed like the flow. At rest it is zero, though f and some K have no value there."""
        return np.where(self.velocity == 0, 0, np.copysign(k * self.velocity_head, self.velocity))


class Balance:
    """head = rise + head loss + gain in velocity head, from inlet to outlet, whichever way it flows."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self.flow_rate = line.velocity * line.runs[0].area if line.flow_rate is None else line.flow_rate
        self.pipes = [PipeFlow(line, run, self.flow_rate) for run in line.runs]

    @cached_property
    def head_loss(self) -> Any:
        return sum(pipe.loss(pipe.friction_k + pipe.k) for pipe in self.pipes)

    @cached_property
    def inlet_kinetic_head(self) -> Any:
        return 0.0 if self.line.from_tank else self.pipes[0].kinetic_head

    @cached_property
    def gain(self) -> Any:
        if not self.line.changes_velocity:
            return 0.0
        return (0.0 if self.line.into_tank else self.pipes[-1].kinetic_head) - self.inlet_kinetic_head

    @cached_property
    def head(self) -> Any:
        return self.line.rise + self.head_loss + self.gain


@attrs.frozen
class Drive(Elementwise):
    """What the flow has to use up: a head loss alone, or a head that also pays for rise and velocity."""

    value: Array
    is_head: bool

    def spare(self, line: Line) -> Any:
        return self.value - line.rise if self.is_head else self.value

    def miss(self, line: Line) -> Array:
        """The logarithm of the head that the line needs over the head that it has, along the flow."""
        balance = Balance(line)
        direction = np.sign(balance.flow_rate)
        needs, has = np.abs(balance.head_loss), direction * self.spare(line)
        needs, has = needs + np.maximum(-has, 0), np.maximum(has, 0)
        if self.is_head and line.changes_velocity:
            gain = direction * balance.gain
            needs, has = needs + np.maximum(gain, 0), has + np.maximum(-gain, 0)
        miss: Array = np.clip(np.log(needs / has), -1e3, 1e3)
        return miss
