"""The published friction factor correlations, by family.

Formulas and ranges were taken from secondary sources (see docs/correlations.md), not from the papers.
What no source confirmed is named in a record's `unconfirmed`.
"""

import pipefriction as pf
from pipefriction_correlations import (
    _all_regime,
    _fitted,
    _fixed_point,
    _limits,
    _no_logarithm,
    _one_logarithm,
    _smooth,
    _wright_omega,
)

_FAMILIES = (
    _no_logarithm,
    _one_logarithm,
    _fixed_point,
    _wright_omega,
    _smooth,
    _limits,
    _all_regime,
    _fitted,
)


@pf.hookimpl
def pipefriction_correlations() -> list[pf.Correlation]:
    return [
        item for family in _FAMILIES for item in vars(family).values() if isinstance(item, pf.Correlation)
    ]
