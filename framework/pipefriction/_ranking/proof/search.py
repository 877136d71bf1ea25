"""Branch and bound: cut boxes until each has a bound close to the largest error that is attained.

Nothing is random and one thread does all the work, so the same question always gets the same answer.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import attrs
import numpy as np
from numpy.typing import NDArray

from pipefriction._base.arrays import Array, Mask
from pipefriction._core.correlation import Span
from pipefriction._ranking.proof import boxes as geometry
from pipefriction._ranking.proof import intervals
from pipefriction._ranking.proof.boxes import Boxes
from pipefriction._ranking.proof.error import RelativeError
from pipefriction._ranking.proof.evidence import Evidence

# Each round cuts this many boxes both ways. The models of their halves stay in a core's cache.
_BATCH = 256
# One side is cut in place of the longer one only if that is better by this much.
_CLEARLY_BETTER = 0.05
# Along a curve with no bound the boxes double without end. The search gives such a curve up when it has
# this many of them, and they cover less than this share of the domain.
_MANY_BOXES, _SMALL_SHARE = 1000, 5e-4
_FIRST_CLOSE_LOOK = 8  # The round. After it, at every doubling.


class Goal(NamedTuple):
    """As fractions. A bound is good enough within `tolerance` of the largest error, or at `enough`.

    The search also ends once an error of `too_much` is attained.
    """

    tolerance: float
    enough: float
    too_much: float = math.inf


@attrs.define
class Search:
    """After `run`, `boxes` and `bounds` hold what is left, and `settled_bound` holds for all the rest."""

    error: RelativeError
    re: Span
    rel_roughness: Span
    goal: Goal
    max_boxes: int
    evidence: Evidence = attrs.field(init=False)
    boxes: Boxes = attrs.field(init=False, factory=lambda: np.empty((2, 2, 0)))
    bounds: Array = attrs.field(init=False, factory=lambda: np.empty(0))
    stuck: Mask = attrs.field(init=False, factory=lambda: np.empty(0, dtype=bool))
    settled_bound: float = attrs.field(init=False, default=0.0)
    examined: int = attrs.field(init=False, default=0)
    out_of_boxes: bool = attrs.field(init=False, default=False)

    def __attrs_post_init__(self) -> None:
        self.evidence = Evidence(self.error, self.re, self.rel_roughness)

    @property
    def target(self) -> float:
        # The last factor leaves room for rounding when the two figures are turned into per cent.
        return max(self.evidence.lower * (1 + self.goal.tolerance) * (1 - 1e-14), self.goal.enough)

    def shares(self, chosen: Mask) -> Array:
        return geometry.shares(self.boxes[:, :, chosen], np.array([self.re, self.rel_roughness])[:, :, None])

    def run(self, progress: Callable[[float], None] | None = None) -> None:
        first = geometry.first_boxes(self.re, self.rel_roughness)
        self.evidence.sample(first)
        self.evidence.look_closely(self.re, self.rel_roughness)
        if self._is_decided():
            return
        self._keep(first, *self._bounds(first))
        rounds, done = 0, 0.0
        while not self._is_decided() and (chosen := self._next_batch()).size:
            self._cut(chosen)
            rounds += 1
            if rounds >= _FIRST_CLOSE_LOOK and rounds.bit_count() == 1:
                self._look_at_what_is_left()
            if progress:
                settled = 1 - float(self.shares(~self.stuck).sum())
                done = max(done, self.examined / self.max_boxes, 0.9 * settled)
                progress(min(done, 1.0))
        if not self._is_decided():
            self._look_at_what_is_left()
            self._settle()

    def _is_decided(self) -> bool:
        return self.evidence.pole is not None or self.evidence.lower >= self.goal.too_much

    def _bounds(self, boxes: Boxes) -> tuple[Array, Mask]:
        """A bound on each box, and whether a fault is certain there, so that cutting it cannot help."""
        self.examined += boxes.shape[2]
        error = self.error.on_boxes(boxes)
        return np.where(error.fault > 0, math.inf, error.largest), error.fault >= intervals.SINGULAR

    def _keep(self, boxes: Boxes, bounds: Array, hopeless: Mask) -> None:
        able = geometry.can_cut(boxes)
        # With no bound on the thinnest of boxes, cutting it lengthways would only make more of them.
        too_thin = (~able & (boxes[:, 0] < boxes[:, 1])).any(axis=0) & np.isinf(bounds)
        self.boxes = np.concatenate([self.boxes, boxes], axis=2)
        self.bounds = np.concatenate([self.bounds, bounds])
        self.stuck = np.concatenate([self.stuck, hopeless | too_thin | ~able.any(axis=0)])
        self._settle()

    def _settle(self) -> None:
        # No bound on the whole domain can be lower than that of a box which cannot be cut.
        floor = self.bounds[self.stuck & np.isfinite(self.bounds)].max(initial=0.0)
        settled = (self.bounds <= max(self.target, floor)) & np.isfinite(self.bounds)
        self.settled_bound = float(self.bounds[settled].max(initial=self.settled_bound))
        self._drop(settled)

    def _drop(self, gone: Mask) -> None:
        self.boxes, self.bounds, self.stuck = self.boxes[:, :, ~gone], self.bounds[~gone], self.stuck[~gone]

    def _next_batch(self) -> NDArray[np.intp]:
        """The largest boxes with no bound, and then those with the highest bounds."""
        boundless = np.isinf(self.bounds) & ~self.stuck
        shares = self.shares(boundless)
        first = np.flatnonzero(boundless)[np.argsort(-shares, kind="stable")[:_BATCH]]
        if shares.size > _MANY_BOXES and shares.sum() < _SMALL_SHARE:
            first = first[:0]
        others = np.flatnonzero(np.isfinite(self.bounds) & ~self.stuck)
        batch = np.concatenate([first, others[np.argsort(-self.bounds[others], kind="stable")[:_BATCH]]])
        room = min(max(self.max_boxes - self.examined, 0) // 4, _BATCH)
        self.out_of_boxes = bool(batch.size) and not room
        return batch[:room]

    def _cut(self, chosen: NDArray[np.intp]) -> None:
        """Cut each box both ways, and keep the way that leaves less to do."""
        parents, parent_bounds = self.boxes[:, :, chosen], self.bounds[chosen]
        halves = geometry.halves(parents)
        self.evidence.sample(halves)
        bounds, hopeless = self._bounds(halves)

        excess = np.clip(bounds / self.target - 1, 0.0, 1e30)
        work = (excess > 0) + np.log1p(excess / max(self.goal.tolerance, 1e-6)) / 4
        by_re, by_roughness = np.where(
            geometry.can_cut(parents), work.reshape(2, 2, -1).sum(axis=1), math.inf
        )
        width, height = geometry.widths(parents)
        in_re = np.where(
            np.abs(by_re - by_roughness) > _CLEARLY_BETTER, by_re < by_roughness, width >= height
        )
        kept = np.concatenate([in_re, in_re, ~in_re, ~in_re])

        gone = np.zeros(self.bounds.size, dtype=bool)
        gone[chosen] = True
        self._drop(gone)
        self._keep(halves[:, :, kept], np.minimum(bounds, np.tile(parent_bounds, 4))[kept], hopeless[kept])

    def _look_at_what_is_left(self) -> None:
        """Round the worst box, a finer lattice may show a change of sign that the first one missed."""
        if (worst := self.worst_box()) is not None:
            domain = np.array([self.re, self.rel_roughness])
            margin = (worst[:, 1] - worst[:, 0])[:, None] * np.array([-1, 1])
            re, rel_roughness = np.clip(worst + margin, domain[:, :1], domain[:, 1:]).tolist()
            self.evidence.look_closely((re[0], re[1]), (rel_roughness[0], rel_roughness[1]))

    def worst_box(self) -> Array | None:
        """Of those with the highest bound, the smallest."""
        if not self.bounds.size:
            return None
        highest = self.bounds == self.bounds.max()
        box: Array = self.boxes[:, :, highest][:, :, self.shares(highest).argmin()]
        return box
