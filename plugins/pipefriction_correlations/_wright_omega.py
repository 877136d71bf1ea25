"""Approximations of Colebrook's exact solution in the Wright omega, or Lambert W, function."""

import math

import numpy as np

import pipefriction as pf
from pipefriction_correlations._notation import (
    LN10,
    MOODY_RE,
    MOODY_ROUGHNESS,
    WITH_371,
    Array,
)


def _omega_terms(re: Array, e: Array, scale: float, shift: float) -> tuple[Array, Array, Array]:
    """B, z and C of the series for Wright omega, as Brkić and Praks name them."""
    b = np.log(re) - shift
    z = re * e / scale + b
    return b, z, np.log(z)


def _brkic_beta(re: Array) -> Array:
    return np.log(re / (1.816 * np.log(1.1 * re / np.log1p(1.1 * re))))


@pf.correlation(
    aliases=("sonnad_goudar",),
    citation="Sonnad & Goudar, J. Hydraul. Eng. 132(8), 863, 2006",
    re=MOODY_RE,
    rel_roughness=(1e-6, 0.05),
    unconfirmed="citation",
    formula="s = 0.124*Re*e + ln(0.4587*Re); x = 0.8686*ln(0.4587*Re/s^(s/(s + 1)))",
)
def sonnad_goudar_2006(
    re: Array, e: Array, *, a: float = 0.8686, b: float = 0.4587, c: float = 0.124
) -> Array:
    """The first of the family, from which Vatankhah's refits descend."""
    s = c * re * e + np.log(b * re)
    x: Array = a * np.log(b * re / s ** (s / (s + 1)))
    return 1 / x**2


@pf.correlation(
    aliases=("goudar_sonnad",),
    citation="Goudar & Sonnad, Hydrocarbon Processing 87, 79, 2008",
    formula=(
        "b = e/3.7; d = ln(10)*Re/5.02; s = b*d + ln(d); q = s^(s/(s + 1)); g = b*d + ln(d/q); "
        "z = ln(q/g); L = z*g/(g + 1); "
        "x = 2/ln(10)*(ln(d/q) + L*(1 + (z/2)/((g + 1)^2 + (z/3)*(2*g - 1))))"
    ),
)
def goudar_sonnad_2008(re: Array, e: Array) -> Array:
    """Sonnad and Goudar's estimate with a continued-fraction correction. 5.02 is sometimes misprinted as
    5.2.
    """
    d = LN10 * re / 5.02
    rough = e / 3.7 * d
    s = rough + np.log(d)
    q = s ** (s / (s + 1))
    estimate = np.log(d / q)
    g = rough + estimate
    z = np.log(q / g)
    x: Array = (
        2 / LN10 * (estimate + z * g / (g + 1) * (1 + (z / 2) / ((g + 1) ** 2 + (z / 3) * (2 * g - 1))))
    )
    return 1 / x**2


@pf.correlation(
    citation="Vatankhah & Kouchakzadeh, J. Hydraul. Eng. 134(8), 2008",
    re=MOODY_RE,
    rel_roughness=(1e-6, 0.05),
    unconfirmed=("citation", "range"),
    formula="s = 0.124*Re*e + ln(0.4587*Re); x = 0.8686*ln(0.4587*Re/(s - 0.31)^(s/(s + 0.9633)))",
)
def vatankhah_kouchakzadeh_2008(
    re: Array,
    e: Array,
    *,
    a: float = 0.8686,
    b: float = 0.4587,
    c: float = 0.124,
    p: float = 0.31,
    q: float = 0.9633,
) -> Array:
    """Sonnad and Goudar's formula with two fitted shifts. A variant with 0.28 and 0.98 also circulates."""
    s = c * re * e + np.log(b * re)
    x: Array = a * np.log(b * re / (s - p) ** (s / (s + q)))
    return 1 / x**2


@pf.correlation(
    citation="Vatankhah & Kouchakzadeh, J. Hydraul. Res. 47(4), 537, 2009",
    doi="10.1080/00221686.2009.9522031",
    re=(5e3, 1e8),
    rel_roughness=(1e-6, 0.05),
    reference=WITH_371,
    unconfirmed="citation",
    formula="s = 0.124*Re*e + ln(0.4599*Re); x = 0.8686*ln(0.4599*Re/(s - 0.2753)^(s/(s + 0.9741)))",
)
def vatankhah_kouchakzadeh_2009(
    re: Array,
    e: Array,
    *,
    a: float = 0.8686,
    b: float = 0.4599,
    c: float = 0.124,
    p: float = 0.2753,
    q: float = 0.9741,
) -> Array:
    """Their 2008 form refitted. That these constants come from this paper is not confirmed."""
    darcy: Array = vatankhah_kouchakzadeh_2008.function(re, e, a=a, b=b, c=c, p=p, q=q)
    return darcy


