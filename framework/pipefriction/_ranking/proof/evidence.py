"""What single points prove: that an error is attained, or that a formula has a pole or no value."""

import math

import attrs
import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._core.correlation import Span
from pipefriction._formulas.expression import Builder
from pipefriction._ranking.proof import boxes as geometry
from pipefriction._ranking.proof import intervals
from pipefriction._ranking.proof.boxes import Boxes
from pipefriction._ranking.proof.error import RelativeError
from pipefriction._ranking.proof.poles import look_for_poles, no_value_at
from pipefriction._ranking.proof.program import Program
from pipefriction._ranking.proof.result import Pole

_ZEROS_PER_TERM = 6
_MOST_CERTIFIED = 32
# A higher estimate is not worth certifying unless it is higher by this factor.
_WORTH_CERTIFYING = 1 + 1e-9
# Where the code overflows, the exact value must be this large for the formula to count as having none.
_OVERFLOW = 1e9
_PATTERN = np.mgrid[-4:5, -4:5].reshape(2, -1) / 4
_MOST_CLIMBING_STEPS = 14


@attrs.define
class Evidence:
    """The error at `point` is at least `lower`, a fraction, whatever the rounding."""

    error: RelativeError
    re: Span
    rel_roughness: Span
    lower: float = 0.0
    point: tuple[float, float] | None = None
    pole: Pole | None = None
    _estimate: float = -1.0

    def sample(self, boxes: Boxes) -> None:
        """Try nine points of each box, and climb from the best."""
        points = np.array(geometry.sample_points(boxes))
        estimates = self.error.estimate(*points)
        # An error of exactly 1 means f = 0, which is what is left of an infinite 1/sqrt(f).
        if (suspect := ~np.isfinite(estimates) | (estimates == 1)).any():
            self._test_for_value(points[:, suspect])
        if (best := self._raise_lower(points, estimates)) is not None:
            box = boxes[:, :, best % boxes.shape[2]]
            self._climb(points[:, best], np.where(box[:, 0] > 0, np.log(box[:, 1] / box[:, 0]), 1.0))

    def look_closely(self, re: Span, rel_roughness: Span) -> None:
        """Try the places in part of the domain where a term is zero."""
        for program, owner in self._programs():
            pole, points = look_for_poles(program, re, rel_roughness, _ZEROS_PER_TERM, owner)
            self.pole = self.pole or pole
            if points.size and not self.pole:
                self._raise_lower(points, self.error.estimate(*points))

    def _programs(self) -> list[tuple[Program, str]]:
        formula, reference = self.error.formula, self.error.reference
        if not isinstance(reference, Program):
            return [(formula, "It")] if isinstance(formula, Program) else []
        if not isinstance(formula, Program):
            return [(_ratio(None, reference), "Its ratio to the reference")]
        return [(_ratio(formula, reference), "Its ratio to the reference")]

    def _test_for_value(self, points: Array) -> None:
        """A formula has no value where its code gives none, and rounding is not the cause."""
        for law, owner in ((self.error.formula, "It"), (self.error.reference, "The reference")):
            if self.pole or not isinstance(law, Program):
                continue
            darcy, exact = law.values(*points), law.at_points(*points)
            faulty = (exact.fault >= intervals.SINGULAR) & (~np.isfinite(darcy) | (darcy == 0))
            lost = faulty | (np.isinf(darcy) & (exact.smallest > _OVERFLOW))
            if lost.any():
                self.pole = no_value_at(*points[:, lost.argmax()].tolist(), owner=owner)
            elif owner != "It" and (zero := np.broadcast_to(exact.is_zero, darcy.shape)).any():
                self.pole = no_value_at(
                    *points[:, zero.argmax()].tolist(), owner="Its ratio to the reference"
                )

    def _raise_lower(self, points: Array, estimates: Array) -> int | None:
        """Certify the best of the points. Give its position if it has raised `lower`."""
        higher = np.flatnonzero((estimates > self._estimate * _WORTH_CERTIFYING) & (estimates < math.inf))
        if not higher.size:
            return None
        best = higher[np.argsort(-estimates[higher], kind="stable")[:_MOST_CERTIFIED]]
        error = self.error.at_points(*points[:, best])
        attained = np.where(error.fault > 0, -1.0, error.smallest)
        top = int(best[attained.argmax()])
        if attained.max() < self.lower:
            return None
        self.lower, self._estimate = float(attained.max()), float(estimates[top])
        self.point = float(points[0, top]), float(points[1, top])
        return top if self.lower else None

    def _climb(self, point: Array, steps: Array) -> None:
        """A shrinking pattern search in the logarithms. `steps` is its first size along each axis."""
        domain = np.array([self.re, self.rel_roughness])
        for _ in range(_MOST_CLIMBING_STEPS):
            trials = np.clip(point[:, None] * np.exp(steps[:, None] * _PATTERN), domain[:, :1], domain[:, 1:])
            estimates = np.nan_to_num(self.error.estimate(*trials), nan=0.0, posinf=0.0)
            point, steps = trials[:, estimates.argmax()], steps / 3
            if np.ptp(estimates) < 1e-7 * estimates.max():
                break
        self._raise_lower(trials, estimates)


def _ratio(formula: Program | None, reference: Program) -> Program:
    """f/f_ref as one program. Colebrook's f, which has no pole and no zero, is given as None."""
    builder = Builder(reference.expression.nodes)
    moved: list[int] = []
    for node in formula.expression.nodes if formula else ():
        moved.append(builder.add(node._replace(args=tuple(moved[arg] for arg in node.args))))
    top = moved[-1] if moved else builder.number(1.0)
    return Program(builder.finish(builder.apply("divide", top, len(reference.nodes) - 1)))
