"""Any solver's result record as text or as a JSON document. Units come from the record's fields."""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from pipefriction._base.display_units import shown_unit
from pipefriction._base.units import from_si
from pipefriction._cli.output import cell_text, print_fields, print_result, print_table
from pipefriction._core.solver import Solver
from pipefriction._piping.broadcasting import is_plain_record

_MAX_ELEMENTS = 50


def solution_document(record: Any) -> Any:
    if is_plain_record(record):
        return {name: solution_document(value) for name, value in attrs.asdict(record, recurse=False).items()}
    if isinstance(record, list | tuple):
        return [solution_document(item) for item in record]
    return record.name if attrs.has(type(record)) else record


def _in_units(record: Any, field: Any, system: str) -> tuple[Any, str]:
    value, si_unit = getattr(record, field.name), field.metadata.get("unit", "")
    unit = shown_unit(si_unit, system, field.metadata.get("shown"))
    return from_si(value, si_unit, unit) if unit and value is not None else value, unit


def _text(record: Any, field: Any, system: str) -> str:
    value, unit = _in_units(record, field, system)
    if not isinstance(value, np.ndarray):
        text = cell_text(value, 6)
    elif any(texts := [cell_text(item, 6) for item in value.ravel()[:_MAX_ELEMENTS]]):
        text = ", ".join(item or "none" for item in texts) + ", ..." * (value.size > _MAX_ELEMENTS)
    else:
        text = ""
    return f"{text} {unit}".strip() if text else ""


def _answer(record: Any, solver: Solver, system: str) -> list[tuple[str, str]]:
    fields = attrs.fields_dict(type(record))
    return [(name, _text(record, fields[name], system)) for name in solver.answer if name in fields]


def _parts(record: Any) -> Iterator[tuple[Any, list[Any]]]:
    """Each field with the records that it holds; none for a plain value."""
    for field in attrs.fields(type(record)):
        value = getattr(record, field.name)
        yield (
            field,
            [
                item
                for item in (value if isinstance(value, list | tuple) else [value])
                if is_plain_record(item)
            ],
        )


def print_solution(solver: Solver, result: Any, system: str) -> None:
    """The answer, then other answers (nested records of the result's own type), then the rest."""
    print_fields(_answer(result, solver, system))
    others = []
    for field, records in _parts(result):
        many = isinstance(getattr(result, field.name), list | tuple)
        for at, record in enumerate(records):
            if type(record) is type(result) and not (many and len(records) == 1):
                answer = ", ".join(f"{name} {text}" for name, text in _answer(record, solver, system) if text)
                reason = getattr(record, "reason", "")
                others.append(
                    (
                        f"{field.name}[{at}]" if many else field.name,
                        reason if isinstance(reason, str) and reason else answer,
                    )
                )
    if others:
        print_result()
        print_fields(others)
    _print_part(result, "", system, leave_out=(*solver.answer, "reason", "warnings"))


def _print_part(record: Any, place: str, system: str, leave_out: tuple[str, ...] = ()) -> None:
    parts = [
        (field, records) for field, records in _parts(record) if field.repr and field.name not in leave_out
    ]
    plain = [
        field
        for field, records in parts
        if not records and not isinstance(getattr(record, field.name), tuple)
    ]
    if lines := [(field.name, text) for field in plain if (text := _text(record, field, system))]:
        print_result(f"\n{place}" if place else "")
        print_fields(("  " * bool(place) + name, text) for name, text in lines)
    # Small records of one type, such as fittings or the two ends of a pipe, share a table.
    tables: dict[type, list[dict[str, Any]]] = {}
    nested = []
    for field, records in parts:
        for at, part in enumerate(records):
            name = (
                f"{field.name}[{at}]" if isinstance(getattr(record, field.name), list | tuple) else field.name
            )
            fields = attrs.fields(type(part))
            if len(fields) <= 5 and not any(inner for _, inner in _parts(part)):
                row = {"": "" if name != field.name else name} | {
                    f.name: _text(part, f, system) for f in fields
                }
                tables.setdefault(type(part), []).append(row)
            else:
                nested.append((part, f"{place}.{name}".lstrip(".")))
    for rows in tables.values():
        print_result()
        print_table(rows, {key: key for key in rows[0] if any(row[key] for row in rows)})
    for part, inner_place in nested:
        _print_part(part, inner_place, system)
