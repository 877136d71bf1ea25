"""Darby's 3-K method."""

import functools
from typing import Any

import pipefriction as pf
from pipefriction_fittings._catalogue import PRIORITIES, constants, tabulated


def _k(fitting: pf.Fitting, flow: pf.LocalFlow) -> Any:
    k1, ki, kd = constants("darby_3k", fitting, "k1", "ki", "kd")
    return k1 / flow.re + ki * (1 + kd / flow.nominal_size**0.3)


MODEL = pf.FittingModel(
    name="darby_3k",
    description="K = K1/Re + Ki (1 + Kd/NPS^0.3). Laminar and turbulent flow; no entrances or exits.",
    source="Darby, Chemical Engineering 106(7), 1999, and 108(4), 2001",
    function=_k,
    fittings=functools.partial(tabulated, "darby_3k"),
    priority=PRIORITIES["darby_3k"],
)
