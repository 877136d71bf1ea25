"""What the writers of every format share."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from pipefriction._base.text import printable

# Some rows of a table, by column: lists or arrays of one length. Work by column is much faster.
Block: TypeAlias = Sequence[Any]


def plain_cell(cell: Any) -> Any:
    """The cell as a built-in type, or None for a blank."""
    if isinstance(cell, np.generic):
        cell = cell.item()
    if isinstance(cell, str):
        # Tabs and line breaks are a cell's own; other control codes are spelt out.
        if not cell.isprintable():
            cell = "\t".join(map(printable, cell.replace("\r\n", "\n").split("\t")))
        return cell or None
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell
