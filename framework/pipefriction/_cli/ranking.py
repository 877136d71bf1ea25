"""The `compare` command, and how any ranking is printed and saved."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import attrs
import typer

from pipefriction._base.files import check_report_folder
from pipefriction._cli import ranking_options as option
from pipefriction._cli.options import Debug, PluginFiles, Strict, load_registry
from pipefriction._cli.output import (
    print_fields,
    print_json,
    print_note,
    print_result,
    print_table,
    progress_bar,
)
from pipefriction._cli.ranking_options import RankingFormat

if TYPE_CHECKING:
    from pipefriction._ranking.measure.results import Ranking

ReportFolder = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="Write a report to this folder.")
]


def compare(
    names: option.Names = None,
    re: option.ReSpan = None,
    rel_roughness: option.RoughnessSpan = None,
    points: option.Points = None,
    sampling: option.Sampling = None,
    reference: option.Reference = "colebrook",
    rank_by: option.RankBy = "max_error_pct",
    out: ReportFolder = None,
    form: option.RankingFormatOption = RankingFormat.table,
    workers: option.Workers = None,
    plugin: PluginFiles = None,
    strict: Strict = False,
    debug: Debug = False,
) -> None:
    """Rank correlations against Colebrook on a grid."""
    from pipefriction._ranking.measure.grid_ranking import rank_on_grid

    grid, registry = option.grid_of(re, rel_roughness, points, sampling), load_registry(plugin, strict)
    run_ranking(
        lambda progress: rank_on_grid(
            names or None,
            grid,
            reference,
            rank_by=rank_by,
            workers=workers,
            registry=registry,
            progress=progress,
        ),
        out,
        form,
    )


def run_ranking(
    rank: Callable[[Callable[[float], None]], "Ranking"], out: Path | None, form: RankingFormat
) -> None:
    if out:
        check_report_folder(out)
    with progress_bar("Ranking") as progress:
        record = rank(progress)
    page = None
    # Before printing, so that `| head` does not cost the user the report.
    if out:
        from pipefriction._ranking.report.folder import write_report

        with progress_bar("Writing the report") as progress:
            page = write_report(record, out, progress)
    _print(record, form)
    if page:
        (print if form is RankingFormat.table else print_note)(f"\nReport: {page.absolute()}")


def _print(record: "Ranking", form: RankingFormat) -> None:
    from pipefriction._ranking.report import storage, tables

    writers = {"csv": tables.ranking_csv, "markdown": tables.ranking_markdown, "latex": tables.ranking_latex}
    if form in writers:
        sys.stdout.write(writers[form](record))
    elif form is RankingFormat.json:
        print_json(storage.document(record, drawings=False))
    else:
        _print_table(record)


def _print_table(record: "Ranking") -> None:
    from pipefriction._ranking.report import findings, tables

    rows = []
    for score in record.ranking:
        own = record.correlations[score.name].third_party
        rows.append(attrs.asdict(score) | {"marks": "*" * score.pareto + "!" * bool(score.note) + "+" * own})
    headings = {
        column: tables.HEADINGS[column].replace(" (%)", " %") for column in tables.brief_columns(record)
    }
    print_fields(findings.setting(record))
    print_result()
    print_table(rows, headings | {"rank": "#", "marks": ""} | _wrapped(headings), digits=3, gap=1)
    print_result("\n* on the Pareto front   ! has a note   + third party")
    if "in_range_max_error_pct" in headings:
        print_result(
            "In range: the largest error inside the formula's own range. "
            "Judge special laws, such as smooth ones, by it."
        )
    for score in record.ranking:
        if score.note:
            print_result(f"! {score.name}: {score.note}", indent="  ")
    if len(costs := findings.cost_table(record)) > 1:
        print_result()
        print_table(costs, {heading: heading for heading in costs[0]}, gap=1)
    print_result()
    for label, text in findings.findings(record):
        print_result(f"{label}: {text}", indent="  ")


def _wrapped(headings: dict[str, str]) -> dict[str, str]:
    """Headings wider than a number take two lines, so that the table fits 80 columns."""
    return {key: "\n".join(text.split(" ", 1)) for key, text in headings.items() if len(text) > 8}
