"""Many problems at once: every number is a 1-D array with one element for each problem."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import attrs
import numpy as np
from numpy.typing import NDArray

import pipefriction as pf

Array: TypeAlias = NDArray[np.float64]
Index: TypeAlias = NDArray[np.intp]
Reasons: TypeAlias = NDArray[np.object_]
Wording: TypeAlias = str | Callable[[int], str]
T = TypeVar("T")


class Elementwise:
    """Marks a record whose arrays `take` may cut."""

    __slots__ = ()


def take(value: T, at: Index) -> T:
    """The same record for some of the problems. An index may repeat."""
    part: Any = value
    if isinstance(value, np.ndarray):
        part = value[at]
    elif isinstance(value, tuple):
        part = tuple(take(item, at) for item in value)
    elif isinstance(value, Elementwise | pf.Fitting):
        fields = {name: take(item, at) for name, item in attrs.asdict(part, recurse=False).items()}
        if isinstance(value, pf.Fitting) and value.angle is not None:
            fields["angle"] = {"values": fields["angle"], "unit": "rad"}  # An angle is never bare.
        part = type(value)(**fields)
    return part  # type: ignore[no-any-return]


def reasons(unsolved: Any, *causes: tuple[Any, Wording]) -> Reasons:
    """For each unsolved element, the words of the first cause that holds there; "" for the others."""
    found = np.empty(unsolved.size, dtype=object)
    found.fill("")
    for where, wording in causes:
        for at in np.flatnonzero(unsolved & where).tolist():
            found[at] = wording if isinstance(wording, str) else wording(at)
        unsolved = unsolved & ~np.asarray(where)
    return found
