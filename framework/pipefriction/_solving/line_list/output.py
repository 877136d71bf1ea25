"""A line list with its results beside it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._base.display_units import shown_unit
from pipefriction._base.units import from_si
from pipefriction._piping.sizes import BORE_UNITS
from pipefriction._solving.line_list.columns import LineList
from pipefriction._solving.line_list.solving import Solved
from pipefriction._tables.table import Column

_RESULTS = {
    "solved_for": "",
    "flow_rate": "m3/s",
    "diameter": "m",
    "head_loss": "m",
    "pressure_drop": "Pa",
    "velocity": "m/s",
    "re": "",
    "darcy": "",
    "regime": "",
    "shaft_power": "W",
    "standard_nominal_size": "",
    "standard_schedule": "",
    "standard_inner_diameter": "m",
    "standard_head_loss": "m",
}


def _unit(lines: LineList, key: str, si_unit: str, system: str) -> str:
    """That of the user's own column for the quantity, if it has one."""
    own = key.removeprefix("standard_").removeprefix("inner_")
    if si_unit and own in lines.columns and (unit := lines.columns[own].unit.strip("-–")):
        return unit
    return shown_unit(si_unit, system, BORE_UNITS if own == "diameter" else None)


def _rounded(values: Array) -> Array:
    """To twelve digits, so that 8 m does not come back as 8.000000000000002."""
    with np.errstate(all="ignore"):
        scale = 10 ** np.clip(11 - np.floor(np.log10(np.abs(values))), 0, 22)
        return np.where(scale < 1e22, np.round(values * scale) / scale, values)


def result_columns(
    lines: LineList, solved: Solved, system: str, *, with_inputs: bool, typed: bool = False
) -> dict[str, Sequence[Any]]:
    """By header, made unique. If `typed`, input that was read as a plain number is given as one."""
    columns: dict[str, Sequence[Any]] = {}

    def add(header: str, cells: Any) -> None:
        while header in columns:
            header += " "
        columns[header] = cells

    for column in lines.table.columns if with_inputs else ():
        add(column.header, _typed(lines, column) if typed else column.cells)
    if not with_inputs:
        add("row", lines.table.rows.tolist())
    for key, si_unit in _RESULTS.items():
        if key in solved.values:
            unit, values = _unit(lines, key, si_unit, system), solved.values[key]
            values = _rounded(from_si(values, si_unit, unit)) if unit else values
            add(f"result_{key}" + f" [{unit}]" * bool(unit), values)
    add("warning", [solved.warnings.get(index, "") for index in range(solved.size)])
    add("reason", [solved.reasons.get(index, "") for index in range(solved.size)])
    return columns


def _typed(lines: LineList, column: Column) -> Sequence[Any]:
    if column.key not in lines.numbers or column.key == "nominal_size":
        return column.cells
    numbers = lines.table.numbers(column)
    pairs = enumerate(zip(column.cells, numbers.values.tolist(), strict=True))
    return [cell if value != value or index in numbers.units else value for index, (cell, value) in pairs]


def result_rows(
    lines: LineList, solved: Solved, system: str, typed: bool, progress: Callable[[float], None]
) -> Iterator[Sequence[Any]]:
    """The title rows, the headers, and every row of the input with its results."""
    columns = result_columns(lines, solved, system, with_inputs=True, typed=typed)
    yield from lines.table.preamble
    yield [*(column.header for column in lines.table.columns), *list(columns)[len(lines.table.columns) :]]
    for first in range(0, solved.size, 4096):
        parts = (cells[first : first + 4096] for cells in columns.values())
        yield from zip(
            *(part.tolist() if isinstance(part, np.ndarray) else part for part in parts), strict=True
        )
        progress(first / solved.size)
