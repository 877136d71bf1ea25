"""The place of a value in nested keys: ("pipes", 2, "roughness"), written pipes[2].roughness."""

import re
from collections.abc import Iterable
from typing import TypeAlias

KeyPath: TypeAlias = tuple[str | int, ...]
Place: TypeAlias = str | Iterable[str | int]

_STEP = re.compile(r"\[(\d+)\]|([^.\[]+)")


def as_path(place: Place) -> KeyPath:
    """The steps of a place, which is given as its steps or as it is written."""
    if not isinstance(place, str):
        return tuple(place)
    return tuple(key or int(index) for index, key in _STEP.findall(place))


def path_text(path: KeyPath) -> str:
    steps = (f".{step}" if isinstance(step, str) else f"[{step}]" for step in path)
    return "".join(steps).removeprefix(".")
