"""Rows from an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from pipefriction._base.errors import InputError, describe_fault
from pipefriction._base.names import name_key, unknown_name
from pipefriction._tables import limits
from pipefriction._tables.archive import Traits, check_size, sheet_traits
from pipefriction._tables.headers import Vocabulary
from pipefriction._tables.sheet import Sheet

_LITERAL = re.compile(r'"[^"]*"|[\\_*].')


def workbook_sheet(data: bytes, name: str, vocabulary: Vocabulary, wanted: str | None) -> Sheet:
    """The sheet, unless named, is the one visible sheet that has the headers."""
    with _reading(name), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(archive, name)
        sheets = _worksheets(data, formulas=False)
        if wanted is None:
            titles = [title for title, sheet in sheets.items() if sheet.sheet_state == "visible"]
        elif not (titles := [title for title in sheets if name_key(title) == name_key(str(wanted))][:1]):
            raise InputError(f"{name}: {unknown_name('sheet', wanted, sheets)}")
        found = {
            title: vocabulary.best_row(
                list(islice(_rows(sheets[title].values, name), limits.HEADER_SEARCH_ROWS))
            )
            for title in titles
        }
        title = max(found, key=lambda title: found[title][0])
        score, index = found[title]
        if score and len(rivals := [other for other in found if found[other][0] >= min(score, 2)]) > 1:
            raise InputError(
                f"{name} has such a table on several sheets ({', '.join(rivals)}); "
                "choose one with --sheet (sheet= in Python)"
            )
        traits = sheet_traits(archive, title)
        rows = _rows(_values(sheets[title], data, traits), name)
        return Sheet(top=list(islice(rows, index + 1)), body=_filled_down(rows, index + 2, traits))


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


def _rows(rows: Iterable[Iterable[Any]], name: str) -> Iterator[list[Any]]:
    seen = 0
    with _reading(name):
        for row in rows:
            cells = ["" if cell is None else cell for cell in row]
            seen += len(cells) or 1
            limits.check_limit(name, seen, limits.MAX_CELLS, "cells")
            while cells and cells[-1] == "":
                cells.pop()
            yield cells


def _values(sheet: Any, data: bytes, traits: Traits) -> Iterator[Iterable[Any]]:
    if traits.uncalculated:
        # A formula that was never calculated is given as its text: as a blank it would change the problem.
        formulas = _worksheets(data, formulas=True)[sheet.title]
        for cells, sources in zip(sheet.iter_rows(), formulas.values, strict=True):
            yield [
                getattr(source, "text", source)
                if cell.value is None and cell.data_type == "n"
                else _shown(cell)
                for cell, source in zip(cells, sources, strict=True)
            ]
    elif traits.percentages:
        yield from (map(_shown, cells) for cells in sheet.iter_rows())
    else:
        yield from sheet.values


def _shown(cell: Any) -> Any:
    """A cell that shows 70 % holds 0.7, which a header in per cent would divide once more."""
    value = cell.value
    if type(value) in (int, float) and "%" in (form := cell.number_format) and "%" in _LITERAL.sub("", form):
        return f"{100 * value:.15g} %"
    return value


def _filled_down(rows: Iterator[list[Any]], first: int, traits: Traits) -> Iterator[list[Any]]:
    """A cell that is merged over several rows holds for each, though only the top one stores it."""
    spans: list[tuple[int, int, Any]] = []
    for number, cells in enumerate(rows, start=first):
        spans = [span for span in spans if number <= span[1]]
        for column, _, value in spans if cells else ():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = value
        spans += [(at, last, cells[at]) for at, last in traits.merged.get(number, ()) if at < len(cells)]
        yield cells
