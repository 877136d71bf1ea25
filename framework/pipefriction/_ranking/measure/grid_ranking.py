"""Ranking correlations against a reference on a grid."""

from collections.abc import Iterable

import attrs

from pipefriction._base.errors import InputError, UnknownNameError
from pipefriction._base.names import name_key
from pipefriction._core.colebrook import OTHER_REFERENCE, REFERENCES
from pipefriction._core.correlation import Correlation
from pipefriction._core.registry import Registry, find_correlation
from pipefriction._ranking.measure import provenance
from pipefriction._ranking.measure.audit import audit_search, read_audit
from pipefriction._ranking.measure.cost import nanoseconds_per_point
from pipefriction._ranking.measure.curves import error_curves
from pipefriction._ranking.measure.domain import Domain, claimed_domain
from pipefriction._ranking.measure.grid import Grid, domain_of
from pipefriction._ranking.measure.results import (
    OWN_REFERENCE,
    ErrorMaps,
    GridRanking,
    Reference,
    in_per_cent,
    plotted,
)
from pipefriction._ranking.measure.scoring import Wanted, check_rank_by, choose_entrants, entry, ranked, score
from pipefriction._ranking.measure.scrutiny import look_for_pole, look_for_proof
from pipefriction._ranking.measure.sweep import Progress, sweep_grid, worker_count
from pipefriction._ranking.measure.tally import Peak, Tally, higher
from pipefriction._ranking.measure.worst_case import Search, find_worst, lattice_axes

TIMED_POINTS = 8100
# For the progress bar: a proof takes about as long as a sweep of this many points.
_POINTS_PER_PROOF = 5e7


def check_grid(grid: Grid | None) -> Grid:
    if grid is not None and not isinstance(grid, Grid):
        raise InputError(f"is {grid!r:.80}; it must be a pf.Grid", path="grid")
    return grid or Grid()


def rank_on_grid(
    wanted: Wanted | Iterable[Wanted] | None,
    grid: Grid | None,
    reference: Wanted,
    *,
    rank_by: str,
    workers: int | None,
    registry: Registry,
    progress: Progress | None,
    prove: bool = False,
) -> GridRanking:
    grid, rank_by, workers = check_grid(grid), check_rank_by(rank_by, proved=prove), worker_count(workers)
    domain, common = domain_of(grid), _common_reference(reference, registry)
    entrants = choose_entrants(wanted, registry, leave_out=REFERENCES)
    records = [entrant.record for entrant in entrants]
    references = [common or REFERENCES[record.reference] for record in records]

    sweep_share = grid.size / (grid.size + _POINTS_PER_PROOF) if prove else 1.0
    sweep_progress = (lambda done: progress(sweep_share * done)) if progress else None
    tallies = sweep_grid(records, grid, references, workers, sweep_progress)
    plans = [_searches(*each, domain) for each in zip(records, references, tallies, strict=True)]
    audits = filter(None, map(audit_search, records))
    found = find_worst([*(search for plan in plans for search in plan.values()), *audits])

    timed = next(Grid(grid.re, grid.rel_roughness, TIMED_POINTS).blocks())
    scores, entries, maps = [], {}, {}
    for entrant, tally, plan in zip(entrants, tallies, plans, strict=True):
        record, whole = entrant.record, plan["whole"]
        peaks = {purpose: found[search].peak for purpose, search in plan.items()}
        tally = attrs.evolve(tally, peak=peaks["whole"], peak_in_range=peaks.get("in range"))
        audit = read_audit(record, found)
        if prove:
            scrutiny = look_for_proof(record, whole.reference, domain, tally, audit)
            tally = _with_peak(tally, scrutiny.higher_peak, claimed_domain(record))
        else:
            scrutiny = look_for_pole(record, domain, tally, audit)
        time = nanoseconds_per_point(record, *timed)
        scores.append(score(entrant, tally, audit, time, peaks.get("other reference"), scrutiny))
        entries[entrant.name] = entry(entrant, tally, audit, scrutiny)
        maps[entrant.name] = in_per_cent(found[whole].lattice_errors)
        if prove and progress:
            progress(1 - (1 - sweep_share) * (1 - len(scores) / len(entrants)))

    re_axis, roughness_axis = map(plotted, lattice_axes(domain))
    return GridRanking(
        command=provenance.compare_command(records, wanted is None, grid, common, rank_by, prove, registry),
        **provenance.environment(registry),
        rank_by=rank_by,
        ranking=ranked(scores, rank_by),
        correlations=entries,
        grid=grid,
        reference=Reference(common.name, common.formula) if common else Reference(OWN_REFERENCE, ""),
        error_maps=ErrorMaps(re=re_axis, rel_roughness=roughness_axis, error_pct=maps),
        error_curves=error_curves(entrants, references, domain),
    )


def _common_reference(reference: Wanted, registry: Registry) -> Correlation | None:
    """None stands for each formula's own Colebrook. A correlation named "own" comes first."""
    try:
        return find_correlation(reference, registry)
    except UnknownNameError:
        if isinstance(reference, str) and name_key(reference) == OWN_REFERENCE:
            return None
        raise


def _searches(record: Correlation, reference: Correlation, tally: Tally, domain: Domain) -> dict[str, Search]:
    searches = {"whole": Search(record, reference, domain, tally.peak)}
    if in_range := domain.cut_to(claimed_domain(record)):
        searches["in range"] = Search(record, reference, in_range, tally.peak_in_range)
    if reference in OTHER_REFERENCE:
        searches["other reference"] = Search(record, OTHER_REFERENCE[reference], domain)
    return searches


def _with_peak(tally: Tally, peak: Peak | None, claimed: Domain) -> Tally:
    if peak and claimed.holds(peak.re, peak.rel_roughness):
        tally = attrs.evolve(tally, peak_in_range=higher(tally.peak_in_range, peak))
    return attrs.evolve(tally, peak=higher(tally.peak, peak))
