"""Dimensional values as people give them, turned into SI.

The number and the layout of the unit are parsed here. Pint sees one short name at a time, so no text is
ever evaluated as arithmetic.
"""

import functools
import math
import re
import sys
import unicodedata
from collections.abc import Mapping
from typing import Any

import numpy as np

from pipefriction._base.arrays import as_numbers, is_quantity, is_series
from pipefriction._base.errors import InputError
from pipefriction.constants import ATMOSPHERE

_LONGEST_TEXT = 100

# What a value in each SI unit is called, and units to offer in a message.
_DIMENSIONS = {
    "": ("a pure number", "0.7 or 70 %"),
    "m": ("a length", "m, mm, in or ft"),
    "m2": ("an area", "m2 or ft2"),
    "m/s": ("a velocity", "m/s or ft/s"),
    "m/s2": ("an acceleration", "m/s2 or ft/s2"),
    "m3/s": ("a volume flow", "m3/s, m3/h, L/s or gpm"),
    "kg/s": ("a mass flow", "kg/s or lb/h"),
    "kg/m3": ("a density", "kg/m3 or lb/ft3"),
    "N/m3": ("a specific weight", "N/m3 or lbf/ft3"),
    "Pa": ("a pressure", "Pa, kPa, bar or psi"),
    "Pa s": ("a dynamic viscosity", "Pa s or cP"),
    "m2/s": ("a kinematic viscosity", "m2/s or cSt"),
    "s": ("a time", "s, min or h"),
    "W": ("a power", "W, kW or hp"),
    "J/kg": ("a specific energy", "J/kg"),
    "K": ("a temperature", "degC, degF or K"),
    "rad": ("an angle", "deg or rad"),
}
# A bare 20 or 45 would more often be degrees than the SI unit.
NEVER_BARE = ("K", "rad")

# Matched in any case and before pint, to which "cp" is a cup, "mil" an angle and "bbl" 31.5 gallons.
_CUSTOMARY = {
    **{name.casefold(): name for name in ("mm", "cm", "m", "km", "ft", "kg", "lb", "s", "min", "h", "hr")},
    **{name.casefold(): name for name in ("L", "gal", "Pa", "kPa", "bar", "psi", "cP", "cSt", "deg")},
    **dict.fromkeys(("in", '"', "”", "′′"), "inch"),
    **dict.fromkeys(("'", "’", "′"), "ft"),
    **dict.fromkeys(("c", "°c", "degc"), "degC"),
    **dict.fromkeys(("f", "°f", "degf"), "degF"),
    **dict.fromkeys(("mil", "mils"), "thou"),
    **dict.fromkeys(("bbl", "bbls", "barrel", "barrels"), "oil_barrel"),
    "kbbl": "kilooil_barrel",
    "°": "deg",
    "%": "percent",
    "cps": "cP",
    "lbm": "lb",
    "gpm": "gal/min",
    "gph": "gal/h",
    "gpd": "gal/day",
    "mgd": "Mgal/day",
    "cfs": "ft**3/s",
    "cfm": "ft**3/min",
    "lps": "L/s",
    "lpm": "L/min",
    "bpd": "oil_barrel/day",
    "fps": "ft/s",
    "fpm": "ft/min",
}
_MARKED_PRESSURE = re.compile(r"(psi|bar|kpa|mpa) ?\(?([ag])\)?", re.IGNORECASE)
_NUMBER = re.compile(
    r"([-+]?)(?:(?:(\d+)[- ]+)?(\d+)/(\d+)|((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))\s*(.*)",
    re.ASCII | re.DOTALL,
)
_FACTOR = re.compile(r"""((?:[^\W\d]|[°%"'’”′])+(?:2O)?)(?:\^?(-?[1-9]))?""")


@functools.cache
def _pint() -> Any:
    import pint

    return pint.UnitRegistry()


@functools.lru_cache(maxsize=1024)
def _parse_unit(text: str) -> Any:
    """Everything after a slash divides, so that `kg/m s` is kg/(m s), as engineers mean it."""
    import pint

    unknown = InputError(f"{text!r:.60} is not a known unit")
    if len(text) > _LONGEST_TEXT:
        raise unknown
    tidy = unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").replace("**", "^")
    tidy = re.sub(r"(?i)(?:°|\bdeg) ?([CF])\b", r"deg\1", tidy)
    unit = _pint().Unit("")
    for place, part in enumerate(tidy.split("/")):
        words = [word for word in re.split(r"[\s*·⋅.()]+|(?<=[^\W\d])-(?=[^\W\d])", part) if word]
        if place and not words:
            raise unknown
        for word in words:
            if not (factor := _FACTOR.fullmatch(word)):
                raise unknown
            try:
                named = _pint().Unit(_CUSTOMARY.get(factor[1].casefold(), factor[1]))
            except (pint.PintError, ValueError, TypeError, AssertionError):
                raise unknown from None
            if "barrel" in str(named) and "oil_barrel" not in str(named):
                raise unknown  # Such as Mbbl, a thousand barrels to some and a million to others.
            unit *= named ** (int(factor[2] or 1) * (-1 if place else 1))
    return unit


def _same_kind(quantity: Any, target: Any) -> bool:
    # Root units and not dimensions, in which an angle and a percentage are alike.
    return str(quantity.to_root_units().units) == str(_pint().Quantity(1.0, target).to_root_units().units)


def _wanted(unit: str) -> str:
    kind, examples = _DIMENSIONS.get(unit, ("a value", unit))
    return f"it must be {kind}, {'in' if unit else 'such as'} {examples}"


