"""Ranking correlations against measurements."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from functools import partial, reduce
from operator import add
from typing import Any

import numpy as np

from pipefriction._base.arrays import Mask
from pipefriction._base.errors import InputError
from pipefriction._base.names import check_choice
from pipefriction._core.colebrook import COLEBROOK
from pipefriction._core.registry import Registry
from pipefriction._ranking.measure import provenance
from pipefriction._ranking.measure.audit import audit_search, read_audit
from pipefriction._ranking.measure.columns import Score
from pipefriction._ranking.measure.cost import nanoseconds_per_point
from pipefriction._ranking.measure.data_provenance import validate_command
from pipefriction._ranking.measure.data_results import (
    DataSet,
    DerivedPoint,
    MeasuredRanking,
    RegimeScore,
    Sample,
    SkippedRow,
)
from pipefriction._ranking.measure.evaluation import evaluate, relative_error
from pipefriction._ranking.measure.grid import Grid
from pipefriction._ranking.measure.grid_ranking import TIMED_POINTS
from pipefriction._ranking.measure.measurements import Measurements, read_measurements
from pipefriction._ranking.measure.results import plotted
from pipefriction._ranking.measure.scoring import (
    Entrant,
    Wanted,
    check_rank_by,
    choose_entrants,
    entry,
    ranked,
    score,
)
from pipefriction._ranking.measure.sweep import Progress, sweep_points, worker_count
from pipefriction._ranking.measure.tally import Tally, percent
from pipefriction._ranking.measure.ties import tied_with_best
from pipefriction._ranking.measure.worst_case import find_worst
from pipefriction._tables.reader import TableSource
from pipefriction.constants import FULLY_ROUGH_LIMIT, LAMINAR_LIMIT, SMOOTH_LIMIT, TURBULENT_LIMIT

_TURBULENT = ("smooth", "transitionally_rough", "fully_rough")
_CHOICES = {
    "turbulent": _TURBULENT,
    "laminar": ("laminar",),
    "transitional": ("transitional",),
    "all": ("laminar", "transitional", *_TURBULENT),
}
_MAX_DRAWN_POINTS = 1500
_MAX_LISTED_ROWS = 10_000
_LEADERS, _MAX_DRAWN = 3, 6


def _regimes(points: Measurements) -> dict[str, Mask]:
    turbulent = points.re >= TURBULENT_LIMIT
    with np.errstate(over="ignore"):
        eps_plus = points.re * points.rel_roughness * np.sqrt(points.darcy / 8)
    masks = {
        "laminar": points.re <= LAMINAR_LIMIT,
        "transitional": (points.re > LAMINAR_LIMIT) & ~turbulent,
        "smooth": turbulent & (eps_plus < SMOOTH_LIMIT),
        "transitionally_rough": turbulent & (eps_plus >= SMOOTH_LIMIT) & (eps_plus <= FULLY_ROUGH_LIMIT),
        "fully_rough": turbulent & (eps_plus > FULLY_ROUGH_LIMIT),
    }
    return {regime: mask for regime, mask in masks.items() if mask.any()}


def check_regime(regime: str) -> str:
    return check_choice("regime", regime, _CHOICES)


def rows_in(points: Measurements, regime: str) -> Mask:
    masks = [mask for name, mask in _regimes(points).items() if name in _CHOICES[regime]]
    if not masks:
        raise InputError(
            f"{points.name} has no {regime} rows: Re is from {points.re.min():g} to {points.re.max():g}. "
            "To use every row, give --regime all (regime= in Python)"
        )
    return reduce(np.logical_or, masks)


def rank_on_measurements(
    source: TableSource,
    wanted: Wanted | Iterable[Wanted] | None,
    reading: Mapping[str, Any],
    *,
    regime: str,
    rank_by: str,
    workers: int | None,
    registry: Registry,
    progress: Progress | None,
) -> MeasuredRanking:
    regime, rank_by, workers = check_regime(regime), check_rank_by(rank_by), worker_count(workers)
    entrants = choose_entrants(wanted, registry)
    if all(entrant.record is not COLEBROOK for entrant in entrants):
        entrants = choose_entrants([COLEBROOK, *(entrant.record for entrant in entrants)], registry)
    records = [entrant.record for entrant in entrants]
    points = read_measurements(source, **reading)
    used, masks = rows_in(points, regime), _regimes(points)

    tallies, done = {}, 0.0
    for name, mask in masks.items():
        share = np.count_nonzero(mask) / mask.size
        step = partial(_report_part, progress, done, share) if progress else None
        columns = points.re[mask], points.rel_roughness[mask], points.darcy[mask]
        tallies[name] = sweep_points(records, *columns, workers, step)
        done += share

    found = find_worst(filter(None, map(audit_search, records)))
    timed = next(Grid(points=TIMED_POINTS).blocks())
    scores, entries, by_regime = [], {}, []
    for at, entrant in enumerate(entrants):
        tally = reduce(add, (tallies[name][at] for name in masks if name in _CHOICES[regime]))
        audit = read_audit(entrant.record, found)
        scores.append(score(entrant, tally, audit, nanoseconds_per_point(entrant.record, *timed)))
        entries[entrant.name] = entry(entrant, tally, audit)
        by_regime += [_regime_score(entrant.name, name, tallies[name][at]) for name in masks]

    by_rms = ranked(scores, "rms_error_pct")
    third_party = {name for name, one in entries.items() if one.third_party}
    by_name = {entrant.name: entrant.record for entrant in entrants}
    options = {
        "regime": regime,
        "rank_by": rank_by,
        **{key: value for key, value in reading.items() if value},
    }
    return MeasuredRanking(
        command=validate_command(source, records, wanted is None, options, registry),
        **provenance.environment(registry),
        rank_by=rank_by,
        ranking=ranked(scores, rank_by),
        correlations=entries,
        data=_data_set(points, masks, regime, used),
        by_regime=tuple(by_regime),
        sample=_sample(points, used, _drawn(entrants, by_rms, third_party)),
        tied_with_best=tied_with_best(
            by_rms, by_name, points.re[used], points.rel_roughness[used], points.darcy[used]
        ),
        roughness_fits=points.roughness_fits,
    )


def _data_set(points: Measurements, masks: Mapping[str, Mask], regime: str, used: Mask) -> DataSet:
    listed = slice(_MAX_LISTED_ROWS if points.is_derived else 0)
    columns = (
        values[listed].tolist() for values in (points.rows, points.re, points.rel_roughness, points.darcy)
    )
    return DataSet(
        name=points.name,
        sha256=_digest(points),
        rows=used.size,
        rows_by_regime={name: int(np.count_nonzero(mask)) for name, mask in masks.items()},
        regime=regime,
        rows_used=int(np.count_nonzero(used)),
        all_smooth=not points.rel_roughness.any(),
        has_roughness=points.has_roughness,
        columns=points.columns,
        skipped_rows=tuple(SkippedRow(row=row, reason=why) for row, why in points.skipped[:_MAX_LISTED_ROWS]),
        notes=points.notes,
        warnings=points.warnings,
        derived=tuple(
            DerivedPoint(row=row, re=re, rel_roughness=rel_roughness, darcy=darcy)
            for row, re, rel_roughness, darcy in zip(*columns, strict=True)
        ),
    )


def _report_part(progress: Progress, done: float, share: float, part: float) -> None:
    progress(done + share * part)


def _regime_score(name: str, regime: str, tally: Tally) -> RegimeScore:
    return RegimeScore(
        name=name,
        regime=regime,
        rows=tally.points,
        failures=tally.failures,
        max_error_pct=percent(tally.peak),
        rms_error_pct=tally.rms_error_pct,
        bias_pct=tally.bias_pct,
    )


def _digest(points: Measurements) -> str:
    numbers = np.array([points.re, points.rel_roughness, points.darcy], dtype="<f8")
    return hashlib.sha256(numbers.tobytes()).hexdigest()


def _drawn(entrants: Sequence[Entrant], ranking: Sequence[Score], third_party: set[str]) -> list[Entrant]:
    """Colebrook, the leaders and the user's own, as far as one figure has room."""
    names = [score.name for score in ranking]
    by_name = {entrant.name: entrant for entrant in entrants}
    chosen = [name for name, entrant in by_name.items() if entrant.record is COLEBROOK]
    chosen += [*names[:_LEADERS], *(name for name in names if name in third_party)]
    return [by_name[name] for name in dict.fromkeys(chosen)][:_MAX_DRAWN]


def _sample(points: Measurements, used: Mask, entrants: Sequence[Entrant]) -> Sample:
    rows = np.unique(np.linspace(0, used.size - 1, min(used.size, _MAX_DRAWN_POINTS)).round().astype(int))
    re, rel_roughness, darcy = points.re[rows], points.rel_roughness[rows], points.darcy[rows]
    errors = {one.name: relative_error(evaluate(one.record, re, rel_roughness)[0], darcy) for one in entrants}
    return Sample(
        re=plotted(re),
        rel_roughness=plotted(rel_roughness),
        darcy=plotted(darcy),
        error_pct={
            name: plotted(np.where(used[rows], 100 * error, np.nan)) for name, error in errors.items()
        },
    )
