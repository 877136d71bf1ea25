"""The options that commands share."""

from pathlib import Path
from typing import Annotated

import typer

from pipefriction._base.errors import InputError
from pipefriction._cli.output import Format, plugin_output_to_stderr
from pipefriction._core.registry import Registry, disabled_by_environment
from pipefriction._core.text_formula import from_options

FormatOption = Annotated[
    Format, typer.Option("--format", case_sensitive=False, help="How to print the result.")
]
PluginFiles = Annotated[
    list[Path] | None,
    typer.Option("--plugin", metavar="FILE", help="Also load this .py or .toml plugin. Can be repeated."),
]
Formulas = Annotated[
    list[str] | None,
    typer.Option(
        "--formula",
        metavar="TEXT",
        help='A formula such as "x = -2*log10(e/3.7 + 5.74/Re^0.9)", where x is 1/sqrt(f). '
        'Begin with "NAME:" to name it. Can be repeated.',
    ),
]
Strict = Annotated[bool, typer.Option("--strict", help="Fail if any plugin does not load.")]
# Read by `main`, which is where errors are caught.
Debug = Annotated[bool, typer.Option("--debug", help="Show the traceback of an error.")]


def load_registry(files: list[Path] | None, strict: bool, formulas: list[str] | None = None) -> Registry:
    return load_with_formulas(files, strict, formulas)[0]


def load_with_formulas(
    files: list[Path] | None, strict: bool, formulas: list[str] | None
) -> tuple[Registry, list[str]]:
    """The registry, which holds the correlations of `--formula` too, and their names."""
    for file in files or ():
        if not file.is_file():
            raise InputError(f"--plugin {file}: there is no such file")
    typed = from_options(formulas or ())
    with plugin_output_to_stderr():
        registry = Registry([*(files or ()), *typed], disable=disabled_by_environment(), strict=strict)
    for record in typed:
        if registry.correlations.get(record.name) is not record:
            raise InputError(f'--formula: the name {record.name} is taken. Begin the text with "NEW_NAME:"')
    return registry, [record.name for record in typed]


def one_name(name: str | None, typed: list[str]) -> str:
    """For a command that takes one correlation: the argument NAME, or the one `--formula`."""
    if name is not None and (not typed or name in typed):
        return name
    if name is None and len(typed) == 1:
        return typed[0]
    if not typed:
        raise InputError("give a correlation's NAME, or --formula TEXT")
    raise InputError("this command takes one correlation: give either a NAME or one --formula")
