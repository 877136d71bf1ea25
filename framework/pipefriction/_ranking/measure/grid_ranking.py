"""Ranking correlations against a reference on a grid."""

from collections.abc import Iterable

import attrs

from pipefriction._base.errors import InputError
from pipefriction._core.colebrook import OTHER_REFERENCE, REFERENCES
from pipefriction._core.correlation import Correlation
from pipefriction._core.registry import Registry, find_correlation
from pipefriction._ranking.measure import provenance
from pipefriction._ranking.measure.audit import audit_search, read_audit
from pipefriction._ranking.measure.cost import nanoseconds_per_point
from pipefriction._ranking.measure.domain import claimed_domain
from pipefriction._ranking.measure.grid import Grid, domain_of
from pipefriction._ranking.measure.results import ErrorMaps, GridRanking, Reference, plotted
from pipefriction._ranking.measure.scoring import Wanted, check_rank_by, choose_entrants, entry, ranked, score
from pipefriction._ranking.measure.sweep import Progress, sweep_grid, worker_count
from pipefriction._ranking.measure.tally import Tally
from pipefriction._ranking.measure.worst_case import Search, find_worst, lattice_axes

TIMED_POINTS = 8100


def check_grid(grid: Grid | None) -> Grid:
    if grid is not None and not isinstance(grid, Grid):
        raise InputError(f"grid is {grid!r:.80}; it must be a pf.Grid")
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
) -> GridRanking:
    grid, rank_by, workers = check_grid(grid), check_rank_by(rank_by), worker_count(workers)
    truth = find_correlation(reference, registry)
    entrants = choose_entrants(wanted, registry, leave_out=REFERENCES)
    records = [entrant.record for entrant in entrants]

    tallies = sweep_grid(records, grid, truth, workers, progress)
    plans = [_searches(record, tally, grid, truth) for record, tally in zip(records, tallies, strict=True)]
    audits = filter(None, map(audit_search, records))
    found = find_worst([*(search for plan in plans for search in plan.values()), *audits])

    timed = next(Grid(grid.re, grid.rel_roughness, TIMED_POINTS).blocks())
    scores, entries, maps = [], {}, {}
    for entrant, tally, plan in zip(entrants, tallies, plans, strict=True):
        peaks = {purpose: found[search].peak for purpose, search in plan.items()}
        polished = attrs.evolve(tally, peak=peaks["whole"], peak_in_range=peaks.get("in range"))
        audit = read_audit(entrant.record, found)
        time = nanoseconds_per_point(entrant.record, *timed)
        scores.append(score(entrant, polished, audit, time, other=peaks.get("other reference")))
        entries[entrant.name] = entry(entrant, tally, audit)
        maps[entrant.name] = plotted(100 * found[plan["whole"]].lattice_errors)

    re_axis, roughness_axis = map(plotted, lattice_axes(domain_of(grid)))
    return GridRanking(
        command=provenance.compare_command(records, wanted is None, grid, truth, rank_by, registry),
        **provenance.environment(registry),
        rank_by=rank_by,
        ranking=ranked(scores, rank_by),
        correlations=entries,
        grid=grid,
        reference=Reference(truth.name, truth.formula),
        error_maps=ErrorMaps(re=re_axis, rel_roughness=roughness_axis, error_pct=maps),
    )


def _searches(record: Correlation, tally: Tally, grid: Grid, truth: Correlation) -> dict[str, Search]:
    domain = domain_of(grid)
    searches = {"whole": Search(record, truth, domain, tally.peak)}
    if in_range := domain.cut_to(claimed_domain(record)):
        searches["in range"] = Search(record, truth, in_range, tally.peak_in_range)
    if truth in OTHER_REFERENCE:
        searches["other reference"] = Search(record, OTHER_REFERENCE[truth], domain)
    return searches
