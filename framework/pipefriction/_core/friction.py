"""The friction factor in every regime: 64/Re, a turbulent correlation, and the bridge between them."""

import math
from numbers import Real
from typing import Any

import attrs
import numpy as np

from pipefriction._base.arrays import Array, Mask
from pipefriction._base.errors import (
    InputError,
    PipeFrictionWarning,
    RangeWarning,
    TransitionWarning,
    warn_once_each,
)
from pipefriction._base.names import check_choice
from pipefriction._base.text import point_text, short_number, span_text
from pipefriction._core.colebrook_kernel import colebrook_point
from pipefriction._core.correlation import CONVENTIONS, Correlation, Formula, darcy_or_error, within
from pipefriction._core.flow_arguments import flow_arguments
from pipefriction._core.quantities import caution, refuse
from pipefriction._core.registry import Registry, find_correlation
from pipefriction.constants import LAMINAR_LIMIT, TURBULENT_LIMIT

_TRANSITIONS = {
    "interpolate": "f is interpolated between the two laws",
    "laminar": "f is the laminar value",
    "turbulent": "f is the turbulent value",
    "raise": 'choose transition="interpolate", "laminar" or "turbulent" to get a value',
}
_REGIMES = np.array(["", "laminar", "transitional", "turbulent"], dtype=object)


def _transition(transition: str) -> str:
    return check_choice("transition", transition, _TRANSITIONS)


@attrs.frozen
class FrictionLaw:
    """A correlation with the rules for the other regimes: `friction_factor` taken apart, for solvers.

    A root finder calls `darcy`, which is silent, and asks `warnings` about its final answer alone.
    The methods take float arrays that broadcast together, and do not check them.
    """

    correlation: Correlation = attrs.field(validator=attrs.validators.instance_of(Correlation))
    transition: str = attrs.field(default="interpolate", converter=_transition, kw_only=True)
    laminar_limit: float = attrs.field(default=LAMINAR_LIMIT, kw_only=True)
    turbulent_limit: float = attrs.field(default=TURBULENT_LIMIT, kw_only=True)

    def __attrs_post_init__(self) -> None:
        low, high = self.laminar_limit, self.turbulent_limit
        if not (all(isinstance(limit, Real) for limit in (low, high)) and 0 < low <= high < math.inf):
            raise InputError(
                f"laminar_limit is {low!r} and turbulent_limit is {high!r}; "
                "they must be finite numbers with 0 < laminar_limit <= turbulent_limit"
            )

    def regime(self, re: Array) -> Any:
        """An array of "laminar", "transitional" or "turbulent"; "" for NaN."""
        beyond = re > self.laminar_limit
        return _REGIMES[(re <= self.laminar_limit) + 2 * beyond + (beyond & (re >= self.turbulent_limit))]

    def turbulent_share(self, re: Array) -> Array:
        """The turbulent law's weight: 0 in laminar flow, 1 in turbulent flow, rising across the bridge."""
        if self.transition == "laminar":
            return np.asarray((re >= self.turbulent_limit) & (re > self.laminar_limit), dtype=float)
        if self.transition == "turbulent" or self.laminar_limit == self.turbulent_limit:
            return np.asarray(re > self.laminar_limit, dtype=float)
        inside = np.clip(re, self.laminar_limit, self.turbulent_limit)
        share = np.log(inside / self.laminar_limit) / math.log(self.turbulent_limit / self.laminar_limit)
        return np.where(re >= self.turbulent_limit, 1.0, share)

    def darcy(self, re: Array, rel_roughness: Array) -> Array:
        """The Darcy factor; NaN where the correlation has no usable value. "raise" interpolates here."""
        shape = np.broadcast_shapes(np.shape(re), np.shape(rel_roughness))
        re, rel_roughness = (np.broadcast_to(x, shape).astype(float).ravel() for x in (re, rel_roughness))
        if self.correlation.kind == "all_regime" or np.all(re > self.turbulent_limit):
            return self._correlated(re, rel_roughness).reshape(shape)
        with np.errstate(divide="ignore", over="ignore"):
            darcy = np.where(np.isnan(rel_roughness), np.nan, 64 / re)
        share = self.turbulent_share(re)
        used = share > 0
        re, share = re[used], share[used]
        turbulent = self._correlated(np.where(share < 1, self.turbulent_limit, re), rel_roughness[used])
        darcy[used] = (64 / self.laminar_limit) ** (1 - share) * turbulent**share
        return darcy.reshape(shape)

    def warnings(self, re: Array, rel_roughness: Array) -> list[PipeFrictionWarning]:
        """What a user should be told of these points: at most one warning of each kind, returned, not given.

        With transition="raise", a point in the transition zone is an `InputError`.
        """
        re, rel_roughness = (np.ravel(x) for x in np.broadcast_arrays(re, rel_roughness))
        known = ~np.isnan(re + rel_roughness)
        return self._transition_warning(re, known) + self._range_warning(re, rel_roughness, known)

    def _correlated(self, re: Array, rel_roughness: Array) -> Array:
        darcy = darcy_or_error(self.correlation, re, rel_roughness)
        darcy[(darcy <= 0) | (darcy == math.inf)] = np.nan
        return darcy

    def _transition_warning(self, re: Array, known: Mask) -> list[PipeFrictionWarning]:
        if self.correlation.kind == "all_regime":
            return []
        between = known & (re > self.laminar_limit) & (re < self.turbulent_limit)
        zone = span_text((self.laminar_limit, self.turbulent_limit))

        def describe(at: int) -> str:
            return (
                f"Re {short_number(re[at], 6)} is in the transition zone, {zone}, where no law is reliable; "
                f"{_TRANSITIONS[self.transition]}"
            )

        if self.transition == "raise":
            refuse(between, describe)
        return caution(between, describe, TransitionWarning)

    def _range_warning(self, re: Array, rel_roughness: Array, known: Mask) -> list[PipeFrictionWarning]:
        record = self.correlation
        outside_re, used = ~within(re, record.re), known
        if record.kind != "all_regime":
            # Below the turbulent limit the transition warning already says that Re is too low.
            outside_re &= re >= self.turbulent_limit
            used = known & (self.turbulent_share(re) > 0)
        spans = {"Re": record.re, "eps/D": record.rel_roughness}
        claimed = ", ".join(f"{label} {span_text(span)}" for label, span in spans.items() if span)
        return caution(
            used & (outside_re | ~within(rel_roughness, record.rel_roughness)),
            lambda at: f"{_point(re, rel_roughness, at)} is outside the range of {record.name}: {claimed}",
            RangeWarning,
        )