@functools.lru_cache(maxsize=1024)
def conversion(given: str, unit: str, datum: str = "") -> tuple[float, float]:
    """The scale and offset that take numbers in the `given` unit to `unit`.

    `datum` is "absolute" or "gauge" for a pressure that is one; psig and psia are then told apart.
    """
    given = given.strip()
    if not given and unit in NEVER_BARE:
        raise InputError(f"it has no unit; {_wanted(unit)}")
    if given in ("", unit):
        return 1.0, 0.0
    if unit == "Pa" and (marked := _MARKED_PRESSURE.fullmatch(given)):
        shifts = {("absolute", "g"): ATMOSPHERE, ("gauge", "a"): -ATMOSPHERE}
        return conversion(marked[1], unit)[0], shifts.get((datum, marked[2].lower()), 0.0)
    if (given.isupper() and re.match(r"ML\b", given)) or (
        unit == "Pa s" and given.startswith(("MPa", "MPA"))
    ):
        raise InputError(f"in {given!r:.40}, M is mega and m is milli; write the unit in its proper case")
    import pint

    try:
        source, target = _parse_unit(given), _parse_unit(unit)
        if _same_kind(one := _pint().Quantity(1.0, source), target):
            zero, far = (float(_pint().Quantity(x, source).m_as(target)) for x in (0.0, 2.0**20))
            scale = (far - zero) / 2**20
            # Pint's chains of factors leave 1 ft at 0.30479999999999996 m.
            short = float(f"{scale:.12g}")
            return short if math.isclose(short, scale, rel_tol=1e-15) else scale, zero
        kinds = (_DIMENSIONS[other][0] for other in _DIMENSIONS if _same_kind(one, _parse_unit(other)))
        instead = next((f", but {given} is {kind}" for kind in kinds), "")
    except InputError as error:
        raise InputError(f"{error}; {_wanted(unit)}") from None
    except (pint.PintError, ArithmeticError):
        instead = ""
    raise InputError(_wanted(unit) + instead)


def check_si(unit: str) -> None:
    """Refuse a field in millimetres, say: a bare number would then not be SI."""
    if unit not in _DIMENSIONS:
        size = _pint().Quantity(1.0, _parse_unit(unit)).to_base_units().magnitude
        if not math.isclose(size, 1):
            raise InputError(f"unit is {unit!r}; it must be an SI unit with no prefix, such as m, kg/s or Pa")


def split_number(text: str) -> tuple[float, str]:
    """The number at the start of the text, which may be a fraction such as 1-1/2, and what follows it."""
    text = text.strip().replace("−", "-")
    if not text.isascii() and len(text) <= _LONGEST_TEXT:
        text = re.sub("[¼½¾⅛⅜⅝⅞]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
        text = text.replace("⁄", "/").strip()
    match = _NUMBER.fullmatch(text) if len(text) <= _LONGEST_TEXT else None
    if not match or (match[4] and not int(match[4])):
        raise InputError("it must be a number, with its unit after it if it has one")
    sign, whole, above, below, decimal, rest = match.groups()
    if rest.startswith(","):
        raise InputError("a comma is ambiguous; write a decimal point and no thousands separator")
    number = float(decimal) if decimal else int(whole or 0) + int(above) / int(below)
    return -number if sign == "-" else number, rest


def to_si(value: Any, unit: str, name: str, datum: str = "") -> Any:
    """A float, an array or a Series in `unit`.

    The value is a bare number (taken as SI), text, a pint quantity, `{values, unit}`, or many of these.
    """
    numbers = _numbers(value, unit, name, datum)
    if is_series(value):
        return sys.modules["pandas"].Series(numbers, index=value.index)
    if isinstance(value, Mapping) and is_series(value["values"]):
        return sys.modules["pandas"].Series(numbers, index=value["values"].index)
    return numbers if np.ndim(numbers) else float(numbers)


def _numbers(value: Any, unit: str, name: str, datum: str) -> Any:
    if is_quantity(value):
        target = _parse_unit(unit)
        if not _same_kind(type(value)(1.0, value.units), target):
            raise InputError(f"{name} is in {value.units}; {_wanted(unit)}")
        return as_numbers(value.m_as(str(target)), name)
    if is_series(value) and value.dtype.kind not in "fiub":
        value = value.to_numpy(dtype=object, na_value=np.nan)
    if isinstance(value, np.ndarray) and value.dtype.kind in "OU":
        value = value.tolist()
    if isinstance(value, list | tuple) and not all(type(item) in (float, int) for item in value):
        items = [
            np.nan if item is None or _is_nan(item) else _numbers(item, unit, f"{name}[{place}]", datum)
            for place, item in enumerate(value)
        ]
        return as_numbers(items, name)
    numbers: Any
    if isinstance(value, Mapping):
        if set(value) != {"values", "unit"} or not isinstance(value["unit"], str):
            raise InputError(f"{name} is {value!r:.80}; a table here has the two keys values and unit")
        numbers, given = as_numbers(value["values"], f"{name}.values"), value["unit"]
    elif not isinstance(value, str):
        numbers, given = as_numbers(value, name), ""
    try:
        if isinstance(value, str):
            numbers, given = split_number(value)
        scale, offset = conversion(given, unit, datum)
    except InputError as error:
        shown = f"in {given!r:.60}" if isinstance(value, Mapping) else f"{value!r:.60}"
        raise InputError(f"{name} is {shown}; {error}") from None
    return numbers if (scale, offset) == (1, 0) else numbers * scale + offset


def _is_nan(item: object) -> bool:
    return isinstance(item, float) and item != item


def from_si(values: Any, unit: str, wanted: str) -> Any:
    scale, offset = conversion(wanted, unit)
    return (values - offset) / scale
