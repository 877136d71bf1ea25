"""Looking for a pole, or a gap in which a formula has no value. What is reported is certain."""

from typing import NamedTuple

import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._base.text import point_text
from pipefriction._core.correlation import Correlation, Span
from pipefriction._core.expressions import tracing_of
from pipefriction._ranking.proof import intervals
from pipefriction._ranking.proof.boxes import axis_points
from pipefriction._ranking.proof.enclosures import Enclosure
from pipefriction._ranking.proof.intervals import Interval
from pipefriction._ranking.proof.limits import Limit, Sides, limit_on
from pipefriction._ranking.proof.program import Program
from pipefriction._ranking.proof.result import Pole
from pipefriction._ranking.proof.zeros import LADDER, find_zeros, suspects_of

MAX_NODES = 3000

_LATTICE_STEPS = 63, 55
# Half the relative width and height of the boxes that are tried round a zero. A box must be large enough
# for the signs on its faces to stand out from rounding, and small enough for other terms to keep theirs.
_REACHES = np.array([(1e-13, 1e-13), (1e-11, 1e-11), (1e-10, 1e-8), (1e-8, 1e-10), (1e-7, 1e-7)]).T
# The places on a box that are enclosed: all of it, its four faces, and four points on those. Each is given
# by (low, high) on each axis, with 0 for the box's low end, 1 for the zero and 2 for its high end.
_PLACES = np.array(
    [
        [(0, 2), (0, 2)],
        *([(end, end), (0, 2)] for end in (0, 2)),
        *([(0, 2), (end, end)] for end in (0, 2)),
        *([(end, end), (1, 1)] for end in (0, 2)),
        *([(1, 1), (end, end)] for end in (0, 2)),
    ]
)
_EFFECTS: dict[Limit, str] = {"infinite": "the error grows without limit", "zero": "f falls to zero"}


class Findings(NamedTuple):
    """`points`, indexed by axis, lie on and beside the zeros of terms: a narrow peak is likely among them."""

    pole: Pole | None
    points: Array


def find_pole(record: Correlation, re: Span, rel_roughness: Span) -> Pole | None:
    """A quick look for a pole, or for a gap that a lattice misses. None also if it cannot be traced."""
    expression = tracing_of(record).expression
    if expression is None or len(expression.nodes) > MAX_NODES:
        return None
    with np.errstate(all="ignore"):
        return look_for_poles(Program(expression), re, rel_roughness, each=2).pole


def look_for_poles(program: Program, re: Span, rel_roughness: Span, each: int, owner: str = "It") -> Findings:
    """`each` is how many zeros of each term are tried. `owner` is the first word of the reason."""
    axes = axis_points(re, _LATTICE_STEPS[0]), axis_points(rel_roughness, _LATTICE_STEPS[1])
    nodes, suspects = suspects_of(program.nodes)
    if not (zeros := find_zeros(nodes, suspects, axes, each)):
        return Findings(None, np.empty((2, 0)))
    domain = np.array([re, rel_roughness])
    centres = zeros.ends[:, 0]
    points = np.concatenate([zeros.ends.reshape(2, -1), _beside(centres, domain)], axis=1)

    own_suspects = [at for at in suspects if at < len(program.nodes)]
    if found := _proven_pole(program, own_suspects, centres, domain):
        limit, point = found
        reason = f"{owner} has a pole at {point_text(*point, 7)}, where {_EFFECTS[limit]}."
        return Findings(Pole(*point, reason), points)
    lost = points[:, ~np.isfinite(program.values(*points))]
    # An exact division by zero is not enough here: it may be the one point of a removable 0/0.
    if lost.size and (outside := program.at_points(*lost).fault == intervals.OUTSIDE).any():
        return Findings(no_value_at(*lost[:, outside.argmax()].tolist(), owner=owner), points)
    return Findings(None, points)


def no_value_at(re: float, rel_roughness: float, *, owner: str) -> Pole:
    return Pole(
        re, rel_roughness, f"{owner} has no value at {point_text(re, rel_roughness, 7)}.", has_value=False
    )


def _beside(centres: Array, domain: Array, ladder: Array = LADDER) -> Array:
    """Points ever nearer to each centre, from both sides along both axes."""
    same = np.ones(ladder.size)
    factors = np.array([np.concatenate([ladder, same]), np.concatenate([same, ladder])])
    points: Array = np.clip(
        (centres[:, :, None] * factors[:, None]).reshape(2, -1), domain[:, :1], domain[:, 1:]
    )
    return points


def _proven_pole(
    program: Program, suspects: list[int], centres: Array, domain: Array
) -> tuple[Limit, tuple[float, float]] | None:
    """The kind of pole at one of the centres, and a point that shows it."""
    # Indexed by axis, then by low end, zero or high end, then by centre, then by reach.
    offsets = np.array([-1, 0, 1])[:, None, None] * _REACHES[:, None, None]
    marks = np.clip(centres[:, None, :, None] * (1 + offsets), *domain.T[..., None, None, None])
    sides = [[marks[axis, _PLACES[:, axis, end]].ravel() for end in (0, 1)] for axis in (0, 1)]
    enclosures = program.enclose(*(Enclosure(intervals.between(*side)) for side in sides))
    shape = (len(_PLACES), *marks.shape[2:])
    values = [enclosure.interval for enclosure in enclosures]
    if values[-1].fault.size == 1:  # A constant.
        return None
    faulty = values[-1].fault.reshape(shape)[0] > 0
    if not faulty.any():
        return None

    changes = {at: _sign_changes(values[at], shape) for at in suspects}
    found, tried = None, set()
    for centre, reach in zip(*np.nonzero(faulty), strict=True):
        changing = {at: change[:, centre, reach].tolist() for at, change in changes.items()}
        # A larger box is worth trying only if it shows other changes of sign.
        key = (centre, *(tuple(change) for change in changing.values()))
        if key in tried or not any(map(any, changing.values())):
            continue
        tried.add(key)
        box = centre * shape[2] + reach
        whole = [value.of_box(box) for value in values]
        limit = limit_on(program.nodes, whole, {at: Sides(*change) for at, change in changing.items()})
        if limit == "infinite":
            return limit, _highest_beside(program, centres[:, centre], domain)
        if limit and not found:
            found = limit, (float(centres[0, centre]), float(centres[1, centre]))
    return found


def _sign_changes(value: Interval, shape: tuple[int, ...]) -> Array:
    """Whether the sign surely differs between the two places of each pair that follows the whole box."""
    signs = (np.sign(value.low) + np.sign(value.high)).reshape(shape)
    changes: Array = signs[1::2] * signs[2::2] == -4
    return changes


def _highest_beside(program: Program, centre: Array, domain: Array) -> tuple[float, float]:
    points = _beside(centre[:, None], domain, LADDER[np.abs(LADDER - 1) < 1e-13])
    size = np.nan_to_num(np.abs(program.values(*points)), nan=0.0, posinf=0.0)
    re, rel_roughness = points[:, size.argmax()].tolist()
    return re, rel_roughness
