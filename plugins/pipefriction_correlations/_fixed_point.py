"""Formulas that take a first guess through one or more steps of Colebrook's own equation."""

import numpy as np

import pipefriction as pf
from pipefriction_correlations._notation import MOODY_RE, MOODY_ROUGHNESS, WITH_371, Array


def _aitken(a: Array | float, b: Array, c: Array) -> Array:
    """Aitken's extrapolation of three estimates. Once they coincide it is 0/0, and c is the limit."""
    curvature = c - 2 * b + a
    settled = curvature == 0
    return np.where(settled, c, a - (b - a) ** 2 / np.where(settled, 1.0, curvature))


def _two_steps_extrapolated(re: Array, rough: Array, viscous: Array) -> Array:
    a = -2 * np.log10(rough + viscous)
    b = -2 * np.log10(rough + 2.51 * a / re)
    c = -2 * np.log10(rough + 2.51 * b / re)
    return _aitken(a, b, c)


@pf.correlation(
    aliases=("chen",),
    citation="N. H. Chen, Ind. Eng. Chem. Fundam. 18(3), 296, 1979",
    doi="10.1021/i160071a019",
    re=(4e3, 4e8),
    rel_roughness=(1e-7, 0.05),
    formula="x = -2*log10(e/3.7065 - 5.0452/Re*log10(e^1.1098/2.8257 + 5.8506/Re^0.8981))",
)
def chen_1979(re: Array, e: Array) -> Array:
    """One step from a fitted first guess."""
    x: Array = -2 * np.log10(e / 3.7065 - 5.0452 / re * np.log10(e**1.1098 / 2.8257 + 5.8506 / re**0.8981))
    return 1 / x**2


@pf.correlation(
    aliases=("shacham",),
    citation="Shacham, Ind. Eng. Chem. Fundam. 19(2), 228, 1980",
    doi="10.1021/i160074a019",
    re=(4e3, 4e8),
    formula="x = -2*log10(e/3.7 - 5.02/Re*log10(e/3.7 + 14.5/Re))",
)
def shacham_1980(re: Array, e: Array) -> Array:
    """Two substitutions, starting from f = 0.03."""
    x: Array = -2 * np.log10(e / 3.7 - 5.02 / re * np.log10(e / 3.7 + 14.5 / re))
    return 1 / x**2


@pf.correlation(
    citation=(
        "Shacham 1980, in the form given by Olujić and by Wilkes, Fluid Mechanics for Chemical Engineers"
    ),
    convention="fanning",
    formula="f_F = (-1.737*ln(0.269*e - 2.185/Re*ln(0.269*e + 14.5/Re)))^(-2); f = 4*f_F",
)
def shacham_1980_fanning(re: Array, e: Array) -> Array:
    """Shacham's formula as chemical engineers print it, for the Fanning factor and with rounded constants."""
    darcy: Array = 1 / (-1.737 * np.log(0.269 * e - 2.185 / re * np.log(0.269 * e + 14.5 / re))) ** 2
    return darcy


@pf.correlation(
    aliases=("barr",),
    citation="Barr, Proc. ICE 71(2), 529, 1981",
    doi="10.1680/iicep.1981.1895",
    formula="x = -2*log10(e/3.7 + 4.518*log10(Re/7)/(Re*(1 + Re^0.52*e^0.7/29)))",
)
def barr_1981(re: Array, e: Array) -> Array:
    """One step from the smooth-pipe law, damped as the pipe grows rough."""
    x: Array = -2 * np.log10(e / 3.7 + 4.518 * np.log10(re / 7) / (re * (1 + re**0.52 * e**0.7 / 29)))
    return 1 / x**2


@pf.correlation(
    citation="Zigrang & Sylvester, AIChE J. 28(3), 514, 1982",
    doi="10.1002/aic.690280323",
    re=MOODY_RE,
    rel_roughness=(4e-5, 0.05),
    formula="x = -2*log10(e/3.7 - 5.02/Re*log10(e/3.7 + 13/Re))",
)
def zigrang_sylvester_1982_1(re: Array, e: Array) -> Array:
    """Two substitutions."""
    x: Array = -2 * np.log10(e / 3.7 - 5.02 / re * np.log10(e / 3.7 + 13 / re))
    return 1 / x**2


