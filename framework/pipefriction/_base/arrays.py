"""Numbers in and out: scalars give floats, lists give arrays, a Series gives a Series."""

import sys
from collections.abc import Callable
from typing import Any, TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

from pipefriction._base.errors import InputError

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]


def is_series(value: object) -> bool:
    # Whoever passes a Series has imported pandas; nobody else should pay for that import.
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.Series)


def is_quantity(value: object) -> bool:
    pint = sys.modules.get("pint")
    return pint is not None and isinstance(value, pint.Quantity)


def as_numbers(value: Any, name: str) -> Array:
    """A dimensionless argument as a float array. Missing entries become NaN."""
    if is_quantity(value):
        if not value.dimensionless:
            raise InputError(f"{name} is in {value.units}; it must be dimensionless")
        # Not .magnitude: 0.045 mm / 0.05 m is 0.9 mm/m.
        value = value.m_as("dimensionless")
    try:
        if is_series(value):
            value = value.to_numpy(dtype=object, na_value=np.nan) if value.hasnans else value.to_numpy()
        elif type(value) is not np.ndarray and isinstance(value, np.ndarray) and np.ma.is_masked(value):
            value = np.ma.filled(value.astype(float), np.nan)
        elif isinstance(value, list | tuple) and value and is_quantity(value[0]):
            value = [as_numbers(item, name) for item in value]
        array = np.asarray(value)
        if value is not None and array.dtype.kind in "fiuO":
            return array.astype(np.float64, copy=False)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} is {value!r:.80}; it must be a real number or an array of real numbers")


def require(values: Array, name: str, allowed: Callable[[Any], Any], rule: str) -> None:
    """Refuse the first value outside an interval. NaN passes, since it marks a missing value."""
    if values.size == 0 or (allowed(values.min()) and allowed(values.max())):
        return
    refused = ~(allowed(values) | np.isnan(values))
    if refused.any():
        place = tuple(int(i) for i in np.argwhere(refused)[0])
        where = f"{name}{list(place)}" if place else name
        raise InputError(f"{where} is {values[place]:g}; it must be {rule}")


@attrs.frozen
class Layout:
    """The shape, and the pandas index if there is one, that results must take to match the arguments."""

    shape: tuple[int, ...]
    index: Any = None

    @classmethod
    def of(cls, given: dict[str, Any], arrays: dict[str, Array]) -> "Layout":
        """From the arguments as given and as arrays, both by name."""
        try:
            shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        except ValueError:
            shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.shape)
            raise InputError(f"these shapes do not broadcast together: {shapes}") from None
        indexes = {name: value.index for name, value in given.items() if is_series(value)}
        index = next(iter(indexes.values()), None)
        if not all(other.equals(index) for other in indexes.values()):
            raise InputError(f"the Series {' and '.join(indexes)} have different indexes; align them first")
        return cls(shape, index if index is not None and shape == (len(index),) else None)

    def flatten(self, array: Array) -> Array:
        return np.broadcast_to(array, self.shape).reshape(-1)

    def restore(self, flat: NDArray[Any]) -> Any:
        if not self.shape:
            return flat.item()
        if self.index is not None:
            return sys.modules["pandas"].Series(flat, index=self.index)
        return flat.reshape(self.shape)


def read_only(array: Array) -> Array:
    view = array.view()
    view.flags.writeable = False
    return view
