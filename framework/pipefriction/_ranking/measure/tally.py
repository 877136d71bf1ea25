"""Error statistics of one correlation, in a form that merges block by block."""

import math

import attrs
import numpy as np

from pipefriction._base.arrays import Array
from pipefriction._ranking.measure.block import Block, Selection


@attrs.frozen
class Peak:
    """The largest absolute error found, as a fraction, and where."""

    error: float
    re: float
    rel_roughness: float


def higher(*peaks: Peak | None) -> Peak | None:
    """The first of the highest."""
    return max(filter(None, peaks), key=lambda peak: peak.error, default=None)


@attrs.frozen
class Failure:
    re: float
    rel_roughness: float
    cause: str


@attrs.frozen
class Tally:
    points: int = 0
    points_in_range: int = 0
    failures: int = 0
    first_failure: Failure | None = None
    signed_sum: float = 0.0
    absolute_sum: float = 0.0
    square_sum: float = 0.0
    peak: Peak | None = None
    peak_in_range: Peak | None = None

    @classmethod
    def of(cls, errors: Array, block: Block, in_range: Selection, cause: str = "") -> "Tally":
        """From signed errors in the block's shape, which are overwritten.

        If `cause` is not empty, NaN marks the failed points.
        """
        re, rel_roughness = block.spread
        flat = errors.reshape(-1)
        failures, first_failure = 0, None
        if cause:
            failed = np.isnan(flat)
            failures, first = int(np.count_nonzero(failed)), int(failed.argmax())
            first_failure = Failure(float(re.flat[first]), float(rel_roughness.flat[first]), cause)
            flat[failed] = 0
        # einsum is quicker than `sum`, and unlike `dot` it does not depend on the threads of a BLAS.
        with np.errstate(over="ignore", invalid="ignore"):
            signed_sum = float(np.einsum("i->", flat))
            np.abs(flat, out=flat)
            absolute_sum = float(np.einsum("i->", flat))
            square_sum = float(np.einsum("i,i->", flat, flat))
        if cause:
            flat[failed] = -1
        peak = _peak(errors, re, rel_roughness)
        errors_in_range = errors[in_range]
        peak_in_range = peak
        if errors_in_range.size < errors.size:
            peak_in_range = _peak(errors_in_range, re[in_range], rel_roughness[in_range])
        sums = signed_sum, absolute_sum, square_sum
        return cls(errors.size, errors_in_range.size, failures, first_failure, *sums, peak, peak_in_range)

    def __add__(self, later: "Tally") -> "Tally":
        return Tally(
            self.points + later.points,
            self.points_in_range + later.points_in_range,
            self.failures + later.failures,
            self.first_failure or later.first_failure,
            self.signed_sum + later.signed_sum,
            self.absolute_sum + later.absolute_sum,
            self.square_sum + later.square_sum,
            higher(self.peak, later.peak),
            higher(self.peak_in_range, later.peak_in_range),
        )

    @property
    def coverage(self) -> float:
        return self.points_in_range / self.points

    @property
    def bias_pct(self) -> float | None:
        return percent(self._mean(self.signed_sum))

    @property
    def mean_error_pct(self) -> float | None:
        return percent(self._mean(self.absolute_sum))

    @property
    def rms_error_pct(self) -> float | None:
        return percent(math.sqrt(self._mean(self.square_sum)))

    def _mean(self, total: float) -> float:
        return total / (self.points - self.failures) if self.failures < self.points else math.nan


def _peak(errors: Array, re: Array, rel_roughness: Array) -> Peak | None:
    """From absolute errors, in which a failed point is negative."""
    if errors.size == 0 or errors.flat[worst := int(errors.argmax())] < 0:
        return None
    return Peak(float(errors.flat[worst]), float(re.flat[worst]), float(rel_roughness.flat[worst]))


def percent(error: float | Peak | None) -> float | None:
    """A fraction or a peak in per cent; None where there is no finite figure."""
    fraction = error.error if isinstance(error, Peak) else error
    return 100 * fraction if fraction is not None and math.isfinite(100 * fraction) else None
