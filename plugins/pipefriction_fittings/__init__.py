"""Five methods for the loss coefficients of fittings, on one set of fitting ids."""

import pipefriction as pf
from pipefriction_fittings import _constant_k, _crane, _darby, _equivalent_length, _hooper


@pf.hookimpl
def pipefriction_fitting_models() -> list[pf.FittingModel]:
    return [_darby.MODEL, _hooper.MODEL, _crane.MODEL, _constant_k.MODEL, _equivalent_length.MODEL]
