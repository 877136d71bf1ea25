"""The options that settle what a table file leaves in doubt. Each is passed on to the reader."""

from typing import Annotated, Any

import typer

from pipefriction._base.errors import InputError

DecimalOption = Annotated[
    str | None,
    typer.Option("--decimal", metavar="point|comma", help="The file's decimal mark, if 1,234 is in doubt."),
]
EncodingOption = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="The file's code page, such as cp1251, if not Unicode."),
]
SheetOption = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The sheet to read, if several have a table.")
]
DelimiterOption = Annotated[
    str | None,
    typer.Option("--delimiter", metavar="CHARACTER", help="Column separator, if it is not recognised."),
]
ConventionOption = Annotated[
    str | None,
    typer.Option(
        "--convention",
        metavar="darcy|fanning|shear",
        help="Which factor a column headed f holds. shear is wall stress over density times V squared.",
    ),
]
ColumnOption = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="KEY=HEADER",
        help="Say what a column holds, by its header or its number from 1. The key 'ignore' leaves it out. "
        "Repeatable.",
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="Give every row a value that the file has no column for. Repeatable.",
    ),
]


def reading(
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
    delimiter: str | None,
    columns: list[str] | None = None,
    values: list[str] | None = None,
) -> dict[str, Any]:
    """The options as keywords of the reader."""
    keywords: dict[str, Any] = {
        "decimal": decimal,
        "encoding": encoding,
        "sheet": sheet,
        "delimiter": delimiter,
    }
    if columns:
        keywords["columns"] = _pairs("--column", columns, 'KEY=HEADER, as in length="Länge [m]"')
    if values:
        keywords["values"] = _pairs("--set", values, 'KEY=VALUE, as in diameter="12 mm"')
    return keywords


def _pairs(option: str, texts: list[str], form: str) -> dict[str, str | list[str]]:
    """A key that is given several times gets a list."""
    found: dict[str, list[str]] = {}
    for text in texts:
        key, _, value = (part.strip() for part in text.partition("="))
        if not key or not value:
            raise InputError(f"{option} is {text!r:.60}; it must be {form}")
        found.setdefault(key, []).append(value)
    return {key: given[0] if len(given) == 1 else given for key, given in found.items()}
