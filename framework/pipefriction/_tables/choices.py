"""What the user says of a table: which column holds what, and values that no column holds."""

import re
import shlex
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any, TypeAlias

import attrs

from pipefriction._base.errors import InputError
from pipefriction._base.names import unknown_name
from pipefriction._tables.cells import cell_text
from pipefriction._tables.column import Column
from pipefriction._tables.headers import DASHES, Vocabulary, bare_units, header_key, split_header, tidy

ColumnChoices: TypeAlias = Mapping[str, str | int | Sequence[str | int]]

IGNORE = "ignore"
_MAX_LISTED = 30


@attrs.frozen
class Choices:
    """Pairs of a key and a header or a number, and the values by key."""

    columns: tuple[tuple[str, str], ...]
    values: Mapping[str, Any]

    @classmethod
    def of(
        cls, columns: ColumnChoices | None, values: Mapping[str, Any] | None, vocabulary: Vocabulary
    ) -> "Choices":
        pairs = []
        for key, wanted in _items("columns", columns):
            for one in wanted if isinstance(wanted, list | tuple) else [wanted]:
                if not isinstance(one, str | Integral) or isinstance(one, bool):
                    raise InputError(
                        f"columns[{key!r}] is {one!r:.60}; it must be a header, or a number from 1"
                    )
                pairs.append((IGNORE if key == IGNORE else _known_key(key, vocabulary), str(one)))
        given: dict[str, Any] = {}
        for name, value in _items("values", values):
            key = _known_key(name, vocabulary)
            if key in given or isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0:
                raise InputError(f"--set (values= in Python) gives several values for {key}; give one")
            if value is None or not cell_text(value):
                raise InputError(f"--set (values= in Python) gives no value for {key}")
            given[key] = value
        return cls(tuple(pairs), given)

    @property
    def by_number(self) -> bool:
        return any(split_header(text)[0].isdecimal() for _, text in self.columns)

    @property
    def headers(self) -> dict[str, str]:
        """The key of each header that was named, by the form in which headers are compared."""
        named = [(key, text) for key, text in self.columns if not split_header(text)[0].isdecimal()]
        return {
            header_key(form): key for key, text in named for form in (text, split_header(text)[0]) if form
        }


def _items(argument: str, given: Mapping[str, Any] | None) -> list[tuple[str, Any]]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"{argument} is {given!r:.60}; it must be a dict, with a key for each quantity")
    return [(str(key), value) for key, value in (given or {}).items()]


def _known_key(name: str, vocabulary: Vocabulary) -> str:
    key = name if name in vocabulary.names else vocabulary.key_of(name)
    if key is None:
        advice = f"Write KEY=..., where KEY is one of {', '.join(vocabulary.names)}."
        raise InputError(f"in --column or --set: {unknown_name('key', name, vocabulary.names, advice)}")
    return key


def with_choices(columns: Sequence[Column], choices: Choices, name: str) -> list[Column]:
    """The chosen columns get their keys, and any other column with such a key loses it."""
    chosen: dict[int, Column] = {}
    for key, text in choices.columns:
        column, unit = _find(columns, key, text, name)
        if column.position in chosen:
            raise InputError(f"{name}: --column names the column {column.label} twice")
        unit = (unit or _own_unit(column)).strip(DASHES + " ")
        chosen[column.position] = attrs.evolve(
            column, key=None if key == IGNORE else key, unit=unit, chosen=True
        )
    taken = {key for key, _ in choices.columns}
    return [
        chosen.get(column.position)
        or (attrs.evolve(column, key=None, chosen=True) if column.key in taken else column)
        for column in columns
    ]


def _own_unit(column: Column) -> str:
    if column.unit or column.key:
        return column.unit
    return next((unit for _, unit in bare_units(column.header)), "")


def _find(columns: Sequence[Column], key: str, text: str, name: str) -> tuple[Column, str]:
    """The column that the text names, and the unit that the text adds to it."""
    for wanted, unit in ((tidy(text), ""), split_header(text)):
        found = _matches(columns, wanted)
        if len(found) > 1:
            numbers = " and ".join(str(column.position) for column in found)
            raise InputError(
                f"{name}: the columns {numbers} are all headed {wanted!r:.60}; give the number, as in "
                f"--column {key}={found[0].position}"
            )
        if found:
            return found[0], unit
    raise InputError(f"{name} has no column {text!r:.60} for {key}. {list_columns(columns)}")


def _matches(columns: Sequence[Column], wanted: str) -> list[Column]:
    if wanted.isdecimal():
        return [column for column in columns if str(column.position) == wanted]
    if not wanted:
        return []
    for form in (tidy, lambda text: tidy(text).casefold(), header_key):
        for part in ("header", "name"):
            if found := [column for column in columns if form(getattr(column, part)) == form(wanted)]:
                return found
    return []


def list_columns(columns: Sequence[Column]) -> str:
    """A sentence that shows the user what can be chosen."""
    shown = [
        f"{column.position} {column.label}"
        if column.header.strip()
        else f"{column.position} (starts with {cell_text(column.cells[0] if column.cells else '')[:20]!r})"
        for column in columns[:_MAX_LISTED]
    ]
    more = f", and {len(columns) - _MAX_LISTED} more" if len(columns) > _MAX_LISTED else ""
    return f"Its columns are {', '.join(shown)}{more}"


def column_option(key: str, column: Column, columns: Sequence[Column] = ()) -> str:
    """The option that chooses the column, as it is typed in a shell."""
    header = " ".join(column.header.split())
    is_unique = sum(tidy(other.header) == tidy(header) for other in columns) < 2
    if not header or not is_unique or len(header) > 60 or header.isdecimal():
        return f"--column {key}={column.position}"
    if shlex.quote(header) == header or re.search('[$`!"]', header):
        return f"--column {key}={shlex.quote(header)}"
    # Double quotes work in the shells of Windows too.
    return f'--column {key}="{header}"'
