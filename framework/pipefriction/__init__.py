"""Friction in pipe flow: correlations, their ranking against Colebrook, and the problems they solve."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from pipefriction import constants
from pipefriction._base.errors import (
    InputError,
    NoSolutionError,
    PipeFrictionError,
    PipeFrictionWarning,
    PluginError,
    RangeWarning,
    TransitionWarning,
    UnknownNameError,
    within,
)
from pipefriction._base.version import __version__
from pipefriction._core.colebrook import colebrook
from pipefriction._core.correlation import Correlation, correlation
from pipefriction._core.fitting import Fitting, FittingModel, FittingType, LocalFlow
from pipefriction._core.friction import friction_factor, friction_gradient
from pipefriction._core.friction_law import FrictionLaw
from pipefriction._core.hookspecs import hookimpl
from pipefriction._core.publication import Publication
from pipefriction._core.quantities import caution, one_of, output, quantity, refuse
from pipefriction._core.registry import LoadProblem, PluginInfo, Registry, default_registry
from pipefriction._core.roughness import RoughnessDatabase
from pipefriction._core.roughness_entry import Roughness
from pipefriction._core.solver import Solver

# These are imported at first use, so that a friction factor costs no pandas, scipy or matplotlib.
_DEFERRED = {
    "Comparison": "_ranking.comparison",
    "Fit": "_ranking.refit",
    "FittingLoss": "_piping.losses",
    "Fluid": "_piping.fluid",
    "FluidProperties": "_piping.fluid",
    "Grid": "_ranking.measure.grid",
    "LineListRule": "_core.line_list_rule",
    "NamedRows": "_core.results",
    "Pipe": "_piping.pipe",
    "PipeSize": "_piping.sizes",
    "Proof": "_ranking.proof.result",
    "Pump": "_piping.pipe",
    "RoughnessFit": "_ranking.measure.data_results",
    "Section": "_piping.pipe",
    "SolverResult": "_core.results",
    "Validation": "_ranking.validation",
    "compare": "_ranking.comparison",
    "error_map": "_ranking.plots",
    "export": "_ranking.exporting",
    "fit": "_ranking.refit",
    "fitting_loss": "_piping.losses",
    "fitting_model_for": "_piping.losses",
    "formula": "_core.text_formula",
    "loss_coefficient": "_piping.losses",
    "moody_chart": "_ranking.plots",
    "pareto_plot": "_ranking.plots",
    "pipe_size": "_piping.sizes",
    "prove": "_ranking.proving",
    "roughness": "_piping.materials",
    "smallest_pipe_size": "_piping.sizes",
    "solve": "_solving.solve",
    "structure": "_piping.structuring",
    "validate": "_ranking.validation",
}
if _TYPE_CHECKING:
    from pipefriction._core.line_list_rule import LineListRule
    from pipefriction._core.results import NamedRows, SolverResult
    from pipefriction._core.text_formula import formula
    from pipefriction._piping.fluid import Fluid, FluidProperties
    from pipefriction._piping.losses import FittingLoss, fitting_loss, fitting_model_for, loss_coefficient
    from pipefriction._piping.materials import roughness
    from pipefriction._piping.pipe import Pipe, Pump, Section
    from pipefriction._piping.sizes import PipeSize, pipe_size, smallest_pipe_size
    from pipefriction._piping.structuring import structure
    from pipefriction._ranking.comparison import Comparison, compare
    from pipefriction._ranking.exporting import export
    from pipefriction._ranking.measure.data_results import RoughnessFit
    from pipefriction._ranking.measure.grid import Grid
    from pipefriction._ranking.plots import error_map, moody_chart, pareto_plot
    from pipefriction._ranking.proof.result import Proof
    from pipefriction._ranking.proving import prove
    from pipefriction._ranking.refit import Fit, fit
    from pipefriction._ranking.validation import Validation, validate
    from pipefriction._solving.solve import solve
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
    "FluidProperties",
    "FrictionLaw",
    "Grid",
    "InputError",
    "LineListRule",
    "LoadProblem",
    "LocalFlow",
    "NamedRows",
    "NoSolutionError",
    "Pipe",
    "PipeFrictionError",
    "PipeFrictionWarning",
    "PipeSize",
    "PluginError",
    "PluginInfo",
    "Proof",
    "Publication",
    "Pump",
    "RangeWarning",
    "Registry",
    "Roughness",
    "RoughnessDatabase",
    "RoughnessFit",
    "Section",
    "Solver",
    "SolverResult",
    "TransitionWarning",
    "UnknownNameError",
    "Validation",
    "__version__",
    "caution",
    "colebrook",
    "compare",
    "constants",
    "correlation",
    "default_registry",
    "error_map",
    "export",
    "fit",
    "fitting_loss",
    "fitting_model_for",
    "formula",
    "friction_factor",
    "friction_gradient",
    "hookimpl",
    "loss_coefficient",
    "moody_chart",
    "one_of",
    "output",
    "pareto_plot",
    "pipe_size",
    "prove",
    "quantity",
    "refuse",
    "roughness",
    "smallest_pipe_size",
    "solve",
    "structure",
    "validate",
    "within",
]
