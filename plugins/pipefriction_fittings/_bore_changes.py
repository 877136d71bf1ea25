"""What the models of contractions and expansions share.

Such a fitting may be listed on either of its two pipes, with `other_diameter` for the far one.
"""

from typing import Any

import numpy as np

import pipefriction as pf
from pipefriction_fittings._catalogue import described

BORE_CHANGES = ("contraction", "expansion")


def bore_change(fitting_id: str, *, conical: bool = True, note: str = "") -> pf.FittingType:
    return described(
        fitting_id,
        requires="other_diameter",
        accepts=["angle"] if conical else [],
        example={"other_diameter": "100 mm"},
        refers_to="this pipe, small or large",
        note=note,
    )


def small_and_large(fitting: pf.Fitting, flow: pf.LocalFlow) -> tuple[Any, Any]:
    bores = (flow.diameter, fitting.other_diameter)
    return np.minimum(*bores), np.maximum(*bores)


def cone(fitting: pf.Fitting) -> tuple[Any, Any]:
    """The sine of half the cone's angle, and whether it is gentle: 45 degrees or less. No angle is sudden."""
    angle = np.pi if fitting.angle is None else fitting.angle
    return np.sin(angle / 2), angle <= np.pi / 4 * (1 + 1e-12)
