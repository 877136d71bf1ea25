"""Writing a table as CSV, TSV or xlsx, so that no text becomes a formula."""

import csv
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pipefriction._base.errors import InputError
from pipefriction._base.files import PathLike, check_writable_file, staged_file
from pipefriction._base.text import printable, spreadsheet_text
from pipefriction._tables import limits
from pipefriction._tables.table import Table

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
_SIGNED_NUMBER = re.compile(r"\s*[+-][\d.,]+(?:[eE][+-]?\d+)?\s*")
_EXCEL_ROWS = 1_048_576
_EXCEL_CELL_CHARACTERS = 32_767


def check_table_target(path: PathLike, source: PathLike | None = None) -> None:
    """Find out before long work whether a table can go there, without replacing its own source."""
    check_writable_file(path, _SUFFIXES, source)


def write_table(path: PathLike, rows: Iterable[Sequence[Any]], *, like: Table | None = None) -> None:
    """Write the rows, headers among them, in the format of the suffix. None and NaN are left blank.

    Text files follow the delimiter and decimal mark of the table `like`, so that they open where it did.
    """
    path = Path(path)
    check_table_target(path)
    with staged_file(path) as scratch:
        if path.suffix.lower() == ".xlsx":
            _write_workbook(scratch, rows)
        else:
            _write_text(scratch, rows, like)


def _plain(cell: Any) -> Any:
    if isinstance(cell, np.generic):
        cell = cell.item()
    if isinstance(cell, str):
        # Tabs and line breaks are a cell's own; other control codes are spelt out.
        if not cell.isprintable():
            cell = "\t".join(map(printable, cell.replace("\r\n", "\n").split("\t")))
        return cell or None
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


def _write_text(path: Path, rows: Iterable[Sequence[Any]], like: Table | None) -> None:
    delimiter = "\t" if path.suffix.lower() != ".csv" else ";" if like and like.delimiter == ";" else ","
    decimal_comma = like is not None and like.notation.mark == ","

    def text(cell: Any) -> Any:
        cell = _plain(cell)
        if isinstance(cell, str):
            return cell if _SIGNED_NUMBER.fullmatch(cell) else spreadsheet_text(cell)
        return repr(cell).replace(".", ",") if decimal_comma and isinstance(cell, float) else cell

    # Without the byte-order mark, Excel takes UTF-8 for a code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(map(text, row) for row in rows)


def _write_workbook(path: Path, rows: Iterable[Sequence[Any]]) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("results")

    def cell_of(value: Any) -> Any:
        value = _plain(value)
        if not isinstance(value, str):
            return value
        limits.check_limit(f"a cell of {path.name}", len(value), _EXCEL_CELL_CHARACTERS, "characters")
        if not value.startswith(("=", "#")):
            return value
        cell = WriteOnlyCell(sheet, value)
        cell.data_type = "s"  # openpyxl would make a formula or an error of it.
        return cell

    try:
        for count, row in enumerate(rows, start=1):
            if count > _EXCEL_ROWS:
                raise InputError(f"{path.name} cannot hold more than {_EXCEL_ROWS:,} rows; write a .csv file")
            sheet.append([cell_of(value) for value in row])
    finally:
        book.save(path)  # After a fault too: only saving removes openpyxl's own scratch file.
