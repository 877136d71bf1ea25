"""The `pipefriction` command: its subcommands."""

from typing import Annotated

import typer

from pipefriction._base.version import __version__
from pipefriction._cli import (
    authoring,
    export,
    figures,
    fit,
    friction,
    listing,
    prove,
    ranking,
    show,
    solve,
    validate,
)
from pipefriction._cli.options import Debug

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
app.command("validate")(validate.validate)
app.command("fit")(fit.fit)
app.command("prove")(prove.prove)
app.command("export")(export.export)
app.command("check")(authoring.check)
app.command("new-plugin")(authoring.new_plugin)
