"""Converted values that remember their SI unit, and any warning about how they were read.

A record's field can hold only its value, so the value itself carries these two facts. It is an ordinary
float, array or Series in every other way, and arithmetic on it gives a plain one.
"""

import functools
import sys
from collections.abc import Iterable
from typing import Any

import numpy as np

from pipefriction._base.errors import PipeFrictionWarning


class _Mark:
    _si_unit: str | None = None
    _cautions: tuple[PipeFrictionWarning, ...] = ()

    def __reduce_ex__(self, protocol: Any) -> Any:
        return marked, (unmarked(self), self._si_unit, self._cautions)


class _Float(_Mark, float):
    pass


class _Array(_Mark, np.ndarray[Any, Any]):
    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else np.asarray(array)

    def __deepcopy__(self, memo: Any) -> Any:
        return marked(np.array(self), self._si_unit, self._cautions)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


@functools.cache
def _series_class() -> Any:
    def deep_copy(self: Any, memo: Any) -> Any:
        return marked(unmarked(self).copy(), self._si_unit, self._cautions)

    return type("Series", (_Mark, sys.modules["pandas"].Series), {"__deepcopy__": deep_copy})


def marked(value: Any, unit: str | None, cautions: Iterable[PipeFrictionWarning] = ()) -> Any:
    """The float, array or Series with its SI unit, and with these warnings added to any that it has."""
    twin: Any
    if isinstance(value, np.ndarray):
        twin = value.view(_Array)
    elif isinstance(value, float | int):
        twin = _Float(value)
    elif "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].Series):
        twin = _series_class()(value)
    else:
        return value  # A DataFrame, say, cannot be marked.
    vars(twin).update(_si_unit=unit, _cautions=(*cautions_of(value), *cautions))
    return twin


def unmarked(value: Any) -> Any:
    if not isinstance(value, _Mark):
        return value
    if isinstance(value, np.ndarray):
        return np.asarray(value)
    return float(value) if isinstance(value, float) else sys.modules["pandas"].Series(value)


def unit_of(value: object) -> str | None:
    """The SI unit that the value is known to be in. None for a bare number."""
    return value._si_unit if isinstance(value, _Mark) else None


def cautions_of(value: object) -> tuple[PipeFrictionWarning, ...]:
    return value._cautions if isinstance(value, _Mark) else ()
