"""The columns of a line list, read into SI."""

import functools
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, TypeAlias

import attrs
import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._base.errors import InputError
from pipefriction._base.files import PathLike
from pipefriction._base.units import conversion
from pipefriction._piping.sizes import as_nominal_size
from pipefriction._tables.reader import read_table
from pipefriction._tables.table import Column, Table

Counted: TypeAlias = tuple[tuple[str, int], ...]

# For each key: its SI unit, or None for text, and its other headers.
COLUMNS: dict[str, tuple[str | None, str]] = {
    "flow_rate": (
        "m3/s",
        "flow, Q, volume flow, volumetric flow, volume flow rate, volumetric flow rate, discharge",
    ),
    "mass_flow": ("kg/s", "mass flow rate"),
    "velocity": ("m/s", "V, mean velocity"),
    "head_loss": ("m", "loss, hf, hL, friction loss"),
    "head": ("m", ""),
    "pressure_drop": ("Pa", "dp, Δp, delta p, pressure loss"),
    "diameter": ("m", "D, dia, bore, inner diameter, inside diameter, internal diameter, pipe diameter"),
    "length": ("m", "L, pipe length"),
    "roughness": ("m", "eps, ε, epsilon, ks, absolute roughness, pipe roughness"),
    "darcy": ("", "darcy friction factor"),
    "rise": ("m", "dz, Δz, elevation change, static head"),
    "angle": ("rad", ""),
    "k": ("", "sum K, ΣK, K total, total K, K factor, loss coefficient"),
    "density": ("kg/m3", "rho, ρ"),
    "specific_gravity": ("", "SG"),
    "specific_weight": ("N/m3", ""),
    "viscosity": ("Pa s", "dynamic viscosity, visc, mu, μ"),
    "kinematic_viscosity": ("m2/s", "nu, ν"),
    "temperature": ("K", "temp, operating temperature"),
    "pressure": ("Pa", "operating pressure"),
    "pump_efficiency": ("", ""),
    "nominal_size": (None, "NPS, nominal pipe size"),
    "dn": (None, ""),
    "schedule": (None, "sch"),
    "material": (None, "pipe material"),
    "condition": (None, ""),
    "database": (None, ""),
    "fittings": (None, ""),
    "fitting_model": (None, ""),
    "fluid": (None, ""),
    "correlation": (None, ""),
    "inlet": (None, ""),
    "outlet": (None, ""),
    "id": (None, ""),
}
# What a column is instead if the unit in its header says so, as in `Viscosity [cSt]` or `ID [mm]`.
_BY_UNIT = {"flow_rate": "mass_flow", "viscosity": "kinematic_viscosity", "k": "roughness", "id": "diameter"}
DENSITIES = {"density", "specific_gravity", "specific_weight"}
_BLANKS = frozenset(("-", "–", "—", "?"))
_COUNTED = re.compile(r"(?:(\d{1,6}) ?[x×*]? )?([^\d\s][\w -]*?)(?:(?: [x×]| ?[*:=]) ?(\d{1,6}))?")


@attrs.frozen(kw_only=True, eq=False)
class LineList:
    """By key: the column, its numbers in SI with NaN for a blank, or its texts.

    `faults` is by row index. `bare` has the keys of dimensional columns whose numbers have no unit.
    """

    table: Table
    columns: dict[str, Column]
    numbers: dict[str, Array] = attrs.field(factory=dict)
    texts: dict[str, list[str]] = attrs.field(factory=dict)
    fittings: list[Counted] = attrs.field(factory=list)
    faults: dict[int, str] = attrs.field(factory=dict)
    bare: list[str] = attrs.field(factory=list)

    @property
    def unused(self) -> list[str]:
        return [column.header for column in self.table.columns if column.key is None]

    @property
    def unitless(self) -> list[str]:
        return [f"{self.columns[key].name[:40]!r} in {COLUMNS[key][0]}" for key in self.bare]

    def blame(self, index: int, key: str, fault: object) -> None:
        self.faults.setdefault(index, f"{self.table.place(index, self.columns.get(key))}: {fault}")


