"""Labels beside the points of a scatter plot, each where it covers the least."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np
from matplotlib.axes import Axes

from pipefriction._base.arrays import Array

Point: TypeAlias = tuple[float, float]

_FONT_SIZE = 7.5
_LETTER_WIDTH, _LINE_HEIGHT = 0.56 * _FONT_SIZE, 1.25 * _FONT_SIZE
# Directions from the point to its label. Below and to the left of a Pareto front there is most room.
_DIRECTIONS = ((-1, -1), (-1, 0), (0, -1), (1, -1), (1, 0), (1, 1), (-1, 1), (0, 1))
# In points. A label beyond the first distance gets a line to its point.
_DISTANCES = (5, 16, 30)
_ALIGNED_ACROSS = {-1: "right", 0: "center", 1: "left"}
_ALIGNED_UP = {-1: "top", 0: "center", 1: "bottom"}
# The share of the figure that the axes will take, roughly. The layout is not known until the figure is drawn.
_AXES_SHARE = np.array([0.88, 0.74])


def label_points(axes: Axes, labels: Iterable[tuple[Point, str, str]], others: Sequence[Point]) -> None:
    """Each label is a point, its text and its colour. Set the limits of the axes first."""
    room = np.array(axes.figure.bbox.size) * 72 / axes.figure.dpi * _AXES_SHARE
    to_shares = axes.transScale + axes.transLimits
    markers = to_shares.transform(np.array(others)) * room
    taken: list[tuple[Array, Array]] = []

    def cost(middle: Array, half: Array) -> float:
        outside = np.maximum(half - middle, 0).sum() + np.maximum(middle + half - room, 0).sum()
        covered = np.all(np.abs(markers - middle) < half + 2.5, axis=1).sum()
        overlaps = sum(bool(np.all(np.abs(other - middle) < half + size + 1)) for other, size in taken)
        return float(5 * outside + 10 * covered + 50 * overlaps)

    for point, text, colour in labels:
        lines = text.split("\n")
        half = np.array([_LETTER_WIDTH * max(map(len, lines)), _LINE_HEIGHT * len(lines)]) / 2
        origin = to_shares.transform(point) * room
        middles = {
            (distance, direction): origin + np.array(direction) * (half + distance)
            for distance in _DISTANCES
            for direction in _DIRECTIONS
        }
        distance, (across, up) = min(middles, key=lambda choice: cost(middles[choice], half) + choice[0] / 4)
        taken.append((middles[distance, (across, up)], half))
        leader = {"arrowstyle": "-", "color": colour, "linewidth": 0.5, "shrinkA": 0, "shrinkB": 3}
        axes.annotate(
            text,
            point,
            (across * distance, up * distance),
            textcoords="offset points",
            ha=_ALIGNED_ACROSS[across],
            va=_ALIGNED_UP[up],
            fontsize=_FONT_SIZE,
            color=colour,
            arrowprops=leader if distance > _DISTANCES[0] else None,
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.5},
            zorder=1.9,  # Under the markers, and over the grid.
        ).set_in_layout(False)
