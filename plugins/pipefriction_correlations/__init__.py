"""The published friction factor correlations by family, and this project's own.

Formulas and ranges were taken from secondary sources (see docs/catalogue.md), not from the papers.
What no source confirmed is named in a record's `unconfirmed`.
"""

import pipefriction as pf
from pipefriction_correlations import (
    _aitken,
    _all_regime,
    _fitted,
    _fixed_point,
    _gas_pipelines,
    _limits,
    _logistic_blends,
    _newton_step,
    _no_logarithm,
    _one_logarithm,
    _our_own,
    _pade,
    _smooth,
    _sonnad_goudar,
    _wright_omega,
)

_FAMILIES = (
    _no_logarithm,
    _one_logarithm,
    _fixed_point,
    _aitken,
    _newton_step,
    _pade,
    _sonnad_goudar,
    _wright_omega,
    _smooth,
    _limits,
    _gas_pipelines,
    _all_regime,
    _logistic_blends,
    _fitted,
    _our_own,
)


@pf.hookimpl
def pipefriction_correlations() -> list[pf.Correlation]:
    found = (item for family in _FAMILIES for item in vars(family).values())
    return list(dict.fromkeys(item for item in found if isinstance(item, pf.Correlation)))
