"""The records of fitting losses: a fitting, the flow through it, and a model that gives its K."""

import functools
import math
from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import Any

import attrs
import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._base.errors import (
    FOREIGN_FAULTS,
    InputError,
    PipeFrictionWarning,
    PluginError,
    RangeWarning,
    describe_fault,
)
from pipefriction._base.names import check_choice, name_key
from pipefriction._base.text import short_number, span_text
from pipefriction._core.quantities import caution, quantity, refuse
from pipefriction._core.record import Record, as_names, as_text

INCH = 0.0254
PARAMETERS = ("angle", "other_diameter", "seat_diameter", "cv", "kv", "k")
_WIDEST_BORE = 20  # m
_LARGEST_NPS = 80
_MAX_NPS_PER_BORE = 4  # The thickest standard wall gives 2.


def fitting_key(fitting_id: str) -> str:
    if not isinstance(fitting_id, str) or not fitting_id.strip():
        raise InputError(f"id is {fitting_id!r:.80}; it must be the name of a fitting")
    return "_".join(name_key(fitting_id).split())


@attrs.frozen(kw_only=True, eq=False)
class Fitting:
    """A fitting in a pipe. A model sees the parameters in SI, as arrays; those not given are None.

    Args:
        angle: the full included angle of a cone or of a valve's taper.
        other_diameter: the bore on the far side of a contraction or expansion.
        seat_diameter: the seat of a reduced-bore valve.
        cv, kv: a valve's flow coefficient, in US gal/min at 1 psi or in m3/h at 1 bar.
        k: a loss coefficient from elsewhere, such as a data sheet.
        bore: the fitting's own bore, if it is not the pipe's. It is priced there and K is moved to the pipe.
    """

    id: str = attrs.field(converter=fitting_key, kw_only=False)
    count: Any = quantity(default=1, allow="count")
    angle: Any = quantity("rad", default=None, allow="positive")
    other_diameter: Any = quantity("m", default=None, allow="positive")
    seat_diameter: Any = quantity("m", default=None, allow="positive")
    cv: Any = quantity(default=None, allow="positive")
    kv: Any = quantity(default=None, allow="positive")
    k: Any = quantity(default=None, allow="non_negative")
    bore: Any = quantity("m", default=None, allow="positive")

    def __attrs_post_init__(self) -> None:
        if self.angle is not None:
            degrees = np.degrees(np.ravel(self.angle))
            refuse(
                degrees > 180 + 1e-9, lambda at: f"angle is {degrees[at]:g} deg; it must be at most 180 deg"
            )

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters that are given."""
        return tuple(name for name in PARAMETERS if getattr(self, name) is not None)


def _parameter_names(names: str | Iterable[str]) -> tuple[str, ...]:
    return tuple(check_choice("parameter", name, PARAMETERS) for name in as_names(names))


@attrs.frozen(kw_only=True, eq=False)
class FittingType:
    """What a model says of one fitting that it prices.

    Args:
        requires, accepts: the parameters of `Fitting` that must be given, and those that may be.
        example: values of them that suit a bore of 50 mm, such as `{"cv": 40}`.
        refers_to: the bore whose velocity K multiplies, in words.
        nominal_sizes: the range of NPS that the model's data cover; outside it the user is warned.
        one_way: whether K holds for forward flow alone.
    """

    id: str = attrs.field(converter=fitting_key, kw_only=False)
    description: str = attrs.field(default="", converter=as_text)
    requires: tuple[str, ...] = attrs.field(default=(), converter=_parameter_names)
    accepts: tuple[str, ...] = attrs.field(default=(), converter=_parameter_names)
    example: Mapping[str, Any] = attrs.field(factory=dict)
    refers_to: str = attrs.field(default="this pipe", converter=as_text)
    nominal_sizes: tuple[float, float] | None = None
    one_way: bool = False
    note: str = attrs.field(default="", converter=as_text)


@attrs.frozen(kw_only=True, eq=False)
class LocalFlow:
    """The flow in the pipe at a fitting, as 1-D arrays of one length.

    Reading a value that the user has not given raises an `InputError` that asks for it.

    Args:
        re, diameter, darcy: the pipe's Reynolds number, bore in m and flowing Darcy factor.
        nominal_size: NPS, in inches. The bore stands in for it when it is not known.
        friction: the Darcy factor of this pipe's wall at any (re, diameter), for `in_bore`.
    """

    _re: Array | None = None
    _diameter: Array | None = None
    _nominal_size: Array | None = None
    _darcy: Array | None = None
    _friction: Callable[[Array, Array], Array] | None = attrs.field(default=None, repr=False)

    @property
    def re(self) -> Array:
        return _needed(self._re, "the Reynolds number; give re or, in a problem, the fluid's viscosity")

    @property
    def diameter(self) -> Array:
        return _needed(self._diameter, "the bore; give diameter")

    @property
    def nominal_size(self) -> Array:
        if self._nominal_size is not None:
            return self._nominal_size
        return _needed(self._diameter, "the size; give nominal_size or diameter") / INCH

    @property
    def darcy(self) -> Array:
        if self._darcy is None and self._friction:
            return self._friction(self.re, self.diameter)
        return _needed(self._darcy, "the pipe's friction factor; give darcy or roughness")

    def in_bore(self, diameter: Array) -> "LocalFlow":
        """The same flow rate in another bore, with the same wall."""
        return LocalFlow(
            re=None if self._re is None else self._re * self.diameter / diameter,
            diameter=diameter,
            darcy=None if self._friction else self._darcy,
            friction=self._friction,
        )


def _needed(values: Array | None, what: str) -> Array:
    if values is None:
        raise InputError(f"needs {what}")
    return values


def _held(fittings: Any) -> Any:
    return fittings if callable(fittings) else _types(fittings)


def _types(fittings: Any) -> tuple[FittingType, ...]:
    listed = fittings if isinstance(fittings, Iterable) and not isinstance(fittings, str) else [fittings]
    return tuple(item if isinstance(item, FittingType) else FittingType(item) for item in listed)


@attrs.frozen(kw_only=True, eq=False, slots=False)
class FittingModel(Record):
    """A method that gives loss coefficients: head loss = K V^2 / 2g, with V the velocity in `flow`.

    Args:
        function: `function(fitting, flow)` gets a `Fitting` and a `LocalFlow`, and returns the K of one
            such fitting, as a number or an array; NaN where the fitting cannot be as described.
        fittings: the ids or `FittingType` records of what it prices, or a function that returns them
            when they are first needed. `.fittings` is then a mapping from id to `FittingType`.
        re: the range of Reynolds numbers in which it holds; outside it the user is warned.
    """

    function: Callable[[Fitting, LocalFlow], Any] = attrs.field(
        validator=attrs.validators.is_callable(), repr=False
    )
    _fittings: Iterable[str | FittingType] | Callable[[], Iterable[str | FittingType]] = attrs.field(
        converter=_held, repr=False
    )
    re: tuple[float, float] | None = None
    source: str = attrs.field(default="", converter=as_text)

    @functools.cached_property
    def fittings(self) -> Mapping[str, FittingType]:
        try:
            types = _types(self._fittings() if callable(self._fittings) else self._fittings)
        except FOREIGN_FAULTS as fault:
            raise PluginError(f"the fitting model {self.name} failed: {describe_fault(fault)}") from fault
        return MappingProxyType({kind.id: kind for kind in types})

    def k(self, fitting: Fitting, flow: LocalFlow) -> Array:
        """The K of one such fitting on the bore of `flow`, with no warning: for solvers."""
        try:
            with np.errstate(all="ignore"):
                if fitting.bore is None:
                    k = self.function(fitting, flow)
                else:
                    k = (
                        self.function(fitting, flow.in_bore(fitting.bore))
                        * (flow.diameter / fitting.bore) ** 4
                    )
            known = [x for x in (flow._re, flow._diameter, flow._nominal_size, flow._darcy) if x is not None]
            if np.asarray(k).dtype.kind not in "fiu":
                raise PluginError(f"it returned {k!r:.40}, not real numbers")
            shape = np.broadcast_shapes(*map(np.shape, known)) if known else np.shape(k)
            return np.broadcast_to(np.asarray(k, dtype=float), shape)
        except InputError as error:
            raise InputError(f"{fitting.id} by the model {self.name} {error}") from None
        except FOREIGN_FAULTS as fault:
            cause = describe_fault(fault)
            raise PluginError(f"the fitting model {self.name} failed on {fitting.id}: {cause}") from fault

    def warnings(self, fitting: Fitting, flow: LocalFlow) -> list[PipeFrictionWarning]:
        """What a user should be told of this use of the model: returned, not given."""
        found = _unit_slips(fitting, flow)
        if fitting.bore is not None:
            flow = flow.in_bore(fitting.bore)
        if flow._re is not None and self.re:
            found += self._outside(fitting, "Re", flow._re, self.re)
        sized = flow._nominal_size is not None or flow._diameter is not None
        if sized and (sizes := self.fittings[fitting.id].nominal_sizes):
            found += self._outside(fitting, "NPS", flow.nominal_size, sizes)
        return found

    def _outside(
        self, fitting: Fitting, label: str, values: Array, span: tuple[float, float]
    ) -> list[PipeFrictionWarning]:
        return caution(
            ((values < span[0]) | (values > span[1])) & (values > 0) & (values < math.inf),
            lambda at: (
                f"{fitting.id} at {label} {short_number(values[at], 4)} is outside the range of "
                f"the model {self.name}: {label} {span_text(span)}"
            ),
            RangeWarning,
        )


def _unit_slips(fitting: Fitting, flow: LocalFlow) -> list[PipeFrictionWarning]:
    """Sizes that were most likely meant in millimetres."""
    bores = {"diameter": flow._diameter, "bore": fitting.bore, "other_diameter": fitting.other_diameter}
    found = []
    for name, bore in bores.items():
        if bore is not None:
            found += caution(
                bore > _WIDEST_BORE,
                f"{fitting.id}: {name} is over {_WIDEST_BORE} m. Bare numbers are metres; is it in mm?",
                RangeWarning,
            )
    if (size := flow._nominal_size) is not None:
        found += caution(
            size > (_LARGEST_NPS if flow._diameter is None else _MAX_NPS_PER_BORE * flow._diameter / INCH),
            lambda at: f'nominal_size is {size[at]:g}, which is in inches; did you mean "DN{size[at]:g}"?',
            RangeWarning,
        )
    return found
