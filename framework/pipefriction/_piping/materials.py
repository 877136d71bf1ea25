"""Looking up a material's roughness, without ever guessing."""

import difflib
from collections.abc import Iterable, Sequence
from typing import Any

from pipefriction._base.errors import InputError, UnknownNameError
from pipefriction._core.registry import Registry, absence_advice, default_registry
from pipefriction._core.roughness import RoughnessDatabase
from pipefriction._core.roughness_entry import Roughness, name_words

_LONGEST_NAME = 200


def roughness(
    material: str,
    condition: str | None = None,
    database: str | RoughnessDatabase | None = None,
    *,
    diameter: Any = None,
    registry: Registry | None = None,
) -> Roughness:
    """The roughness of a material, from the first database that has it. Lengths are in m.

    Case, separators, word order and British spelling do not count. A name that is only near, or that fits
    several entries, is an error that lists the choices. `diameter` applies the source's fit, if it has one.
    """
    for argument, name in (("material", material), ("condition", "" if condition is None else condition)):
        if not isinstance(name, str) or len(name) > _LONGEST_NAME:
            raise InputError(f"{argument} is {name!r:.80}; it must be a name")
    advice = ""
    if isinstance(database, RoughnessDatabase):
        searched = [database]
    else:
        registry = registry or default_registry()
        catalogue = registry.roughness_databases
        searched = list(catalogue.values()) if database is None else [catalogue[database]]
        advice = absence_advice(registry, RoughnessDatabase)
    entry = _find(material, condition, searched, advice)
    return entry if diameter is None else entry.at_diameter(diameter)


def _find(
    material: str, condition: str | None, searched: Sequence[RoughnessDatabase], advice: str
) -> Roughness:
    wanted, others = name_words(material), []
    for database in searched:
        named = [entry for entry in database.entries if wanted in _names(entry)]
        if condition:
            fitting = [entry for entry in named if name_words(entry.condition) == name_words(condition)]
        else:
            fitting = [entry for entry in named if not entry.condition] or named
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            raise UnknownNameError(
                f"material {material!r} has several conditions; give one as condition: {_conditions(fitting)}"
            )
        others += named
    if others:
        raise UnknownNameError(f"material {material!r} has no condition {condition!r}: {_conditions(others)}")
    where = f" in {searched[0].name}" if len(searched) == 1 else ""
    near = _near(wanted, [entry for database in searched for entry in database.entries])
    choices = f"Choose from: {', '.join(near)}." if near else "`pipefriction list roughness` shows them all."
    raise UnknownNameError(f"unknown material {material!r}{where}. {advice or choices}")


def _names(entry: Roughness) -> list[tuple[str, ...]]:
    return [name_words(name) for name in (entry.material, *entry.aliases)]


def _conditions(entries: Iterable[Roughness]) -> str:
    by_database: dict[str, list[str]] = {}
    for entry in entries:
        by_database.setdefault(entry.database, []).append(entry.condition or "(none stated)")
    return "; ".join(f"{database} has {', '.join(names)}" for database, names in by_database.items())


def _near(wanted: tuple[str, ...], entries: Sequence[Roughness]) -> list[str]:
    """The materials that have all the words, or else a like spelling, or else any of the words."""
    spelt = {" ".join(words): entry.material for entry in entries for words in _names(entry)}
    described = [(entry.material, {*name_words(f"{entry.material} {entry.condition}")}) for entry in entries]
    near = (
        [name for name, words in described if wanted and words >= set(wanted)]
        or [spelt[key] for key in difflib.get_close_matches(" ".join(wanted), spelt, n=4, cutoff=0.7)]
        or [name for name, _ in described if set(name_words(name)) & set(wanted)]
    )
    return list(dict.fromkeys(near))
