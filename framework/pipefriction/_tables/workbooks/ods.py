"""The marks of the sheets in an OpenDocument spreadsheet."""

import zipfile
from itertools import product
from xml.etree import ElementTree

from pipefriction._tables import limits
from pipefriction._tables.workbooks.marks import Marks

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_LIBREOFFICE_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"


def ods_marks(archive: zipfile.ZipFile, name: str) -> dict[str, Marks]:
    """By title. Calamine loads every sheet when it opens the file, so the size of each is checked here."""
    found: dict[str, Marks] = {}
    marks, row, cells = Marks(), 0, 0
    with archive.open("content.xml") as part:
        for _, element in ElementTree.iterparse(part):
            if element.tag == f"{_TABLE}table-row":
                rows = range(row, row + _count(element, "number-rows-repeated"))
                _mark_rows(marks, rows, element, name)
                row = rows.stop
                element.clear()
            elif element.tag == f"{_TABLE}table":
                found[element.get(f"{_TABLE}name", "")] = marks
                cells += marks.height * marks.width
                limits.check_limit(name, cells, limits.MAX_CELLS, "cells")
                marks, row = Marks(), 0
                element.clear()
    return found


def _count(element: ElementTree.Element, attribute: str) -> int:
    return int(element.get(_TABLE + attribute, 1))


def _mark_rows(marks: Marks, rows: range, element: ElementTree.Element, name: str) -> None:
    columns = range(0)
    for cell in element:
        columns = range(columns.stop, columns.stop + _count(cell, "number-columns-repeated"))
        kind, formula = cell.get(_VALUE_TYPE), cell.get(f"{_TABLE}formula")
        if kind is None and formula is None:
            continue
        marks.height, marks.width = rows.stop, max(marks.width, columns.stop)
        marks.check_size(name)
        down, across = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
        if down > 1 or across > 1:
            marks.merged.append(((rows[0], columns[0]), (rows[0] + down - 1, columns[0] + across - 1)))
        if kind == "percentage":
            marks.percentages += product(rows, columns)
        elif formula and (text := _text_of_formula(cell, formula)):
            marks.texts |= dict.fromkeys(product(rows, columns), text)
    if marks.height == rows.stop and element.get(f"{_TABLE}visibility", "visible") != "visible":
        marks.hidden_rows.update(rows)


def _text_of_formula(cell: ElementTree.Element, formula: str) -> str:
    """Its error, or the formula itself if it has no saved value; otherwise nothing."""
    paragraph = cell.find(_PARAGRAPH)
    shown = "" if paragraph is None else "".join(paragraph.itertext())
    if cell.get(_LIBREOFFICE_TYPE) == "error":
        return shown or "#N/A"
    if cell.get(_VALUE_TYPE) is not None:
        return ""
    # An empty paragraph is the true result of a formula that gives empty text.
    return "=" + formula.split("=", 1)[-1] if paragraph is None else shown
