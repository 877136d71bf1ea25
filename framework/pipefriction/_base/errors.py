"""Errors and warnings."""

import inspect
import warnings
from collections.abc import Iterable


class PipeFrictionError(Exception):
    """Base of every error that this package raises on purpose."""


class InputError(PipeFrictionError, ValueError):
    """A value, key or file that cannot be used."""


class UnknownNameError(PipeFrictionError, KeyError):
    """A name that matches nothing, or several things. The message lists the choices."""

    def __str__(self) -> str:
        # KeyError would put the whole message in quotes.
        return Exception.__str__(self)


class PluginError(PipeFrictionError):
    """A plugin failed to load, or its code broke the contract of its record."""


class NoSolutionError(PipeFrictionError):
    """A well-formed problem that no flow satisfies."""


class PipeFrictionWarning(UserWarning):
    """Base of every warning that this package gives."""


class RangeWarning(PipeFrictionWarning):
    """A formula was used outside the range claimed for it."""


class TransitionWarning(PipeFrictionWarning):
    """The flow is between laminar and turbulent, where no law is reliable."""


def warn(warning: PipeFrictionWarning) -> None:
    """Give the warning at the user's own line, however deep in the host it arose."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("pipefriction."):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def warn_once_each(found: Iterable[object]) -> None:
    """Give one warning of each class, with all its messages."""
    messages: dict[type[PipeFrictionWarning], list[str]] = {}
    for warning in found:
        kind = type(warning) if isinstance(warning, PipeFrictionWarning) else PipeFrictionWarning
        messages.setdefault(kind, []).append(str(warning))
    for kind, texts in messages.items():
        warn(kind("\n".join(dict.fromkeys(texts))))


# Other people's code may call sys.exit; only the user's Ctrl-C should get past a guard round it.
FOREIGN_FAULTS = (Exception, SystemExit)


def describe_fault(fault: BaseException) -> str:
    """One bounded line that says what went wrong in foreign code."""
    if isinstance(fault, SystemExit):
        return f"called sys.exit({fault.code!r})"
    message = " ".join(str(fault).split())[:500]
    if isinstance(fault, PipeFrictionError):
        return message
    return f"{type(fault).__name__}: {message}" if message else type(fault).__name__
