"""Joseph and Yang's fits to measurements: chains of power laws, each blended into the next."""

import numpy as np

import pipefriction as pf
from pipefriction_correlations._notation import (
    ADDED,
    ALL_RE,
    SMOOTH,
    Array,
)
from pipefriction_correlations._papers import PAPERS


def _blend(low: Array, high: Array, ratio: Array, power: int) -> Array:
    """`low` where the ratio is large, `high` where it is small, and a logistic step between."""
    darcy: Array = low + (high - low) / np.sqrt(1 + ratio**power)
    return darcy


@pf.correlation(
    kind="all_regime",
    citation="Yang & Joseph, J. Turbul. 10, N11, 2009",
    publication=PAPERS["yang2009"],
    doi="10.1080/14685240902806491",
    re=ALL_RE,
    rel_roughness=(1 / 1014, 1 / 30),
    formula=(
        "s = 1/(2*e); F = 64/Re; F = F + (0.000083*Re^0.75 - F)/sqrt(1 + (2320/Re)^50); "
        "F = F + (0.3164/Re^0.25 - F)/sqrt(1 + (3810/Re)^15); "
        "F = F + (0.1537/Re^0.185 - F)/sqrt(1 + (70000/Re)^5); "
        "F = F + (0.0753/Re^0.136 - F)/sqrt(1 + (2000000/Re)^2); G = 0.17805185/s^0.46785053 + 0.0098; "
        "P = (0.18954211/s^0.510031 + 0.011)*Re^0.002; "
        "G = P + (G - P)/sqrt(1 + (295530.05*s^0.45435343/Re)^2); "
        "P = (0.02166401/s^0.30702955 + 0.0053)*Re^(0.26827956/s^0.28852025 + 0.015); "
        "G = P + (G - P)/sqrt(1 + (1451.4594*s^1.0337774/Re)^5); "
        "P = 0.01105244*s^0.23275646*Re^(0.62935712/s^0.28022284 - 0.191); "
        "G = P + (G - P)/sqrt(1 + (406.33954*s^0.99543306/Re)^5); u = 0.00255391*s^0.8353877 - 0.022; "
        "v = 0.92820419*s^0.03569244 - 1; "
        "P = (u + (v - u)/sqrt(1 + (93/s)^50))*Re^(7.348278/s^0.96433953 - 0.2032); "
        "G = P + (G - P)/sqrt(1 + (783.39696*s^0.75245644/Re)^5); "
        "f = F + (G - F)/sqrt(1 + ((45.196502*s^1.2369807 + 1891)/Re)^5)"
    ),
    quirks={"trends": "It follows sand-roughened pipes, whose f dips and then rises with Re."},
    since=ADDED,
)
def yang_joseph_2009(re: Array, e: Array) -> Array:
    """ "Virtual Nikuradse", fitted to his sand-roughened pipes, whose roughness is the range given here. It
    has no value for a smooth pipe, and turns negative at e = 0.05. Seen in a transcription of the authors'
    program.
    """
    with np.errstate(all="ignore"):  # A high power that overflows rightly gives a weight of zero.
        s = 1 / (2 * e)  # Radius over roughness.
        smooth = _blend(64 / re, 0.000083 * re**0.75, 2320 / re, 50)
        smooth = _blend(smooth, 0.3164 / re**0.25, 3810 / re, 15)
        smooth = _blend(smooth, 0.1537 / re**0.185, 70000 / re, 5)
        smooth = _blend(smooth, 0.0753 / re**0.136, 2000000 / re, 2)

        rough = 0.17805185 / s**0.46785053 + 0.0098
        law = (0.18954211 / s**0.510031 + 0.011) * re**0.002
        rough = _blend(law, rough, 295530.05 * s**0.45435343 / re, 2)
        law = (0.02166401 / s**0.30702955 + 0.0053) * re ** (0.26827956 / s**0.28852025 + 0.015)
        rough = _blend(law, rough, 1451.4594 * s**1.0337774 / re, 5)
        law = 0.01105244 * s**0.23275646 * re ** (0.62935712 / s**0.28022284 - 0.191)
        rough = _blend(law, rough, 406.33954 * s**0.99543306 / re, 5)
        factor = _blend(0.00255391 * s**0.8353877 - 0.022, 0.92820419 * s**0.03569244 - 1, 93 / s, 50)
        law = factor * re ** (7.348278 / s**0.96433953 - 0.2032)
        rough = _blend(law, rough, 783.39696 * s**0.75245644 / re, 5)
        return _blend(smooth, rough, (45.196502 * s**1.2369807 + 1891) / re, 5)


@pf.correlation(
    kind="all_regime",
    citation="Joseph & Yang, preprint of 2008, published 2010",
    publication=PAPERS["joseph2008"],
    re=ALL_RE,
    rel_roughness=SMOOTH,
    unconfirmed="citation",
    formula=(
        "F = 64/Re; F = F + (19/Re^0.82 - F)/sqrt(1 + (950/Re)^10); "
        "F = F + (4.1e-16*Re^4 - F)/sqrt(1 + (2900/Re)^50); t = (3050/Re)^50; w = sqrt(1 + t); "
        "F = (0.351/Re^0.255 + F*t/(1 + w))/w; f = F + (0.118/Re^0.165 - F)/sqrt(1 + 240000/Re)"
    ),
    since=ADDED,
)
def joseph_yang_2010(re: Array, e: Array) -> Array:
    """For smooth pipes only. It is up to 3.7 % from 64/Re in laminar flow. Seen in one code, whose third
    blend is rearranged here because it cancels badly. The journal's year is from memory.
    """
    held = np.maximum(re, 0.01)  # Below this the weights are nil, and their powers would overflow.
    darcy = _blend(64 / re, 19 / re**0.82, 950 / held, 10)
    darcy = _blend(darcy, 4.1e-16 * re**4, 2900 / held, 50)
    t = (3050 / held) ** 50
    w = np.sqrt(1 + t)
    darcy = (0.351 / re**0.255 + darcy * t / (1 + w)) / w
    return _blend(darcy, 0.118 / re**0.165, 240000 / re, 1)
