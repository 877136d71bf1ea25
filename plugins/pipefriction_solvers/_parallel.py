"""Branches between two junctions. They share one head loss; velocity heads at the junctions are neglected."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

import pipefriction as pf
from pipefriction_solvers._alternatives import over_roughness_range
from pipefriction_solvers._breakdown import pipe_results, totals
from pipefriction_solvers._building import DRIVE_KEYS, drive_of, piped_line, volume_flow
from pipefriction_solvers._cautions import line_cautions
from pipefriction_solvers._elements import Array, Index, reasons, take
from pipefriction_solvers._line import Balance, Drive, Line
from pipefriction_solvers._problems import Parallel
from pipefriction_solvers._results import BranchResult, ParallelResult
from pipefriction_solvers._roots import find_roots, log_nodes
from pipefriction_solvers._unknowns import NO_VALUE, flow_roots, jump_cause

_HEAD_LOSSES = log_nodes(1e-6, 1e4, outer=(1e-80, 1e12))


def parallel(problem: Parallel, registry: pf.Registry) -> ParallelResult:
    given = pf.one_of(problem, "flow_rate", "mass_flow", *DRIVE_KEYS)
    lines = _branch_lines(problem, registry)

    def solve(*lines: Line) -> ParallelResult:
        if given in DRIVE_KEYS:
            return _result(problem, lines, drive_of(problem, lines[0]).spare(lines[0]))
        return _result(problem, lines, _shared_loss(lines, volume_flow(problem, lines[0])))

    return over_roughness_range(solve, *lines)


def _branch_lines(problem: Parallel, registry: pf.Registry) -> list[Line]:
    if not problem.branches:
        raise pf.InputError("branches is empty; give at least one")
    if problem.inlet != problem.outlet:
        raise pf.InputError(
            "inlet and outlet differ; branches run between two junctions or between two tanks"
        )
    lines = [
        attrs.evolve(
            piped_line(problem, branch.pipes, registry, place=f"branches[{at}]."),
            from_tank=True,
            into_tank=True,
        )
        for at, branch in enumerate(problem.branches)
    ]
    rises = np.array([line.rise + 0 * problem.gravity for line in lines])
    pf.refuse(
        np.ptp(rises, axis=0) > 1e-6 + 1e-3 * np.abs(rises).max(axis=0),
        lambda at: (
            f"branches rise by {', '.join(f'{rise:g}' for rise in rises[:, at])} m; "
            "they join the same two points, so each must have the same rise in all"
        ),
    )
    return lines


def _shared_loss(lines: Sequence[Line], flow_rate: Array) -> Any:
    def miss(x: Array, at: Index) -> Any:
        total = np.zeros(at.size)
        for line in lines:
            roots = flow_roots(take(line, at), Drive(np.exp(x), is_head=False), 1, ~np.isnan(x))
            # In a gap the flow stays at the jump, which keeps the sum continuous; `_result` then objects.
            total += np.exp(np.fmin(roots.values[0], roots.jump))
        return np.log(total / np.abs(flow_rate[at]))

    even_split = Balance(lines[0].filled("flow_rate", np.abs(flow_rate) / len(lines))).head_loss
    roots = find_roots(
        miss,
        np.abs(flow_rate) > 0,
        lambda at: np.tile(_HEAD_LOSSES, (at.size, 1)),
        (np.log(even_split), 0.54),
    )
    return np.where(flow_rate == 0, 0, np.copysign(np.exp(roots.values[0]), flow_rate))


def _result(problem: Parallel, lines: Sequence[Line], head_loss: Array) -> ParallelResult:
    drive = Drive(np.abs(head_loss), is_head=False)
    found = [flow_roots(line, drive, 1, drive.value > 0) for line in lines]
    flows = [np.where(head_loss == 0, 0, np.copysign(np.exp(roots.values[0]), head_loss)) for roots in found]
    total = np.sum(flows, axis=0)
    unsolved = np.isnan(total)
    head_loss = np.where(unsolved, np.nan, head_loss)
    balances = [
        Balance(line.filled("flow_rate", np.where(unsolved, np.nan, flow)))
        for line, flow in zip(lines, flows, strict=True)
    ]
    lossless = np.any(
        [Balance(line.filled("flow_rate", line.runs[0].area)).head_loss == 0 for line in lines], axis=0
    )
    branches = (
        BranchResult(
            flow_rate=balance.flow_rate,
            mass_flow=balance.flow_rate * balance.line.density,
            head_loss=balance.head_loss,
            pipes=pipe_results(problem, balance),
        )
        for balance in balances
    )
    return ParallelResult(
        **totals(
            problem,
            lines[0],
            total,
            head_loss,
            head_loss + lines[0].rise,
            warnings=[warning for balance in balances for warning in line_cautions(balance)],
        ),
        branches=tuple(branches),
        reason=reasons(
            unsolved,
            (lossless, "a branch has no loss, so it would take all the flow"),
            *map(jump_cause, found),
            (True, NO_VALUE),
        ),
    )
