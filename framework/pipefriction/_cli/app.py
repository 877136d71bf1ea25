"""The `pipefriction` command: its subcommands, and how errors become messages and exit codes."""

import io
import os
import sys
import warnings
from typing import Annotated, Any

import typer

from pipefriction._base.errors import (
    InputError,
    PipeFrictionError,
    UnknownNameError,
    describe_fault,
)
from pipefriction._base.version import __version__
from pipefriction._cli import authoring, figures, friction, listing, measured, ranking, show, solve
from pipefriction._cli.options import Debug
from pipefriction._cli.output import tell

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"pipefriction {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
    debug: Debug = False,
) -> None:
    """Rank friction factor correlations against Colebrook, and solve pipe-flow problems with them."""


app.command("compare")(ranking.compare)
# Unknown options pass, so that a negative number is refused as a value and not as an option.
app.command("friction", context_settings={"ignore_unknown_options": True})(friction.friction)
app.command("solve")(solve.solve)
app.command("list")(listing.list_)
app.command("show")(show.show)
app.command("moody")(figures.moody)
app.command("error-map")(figures.error_map)
app.command("pareto")(figures.pareto)
app.command("validate")(measured.validate)
app.command("fit")(measured.fit)
app.command("check")(authoring.check)
app.command("new-plugin")(authoring.new_plugin)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    tell(f"warning: {message}")


def main() -> None:
    """Exit 0 on success, 1 for a failed check or an unsolved problem, 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            try:
                app(prog_name="pipefriction")
            finally:
                sys.stdout.flush()
    except BrokenPipeError:
        # The reader has seen enough, as with `| head`. Python would flush, and fail, once more at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except Exception as error:
        if "--debug" in sys.argv:
            raise
        if isinstance(error, PipeFrictionError):
            tell(f"error: {error}")
        else:
            tell(f"error: {describe_fault(error)} (--debug shows where)")
        sys.exit(2 if isinstance(error, InputError | UnknownNameError) else 1)
