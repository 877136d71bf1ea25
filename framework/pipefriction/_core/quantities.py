"""Fields of problem and result records that know their unit, and checks that know the elements at fault."""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from pipefriction._base.errors import InputError, PipeFrictionWarning
from pipefriction._base.names import check_choice
from pipefriction._base.units import NEVER_BARE, check_si, to_si

_RULES: dict[str, tuple[Callable[[Any], Any], str]] = {
    "any": (lambda x: abs(x) < np.inf, "finite"),
    "positive": (lambda x: (x > 0) & (x < np.inf), "positive and finite"),
    "non_negative": (lambda x: (x >= 0) & (x < np.inf), "zero or more, and finite"),
    "fraction": (lambda x: (x > 0) & (x <= 1), 'above 0 and at most 1, such as 0.7 or "70 %"'),
    "count": (lambda x: (x >= 0) & (x < np.inf) & (x == np.floor(x)), "a whole number, zero or more"),
}


class ElementError(InputError):
    """Bad input at some elements of an array. A line list sets those rows aside and solves the others."""

    elements: Any
    describe: Callable[[int], str]

    def __reduce__(self) -> tuple[Any, ...]:
        return InputError, self.args  # `describe` cannot be pickled, and a worker process must report this.


def refuse(where: Any, describe: Callable[[int], str]) -> None:
    """Raise an `InputError` if any of `where` is true. `describe` words the fault at one flat index."""
    elements = np.flatnonzero(where)
    if elements.size:
        place = f" (element {elements[0]}; {elements.size} of {np.size(where)} are at fault)"
        error = ElementError(describe(int(elements[0])) + (place if np.size(where) > 1 else ""))
        error.elements, error.describe = elements, describe
        raise error


def caution(
    where: Any, describe: str | Callable[[int], str], kind: type[PipeFrictionWarning] = PipeFrictionWarning
) -> list[PipeFrictionWarning]:
    """A list of one warning if any of `where` is true, and else an empty one: for a result's `warnings`.

    It is worded for the first such element. A line list words it for each, in that element's own row.
    """
    elements = np.flatnonzero(where)
    if not elements.size:
        return []
    words = (lambda _: describe) if isinstance(describe, str) else describe
    count = f" (at {elements.size} of {np.size(where)} points)" * (np.size(where) > 1)
    warning = kind(words(int(elements[0])) + count)
    if np.ndim(where):
        vars(warning)["_by_element"] = elements, words
    return [warning]


def wording_by_element(warning: object, size: int) -> dict[int, str]:
    """The text for each element that a warning concerns: all of them, unless `caution` said which."""
    elements, words = getattr(warning, "_by_element", (np.arange(size), lambda _: str(warning)))
    return {at: words(at) for at in elements.tolist()}


def checked_si(value: Any, unit: str, name: str, allow: str = "any", datum: str = "") -> Any:
    """`to_si` with a rule for the values. NaN passes in an array, where it marks a missing value."""
    converted = to_si(value, unit, name, datum)
    allowed, rule = _RULES[allow]
    numbers = np.asarray(converted)
    wrong = ~allowed(numbers)
    if numbers.ndim and wrong.any():
        wrong &= ~np.isnan(numbers)
    refuse(wrong, lambda at: f"{name} is {numbers.flat[at]:g} {unit}".rstrip() + f"; it must be {rule}")
    return converted


def quantity(
    unit: str = "", *, default: Any = attrs.NOTHING, allow: str = "any", datum: str = "", table: bool = False
) -> Any:
    """An attrs field of a problem that takes a number in SI, text with a unit, a pint quantity or an array.

    Args:
        unit: the SI unit in which the solver gets it, such as "m", "m3/s" or "Pa s"; "" for a pure number.
        default: None for an optional key. With no default the key is required.
        allow: "any", "positive", "non_negative", "fraction" (above 0, up to 1) or "count".
        datum: "absolute" or "gauge", for a pressure that is not a difference.
        table: the value is a list, such as a column of a pump's curve, and does not broadcast.
    """
    allow = check_choice("allow", allow, _RULES)
    check_si(unit)
    if unit in NEVER_BARE and isinstance(default, int | float):
        default = f"{default!r} {unit}"

    def convert(value: Any, field: Any) -> Any:
        if value is None and default is None:
            return None
        return checked_si(value, unit, field.name, allow, datum)

    converter: Any = attrs.Converter(convert, takes_field=True)  # type: ignore[call-overload, unused-ignore]
    metadata = {"unit": unit, "broadcast": not table, "datum": datum}
    return attrs.field(default=default, converter=converter, metadata=metadata)


def output(unit: str = "", *, shown: tuple[str, str] | None = None) -> Any:
    """An attrs field of a result, in the SI `unit`; None unless it is set.

    `shown` is the pair of units for `--units si` and `--units us`, where the usual ones do not suit.
    """
    check_si(unit)
    return attrs.field(default=None, metadata={"unit": unit, "shown": shown})


def one_of(record: object, *keys: str, required: bool = True) -> str | None:
    """Which of these keys of a problem is given. Several are an `InputError`, and so is none if required."""
    given = [key for key in keys if getattr(record, key) is not None]
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} are given together; give only one of {', '.join(keys)}")
    if required and not given:
        raise InputError(f"{keys[0]} is missing; give one of {', '.join(keys)}")
    return given[0] if given else None
