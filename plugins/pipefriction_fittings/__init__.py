"""Published methods for the loss coefficients of fittings, on one set of fitting ids."""

import pipefriction as pf
from pipefriction_fittings import _constant_k, _crane, _darby, _equivalent_length, _hooper, _orifice, _rennels


@pf.hookimpl
def pipefriction_fitting_models() -> list[pf.FittingModel]:
    modules = (_darby, _hooper, _crane, _constant_k, _equivalent_length, _rennels, _orifice)
    return [module.MODEL for module in modules]
