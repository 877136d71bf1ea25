"""The `solve` command."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pipefriction._base.errors import InputError, NoSolutionError, PluginError, UnknownNameError
from pipefriction._base.files import check_writable_file, staged_file
from pipefriction._base.rows import json_text, record_csv
from pipefriction._cli import table_options
from pipefriction._cli.line_list import run_line_list
from pipefriction._cli.options import Debug, FormatOption, PluginFiles, Strict, load_registry
from pipefriction._cli.output import (
    MAX_NOTES,
    Format,
    plugin_output_to_stderr,
    print_note,
    print_record,
)
from pipefriction._core.registry import Registry

if TYPE_CHECKING:
    from pipefriction._core.solver import Solver


class Units(StrEnum):
    si = "si"
    us = "us"


def solve(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A problem in TOML, or a line list in CSV or xlsx.")
    ],
    units: Annotated[
        Units, typer.Option(case_sensitive=False, help="The units shown. JSON is always SI.")
    ] = Units.si,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the result: .json or .csv; for a line list, .csv or .xlsx."),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the grade lines, or the pump and system curves.")
    ] = None,
    correlation: Annotated[
        str | None, typer.Option(metavar="NAME", help="Where the file names none.")
    ] = None,
    form: FormatOption = Format.table,
    decimal: table_options.DecimalOption = None,
    encoding: table_options.EncodingOption = None,
    sheet: table_options.SheetOption = None,
    delimiter: table_options.DelimiterOption = None,
    plugin: PluginFiles = None,
    strict: Strict = False,
    debug: Debug = False,
) -> None:
    """Solve a problem file, or each row of a line list."""
    registry = load_registry(plugin, strict)
    defaults = {"correlation": registry.correlations[correlation]} if correlation else {}
    if file.suffix.lower() == ".toml":
        try:
            _solve_problem(file, encoding, defaults, registry, units, out, plot, form)
        except (InputError, UnknownNameError, NoSolutionError) as error:
            if str(file.name) not in str(error) and not str(error).startswith("cannot write"):
                error.args = (f"{file.name}: {error}",)
            raise
    elif plot:
        raise InputError("--plot draws one problem from a .toml file, not a line list")
    else:
        reading = table_options.reading(decimal, encoding, sheet, delimiter)
        run_line_list(file, reading, defaults, registry, units, out, form)


def _solve_problem(
    file: Path,
    encoding: str | None,
    defaults: dict[str, Any],
    registry: Registry,
    units: Units,
    out: Path | None,
    plot: Path | None,
    form: Format,
) -> None:
    import numpy as np

    from pipefriction._cli.solution import print_solution, solution_document
    from pipefriction._solving.problem_file import read_problem
    from pipefriction._solving.solve import solve_silently

    if out:
        check_writable_file(out, (".json", ".csv"), source=file)
    solver, keys = read_problem(file, registry, encoding)
    with plugin_output_to_stderr():
        result, warnings = solve_silently(solver, defaults | keys, registry)
    if plot:
        _plot(solver, result, units, plot)
    document = {"problem": solver.name, **solution_document(result)}
    if out:
        with staged_file(out) as scratch:
            text = json_text(document) if out.suffix.lower() == ".json" else record_csv(document)
            scratch.write_text(text, encoding="utf-8")
    if form is Format.table:
        print_solution(solver, result, units)
    else:
        print_record(document, form)
    for text in dict.fromkeys(map(str, warnings)):
        print_note(f"warning: {text}")
    reasons = np.ravel(getattr(result, "reason", ""))
    if unsolved := [f"element {at}: {reason}" for at, reason in enumerate(reasons) if reason]:
        raise NoSolutionError(
            "\n".join([f"{len(unsolved)} of {reasons.size} have no solution", *unsolved[:MAX_NOTES]])
        )


def _plot(solver: "Solver", result: Any, units: Units, path: Path) -> None:
    import numpy as np

    from pipefriction._base.display_units import shown_unit
    from pipefriction._base.errors import FOREIGN_FAULTS, describe_fault
    from pipefriction._base.units import from_si
    from pipefriction._ranking.figures.canvas import Canvas, save_figure, styled

    def convert(values: Any, si_unit: str) -> tuple[Any, str]:
        unit = shown_unit(si_unit, units)
        return from_si(np.asarray(values, dtype=float), si_unit, unit), unit.replace("2", "²").replace(
            "3", "³"
        )

    if solver.plot is None:
        raise InputError(f"the problem {solver.name} has nothing to plot")
    if any(np.ndim(getattr(result, field, 0)) for field in solver.answer):
        raise InputError("--plot draws one problem, and this file holds an array of them")
    with styled():
        figure = Canvas(figsize=(6.4, 4.0), layout="constrained")
        figure.add_subplot().grid()
        try:
            solver.plot(result, figure.axes[0], convert)
        except FOREIGN_FAULTS as fault:
            raise PluginError(f"the solver {solver.name} failed to plot: {describe_fault(fault)}") from fault
    save_figure(figure, path)
