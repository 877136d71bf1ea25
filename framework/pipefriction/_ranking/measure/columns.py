"""The one table that defines every column of a ranking.

To add a column, add a field to `Score`. Its values, its type in `.table`, its order under `rank_by`, its
heading, its place in ranking.json and its line in the manual all follow from that field. Give it a default,
so that files saved without it still open.
"""

import math
from collections.abc import Callable
from operator import attrgetter, neg
from typing import Annotated, Any, get_args

import attrs

from pipefriction._ranking.measure.evidence import Evidence
from pipefriction._ranking.measure.tally import percent


@attrs.frozen
class Column:
    heading: str
    source: str | Callable[[Evidence], object] | None
    """A dotted path into `Evidence`, or a function of it. None if the value depends on the other rows."""
    meaning: str
    ranks_as: str = ""
    """The words that follow "Ranked by". A column without them cannot order the table."""
    badness: Callable[[float], float] = abs
    needs_proof: bool = False


@attrs.frozen(kw_only=True)
class Score:
    """One row of a ranking. None stands for no figure."""

    name: Annotated[str, Column("Correlation", "name", "the correlation; the index of `.table`")]
    rank: Annotated[int, Column("Rank", None, "1 for the best, by `max_error_pct` or by `rank_by`")] = 0
    kind: Annotated[str, Column("Kind", "record.kind", "the kind of law, as its record states")]
    plugin: Annotated[str, Column("Plugin", "plugin", "the plugin that provides it")]
    max_error_pct: Annotated[
        float | None,
        Column(
            "Max (%)",
            lambda found: percent(found.tally.peak),
            "the largest absolute error found, after polishing",
            ranks_as="the largest error",
        ),
    ]
    worst_re: Annotated[
        float | None,
        Column("Worst Re", lambda found: found.tally.peak and found.tally.peak.re, "Re at that error"),
    ]
    worst_rel_roughness: Annotated[
        float | None,
        Column(
            "Worst eps/D",
            lambda found: found.tally.peak and found.tally.peak.rel_roughness,
            "ε/D at that error",
        ),
    ]
    mean_error_pct: Annotated[
        float | None,
        Column("Mean (%)", "tally.mean_error_pct", "the mean absolute error", "the mean absolute error"),
    ]
    rms_error_pct: Annotated[
        float | None, Column("RMS (%)", "tally.rms_error_pct", "the root mean square error", "the RMS error")
    ]
    bias_pct: Annotated[
        float | None, Column("Bias (%)", "tally.bias_pct", "the mean signed error", "the size of the bias")
    ]
    failures: Annotated[
        int,
        Column(
            "Failures",
            "tally.failures",
            "the number of points at which it has no value; they are left out of the means",
            ranks_as="the number of failures",
        ),
    ]
    note: Annotated[
        str,
        Column("Note", "note", "the first failure and its cause, a pole's place, and the record's caution"),
    ]
    coverage: Annotated[
        float,
        Column(
            "Coverage",
            "tally.coverage",
            "the share of the points that lie in the claimed range; the highest ranks first",
            ranks_as="the share of the points in the claimed range",
            badness=neg,
        ),
    ]
    in_range_max_error_pct: Annotated[
        float | None,
        Column(
            "In range (%)",
            lambda found: percent(found.tally.peak_in_range),
            "the largest error in the claimed range",
            ranks_as="the largest error in the claimed range",
        ),
    ]
    own_reference_max_error_pct: Annotated[
        float | None,
        Column(
            "Own terms (%)",
            "audit.max_error_pct",
            "the largest error in the audit",
            ranks_as="the largest error in its own range, against its own Colebrook",
        ),
    ]
    other_reference_max_error_pct: Annotated[
        float | None,
        Column(
            "Other (%)",
            lambda found: percent(found.other_peak),
            "the largest error against the other Colebrook, found by the lattice and polishing",
            ranks_as="the largest error against the other Colebrook",
        ),
    ]
    claimed_error_pct: Annotated[
        float | None,
        Column(
            "Claimed (%)",
            "record.claimed_error_pct",
            "the largest error that its authors published",
            ranks_as="the claimed error",
        ),
    ]
    claim_holds: Annotated[bool | None, Column("Holds", "claim_holds", "whether the claim passes the audit")]
    calls: Annotated[
        int | None,
        Column(
            "Calls",
            "calls",
            "logarithms, exponentials and fractional powers of a variable; a square root is not a call",
            ranks_as="the number of calls",
        ),
    ]
    ns_per_point: Annotated[
        float | None,
        Column(
            "ns/point",
            "ns_per_point",
            "the time of the formula as written, best of three; the only column that differs between runs",
            ranks_as="the time per point",
        ),
    ]
    pareto: Annotated[
        bool,
        Column(
            "Pareto",
            None,
            "explicit, with no failure or pole, and more accurate than every other that needs no more calls",
        ),
    ] = False
    operations: Annotated[
        int | None,
        Column(
            "Ops",
            "operations",
            "+ − × ÷, square roots, comparisons and selections; a repeated term counts once",
            ranks_as="the number of operations",
        ),
    ] = None
    pole: Annotated[
        bool,
        Column(
            "Pole",
            lambda found: found.scrutiny.pole is not None,
            "whether a pole, or a gap with no value, was found between the grid's points",
        ),
    ] = False
    built_for: Annotated[
        str, Column("Built for", "record.reference", "the Colebrook equation that it was fitted to")
    ]
    own_not_peer_reviewed: Annotated[
        bool,
        Column(
            "Own",
            "own_not_peer_reviewed",
            "true for this project's own formulas, which are not peer reviewed",
        ),
    ] = False
    proof: Annotated[
        str | None,
        Column(
            "Proof",
            lambda found: found.scrutiny.proof and found.scrutiny.proof.status,
            "`bounded`, `unbounded` or `open`",
            needs_proof=True,
        ),
    ] = None
    proven_max_error_pct: Annotated[
        float | None,
        Column(
            "Proven (%)",
            lambda found: found.scrutiny.proof and found.scrutiny.proof.upper_pct,
            "a bound that the error exceeds nowhere on the grid's domain; blank unless `bounded`",
            ranks_as="the proven bound on the error",
            needs_proof=True,
        ),
    ] = None
    claim_proof: Annotated[
        str | None,
        Column(
            "Claim", "scrutiny.claim", "the claim is `proven`, `refuted` or `undecided`", needs_proof=True
        ),
    ] = None


