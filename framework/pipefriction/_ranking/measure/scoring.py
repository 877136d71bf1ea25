"""From tallies to ranked rows: the part that a ranking on a grid and one on measurements share."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import attrs

from pipefriction._base.errors import InputError
from pipefriction._base.names import check_choice, name_key
from pipefriction._base.text import point_text
from pipefriction._core.correlation import Correlation, Formula
from pipefriction._core.hookspecs import PROJECT
from pipefriction._core.registry import PluginInfo, Registry, absence_advice, find_correlation
from pipefriction._ranking.measure.audit import Audit
from pipefriction._ranking.measure.cost import count_calls
from pipefriction._ranking.measure.results import Entry, Score
from pipefriction._ranking.measure.tally import Peak, Tally, percent

Wanted: TypeAlias = str | Correlation | Formula

RANKABLE = {
    "max_error_pct": "the largest error",
    "mean_error_pct": "the mean absolute error",
    "rms_error_pct": "the RMS error",
    "bias_pct": "the size of the bias",
    "in_range_max_error_pct": "the largest error in the claimed range",
    "own_reference_max_error_pct": "the largest error in its own range, against its own Colebrook",
    "other_reference_max_error_pct": "the largest error against the other Colebrook",
    "claimed_error_pct": "the claimed error",
    "coverage": "the share of the points in the claimed range",
    "failures": "the number of failures",
    "calls": "the number of calls",
    "ns_per_point": "the time per point",
}


@attrs.frozen
class Entrant:
    """A correlation under the name of its row. It has no plugin if it was passed directly."""

    name: str
    record: Correlation
    plugin: PluginInfo | None


def check_rank_by(rank_by: str) -> str:
    return check_choice("rank_by", rank_by, RANKABLE)


def choose_entrants(
    wanted: Wanted | Iterable[Wanted] | None, registry: Registry, leave_out: Iterable[str] = ()
) -> list[Entrant]:
    """`None` means every registered correlation but those left out. A mapping gives each row its name."""
    if isinstance(wanted, Mapping):
        wanted = [_renamed(find_correlation(item, registry), name) for name, item in wanted.items()]
    if wanted is None:
        wanted = [record for name, record in registry.correlations.items() if name not in leave_out]
        advice = absence_advice(registry, Correlation)
    else:
        wanted = [wanted] if isinstance(wanted, str) or not isinstance(wanted, Iterable) else list(wanted)
        advice = "Name at least one, or pass None for all."
    if not wanted:
        raise InputError(f"there is no correlation to rank. {advice}")
    entrants: dict[str, Entrant] = {}
    for record in dict.fromkeys(find_correlation(item, registry) for item in wanted):
        # Two lambdas, or two versions of one function, each keep a row.
        name, number = record.name, 1
        while name_key(name) in entrants:
            number += 1
            name = f"{record.name}_{number}"
        entrants[name_key(name)] = Entrant(name, record, registry.plugin_of(record))
    return list(entrants.values())


def _renamed(record: Correlation, name: str) -> Correlation:
    return record if record.name == name else attrs.evolve(record, name=name, aliases=())


def score(
    entrant: Entrant, tally: Tally, audit: Audit, time: float | None, other: Peak | None = None
) -> Score:
    record, peak = entrant.record, tally.peak
    notes = [record.note]
    if failure := tally.first_failure:
        where = point_text(failure.re, failure.rel_roughness, 3)
        notes.insert(
            0, f"Failed at {tally.failures:,} of {tally.points:,} points, first at {where}: {failure.cause}."
        )
    return Score(
        name=entrant.name,
        kind=record.kind,
        plugin=entrant.plugin.name if entrant.plugin else "(unregistered)",
        max_error_pct=percent(peak),
        worst_re=peak.re if peak else None,
        worst_rel_roughness=peak.rel_roughness if peak else None,
        mean_error_pct=tally.mean_error_pct,
        rms_error_pct=tally.rms_error_pct,
        bias_pct=tally.bias_pct,
        failures=tally.failures,
        note=" ".join(filter(None, notes)),
        coverage=tally.points_in_range / tally.points,
        in_range_max_error_pct=percent(tally.peak_in_range),
        own_reference_max_error_pct=audit.max_error_pct,
        other_reference_max_error_pct=percent(other),
        claimed_error_pct=record.claimed_error_pct,
        claim_holds=audit.claim_holds,
        # What an implicit law costs depends on how it is solved, which is no property of the law.
        calls=None if record.kind == "implicit" else count_calls(record),
        ns_per_point=time,
    )


def entry(entrant: Entrant, tally: Tally, audit: Audit) -> Entry:
    record = entrant.record
    return Entry(
        name=entrant.name,
        aliases=record.aliases,
        third_party=not entrant.plugin or entrant.plugin.distribution != PROJECT,
        description=record.description,
        citation=record.citation,
        doi=record.doi,
        formula=record.formula,
        re=record.re,
        rel_roughness=record.rel_roughness,
        reference=record.reference,
        unconfirmed=record.unconfirmed,
        audit=audit,
        first_failure=tally.first_failure,
        publication=record.publication,
        peer_reviewed=record.peer_reviewed,
    )


def ranked(scores: Sequence[Score], rank_by: str) -> tuple[Score, ...]:
    """Best first, those with failures last, and the Pareto front marked."""

    def badness(score: Score, column: str) -> float:
        value = getattr(score, column)
        if value is None:
            return math.inf
        return float(-value if column == "coverage" else abs(value))

    ordered = sorted(
        scores, key=lambda s: (s.failures > 0, badness(s, rank_by), badness(s, "max_error_pct"), s.name)
    )
    front = {score.name for score in pareto_front(scores)}
    return tuple(attrs.evolve(s, rank=rank, pareto=s.name in front) for rank, s in enumerate(ordered, 1))


def contenders(scores: Iterable[Score], column: str = "max_error_pct") -> list[Score]:
    """The explicit formulas that failed nowhere, most accurate first."""
    able = (s for s in scores if s.kind == "explicit" and not s.failures and getattr(s, column) is not None)
    return sorted(able, key=lambda score: (getattr(score, column), score.name))


def best_at_each_cost(scores: Iterable[Score], column: str = "max_error_pct") -> list[Score]:
    best: dict[int, Score] = {}
    for score in contenders(scores, column):
        if score.calls is not None:
            best.setdefault(score.calls, score)
    return [best[calls] for calls in sorted(best)]


def pareto_front(scores: Iterable[Score], column: str = "max_error_pct") -> list[Score]:
    """Those that are more accurate than every cheaper formula, and than every other of their cost."""
    front: list[Score] = []
    for score in best_at_each_cost(scores, column):
        if not front or getattr(score, column) < getattr(front[-1], column):
            front.append(score)
    return front
