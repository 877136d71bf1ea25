"""Where each pipe and pump of a solved network lies on its link's grade lines."""

from typing import Any

import attrs
import numpy as np

from pipefriction_solvers._elements import Array
from pipefriction_solvers._network.newton import State
from pipefriction_solvers._network.reading import Links, Nodes
from pipefriction_solvers._pipe_results import PlacedFlow, Point


@attrs.frozen(kw_only=True, eq=False)
class Profile:
    placed: list[PlacedFlow]
    """One for each stack of pipes. The rest are arrays over the links."""
    held: Array
    """The head across a closed valve."""
    pump_inlet_head: Array
    """The gauge head at the pump's inlet; NaN where there is no pump."""
    rise_mismatch: Array
    """The rise of the pipes less that of the nodes, where both are known; else 0."""
    first_velocity: Array


def profile_of(state: State, head: Array, nodes: Nodes, links: Links) -> Profile:
    """A node's head is the energy at the ends of its links. `head` is above the user's datum."""
    elements, flows = state.links.elements, state.links.pipes
    link_of, first = links.link_of_pipe, links.first_pipe[:-1]
    position = np.arange(link_of.size) - first[link_of]

    def by_pipe(values_by_stack: list[Any]) -> Array:
        found = np.zeros(link_of.size)
        for stack, values in zip(elements.pipes, values_by_stack, strict=True):
            found[stack.pipes] = values
        return found

    def by_link(values: Any) -> Array:
        return np.bincount(link_of, values, elements.size).astype(float)

    def before(values: Array) -> Array:
        """For each pipe, the sum over the earlier pipes of its link."""
        found = np.zeros(link_of.size)
        order = np.argsort(position, kind="stable")
        for later in np.split(order, np.cumsum(np.bincount(position))[:-1])[1:]:
            found[later] = found[later - 1] + values[later - 1]
        return found

    runs = [stack.run for stack in elements.pipes]
    length = by_pipe([run.length for run in runs])
    has_rise = by_pipe([run.rise is not None or run.sine is not None for run in runs]) > 0
    climb = by_pipe([run.climb for run in runs])

    # A reservoir below the datum must not look like a vacuum at the datum.
    height = np.where(nodes.is_level_only, np.minimum(nodes.head, 0), nodes.height)
    left_over = height[links.end] - height[links.start] - by_link(climb)
    # Pipes with no rise of their own share what is left, by length.
    weight = np.where(has_rise, 0, np.maximum(length, 1e-300))
    has_free_pipe = by_link(weight) > 0
    climb = climb + np.where(has_rise, 0, weight / by_link(weight)[link_of] * left_over[link_of])
    is_tied = (by_link(has_rise) > 0) & ~has_free_pipe
    loose_start, loose_end = nodes.is_level_only[links.start], nodes.is_level_only[links.end]
    start_height = height[links.start] + np.where(is_tied & loose_start & ~loose_end, left_over, 0)

    held = np.where(state.is_open, 0, state.drive)
    is_valve = by_pipe([run.has_role("check_valve") for run in runs])
    is_first_valve = (is_valve > 0) & (before(is_valve) == 0)
    held_by_pipe = np.where(is_first_valve, held[link_of], 0)
    # With no check valve in its pipes, a closed link holds the head at its pump.
    step = state.links.pump_head - (held - by_link(held_by_pipe))
    loss = by_pipe([flow.head_loss for flow in flows]) + held_by_pipe
    is_suction = position < links.suction_pipes[link_of]
    energy = head[links.start][link_of] - before(loss) + np.where(is_suction, 0, step[link_of])
    distance, elevation = before(length), start_height[link_of] + before(climb)

    placed = []
    for stack, flow in zip(elements.pipes, flows, strict=True):
        at = stack.pipes
        start = Point(distance=distance[at], elevation=elevation[at], energy=energy[at])
        placed.append(PlacedFlow(pipe=flow, start=start, climb=climb[at], held=held_by_pipe[at]))
    pump_inlet_head = head[links.start] - start_height - by_link(is_suction * (loss + climb))
    first_velocity = np.full(elements.size, np.nan)
    first_velocity[link_of[position == 0]] = by_pipe([flow.velocity for flow in flows])[position == 0]
    return Profile(
        placed=placed,
        held=held,
        pump_inlet_head=np.where(elements.has_pump, pump_inlet_head, np.nan),
        rise_mismatch=np.where(is_tied & ~loose_start & ~loose_end, -left_over, 0),
        first_velocity=first_velocity,
    )
