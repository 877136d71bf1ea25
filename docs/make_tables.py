"""Write the manual's reference tables from the records, and the README's picture."""

import re
from pathlib import Path

import pipefriction as pf
from pipefriction._base.text import span_text
from pipefriction._checks.collecting import _CHECKS
from pipefriction._figures.canvas import save_figure
from pipefriction._line_list.columns import COLUMNS
from pipefriction._tables import limits

DOCS = Path(__file__).parent
REGISTRY = pf.default_registry()


def bundled(records):
    return [one for one in records.values() if REGISTRY.plugin_of(one).distribution == "pipefriction"]


def claims():
    yield "formula", "claimed %", "measured %", "holds"
    claiming = [record for record in bundled(REGISTRY.correlations) if record.claimed_error_pct]
    for row in pf.compare(claiming, pf.Grid(points=4)).table.sort_index().itertuples():
        measured = f"{row.own_reference_max_error_pct:.3g}"
        yield f"`{row.Index}`", row.claimed_error_pct, measured, "yes" if row.claim_holds else "no"


def correlations():
    yield "name", "kind", "Re", "ε/D", "source", "unconfirmed", "constants"
    for record in sorted(bundled(REGISTRY.correlations), key=lambda record: record.name):
        names = ", ".join(f"`{name}`" for name in (record.name, *record.aliases))
        spans = (span_text(span) if span else "" for span in (record.re, record.rel_roughness))
        yield (
            names,
            record.kind,
            *spans,
            record.citation,
            ", ".join(record.unconfirmed),
            len(record.constants) or "",
        )


def databases():
    yield "database, in the order searched", "entries", "content", "source"
    for record in bundled(REGISTRY.roughness_databases):
        yield f"`{record.name}`", len(record.entries), record.description, record.source


def models():
    yield "model", "fittings", "method", "source"
    for record in bundled(REGISTRY.fitting_models):
        yield f"`{record.name}`", len(record.fittings), record.description, record.source


def checks():
    yield "record", "checks"
    for kind, functions in _CHECKS.items():
        yield f"`{kind.__name__}`", ", ".join(f"`{function.__name__}`" for function in functions)


def line_list():
    yield "column", "also"
    yield from ((f"`{key}`", others) for key, (_, others) in COLUMNS.items() if others)
    yield (
        "no other name",
        ", ".join(f"`{key}`" for key, (_, others) in COLUMNS.items() if not others and key != "id"),
    )


def size_limits():
    yield "what", "at most"
    yield "rows", f"{limits.MOST_ROWS:,}; in xlsx output, Excel's 1,048,576; in a roughness database, 100,000"
    yield "columns; cells", f"{limits.MOST_COLUMNS:,}; {limits.MOST_CELLS:,}"
    yield (
        "a file; an xlsx unpacked",
        f"{limits.MOST_FILE_BYTES // 10**6} MB; {limits.MOST_UNPACKED_BYTES // 10**6} MB",
    )
    yield "the row of the header", limits.HEADER_SEARCH_ROWS
    yield "a problem file", f"{limits.MOST_PROBLEM_CHARACTERS:,} characters"


TABLES = {
    make.__name__: make for make in (claims, correlations, databases, models, checks, line_list, size_limits)
}


def refreshed(text):
    def table(match):
        heading, *rows = TABLES[match[2]]()
        lines = [f"| {' | '.join(map(str, row))} |\n" for row in (heading, ["---"] * len(heading), *rows)]
        return match[1] + "".join(lines)

    return re.sub(r"(<!-- generated: (\w+) -->\n).*?(?=<!-- end -->)", table, text, flags=re.DOTALL)


if __name__ == "__main__":
    for page in DOCS.glob("*.md"):
        page.write_text(refreshed(page.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
    save_figure(pf.pareto_plot(bundled(REGISTRY.correlations)), DOCS / "pareto.svg")
