"""The records that a ranking ends in. They hold no code, and `ranking.json` mirrors them field for field."""

from typing import TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

from pipefriction._core.correlation import Span
from pipefriction._core.publication import Publication
from pipefriction._core.registry import LoadProblem
from pipefriction._ranking.measure.audit import Audit
from pipefriction._ranking.measure.grid import Grid
from pipefriction._ranking.measure.tally import Failure

# Single precision is ample for what is only drawn.
Plotted: TypeAlias = NDArray[np.float32]


def plotted(values: object) -> Plotted:
    with np.errstate(over="ignore"):
        return np.asarray(values, dtype=np.float32)


@attrs.frozen(kw_only=True)
class Score:
    """One row of the ranking; docs/ranking.md defines the columns. None stands for no figure."""

    name: str
    rank: int = 0
    kind: str
    plugin: str
    max_error_pct: float | None
    worst_re: float | None
    worst_rel_roughness: float | None
    mean_error_pct: float | None
    rms_error_pct: float | None
    bias_pct: float | None
    failures: int
    note: str
    coverage: float
    in_range_max_error_pct: float | None
    own_reference_max_error_pct: float | None
    other_reference_max_error_pct: float | None
    claimed_error_pct: float | None
    claim_holds: bool | None
    calls: int | None
    ns_per_point: float | None
    pareto: bool = False


COLUMNS = tuple(attrs.fields_dict(Score))


@attrs.frozen(kw_only=True)
class Entry:
    """What a report says of one correlation beside its score."""

    name: str
    aliases: tuple[str, ...]
    third_party: bool
    description: str
    citation: str
    doi: str
    formula: str
    re: Span | None
    rel_roughness: Span | None
    reference: str
    unconfirmed: tuple[str, ...]
    audit: Audit
    first_failure: Failure | None
    publication: Publication | None = None
    peer_reviewed: bool | None = None


@attrs.frozen(kw_only=True)
class PluginVersion:
    name: str
    distribution: str
    version: str
    sha256: str
    """Of a plugin given as a file, which has no version."""


@attrs.frozen(kw_only=True)
class Ranking:
    command: str
    versions: dict[str, str]
    plugins: tuple[PluginVersion, ...]
    problems: tuple[LoadProblem, ...]
    rank_by: str
    ranking: tuple[Score, ...]
    correlations: dict[str, Entry]


@attrs.frozen(kw_only=True, eq=False)
class ErrorMaps:
    """Signed errors in per cent on one small lattice, a row for each roughness; NaN at failures."""

    re: Plotted
    rel_roughness: Plotted
    error_pct: dict[str, Plotted]


@attrs.frozen
class Reference:
    name: str
    formula: str


@attrs.frozen(kw_only=True)
class GridRanking(Ranking):
    grid: Grid
    reference: Reference
    error_maps: ErrorMaps | None = None


def __getattr__(name: str) -> object:
    if name not in ("DataSet", "MeasuredRanking", "RegimeScore", "Sample"):
        raise AttributeError(name)
    from pipefriction._ranking.measure import data_results

    return getattr(data_results, name)
