"""Recognising other libraries' objects that carry a unit. numpy would drop the unit without a word.

No library is imported here: whoever passes one of its objects has already imported it.
"""

import sys
from typing import Any

import numpy as np

from pipefriction._base.errors import InputError

# unyt and quantities; openmm and scipp; forallpeople and brian2.
_UNIT_ATTRIBUTES = ("units", "unit", "dimensions")


def is_instance_of(value: object, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, name, ()) for name in classes))


def is_quantity(value: object) -> bool:
    return is_instance_of(value, "pint", "Quantity")


def is_astropy(value: object) -> bool:
    """Whether it is an astropy quantity, or a column of an astropy table that has a unit."""
    return isinstance(value, np.ndarray) and is_instance_of(
        getattr(value, "unit", None), "astropy.units", "UnitBase"
    )


def is_labelled(value: object) -> bool:
    return is_instance_of(value, "pandas", "Series", "DataFrame") or is_instance_of(
        value, "xarray", "DataArray"
    )


def unwrapped(value: Any) -> Any:
    """The quantity inside a DataArray or a pint-pandas Series; otherwise the value itself."""
    if is_instance_of(value, "xarray", "DataArray") and carries_unit(value.data):
        return value.data
    if is_instance_of(value, "pandas", "Series") and is_quantity(getattr(value.array, "quantity", None)):
        return value.array.quantity
    return value


def labelled_unit(value: Any) -> str:
    """The unit that the `attrs` of a Series, DataFrame or DataArray name, or empty text."""
    if not is_labelled(value):
        return ""
    label = str(value.attrs.get("units") or value.attrs.get("unit") or "").strip()
    return "" if label.casefold() in ("1", "-", "none", "dimensionless") else label


def carries_unit(value: object) -> bool:
    if is_labelled(value):  # Its attributes are the user's own labels, and one may be called "unit".
        return False
    return any(getattr(value, name, None) is not None for name in _UNIT_ATTRIBUTES)


def astropy_in_base_units(value: Any, name: str) -> tuple[Any, str]:
    """The numbers, and their unit as text such as "m^3 s^-1". Astropy decides what its own names mean."""
    numbers = np.ma.masked_array(np.asarray(value, dtype=float), getattr(value, "mask", False)).filled(np.nan)
    if (scale_name := str(value.unit)) in ("deg_C", "deg_F"):
        return numbers, scale_name
    try:
        unit = value.unit.decompose()
        powers = zip(unit.bases, unit.powers, strict=True)
    except (ValueError, AttributeError):
        raise InputError(f"is in {value.unit}, which astropy does not know", path=name) from None
    return numbers * unit.scale, " * ".join(f"{base}^{power}" for base, power in powers)


def without_unit(value: Any, name: str) -> Any:
    """The numbers of a dimensionless value. Not its magnitude: 0.045 mm / 0.05 m has the magnitude 0.9."""
    value = unwrapped(value)
    if is_quantity(value):
        if not value.dimensionless:
            raise InputError(f"is in {value.units}; it must be dimensionless", path=name)
        return value.m_as("dimensionless")
    if is_astropy(value):
        numbers, unit = astropy_in_base_units(value, name)
        if unit:
            raise InputError(f"is in {value.unit}; it must be dimensionless", path=name)
        return numbers
    if label := labelled_unit(value):
        raise InputError(
            f"is labelled with the unit {label!r:.40} in its attrs; it must be dimensionless. "
            "If it is, remove the label",
            path=name,
        )
    if carries_unit(value):
        raise InputError(
            f"is {value!r:.60}, which carries a unit in a form that cannot be converted; give plain numbers "
            'in SI, text such as "50 mm", or a pint or astropy quantity',
            path=name,
        )
    return value
