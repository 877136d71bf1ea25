"""Figures in one call. Each returns a matplotlib figure, whose `savefig` writes PDF, SVG or PNG."""

from collections.abc import Iterable

from matplotlib.figure import Figure

from pipefriction._core.registry import Registry, default_registry
from pipefriction._ranking.comparison import compare
from pipefriction._ranking.figures.moody import draw_moody
from pipefriction._ranking.measure.grid import Grid
from pipefriction._ranking.measure.moody import moody_curves
from pipefriction._ranking.measure.scoring import Wanted, choose_entrants


def moody_chart(
    correlations: Wanted | Iterable[Wanted] | None = None, *, registry: Registry | None = None
) -> Figure:
    """The Moody chart from Colebrook's equation, with any correlations drawn over it."""
    entrants = choose_entrants(correlations, registry or default_registry()) if correlations else []
    return draw_moody(moody_curves(entrants))


def error_map(
    correlation: Wanted,
    grid: Grid | None = None,
    reference: Wanted = "colebrook",
    *,
    registry: Registry | None = None,
) -> Figure:
    """One correlation's signed error, with its claimed range, its worst point and any failures."""
    result = compare([correlation], grid, reference, workers=1, registry=registry)
    return result.error_map(result._record.ranking[0].name)


def pareto_plot(
    correlations: Wanted | Iterable[Wanted] | None = None,
    grid: Grid | None = None,
    reference: Wanted = "colebrook",
    *,
    registry: Registry | None = None,
) -> Figure:
    """The largest error of the explicit formulas against their cost, with the Pareto front labelled."""
    return compare(correlations, grid, reference, workers=1, registry=registry).pareto_plot()
