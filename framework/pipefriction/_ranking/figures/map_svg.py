"""An error map written straight to SVG.

A report holds over a hundred maps. matplotlib would take thirty times as long over each, and write files
four times as large. Lengths here are in points, from the top left corner.
"""

from collections.abc import Iterable, Iterator
from html import escape

import numpy as np
from contourpy import FillType, contour_generator

from pipefriction._base.arrays import Array
from pipefriction._core.correlation import Span
from pipefriction._ranking.figures.canvas import RE_LABEL, ROUGHNESS_LABEL
from pipefriction._ranking.figures.map_plan import (
    BAR_BOX,
    PLOT_BOX,
    SIZE,
    WORST_COLOUR,
    MapPlan,
    Panel,
    Plane,
    Point,
)

_WIDTH, _HEIGHT = 72 * SIZE[0], 72 * SIZE[1]
_LEFT, _RIGHT = _WIDTH * PLOT_BOX[0], _WIDTH * (PLOT_BOX[0] + PLOT_BOX[2])
_BOTTOM, _TOP = _HEIGHT * (1 - PLOT_BOX[1]), _HEIGHT * (1 - PLOT_BOX[1] - PLOT_BOX[3])
_BAR_LEFT, _BAR_RIGHT = _WIDTH * BAR_BOX[0], _WIDTH * (BAR_BOX[0] + BAR_BOX[2])
_TICK = 3.5
# Contours are written in whole steps of this part of a point.
_STEPS_PER_POINT = 20
_STAR = "m0-6l1.35 4.15h4.36l-3.53 2.56 1.35 4.15-3.53-2.57-3.53 2.57 1.35-4.15-3.53-2.56h4.36z"
_CROSS = "m-1.75-1.75l3.5 3.5m0-3.5l-3.5 3.5"
_DASHED = 'stroke-width="1.2" stroke-dasharray="4.4 1.9"'


def map_svg(plan: MapPlan, plane: Plane) -> bytes:
    x_span = float(plan.x[0]), float(plan.x[-1])

    def place(point: Point) -> Point:
        return float(_across(point[0], x_span)), float(_up(point[1], plane.y_span))

    parts = [
        '<?xml version="1.0" encoding="utf-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH:g}pt" height="{_HEIGHT:g}pt" '
        f'viewBox="0 0 {_WIDTH:g} {_HEIGHT:g}" font-family="DejaVu Sans, Verdana, sans-serif">',
        f'<path d="{_box(0, 0, _WIDTH, _HEIGHT)}" fill="#fff"/>',
        f'<g transform="scale({1 / _STEPS_PER_POINT})" fill-rule="evenodd">',
        *(band for panel in plane.panels for band in _bands(_across(plan.x, x_span), panel, plane)),
        "</g>",
        *_axes(plan, plane, x_span),
        *_colour_bar(plan, plane),
    ]
    legend = []
    if plan.claimed_x and plan.claimed_y:
        low, high = zip(plan.claimed_x, plan.claimed_y, strict=True)
        outline = _box(*place(low), *place(high))
        parts += [
            f'<path d="{outline}" fill="none" stroke="#fff" stroke-width="1.2"/>',
            _line(outline, _DASHED),
        ]
        legend.append((_line(_box(-8, -3, 8, 3), _DASHED), "Claimed range"))
    if plan.failures:
        parts.append(_crosses(map(place, plan.failures)))
        legend.append((_crosses([(0, 0)]), "Failed"))
    if plan.worst:
        parts.append(_star(*place(plan.worst)))
        legend.append((_star(0, 0), plan.worst_text))
    return "\n".join([*parts, *_legend(legend), "</svg>\n"]).encode()


def _across(x: Array | float, span: Span) -> Array:
    return np.asarray(np.interp(x, span, (_LEFT, _RIGHT)))


def _up(y: Array | float, span: Span) -> Array:
    return np.asarray(np.interp(y, span, (_BOTTOM, _TOP)))


def _box(left: float, top: float, right: float, bottom: float) -> str:
    return f"M{left:.2f} {top:.2f}H{right:.2f}V{bottom:.2f}H{left:.2f}z"


def _line(path: str, style: str = 'stroke-width=".8"') -> str:
    return f'<path d="{path}" fill="none" stroke="#000" {style}/>'


def _star(x: float, y: float) -> str:
    return f'<path d="M{x:.2f} {y:.2f}{_STAR}" fill="{WORST_COLOUR}" stroke="#000" stroke-linejoin="bevel"/>'


