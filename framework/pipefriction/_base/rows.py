"""Rows of results as text, as strict JSON, and as CSV that is safe to open in a spreadsheet."""

import csv
import io
import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from pipefriction._base.text import one_line, printable, short_number, spreadsheet_text

Row: TypeAlias = Mapping[str, Any]


def plain(value: Any) -> Any:
    """The value in JSON's own types, with None for whatever is not finite."""
    if type(value) is float:
        return value if math.isfinite(value) else None
    if value is None or type(value) is str:
        return value
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def cell_text(value: Any, digits: int = 4) -> str:
    """A value for people to read. A missing one is empty."""
    value = plain(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return short_number(value, digits) if isinstance(value, float) else one_line(str(value))


def json_text(document: Any) -> str:
    # A spreadsheet's dates and times have no JSON type, and become text.
    return json.dumps(plain(document), indent=2, allow_nan=False, default=str) + "\n"


def csv_text(rows: Iterable[Row], columns: Sequence[str]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for cells in (columns, *([plain(row.get(column)) for column in columns] for row in rows)):
        writer.writerow(
            spreadsheet_text(printable(cell)) if isinstance(cell, str) else cell for cell in cells
        )
    return text.getvalue()


def _leaves(value: Any, path: str) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(item, f"{path}.{key}" if path else str(key))
    else:
        yield path, value


def flat_row(record: Row) -> dict[str, Any]:
    """One nested record as one row, with keys such as pipes.0.darcy."""
    return dict(_leaves(plain(record), ""))


def record_csv(record: Row) -> str:
    row = flat_row(record)
    return csv_text([row], list(row))
