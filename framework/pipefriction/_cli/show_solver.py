"""`show` for a solver."""

import json
from collections.abc import Mapping
from typing import Any

import attrs

from pipefriction._cli.output import Format, plugin_output_to_stderr
from pipefriction._cli.show_record import print_facts
from pipefriction._core.registry import Registry
from pipefriction._core.solver import Solver


def show_solver(record: Solver, registry: Registry, form: Format) -> None:
    with plugin_output_to_stderr():
        facts = {"keys": [field.alias for field in attrs.fields(record.problem)], "answer": record.answer}
    example = {"problem": record.name, **(record.example or {})}
    if form is not Format.table:
        print_facts(record, facts | {"example": example}, registry, form)
        return
    print_facts(record, facts, registry, form)
    if record.example:
        print("\nA problem file:\n", *(f"{key} = {_toml(value)}" for key, value in example.items()), sep="\n")


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, default=str)
