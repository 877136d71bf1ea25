"""Error against cost."""

from collections import Counter
from itertools import cycle
from typing import Any

from matplotlib.ticker import MaxNLocator

from pipefriction._base.text import short_number
from pipefriction._core.correlation import reference_text
from pipefriction._ranking.figures.canvas import COLOURS, MARKERS, Canvas, label, styled
from pipefriction._ranking.measure.results import Ranking, Score
from pipefriction._ranking.measure.scoring import contenders, pareto_front

# Formulas good to rounding error would otherwise take up half the axis.
_FLOOR = 1e-6
_MAX_NAMED = 8


def draw_pareto(record: Ranking, reference: str, column: str = "max_error_pct") -> Canvas:
    scores = [score for score in contenders(record.ranking, column) if score.calls is not None]
    front = pareto_front(scores, column)
    own = [score for score in scores if record.correlations[score.name].third_party][:_MAX_NAMED]
    seen: Counter[int | None] = Counter()
    places = {}
    for score in scores:
        # Spread a little, so that equals do not hide one another. The best of each cost stays on its tick.
        shift = 0.07 * (0, 1, -1, 2, -2)[seen[score.calls] % 5]
        places[score.name] = ((score.calls or 0) + shift, max(getattr(score, column), _FLOOR))
        seen[score.calls] += 1

    with styled():
        figure = Canvas(figsize=(6.6, 4.4), layout="constrained")
        axes = figure.add_subplot()

        def plot(some: list[Score], text: str, **style: Any) -> None:
            if some:
                axes.plot(*zip(*(places[score.name] for score in some), strict=True), label=text, **style)

        others = [score for score in scores if score not in front and score not in own]
        plot(others, "Other explicit formulas", marker="o", linestyle="", ms=4, color="0.5", mfc="none")
        plot(front, "Pareto front", marker="o", ms=6, color=COLOURS[0], drawstyle="steps-post")
        for score, colour, marker in zip(own, cycle(COLOURS[1:]), MARKERS):
            plot(
                [score],
                f"Third party: {label(score.name, 30)}",
                marker=marker,
                linestyle="",
                color=colour,
                mec="k",
            )
        for score in front:
            axes.annotate(
                f"{label(score.name, 28)}\n{short_number(getattr(score, column))} %",
                places[score.name],
                (-5, -5),
                textcoords="offset points",
                ha="right",
                va="top",
                fontsize=8,
                color=COLOURS[0],
            )
        if any(getattr(score, column) < _FLOOR for score in scores):
            axes.axhline(
                _FLOOR, color="0.4", linewidth=0.7, linestyle=":", label="Smaller errors are drawn here"
            )
        axes.set(
            yscale="log",
            xlabel="Logarithms, exponentials and fractional powers per point",
            ylabel=f"Largest error against {label(reference_text(reference), 30)} (%)",
        )
        axes.grid()
        if not scores:
            axes.text(
                0.5,
                0.5,
                "No explicit formula has both an error and a cost",
                ha="center",
                transform=axes.transAxes,
            )
            return figure
        calls, errors = zip(*places.values(), strict=True)
        width = max(calls) - min(calls) + 1
        axes.set(
            xlim=(min(calls) - 0.33 * width, max(calls) + 0.08 * width),
            ylim=(min(errors) / 12, max(errors) * 3),
        )
        ticks = MaxNLocator(integer=True, min_n_ticks=1).tick_values(min(calls) - 0.2, max(calls) + 0.2)
        axes.set_xticks([tick for tick in ticks if min(calls) - 0.2 <= tick <= max(calls) + 0.2])
        figure.legend(loc="outside lower center", ncols=2 if own else 3, frameon=False)
    return figure
