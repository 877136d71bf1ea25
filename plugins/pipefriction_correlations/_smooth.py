"""Laws for smooth pipes. They ignore the roughness."""

import math

import numpy as np

import pipefriction as pf
from pipefriction_correlations._notation import (
    ADDED,
    LN10,
    SMOOTH,
    Array,
    solve_log_law,
)
from pipefriction_correlations._papers import PAPERS


@pf.correlation(
    aliases=("blasius",),
    kind="smooth",
    citation="Blasius, Forschungsarbeiten des VDI 131, 1913",
    publication=PAPERS["blasius1913"],
    doi="10.1007/978-3-662-02239-9_1",
    re=(3e3, 2e5),
    rel_roughness=SMOOTH,
    formula="f = 0.3164/Re^0.25",
)
def blasius_1913(re: Array, e: Array) -> Array:
    """The quarter-power law. Textbooks round it to 0.316 and stop at Re 1e5."""
    return 0.3164 / re**0.25


@pf.correlation(
    aliases=("prandtl",),
    kind="smooth",
    citation="Prandtl, von Kármán & Nikuradse, 1935",
    publication=PAPERS["prandtl1935"],
    rel_roughness=SMOOTH,
    unconfirmed="citation",
    formula="x = -2*log10(2.51*x/Re)",
)
def prandtl_1935(re: Array, e: Array) -> Array:
    """Implicit: Colebrook's equation for a smooth pipe."""
    darcy: Array = pf.colebrook(re, 0.0)
    return darcy


@pf.correlation(
    kind="smooth",
    citation="Nikuradse 1932, as given by White, Fluid Mechanics, ch. 6",
    publication=PAPERS["nikuradse1932"],
    rel_roughness=SMOOTH,
    formula="x = 2*log10(Re/x) - 0.8",
)
def nikuradse_1932(re: Array, e: Array) -> Array:
    """Implicit: Prandtl's law with Nikuradse's constant, as textbooks print it."""
    x = solve_log_law(re, slope=2, viscous=10 ** (0.8 / 2))
    return 1 / x**2


@pf.correlation(
    kind="smooth",
    citation="Colebrook, J. Inst. Civ. Eng. 11(4), 133, 1939",
    publication=PAPERS["colebrook1939"],
    re=(5e3, 1e8),
    rel_roughness=SMOOTH,
    unconfirmed=("citation", "range"),
    formula="x = 1.8*log10(Re/6.9)",
)
def colebrook_1939_smooth(re: Array, e: Array) -> Array:
    """Colebrook's explicit smooth-pipe law; Haaland's formula reduces to it."""
    x: Array = 1.8 * np.log10(re / 6.9)
    return 1 / x**2


@pf.correlation(
    aliases=("konakov",),
    kind="smooth",
    citation="Konakov, 1946",
    publication=PAPERS["konakov1946"],
    re=(1e4, 1e6),
    rel_roughness=SMOOTH,
    formula="x = 1.8*log10(Re) - 1.5",
)
def konakov_1946(re: Array, e: Array) -> Array:
    """One logarithm; sometimes miscopied with ln. The range is the VDI Heat Atlas's, at second hand."""
    x: Array = 1.8 * np.log10(re) - 1.5
    return 1 / x**2


@pf.correlation(
    aliases=("filonenko",),
    kind="smooth",
    citation="Filonenko, 1954",
    publication=PAPERS["filonenko1954"],
    re=(3e3, 5e6),
    rel_roughness=SMOOTH,
    unconfirmed="range",
    formula="x = 0.79*ln(Re) - 1.64",
)
def filonenko_1954(re: Array, e: Array) -> Array:
    """Common in heat transfer."""
    x: Array = 0.79 * np.log(re) - 1.64
    return 1 / x**2


@pf.correlation(
    aliases=("techo",),
    kind="smooth",
    citation="Techo, Tickner & James, J. Appl. Mech. 32, 443, 1965",
    publication=PAPERS["techo1965"],
    re=(1e4, 1e7),
    rel_roughness=SMOOTH,
    unconfirmed="range",
    formula="x = 0.86859*ln(Re/(1.964*ln(Re) - 3.8215))",
)
def techo_1965(re: Array, e: Array) -> Array:
    """One substitution into Prandtl's law."""
    x: Array = 0.86859 * np.log(re / (1.964 * np.log(re) - 3.8215))
    return 1 / x**2


@pf.correlation(
    aliases=("mckeon",),
    kind="smooth",
    citation="McKeon et al., J. Fluid Mech. 511, 41, 2004",
    publication=PAPERS["mckeon2004"],
    doi="10.1017/S0022112004009796",
    re=(3.1e4, 3.5e7),
    rel_roughness=SMOOTH,
    unconfirmed="range",
    formula="x = 1.93*log10(Re/x) - 0.537",
)
def mckeon_2004(re: Array, e: Array) -> Array:
    """Implicit, and fitted to the Princeton Superpipe, so its distance from Colebrook is intended."""
    x = solve_log_law(re, slope=1.93, viscous=10 ** (0.537 / 1.93))
    return 1 / x**2


