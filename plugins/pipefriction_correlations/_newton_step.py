"""One step of Newton's method on Colebrook's equation, from a fitted guess."""

import numpy as np

import pipefriction as pf
from pipefriction_correlations._notation import (
    MOODY_RE,
    MOODY_ROUGHNESS,
    WITH_371,
    Array,
)
from pipefriction_correlations._papers import PAPERS


@pf.correlation(
    aliases=("buzzelli",),
    citation="Buzzelli, Machine Design 80(12), 54, 2008",
    publication=PAPERS["buzzelli2008"],
    re=(3e3, 3e8),
    rel_roughness=MOODY_ROUGHNESS,
    formula=(
        "A = (0.774*ln(Re) - 1.41)/(1 + 1.32*sqrt(e)); B = Re*e/3.7 + 2.51*A; "
        "x = A - (A + 2*log10(B/Re))/(1 + 2.18/B)"
    ),
)
def buzzelli_2008(re: Array, e: Array) -> Array:
    """One Newton step from a fitted guess. 0.774 is sometimes miscopied as 0.744."""
    a = (0.774 * np.log(re) - 1.41) / (1 + 1.32 * np.sqrt(e))
    b = re * e / 3.7 + 2.51 * a
    x: Array = a - (a + 2 * np.log10(b / re)) / (1 + 2.18 / b)
    return 1 / x**2


@pf.correlation(
    citation="Vatankhah, as quoted by Zeghadnia et al., 2014",
    publication=PAPERS["vatankhah2014"],
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    reference=WITH_371,
    unconfirmed="range",
    formula=(
        "d = 6.0173/(Re*(0.07*e + Re^(-0.885))^0.109) + e/3.71; "
        "f = ((2.51/Re + 1.1513*d)/(d - e/3.71 - 2.3026*d*log10(d)))^2"
    ),
)
def vatankhah_2014(re: Array, e: Array) -> Array:
    """One Newton step from a guess made of two powers."""
    d = 6.0173 / (re * (0.07 * e + re**-0.885) ** 0.109) + e / 3.71
    return ((2.51 / re + 1.1513 * d) / (d - e / 3.71 - 2.3026 * d * np.log10(d))) ** 2


@pf.correlation(
    citation="Mileikovskyi & Tkachenko, Proc. EcoComfort, 303, 2020",
    publication=PAPERS["mileikovskyi2020"],
    doi="10.1007/978-3-030-57340-9_37",
    re=(2320, 1e9),
    rel_roughness=(0, 0.65),
    reference=WITH_371,
    unconfirmed="range",
    formula=(
        "A = -0.79638*ln(e/8.208 + 7.3357/Re); B = Re*e + 9.3120665*A; "
        "f = ((8.128943 + B)/(8.128943*A - 0.86859209*B*ln(B/(3.7099535*Re))))^2"
    ),
)
def tkachenko_mileikovskyi_2020(re: Array, e: Array) -> Array:
    """One Newton step with every constant tuned."""
    a = -0.79638 * np.log(e / 8.208 + 7.3357 / re)
    b = re * e + 9.3120665 * a
    darcy: Array = ((8.128943 + b) / (8.128943 * a - 0.86859209 * b * np.log(b / (3.7099535 * re)))) ** 2
    return darcy
