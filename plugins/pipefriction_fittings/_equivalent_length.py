"""A fitting as so many diameters of its own pipe."""

from typing import Any

import attrs

import pipefriction as pf
from pipefriction_fittings._bore_changes import BORE_CHANGES
from pipefriction_fittings._catalogue import PRIORITIES, TURBULENT, constants, tabulated


def _k(fitting: pf.Fitting, flow: pf.LocalFlow) -> Any:
    return flow.darcy * constants("equivalent_length", fitting, "diameters")[0]


def _fittings() -> list[pf.FittingType]:
    return [
        attrs.evolve(kind, refers_to="the small pipe, so list it there")
        if kind.id.startswith(BORE_CHANGES)
        else kind
        for kind in tabulated("equivalent_length")
    ]


MODEL = pf.FittingModel(
    name="equivalent_length",
    description="K = f L/D, with the pipe's flowing f. For hand checks; turbulent flow only.",
    source="Wilkes, Fluid Mechanics for Chemical Engineers",
    function=_k,
    fittings=_fittings,
    re=TURBULENT,
    priority=PRIORITIES["equivalent_length"],
)
