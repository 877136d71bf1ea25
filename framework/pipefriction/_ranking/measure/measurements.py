"""Measured friction factors from a user's table."""

import re as regex

import attrs
import numpy as np
from numpy.typing import NDArray

from pipefriction._base.arrays import Array, Mask
from pipefriction._base.errors import InputError, PipeFrictionWarning, warn
from pipefriction._base.names import check_choice
from pipefriction._tables.headers import header_key
from pipefriction._tables.reader import TableSource, read_table
from pipefriction._tables.table import Column, Table


def _factor_names(*whose: str) -> list[str]:
    nouns = ("", "f", "factor", "friction", "friction factor", "friction coefficient")
    return [name for word in whose for noun in nouns for name in (f"{word} {noun}".strip(), noun + word)]


def _measured(*symbols: str) -> list[str]:
    marks = ("exp", "meas", "measured")
    return [*symbols, *(name for s in symbols for mark in marks for name in (f"{s} {mark}", f"{mark} {s}"))]


_HEIGHTS = ("k", "eps", "ε", "e", "ks", "epsilon", "roughness")
_HEADERS = {
    "re": ["Reynolds", "Reynolds number", "Reynolds no", "Reynoldszahl", "Re number", "Re_D", "N_Re"],
    "rel_roughness": [
        *(f"{height}{over}{bore}" for bore in ("D", "Dh") for over in ("/", " over ") for height in _HEIGHTS),
        *("relative roughness", "rel rough", "rr", "eD", "kD", "epsD", "ksD"),
    ],
    "f": _measured("f", "friction factor", "friction", "friction coefficient", "ff"),
    "darcy": [
        *_measured("lambda", "λ", "darcy"),
        "fD",
        "4f",
        *_factor_names("darcy", "darcy weisbach", "moody"),
    ],
    "fanning": [*_measured("fanning"), "Cf", *_factor_names("fanning")],
}
_LIKE_ROUGHNESS = regex.compile(
    r"rough|rauh|rauig|rugos|^(eps|ε)|/(dh?|r)$|^[dr]/|^(k|ks|e|ra|rz|krms)(μm|um|mm|m|in)?$"
    r"|(k|ks|e|eps|ε)/d|^(r|k|ks|e)rel|^rel(k|ks|e|eps)$|^(e|k|ks)d(ratio|[x×*\d])"
)
_ROUGHNESS_IN_TITLE = regex.compile(r"rough|\b(k|ks|e|eps|ε) ?/ ?d\b|\b(k|ks|eps|ε) ?=", regex.IGNORECASE)
_SUMMARY = regex.compile(r"(grand )?(totals?|sum|mean|average):?", regex.IGNORECASE)
_COMMENT = regex.compile(r"\s*#(?![A-Z/0]+[!?]|N/A|#+\s*$)")  # But not a spreadsheet's #DIV/0! or ####.
_SCALES = {"": 1.0, "1": 1.0, "dimensionless": 1.0, "m/m": 1.0, "mm/mm": 1.0, "%": 0.01}
_CONVENTION_OPTION = "--convention fanning or --convention darcy (convention= in Python)"
_MAX_FAULTS_SHOWN = 5


@attrs.frozen(kw_only=True, eq=False)
class Measurements:
    """Measured points. `rows` holds the file's own row numbers, or positions in a DataFrame."""

    name: str
    re: Array = attrs.field(repr=False)
    rel_roughness: Array = attrs.field(repr=False)
    darcy: Array = attrs.field(repr=False)
    rows: NDArray[np.int64] = attrs.field(repr=False)


def read_measurements(
    source: TableSource,
    *,
    convention: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
) -> Measurements:
    """Re, ε/D and the Darcy factor from a file or a DataFrame. With no roughness column, pipes are smooth."""
    if convention is not None:
        convention = check_choice("convention", convention, ("darcy", "fanning"))
    table = read_table(
        source,
        _HEADERS,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        delimiter=delimiter,
        uses_text=False,
    )
    re_column, factor_column = table.require("re"), _factor_column(table, convention)
    columns = [re_column, factor_column, *filter(None, [_roughness_column(table)])]
    used = _measured_rows(table, columns)
    re, factor, *roughness = _values(table, columns, used)
    rel_roughness = roughness[0] if roughness else np.zeros_like(re)
    fanning = "fanning" in (convention, factor_column.key)
    measurements = Measurements(
        name=table.name,
        re=re,
        rel_roughness=rel_roughness,
        darcy=4 * factor if fanning else factor,
        rows=table.rows[used],
    )
    _check_size_of_factors(measurements, factor_column, convention)
    return measurements


def _factor_column(table: Table, convention: str | None) -> Column:
    for key in (convention, "f") if convention else ("darcy", "fanning", "f"):
        if column := table.find(key):
            return column
    if other := table.find("darcy") or table.find("fanning"):
        raise InputError(
            f"{table.name}: convention is {convention!r}, but the column {other.header!r} names the other "
            "factor; leave the option out, or rename the column f"
        )
    raise InputError(
        f"{table.name} has no column of friction factors. Head one f, darcy, lambda, λ or fanning; "
        f"the headers found are {', '.join(repr(column.header[:40]) for column in table.columns[:20])}"
    )


