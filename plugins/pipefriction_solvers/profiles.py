"""Velocity profiles of developed flow in a round pipe. All arguments are dimensionless, and broadcast."""

from typing import Any

import numpy as np

import pipefriction as pf

__all__ = ["log_law", "parabolic", "power_law", "power_law_exponent"]

_KARMAN = 0.41
# Nikuradse's measurements.
_EXPONENT_BY_RE = {4e3: 6.0, 2.3e4: 6.6, 1.1e5: 7.0, 1.1e6: 8.8, 2e6: 10.0, 3.2e6: 10.0}


def _checked(value: Any, name: str, high: float = np.inf, *, zero: bool = True) -> Any:
    try:
        flat = np.ravel(np.asarray(value, dtype=float))
    except (TypeError, ValueError):
        raise pf.InputError(f"{name} is {value!r:.60}; it must be a number or an array of numbers") from None
    rule = f"from 0 to {high:g}" if high < np.inf else "zero or more" if zero else "positive"
    pf.refuse(
        (flat < 0) | (flat > high) | ((flat == 0) & (not zero)),
        lambda at: f"{name} is {flat[at]:g}; it must be {rule}",
    )
    return np.multiply(value, 1.0)  # A ufunc, so that a Series stays a Series.


def parabolic(radius_ratio: Any) -> Any:
    """Laminar flow: u/V at radius/R, where V is the mean velocity."""
    return 2 * (1 - _checked(radius_ratio, "radius_ratio", 1) ** 2)


def log_law(y_plus: Any, eps_plus: Any = None) -> Any:
    """Turbulent flow: u/u* at y u*/nu from the wall, for y+ above about 30.

    The wall is smooth or, if `eps_plus` = eps u*/nu is given, fully rough.
    """
    y_plus = _checked(y_plus, "y_plus", zero=False)
    if eps_plus is None:
        return np.log(y_plus) / _KARMAN + 5.0
    return np.log(y_plus / _checked(eps_plus, "eps_plus", zero=False)) / _KARMAN + 8.5


def power_law(wall_ratio: Any, n: Any = 7.0) -> Any:
    """Turbulent flow: u/u_max = (y/R)^(1/n), at the distance y from the wall."""
    return _checked(wall_ratio, "wall_ratio", 1) ** (1 / _checked(n, "n", zero=False))


def power_law_exponent(re: Any) -> Any:
    """The n of `power_law`, interpolated in log Re from 4e3 to 3.2e6, and constant beyond those ends."""
    log_re = np.log(_checked(re, "re", zero=False))
    return 0 * log_re + np.interp(log_re, np.log(list(_EXPONENT_BY_RE)), list(_EXPONENT_BY_RE.values()))