@pf.correlation(
    citation="Vatankhah, J. Hydraul. Eng. 144(5), 2018",
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    reference=WITH_371,
    unconfirmed=("citation", "range", "formula"),
    formula=(
        "s = 0.12363*Re*e + ln(0.3984*Re); x = 0.8686*ln(0.3984*Re/(0.8686*s)^((s - 0.645)/(s + 0.39)))"
    ),
)
def vatankhah_2018_1(
    re: Array,
    e: Array,
    *,
    a: float = 0.8686,
    b: float = 0.3984,
    c: float = 0.12363,
    p: float = 0.645,
    q: float = 0.39,
) -> Array:
    """The constants were seen in one code; the bracketing of the exponent is not confirmed."""
    s = c * re * e + np.log(b * re)
    x: Array = a * np.log(b * re / (a * s) ** ((s - p) / (s + q)))
    return 1 / x**2


@pf.correlation(
    citation="Vatankhah, J. Hydraul. Eng. 144(5), 2018",
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    reference=WITH_371,
    unconfirmed=("citation", "range", "formula"),
    formula=(
        "s = 0.12363*Re*e + ln(0.3984*Re); L = ln(0.8686*s); "
        "r = 1 + 1/((1 + s)/(0.5*L) - (1 + 4*s)/(3*(1 + s))); "
        "x = 0.8686*(ln(0.3984*Re) - L*s/(s + r))"
    ),
)
def vatankhah_2018_2(
    re: Array, e: Array, *, a: float = 0.8686, b: float = 0.3984, c: float = 0.12363
) -> Array:
    """Usually printed as the logarithm of a power; expanding that saves a call."""
    log_re = np.log(b * re)
    s = c * re * e + log_re
    log_s = np.log(a * s)
    r = 1 + 1 / ((1 + s) / (0.5 * log_s) - (1 + 4 * s) / (3 * (1 + s)))
    x: Array = a * (log_re - log_s * s / (s + r))
    return 1 / x**2


@pf.correlation(
    aliases=("clamond",),
    citation="Clamond, Ind. Eng. Chem. Res. 48(7), 3665, 2009",
    doi="10.1021/ie801626g",
    re=(2300, math.inf),
    formula=(
        "A = Re*e*ln(10)/18.574; B = ln(Re*ln(10)/5.02); F = B - 0.2; u = A + F; "
        "E = (ln(u) + F - B)/(1 + u); G = F - (1 + u + E/2)*E*u/(1 + u + E*(1 + E/3)); v = A + G; "
        "H = (ln(v) + G - B)/(1 + v); x = 2/ln(10)*(G - (1 + v + H/2)*H*v/(1 + v + H*(1 + H/3)))"
    ),
)
def clamond_2009(re: Array, e: Array) -> Array:
    """Two fourth-order steps. Its author claims machine precision, and its measured error is rounding
    alone.
    """
    a = re * e * LN10 / 18.574
    b = np.log(re * LN10 / 5.02)
    root = b - 0.2
    for _ in range(2):
        u = a + root
        miss = (np.log(u) + root - b) / (1 + u)
        root = root - (1 + u + miss / 2) * miss * u / (1 + u + miss * (1 + miss / 3))
    x: Array = 2 / LN10 * root
    return 1 / x**2


@pf.correlation(
    citation="Brkić, Petrol. Sci. Technol. 29(15), 1596, 2011",
    doi="10.1080/10916461003620453",
    reference=WITH_371,
    formula="b = ln(Re/(1.816*ln(1.1*Re/ln(1 + 1.1*Re)))); x = -2*log10(10^(-0.4343*b) + e/3.71)",
)
def brkic_2011_1(re: Array, e: Array) -> Array:
    """The smooth-pipe solution by an approximate Lambert W, put into the rough-pipe equation."""
    x: Array = -2 * np.log10(10 ** (-0.4343 * _brkic_beta(re)) + e / 3.71)
    return 1 / x**2


@pf.correlation(
    citation="Brkić, Petrol. Sci. Technol. 29(15), 1596, 2011",
    doi="10.1080/10916461003620453",
    reference=WITH_371,
    formula="b = ln(Re/(1.816*ln(1.1*Re/ln(1 + 1.1*Re)))); x = -2*log10(2.18*b/Re + e/3.71)",
)
def brkic_2011_2(re: Array, e: Array) -> Array:
    """As Brkić's first formula, without the power."""
    x: Array = -2 * np.log10(2.18 * _brkic_beta(re) / re + e / 3.71)
    return 1 / x**2


