"""From a user's keys to a problem's records, with the place of any fault."""

import types
import typing
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal

import attrs

from pipefriction._base.errors import InputError, UnknownNameError, describe_fault
from pipefriction._base.names import check_choice, near_names
from pipefriction._core.correlation import Correlation
from pipefriction._core.quantities import ElementError, checked_si
from pipefriction._core.registry import Registry, find_correlation


def place_of(parent: str, key: str) -> str:
    return f"{parent}.{key}" if parent else key


@contextmanager
def placed(place: str, keys: Sequence[str] = ()) -> Iterator[None]:
    """Put the place in front of an error: `pipes[2].length is ...` if the message starts with a key."""

    def prefixed(message: str) -> str:
        first = message.replace("[", " ").replace(".", " ").replace(":", " ").partition(" ")[0]
        return message if not place else f"{place}.{message}" if first in keys else f"{place}: {message}"

    try:
        yield
    except (InputError, UnknownNameError) as error:
        error.args = (prefixed(str(error)),)
        if isinstance(error, ElementError):
            describe = error.describe
            error.describe = lambda at: prefixed(describe(at))
        raise


def structure(value: Any, kind: Any, place: str = "", registry: Registry | None = None) -> Any:
    """The value as the annotated type."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if kind is Any or kind is object:
        return value
    if origin in (types.UnionType, typing.Union):
        return _first_that_fits(value, arguments, place, registry)
    if kind is Correlation:
        with placed(place, ()):
            return find_correlation(value, registry)
    if isinstance(kind, type) and attrs.has(kind):
        return _record(value, kind, place, registry)
    if origin in (list, Sequence) or (origin is tuple and arguments[1:] == (...,)):
        if not isinstance(value, list | tuple):
            raise InputError(f"{place} is {value!r:.60}; it must be a list")
        items = [structure(item, arguments[0], f"{place}[{at}]", registry) for at, item in enumerate(value)]
        return items if origin is list else tuple(items)
    if origin is Literal and all(isinstance(choice, str) for choice in arguments):
        return check_choice(place, value, arguments)
    return _plain(value, kind, place)


def _first_that_fits(value: Any, kinds: tuple[Any, ...], place: str, registry: Registry | None) -> Any:
    if value is None and types.NoneType in kinds:
        return None
    *others, last = (kind for kind in kinds if kind is not types.NoneType)
    for kind in others:
        try:
            return structure(value, kind, place, registry)
        except InputError:
            continue
    return structure(value, last, place, registry)


def _plain(value: Any, kind: Any, place: str) -> Any:
    # Not left to cattrs, which would make "5" of 5, 2 of 2.7 and True of "no".
    if kind in (float, int):
        number = checked_si(value, "", place)
        if not isinstance(number, float) or number != kind(number):
            raise InputError(f"{place} is {value!r:.60}; it must be one {'whole ' * (kind is int)}number")
        return kind(number)
    if kind in (str, bool):
        if not isinstance(value, kind):
            raise InputError(
                f"{place} is {value!r:.60}; it must be {'text' if kind is str else 'true or false'}"
            )
        return value
    if isinstance(kind, type) and isinstance(value, kind):
        return value
    import cattrs

    try:
        return cattrs.structure(value, kind)
    except Exception as fault:
        raise InputError(f"{place} is {value!r:.60}: {'; '.join(cattrs.transform_error(fault))}") from None


def _record(value: Any, kind: Any, place: str, registry: Registry | None) -> Any:
    if isinstance(value, kind):
        return value
    if not isinstance(value, Mapping):
        raise InputError(f"{place} is {value!r:.60}; it must be a table of keys")
    fields = {field.alias: field for field in attrs.fields(attrs.resolve_types(kind)) if field.init}
    for key in value:
        if key not in fields:
            near = near_names(str(key), fields)
            mend = f"Did you mean {' or '.join(near)}?" if near else f"The keys are {', '.join(fields)}."
            raise InputError(f"{place_of(place, str(key)[:80])} is not a known key. {mend}")
    keys = {}
    for key, field in fields.items():
        if value.get(key) is None:
            if field.default is attrs.NOTHING:
                raise InputError(f"{place_of(place, key)} is missing")
        elif field.converter or field.type is None:
            keys[key] = value[key]
        else:
            keys[key] = structure(value[key], field.type, place_of(place, key), registry)
    with placed(place, list(fields)):
        try:
            return kind(**keys)
        except InputError:
            raise
        except (ValueError, TypeError) as fault:  # From a plugin's own validators.
            raise InputError(str(fault.args[0]) if fault.args else describe_fault(fault)) from fault
