"""Hooper's 2-K method, and his formulas for changes of bore."""

from typing import Any

import numpy as np

import pipefriction as pf
from pipefriction_fittings._bore_changes import BORE_CHANGES, bore_change, cone, small_and_large
from pipefriction_fittings._catalogue import PRIORITIES, constants, tabulated


def _contraction(beta: Any, upstream: pf.LocalFlow, sine: Any, gentle: Any) -> Any:
    laminar = (1.2 + 160 / upstream.re) * (beta**-4 - 1)
    k = _by_regime(upstream.re <= 2500, laminar, upstream, 0.6, 0.48, beta**-2 * (beta**-2 - 1))
    return k * np.where(gentle, 1.6 * sine, np.sqrt(sine))


def _expansion(beta: Any, upstream: pf.LocalFlow, sine: Any, gentle: Any) -> Any:
    k = _by_regime(upstream.re < 4000, 2 * (1 - beta**4), upstream, 1, 0.8, (1 - beta**2) ** 2)
    return k * np.where(gentle, 2.6 * sine, 1)


def _by_regime(slow: Any, laminar: Any, upstream: pf.LocalFlow, a: float, b: float, shape: Any) -> Any:
    # Only the turbulent branch has f in it, so a user in laminar flow is not asked for one.
    return laminar if np.all(slow) else np.where(slow, laminar, (a + b * upstream.darcy) * shape)


def _k(fitting: pf.Fitting, flow: pf.LocalFlow) -> Any:
    if fitting.id in BORE_CHANGES:
        small, large = small_and_large(fitting, flow)
        formula, upstream = (_contraction, large) if fitting.id == "contraction" else (_expansion, small)
        return (
            formula(small / large, flow.in_bore(upstream), *cone(fitting)) * (flow.diameter / upstream) ** 4
        )
    k1, k_inf, size_term = constants("hooper_2k", fitting, "k1", "k_inf", "size_term")
    return k1 / flow.re + k_inf * (1 + pf.constants.INCH / flow.diameter if size_term else 1)


def _fittings() -> list[pf.FittingType]:
    return [
        *tabulated("hooper_2k"),
        bore_change("contraction", note="K jumps at an upstream Re of 2500"),
        bore_change("expansion", note="K jumps at an upstream Re of 4000"),
    ]


MODEL = pf.FittingModel(
    name="hooper_2k",
    description="K = K1/Re + Kinf (1 + 1/D), with the bore D in inches. Laminar and turbulent flow.",
    source="Hooper, Chemical Engineering, 24 August 1981, and 95(16), 1988",
    function=_k,
    fittings=_fittings,
    priority=PRIORITIES["hooper_2k"],
)