@pf.correlation(
    aliases=("biberg",),
    citation="Biberg, J. Fluids Eng. 139, 031401, 2017",
    doi="10.1115/1.4034950",
    formula="a = 2/ln(10); B = ln(Re/(2.51*a)); z = B + Re*e/(2.51*3.7*a); x = a*(B + ln(z)*(1/z - 1))",
)
def biberg_2017(
    re: Array, e: Array, *, a: float = 2 / LN10, viscous: float = 2.51, rough: float = 3.7
) -> Array:
    """The series for Wright omega to first order, with no fitted constant."""
    b, z, c = _omega_terms(re, e, viscous * rough * a, math.log(viscous * a))
    x: Array = a * (b - c + c / z)
    return 1 / x**2


@pf.correlation(
    citation="Brkić & Praks, Mathematics 7(1), 34, 2019",
    doi="10.3390/math7010034",
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    reference=WITH_371,
    unconfirmed="range",
    formula="A = Re*e/8.0878; B = ln(Re) - 0.7794; z = A + B; C = ln(z); x = 0.8686*(B - C + C/z)",
)
def brkic_praks_2019_1(
    re: Array, e: Array, *, a: float = 0.8686, scale: float = 8.0878, shift: float = 0.7794
) -> Array:
    """Biberg's formula with 3.71 and rounded constants. A correction appeared in Mathematics 7(10), 951."""
    b, z, c = _omega_terms(re, e, scale, shift)
    x: Array = a * (b - c + c / z)
    return 1 / x**2


@pf.correlation(
    citation="Brkić & Praks, Mathematics 7(1), 34, 2019",
    doi="10.3390/math7010034",
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    reference=WITH_371,
    unconfirmed=("range", "formula"),
    formula=(
        "A = Re*e/8.0878; B = ln(Re) - 0.7794; z = A + B; C = ln(z); x = 0.8686*(B - C + 1.038*C/(z + 0.332))"
    ),
)
def brkic_praks_2019_2(
    re: Array,
    e: Array,
    *,
    a: float = 0.8686,
    scale: float = 8.0878,
    shift: float = 0.7794,
    p: float = 1.038,
    q: float = 0.332,
) -> Array:
    """The first-order series with two fitted constants."""
    b, z, c = _omega_terms(re, e, scale, shift)
    x: Array = a * (b - c + p * c / (z + q))
    return 1 / x**2


@pf.correlation(
    citation="Brkić & Praks, Mathematics 7(1), 34, 2019",
    doi="10.3390/math7010034",
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    reference=WITH_371,
    claimed_error_pct=0.0096,
    unconfirmed=("range", "formula"),
    formula=(
        "A = Re*e/8.0878; B = ln(Re) - 0.7794; z = A + B; C = ln(z); "
        "x = 0.8686*(B - C + 1.0119*C/z + (C - 2.3849)/z^2)"
    ),
)
def brkic_praks_2019_3(
    re: Array,
    e: Array,
    *,
    a: float = 0.8686,
    scale: float = 8.0878,
    shift: float = 0.7794,
    p: float = 1.0119,
    q: float = 2.3849,
) -> Array:
    """The series with a fitted second-order term."""
    b, z, c = _omega_terms(re, e, scale, shift)
    x: Array = a * (b - c + p * c / z + (c - q) / z**2)
    return 1 / x**2


@pf.correlation(
    citation="Praks & Brkić, Rev. int. métodos numér. cálc. diseño ing. 36(3), 41, 2020",
    doi="10.23967/j.rimni.2020.09.001",
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    reference=WITH_371,
    claimed_error_pct=0.0012,
    unconfirmed="range",
    formula=(
        "A = Re*e/8.0897; B = ln(Re) - 0.779626; z = A + B; C = ln(z); "
        "x = 0.8685972*(B - C + C/(z - 0.5588*C + 1.2079))"
    ),
)
def praks_brkic_2020(
    re: Array,
    e: Array,
    *,
    a: float = 0.8685972,
    scale: float = 8.0897,
    shift: float = 0.779626,
    p: float = 0.5588,
    q: float = 1.2079,
) -> Array:
    """Two logarithms and a fitted rational correction. A coarser set of constants also circulates."""
    b, z, c = _omega_terms(re, e, scale, shift)
    x: Array = a * (b - c + c / (z - p * c + q))
    return 1 / x**2