def _roughness_column(table: Table) -> Column | None:
    if column := table.find("rel_roughness"):
        return column
    for other in table.columns:
        if other.key is None and _LIKE_ROUGHNESS.search(header_key(other.name)):
            raise InputError(
                f"{table.name}: the column {other.header[:60]!r} looks like a roughness, but not surely like "
                "roughness over diameter. Give that ratio in a column headed k/D; for a smooth pipe, 0"
            )
    titles = (str(cell) for row in table.preamble for cell in row)
    if title := next(filter(_ROUGHNESS_IN_TITLE.search, titles), None):
        warn(
            PipeFrictionWarning(
                f"{table.name} has no column k/D, so its pipes are taken as smooth; {title[:60]!r} above the "
                "headers was not read"
            )
        )
    return None


def _measured_rows(table: Table, columns: list[Column]) -> Mask:
    """All rows but comments and those with nothing in the columns that matter."""
    used = np.ones(len(table), dtype=bool)
    first = table.columns[0]
    for index, cell in enumerate(first.cells):
        if isinstance(cell, str) and "#" in cell and _COMMENT.match(cell):
            # In a column of labels, "#3" is a label.
            used[index] = first not in columns and not cell.lstrip().startswith("# ")
    for index, cell in enumerate(columns[0].cells):
        if isinstance(cell, str) and not cell.strip() and index not in table.row_faults:
            used[index] &= any(str(column.cells[index]).strip() for column in columns)
    if not used.any():
        raise InputError(f"{table.name} has headers but no rows of data")
    for index in np.flatnonzero(used)[-5:]:
        if any(_SUMMARY.fullmatch(str(column.cells[index]).strip()) for column in table.columns):
            raise InputError(f"{table.place(index)} is a total or a mean, not a measurement; remove it")
    return used


def _scale(table: Table, column: Column, unit: str) -> float | None:
    if table.vocabulary.key_of(unit) in (column.key, "f" if column.key in ("darcy", "fanning") else ""):
        return 1.0  # As in "Reynolds number (Re)".
    return _SCALES.get(header_key(unit).strip("–—−"))


def _values(table: Table, columns: list[Column], used: Mask) -> list[Array]:
    """The used rows of each column, or one error that lists the first bad cells."""
    faults = {(index, -1): fault for index, fault in table.row_faults.items() if used[index]}
    count, found = len(faults), []
    aligned = used.copy()
    aligned[list(table.row_faults)] = False
    for position, column in enumerate(columns):
        scale = _scale(table, column, column.unit)
        if scale is None:
            raise InputError(
                f"{table.name}: the column {column.header[:60]!r} has the unit or scale {column.unit!r}; "
                "it must hold the plain dimensionless values"
            )
        numbers = table.numbers(column)
        values = numbers.values * scale
        for index, unit in numbers.units.items():
            values[index] = numbers.values[index] / 100 if unit == "%" else np.nan
        is_roughness = column.key == "rel_roughness"
        allowed = (values >= 0) & (values < 1) if is_roughness else values > 0
        bad = np.flatnonzero(aligned & ~allowed)
        count += bad.size
        for index in bad[:_MAX_FAULTS_SHOWN].tolist():
            text = str(column.cells[index]).strip()[:40]
            rule = "at least 0 and below 1" if is_roughness else "positive"
            faults[index, position] = numbers.faults.get(index) or (
                f"{text!r} must be a plain number, with no unit"
                if np.isnan(values[index]) and text
                else f"{text} must be {rule}"
                if text
                else "the cell is blank"
            )
        found.append(values[used])
    if count:
        lines = [
            f"{table.place(index, columns[position] if position >= 0 else None)}: {faults[index, position]}"
            for index, position in sorted(faults)[:_MAX_FAULTS_SHOWN]
        ]
        raise InputError("\n".join(lines + [f"and {count - len(lines):,} more"] * (count > len(lines))))
    return found


def _check_size_of_factors(points: Measurements, column: Column, convention: str | None) -> None:
    """The two factors differ fourfold, so a rough estimate of Darcy's tells them apart."""
    every = slice(None, None, max(1, points.re.size // 10_000))
    re, rel_roughness = np.clip(points.re[every], 1e-30, 1e30), points.rel_roughness[every]
    x = np.full(re.shape, 7.0)
    for _ in range(4):  # Colebrook, by substitution.
        x = -2 * np.log10(rel_roughness / 3.7 + 2.51 * x / np.maximum(re, 2300))
    ratio = float(np.median(points.darcy[every] / np.where(re < 3000, 64 / re, x**-2)))
    start = f"{points.name}: the values in the column {column.header!r} look like"
    if not 0.1 < ratio < 5.5:
        warn(PipeFrictionWarning(f"{start} {ratio:.3g} times those of a pipe; are they scaled, as in 100 f?"))
    if convention:
        return
    if ratio < 0.5 and column.key != "fanning":
        message = f"{start} Fanning factors, about {ratio:.2f} of the Darcy factor expected"
        if column.key == "f":
            raise InputError(f"{message}. Say which they are with {_CONVENTION_OPTION}")
        warn(PipeFrictionWarning(f"{message}. They were taken as Darcy factors, as the header says"))
    elif 3 < ratio < 5.5 and column.key == "fanning":
        warn(PipeFrictionWarning(f"{start} Darcy factors. They were taken as Fanning's, as the header says"))
