"""Between the user's shapes and the flat arrays that solvers work on."""

import copy
import math
from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from pipefriction._base.arrays import Layout, as_numbers
from pipefriction._core.record import Record
from pipefriction._piping.structuring import place_of


def is_plain_record(value: object) -> bool:
    """Whether it is part of a problem or a result, and not one of the registry's own records."""
    return attrs.has(type(value)) and not isinstance(value, Record)


def changed(record: Any, **values: Any) -> Any:
    """A copy with other values. Unlike `attrs.evolve`, it does not convert and check them again."""
    twin = copy.copy(record)
    for name, value in values.items():
        object.__setattr__(twin, name, value)
    return twin


def _mapped(
    value: Any, change: Callable[[Any, str, bool], Any], place: str = "", broadcast: bool = False
) -> Any:
    if is_plain_record(value):
        parts = {
            field.name: _mapped(
                part, change, place_of(place, field.name), field.metadata.get("broadcast", False)
            )
            for field in attrs.fields(type(value))
            if (part := getattr(value, field.name)) is not None
        }
        return changed(value, **parts)
    if type(value) in (list, tuple):
        return type(value)(_mapped(item, change, f"{place}[{at}]") for at, item in enumerate(value))
    return change(value, place, broadcast)


def inputs_of(problem: Any) -> dict[str, Any]:
    """The values that broadcast, by their place."""
    found: dict[str, Any] = {}
    _mapped(problem, lambda value, place, broadcast: found.setdefault(place, value) if broadcast else value)
    return found


def flattened(problem: Any, layout: Layout) -> Any:
    return _mapped(
        problem,
        lambda value, place, broadcast: layout.flatten(as_numbers(value, place)) if broadcast else value,
    )


def restored(result: Any, layout: Layout) -> Any:
    """The result with its arrays in the user's shape, and its warnings as text."""

    def restore(value: Any, *_: object) -> Any:
        if isinstance(value, np.ndarray) and value.shape == (math.prod(layout.shape),):
            # A read-only array is a view of the user's own input.
            return layout.restore(value if value.flags.writeable else value.copy())
        return str(value) if isinstance(value, Warning) else value

    return _mapped(result, restore)
