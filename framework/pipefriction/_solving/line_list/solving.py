"""Solving a line list. Rows of one pattern are solved together, and a bad row spoils only itself."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import attrs
import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._base.errors import InputError, PipeFrictionError
from pipefriction._core.quantities import ElementError, wording_by_element
from pipefriction._core.registry import Registry
from pipefriction._piping.fluid import Fluid
from pipefriction._piping.pipe import Pipe
from pipefriction._solving.line_list.columns import COLUMNS, DENSITIES, LineList
from pipefriction._solving.solve import solve_silently

# The problem to solve if none of these columns has a value.
_UNKNOWNS = {
    "flow_rate": {"flow_rate", "mass_flow", "velocity"},
    "diameter": {"diameter", "nominal_size"},
    "head_loss": {"head_loss", "head", "pressure_drop"},
}
_MAX_AT_ONCE = 50_000


@attrs.frozen(eq=False)
class Solved:
    """Result columns in SI, and by row index the warnings and the reason for having no result."""

    size: int
    reasons: dict[int, str]
    values: dict[str, Any] = attrs.field(factory=dict)
    warnings: dict[int, str] = attrs.field(factory=dict)

    def store(self, key: str, rows: Any, values: Any) -> None:
        if values is None:
            return
        if key not in self.values:
            numeric = np.asarray(values).dtype.kind == "f"
            self.values[key] = np.full(self.size, np.nan) if numeric else np.full(self.size, "", dtype=object)
        self.values[key][rows] = values


def solve_line_list(
    lines: LineList, defaults: Mapping[str, Any], registry: Registry, progress: Callable[[float], None]
) -> Solved:
    for name in _UNKNOWNS:
        registry.solvers[name]  # With no solver, the fault is not any one row's.
    solved, done = Solved(len(lines.table), lines.faults), 0
    for group in _groups(lines):
        for first in range(0, len(group), _MAX_AT_ONCE):
            rows = np.array(group[first : first + _MAX_AT_ONCE])
            _solve_rows(lines, rows, defaults, registry, solved)
            progress((done := done + rows.size) / solved.size)
    return solved


def _groups(lines: LineList) -> Iterator[list[int]]:
    filled = sum(~np.isnan(values) * (1 << bit) for bit, values in enumerate(lines.numbers.values()))
    patterns: list[Any] = [np.asarray(filled).tolist(), *lines.texts.values()]
    if lines.fittings:
        patterns.append(tuple(name for name, _ in counted) for counted in lines.fittings)
    groups: dict[object, list[int]] = {}
    for index, pattern in enumerate(zip(*patterns, strict=True)):
        if index not in lines.faults:
            groups.setdefault(pattern, []).append(index)
    return iter(groups.values())


def _problem(lines: LineList, rows: Any) -> tuple[str, dict[str, Any]]:
    given: dict[str, Any] = {key: column[rows[0]] for key, column in lines.texts.items() if column[rows[0]]}
    for key, column in lines.numbers.items():
        if not np.isnan(column[rows[0]]):
            unit = COLUMNS[key][0]
            given[key] = {"values": column[rows], "unit": unit} if unit else column[rows]
    unknowns = [name for name, keys in _UNKNOWNS.items() if not keys & set(given)]
    if len(unknowns) != 1 or "length" not in given:
        raise InputError(_wrong_blanks(lines, unknowns, "length" in given))
    if lines.fittings and lines.fittings[rows[0]]:
        counts: Array = np.array([[count for _, count in lines.fittings[row]] for row in rows], dtype=float).T
        given["fittings"] = [
            {"id": name, "count": counts[at]} for at, (name, _) in enumerate(lines.fittings[rows[0]])
        ]
    # Beside the numbers that it stands for, a name is only a label.
    labels = [
        *("fluid",) * bool(DENSITIES & set(given)),
        *("material", "condition", "database") * ("roughness" in given or "darcy" in given),
        *("schedule",) * ("diameter" in given),
    ]
    keys = {"name" if key == "fluid" else key: value for key, value in given.items() if key not in labels}
    fluid, pipe = (
        {key: keys.pop(key) for key in attrs.fields_dict(kind) if key in keys} for kind in (Fluid, Pipe)
    )
    return unknowns[0], {**keys, "fluid": fluid, "pipes": [pipe]}


def _wrong_blanks(lines: LineList, unknowns: list[str], has_length: bool) -> str:
    if len(unknowns) == len(_UNKNOWNS):
        return "it has no flow, diameter or loss"
    if not has_length:
        return "length is blank; only the flow, the diameter or the loss can be solved for"
    fault = f"{' and '.join(unknowns)} are blank" if unknowns else "nothing is left to solve for"
    fault += "; leave just one of flow, diameter and loss blank"
    absent = [name for name in unknowns if not _UNKNOWNS[name] & set(lines.numbers)]
    return f"{fault}. No header was recognised as {' or '.join(absent)}" if absent and lines.unused else fault


def _unplaced(message: object) -> str:
    """A row has one pipe and one fluid, so a key needs no path."""
    return str(message).replace("pipes[0].", "").replace("pipes[0]: ", "").removeprefix("fluid.")


def _blame(lines: LineList, index: int, message: str) -> None:
    message = _unplaced(message)
    lines.blame(index, message.partition(" ")[0].rstrip(":"), message)


def _solve_rows(
    lines: LineList, rows: Any, defaults: Mapping[str, Any], registry: Registry, solved: Solved
) -> None:
    while rows.size:
        try:
            name, keys = _problem(lines, rows)
            result, warnings = solve_silently(registry.solvers[name], {**defaults, **keys}, registry)
            break
        except ElementError as error:
            for at in error.elements.tolist():
                _blame(lines, int(rows[at]), error.describe(at))
            rows = np.delete(rows, error.elements)
        except PipeFrictionError as error:
            for index in rows.tolist():
                _blame(lines, index, str(error))
            return
    else:
        return
    good = result.reason == ""
    for index, reason in zip(rows[~good].tolist(), result.reason[~good], strict=True):
        lines.blame(index, "", reason)
    for warning in warnings:
        for at, words in wording_by_element(warning, rows.size).items():
            index, text = int(rows[at]), _unplaced(words).removesuffix("; `solutions` has them all")
            if good[at] and text not in (earlier := solved.warnings.get(index, "")):
                solved.warnings[index] = f"{earlier}. {text}" if earlier else text
    pipe, size = result.pipes[0], result.standard_size
    columns = {
        **{key: getattr(result, key) for key in ("flow_rate", "head_loss", "pressure_drop", "shaft_power")},
        **{key: getattr(pipe, key) for key in ("diameter", "velocity", "re", "darcy", "regime")},
        **{
            f"standard_{key}": size and getattr(size, key)
            for key in ("nominal_size", "inner_diameter", "head_loss")
        },
    }
    for key, values in columns.items():
        solved.store(key, rows[good], None if values is None else values[good])
    solved.store("solved_for", rows[good], name)
    solved.store("standard_schedule", rows[good], size and size.schedule)
