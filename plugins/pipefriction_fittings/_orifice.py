"""Idelchik's formula for the permanent loss of a thin, sharp-edged orifice."""

from typing import Any

import numpy as np

import pipefriction as pf
from pipefriction_fittings._catalogue import PRIORITIES, TURBULENT, described


def _k(fitting: pf.Fitting, flow: pf.LocalFlow) -> Any:
    beta = fitting.parameters["orifice_diameter"] / flow.diameter
    open_share = np.minimum(beta, 1) ** 2
    k = ((1 - open_share) + 0.707 * (1 - open_share) ** 0.375) ** 2 / open_share**2
    return np.where((beta > 0) & (beta <= 1 + 1e-12), k, np.nan)


def _fittings() -> list[pf.FittingType]:
    orifice = described(
        "orifice",
        requires={"orifice_diameter": "m"},
        example={"orifice_diameter": "25 mm"},
        limits="orifice_diameter must be positive, and must not exceed the bore",
        note="the permanent loss, which is less than the difference across a meter's taps",
    )
    return [orifice]


MODEL = pf.FittingModel(
    name="idelchik_orifice",
    description="The permanent loss of a thin, sharp-edged orifice. Turbulent flow only.",
    source="Idelchik, Handbook of Hydraulic Resistance",
    function=_k,
    fittings=_fittings,
    re=TURBULENT,
    priority=PRIORITIES["idelchik_orifice"],
    since="0.2",
)
