"""The `solve` command on a line list."""

from pathlib import Path
from typing import Any

import typer

from pipefriction._cli.output import (
    MAX_NOTES,
    Format,
    print_note,
    print_rows,
    progress_bar,
)
from pipefriction._core.registry import Registry


def run_line_list(
    file: Path,
    reading: dict[str, Any],
    defaults: dict[str, Any],
    registry: Registry,
    units: str,
    out: Path | None,
    form: Format,
) -> None:
    from pipefriction._solving.line_list.columns import read_line_list
    from pipefriction._solving.line_list.output import result_columns, result_rows
    from pipefriction._solving.line_list.solving import solve_line_list
    from pipefriction._tables.writer import check_table_target, write_table

    if out:
        check_table_target(out, file)
    lines = read_line_list(file, reading)
    table = lines.table
    with progress_bar("Solving") as progress:
        solved = solve_line_list(lines, defaults, registry, progress)
    if out:
        typed = out.suffix.lower() == ".xlsx"
        with progress_bar("Writing") as progress:
            write_table(out, result_rows(lines, solved, units, typed, progress), like=table)
    else:
        columns = result_columns(lines, solved, units, with_inputs=form is not Format.table)
        rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
        print_rows(
            rows, {key: key.removeprefix("result_").replace(" ", "\n") for key in list(columns)[:6]}, form
        )
    if lines.unused:
        print_note(
            "note: these columns played no part: "
            f"{', '.join(repr(header[:40]) for header in lines.unused[:20])}"
        )
    if lines.unitless:
        print_note(f"note: numbers with no unit were read as SI: {', '.join(lines.unitless)}")
    for row in sorted(solved.warnings)[:MAX_NOTES]:
        print_note(f"warning: {table.place(row)}: {solved.warnings[row]}")
    if len(solved.warnings) > MAX_NOTES:
        print_note(f"warning: and in {len(solved.warnings) - MAX_NOTES:,} more rows")
    for row in sorted(solved.reasons)[:MAX_NOTES]:
        print_note(f"error: {solved.reasons[row]}")
    print_note(
        f"Solved {len(table) - len(solved.reasons):,} of {len(table):,} rows."
        + f" Results: {out}" * bool(out)
    )
    if solved.reasons:
        raise typer.Exit(1)
