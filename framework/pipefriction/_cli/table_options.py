"""The options that settle what a table file leaves in doubt. Each is passed on to the reader as it is."""

from typing import Annotated, Any

import typer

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
    typer.Option("--delimiter", metavar="CHARACTER", help="What parts the cells, if it is not recognised."),
]
ConventionOption = Annotated[
    str | None,
    typer.Option("--convention", metavar="darcy|fanning", help="Which factor a column headed f holds."),
]


def reading(
    decimal: str | None, encoding: str | None, sheet: str | None, delimiter: str | None
) -> dict[str, Any]:
    return {"decimal": decimal, "encoding": encoding, "sheet": sheet, "delimiter": delimiter}
