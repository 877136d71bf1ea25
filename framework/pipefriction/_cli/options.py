"""The options that commands share."""

import sys
from contextlib import redirect_stdout
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from pipefriction._base.errors import InputError
from pipefriction._core.registry import Registry, disabled_by_environment


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


FormatOption = Annotated[
    Format, typer.Option("--format", case_sensitive=False, help="How to print the result.")
]
PluginFiles = Annotated[
    list[Path] | None,
    typer.Option("--plugin", metavar="FILE.py", help="Also load this plugin file. Can be repeated."),
]
Strict = Annotated[bool, typer.Option("--strict", help="Fail if any plugin does not load.")]
# Read by `main`, which is where errors are caught.
Debug = Annotated[bool, typer.Option("--debug", help="Show the traceback of an error.")]


def load_registry(files: list[Path] | None, strict: bool) -> Registry:
    for file in files or ():
        if not file.is_file():
            raise InputError(f"--plugin {file}: there is no such file")
    # What a plugin prints must not land in the JSON or CSV on stdout.
    with redirect_stdout(sys.stderr):
        return Registry(files or (), disable=disabled_by_environment(), strict=strict)
