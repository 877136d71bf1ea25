"""A table that has been read: its columns, and where each cell is in the file."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from pipefriction._base.errors import InputError
from pipefriction._tables.headers import Vocabulary
from pipefriction._tables.numbers import Notation, Numbers, read_numbers


@attrs.frozen(kw_only=True, eq=False)
class Column:
    """`header` is as typed. `key` is the caller's name for the column, or None if it has none."""

    header: str
    name: str
    unit: str
    key: str | None
    cells: Sequence[Any] = attrs.field(repr=False)

    def texts(self) -> list[str]:
        """The cells as stripped text; a spreadsheet's 40.0 is "40"."""
        return [
            (str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell).strip())
            for cell in self.cells
        ]


@attrs.frozen(kw_only=True, eq=False)
class Table:
    """See the package's docstring."""

    name: str
    columns: tuple[Column, ...]
    rows: NDArray[np.int64] = attrs.field(repr=False)
    preamble: Sequence[Sequence[Any]] = attrs.field(repr=False)
    row_faults: Mapping[int, str] = attrs.field(repr=False)
    delimiter: str
    notation: Notation
    vocabulary: Vocabulary = attrs.field(repr=False)

    def __len__(self) -> int:
        return len(self.rows)

    def find(self, key: str) -> Column | None:
        found = [column for column in self.columns if column.key == key]
        if len(found) > 1:
            headers = " and ".join(repr(column.header) for column in found)
            raise InputError(f"{self.name}: the columns {headers} each give {key}; keep one, or rename")
        return found[0] if found else None

    def require(self, key: str) -> Column:
        if column := self.find(key):
            return column
        raise InputError(
            f"{self.name} has no column for {key}. Head one {', '.join(self.vocabulary.names[key][:8])}; "
            f"the headers found are {', '.join(repr(column.header[:40]) for column in self.columns[:20])}"
        )

    def numbers(self, column: Column) -> Numbers:
        return read_numbers(column.cells, self.notation)

    def place(self, index: int, column: Column | None = None) -> str:
        row = f"{self.name}, row {self.rows[index]}"
        return row if column is None else f"{row}, column {column.header.strip()[:60]!r}"
