"""Friction in pipe flow: correlations, their ranking against Colebrook, and the problems they solve."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from pipefriction._base.errors import (
    InputError,
    NoSolutionError,
    PipeFrictionError,
    PipeFrictionWarning,
    PluginError,
    RangeWarning,
    TransitionWarning,
    UnknownNameError,
)
from pipefriction._base.version import __version__
from pipefriction._core.colebrook import colebrook
from pipefriction._core.correlation import Correlation, correlation
from pipefriction._core.fitting import Fitting, FittingModel, FittingType, LocalFlow
from pipefriction._core.friction import FrictionLaw, friction_factor
from pipefriction._core.hookspecs import hookimpl
from pipefriction._core.quantities import caution, one_of, output, quantity, refuse
from pipefriction._core.registry import Registry, default_registry
from pipefriction._core.roughness import Roughness, RoughnessDatabase
from pipefriction._core.solver import Solver

# These are imported at first use, so that a friction factor costs no pandas, scipy or matplotlib.
_DEFERRED = {
    "Comparison": "_results.comparison",
    "Fit": "_harness.refit",
    "FittingLoss": "_piping.losses",
    "Fluid": "_piping.fluid",
    "Grid": "_harness.grid",
    "Pipe": "_piping.pipe",
    "PipeSize": "_piping.sizes",
    "Pump": "_piping.pipe",
    "Section": "_piping.pipe",
    "Validation": "_results.validation",
    "compare": "_results.comparison",
    "error_map": "_results.figures",
    "fit": "_harness.refit",
    "fitting_loss": "_piping.losses",
    "fitting_model_for": "_piping.losses",
    "loss_coefficient": "_piping.losses",
    "moody_chart": "_results.figures",
    "pareto_plot": "_results.figures",
    "pipe_size": "_piping.sizes",
    "roughness": "_piping.materials",
    "smallest_pipe_size": "_piping.sizes",
    "solve": "_piping.solving",
    "validate": "_results.validation",
}
if _TYPE_CHECKING:
    from pipefriction._harness.grid import Grid
    from pipefriction._harness.refit import Fit, fit
    from pipefriction._piping.fluid import Fluid
    from pipefriction._piping.losses import FittingLoss, fitting_loss, fitting_model_for, loss_coefficient
    from pipefriction._piping.materials import roughness
    from pipefriction._piping.pipe import Pipe, Pump, Section
    from pipefriction._piping.sizes import PipeSize, pipe_size, smallest_pipe_size
    from pipefriction._piping.solving import solve
    from pipefriction._results.comparison import Comparison, compare
    from pipefriction._results.figures import error_map, moody_chart, pareto_plot
    from pipefriction._results.validation import Validation, validate
else:

    def __getattr__(name: str) -> object:
        if name not in _DEFERRED:
            raise AttributeError(f"module 'pipefriction' has no attribute {name!r}")
        globals()[name] = value = getattr(_import_module(f"pipefriction.{_DEFERRED[name]}"), name)
        return value


def __dir__() -> list[str]:
    return sorted({*globals(), *_DEFERRED})


__all__ = [
    "Comparison",
    "Correlation",
    "Fit",
    "Fitting",
    "FittingLoss",
    "FittingModel",
    "FittingType",
    "Fluid",
    "FrictionLaw",
    "Grid",
    "InputError",
    "LocalFlow",
    "NoSolutionError",
    "Pipe",
    "PipeFrictionError",
    "PipeFrictionWarning",
    "PipeSize",
    "PluginError",
    "Pump",
    "RangeWarning",
    "Registry",
    "Roughness",
    "RoughnessDatabase",
    "Section",
    "Solver",
    "TransitionWarning",
    "UnknownNameError",
    "Validation",
    "__version__",
    "caution",
    "colebrook",
    "compare",
    "correlation",
    "default_registry",
    "error_map",
    "fit",
    "fitting_loss",
    "fitting_model_for",
    "friction_factor",
    "hookimpl",
    "loss_coefficient",
    "moody_chart",
    "one_of",
    "output",
    "pareto_plot",
    "pipe_size",
    "quantity",
    "refuse",
    "roughness",
    "smallest_pipe_size",
    "solve",
    "validate",
]
