"""Power laws and rational functions: formulas with no logarithm."""

import numpy as np

import pipefriction as pf
from pipefriction_correlations._notation import MOODY_RE, MOODY_ROUGHNESS, WITH_371, Array


@pf.correlation(
    aliases=("moody",),
    citation="Moody, Trans. ASME 69, 1005, 1947",
    re=MOODY_RE,
    rel_roughness=(0, 0.01),
    formula="f = 0.0055*(1 + (2e4*e + 1e6/Re)^(1/3))",
)
def moody_1947(re: Array, e: Array) -> Array:
    """Moody's own approximation of his chart."""
    darcy: Array = 0.0055 * (1 + np.cbrt(2e4 * e + 1e6 / re))
    return darcy


@pf.correlation(
    aliases=("altshul",),
    citation="Altshul, as quoted by Winning & Coole, 1952",
    formula="f = 0.11*(e + 68/Re)^0.25",
)
def altshul_1952(re: Array, e: Array) -> Array:
    """Blasius's power law with a roughness term; far too low for smooth pipes at high Re."""
    return 0.11 * (e + 68 / re) ** 0.25


@pf.correlation(
    aliases=("tsal",),
    citation="Tsal, Heating/Piping/Air Conditioning 8, 30, 1989",
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    formula="A = 0.11*(e + 68/Re)^0.25; f = where(A >= 0.018, A, 0.0028 + 0.85*A)",
    quirks={"no_jumps": "The published formula steps from 0.0180 to 0.0181."},
)
def tsal_1989(re: Array, e: Array) -> Array:
    """Altshul's formula with its low values raised. It jumps from 0.0180 to 0.0181 at the switch."""
    a = 0.11 * (e + 68 / re) ** 0.25
    return np.where(a >= 0.018, a, 0.0028 + 0.85 * a)


@pf.correlation(
    aliases=("wood",),
    citation="Wood, Civil Engineering (ASCE), 1966",
    re=(4e3, 5e7),
    rel_roughness=(1e-5, 0.04),
    formula="f = 0.094*e^0.225 + 0.53*e + 88*e^0.44*Re^(-1.62*e^0.134)",
    quirks={"trends": "The published fit is not monotonic in the roughness at low Re."},
)
def wood_1966(re: Array, e: Array) -> Array:
    """For rough pipes only: it gives 0 for a smooth one. The exponent 0.44 is often misprinted as 0.4."""
    return 0.094 * e**0.225 + 0.53 * e + 88 * e**0.44 * re ** (-1.62 * e**0.134)


@pf.correlation(
    citation="Samadianfard, J. Pet. Sci. Eng. 92-93, 48, 2012",
    doi="10.1016/j.petrol.2012.06.005",
    formula=(
        "A = (Re^e - 0.6315093)/(Re^(1/3) + Re*e); B = 0.0275308*(6.929841/Re + e)^(1/9); "
        "f = A + B + 10^e/(e + 4.781616)*(sqrt(e) + 9.99701/Re)"
    ),
)
def samadianfard_2012(re: Array, e: Array) -> Array:
    """A sum of three terms with four powers. One code has 4.481616 for 4.781616."""
    a = (re**e - 0.6315093) / (np.cbrt(re) + re * e)
    b = 0.0275308 * (6.929841 / re + e) ** (1 / 9)
    return a + b + 10**e / (e + 4.781616) * (np.sqrt(e) + 9.99701 / re)


@pf.correlation(
    citation="Praks & Brkić, Mathematics 8(1), 26, 2020",
    doi="10.3390/math8010026",
    re=MOODY_RE,
    rel_roughness=MOODY_ROUGHNESS,
    reference=WITH_371,
    claimed_error_pct=0.866,
    unconfirmed=("range", "formula"),
    formula=(
        "A = 2600*Re/(657.7*Re + 214600*Re*e + 12970000); "
        "p = A - 13.58*e + 0.0001165*Re/(0.00002536*Re + Re*e + 105.5) + 4.227; "
        "r = 2777.77*(2.51*p/Re + e/3.71); "
        "P = (r*(r*(11*r + 27) - 27) - 11)/(r*(r*(3*r + 27) + 27) + 3); "
        "B = 0.02087*r - 0.07659*P - 0.5994/(P + 3.846) - 0.0007232/r; "
        "x = -0.8686*(B - 0.00007489*r^2 + 0.1391 + P - 7.93)"
    ),
)
def praks_brkic_2019(re: Array, e: Array) -> Array:
    """Purely rational: a Padé approximant stands in for the logarithm."""
    a = 2600 * re / (657.7 * re + 214600 * re * e + 12970000)
    p = a - 13.58 * e + 0.0001165 * re / (0.00002536 * re + re * e + 105.5) + 4.227
    r = 2777.77 * (2.51 * p / re + e / 3.71)
    pade = (r * (r * (11 * r + 27) - 27) - 11) / (r * (r * (3 * r + 27) + 27) + 3)
    b = 0.02087 * r - 0.07659 * pade - 0.5994 / (pade + 3.846) - 0.0007232 / r
    x = -0.8686 * (b - 0.00007489 * r**2 + 0.1391 + pade - 7.93)
    return 1 / x**2
