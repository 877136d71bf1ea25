"""The hardware of a problem: pipes, their sections and pumps."""

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from pipefriction._base.errors import InputError
from pipefriction._base.names import check_choice
from pipefriction._core.fitting import Fitting
from pipefriction._core.quantities import one_of, quantity, refuse
from pipefriction._piping.sizes import as_nominal_size, pipe_size, schedule_name
from pipefriction._piping.structuring import structure


def _method(method: str) -> str:
    return check_choice("method", method, ("effective", "hydraulic"))


@attrs.frozen(kw_only=True, eq=False)
class Section:
    """A cross-section: its `shape` and that shape's dimensions. The solver says which shapes it knows.

    `method` is "effective" (Jones's laminar-equivalent diameter) or "hydraulic". `side_slope` is the
    horizontal run of a channel's side for each unit of height.
    """

    shape: str
    width: Any = quantity("m", default=None, allow="positive")
    height: Any = quantity("m", default=None, allow="positive")
    gap: Any = quantity("m", default=None, allow="positive")
    diameter: Any = quantity("m", default=None, allow="positive")
    outer_diameter: Any = quantity("m", default=None, allow="positive")
    inner_diameter: Any = quantity("m", default=None, allow="positive")
    side_slope: Any = quantity(default=None, allow="non_negative")
    area: Any = quantity("m2", default=None, allow="positive")
    perimeter: Any = quantity("m", default=None, allow="positive")
    laminar_constant: Any = quantity(default=None, allow="positive")
    method: str | None = attrs.field(default=None, converter=attrs.converters.optional(_method))


def _section(section: Any) -> Section | None:
    found: Section | None = structure(section, Section | None, "section")
    return found


def _fittings(fittings: Any) -> tuple[Fitting, ...]:
    if isinstance(fittings, Mapping):
        return tuple(
            structure(
                {"id": name, **(given if _has_parameters(given) else {"count": given})},
                Fitting,
                f"fittings.{name}",
            )
            for name, given in fittings.items()
        )
    if isinstance(fittings, list | tuple):
        fittings = [{"id": item} if isinstance(item, str) else item for item in fittings]
    found: tuple[Fitting, ...] = structure(fittings, tuple[Fitting, ...], "fittings")
    return found


def _has_parameters(given: Any) -> bool:
    return isinstance(given, Mapping) and "values" not in given


@attrs.frozen(kw_only=True, eq=False)
class Pipe:
    """One straight run of one bore, with its fittings. Leave out what is to be solved for.

    Args:
        diameter, nominal_size with schedule, or section: the bore.
        roughness, material (with condition and database), or darcy: the wall. There is no default.
        rise or angle: how far the outlet is above the inlet, or the slope above the horizontal.
        k: a sum of loss coefficients on this pipe's velocity, besides those of `fittings`.
        fittings: `{id: count}`, or a list of ids, `Fitting` records or their keys.
    """

    length: Any = quantity("m", default=None, allow="non_negative")
    diameter: Any = quantity("m", default=None, allow="positive")
    nominal_size: Any = attrs.field(
        default=None, converter=attrs.converters.optional(as_nominal_size), metadata={"broadcast": True}
    )
    schedule: str | None = attrs.field(default=None, converter=attrs.converters.optional(schedule_name))
    section: Section | None = attrs.field(default=None, converter=_section)
    roughness: Any = quantity("m", default=None, allow="non_negative")
    material: str | None = None
    condition: str | None = None
    database: Any = None
    darcy: Any = quantity(default=None, allow="positive")
    rise: Any = quantity("m", default=None)
    angle: Any = quantity("rad", default=None)
    k: Any = quantity(default=None, allow="non_negative")
    fittings: tuple[Fitting, ...] = attrs.field(default=(), converter=_fittings)

    def __attrs_post_init__(self) -> None:
        one_of(self, "diameter", "section", "schedule", required=False)
        one_of(self, "roughness", "material", "darcy", required=False)
        one_of(self, "rise", "angle", required=False)
        if self.nominal_size is not None and self.diameter is None:
            if self.schedule is None:
                raise InputError("schedule is missing; nominal_size alone does not fix the bore")
            pipe_size(self.nominal_size, self.schedule)
        for key in ("condition", "database"):
            if self.material is None and getattr(self, key) is not None:
                raise InputError(f"{key} is given without material")
        if self.angle is not None:
            degrees = np.degrees(np.ravel(self.angle))
            refuse(
                abs(degrees) > 90 + 1e-9, lambda at: f"angle is {degrees[at]:g} deg; it must be -90 to 90 deg"
            )

    @property
    def inner_diameter(self) -> Any:
        """The bore in m, as given or from the table of sizes; None for a section or an unknown bore."""
        if self.diameter is None and self.nominal_size is not None and self.schedule is not None:
            return pipe_size(self.nominal_size, self.schedule).inner_diameter
        return self.diameter


@attrs.frozen(kw_only=True, eq=False)
class Pump:
    """A pump's tabulated curve: lists of one length, in order of rising flow."""

    flow_rate: Any = quantity("m3/s", allow="non_negative", table=True)
    head: Any = quantity("m", table=True)
    efficiency: Any = quantity(default=None, allow="non_negative", table=True)

    def __attrs_post_init__(self) -> None:
        for key in ("flow_rate", "head", "efficiency"):
            if (column := getattr(self, key)) is None:
                continue
            if np.ndim(column) != 1 or len(column) < 2 or np.isnan(column).any():
                raise InputError(f"{key} must be a list of two or more numbers, with no gaps")
            if len(column) != len(self.flow_rate):
                raise InputError(f"{key} has {len(column)} values and flow_rate has {len(self.flow_rate)}")
        if np.any(np.diff(self.flow_rate) <= 0):
            raise InputError("flow_rate must rise from each value to the next")
        if self.efficiency is not None and np.max(self.efficiency) > 1:
            raise InputError(f'efficiency reaches {np.max(self.efficiency):g}; write 75 % as 0.75 or "75 %"')
