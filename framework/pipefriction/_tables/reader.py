"""From a file or a DataFrame to a `Table`."""

import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import attrs
import numpy as np

from pipefriction._base.errors import InputError
from pipefriction._base.files import PathLike
from pipefriction._tables import limits
from pipefriction._tables.decoding import read_bytes, warn_of_code_page
from pipefriction._tables.delimited import delimited_sheet
from pipefriction._tables.headers import Vocabulary, lone_unit
from pipefriction._tables.numbers import decimal_mark, find_notation
from pipefriction._tables.sheet import Sheet
from pipefriction._tables.table import Column, Table
from pipefriction._tables.workbook import workbook_sheet

if TYPE_CHECKING:
    import pandas as pd

TableSource: TypeAlias = "PathLike | pd.DataFrame"

_BLOCK_ROWS = 500
_ZIP_SIGNATURE = b"PK\x03\x04"
_OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"


@attrs.define
class _Body:
    """The rows below the header, by column."""

    columns: list[list[Any]]
    rows: list[int] = attrs.field(factory=list)
    faults: dict[int, str] = attrs.field(factory=dict)


def read_table(
    source: TableSource,
    headers: Mapping[str, Iterable[str]],
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
    uses_text: bool = True,
) -> Table:
    """Read a table that has some of these headers. The package's docstring describes the result.

    A caller that takes only numbers passes `uses_text=False`, and is spared the warning about code pages.
    """
    vocabulary = Vocabulary.of(headers)
    stated = None if decimal is None else decimal_mark(decimal)
    if isinstance(source, str | os.PathLike):
        name = Path(source).name
        found = _open(read_bytes(source), name, vocabulary, encoding, sheet, delimiter)
        _require_header(found.top, name, vocabulary)
        body = _read_body(found, name)
        if found.assumed_encoding and uses_text:
            warn_of_code_page(name, found.assumed_encoding)
    else:
        name = "the DataFrame"
        found, body = _from_frame(source, name)
        _require_header(found.top, name, vocabulary)
    columns = _columns(found.top[-1], body, vocabulary)
    if not body.rows:
        raise InputError(f"{name} has headers but no rows of data")
    known = (column.cells for column in columns if column.key)
    return Table(
        name=name,
        columns=columns,
        rows=np.array(body.rows, dtype=np.int64),
        preamble=found.top[:-1],
        row_faults=body.faults,
        delimiter=found.delimiter,
        notation=find_notation(known, found.delimiter, stated),
        vocabulary=vocabulary,
    )


def _open(
    data: bytes,
    name: str,
    vocabulary: Vocabulary,
    encoding: str | None,
    sheet: str | None,
    delimiter: str | None,
) -> Sheet:
    # By content, since programs give any of these any suffix.
    if not data or data.isspace():
        raise InputError(f"{name} is empty")
    if data.startswith(_OLD_OFFICE_SIGNATURE):
        raise InputError(f"{name} is an old .xls workbook, or has a password; save it as plain .xlsx or .csv")
    if data.startswith(_ZIP_SIGNATURE):
        return workbook_sheet(data, name, vocabulary, sheet)
    if sheet is not None:
        raise InputError(f"sheet is {sheet!r:.40}, but {name} is a text file and has no sheets")
    return delimited_sheet(data, name, vocabulary, encoding, delimiter)


def _require_header(top: Sequence[Sequence[Any]], name: str, vocabulary: Vocabulary) -> None:
    if not top or not vocabulary.score(top[-1]):
        raise InputError(
            f"{name} has no row of headers in its first {limits.HEADER_SEARCH_ROWS} rows. Name its columns "
            f"from: {', '.join(list(vocabulary.names)[:12])}. If they are so named, say what parts them with "
            "--delimiter (delimiter= in Python)"
        )


def _is_blank(cells: Sequence[Any]) -> bool:
    for cell in cells:  # noqa: SIM110 - faster than all(), and this runs for every row.
        if not isinstance(cell, str) or cell.strip():
            return False
    return True


