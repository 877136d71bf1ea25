"""The `validate` command."""

from pathlib import Path
from typing import Annotated

import typer

from pipefriction._cli import ranking_options as option
from pipefriction._cli import table_options
from pipefriction._cli.options import Debug, PluginFiles, Strict, load_registry
from pipefriction._cli.ranking import ReportFolder, run_ranking

Regime = Annotated[
    str,
    typer.Option("--regime", metavar="turbulent|laminar|transitional|all", help="The measurements to use."),
]


def validate(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="Measured Re, f and eps/D: CSV, TSV, text or xlsx.")
    ],
    names: option.Names = None,
    regime: Regime = "turbulent",
    rank_by: option.RankBy = "rms_error_pct",
    out: ReportFolder = None,
    form: option.RankingFormatOption = option.RankingFormat.table,
    convention: table_options.ConventionOption = None,
    decimal: table_options.DecimalOption = None,
    encoding: table_options.EncodingOption = None,
    sheet: table_options.SheetOption = None,
    delimiter: table_options.DelimiterOption = None,
    workers: option.Workers = None,
    plugin: PluginFiles = None,
    strict: Strict = False,
    debug: Debug = False,
) -> None:
    """Rank correlations, and Colebrook, against measurements."""
    from pipefriction._ranking.measure.data_ranking import rank_on_measurements

    registry = load_registry(plugin, strict)
    reading = table_options.reading(decimal, encoding, sheet, delimiter) | {"convention": convention}
    run_ranking(
        lambda progress: rank_on_measurements(
            file,
            names or None,
            reading,
            regime=regime,
            rank_by=rank_by,
            workers=workers,
            registry=registry,
            progress=progress,
        ),
        out,
        form,
    )
