"""What a sheet shows beside its values."""

from typing import TypeAlias

import attrs

from pipefriction._tables import limits

# A row and a column, each counted from 0.
Place: TypeAlias = tuple[int, int]


@attrs.define
class Marks:
    """What python-calamine does not report of one sheet.

    `texts` has the error cells, and the formulas that were never calculated. Calamine gives these as blanks
    or zeros, which would silently change the problem. `merged` has the first and last place of each range.
    `height` and `width` reach to the last cell that has a value. `units` are those that number formats show.
    """

    texts: dict[Place, str] = attrs.field(factory=dict)
    units: dict[Place, str] = attrs.field(factory=dict)
    merged: list[tuple[Place, Place]] = attrs.field(factory=list)
    hidden_rows: set[int] = attrs.field(factory=set)
    height: int = 0
    width: int = 0

    def check_size(self, name: str) -> None:
        # Calamine fills the whole rectangle, so one stray cell far away could take all the memory.
        limits.check_limit(name, self.height * self.width, limits.MAX_CELLS, "cells")