def _crosses(points: Iterable[Point]) -> str:
    return _line("".join(f"M{x:.1f} {y:.1f}{_CROSS}" for x, y in points))


def _text(
    text: str, x: float, y: float, anchor: str = "middle", size: float = 9, *, upward: bool = False
) -> str:
    turn = f' transform="rotate(-90 {x:.2f} {y:.2f})"' if upward else ""
    place = f'x="{x:.2f}" y="{y:.2f}" text-anchor="{anchor}"{turn}'
    return f'<text {place} font-size="{size:g}">{escape(text)}</text>'


def _bands(x: Array, panel: Panel, plane: Plane) -> Iterator[str]:
    """Each colour covers all that lies above its lower level, so that no seam shows between two bands."""
    y = _up(panel.heights, plane.y_span)
    errors = np.ma.masked_invalid(panel.errors)
    contours = contour_generator(x, y, errors, fill_type=FillType.OuterOffset)
    for lower, upper, colour in zip(plane.levels[:-1], plane.levels[1:], plane.colours, strict=True):
        if not ((panel.errors > lower).any() and (panel.errors <= upper).any()):
            continue
        polygons, offsets = contours.filled(lower, np.inf)[:2]
        rings = (
            ring
            for points, starts in zip(polygons, offsets, strict=True)
            for ring in np.split(np.asarray(points), np.asarray(starts)[1:-1])
        )
        yield f'<path fill="{colour}" d="{"".join(map(_ring, rings))}"/>'


def _ring(points: Array) -> str:
    whole = np.rint(points * _STEPS_PER_POINT).astype(int)
    moves = " ".join(map(str, np.diff(whole, axis=0).ravel().tolist()))
    return f"M{whole[0, 0]} {whole[0, 1]}l{moves.replace(' -', '-')}z"


def _axes(plan: MapPlan, plane: Plane, x_span: Span) -> Iterator[str]:
    lines = [_box(_LEFT, _TOP, _RIGHT, _BOTTOM)]
    if plane.smooth:
        for height in (plane.smooth.heights[-1], plane.rough.heights[0]):
            lines.append(f"M{_LEFT:.2f} {_up(height, plane.y_span):.2f}H{_RIGHT:.2f}")
    for value, text in plan.x_ticks.items():
        x = float(_across(value, x_span))
        lines.append(f"M{x:.2f} {_BOTTOM:.2f}v{_TICK}")
        yield _text(text, x, _BOTTOM + 14)
    for value, text in plane.y_ticks.items():
        y = float(_up(value, plane.y_span))
        lines.append(f"M{_LEFT:.2f} {y:.2f}h-{_TICK}")
        yield _text(text, _LEFT - 6, y + 3.3, "end")
    yield _line("".join(lines))
    yield _text(plan.title, (_LEFT + _RIGHT) / 2, _TOP - 8, size=plan.title_size)
    yield _text(RE_LABEL, (_LEFT + _RIGHT) / 2, _BOTTOM + 27)
    yield _text(ROUGHNESS_LABEL, 11, (_TOP + _BOTTOM) / 2, upward=True)


def _colour_bar(plan: MapPlan, plane: Plane) -> Iterator[str]:
    span = float(plane.levels[0]), float(plane.levels[-1])
    for lower, colour in zip(_up(plane.levels[:-1], span), plane.colours, strict=True):
        yield f'<path d="{_box(_BAR_LEFT, _TOP, _BAR_RIGHT, lower)}" fill="{colour}"/>'
    lines = [_box(_BAR_LEFT, _TOP, _BAR_RIGHT, _BOTTOM)]
    for value, text in plane.bar_ticks.items():
        y = float(_up(value, span))
        lines.append(f"M{_BAR_RIGHT:.2f} {y:.2f}h{_TICK}")
        yield _text(text, _BAR_RIGHT + 5, y + 3, "start", 8)
    yield _line("".join(lines))
    yield _text(plan.scale, _WIDTH - 4, (_TOP + _BOTTOM) / 2, upward=True)


def _legend(entries: list[tuple[str, str]]) -> Iterator[str]:
    """Each entry is a symbol drawn round the origin, and its text."""
    widths = [36 + 4.5 * len(text) for _, text in entries]
    x, y = (_WIDTH - sum(widths)) / 2 + 14, _HEIGHT - 11
    for (symbol, text), width in zip(entries, widths, strict=True):
        yield f'<g transform="translate({x:.2f} {y:.2f})">{symbol}{_text(text, 13, 3, "start", 8)}</g>'
        x += width
