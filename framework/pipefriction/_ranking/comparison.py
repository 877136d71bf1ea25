"""`compare` and its result."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from pipefriction._base.files import PathLike
from pipefriction._base.names import name_key, unknown_name
from pipefriction._core.registry import Registry, default_registry
from pipefriction._ranking.measure.grid import Grid
from pipefriction._ranking.measure.grid_ranking import rank_on_grid
from pipefriction._ranking.measure.results import GridRanking
from pipefriction._ranking.measure.scoring import Wanted
from pipefriction._ranking.measure.sweep import Progress
from pipefriction._ranking.ranked import Ranked
from pipefriction._ranking.report.storage import load_ranking

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Comparison(Ranked[GridRanking]):
    """Correlations ranked against a reference on a grid. Get one from `compare` or `Comparison.load`."""

    @classmethod
    def load(cls, path: PathLike) -> "Comparison":
        """Open a report's folder, or its ranking.json. The plugins that made it need not be installed."""
        return cls(load_ranking(path, GridRanking))

    @property
    def grid(self) -> Grid:
        return self._record.grid

    @property
    def reference(self) -> str:
        return self._record.reference.name

    def error_map(self, name: str) -> "Figure":
        """The signed error of one correlation over the grid's domain."""
        from pipefriction._ranking.figures.error_map import draw_error_map

        entries = self._record.correlations
        for known, entry in entries.items():
            if name_key(name) in map(name_key, (known, *entry.aliases)):
                return draw_error_map(self._record, known)
        raise unknown_name("correlation", name, list(entries))

    def pareto_plot(self) -> "Figure":
        """The largest error of the explicit formulas against their cost."""
        from pipefriction._ranking.figures.pareto import draw_pareto

        return draw_pareto(self._record, self.reference)


def compare(
    correlations: Wanted | Iterable[Wanted] | None = None,
    grid: Grid | None = None,
    reference: Wanted = "colebrook",
    workers: int | None = None,
    *,
    rank_by: str = "max_error_pct",
    registry: Registry | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Rank correlations by their error against a reference, every one on the same points.

    Args:
        correlations: names, records or plain functions; None for all but the two references.
        grid: by default 250,000 points over Re 4e3 to 1e8 and eps/D 0 to 0.05.
        reference: "colebrook" (3.7), "colebrook_1939_371", or any other correlation.
        workers: threads, on which no result depends. Give 1 for code that is not thread-safe.
        rank_by: the column that orders the table.
        progress: called with the share of the work that is done.
    """
    registry = registry or default_registry()
    return Comparison(
        rank_on_grid(
            correlations,
            grid,
            reference,
            rank_by=rank_by,
            workers=workers,
            registry=registry,
            progress=progress,
        )
    )
