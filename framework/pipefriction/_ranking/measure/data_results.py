"""The records of a ranking against measurements. `ranking.json` mirrors them field for field.

Give each field that is added a default, so that files saved without it still open.
"""

import attrs

from pipefriction._ranking.measure.results import Plotted, Ranking


@attrs.frozen(kw_only=True)
class RegimeScore:
    name: str
    regime: str
    rows: int
    failures: int
    max_error_pct: float | None
    rms_error_pct: float | None
    bias_pct: float | None


@attrs.frozen(kw_only=True, eq=False)
class Sample:
    """A bounded, evenly spaced choice of the measurements, with the errors of the leading correlations."""

    re: Plotted
    rel_roughness: Plotted
    darcy: Plotted
    error_pct: dict[str, Plotted]


@attrs.frozen(kw_only=True)
class DataSet:
    name: str
    sha256: str
    """Of the numbers as read, so that it does not depend on how the file was saved."""
    rows: int
    rows_by_regime: dict[str, int]
    regime: str
    rows_used: int
    all_smooth: bool


@attrs.frozen(kw_only=True)
class MeasuredRanking(Ranking):
    data: DataSet
    by_regime: tuple[RegimeScore, ...]
    sample: Sample | None = None