def read_line_list(path: PathLike, reading: Mapping[str, Any]) -> LineList:
    table = read_table(
        path, {key: filter(None, names.split(", ")) for key, (_, names) in COLUMNS.items()}, **reading
    )
    table = attrs.evolve(table, columns=tuple(map(_named_by_unit, table.columns)))
    table.require("length")
    columns = {key: _without_dashes(column) for key in COLUMNS if (column := table.find(key))}
    lines = LineList(table=table, columns=columns)
    for index, fault in table.row_faults.items():
        lines.blame(index, "", fault)
    for key, column in lines.columns.items():
        if (unit := COLUMNS[key][0]) is not None:
            lines.numbers[key] = _in_si(lines, key, unit)
        elif key == "fittings":
            lines.fittings.extend(_parsed(lines, key, _counted, ()))
        elif key in ("nominal_size", "dn"):
            sizes = np.array(_parsed(lines, key, _from_dn if key == "dn" else as_nominal_size, np.nan))
            lines.numbers["nominal_size"] = np.where(
                np.isnan(sizes), lines.numbers.get("nominal_size", sizes), sizes
            )
        else:
            lines.texts[key] = column.texts()
    return lines


def _without_dashes(column: Column) -> Column:
    if _BLANKS.isdisjoint(column.cells):
        return column
    return attrs.evolve(column, cells=["" if cell in _BLANKS else cell for cell in column.cells])


def _named_by_unit(column: Column) -> Column:
    if column.key == "nominal_size" and column.unit.lower() in ("mm", "dn"):
        return attrs.evolve(column, key="dn")
    if column.key in _BY_UNIT and column.unit:
        with suppress(InputError):
            conversion(column.unit, str(COLUMNS[_BY_UNIT[column.key]][0]))
            return attrs.evolve(column, key=_BY_UNIT[column.key])
    return attrs.evolve(column, key=None) if column.key == "id" else column


def _in_si(lines: LineList, key: str, unit: str) -> Array:
    column, datum = lines.columns[key], "absolute" if key == "pressure" else ""
    if key == "temperature" and (densities := [lines.numbers[one] for one in DENSITIES & set(lines.numbers)]):
        # Beside a density it is only a label, and may well be "ambient".
        needed: Any = np.isnan(densities).all(axis=0)
        column = attrs.evolve(
            column, cells=[x if need else "" for x, need in zip(column.cells, needed, strict=True)]
        )
    numbers = lines.table.numbers(column)
    for index, fault in numbers.faults.items():
        lines.blame(index, key, fault)
    scale, offset = 1.0, 0.0
    header_unit = column.unit.strip("-–")
    if header_unit or np.count_nonzero(~np.isnan(numbers.values)) > len(numbers.units):
        lines.bare.extend([key] * bool(unit and not header_unit))
        try:
            scale, offset = conversion(header_unit, unit, datum)
        except InputError as error:
            raise InputError(f"{lines.table.name}, column {column.header!r:.60}: {error}") from None
    with np.errstate(over="ignore"):
        values = numbers.values * scale + offset
    for index, own_unit in numbers.units.items():
        try:
            scale, offset = conversion(own_unit, unit, datum)
            values[index] = float(numbers.values[index]) * scale + offset
        except InputError as error:
            lines.blame(index, key, error)
    return values


def _parsed(lines: LineList, key: str, parse: Callable[[str], Any], blank: Any) -> list[Any]:
    parse, values = functools.cache(parse), []
    for index, text in enumerate(lines.columns[key].texts()):
        try:
            values.append(parse(text) if text else blank)
        except InputError as error:
            lines.blame(index, key, error)
            values.append(blank)
    return values


def _from_dn(text: str) -> Any:
    return as_nominal_size(text if text.upper().startswith("DN") else f"DN{text}")


def _counted(text: str) -> Counted:
    found = []
    for item in filter(None, (" ".join(part.split()) for part in re.split(r"[;,+\n]", text))):
        match = _COUNTED.fullmatch(item) if len(item) <= 100 else None
        if not match or (match[1] and match[3]):
            raise InputError(
                f"{item!r:.60} is not a fitting with a count; write as 4 x elbow_90_threaded; exit"
            )
        found.append((match[2], int(match[1] or match[3] or 1)))
    return tuple(found)