def _read_body(sheet: Sheet, name: str) -> _Body:
    width = len(sheet.top[-1])
    limits.check_limit(name, width, limits.MAX_COLUMNS, "columns")
    body = _Body([[] for _ in range(width)])
    numbered = enumerate(sheet.body, start=len(sheet.top) + 1)
    while block := list(islice(numbered, _BLOCK_ROWS)):
        before, kept = len(body.rows), []
        for number, cells in block:
            if _is_blank(cells):
                continue
            if len(cells) != width:
                if len(cells) > width and _is_blank(cells[width:]):
                    cells = cells[:width]
                elif fault := _misalignment(len(cells), width, sheet.delimiter):
                    body.faults[len(body.rows)] = fault
            body.rows.append(number)
            kept.append(cells)
        widest = max([len(body.columns), *map(len, kept)])
        _check_size(name, len(body.rows), widest)
        body.columns += [[""] * before for _ in range(widest - len(body.columns))]
        for column, cells in zip_longest(body.columns, zip_longest(*kept, fillvalue="")):
            column.extend(cells or [""] * len(kept))
    return body


def _check_size(name: str, rows: int, columns: int) -> None:
    limits.check_limit(name, rows, limits.MAX_ROWS, "rows")
    limits.check_limit(name, columns, limits.MAX_COLUMNS, "columns")
    limits.check_limit(name, rows * columns, limits.MAX_CELLS, "cells")


def _misalignment(count: int, width: int, delimiter: str) -> str:
    fault = f"it has {count} cells under {width} headers"
    if delimiter == " ":
        return f"{fault}; blanks alone cannot show which belongs where, so save the table as CSV"
    if delimiter and count > width:
        return f"{fault}; a cell that holds {delimiter!r} needs quotation marks round it"
    return ""


def _columns(headers: Sequence[Any], body: _Body, vocabulary: Vocabulary) -> tuple[Column, ...]:
    columns = []
    for header, cells in zip_longest(map(str, headers), body.columns, fillvalue=""):
        if header.strip() or not _is_blank(cells):
            key, name, unit = vocabulary.recognise(header)
            columns.append(Column(header=header, name=name, unit=unit, key=key, cells=cells))
    if not body.rows or not _starts_with_units(columns):
        return tuple(columns)
    del body.rows[0]
    body.faults = {index - 1: fault for index, fault in body.faults.items() if index}
    return tuple(map(_take_unit, columns))


def _starts_with_units(columns: Sequence[Column]) -> bool:
    known = [column for column in columns if column.key and not _is_blank(column.cells[:1])]
    units = [lone_unit(column.cells[0]) for column in known]
    return bool(known) and all(
        unit is not None and (column.unit in ("", unit) or not unit.strip("-–—"))
        for column, unit in zip(known, units, strict=True)
    )


def _take_unit(column: Column) -> Column:
    first, cells = column.cells[0], column.cells[1:]
    unit = lone_unit(first) or str(first).strip()
    if column.unit or not unit:
        return attrs.evolve(column, cells=cells)
    header = f"{column.header.strip()} [{unit}]"
    return attrs.evolve(column, header=header, unit=unit if unit.strip("-–—") else "", cells=cells)


def _from_frame(frame: Any, name: str) -> tuple[Sheet, _Body]:
    """Its rows are numbered by position, from 0."""
    pandas = sys.modules.get("pandas")
    if pandas is None or not isinstance(frame, pandas.DataFrame):
        raise InputError(f"the table is {frame!r:.60}; it must be a file's path or a pandas DataFrame")
    if all(level is not None and level not in frame.columns for level in frame.index.names):
        frame = frame.reset_index()
    _check_size(name, *frame.shape)
    columns = [series.astype(object).where(series.notna(), "").tolist() for _, series in frame.items()]
    top = [[str(header) for header in frame.columns]]
    return Sheet(top=top, body=iter(())), _Body(columns, list(range(len(frame))))
