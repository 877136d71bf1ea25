"""A ranking in plain words, for the terminal, the page and the tables' captions."""

from collections.abc import Iterator
from typing import Any

from pipefriction._base.text import short_number
from pipefriction._core.colebrook import OTHER_REFERENCE, REFERENCES
from pipefriction._core.correlation import REFERENCE_DIVISORS, reference_text
from pipefriction._ranking.measure.data_results import MeasuredRanking
from pipefriction._ranking.measure.domain import Domain
from pipefriction._ranking.measure.results import Entry, GridRanking, Ranking, Score
from pipefriction._ranking.measure.scoring import RANKABLE, best_at_each_cost, contenders, pareto_front
from pipefriction._ranking.report import data_findings
from pipefriction._ranking.report.words import listed, pct

OTHER = "other_reference_max_error_pct"


def other_reference(record: Ranking) -> str | None:
    """The Colebrook that the ranking was not made against, if it was made against one."""
    if not isinstance(record, GridRanking) or record.reference.name not in REFERENCES:
        return None
    return OTHER_REFERENCE[REFERENCES[record.reference.name]].name


def setting(record: Ranking) -> list[tuple[str, str]]:
    """What was compared with what, as labelled lines."""
    if isinstance(record, MeasuredRanking):
        lines = data_findings.setting(record)
    else:
        assert isinstance(record, GridRanking)
        name, formula = record.reference.name, record.reference.formula
        if name in REFERENCES:
            formula = f"1/sqrt(f) = -2 log10((eps/D)/{REFERENCE_DIVISORS[name]} + 2.51/(Re sqrt(f)))"
            name = "Colebrook"
        lines = [("Reference", f"{name}, {formula}" if formula else name), ("Grid", str(record.grid))]
    return [*lines, ("Ranked by", RANKABLE[record.rank_by])]


def findings(record: Ranking) -> list[tuple[str, str]]:
    """The answer, as sentences, each with a label."""
    first = data_findings.findings(record) if isinstance(record, MeasuredRanking) else _most_accurate(record)
    return [*first, *_third_party(record), *_failures(record)]


def cost_table(record: Ranking) -> list[dict[str, Any]]:
    """The most accurate explicit formula at each number of calls, against each version of Colebrook."""
    if not isinstance(record, GridRanking):
        return []
    references = {"max_error_pct": record.reference.name, OTHER: other_reference(record)}
    rows: dict[int | None, dict[str, Any]] = {}
    for column, name in references.items():
        for score in best_at_each_cost(record.ranking, column) if name else ():
            row = rows.setdefault(score.calls, {"Calls": score.calls})
            row[f"Best against {reference_text(str(name))}"] = f"{score.name}, {pct(getattr(score, column))}"
    return list(rows.values())


def _most_accurate(record: Ranking) -> Iterator[tuple[str, str]]:
    best = contenders(record.ranking)
    answer = f"{best[0].name}, whose largest error is {pct(best[0].max_error_pct)}." if best else ""
    yield "Most accurate explicit formula", answer or "none here is explicit and has a value at every point."
    if len(front := pareto_front(record.ranking)) > 1:
        texts = [f"{score.name} needs {score.calls} for {pct(score.max_error_pct)}" for score in front]
        yield "Best for the cost, in calls of logarithms and powers", listed(texts)
    if (other := other_reference(record)) and (rivals := contenders(record.ranking, OTHER)):
        assert isinstance(record, GridRanking)
        text = f"{rivals[0].name} is the most accurate, at {pct(getattr(rivals[0], OTHER))}"
        if best and best[0] is not rivals[0]:
            text += f", and {best[0].name} is {pct(getattr(best[0], OTHER))} off"
        yield (
            f"With {REFERENCE_DIVISORS[other]} for {REFERENCE_DIVISORS[record.reference.name]} in Colebrook",
            f"{text}.",
        )
    if claims := [score for score in record.ranking if score.claim_holds is not None]:
        failed = [score for score in claims if not score.claim_holds]
        texts = [
            f"{score.name} fails: {claim_text(score, record.correlations[score.name])}" for score in failed
        ]
        held = f"{len(claims) - len(failed)} of {len(claims)} hold."
        yield "Published error claims", f"{held} {listed(texts)}" if texts else held


def claim_text(score: Score, entry: Entry) -> str:
    audit = entry.audit
    assert audit.re and audit.rel_roughness
    domain = f"{Domain(audit.re, audit.rel_roughness)}"
    if not (entry.re or entry.rel_roughness):
        domain += " (our default, as it states no range)"
    failures = ", and has no value at some points" * bool(audit.failures)
    return (
        f"it claims {short_number(score.claimed_error_pct or 0, 6)} % "
        f"and measures {pct(audit.max_error_pct)} "
        f"against {reference_text(entry.reference)} on {domain}{failures}"
    )


def _third_party(record: Ranking) -> Iterator[tuple[str, str]]:
    texts = [
        f"{score.name} ranks {score.rank} of {len(record.ranking)}, "
        f"with a largest error of {pct(score.max_error_pct)}"
        for score in record.ranking
        if record.correlations[score.name].third_party
    ]
    if texts:
        yield "Third party", listed(texts)
    explicit = (score for score in contenders(record.ranking) if record.correlations[score.name].third_party)
    if untraced := [score.name for score in explicit if score.calls is None]:
        why = "Tracing follows numpy's functions, but not math, branches, indexing or np.asarray."
        yield "No count of calls", f"{listed(untraced, ', ')} {why}"


def _failures(record: Ranking) -> Iterator[tuple[str, str]]:
    if failed := [score.name for score in record.ranking if score.failures]:
        yield "Ranked last, for having no value at some points", listed(failed, ", ")
    if record.problems:
        yield "Not loaded", listed([str(problem) for problem in record.problems])
