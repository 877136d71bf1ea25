"""A group's own roughness table, read into a database."""

import math
from collections.abc import Mapping
from typing import Any

from pipefriction._base.errors import InputError
from pipefriction._base.files import PathLike
from pipefriction._base.units import conversion
from pipefriction._core.roughness_entry import Roughness, name_words
from pipefriction._tables.reader import read_table
from pipefriction._tables.table import Column, Table

_HEADERS = {
    "material": ["name", "pipe material"],
    "condition": [],
    "roughness": ["value", "typical", "eps", "ε", "epsilon", "k", "ks", "absolute roughness"],
    "min": ["low", "minimum", "min roughness", "roughness min"],
    "max": ["high", "maximum", "max roughness", "roughness max"],
    "uncertainty": ["uncertainty percent", "uncertainty pct"],
    "aliases": ["alias"],
    "source": ["reference", "citation"],
    "note": ["notes", "comment"],
}
_MAX_ROWS = 100_000


def read_entries(path: PathLike, reading: Mapping[str, Any]) -> tuple[str, list[Roughness]]:
    """The name of the table, and its entries."""
    table = read_table(path, _HEADERS, **reading)
    if len(table) > _MAX_ROWS:
        raise InputError(f"{table.name} has more than {_MAX_ROWS:,} rows, the limit for a roughness database")
    for index, fault in table.row_faults.items():
        raise InputError(f"{table.place(index)}: {fault}")
    table.require("material")
    if not (table.find("min") or table.find("max")):
        table.require("roughness")
    texts = {key: _texts(table, key) for key in ("material", "condition", "aliases", "source", "note")}
    numbers = {key: _numbers(table, table.find(key)) for key in ("roughness", "min", "max", "uncertainty")}
    entries: dict[object, tuple[int, Roughness]] = {}
    for index in range(len(table)):
        words = {key: column[index] for key, column in texts.items()}
        aliases = [alias for alias in words.pop("aliases").split(";") if alias.strip()]
        try:
            heights = _heights(*(column[index] for column in numbers.values()))
            entry = Roughness(aliases=aliases, **words, **heights)  # type: ignore[arg-type]
        except InputError as error:
            raise InputError(f"{table.place(index)}: {error}") from None
        first, _ = entries.setdefault(
            (name_words(entry.material), name_words(entry.condition)), (index, entry)
        )
        if first != index:
            raise InputError(
                f"{table.place(index)}: {entry.material!r:.60} repeats row {table.rows[first]}; "
                "tell them apart in a column headed condition"
            )
    return table.name, [entry for _, entry in entries.values()]


def _texts(table: Table, key: str) -> list[str]:
    column = table.find(key)
    return column.texts() if column else [""] * len(table)


def _numbers(table: Table, column: Column | None) -> list[float | None]:
    """Lengths in m, or an uncertainty in per cent; None for a blank cell."""
    if column is None:
        return [None] * len(table)
    numbers = table.numbers(column)
    found: list[float | None] = []
    for index, value in enumerate(numbers.values.tolist()):
        unit = numbers.units.get(index, column.unit)
        try:
            if index in numbers.faults:
                raise InputError(numbers.faults[index])
            found.append(None if math.isnan(value) else value * _scale(column, unit, value))
        except InputError as error:
            raise InputError(f"{table.place(index, column)}: {error}") from None
    return found


def _scale(column: Column, unit: str, value: float) -> float:
    if column.key == "uncertainty":
        if unit not in ("", "%", "percent"):
            raise InputError("it must be in per cent; give a range in columns headed min and max")
        return 1.0
    if not unit and value:
        # Roughness tables are in mm, in feet and in metres alike, and nothing in the numbers tells which.
        raise InputError(f"{value:g} has no unit; put one in the header, as in '{column.name} [mm]'")
    return conversion(unit, "m")[0]


def _heights(
    value: float | None, low: float | None, high: float | None, percent: float | None
) -> dict[str, Any]:
    basis = "tabulated"
    if value is not None:
        spread = value * (percent or 0) / 100
        low = max(value - spread, 0) if low is None else low
        high = value + spread if high is None else high
    elif low and high is not None:
        value, basis = math.sqrt(abs(low * high)), "geometric_mean"
    elif high is not None:
        low, value, basis = 0, high, "upper_bound"
    elif low is not None:
        value, high, basis = low, math.inf, "lower_bound"
    else:
        raise InputError("it has no roughness, min or max")
    return {"value": value, "low": low, "high": high, "basis": basis}
