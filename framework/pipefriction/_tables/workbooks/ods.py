"""The marks of the sheets in an OpenDocument spreadsheet."""

import math
import re
import zipfile
from itertools import product
from xml.etree import ElementTree

from pipefriction._base.numerals import read_numeral
from pipefriction._tables import limits
from pipefriction._tables.workbooks.marks import Marks
from pipefriction._tables.workbooks.number_formats import PERCENT, as_unit

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_VALUE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value"
_PLAIN_NUMBER = re.compile(r"[-+\d.,E ]*")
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
            marks.units |= dict.fromkeys(product(rows, columns), PERCENT)
        elif formula and (text := _text_of_formula(cell, formula)):
            marks.texts |= dict.fromkeys(product(rows, columns), text)
        elif kind == "float" and (unit := _unit_of(cell)):
            marks.units |= dict.fromkeys(product(rows, columns), unit)
    if marks.height == rows.stop and element.get(f"{_TABLE}visibility", "visible") != "visible":
        marks.hidden_rows.update(rows)


def _unit_of(cell: ElementTree.Element) -> str:
    """The cell keeps the text that it shows, such as "77.9 mm"."""
    paragraph = cell.find(_PARAGRAPH)
    shown = "" if paragraph is None else "".join(paragraph.itertext())
    numeral = None if _PLAIN_NUMBER.fullmatch(shown) else read_numeral(shown)
    if numeral is None or numeral.doubt:
        return ""
    # A format may show thousands of the value, and then its unit is not the value's.
    value = float(cell.get(_VALUE, 0))
    is_value = any(
        math.isclose(numeral.value(mark), value, rel_tol=0.5, abs_tol=0.5) for mark in numeral.marks
    )
    return as_unit(numeral.unit) if is_value else ""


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
