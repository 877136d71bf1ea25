"""What a formula costs: its logarithms, exponentials and fractional powers, and its time."""

import time
from collections.abc import Callable
from typing import Any, NoReturn

import attrs
import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from pipefriction._base.arrays import Array
from pipefriction._base.errors import FOREIGN_FAULTS
from pipefriction._core.correlation import Correlation, bare_darcy

_COSTLY = {np.log, np.log10, np.log2, np.log1p, np.exp, np.exp2, np.expm1, np.cbrt}
_OTHER_BASE: dict[np.ufunc, np.ufunc] = {np.log: np.log10, np.log10: np.log}
_POWERS = {np.power, np.float_power}
_FREE = {
    *(np.add, np.subtract, np.multiply, np.divide, np.negative, np.positive, np.reciprocal),
    *(np.sqrt, np.square, np.hypot, np.absolute, np.fabs, np.sign, np.copysign, np.floor, np.ceil),
    *(np.maximum, np.minimum, np.fmax, np.fmin, np.isnan, np.isfinite, np.isinf),
    *(np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal),
    *(np.logical_and, np.logical_or, np.logical_not, np.bitwise_and, np.bitwise_or, np.invert),
}
_SELECTING: set[Callable[..., Any]] = {np.where, np.clip, np.copy}
_CONSTANT: set[Callable[..., Any]] = {np.zeros_like, np.ones_like, np.full_like}


@attrs.define
class _Trace:
    calls: int = 0
    lost: bool = False
    logarithms: int = 0
    swapped: int | None = None

    def lose(self) -> NoReturn:
        # Remembered as well as raised, because the formula may catch the error and carry on unseen.
        self.lost = True
        raise TypeError("this operation cannot be traced")


class _Traced(NDArrayOperatorsMixin):
    """Stands in for an array and counts what is done to it.

    It is no ndarray subclass, since `np.asarray` would strip that and the count would be too low.
    Whatever it does not know, such as a branch or a special function, loses the trace.
    """

    def __init__(self, values: Any, trace: _Trace, varies: bool) -> None:
        self.values, self.trace, self.varies = values, trace, varies

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        (out,) = options.pop("out", (None,))[:1]
        known = method == "__call__" and (ufunc in _COSTLY or ufunc in _POWERS or ufunc in _FREE)
        if not known or options or not (out is None or isinstance(out, _Traced)):
            self.trace.lose()
        if ufunc in _OTHER_BASE:
            self.trace.logarithms += 1
            ufunc = _OTHER_BASE[ufunc] if self.trace.logarithms == self.trace.swapped else ufunc
        result = self._apply(ufunc, inputs)
        if result.varies and (ufunc in _COSTLY or (ufunc in _POWERS and _is_fractional(inputs[1]))):
            self.trace.calls += 1
        if out is None:
            return result
        out.values, out.varies = result.values, result.varies
        return out

    def __array_function__(self, function: Any, types: Any, inputs: Any, options: Any) -> Any:
        if function in _CONSTANT:
            return _Traced(self._apply(function, inputs).values, self.trace, any(map(_varies, inputs[1:])))
        if function not in _SELECTING or options:
            self.trace.lose()
        return self._apply(function, inputs)

    def _apply(self, function: Any, inputs: Any) -> "_Traced":
        return _Traced(function(*map(_untraced, inputs)), self.trace, any(map(_varies, inputs)))

    def _escape(self, *_: Any, **__: Any) -> NoReturn:
        self.trace.lose()

    __array__ = __bool__ = __float__ = __iter__ = __getitem__ = __setitem__ = _escape


def _untraced(value: Any) -> Any:
    return value.values if isinstance(value, _Traced) else value


def _varies(value: Any) -> bool:
    return isinstance(value, _Traced) and value.varies


def _is_fractional(exponent: Any) -> bool:
    """Whole powers are multiplications, and a half is a square root."""
    values = np.asarray(_untraced(exponent))
    return _varies(exponent) or not np.all((values % 1 == 0) | (abs(values) == 0.5))


def _run(record: Correlation, re: Array, rel_roughness: Array, trace: _Trace) -> Array | None:
    """What the function returns, or None if it cannot be traced from end to end."""
    try:
        with np.errstate(all="ignore"):
            result = record.function(_Traced(re, trace, True), _Traced(rel_roughness, trace, True))
    except FOREIGN_FAULTS:
        return None
    return np.asarray(result.values) if isinstance(result, _Traced) and not trace.lost else None


def count_calls(record: Correlation) -> int | None:
    """The costly calls in one evaluation, or None if the formula cannot be traced."""
    trace = _Trace()
    return None if _run(record, np.array([1e5, 2e6]), np.array([1e-3, 1e-4]), trace) is None else trace.calls


def with_each_logarithm_swapped(record: Correlation, re: Array, rel_roughness: Array) -> list[Array | None]:
    """What the function would return with ln and log10 exchanged in its first logarithm, its second, ..."""
    _run(record, re, rel_roughness, trace := _Trace())
    return [
        _run(record, re, rel_roughness, _Trace(swapped=at + 1)) for at in range(min(trace.logarithms, 20))
    ]


def nanoseconds_per_point(record: Correlation, re: Array, rel_roughness: Array) -> float | None:
    """The best of three runs on one thread, or None if the formula raises."""
    times = []
    for _ in range(3):
        start = time.perf_counter_ns()
        try:
            bare_darcy(record, re, rel_roughness)
        except FOREIGN_FAULTS:
            return None
        times.append(time.perf_counter_ns() - start)
    return min(times) / re.size
