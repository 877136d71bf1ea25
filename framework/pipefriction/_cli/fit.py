"""The `fit` command."""

from pathlib import Path
from typing import Annotated

import attrs
import typer

from pipefriction._base.errors import InputError
from pipefriction._cli import ranking_options as option
from pipefriction._cli import table_options
from pipefriction._cli.options import Debug, FormatOption, PluginFiles, Strict, load_registry
from pipefriction._cli.output import Format, plugin_output_to_stderr, print_record, print_result, print_table
from pipefriction._cli.validate import Regime


def fit(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A correlation that has constants.")],
    data: Annotated[Path | None, typer.Option(metavar="FILE", help="Fit to these measurements.")] = None,
    norm: Annotated[
        str | None, typer.Option(metavar="max|rms", help="What to minimise. [default: max; with --data, rms]")
    ] = None,
    reference: option.Reference = "colebrook",
    re: option.ReSpan = None,
    rel_roughness: option.RoughnessSpan = None,
    points: option.Points = None,
    regime: Regime = "turbulent",
    form: FormatOption = Format.table,
    convention: table_options.ConventionOption = None,
    decimal: table_options.DecimalOption = None,
    encoding: table_options.EncodingOption = None,
    sheet: table_options.SheetOption = None,
    delimiter: table_options.DelimiterOption = None,
    plugin: PluginFiles = None,
    strict: Strict = False,
    debug: Debug = False,
) -> None:
    """Refit a correlation's constants to Colebrook or to data."""
    from pipefriction._ranking import refit
    from pipefriction._ranking.measure.domain import claimed_domain

    if data and reference != "colebrook":
        raise InputError("--data and --reference are given together; give only one")
    registry = load_registry(plugin, strict)
    grid = option.grid_of(re, rel_roughness, points) if re or rel_roughness or points is not None else None
    reading = table_options.reading(decimal, encoding, sheet, delimiter) | {"convention": convention}
    with plugin_output_to_stderr():
        result = refit.fit(
            name, data or reference, grid=grid, norm=norm, regime=regime, registry=registry, **reading
        )
    new, old = result.correlation, registry.correlations[name]
    fields = attrs.asdict(result, recurse=False) | {
        "correlation": new.name,
        **{key: getattr(new, key) for key in ("kind", "re", "rel_roughness", "reference")},
    }
    if form is not Format.table:
        print_record(fields, form)
        return
    goal = "largest" if result.norm == "max" else "RMS"
    print_result(
        f"{name} refitted for the least {goal} error against {result.target}, "
        f"on {result.points_fitted:,} points with {claimed_domain(new)}.\n"
    )
    if not data and (claimed_domain(old), old.reference) != (claimed_domain(new), new.reference):
        print_result(
            f"Its own terms are {claimed_domain(old)} and {old.reference}; "
            "to fit on those, give --re, --rel-roughness and --reference.\n"
        )
    headings = {"name": "", "before": "Before", "after": "After"}
    constants = [(key, result.constants_before[key], value) for key, value in result.constants.items()]
    print_table([dict(zip(headings, row, strict=True)) for row in constants], headings, digits=9)
    print_result(f"\nErrors on {result.points_tested:,} points that the fit did not use:\n")
    errors = [
        {"name": label, **{when: fields[f"{key}_error_{when}_pct"] for when in ("before", "after")}}
        for key, label in (("max", "Largest %"), ("rms", "RMS %"))
    ]
    print_table(errors, headings)
