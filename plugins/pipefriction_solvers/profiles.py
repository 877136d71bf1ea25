"""Velocity profiles of developed flow in a round pipe. All arguments are dimensionless, and broadcast.

A number gives a number, a list or an array gives an array, and a Series keeps its index.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import pipefriction as pf

__all__ = ["log_law", "parabolic", "power_law", "power_law_exponent", "sublayer_ratio"]

_KARMAN = 0.41
# Nikuradse's measurements.
_EXPONENT_BY_RE = {4e3: 6.0, 2.3e4: 6.6, 1.1e5: 7.0, 1.1e6: 8.8, 2e6: 10.0, 3.2e6: 10.0}


def _checked(value: Any, name: str, *, highest: float = np.inf, allow_zero: bool = True) -> Any:
    try:
        flat = np.ravel(np.asarray(value, dtype=float))
    except (TypeError, ValueError):
        raise pf.InputError(
            f"is {value!r:.60}; it must be a number or an array of numbers", path=name
        ) from None
    is_wrong, rule = (flat < 0, "zero or more") if allow_zero else (flat <= 0, "positive")
    if highest < np.inf:
        is_wrong, rule = is_wrong | (flat > highest), f"from 0 to {highest:g}"
    pf.refuse(is_wrong, lambda at: f"is {flat[at]:g}; it must be {rule}", path=name)
    return np.multiply(value, 1.0)  # A ufunc, so that a Series stays a Series.


def parabolic(radius_ratio: ArrayLike) -> Any:
    """The profile of laminar flow.

    Args:
        radius_ratio: The distance from the axis over the pipe's radius, from 0 to 1.

    Returns:
        The velocity over the mean velocity.

    Raises:
        InputError: If the argument is outside its range.

    Example:
        >>> from pipefriction_solvers import profiles
        >>> float(profiles.parabolic(0.5))
        1.5
    """
    return 2 * (1 - _checked(radius_ratio, "radius_ratio", highest=1) ** 2)


def log_law(y_plus: ArrayLike, eps_plus: ArrayLike | None = None) -> Any:
    """The logarithmic profile of turbulent flow, for y+ above about 30.

    Args:
        y_plus: The distance from the wall, y u*/nu.
        eps_plus: The wall's roughness, eps u*/nu. By default the wall is smooth. Roughness never speeds
            the flow, so the fully rough law is used only where it gives less than the smooth one.

    Returns:
        The velocity over the friction velocity u*.

    Raises:
        InputError: If `y_plus` is not positive, or `eps_plus` is negative.

    Example:
        >>> from pipefriction_solvers import profiles
        >>> profiles.log_law(100, eps_plus=[1, 100]).round(2)
        array([16.23,  8.5 ])
    """
    distance = _checked(y_plus, "y_plus", allow_zero=False)
    smooth = np.log(distance) / _KARMAN + 5.0
    if eps_plus is None:
        return smooth
    with np.errstate(divide="ignore"):
        return np.minimum(smooth, np.log(distance / _checked(eps_plus, "eps_plus")) / _KARMAN + 8.5)


def power_law(wall_ratio: ArrayLike, n: ArrayLike = 7.0) -> Any:
    """The power-law profile of turbulent flow: u/u_max = (y/R)^(1/n).

    Args:
        wall_ratio: The distance from the wall over the pipe's radius, from 0 to 1.
        n: The exponent. The default is 7.

    Returns:
        The velocity over that on the axis.

    Raises:
        InputError: If an argument is outside its range.

    Example:
        >>> from pipefriction_solvers import profiles
        >>> round(float(profiles.power_law(0.5)), 3)
        0.906
    """
    return _checked(wall_ratio, "wall_ratio", highest=1) ** (1 / _checked(n, "n", allow_zero=False))


def power_law_exponent(re: ArrayLike) -> Any:
    """The n of `power_law`, from Nikuradse's measurements.

    Args:
        re: The Reynolds number. n is interpolated in log Re from 4e3 to 3.2e6, and is constant beyond.

    Returns:
        The exponent n.

    Raises:
        InputError: If `re` is not positive.

    Example:
        >>> from pipefriction_solvers import profiles
        >>> float(profiles.power_law_exponent(1.1e5))
        7.0
    """
    log_re = np.log(_checked(re, "re", allow_zero=False))
    exponent = np.interp(log_re, np.log(list(_EXPONENT_BY_RE)), list(_EXPONENT_BY_RE.values()))
    return np.add(log_re * 0, exponent)  # The first term keeps the index of a Series.


def sublayer_ratio(re: ArrayLike, darcy: ArrayLike | None = None) -> Any:
    """The thickness of the viscous sublayer in turbulent flow, over the bore.

    Args:
        re: The Reynolds number.
        darcy: The Darcy friction factor, for White's 14.1/(Re sqrt(f)), which ends the sublayer at y+ = 5.
            By default the wall is smooth and Wilkes's 62 Re^(-7/8) is used, which ends it where it meets
            the one-seventh power law.

    Returns:
        The thickness over the pipe's diameter.

    Raises:
        InputError: If an argument is not positive.

    Example:
        >>> from pipefriction_solvers import profiles
        >>> round(float(profiles.sublayer_ratio(1e4)), 4)
        0.0196
    """
    reynolds = _checked(re, "re", allow_zero=False)
    if darcy is None:
        return 62 * reynolds**-0.875
    return 14.1 / (reynolds * np.sqrt(_checked(darcy, "darcy", allow_zero=False)))