@pf.correlation(
    aliases=("zigrang_sylvester",),
    citation="Zigrang & Sylvester, AIChE J. 28(3), 514, 1982",
    doi="10.1002/aic.690280323",
    re=MOODY_RE,
    rel_roughness=(4e-5, 0.05),
    formula="A = log10(e/3.7 + 13/Re); B = log10(e/3.7 - 5.02*A/Re); x = -2*log10(e/3.7 - 5.02*B/Re)",
)
def zigrang_sylvester_1982_2(re: Array, e: Array) -> Array:
    """Three substitutions."""
    a = np.log10(e / 3.7 + 13 / re)
    b = np.log10(e / 3.7 - 5.02 * a / re)
    x: Array = -2 * np.log10(e / 3.7 - 5.02 * b / re)
    return 1 / x**2


@pf.correlation(
    aliases=("serghides",),
    citation="Serghides, Chem. Eng. 91(5), 63, 1984",
    claimed_error_pct=0.0023,
    note="Its published error is known only second-hand, with no domain stated.",
    formula=(
        "A = -2*log10(e/3.7 + 12/Re); B = -2*log10(e/3.7 + 2.51*A/Re); "
        "C = -2*log10(e/3.7 + 2.51*B/Re); x = A - (B - A)^2/(C - 2*B + A)"
    ),
    quirks={"claimed_error": "The second-hand figure states no domain, and does not hold on ours."},
)
def serghides_1984_1(re: Array, e: Array) -> Array:
    """Three substitutions and Aitken's extrapolation."""
    x = _two_steps_extrapolated(re, e / 3.7, 12 / re)
    return 1 / x**2


@pf.correlation(
    citation="Serghides, Chem. Eng. 91(5), 63, 1984",
    note=(
        "Has a true pole along a thin curve (through Re 4000, eps/D 0.003956), where the error is unbounded; "
        "grids almost always miss it."
    ),
    formula=(
        "A = -2*log10(e/3.7 + 12/Re); B = -2*log10(e/3.7 + 2.51*A/Re); "
        "x = 4.781 - (A - 4.781)^2/(B - 2*A + 4.781)"
    ),
    quirks={"no_jumps": "The published formula has a pole."},
)
def serghides_1984_2(re: Array, e: Array) -> Array:
    """Two substitutions and Aitken's extrapolation from the fixed start."""
    a = -2 * np.log10(e / 3.7 + 12 / re)
    b = -2 * np.log10(e / 3.7 + 2.51 * a / re)
    x = _aitken(4.781, a, b)
    return 1 / x**2


@pf.correlation(
    citation="Chen, Chem. Eng. 94(2), 196, 1987",
    formula="x = -2*log10(e/3.7 - 5.02/Re*log10(e/3.7 + (6.7/Re)^0.9))",
)
def chen_1987(re: Array, e: Array) -> Array:
    """One step from a guess like Churchill's. The attribution rests on one source."""
    x: Array = -2 * np.log10(e / 3.7 - 5.02 / re * np.log10(e / 3.7 + (6.7 / re) ** 0.9))
    return 1 / x**2


@pf.correlation(
    aliases=("romeo",),
    citation="Romeo, Royo & Monzón, Chem. Eng. J. 86(3), 369, 2002",
    doi="10.1016/S1385-8947(01)00254-6",
    re=(3e3, 1.5e8),
    rel_roughness=MOODY_ROUGHNESS,
    formula=(
        "A = log10((e/7.7918)^0.9924 + (5.3326/(208.815 + Re))^0.9345); "
        "B = log10(e/3.827 - 4.567*A/Re); x = -2*log10(e/3.7065 - 5.0272*B/Re)"
    ),
)
def romeo_2002(
    re: Array,
    e: Array,
    *,
    a1: float = 3.7065,
    a2: float = 5.0272,
    a3: float = 3.827,
    a4: float = 4.567,
    a5: float = 7.7918,
    a6: float = 5.3326,
    a7: float = 208.815,
    n1: float = 0.9924,
    n2: float = 0.9345,
) -> Array:
    """Three nested logarithms with nine fitted constants."""
    a = np.log10((e / a5) ** n1 + (a6 / (a7 + re)) ** n2)
    b = np.log10(e / a3 - a4 * a / re)
    x: Array = -2 * np.log10(e / a1 - a2 * b / re)
    return 1 / x**2


