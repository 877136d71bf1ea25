"""One correlation's signed error over the (Re, eps/D) plane.

The axes are linear in the logarithms, which lets smooth pipes have a strip of their own below the rest.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import LogLocator, MaxNLocator

from pipefriction._base.arrays import Array
from pipefriction._base.errors import InputError
from pipefriction._base.text import short_number
from pipefriction._core.correlation import Span, reference_text
from pipefriction._ranking.figures.canvas import (
    RE_LABEL,
    ROUGHNESS_LABEL,
    Canvas,
    label,
    power_of_ten,
    styled,
)
from pipefriction._ranking.measure.results import Entry, GridRanking, Score

# A colour scale finer than this, in per cent, would only draw the noise of rounding.
_FINEST_SCALE = 1e-11
_COARSEST_SCALE = 1e6
_OUTLINE: dict[str, Any] = {"linewidth": 1.2, "clip_on": False, "zorder": 3}
_Height = Callable[[float], float]


def draw_error_map(record: GridRanking, name: str) -> Canvas:
    if record.error_maps is None:
        raise InputError("this ranking holds no error maps; load the ranking.json of a saved report")
    maps, entry = record.error_maps, record.correlations[name]
    score = next(score for score in record.ranking if score.name == name)
    errors = np.clip(maps.error_pct[name].astype(float), -_COARSEST_SCALE, _COARSEST_SCALE)
    # From the grid, since single precision may not hold the ends of an extreme range.
    x = np.linspace(math.log10(record.grid.re[0]), math.log10(record.grid.re[1]), maps.re.size)
    with styled():
        figure = Canvas(figsize=(5.4, 3.9))
        axes = figure.add_axes((0.13, 0.21, 0.68, 0.71))
        axes.set(xlim=(x[0], x[-1]), xlabel=RE_LABEL)
        axes.xaxis.set_label_coords(0.5, -0.09)  # Fixed, to spare matplotlib from measuring every tick.
        axes.set_xticks(*_log_ticks(x[0], x[-1]))
        scale = f"Error against {label(reference_text(record.reference.name), 24)} (%)"
        if len(errors) == 1:
            height = _draw_line(axes, x, errors[0], entry, scale)
            title = f"{label(name, 34)} at ε/D = {short_number(record.grid.rel_roughness[0])}"
        else:
            height = _draw_plane(axes, x, maps.rel_roughness.astype(float), errors, entry, scale)
            title = label(name)
        axes.set_title(title, y=1.01)
        _mark(axes, x, [*map(height, maps.rel_roughness.tolist())], errors, score, entry, height)
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="lower center", ncols=3, frameon=False, columnspacing=1.2)
    return figure


def _log_ticks(low: float, high: float) -> tuple[list[float], list[str]]:
    decades = range(math.ceil(low - 1e-6), math.floor(high + 1e-6) + 1)
    if len(decades) >= 2:
        decades = decades[:: 1 + (len(decades) - 1) // 8]
        return list(map(float, decades)), list(map(power_of_ten, decades))
    locator = LogLocator(subs=(1, 2, 3, 5)) if high - low > 0.6 else MaxNLocator(4, steps=[1, 2, 5, 10])
    values = [
        x
        for x in locator.tick_values(10**low, 10**high)
        if x > 0 and low - 1e-6 <= math.log10(x) <= high + 1e-6
    ]
    return [math.log10(value) for value in values], [short_number(value, 5) for value in values]


def _cut(span: Span | None, low: float, high: float) -> tuple[float, float] | None:
    """The logarithms of a claimed range, within the axis; None if it lies outside."""
    if span:
        ends = [math.log10(end) if end else -math.inf for end in span]
        low, high = max(low, ends[0]), min(high, ends[1])
    return (low, high) if low <= high else None


def _draw_line(axes: Axes, x: Array, errors: Array, entry: Entry, scale: str) -> _Height:
    axes.plot(x, errors)
    axes.axhline(0, color="0.4", linewidth=0.6)
    axes.set_ylabel(scale)
    axes.set_position((0.16, 0.21, 0.79, 0.71))
    axes.grid()
    if entry.re and (across := _cut(entry.re, x[0], x[-1])):
        axes.axvspan(*across, fill=False, label="Claimed range", linestyle="--", **_OUTLINE)
    return lambda _: 0.0


def _draw_plane(axes: Axes, x: Array, roughness: Array, errors: Array, entry: Entry, scale: str) -> _Height:
    smooth = roughness[0] == 0
    y, rough_errors = np.log10(np.maximum(roughness[int(smooth) :], 1e-45)), errors[int(smooth) :]
    if y[0] == y[-1]:
        y, rough_errors = y[0] + np.array([-0.5, 0.5]), rough_errors[[0, -1]]
    strip = y[0] - np.ptp(y) * np.array([0.1, 0.035])
    limit = max(np.nanmax(np.abs(errors), initial=0), _FINEST_SCALE)
    # An odd number of bands, so that the middle one is white and holds zero.
    step = float(np.diff(MaxNLocator(7, steps=[1, 2, 4, 10]).tick_values(0, limit * 1.001))[0])
    reach = math.ceil(limit * 1.001 / step - 0.5)
    levels = step * (np.arange(-reach, reach + 2) - 0.5)
    style: dict[str, Any] = {
        "levels": levels,
        "cmap": "RdBu_r",
        "vmin": 1.15 * levels[0],
        "vmax": 1.15 * levels[-1],
    }
    bands = axes.contourf(x, y, np.ma.masked_invalid(rough_errors), **style)
    ticks, texts = _log_ticks(y[0], y[-1])
    parts = [_cut(entry.rel_roughness, y[0], y[-1])]
    if smooth:
        axes.contourf(x, strip, np.ma.masked_invalid(errors[[0, 0]]), **style)
        axes.hlines([strip[1], y[0]], x[0], x[-1], color="black", linewidth=0.6)
        ticks, texts = [strip.mean(), *ticks], ["0", *texts]
        parts.append(None if entry.rel_roughness and entry.rel_roughness[0] > 0 else (strip[0], strip[1]))
    axes.set_yticks(ticks, texts)
    axes.yaxis.set_label_coords(-0.135, 0.5)
    axes.set(ylim=(strip[0] if smooth else y[0], y[-1]), ylabel=ROUGHNESS_LABEL)
    bar = axes.figure.colorbar(bands, axes.figure.add_axes((0.83, 0.21, 0.025, 0.71)), label=scale)
    marks = step * np.arange(-reach, reach + 1)[reach % 2 :: 2]
    bar.set_ticks(marks.tolist(), labels=[short_number(mark).replace("-", "−") for mark in marks], fontsize=8)
    ends = [end for part in parts if part for end in part]
    if (entry.re or entry.rel_roughness) and ends and (across := _cut(entry.re, x[0], x[-1])):
        corner, size = (across[0], min(ends)), (across[1] - across[0], max(ends) - min(ends))
        axes.add_patch(Rectangle(corner, *size, fill=False, color="white", **_OUTLINE))
        axes.add_patch(
            Rectangle(corner, *size, fill=False, label="Claimed range", linestyle="--", **_OUTLINE)
        )
    return lambda value: math.log10(value) if value else float(strip.mean())


def _mark(
    axes: Axes, x: Array, y: list[float], errors: Array, score: Score, entry: Entry, height: _Height
) -> None:
    if score.worst_re and score.worst_rel_roughness is not None and score.max_error_pct is not None:
        across, up = math.log10(score.worst_re), height(score.worst_rel_roughness)
        if len(errors) == 1:
            up = math.copysign(score.max_error_pct, errors[0, np.abs(x - across).argmin()])
        worst = f"Worst, {short_number(score.max_error_pct)} %"
        axes.plot(across, up, "*", color="#F0E442", mec="black", ms=12, clip_on=False, zorder=5, label=worst)
    if failure := entry.first_failure:
        # Every other point of the lattice, and the first failure, which the lattice may have missed.
        rows, columns = np.nonzero(np.isnan(errors[::2, ::2]))
        across_all = [*x[2 * columns], math.log10(failure.re)]
        up_all = [*np.array(y)[2 * rows], height(failure.rel_roughness)]
        axes.plot(across_all, up_all, "kx", ms=3.5, mew=0.8, clip_on=False, zorder=4, label="Failed")
