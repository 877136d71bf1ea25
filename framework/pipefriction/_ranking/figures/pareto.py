"""The largest error against cost: against calls, and against operations for each number of calls."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

import attrs
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullLocator

from pipefriction._base.text import short_number
from pipefriction._ranking.figures.canvas import COLOURS, MARKERS, Canvas, label, label_decades, styled
from pipefriction._ranking.figures.point_labels import Point, label_points
from pipefriction._ranking.measure.columns import Score
from pipefriction._ranking.measure.results import OWN_MARK, OWN_WORDS, GridRanking, reference_words
from pipefriction._ranking.measure.scoring import best_at_each_cost, contenders, pareto_front

# Formulas good to rounding error would otherwise take up half the axis.
_FLOOR = 1e-8
_MAX_NAMED = 8
# Formulas with this many calls or more share one colour.
_MANY_CALLS = 4
_RING: dict[str, Any] = {"marker": "o", "linestyle": "", "ms": 10, "mfc": "none", "mec": "k", "mew": 0.8}


@attrs.frozen
class _Scatter:
    """Formulas as points on a pair of axes."""

    axes: Axes
    column: str
    places: Mapping[str, Point]

    def plot(self, scores: list[Score], text: str | None, **style: Any) -> None:
        if scores:
            across, up = zip(*(self.places[score.name] for score in scores), strict=True)
            self.axes.plot(across, up, label=text, **style)

    def mark_own_and_third_party(self, record: GridRanking, scores: list[Score]) -> None:
        own = [score for score in scores if score.own_not_peer_reviewed]
        self.plot(own, f"{OWN_MARK} {OWN_WORDS.capitalize()}", **_RING)
        theirs = [score for score in scores if record.correlations[score.name].third_party]
        for score, colour, marker in zip(theirs[:_MAX_NAMED], cycle(COLOURS[1:]), MARKERS):
            text = f"Third party: {label(score.name, 30)}"
            self.plot([score], text, marker=marker, linestyle="", color=colour, mec="k")

    def finish(
        self, reference: str, margins: tuple[float, float], named: Iterable[tuple[Score, str]]
    ) -> None:
        """Set the limits, label the named formulas each in its colour, and add the legend."""
        axes = self.axes
        axes.set(yscale="log", ylabel=f"Largest error against {label(reference_words(reference), 30)} (%)")
        label_decades(axes.yaxis)
        axes.yaxis.set_minor_locator(NullLocator())
        axes.grid()
        if not self.places:
            text = "No explicit formula has both an error and a cost"
            axes.text(0.5, 0.5, text, ha="center", transform=axes.transAxes)
            return
        costs, errors = zip(*self.places.values(), strict=True)
        if min(errors) == _FLOOR:
            axes.axhline(_FLOOR, color="0.4", lw=0.7, linestyle=":", label="Smaller errors are drawn here")
        low, high = min(costs), max(costs)
        width = high - low + 1
        axes.set_xlim(low - margins[0] * width, high + margins[1] * width)
        axes.set_ylim(min(errors) / 15, max(errors) * 8)
        ticks = MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1).tick_values(
            low - 0.2, high + 0.2
        )
        axes.set_xticks([tick for tick in ticks if max(0, axes.get_xlim()[0]) <= tick <= high + 0.2])
        labels = [(self.places[score.name], self._text(score), colour) for score, colour in named]
        label_points(axes, labels, list(self.places.values()))
        columns = 3 if all(len(text) < 42 for text in axes.get_legend_handles_labels()[1]) else 2
        axes.figure.legend(loc="outside lower center", ncols=columns, frameon=False, columnspacing=1)

    def _text(self, score: Score) -> str:
        mark = f" {OWN_MARK}" if score.own_not_peer_reviewed else ""
        return f"{label(score.name, 30)}{mark}\n{short_number(getattr(score, self.column))} %"


def _without_own(scores: Iterable[Score]) -> list[Score]:
    return [score for score in scores if not score.own_not_peer_reviewed]


def draw_pareto(record: GridRanking, reference: str, column: str = "max_error_pct") -> Canvas:
    scores = [score for score in contenders(record.ranking, column) if score.calls is not None]
    front = pareto_front(scores, column)
    published = [score for score in _without_own(scores) if record.correlations[score.name].published]
    published_front = pareto_front(published, column) if _without_own(front) != front else []
    on_tick = {score.name for score in (*best_at_each_cost(scores, column), *published_front)}
    seen: Counter[int | None] = Counter()
    places = {}
    for score in scores:
        # Spread a little, so that equals do not hide one another.
        shift = 0 if score.name in on_tick else 0.07 * (1, -1, 2, -2, 0)[seen[score.calls] % 5]
        places[score.name] = ((score.calls or 0) + shift, max(getattr(score, column), _FLOOR))
        seen[score.calls] += 1

    with styled():
        figure = Canvas(figsize=(6.6, 4.6), layout="constrained")
        scatter = _Scatter(figure.add_subplot(), column, places)
        others = [score for score in published if score not in (*front, *published_front)]
        others += [score for score in scores if score not in (*published, *front)]
        scatter.plot(others, "Other explicit formulas", marker="o", ls="", ms=4, color="0.5", mfc="none")
        steps: dict[str, Any] = {"marker": "o", "drawstyle": "steps-post"}
        scatter.plot(published_front, "Front of published formulas", ms=5, color="k", ls="--", lw=1, **steps)
        scatter.plot(front, "Pareto front", ms=6, color=COLOURS[0], **steps)
        scatter.mark_own_and_third_party(record, scores)
        scatter.axes.set_xlabel("Logarithms, exponentials and fractional powers per point")
        named = [(score, COLOURS[0]) for score in front]
        named += [(score, "black") for score in published_front if score not in front]
        scatter.finish(reference, (0.27, 0.08), named)
    return figure


def draw_operations(record: GridRanking) -> Canvas:
    column = "max_error_pct"
    scores = [s for s in contenders(record.ranking) if s.calls is not None and s.operations is not None]
    places = {s.name: (float(s.operations or 0), max(s.max_error_pct or 0, _FLOOR)) for s in scores}
    named = []
    with styled():
        figure = Canvas(figsize=(6.6, 4.6), layout="constrained")
        scatter = _Scatter(figure.add_subplot(), column, places)
        for calls, colour, marker in zip(range(_MANY_CALLS + 1), COLOURS, "osd^v", strict=False):
            group = [score for score in scores if min(score.calls or 0, _MANY_CALLS) == calls]
            front = pareto_front(group, cost="operations")
            style: dict[str, Any] = {"marker": marker, "color": colour}
            scatter.plot(
                [s for s in group if s not in front], None, ls="", ms=3.5, mfc="none", mew=0.7, **style
            )
            scatter.plot(front, _calls_text(calls), ms=4.5, lw=1, drawstyle="steps-post", **style)
            named += [(score, colour) for score in record.with_best_published(group)]
        scatter.mark_own_and_third_party(record, scores)
        scatter.axes.set_xlabel("Arithmetic operations per point")
        scatter.finish(record.reference.name, (0.12, 0.12), named)
    return figure


def _calls_text(calls: int) -> str:
    if calls == _MANY_CALLS:
        return f"{calls} calls or more"
    return "1 call" if calls == 1 else f"{calls} calls"
