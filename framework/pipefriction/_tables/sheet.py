"""What a file format hands to the reader."""

from collections.abc import Iterator, Sequence
from typing import Any

import attrs


@attrs.frozen(kw_only=True)
class Sheet:
    """Rows of raw cells, "" where blank: those down to the header, then the others as they are read.

    `delimiter` is empty for a workbook, and a space for columns set apart by blanks.
    """

    top: Sequence[Sequence[Any]]
    body: Iterator[Sequence[Any]]
    delimiter: str = ""
    assumed_encoding: str | None = None
