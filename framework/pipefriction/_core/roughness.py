"""The record of a roughness database."""

import functools
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import attrs

from pipefriction._base.errors import FOREIGN_FAULTS, InputError, PluginError, describe_fault
from pipefriction._base.files import PathLike
from pipefriction._core.record import Record, as_text
from pipefriction._core.roughness_entry import Roughness


def _held(entries: Any) -> Any:
    return entries if callable(entries) else _entries(entries)


def _entries(entries: Any) -> tuple[Roughness, ...]:
    held = tuple(entries) if isinstance(entries, Iterable) else (entries,)
    for entry in held:
        if not isinstance(entry, Roughness):
            raise InputError(f"entries holds {entry!r:.80}; it must be a list of pf.Roughness")
    return held


@attrs.frozen(kw_only=True, eq=False, slots=False)
class RoughnessDatabase(Record):
    """A table of wall roughness by material and condition.

    Args:
        entries: `Roughness` records, or a function that returns them when they are first needed.
        source: the citation of every entry that has none of its own.
    """

    _entries: Iterable[Roughness] | Callable[[], Iterable[Roughness]] = attrs.field(
        converter=_held, repr=False
    )
    source: str = attrs.field(default="", converter=as_text)

    @functools.cached_property
    def entries(self) -> tuple[Roughness, ...]:
        try:
            entries = _entries(self._entries() if callable(self._entries) else self._entries)
        except FOREIGN_FAULTS as fault:
            raise PluginError(
                f"the roughness database {self.name} failed: {describe_fault(fault)}"
            ) from fault
        return tuple(
            attrs.evolve(entry, database=self.name, source=entry.source or self.source) for entry in entries
        )

    @classmethod
    def from_csv(
        cls, path: PathLike, *, name: str | None = None, source: str = "", **reading: Any
    ) -> "RoughnessDatabase":
        """A database from a CSV, TSV or xlsx file, named for the file unless `name` is given.

        The columns are `material`, `roughness` and, if known, `condition`, `min`, `max`, `uncertainty`
        (in per cent), `aliases` and `source`. The unit is in the header, as in `roughness [mm]` or
        `roughness_mm`, or in each cell. `encoding`, `decimal` and `sheet` settle an ambiguous file.
        """
        from pipefriction._core.roughness_file import read_entries

        table_name, entries = read_entries(path, reading)
        return cls(name=name or Path(path).stem, source=source or table_name, entries=entries)