_ANNOTATIONS = {field.name: get_args(field.type) for field in attrs.fields(Score)}
_DTYPES: dict[object, str] = {
    str: "str",
    str | None: "object",
    int: "int64",
    int | None: "Int64",
    float: "float64",
    float | None: "float64",
    bool: "bool",
    bool | None: "object",
}

COLUMNS: dict[str, Column] = {name: column for name, (_, column) in _ANNOTATIONS.items()}
DTYPES = {name: _DTYPES[kind] for name, (kind, _) in _ANNOTATIONS.items()}
TEXT_COLUMNS = frozenset(name for name, (kind, _) in _ANNOTATIONS.items() if kind in (str, str | None))


def column_names(*, proved: bool) -> list[str]:
    return [name for name, column in COLUMNS.items() if proved or not column.needs_proof]


def rankable(*, proved: bool) -> list[str]:
    return [name for name in column_names(proved=proved) if COLUMNS[name].ranks_as]


def score_of(found: Evidence) -> Score:
    values: dict[str, Any] = {}
    for name, column in COLUMNS.items():
        if source := column.source:
            values[name] = attrgetter(source)(found) if isinstance(source, str) else source(found)
    return Score(**values)


def badness(score: Score, name: str) -> float:
    """What a column sorts by: the least comes first, and no figure last."""
    value = getattr(score, name)
    return math.inf if value is None else COLUMNS[name].badness(value)