def _point(re: Array, rel_roughness: Array, at: int) -> str:
    return point_text(re[at], rel_roughness[at], 6)


def friction_factor(
    re: Any,
    rel_roughness: Any = 0.0,
    *,
    correlation: str | Correlation | Formula = "colebrook",
    convention: str = "darcy",
    transition: str = "interpolate",
    laminar_limit: float = LAMINAR_LIMIT,
    turbulent_limit: float = TURBULENT_LIMIT,
    registry: Registry | None = None,
) -> Any:
    """The friction factor: 64/Re up to the laminar limit, the correlation from the turbulent limit.

    Between the limits, `transition` is "interpolate" (a straight line on the Moody chart), "laminar",
    "turbulent" or "raise". An all-regime correlation is used as it is at every Re.
    Scalars give a float, lists and arrays broadcast, and a Series keeps its index.
    """
    # One ordinary point is the commonest call, and numpy's overhead would be fifty times its work.
    if (
        isinstance(re, float)
        and isinstance(rel_roughness, float)
        and 4e3 <= re <= 1e8
        and 0.0 <= rel_roughness <= 0.05
        and correlation == "colebrook"
        and convention == "darcy"
        and transition == "interpolate"
        and laminar_limit is LAMINAR_LIMIT
        and turbulent_limit is TURBULENT_LIMIT
    ):
        return colebrook_point(re, rel_roughness)

    scale = 0.25 if check_choice("convention", convention, CONVENTIONS) == "fanning" else 1.0
    law = FrictionLaw(
        find_correlation(correlation, registry),
        transition=transition,
        laminar_limit=laminar_limit,
        turbulent_limit=turbulent_limit,
    )
    re, rel_roughness, layout = flow_arguments(re, rel_roughness)
    found = law.warnings(re, rel_roughness)
    darcy = law.darcy(re, rel_roughness)
    found += caution(
        np.isnan(darcy) & ~np.isnan(re + rel_roughness),
        lambda at: (
            f"{law.correlation.name} has no finite, positive value at {_point(re, rel_roughness, at)}; "
            "the result there is NaN"
        ),
        RangeWarning,
    )
    warn_once_each(found)
    return layout.restore(darcy * scale)
