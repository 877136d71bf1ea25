"""Labels beside the points of a scatter plot, each where it covers the least."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import pts_to_poststep
from matplotlib.lines import Line2D

from pipefriction._base.arrays import Array

Point: TypeAlias = tuple[float, float]

_FONT_SIZE = 7.5
_LETTER_WIDTH, _LINE_HEIGHT = 0.58 * _FONT_SIZE, 1.25 * _FONT_SIZE
# Directions from the point to its label. Below and to the left of a Pareto front there is most room.
_DIRECTIONS = ((-1, -1), (-1, 0), (0, -1), (1, -1), (1, 0), (1, 1), (-1, 1), (0, 1))
# In points. A label beyond the first distance gets a line to its point.
_DISTANCES = (6, 16, 30)
_ALIGNED_ACROSS = {-1: "right", 0: "center", 1: "left"}
_ALIGNED_UP = {-1: "top", 0: "center", 1: "bottom"}
_POINTS_ON_A_STEP = 14


def label_points(axes: Axes, labels: Sequence[tuple[Point, str, str]]) -> None:
    """Each label is a point, its text and its colour. Call it last, once limits and margins are set."""
    room = np.array(axes.bbox.size) * 72 / axes.figure.dpi
    to_shares = axes.transScale + axes.transLimits
    drawn = [np.empty((0, 2))]
    for line in axes.lines:
        if line.get_marker() != "None":
            corners = to_shares.transform(_corners(line)) * room
            drawn.append(corners)
            if line.get_linestyle() != "None":
                drawn.append(np.linspace(corners[:-1], corners[1:], _POINTS_ON_A_STEP).reshape(-1, 2))
    markers = np.concatenate(drawn)
    taken: list[tuple[Array, Array]] = []

    def cost(middle: Array, half: Array) -> float:
        outside = np.maximum(half - middle, 0).sum() + np.maximum(middle + half - room, 0).sum()
        covered = np.all(np.abs(markers - middle) < half + 2.5, axis=1).sum()
        overlaps = sum(bool(np.all(np.abs(other - middle) < half + size + 3)) for other, size in taken)
        return float(20 * outside + 10 * covered + 50 * overlaps)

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
        )


def _corners(line: Line2D) -> Array:
    points = np.array(line.get_xydata())
    return pts_to_poststep(*points.T).T if line.get_drawstyle() == "steps-post" else points
