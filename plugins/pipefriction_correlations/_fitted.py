"""Turbulent laws fitted to measurements, whose distance from Colebrook is partly intended."""

import math

import numpy as np

import pipefriction as pf
from pipefriction_correlations._notation import (
    LN10,
    Array,
    log10_to_zero,
    solve_log_law,
)
from pipefriction_correlations._papers import PAPERS


@pf.correlation(
    aliases=("afzal",),
    kind="fitted",
    citation="Afzal, J. Fluids Eng. 129, 2007",
    publication=PAPERS["afzal2007"],
    unconfirmed="citation",
    formula="x = -1.93*log10(1.9*x/Re*(1 + 0.34*(Re*e/(x*sqrt(8)))*exp(-11*x*sqrt(8)/(Re*e))))",
    quirks={"trends": "It follows sand-roughened pipes, whose f dips and then rises with Re."},
)
def afzal_2007(re: Array, e: Array) -> Array:
    """Implicit, with the dip of Nikuradse's sand-roughened pipes. Seen in one code.
    The paper may be by Afzal and Seena.
    """
    slope = 1.93 / LN10
    x = solve_log_law(re, slope=1.93, viscous=1.9, rough=0.228 * e)
    for _ in range(5):  # Newton's method, from the same law without its dip.
        # At this floor the exponential is already zero, which is its limit for a smooth pipe.
        k_plus = np.maximum(re * e / (x * math.sqrt(8)), 1e-3)
        dip = 0.34 * np.exp(-11 / k_plus)
        bracket = 1 + k_plus * dip
        x = x - (x + slope * np.log(1.9 * x / re * bracket)) / (1 + slope * (1 - 11 * dip) / (x * bracket))
    return 1 / x**2


@pf.correlation(
    kind="fitted",
    citation="Rao & Kumar, Indian Institute of Science, report 9587, 2007",
    publication=PAPERS["rao2007"],
    note="As circulated it is the fully rough law; its Re is probably a misread roughness Reynolds number.",
    formula="b = 1 - 0.55*exp(-0.33*ln(Re/6.5)^2); x = -2*log10(2*e*b*(0.444/Re + 0.135))",
    quirks={
        "finite_and_positive": "As circulated it gives 0 for a smooth pipe.",
        "gives_friction_factor": "As circulated it is the fully rough law at every Re.",
    },
)
def rao_kumar_2007(re: Array, e: Array) -> Array:
    """The form in circulation, which hardly depends on Re and gives 0 for a smooth pipe."""
    b = 1 - 0.55 * np.exp(-0.33 * np.log(re / 6.5) ** 2)
    x = -2 * log10_to_zero(2 * e * b * (0.444 / re + 0.135))
    return 1 / x**2
