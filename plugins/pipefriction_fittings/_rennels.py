"""Rennels and Hudson's formulas for a smooth bend and for a rounded entrance."""

from typing import Any

import numpy as np

import pipefriction as pf
from pipefriction_fittings._catalogue import PRIORITIES, TURBULENT, described

_SHARPEST_BEND = 0.5  # r/D. The inner wall then has no radius left.
# Beyond these r/D, the radius was most likely meant in mm.
_LIKELY_RATIOS = {"bend": 200, "entrance_radiused": 10}


def _bend(ratio: Any, angle: Any, darcy: Any) -> Any:
    sine = np.sin(angle / 2)
    friction = darcy * angle * ratio
    secondary_flow = (0.10 + 2.4 * darcy) * sine
    separation = 6.6 * darcy * (np.sqrt(sine) + sine) / ratio ** (4 * angle / np.pi)
    return np.where(ratio >= _SHARPEST_BEND * (1 - 1e-12), friction + secondary_flow + separation, np.nan)


def _entrance(ratio: Any) -> Any:
    # At r/D = 1 the jet no longer contracts. K is 0.03 there, and stays so.
    ratio = np.minimum(ratio, 1)
    jet = 1 + 0.622 * (1 - 0.30 * np.sqrt(ratio) - 0.70 * ratio) ** 4
    return 0.0696 * (1 - 0.569 * ratio) * jet**2 + (jet - 1) ** 2


def _k(fitting: pf.Fitting, flow: pf.LocalFlow) -> Any:
    ratio = fitting.parameters["radius"] / flow.diameter
    if fitting.id == "bend":
        return _bend(ratio, fitting.parameters.get("angle", np.pi / 2), flow.darcy)
    return _entrance(ratio)


def _cautions(fitting: pf.Fitting, flow: pf.LocalFlow) -> list[pf.PipeFrictionWarning]:
    ratio = fitting.parameters["radius"] / flow.diameter
    return pf.caution(
        (ratio > _LIKELY_RATIOS[fitting.id]) & (fitting.count > 0),
        lambda at: (
            f"{fitting.id}: radius is {ratio[at]:.4g} times the bore. Bare numbers are metres; is it in mm?"
        ),
        pf.RangeWarning,
    )


def _fittings() -> list[pf.FittingType]:
    return [
        described(
            "bend",
            requires={"radius": "m"},
            accepts={"angle": "rad"},
            example={"radius": "75 mm", "angle": "90 deg"},
            limits="radius, to the centreline, must be at least half the bore",
            note="90 deg unless angle is given; includes the friction of the bend's own length",
        ),
        described(
            "entrance_radiused",
            requires={"radius": "m"},
            example={"radius": "5 mm"},
            limits="radius must not be negative",
        ),
    ]


MODEL = pf.FittingModel(
    name="rennels",
    description="Formulas for a bend of any radius and angle, and a rounded entrance. Turbulent flow only.",
    source="Rennels and Hudson, Pipe Flow, 2012",
    function=_k,
    cautions=_cautions,
    fittings=_fittings,
    re=TURBULENT,
    priority=PRIORITIES["rennels"],
    since="0.2",
)
