"""`validate` and its result."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import attrs

from pipefriction._base.files import PathLike
from pipefriction._core.registry import Registry, default_registry
from pipefriction._ranking.measure.data_ranking import rank_on_measurements
from pipefriction._ranking.measure.results import MeasuredRanking
from pipefriction._ranking.measure.scoring import Wanted
from pipefriction._ranking.measure.sweep import Progress
from pipefriction._ranking.ranked import Ranked
from pipefriction._ranking.report.storage import load_ranking
from pipefriction._tables.reader import TableSource

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Validation(Ranked[MeasuredRanking]):
    """Correlations ranked against measurements. Get one from `validate` or `Validation.load`."""

    @classmethod
    def load(cls, path: PathLike) -> "Validation":
        """Open a report's folder, or its ranking.json."""
        return cls(load_ranking(path, MeasuredRanking))

    @property
    def rows(self) -> int:
        """How many measurements were read."""
        return self._record.data.rows

    @property
    def rows_used(self) -> int:
        """How many of them `table` rests on."""
        return self._record.data.rows_used

    @property
    def by_regime(self) -> "pd.DataFrame":
        """The errors on all the rows, indexed by correlation and regime."""
        import pandas as pd

        return pd.DataFrame(map(attrs.asdict, self._record.by_regime)).set_index(["name", "regime"])

    def moody_chart(self) -> "Figure":
        """The measurements over a Moody chart."""
        from pipefriction._ranking.figures.data_points import draw_points

        return draw_points(self._record)

    def residual_plot(self) -> "Figure":
        """The errors of Colebrook and of the leading correlations against Re."""
        from pipefriction._ranking.figures.data_points import draw_residuals

        return draw_residuals(self._record)


def validate(
    data: TableSource,
    correlations: Wanted | Iterable[Wanted] | None = None,
    *,
    regime: str = "turbulent",
    rank_by: str = "rms_error_pct",
    convention: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
    workers: int | None = None,
    registry: Registry | None = None,
    progress: Progress | None = None,
) -> Validation:
    """Rank correlations, and always Colebrook, by predicted over measured f.

    Args:
        data: a CSV, TSV, text or xlsx file, or a DataFrame, of Re, f and, for rough pipes, eps/D.
        regime: the rows that rank: "turbulent" (Re from 4000), "laminar", "transitional" or "all".
        rank_by: by default the RMS error, since one stray measurement sets the largest.
        convention, decimal, encoding, sheet, delimiter: these settle what a file leaves in doubt.
    """
    reading = {
        "convention": convention,
        "decimal": decimal,
        "encoding": encoding,
        "sheet": sheet,
        "delimiter": delimiter,
    }
    return Validation(
        rank_on_measurements(
            data,
            correlations,
            reading,
            regime=regime,
            rank_by=rank_by,
            workers=workers,
            registry=registry or default_registry(),
            progress=progress,
        )
    )
