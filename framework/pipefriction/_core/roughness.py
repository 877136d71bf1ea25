"""The records of wall roughness: one value, and a database of them."""

import functools
import math
import re
from collections.abc import Callable, Iterable
from typing import Any

import attrs

from pipefriction._base.errors import FOREIGN_FAULTS, InputError, PluginError, describe_fault
from pipefriction._base.files import PathLike
from pipefriction._base.names import check_choice
from pipefriction._base.units import to_si
from pipefriction._core.quantities import checked_si
from pipefriction._core.record import Record, as_names, as_text

_BASES = ("tabulated", "geometric_mean", "lower_bound", "upper_bound", "fit")
_SPELLINGS = {"ised": "ized", "fibre": "fiber", "aluminium": "aluminum", "enamelled": "enameled"}


def name_words(name: str) -> tuple[str, ...]:
    """The form in which names are compared: "Steel, galvanised" is "galvanized_steel"."""
    name = name.casefold()
    for british, american in _SPELLINGS.items():
        name = name.replace(british, american)
    words = re.findall(r"\d+\.\d+|[^\W_]+|[<>+]", name)
    # With numbers, order has meaning: "2 in 5" is not "5 in 2".
    return tuple(words if sum(word[0].isdigit() for word in words) > 1 else sorted(words))


def _material(material: str) -> str:
    if not isinstance(material, str) or not material.strip():
        raise InputError(f"material is {material!r:.80}; it must be a name")
    return material.strip()


def _height(value: Any) -> float:
    height = to_si(value, "m", "roughness")
    if not isinstance(height, float):
        raise InputError(f"roughness is {value!r:.80}; it must be one length")
    return height


def _basis(basis: str) -> str:
    return check_choice("basis", basis, _BASES)


@attrs.frozen(kw_only=True)
class Roughness:
    """The equivalent sand roughness of one material in one condition. Lengths are in m, or text with a unit.

    Args:
        low, high: the range that the source gives; both equal `value` if it gives none.
        basis: what `value` is: "tabulated" by the source; the "geometric_mean" of its range; a
            "lower_bound" (`high` is infinite) or "upper_bound" (`low` is 0); or a "fit" at one diameter.
        aliases: other names of the material.
        source, database: filled in by the database if left empty.
        by_diameter: a function from bores in m to roughness in m, where the source has such a fit.
    """

    material: str = attrs.field(converter=_material)
    condition: str = attrs.field(default="", converter=as_text)
    value: float = attrs.field(converter=_height)
    low: float = attrs.field(default=attrs.Factory(lambda self: self.value, True), converter=_height)
    high: float = attrs.field(default=attrs.Factory(lambda self: self.value, True), converter=_height)
    basis: str = attrs.field(default="tabulated", converter=_basis)
    source: str = attrs.field(default="", converter=as_text)
    database: str = attrs.field(default="", converter=as_text)
    note: str = attrs.field(default="", converter=as_text, repr=False)
    aliases: tuple[str, ...] = attrs.field(default=(), converter=as_names, repr=False)
    by_diameter: Callable[[Any], Any] | None = attrs.field(default=None, repr=False, eq=False)

    def __attrs_post_init__(self) -> None:
        if not (0 <= self.low <= self.value <= self.high and math.isfinite(self.value)):
            raise InputError(
                f"the roughness of {self.material} is {self.value:g} m, from {self.low:g} to "
                f"{self.high:g} m; it must be finite, with 0 <= low <= value <= high"
            )

    def at_diameter(self, diameter: Any) -> "Roughness":
        """The value in a pipe of one bore: itself, unless the source has a fit."""
        bore = checked_si(diameter, "m", "diameter", "positive")
        if self.by_diameter is None:
            return self
        value = self.by_diameter(bore)
        return attrs.evolve(self, value=value, low=value, high=value, basis="fit")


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
        from pipefriction._core.roughness_file import read_database

        return read_database(path, name, source, reading)
