"""Uniform flow in an open channel: friction uses up exactly the fall of the bed."""

from typing import Any

import attrs
import numpy as np

import pipefriction as pf
from pipefriction_solvers._alternatives import over_roughness_range, with_solutions
from pipefriction_solvers._breakdown import friction_velocity
from pipefriction_solvers._building import line_of, placed, too_rough, unit_hint, volume_flow, wall_of
from pipefriction_solvers._cautions import friction_cautions
from pipefriction_solvers._elements import Array, Index, reasons, take
from pipefriction_solvers._line import BLOCKING_ROUGHNESS, Balance, Drive, Line, Run
from pipefriction_solvers._problems import OpenChannel
from pipefriction_solvers._results import ChannelResult
from pipefriction_solvers._roots import find_roots, log_nodes
from pipefriction_solvers._sections import Bed, bed
from pipefriction_solvers._unknowns import NO_VALUE, Found, flow_roots, jump_cause

_DEPTHS = log_nodes(1e-5, 1e2, outer=(1e-14, 1e8))
_NEAR_THE_TOP = np.log([0.85, 0.9, 0.94, 0.98, 1])
_NO_FALL = "the bed does not fall, so nothing keeps a uniform flow going"


def open_channel(problem: OpenChannel, registry: pf.Registry) -> ChannelResult:
    pf.one_of(problem, "depth", "flow_rate", "mass_flow")
    pf.one_of(problem, "roughness", "material", "darcy")
    for key in ("condition", "database"):
        if problem.material is None and getattr(problem, key) is not None:
            raise pf.InputError(f"{key} is given without material")
    slope = problem.slope if pf.one_of(problem, "slope", "angle") == "slope" else np.sin(problem.angle)
    pf.refuse(slope > 1, lambda at: f"slope is {slope[at]:g}; it is the fall over the length, so at most 1")
    with placed("section"):
        channel = bed(problem.section)
    # One metre of the channel is a duct whose head loss is the slope.
    reach = Run(place="", length=np.ones(slope.size), **wall_of(problem, "", slope.size, registry))
    fall = Drive(np.where(slope > 0, slope, np.nan), is_head=False)

    def solve(line: Line) -> ChannelResult:
        if problem.depth is not None:
            found = _flow_rates(line, channel, problem.depth, fall)
            return with_solutions(
                lambda flow: _result(line, channel, problem.depth, flow), *found, "several flows fit"
            )
        flow = volume_flow(problem, line)
        found = _depths(line.filled("flow_rate", flow), channel, fall)
        several = "two depths carry this flow, as in any pipe that is nearly full. This is the lower"
        return with_solutions(lambda depth: _result(line, channel, depth, flow), *found, several)

    return over_roughness_range(solve, line_of(problem, [reach], registry))


def _at_depth(line: Line, channel: Bed, depth: Array) -> Line:
    area, perimeter, _ = channel.wetted(depth)
    return line.filled("diameter", 4 * area / perimeter, section_area=area)


def _flow_rates(line: Line, channel: Bed, depth: Array, fall: Drive) -> Found:
    if (height := channel.height) is not None:
        pf.refuse(
            depth > height, lambda at: f"depth is {depth[at]:g} m, above the section's {height[at]:g} m"
        )
    line = _at_depth(line, channel, depth)
    run = line.runs[0]
    blocked = run.darcy is None and run.roughness >= BLOCKING_ROUGHNESS * run.diameter
    pf.refuse(blocked & (depth > 0), lambda at: too_rough(run, run.roughness[at], run.diameter[at]))
    roots = flow_roots(line, fall, 1, (depth > 0) & (fall.value > 0))
    flows = [np.exp(x) for x in roots.values]
    flows[0][depth == 0] = 0
    return flows, reasons(
        np.isnan(flows[0]), (np.isnan(fall.value), _NO_FALL), jump_cause(roots), (True, NO_VALUE)
    )


def _depths(line: Line, channel: Bed, fall: Drive) -> Found:
    height = np.full(line.gravity.size, np.inf) if channel.height is None else channel.height

    def miss(x: Array, at: Index) -> Array:
        depth = np.minimum(np.exp(x), height[at])
        return take(fall, at).miss(_at_depth(take(line, at), take(channel, at), depth))

    def nodes(at: Index) -> Array:
        top = np.log(height[at])[:, None]
        below = np.where(top > _DEPTHS, _DEPTHS, np.nan)
        # A circle carries most when about 0.94 full, so its two depths are both near the top.
        return np.column_stack([below, np.where(np.isfinite(top), top + _NEAR_THE_TOP, np.nan)])

    roots = find_roots(miss, (line.flow_rate > 0) & (fall.value > 0), nodes)
    depths = [np.minimum(np.exp(x), height) for x in roots.values]
    depths[0][line.flow_rate == 0] = 0
    roughness: Any = line.runs[0].roughness
    return depths, reasons(
        np.isnan(depths[0]),
        (np.isnan(fall.value), _NO_FALL),
        jump_cause(roots),
        (roots.sign > 0, "the flow is more than this section can carry with a free surface on this slope"),
        (
            roughness is not None and roughness > 0,
            lambda at: (
                f"the water would hardly cover a roughness of {roughness[at]:.4g} m. "
                f"{unit_hint(roughness[at])}"
            ),
        ),
        (True, NO_VALUE),
    )


def _result(line: Line, channel: Bed, depth: Array, flow_rate: Array) -> ChannelResult:
    area, perimeter, top_width = channel.wetted(depth)
    [flow] = Balance(attrs.evolve(_at_depth(line, channel, depth), flow_rate=flow_rate)).pipes
    return ChannelResult(
        depth=depth,
        flow_rate=flow_rate,
        mass_flow=flow_rate * line.density,
        velocity=flow.velocity,
        froude=np.where(flow_rate == 0, 0, flow.velocity * np.sqrt(top_width / (line.gravity * area))),
        area=area,
        wetted_perimeter=perimeter,
        top_width=top_width,
        hydraulic_diameter=flow.run.diameter,
        roughness=flow.run.roughness_in(flow.run.diameter),
        re=flow.re,
        regime=None if flow.re is None else line.law.regime(flow.re),
        darcy=flow.darcy,
        wall_shear=line.density * friction_velocity(flow) ** 2,
        warnings=tuple(friction_cautions(flow)),
    )
