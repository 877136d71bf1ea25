"""The commands that draw one figure."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from pipefriction._cli import ranking_options as option
from pipefriction._cli.options import Debug, PluginFiles, Strict, load_registry
from pipefriction._cli.output import print_note

FigureFile = Annotated[Path, typer.Option("--out", metavar="FILE", help="A .pdf, .svg, .png or .eps file.")]


def _save(draw: Callable[[Any], Any], out: Path) -> None:
    from pipefriction._ranking import plots
    from pipefriction._ranking.figures.canvas import check_figure_target, save_figure

    check_figure_target(out)
    save_figure(draw(plots), out)
    print_note(f"Figure: {out.absolute()}")


def moody(
    out: FigureFile,
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]...", help="Correlations to overlay.")
    ] = None,
    plugin: PluginFiles = None,
    strict: Strict = False,
    debug: Debug = False,
) -> None:
    """Draw the Moody chart."""
    registry = load_registry(plugin, strict)
    _save(lambda plots: plots.moody_chart(names, registry=registry), out)


def error_map(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A correlation.")],
    out: FigureFile,
    re: option.ReSpan = None,
    rel_roughness: option.RoughnessSpan = None,
    reference: option.Reference = "colebrook",
    plugin: PluginFiles = None,
    strict: Strict = False,
    debug: Debug = False,
) -> None:
    """Draw one correlation's error over Re and eps/D."""
    grid, registry = option.grid_of(re, rel_roughness), load_registry(plugin, strict)
    _save(lambda plots: plots.error_map(name, grid, reference, registry=registry), out)


def pareto(
    out: FigureFile,
    names: option.Names = None,
    re: option.ReSpan = None,
    rel_roughness: option.RoughnessSpan = None,
    reference: option.Reference = "colebrook",
    plugin: PluginFiles = None,
    strict: Strict = False,
    debug: Debug = False,
) -> None:
    """Draw error against cost, with the Pareto front."""
    grid, registry = option.grid_of(re, rel_roughness), load_registry(plugin, strict)
    _save(lambda plots: plots.pareto_plot(names or None, grid, reference, registry=registry), out)
