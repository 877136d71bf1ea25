"""Drawings of a single result, for `solve --plot`."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from pipefriction_solvers._results import LineResult, ParallelResult, PipeResult

Convert: TypeAlias = Callable[[Any, str], tuple[Any, str]]


def _profile(pipes: Sequence[PipeResult], field: str) -> tuple[list[float], list[float]]:
    """Fittings have no position, so an entrance is drawn at its pipe's start and the others at its end."""
    points: list[tuple[float, float]] = []
    for pipe in pipes:
        start, end = getattr(pipe.start, field), getattr(pipe.end, field)
        heights = [start, start, end, end]
        if field != "elevation":
            entrances = sum(one.count * one.k for one in pipe.fittings if one.id.startswith("entrance"))
            heights[1] -= pipe.fitting_loss * entrances / pipe.k if pipe.fitting_loss else 0
            heights[2] = heights[1] - pipe.friction_loss
        points += zip([pipe.start.distance] * 2 + [pipe.end.distance] * 2, heights, strict=True)
    return [x for x, _ in points], [y for _, y in points]


def _draw(axes: Any, convert: Convert, pipes: Sequence[PipeResult], field: str, **style: Any) -> None:
    (distances, unit), (heights, _) = (convert(values, "m") for values in _profile(pipes, field))
    axes.plot(distances, heights, **style)
    axes.set(xlabel=f"Distance along the pipe ({unit})", ylabel=f"Height above the datum ({unit})")


def grade_lines(result: LineResult, axes: Any, convert: Convert) -> None:
    _draw(axes, convert, result.pipes, "energy_grade", label="Energy line")
    _draw(axes, convert, result.pipes, "hydraulic_grade", label="Hydraulic grade line", linestyle="--")
    _draw(axes, convert, result.pipes, "elevation", label="Pipe", color="0.45", linewidth=3, zorder=1.8)
    axes.legend()


def branch_grade_lines(result: ParallelResult, axes: Any, convert: Convert) -> None:
    for at, branch in enumerate(result.branches):
        _draw(
            axes,
            convert,
            branch.pipes,
            "energy_grade",
            label=f"Energy line of branches[{at}]",
            color=f"C{at}",
        )
        _draw(axes, convert, branch.pipes, "hydraulic_grade", linestyle="--", color=f"C{at}")
    axes.plot([], [], "k--", label="Hydraulic grade lines")
    axes.legend()


def pump_and_system(result: LineResult, axes: Any, convert: Convert) -> None:
    assert result.curves is not None  # Only a single problem is drawn.
    flows, flow_unit = convert(result.curves.flow_rate, "m3/s")
    heads, head_unit = convert(result.curves.pump_head, "m")
    axes.plot(flows, heads, label="Pump")
    axes.plot(flows, convert(result.curves.system_head, "m")[0], label="System", linestyle="--")
    for point in result.solutions:
        flow, head = convert(point.flow_rate, "m3/s")[0], convert(point.head, "m")[0]
        axes.plot(flow, head, "ko", label=f"Operating point: {flow:.4g} {flow_unit}, {head:.4g} {head_unit}")
    axes.set(xlabel=f"Flow rate ({flow_unit})", ylabel=f"Head ({head_unit})")
    axes.set_ylim(min(0, axes.get_ylim()[0]), min(axes.get_ylim()[1], 1.5 * max(heads)))
    axes.legend()
