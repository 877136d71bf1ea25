"""From tallies to ranked rows: the part that a ranking on a grid and one on measurements share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import attrs

from pipefriction._base.errors import InputError
from pipefriction._base.names import check_choice, name_key
from pipefriction._core.correlation import Correlation, Formula
from pipefriction._core.expressions import tracing_of
from pipefriction._core.hookspecs import PROJECT
from pipefriction._core.registry import PluginInfo, Registry, absence_advice, find_correlation
from pipefriction._ranking.measure.audit import Audit
from pipefriction._ranking.measure.columns import COLUMNS, Score, badness, rankable, score_of
from pipefriction._ranking.measure.evidence import Evidence
from pipefriction._ranking.measure.results import Entry, Source
from pipefriction._ranking.measure.scrutiny import Scrutiny
from pipefriction._ranking.measure.tally import Peak, Tally

Wanted: TypeAlias = str | Correlation | Formula

_NO_SCRUTINY = Scrutiny()


@attrs.frozen
class Entrant:
    """A correlation under the name of its row. It has no plugin if it was passed directly."""

    name: str
    record: Correlation
    plugin: PluginInfo | None

    @property
    def third_party(self) -> bool:
        return not self.plugin or self.plugin.distribution != PROJECT

    @property
    def own_not_peer_reviewed(self) -> bool:
        return self.record.peer_reviewed is False and not self.third_party


def check_rank_by(rank_by: str, *, proved: bool = False) -> str:
    rank_by = check_choice("rank_by", rank_by, rankable(proved=True))
    if COLUMNS[rank_by].needs_proof and not proved:
        raise InputError(f"is {rank_by}, which only compare --prove (prove=True) gives", path="rank_by")
    return rank_by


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
    entrant: Entrant,
    tally: Tally,
    audit: Audit,
    time: float | None,
    other: Peak | None = None,
    scrutiny: Scrutiny = _NO_SCRUTINY,
) -> Score:
    return score_of(
        Evidence(
            name=entrant.name,
            plugin=entrant.plugin.name if entrant.plugin else "(unregistered)",
            own_not_peer_reviewed=entrant.own_not_peer_reviewed,
            record=entrant.record,
            tally=tally,
            tracing=tracing_of(entrant.record),
            audit=audit,
            ns_per_point=time,
            other_peak=other,
            scrutiny=scrutiny,
        )
    )


def entry(entrant: Entrant, tally: Tally, audit: Audit, scrutiny: Scrutiny = _NO_SCRUTINY) -> Entry:
    record, tracing = entrant.record, tracing_of(entrant.record)
    return Entry(
        name=entrant.name,
        aliases=record.aliases,
        third_party=entrant.third_party,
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
        claim=record.claimed_error_text,
        pole=scrutiny.pole,
        proof=scrutiny.proof,
        why_untraced=tracing.reason,
        source=Source(record, tracing.expression),
    )


def ranked(scores: Sequence[Score], rank_by: str) -> tuple[Score, ...]:
    """Best first; then those with a pole, and last those with failures. The Pareto front is marked."""

    def order(score: Score) -> tuple[bool, bool, float, float, str]:
        by_column, by_error = badness(score, rank_by), badness(score, "max_error_pct")
        return score.failures > 0, score.pole, by_column, by_error, score.name

    front = {score.name for score in pareto_front(scores)}
    return tuple(
        attrs.evolve(score, rank=rank, pareto=score.name in front)
        for rank, score in enumerate(sorted(scores, key=order), 1)
    )


def contenders(scores: Iterable[Score], column: str = "max_error_pct") -> list[Score]:
    """The explicit formulas with no failure and no pole, most accurate first."""
    sound = (score for score in scores if score.kind == "explicit" and not (score.failures or score.pole))
    able = (score for score in sound if getattr(score, column) is not None)
    return sorted(able, key=lambda score: (getattr(score, column), score.name))


def best_at_each_cost(
    scores: Iterable[Score], column: str = "max_error_pct", cost: str = "calls"
) -> list[Score]:
    """The most accurate contender at each value of the column `cost`, cheapest first."""
    best: dict[int, Score] = {}
    for score in contenders(scores, column):
        if (amount := getattr(score, cost)) is not None:
            best.setdefault(amount, score)
    return [best[amount] for amount in sorted(best)]


def pareto_front(scores: Iterable[Score], column: str = "max_error_pct", cost: str = "calls") -> list[Score]:
    """Those that are more accurate than every cheaper formula, and than every other of their cost."""
    front: list[Score] = []
    for score in best_at_each_cost(scores, column, cost):
        if not front or getattr(score, column) < getattr(front[-1], column):
            front.append(score)
    return front
