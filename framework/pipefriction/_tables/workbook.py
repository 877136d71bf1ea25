"""Rows from an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from pipefriction._base.errors import InputError, describe_fault
from pipefriction._base.names import name_key, unknown_name
from pipefriction._tables import limits
from pipefriction._tables.headers import Vocabulary
from pipefriction._tables.sheet import Sheet

_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f [^<>]{0,200}/>)\s{0,40}(?:<v ?/>|<v></v>|</c>)")


def workbook_sheet(data: bytes, name: str, vocabulary: Vocabulary, wanted: str | None) -> Sheet:
    """The sheet, unless named, is the one visible sheet that has the headers."""
    with _reading(name):
        uncalculated = _inspect_archive(data, name)
        sheets = _worksheets(data, formulas=False)
        if wanted is None:
            titles = [title for title, sheet in sheets.items() if sheet.sheet_state == "visible"]
        elif not (titles := [title for title in sheets if name_key(title) == name_key(str(wanted))][:1]):
            raise InputError(f"{name}: {unknown_name('sheet', wanted, sheets)}")
        found = {
            title: vocabulary.best_row(list(islice(_rows(sheets[title], name), limits.HEADER_SEARCH_ROWS)))
            for title in titles
        }
        title = max(found, key=lambda title: found[title][0])
        score, index = found[title]
        if score and len(rivals := [other for other in found if found[other][0] >= min(score, 2)]) > 1:
            raise InputError(
                f"{name} has such a table on several sheets ({', '.join(rivals)}); "
                "choose one with --sheet (sheet= in Python)"
            )
        rows = _rows(sheets[title], name, _worksheets(data, formulas=True)[title] if uncalculated else None)
        return Sheet(top=list(islice(rows, index + 1)), body=rows)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged archive surfaces as almost any error.
        raise InputError(
            f"{name} is not a readable xlsx workbook ({describe_fault(error)}); save it as .xlsx or .csv"
        ) from error


def _inspect_archive(data: bytes, name: str) -> bool:
    """Refuse too large a workbook; say whether some formula may have been saved without its value."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than a member declares, so the declared sizes can be trusted.
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_limit(name, unpacked, limits.MOST_UNPACKED_BYTES, "bytes when unpacked")
        for member in archive.namelist():
            if "worksheets/" in member:
                with archive.open(member) as part:
                    window = b""
                    while block := part.read(1 << 20):
                        if _FORMULA_WITHOUT_VALUE.search(window := window[-300:] + block):
                            return True
    return False


def _worksheets(data: bytes, *, formulas: bool) -> dict[str, Any]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About styles and extensions, which play no part here.
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False
        )
    sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}
    for sheet in sheets.values():
        sheet.reset_dimensions()  # Some programs declare too few rows.
    return sheets


def _rows(sheet: Any, name: str, formulas: Any = None) -> Iterator[list[Any]]:
    rows = sheet.values if formulas is None else _values_or_formulas(sheet, formulas)
    seen = 0
    with _reading(name):
        for row in rows:
            seen += len(row) or 1
            limits.check_limit(name, seen, limits.MOST_CELLS, "cells")
            cells = ["" if cell is None else cell for cell in row]
            while cells and cells[-1] == "":
                cells.pop()
            yield cells


def _values_or_formulas(sheet: Any, formulas: Any) -> Iterator[list[Any]]:
    """A formula that was never calculated is given as its text: as a blank it would change the problem."""
    for cells, sources in zip(sheet.iter_rows(), formulas.values, strict=True):
        yield [
            getattr(source, "text", source) if cell.value is None and cell.data_type == "n" else cell.value
            for cell, source in zip(cells, sources, strict=True)
        ]
