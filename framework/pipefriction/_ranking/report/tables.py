"""The ranking as a table: in CSV, Markdown and LaTeX."""

from collections.abc import Iterator
from typing import Any

import attrs

from pipefriction._base.rows import csv_text
from pipefriction._base.text import short_number, span_text
from pipefriction._core.correlation import REFERENCE_DIVISORS
from pipefriction._ranking.measure.data_results import MeasuredRanking
from pipefriction._ranking.measure.results import (
    COLUMNS,
    GridRanking,
    Ranking,
    Score,
)
from pipefriction._ranking.report.escaping import latex_text, markdown_text
from pipefriction._ranking.report.findings import setting

HEADINGS = {
    "rank": "Rank",
    "name": "Correlation",
    "kind": "Kind",
    "plugin": "Plugin",
    "max_error_pct": "Max (%)",
    "mean_error_pct": "Mean (%)",
    "rms_error_pct": "RMS (%)",
    "bias_pct": "Bias (%)",
    "in_range_max_error_pct": "In range (%)",
    "own_reference_max_error_pct": "Own terms (%)",
    "other_reference_max_error_pct": "Other (%)",
    "claimed_error_pct": "Claimed (%)",
    "coverage": "Coverage",
    "calls": "Calls",
    "ns_per_point": "ns/point",
    "failures": "Failures",
}
TEXT_COLUMNS = ("name", "kind", "plugin")
_ROWS_PER_PAGE = 40
# LaTeX sets \@nodocument to \relax once a document has begun.
_LATEX_OPENING = r"""% Compile this file as it is, or \input it in a document that loads booktabs.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\pipefrictionend{}
\else
  \documentclass{article}
  \usepackage{booktabs}
  \def\pipefrictionend{\end{document}}
  \begin{document}
\fi
"""


def brief_columns(record: Ranking) -> list[str]:
    """Those that fit a page or a terminal. The column that ranks is always among them."""
    measured = isinstance(record, MeasuredRanking)
    errors = (
        ["rms_error_pct", "max_error_pct", "bias_pct"]
        if measured
        else ["max_error_pct", "mean_error_pct", "in_range_max_error_pct"]
    )
    if record.rank_by not in (*errors, "calls"):
        errors[1 + measured] = record.rank_by
    return ["rank", "name", "kind", *errors, "calls"]


def cell(value: Any) -> str:
    return "" if value is None else short_number(value) if isinstance(value, float) else str(value)


def ranking_csv(record: Ranking) -> str:
    return csv_text(map(attrs.asdict, record.ranking), COLUMNS)


def ranking_markdown(record: Ranking) -> str:
    def line(cells: Any) -> str:
        return f"| {' | '.join(cells)} |"

    def lines() -> Iterator[str]:
        failed = any(score.failures for score in record.ranking)
        columns = list(dict.fromkeys([*brief_columns(record), *["failures"] * failed]))
        yield from (f"- {label}: {markdown_text(text)}" for label, text in setting(record))
        yield ""
        yield line(HEADINGS[column] for column in columns)
        yield line("---" if column in TEXT_COLUMNS else "---:" for column in columns)
        for score in record.ranking:
            yield line(markdown_text(cell(getattr(score, column))) for column in columns)
        notes = [f"Note on {score.name}: {score.note}" for score in record.ranking if score.note]
        notes += [f"Not loaded: {problem}" for problem in record.problems]
        if notes:
            yield from ("", *(f"- {markdown_text(note)}" for note in notes))

    return "\n".join(lines()) + "\n"


def _latex_cell(score: Score, column: str) -> str:
    text = cell(getattr(score, column))
    if column in TEXT_COLUMNS:
        mark = r"$^\dagger$" * (column == "name" and bool(score.note))
        return latex_text(text.replace("_", " ") if column == "kind" else text) + mark
    return _latex_number(text) if text else "--"


def _latex_number(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    return (
        "$"
        + (rf"{mantissa}{{\times}}10^{{{exponent}}}".removeprefix(r"1{\times}") if exponent else text)
        + "$"
    )


def _latex_caption(record: Ranking) -> str:
    if not isinstance(record, GridRanking):
        return " ".join(f"{label}: {latex_text(text)}." for label, text in setting(record))
    grid, name = record.grid, record.reference.name
    reference = latex_text(name)
    if name in REFERENCE_DIVISORS:
        equation = (
            rf"-2\log_{{10}}[(\varepsilon/D)/{REFERENCE_DIVISORS[name]}+2.51/(\mathrm{{Re}}\sqrt{{f}})]"
        )
        reference = rf"Colebrook's equation, $1/\sqrt{{f}}={equation}$"
    re, roughness = (
        " to ".join(map(_latex_number, span_text(span).split(" to ")))
        for span in (grid.re, grid.rel_roughness)
    )
    return (
        f"The reference is {reference}, "
        f"on {grid.size:,} {'Sobol' if grid.sampling == 'sobol' else 'log-spaced'} "
        rf"points with Re {re} and $\varepsilon/D$ {roughness}. "
        r"``In range'' is the largest error within the claimed "
        "range, and ``calls'' counts logarithms, exponentials and fractional powers."
    )


def ranking_latex(record: Ranking, *, standalone: bool = False) -> str:
    """Floats of a page each, so that booktabs is the only package needed."""
    columns, caption = brief_columns(record), _latex_caption(record)
    alignment = "".join("l" if column in TEXT_COLUMNS else "r" for column in columns)
    lines = []
    for first in range(0, len(record.ranking), _ROWS_PER_PAGE):
        scores = record.ranking[first : first + _ROWS_PER_PAGE]
        ending = ", continued." if first else f". {caption}"
        lines += [
            r"\begin{table}[htp]",
            r"\centering\scriptsize\setlength{\tabcolsep}{2pt}",
            rf"\caption{{Errors of friction factor correlations{ending}}}\smallskip",
            rf"\begin{{tabular*}}{{\linewidth}}{{@{{\extracolsep{{\fill}}}}{alignment}@{{}}}}",
            r"\toprule",
            " & ".join(latex_text(HEADINGS[column]) for column in columns) + r" \\",
            r"\midrule",
            *(" & ".join(_latex_cell(score, column) for column in columns) + r" \\" for score in scores),
            r"\bottomrule",
            r"\end{tabular*}\par\smallskip\raggedright",
            *(rf"$^\dagger${latex_text(f'{one.name}: {one.note}')}\par" for one in scores if one.note),
            r"\end{table}",
        ]
    text = "\n".join(lines) + "\n"
    return f"{_LATEX_OPENING}{text}\\pipefrictionend\n" if standalone else text
