"""Laws from the design of gas pipelines."""

import pipefriction as pf
from pipefriction_correlations._notation import (
    ADDED,
    SMOOTH,
    Array,
    solve_log_law,
)


@pf.correlation(
    kind="smooth",
    citation="Institute of Gas Technology",
    rel_roughness=SMOOTH,
    unconfirmed="citation",
    formula="f = 0.1875/Re^0.2",
    since=ADDED,
)
def igt(re: Array, e: Array) -> Array:
    """A smooth-pipe law for gas mains. The full name is from memory, and the year is not known."""
    return 0.1875 / re**0.2


@pf.correlation(
    citation="VNIIGAZ, Soviet norms for gas pipelines",
    unconfirmed="citation",
    formula="f = 0.067*(158/Re + 2*e)^0.2",
    since=ADDED,
)
def vniigaz(re: Array, e: Array) -> Array:
    """Design codes divide it by the square of an efficiency, and some multiply it by 1.05; neither is done
    here. The institute's name is from memory, and the year is not known.
    """
    return 0.067 * (158 / re + 2 * e) ** 0.2


@pf.correlation(
    kind="implicit",
    citation="US Bureau of Mines, 1956",
    unconfirmed="citation",
    formula="x = -2*log10(e/3.7 + 2.825*x/Re)",
    since=ADDED,
)
def colebrook_modified_1956(re: Array, e: Array) -> Array:
    """Colebrook's equation with 2.825 for 2.51, which raises f on purpose. Seen in one code; the source is
    from memory.
    """
    x = solve_log_law(re, slope=2, viscous=2.825, rough=e / 3.7)
    return 1 / x**2
