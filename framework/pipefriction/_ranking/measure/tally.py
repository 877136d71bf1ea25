"""Error statistics of one correlation, in a form that merges block by block."""

import math

import attrs
import numpy as np

from pipefriction._base.arrays import Array, Mask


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
    def of(cls, errors: Array, re: Array, rel_roughness: Array, in_range: Mask, cause: str) -> "Tally":
        """From signed errors, which are overwritten. If `cause` is not empty, NaN marks the failed points."""
        points, points_in_range = errors.size, int(np.count_nonzero(in_range))
        first_failure = None
        if cause:
            good = ~np.isnan(errors)
            first = good.argmin()
            first_failure = Failure(float(re[first]), float(rel_roughness[first]), cause)
            errors, re, rel_roughness, in_range = errors[good], re[good], rel_roughness[good], in_range[good]
        if errors.size == 0:
            return cls(points, points_in_range, points, first_failure)

        def peak_at(index: np.intp) -> Peak:
            return Peak(float(errors[index]), float(re[index]), float(rel_roughness[index]))

        with np.errstate(over="ignore"):
            signed_sum = float(errors.sum())
            np.abs(errors, out=errors)
            absolute_sum = float(errors.sum())
            worst = errors.argmax()
            peak = peak_at(worst)
            peak_in_range: Peak | None = peak
            if not in_range[worst]:
                peak_in_range = peak_at(np.where(in_range, errors, -1).argmax()) if in_range.any() else None
            square_sum = float(np.square(errors, out=errors).sum())
        failures = points - errors.size
        sums = signed_sum, absolute_sum, square_sum
        return cls(points, points_in_range, failures, first_failure, *sums, peak, peak_in_range)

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


def percent(error: float | Peak | None) -> float | None:
    """A fraction or a peak in per cent; None where there is no finite figure."""
    fraction = error.error if isinstance(error, Peak) else error
    return 100 * fraction if fraction is not None and math.isfinite(100 * fraction) else None