@pf.correlation(
    kind="smooth",
    citation="Fang, Xu & Zhou, Nucl. Eng. Des. 241(3), 897, 2011",
    publication=PAPERS["fang2011"],
    re=(3e3, 1e8),
    rel_roughness=SMOOTH,
    unconfirmed=("citation", "range"),
    formula="f = 0.25/log10(150.39/Re^0.98865 - 152.66/Re)^2",
)
def fang_2011_smooth(re: Array, e: Array) -> Array:
    """An explicit fit to Prandtl's law; often miscoded with ln."""
    darcy: Array = 0.25 / np.log10(150.39 / re**0.98865 - 152.66 / re) ** 2
    return darcy


@pf.correlation(
    kind="smooth",
    citation="Li, Seem & Li, Int. J. Refrigeration 34, 2011",
    publication=PAPERS["li2011"],
    re=(4e3, 1e7),
    rel_roughness=SMOOTH,
    unconfirmed="citation",
    formula="L = ln(Re); f = 4*(-0.001570232/L + 0.394203137/L^2 + 2.534153311/L^3)",
)
def li_seem_li_2011(re: Array, e: Array) -> Array:
    """A cubic in 1/ln(Re). Without the 4 it is the Fanning factor."""
    log_re = np.log(re)
    darcy: Array = 4 * (-0.001570232 / log_re + 0.394203137 / log_re**2 + 2.534153311 / log_re**3)
    return darcy


@pf.correlation(
    kind="smooth",
    citation="Hermann, 1930",
    re=(2e4, 2e6),
    rel_roughness=SMOOTH,
    unconfirmed="citation",
    formula="f = 0.0054 + 0.3964/Re^0.3",
    since=ADDED,
)
def hermann_1930(re: Array, e: Array) -> Array:
    """A power law with a floor; 0.3964 is also rounded to 0.396. The year is from memory."""
    return 0.0054 + 0.3964 / re**0.3


@pf.correlation(
    kind="smooth",
    citation="Nikuradse, VDI-Forschungsheft 356, 1932",
    publication=PAPERS["nikuradse1932"],
    re=(1e5, 5e6),
    rel_roughness=SMOOTH,
    unconfirmed="citation",
    formula="f = 0.0032 + 0.221/Re^0.237",
    since=ADDED,
)
def nikuradse_1932_power(re: Array, e: Array) -> Array:
    """For Re above Blasius's range. Sources differ on its upper limit. That it comes from this report is from
    memory.
    """
    return 0.0032 + 0.221 / re**0.237


@pf.correlation(
    kind="smooth",
    citation="Drew, Koo & McAdams, 1932",
    re=(3e3, 3e6),
    rel_roughness=SMOOTH,
    unconfirmed="citation",
    formula="f = 0.0056 + 0.5/Re^0.32",
    since=ADDED,
)
def drew_1932(re: Array, e: Array) -> Array:
    """Often given for the Fanning factor, with 0.0014 and 0.125. The exponent is sometimes misprinted as
    0.332. The year is from memory.
    """
    return 0.0056 + 0.5 / re**0.32


@pf.correlation(
    kind="smooth",
    citation="McAdams, Heat Transmission, 1954",
    re=(2e4, math.inf),
    rel_roughness=SMOOTH,
    unconfirmed=("citation", "range"),
    formula="f = 0.184/Re^0.2",
    since=ADDED,
)
def mcadams_1954(re: Array, e: Array) -> Array:
    """Common in heat transfer. The attribution, and the usual upper limit of Re 1e6, are from memory."""
    return 0.184 / re**0.2


@pf.correlation(
    kind="smooth",
    citation="Bhatti & Shah, 1987",
    re=(4e3, 1e7),
    rel_roughness=SMOOTH,
    unconfirmed=("citation", "range"),
    formula="f = 4*(0.00128 + 0.1143/Re^0.311)",
    since=ADDED,
)
def bhatti_shah_1987(re: Array, e: Array) -> Array:
    """The bracket is the Fanning factor. The year and the range are from memory."""
    return 4 * (0.00128 + 0.1143 / re**0.311)


@pf.correlation(
    kind="smooth",
    citation="McKeon, Zagarola & Smits, J. Fluid Mech. 538, 429, 2005",
    publication=PAPERS["mckeon2005"],
    re=(1e4, 3.5e7),
    rel_roughness=SMOOTH,
    unconfirmed="range",
    formula="x = 1.92*log10(Re/x) - 0.475 - 7.04/(Re/x)^0.55",
    since=ADDED,
)
def mckeon_2005(re: Array, e: Array) -> Array:
    """Implicit: their law of 2004 with a term for low Re. It is fitted to the Princeton Superpipe, so its
    distance from Colebrook is intended. The upper limit of Re is from memory.
    """
    slope = 1.92 / LN10
    x = solve_log_law(re, slope=1.92, viscous=10 ** (0.475 / 1.92))
    for _ in range(5):  # Newton's method, from the same law without its last term.
        low_re_term = 7.04 * (x / re) ** 0.55
        residual = x - slope * np.log(re / x) + 0.475 + low_re_term
        x = x - residual / (1 + (slope + 0.55 * low_re_term) / x)
    return 1 / x**2
