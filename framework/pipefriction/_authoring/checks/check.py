"""One check of one record, and its outcome."""

from collections.abc import Callable, Mapping
from typing import Literal, TypeAlias

import attrs
import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._base.errors import FOREIGN_FAULTS, PipeFrictionWarning, describe_fault, warn

Status: TypeAlias = Literal["passed", "failed", "advice", "quirk", "skipped"]


class Fault(Exception):
    """The record is wrong."""


class Advice(Exception):
    """The record may be wrong."""


class NotApplicable(Exception):
    """There is nothing to check, or an earlier fault is in the way."""


@attrs.frozen
class Outcome:
    """What one check found.

    Args:
        subject: The name of the record or plugin that was checked.
        check: The name of the check.
        status: "passed", "failed", "advice", "quirk" (declared on the record) or "skipped".
        message: Why, if it did not pass.

    Example:
        >>> from pipefriction.testing import check_plugin
        >>> check_plugin("roughness")[0]
        Outcome(subject='roughness', check='loads', status='passed', message='')
    """

    subject: str
    check: str
    status: Status
    message: str = ""


@attrs.frozen
class Check:
    subject: str
    name: str
    _function: Callable[[], None] = attrs.field(repr=False)
    _quirks: Mapping[str, str] = attrs.field(factory=dict, repr=False)

    def run(self) -> Outcome:
        status: Status
        try:
            with np.errstate(all="ignore"):
                self._function()
            status, message = "passed", ""
        except NotApplicable as why:
            status, message = "skipped", str(why)
        except Advice as why:
            status, message = "advice", str(why)
        except FOREIGN_FAULTS as fault:
            status, message = "failed", str(fault) if isinstance(fault, Fault) else describe_fault(fault)
        if self.name in self._quirks and status == "passed":
            status, message = "advice", "it passes, so the quirk declared for it can go"
        elif self.name in self._quirks and status != "skipped":
            status, message = "quirk", self._quirks[self.name]
        return Outcome(self.subject, self.name, status, message)

    def __call__(self) -> Outcome:
        """Run it as a test: a failure is an `AssertionError`, and advice is a warning."""
        outcome = self.run()
        if outcome.status == "failed":
            raise AssertionError(f"{self}: {outcome.message}")
        if outcome.status == "advice":
            warn(PipeFrictionWarning(f"{self}: {outcome.message}"))
        return outcome

    def __str__(self) -> str:
        return f"{self.subject}-{self.name}"


def agree(first: Array, second: Array) -> bool:
    """Equal except for rounding, which differs between numpy's routines for long and short arrays."""
    return bool(np.allclose(first, second, rtol=1e-8, atol=0, equal_nan=True))
