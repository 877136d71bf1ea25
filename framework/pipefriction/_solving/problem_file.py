"""Reading a problem from a TOML file."""

import tomllib
from pathlib import Path
from typing import Any

from pipefriction._base.errors import InputError
from pipefriction._base.names import near_names
from pipefriction._core.registry import Registry
from pipefriction._core.solver import Solver
from pipefriction._tables.decoding import read_text
from pipefriction._tables.limits import MAX_PROBLEM_CHARACTERS, check_limit


def read_problem(
    path: Path, registry: Registry, encoding: str | None = None
) -> tuple[Solver, dict[str, Any]]:
    """The solver that the file names, and its other keys."""
    text = read_text(path, encoding)
    check_limit(path.name, len(text), MAX_PROBLEM_CHARACTERS, "characters")
    try:
        keys = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as fault:
        hint = (
            ""
            if "Expected newline" not in str(fault) and "Unclosed" not in str(fault)
            else '. A value with a unit needs quotes: "50 mm"'
        )
        if "“" in text or "”" in text:
            hint = '. It has curly quotes, and TOML needs straight ones: "'
        elif "\u00a0" in text:
            hint = ". It has no-break spaces, and TOML needs plain ones"
        raise InputError(f"{path.name} is not valid TOML: {fault}{hint}") from None
    if "problem" not in keys:
        near = near_names("problem", keys)
        slip = f" (is {near[0]} a slip for it?)" if near else ""
        raise InputError(f'problem is missing{slip}; begin the file with one such as problem = "head_loss"')
    return registry.solvers[keys.pop("problem")], keys