@pf.correlation(
    citation="Ćojbašić & Brkić, Int. J. Mech. Sci. 67, 10, 2013",
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    reference=WITH_371,
    unconfirmed=("citation", "range"),
    note="Seen in one source only, where a constant may be misquoted.",
    formula=(
        "A = log10((e/7.646)^0.9685 + (4.9755/(206.2795 + Re))^0.8795); "
        "B = log10(e/3.8597 - 4.795*A/Re); x = -2*log10(e/3.7106 - 5*B/Re)"
    ),
)
def cojbasic_brkic_2013_1(re: Array, e: Array) -> Array:
    """Romeo's form refitted. Its reputed 0.0083 % (unconfirmed) is not reproduced."""
    darcy: Array = romeo_2002.function(
        re, e, a1=3.7106, a2=5, a3=3.8597, a4=4.795, a5=7.646, a6=4.9755, a7=206.2795, n1=0.9685, n2=0.8795
    )
    return darcy


@pf.correlation(
    citation="Ćojbašić & Brkić, Int. J. Mech. Sci. 67, 10, 2013",
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    reference=WITH_371,
    unconfirmed=("citation", "range", "formula"),
    formula=(
        "A = -2*log10(e/3.71 + 12.585/Re); B = -2*log10(e/3.71 + 2.51*A/Re); "
        "C = -2*log10(e/3.71 + 2.51*B/Re); x = A - (B - A)^2/(C - 2*B + A)"
    ),
)
def cojbasic_brkic_2013_2(re: Array, e: Array) -> Array:
    """Serghides's form refitted."""
    x = _two_steps_extrapolated(re, e / 3.71, 12.585 / re)
    return 1 / x**2


@pf.correlation(
    citation="Niazkar, KSCE J. Civ. Eng. 23(10), 4311, 2019",
    doi="10.1007/s12205-019-2217-1",
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    unconfirmed="range",
    formula=(
        "A = -2*log10(e/3.7 + 4.5547/Re^0.8784); B = -2*log10(e/3.7 + 2.51*A/Re); "
        "C = -2*log10(e/3.7 + 2.51*B/Re); x = A - (B - A)^2/(C - 2*B + A)"
    ),
)
def niazkar_2019(re: Array, e: Array) -> Array:
    """Serghides's form with a better first guess. The exponent is sometimes misprinted as 0.08784."""
    x = _two_steps_extrapolated(re, e / 3.7, 4.5547 / re**0.8784)
    return 1 / x**2


@pf.correlation(
    aliases=("buzzelli",),
    citation="Buzzelli, Machine Design 80(12), 54, 2008",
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
    aliases=("offor_alabi",),
    citation="Offor & Alabi, Adv. Chem. Eng. Sci. 6, 237, 2016",
    doi="10.4236/aces.2016.63024",
    re=MOODY_RE,
    rel_roughness=(1e-6, 0.05),
    reference=WITH_371,
    claimed_error_pct=0.0664,
    formula="x = -2*log10(e/3.71 - 1.975/Re*ln((e/3.93)^1.092 + 7.627/(Re + 395.9)))",
)
def offor_alabi_2016(re: Array, e: Array) -> Array:
    """One step from a fitted guess. The inner logarithm is natural."""
    x: Array = -2 * np.log10(e / 3.71 - 1.975 / re * np.log((e / 3.93) ** 1.092 + 7.627 / (re + 395.9)))
    return 1 / x**2


@pf.correlation(
    citation="Mileikovskyi & Tkachenko, Proc. EcoComfort, 303, 2020",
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
