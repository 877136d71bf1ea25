"""One K for each fitting, whatever its size and flow."""

from typing import Any

import pipefriction as pf
from pipefriction_fittings._bore_changes import bore_change, small_and_large
from pipefriction_fittings._catalogue import PRIORITIES, TURBULENT, constants, described, tabulated


def _k(fitting: pf.Fitting, flow: pf.LocalFlow) -> Any:
    if fitting.id == "custom":
        return fitting.k
    if fitting.id == "expansion":
        small, large = small_and_large(fitting, flow)
        return (1 - (small / large) ** 2) ** 2 * (flow.diameter / small) ** 4
    return constants("constant_k", fitting, "k")[0]


def _fittings() -> list[pf.FittingType]:
    return [
        *tabulated("constant_k"),
        bore_change("expansion", conical=False, note="Borda-Carnot; sudden only"),
        described("custom", requires="k", example={"k": 0.5}),
    ]


MODEL = pf.FittingModel(
    name="constant_k",
    description="The textbook's fixed K, with part-closed valves. Turbulent flow only.",
    source="Munson, Young and Okiishi, Fundamentals of Fluid Mechanics, chapter 8",
    function=_k,
    fittings=_fittings,
    re=TURBULENT,
    priority=PRIORITIES["constant_k"],
)
