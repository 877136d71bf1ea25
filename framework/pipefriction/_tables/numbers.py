"""Numbers from cells, whichever decimal mark and digit grouping they were typed with."""

import datetime
import functools
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any

import attrs
import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._base.errors import InputError

_LONGEST_CELL = 100
_OPTION = "--decimal point or --decimal comma (decimal= in Python)"
_MARK_NAMES = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
# A leading apostrophe is how a spreadsheet, and our own writer, marks a cell as text.
_CELL = re.compile(
    r"'?(?P<sign>[+-]?) ?(?P<digits>[.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)"
    r"(?:[eEdD](?P<exponent>[+-]?\d+)| ?[x×*·] ?10(?:\^|\*\*)(?P<power>[+-]?\d+))?"
    r" ?(?P<unit>(?:[^\W\d_]|[%°\"'′]).*)?"
)
_SUPERSCRIPT_POWER = re.compile("(?<=10)(?=[⁻⁺⁰¹²³⁴-⁹])")
_WELL_FORMED = {
    mark: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}([{other} '’])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d*)?")
    for mark, other in _OTHER.items()
}


@attrs.frozen
class Numbers:
    """One column: NaN where a cell is blank or bad; by index, the cells' own units and their faults."""

    values: Array
    units: dict[int, str] = attrs.field(factory=dict)
    faults: dict[int, str] = attrs.field(factory=dict)


@attrs.frozen
class Notation:
    """How a file writes numbers.

    `mark` is its decimal mark, or None if it shows none or both. Unless the user `stated` it, a cell that
    has one reading gets that reading, and the mark only decides cells such as 1,234, for the marks in
    `settled`.
    """

    mark: str | None
    settled: str
    stated: bool = False


def decimal_mark(decimal: str) -> str:
    for mark, name in _MARK_NAMES.items():
        if str(decimal).strip().lower() in (mark, name):
            return mark
    raise InputError(f"decimal is {decimal!r:.40}; it must be point or comma")


def find_notation(columns: Iterable[Sequence[Any]], delimiter: str, stated: str | None) -> Notation:
    if stated:
        return Notation(stated, ".,", stated=True)
    seen: set[str] = set()
    for cells in columns:
        texts = [cell for cell in cells if isinstance(cell, str)]
        for mark in set(_OTHER) - seen:
            for text in (text for text in texts if mark in text):
                if (parts := _parts(text)) and len(marks := _possible_marks(parts)) == 1:
                    seen.update(marks)
                    if mark in parts["digits"]:
                        break
    if seen == {"."}:
        return Notation(".", ".,")
    if seen == {","}:
        # Commas between cells speak for decimal points, so there 1.234 stays in doubt.
        return Notation(",", "," if delimiter == "," else ".,")
    # Semicolons between cells speak for decimal commas; elsewhere 1.234 means what it does in Python.
    return Notation(None, "") if seen or delimiter == ";" else Notation(".", ".")


def read_numbers(cells: Sequence[Any], notation: Notation) -> Numbers:
    with suppress(ValueError, OverflowError):
        if (values := _plain_numbers(cells, notation)) is not None and not np.isinf(values).any():
            return Numbers(values)
    numbers = Numbers(np.full(len(cells), np.nan))
    read = functools.lru_cache(maxsize=4096, typed=True)(lambda cell: _number(cell, notation))
    for index, cell in enumerate(cells):
        try:
            numbers.values[index], unit = read(cell) if isinstance(cell, str) else _number(cell, notation)
        except InputError as fault:
            numbers.faults[index] = f"{str(cell).strip()[:40]!r} {fault}"
        else:
            if unit:
                numbers.units[index] = unit
    return numbers


def _plain_numbers(cells: Sequence[Any], notation: Notation) -> Array | None:
    """The fast way, for a column of bare numbers and blanks."""
    types = set(map(type, cells))
    if types <= {float, int}:
        return np.array(cells, dtype=np.float64)
    mark = notation.mark
    if types != {str} or mark is None or re.search(rf"[^0-9eE+\- {mark}]", "".join(cells)):
        return None
    texts = cells if mark == "." else (cell.replace(",", ".") for cell in cells)
    return np.fromiter((float(text or "nan") for text in texts), np.float64, len(cells))


def _parts(text: str) -> re.Match[str] | None:
    text = text.strip()
    if len(text) > _LONGEST_CELL:
        return None
    if not text.isascii():
        text = _SUPERSCRIPT_POWER.sub("^", text)
        # Folded into plain digits, 10⁵ would be 105 and 1½ would begin with 11.
        if re.search(r"\d[⁰¹²³⁴-⁹¼-¾⅐-⅞]", text):
            return None
        text = re.sub("[−–]", "-", unicodedata.normalize("NFKC", text)).replace("\u200b", "")
    return _CELL.fullmatch(text)


def _possible_marks(parts: re.Match[str]) -> str:
    digits = parts["digits"]
    if (parts["exponent"] or parts["power"]) and _EITHER_WAY.fullmatch(digits):
        return digits[-4]  # Nobody groups the digits of 1.234e5.
    return "".join(mark for mark, form in _WELL_FORMED.items() if form.fullmatch(digits))


def _number(cell: Any, notation: Notation) -> tuple[float, str]:
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise InputError("is a date or time, not a number; the spreadsheet may have converted what was typed")
    if isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
        value, unit = float(str(cell)) if isinstance(cell, int) else float(cell), ""
    elif not (text := str(cell).strip()):
        return math.nan, ""
    elif text.startswith("="):
        raise InputError("is a formula with no saved value; open the file in a spreadsheet and save it")
    elif (parts := _parts(text)) and (marks := _possible_marks(parts)):
        value, unit = _value(parts, _choose_mark(parts, marks, notation)), parts["unit"] or ""
    else:
        raise InputError("is not a number")
    if math.isinf(value):
        raise InputError("is not a finite number")
    return value, unit


def _choose_mark(parts: re.Match[str], marks: str, notation: Notation) -> str:
    if notation.stated and notation.mark and notation.mark not in marks:
        raise InputError(f"is not a number with a decimal {_MARK_NAMES[notation.mark]}")
    if len(marks) == 1 or not _EITHER_WAY.fullmatch(parts["digits"]):
        return marks[0]
    if notation.mark and parts["digits"][-4] in notation.settled:
        return notation.mark
    small, large = sorted((_value(parts, mark) for mark in marks), key=abs)
    raise InputError(f"may mean {small:g} or {large:g}; say which with {_OPTION}")


def _value(parts: re.Match[str], mark: str) -> float:
    digits = re.sub(rf"[^\d{mark}]", "", parts["digits"]).replace(",", ".")
    return float(f"{parts['sign']}{digits}e{parts['exponent'] or parts['power'] or 0}")
