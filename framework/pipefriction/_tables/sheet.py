"""What a file format hands to the reader."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs


@attrs.frozen(kw_only=True)
class Sheet:
    """Rows of raw cells, "" where blank: those down to the header, then the others as they are read.

    `delimiter` is empty for a workbook, and a space for columns set apart by blanks. `merged_columns` has,
    for a row, the columns whose cells are merged with the row above. `shown_units` has, for a
    column, the unit in the number format of its cells. Rows and columns count from 1.
    """

    top: Sequence[Sequence[Any]]
    body: Iterator[Sequence[Any]]
    has_header: bool = True
    delimiter: str = ""
    assumed_encoding: str | None = None
    shown_units: Mapping[int, str] = attrs.field(factory=dict)
    hidden_rows: frozenset[int] = frozenset()
    merged_columns: Mapping[int, Sequence[int]] = attrs.field(factory=dict)
