"""The record of one kind of problem."""

import pkgutil
from collections.abc import Callable, Mapping
from typing import Any

import attrs

from pipefriction._base.errors import FOREIGN_FAULTS, InputError, PluginError, describe_fault
from pipefriction._core.record import Record, as_names


def _attrs_class(_: object, __: object, problem: Any) -> None:
    if not isinstance(problem, str) and not (isinstance(problem, type) and attrs.has(problem)):
        raise InputError(f"problem is {problem!r:.80}; it must be an attrs class")


def _callable(_: object, field: Any, function: Any) -> None:
    if not isinstance(function, str) and not callable(function):
        raise InputError(f"{field.alias} is {function!r:.80}; it must be a function")


@attrs.frozen(kw_only=True, eq=False)
class Solver(Record):
    """A kind of problem for `solve`, which gives it files, units, arrays, messages and the command line.

    Args:
        problem: an attrs class whose fields are the problem's keys. A field is a `quantity`, a plain type
            (str, float, a Literal), a `Correlation`, another attrs class such as `Fluid`, or a tuple of them.
        function: `function(problem, registry)` returns an attrs record. Every `quantity` of the problem
            arrives in SI as a 1-D array, all of one length, which is 1 for a single problem. Arrays of that
            length in the result go back to the user's shape. Mark them with `output` to give them units.
            Two fields of the result are special, if it has them. `reason` is an array of text, empty where
            the element is solved; for a single problem it is raised as `NoSolutionError`. `warnings` holds
            warning objects or text, which `solve` gives to the user.
        answer: the fields of the result that the command line prints first.
        example: the keys of one problem that it can solve, as a file would give them.
        plot: `plot(result, axes, convert)` draws one result on matplotlib axes, for `solve --plot`.
            `convert(values, si_unit)` returns the values in the user's units, and that unit's name.

    `problem`, `function` and `plot` may each be given as "module:name", to be imported at first use.
    """

    _problem: type | str = attrs.field(validator=_attrs_class, repr=False)
    _function: Callable[..., Any] | str = attrs.field(validator=_callable, repr=False)
    answer: tuple[str, ...] = attrs.field(default=(), converter=as_names, repr=False)
    example: Mapping[str, Any] | None = attrs.field(default=None, repr=False)
    _plot: Callable[..., Any] | str | None = attrs.field(
        default=None, validator=attrs.validators.optional(_callable), repr=False
    )

    @property
    def problem(self) -> type:
        problem: type = self._imported(self._problem)
        return problem

    @property
    def function(self) -> Callable[..., Any]:
        function: Callable[..., Any] = self._imported(self._function)
        return function

    @property
    def plot(self) -> Callable[..., Any] | None:
        plot: Callable[..., Any] | None = self._imported(self._plot)
        return plot

    def _imported(self, part: Any) -> Any:
        try:
            return pkgutil.resolve_name(part) if isinstance(part, str) else part
        except FOREIGN_FAULTS as fault:
            raise PluginError(
                f"the solver {self.name} cannot import {part}: {describe_fault(fault)}"
            ) from fault
