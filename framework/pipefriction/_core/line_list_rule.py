"""What a solver says of itself so that line lists can use it."""

from collections.abc import Iterable, Mapping

import attrs

from pipefriction._base.errors import InputError
from pipefriction._core.record import as_names


def _names_by_name(given: Mapping[str, str | Iterable[str]]) -> dict[str, tuple[str, ...]]:
    if not isinstance(given, Mapping):
        raise InputError(f"expected a mapping from a name to names, and got {given!r:.80}")
    return {name: as_names(others) for name, others in given.items()}


def _paths(given: Mapping[str, str] | Iterable[str]) -> dict[str, str]:
    return dict(given) if isinstance(given, Mapping) else {name: name for name in as_names(given)}


@attrs.frozen(kw_only=True)
class LineListRule:
    """Which rows of a line list a solver takes, and which columns it reads and writes.

    A row suits the solver if it has no value for any key in `finds`, and a value for each entry of `needs`.
    If the problem has a `Fluid` field, or a field of one or more `Pipe` records, the keys of those records
    are columns too, and a row fills one of each.

    Args:
        finds: The keys that give the solver's unknown, in any of its forms.
        needs: For each thing that the solver needs, its name in messages and the keys that can give it.
        columns: The problem's own keys that may be columns, each with its other headers.
        results: The result columns. Each name maps to a path in the result, such as "pipes[0].re".
            A list of names serves where each is a field of the result itself.
        shown: The result columns of the terminal table. The default is the first five.
        ignores: Columns of other solvers that may have a value in this solver's rows. The row gets a
            warning that the value was not used. Any other such value is an error.

    Raises:
        InputError: If `results` is empty, or `shown` names a column that is not in it.

    Example:
        >>> rule = pf.LineListRule(
        ...     finds="time",
        ...     needs={"length": "length", "speed": "velocity"},
        ...     columns={"length": (), "velocity": ("V", "speed")},
        ...     results=["time"],
        ... )
        >>> rule.results
        {'time': 'time'}
    """

    finds: tuple[str, ...] = attrs.field(default=(), converter=as_names)
    needs: Mapping[str, tuple[str, ...]] = attrs.field(factory=dict, converter=_names_by_name)
    columns: Mapping[str, tuple[str, ...]] = attrs.field(factory=dict, converter=_names_by_name)
    results: Mapping[str, str] = attrs.field(converter=_paths)
    shown: tuple[str, ...] = attrs.field(default=(), converter=as_names)
    ignores: tuple[str, ...] = attrs.field(default=(), converter=as_names)

    def __attrs_post_init__(self) -> None:
        if not self.results:
            raise InputError("is empty; name at least one result column", path="results")
        if unknown := [name for name in self.shown if name not in self.results]:
            raise InputError(f"names {', '.join(unknown)}, which is not in results", path="shown")
