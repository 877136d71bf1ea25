"""The report's web page, and a ranking's face in a notebook."""

import re
from collections.abc import Mapping
from functools import cache
from itertools import accumulate
from typing import Any

import jinja2

from pipefriction._base.text import printable, short_number, span_text
from pipefriction._core.correlation import REFERENCE_DIVISORS, reference_text
from pipefriction._ranking.measure.data_results import MeasuredRanking
from pipefriction._ranking.measure.results import Ranking
from pipefriction._ranking.report import findings, tables
from pipefriction._ranking.report.bibliography import plain_doi
from pipefriction._ranking.report.escaping import slugs
from pipefriction._ranking.report.formula import svg_address, typeset

_NOTEBOOK_ROWS = 15
_LARGEST_PAGE = 9_500_000
_PERCENTAGE = re.compile(r"(\d[\d.]*(?:e-?\d+)? %)")


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__ or ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters |= {
        "address": svg_address,
        "cell": tables.cell,
        "doi": plain_doi,
        "number": short_number,
        "pct": findings.pct,
        "reference": reference_text,
        "span": span_text,
        "split_at_percentages": _PERCENTAGE.split,
    }
    return environment


def _context(record: Ranking) -> dict[str, Any]:
    headings = dict(tables.HEADINGS)
    if other := findings.other_reference(record):
        headings[findings.OTHER] = f"Max with {REFERENCE_DIVISORS[other]} (%)"
    return {
        "record": record,
        "measured": isinstance(record, MeasuredRanking),
        "setting": findings.setting(record),
        "findings": findings.findings(record),
        "headings": headings,
        "text_columns": tables.TEXT_COLUMNS,
    }


def _columns(record: Ranking) -> list[str]:
    errors = ["max_error_pct", "mean_error_pct", "rms_error_pct", "bias_pct", "in_range_max_error_pct"]
    errors += [findings.OTHER] * bool(findings.other_reference(record))
    return list(
        dict.fromkeys(
            ["rank", "name", *errors, record.rank_by, "calls", "ns_per_point", "failures", "kind", "plugin"]
        )
    )


def report_page(record: Ranking, figures: Mapping[str, bytes], maps: Mapping[str, bytes]) -> str:
    """The pictures are SVG. If they would make the page too large, the last of `maps` are left out."""
    context = _context(record) | {
        "columns": _columns(record),
        "slugs": slugs(record.correlations),
        "claim_text": findings.claim_text,
        "costs": findings.cost_table(record),
        "figures": figures,
        "formulas": {name: typeset(entry.formula) for name, entry in record.correlations.items()},
        "maps": maps,
    }
    template = _templates().get_template("report.html")
    room = _LARGEST_PAGE - len(template.render(context, illustrated=()).encode())
    sizes = accumulate(len(svg) * 4 // 3 + 200 for svg in maps.values())
    return template.render(
        context, illustrated={name for name, size in zip(maps, sizes, strict=True) if size <= room}
    )


def notebook_page(record: Ranking) -> str:
    shown = [s for s in record.ranking if s.rank <= _NOTEBOOK_ROWS or record.correlations[s.name].third_party]
    template = _templates().get_template("notebook.html")
    return template.render(_context(record), columns=tables.brief_columns(record), shown=shown)
