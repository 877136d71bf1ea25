"""Taking every correlation over every point, a block at a time, on several threads."""

import os
from collections import deque
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from numbers import Integral
from typing import TypeAlias

import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._base.errors import InputError
from pipefriction._core.correlation import Correlation
from pipefriction._ranking.measure.axes import darcy_on_axes, every_point, takes_axes
from pipefriction._ranking.measure.domain import claimed_domain
from pipefriction._ranking.measure.evaluation import evaluate, relative_error
from pipefriction._ranking.measure.grid import BLOCK, Grid, compact_blocks
from pipefriction._ranking.measure.tally import Tally

Progress: TypeAlias = Callable[[float], None]
_Block: TypeAlias = tuple[Array, Array]
_Job: TypeAlias = Callable[[], list[Tally]]

# numpy holds the interpreter lock between its operations, so more threads than this only queue for it.
_MAX_DEFAULT_WORKERS = 4
_HEAP_BYTES = 30_000_000


def worker_count(workers: int | None) -> int:
    if workers is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        return min(cores, _MAX_DEFAULT_WORKERS)
    if not isinstance(workers, Integral) or not 1 <= workers <= 256:
        raise InputError(f"workers is {workers!r}; it must be a whole number from 1 to 256")
    return workers


def sweep_grid(
    records: Sequence[Correlation],
    grid: Grid,
    reference: Correlation,
    workers: int,
    progress: Progress | None,
) -> list[Tally]:
    on_axes = set(filter(takes_axes, records)) if grid.sampling == "log" else set()

    def job(block: _Block) -> list[Tally]:
        points = every_point(*block)
        return _tally_block(records, points, reference_values(reference, *points), block, on_axes)

    jobs = (partial(job, block) for block in compact_blocks(grid))
    return _run(jobs, len(records), grid.size, workers, progress)


def sweep_points(
    records: Sequence[Correlation],
    re: Array,
    rel_roughness: Array,
    truth: Array,
    workers: int = 1,
    progress: Progress | None = None,
) -> list[Tally]:
    blocks = (slice(start, start + BLOCK) for start in range(0, re.size, BLOCK))
    jobs = (
        partial(_tally_block, records, (re[block], rel_roughness[block]), truth[block]) for block in blocks
    )
    return _run(jobs, len(records), re.size, workers, progress)


def reference_values(reference: Correlation, re: Array, rel_roughness: Array) -> Array:
    truth, cause = evaluate(reference, re, rel_roughness)
    if cause:
        raise InputError(f"{reference.name} cannot be the reference, since it fails on this grid: {cause}")
    return truth


def _tally_block(
    records: Sequence[Correlation],
    points: _Block,
    truth: Array,
    axes: _Block | None = None,
    on_axes: Container[Correlation] = (),
) -> list[Tally]:
    domains = [claimed_domain(record) for record in records]
    in_range = {domain: domain.contains(*(axes or points)).ravel() for domain in set(domains)}
    tallies = []
    for record, domain in zip(records, domains, strict=True):
        quick = darcy_on_axes(record, *axes) if axes and record in on_axes else None
        darcy, cause = evaluate(record, *points) if quick is None else (quick, "")
        tallies.append(Tally.of(relative_error(darcy, truth), *points, in_range[domain], cause))
    return tallies


def _run(
    jobs: Iterable[_Job], width: int, points: int, workers: int, progress: Progress | None
) -> list[Tally]:
    # Freeing one large array makes glibc keep its heap. It would otherwise hand a block's temporaries back to
    # the system after each formula, and the page faults would double the time. The array is never touched.
    np.empty(_HEAP_BYTES, dtype=np.uint8)
    totals = [Tally()] * width
    for tallies in _in_order(jobs, workers):
        totals = [total + tally for total, tally in zip(totals, tallies, strict=True)]
        if progress:
            progress(totals[0].points / points)
    return totals


def _in_order(jobs: Iterable[_Job], workers: int) -> Iterator[list[Tally]]:
    """Results in the order of the jobs, so that no sum depends on the threads. Only a few are in flight."""
    if workers == 1:
        yield from (job() for job in jobs)
        return
    pool = ThreadPoolExecutor(workers)
    try:
        pending: deque[Future[list[Tally]]] = deque()
        for job in jobs:
            pending.append(pool.submit(job))
            if len(pending) > 2 * workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
