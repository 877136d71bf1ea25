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
from pipefriction._core.fitting import FittingModel
from pipefriction._core.friction import FrictionLaw, friction_factor
from pipefriction._core.hookspecs import hookimpl
from pipefriction._core.registry import Registry, default_registry
from pipefriction._core.roughness import RoughnessDatabase
from pipefriction._core.solver import Solver

# These are imported at first use, so that a friction factor costs no pandas, scipy or matplotlib.
_DEFERRED: dict[str, str] = {}
if _TYPE_CHECKING:
    pass
else:

    def __getattr__(name: str) -> object:
        if name not in _DEFERRED:
            raise AttributeError(f"module 'pipefriction' has no attribute {name!r}")
        globals()[name] = value = getattr(_import_module(f"pipefriction.{_DEFERRED[name]}"), name)
        return value


def __dir__() -> list[str]:
    return sorted({*globals(), *_DEFERRED})


__all__ = [
    "Correlation",
    "FittingModel",
    "FrictionLaw",
    "InputError",
    "NoSolutionError",
    "PipeFrictionError",
    "PipeFrictionWarning",
    "PluginError",
    "RangeWarning",
    "Registry",
    "RoughnessDatabase",
    "Solver",
    "TransitionWarning",
    "UnknownNameError",
    "__version__",
    "colebrook",
    "correlation",
    "default_registry",
    "friction_factor",
    "hookimpl",
]
