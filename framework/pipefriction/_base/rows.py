"""Rows of results as strict JSON and as CSV that is safe to open in a spreadsheet."""

import csv
import io
import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from pipefriction._base.text import printable, spreadsheet_text

Row: TypeAlias = Mapping[str, Any]


def plain(value: Any) -> Any:
    """The value in JSON's own types, with None for whatever is not finite."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def json_text(document: Any) -> str:
    return json.dumps(plain(document), indent=2, allow_nan=False) + "\n"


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


def record_csv(record: Row) -> str:
    """One nested record as one row, with headers such as pipes.0.darcy."""
    row = dict(_leaves(plain(record), ""))
    return csv_text([row], list(row))
