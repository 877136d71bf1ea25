"""A ranking in plain words, for the terminal, the page and the tables' captions."""

from collections import Counter
from collections.abc import Iterator
from typing import TypeAlias

from pipefriction._base.text import point_text
from pipefriction._core.colebrook import OTHER_REFERENCE, REFERENCES
from pipefriction._core.correlation import REFERENCE_DIVISORS, reference_text
from pipefriction._ranking.measure.columns import COLUMNS, Score
from pipefriction._ranking.measure.data_results import MeasuredRanking
from pipefriction._ranking.measure.domain import Domain
from pipefriction._ranking.measure.results import (
    OWN_MARK,
    OWN_REFERENCE,
    OWN_WORDS,
    Entry,
    GridRanking,
    Ranking,
    reference_words,
)
from pipefriction._ranking.measure.scoring import best_at_each_cost, contenders, pareto_front
from pipefriction._ranking.proof.result import rounded_up
from pipefriction._ranking.report import data_findings
from pipefriction._ranking.report.words import listed, named, pct

Line: TypeAlias = tuple[str, str]

OTHER = "other_reference_max_error_pct"
# A table this short was chosen by name, so its reader wants the details of every row.
_FEW_ROWS = 8


def other_reference(record: Ranking) -> str | None:
    """The Colebrook that the ranking was not made against, if it was made against one."""
    if not isinstance(record, GridRanking) or record.reference.name not in REFERENCES:
        return None
    return OTHER_REFERENCE[REFERENCES[record.reference.name]].name


def is_of_interest(record: Ranking, score: Score) -> bool:
    """Whether even a brief account gives this row's details."""
    return len(record.ranking) <= _FEW_ROWS or record.correlations[score.name].third_party


def setting(record: Ranking) -> list[Line]:
    """What was compared with what, as labelled lines."""
    if isinstance(record, MeasuredRanking):
        lines = data_findings.setting(record)
    else:
        assert isinstance(record, GridRanking)
        name, formula = record.reference.name, record.reference.formula
        if name in REFERENCES:
            formula = f"1/sqrt(f) = -2 log10((eps/D)/{REFERENCE_DIVISORS[name]} + 2.51/(Re sqrt(f)))"
            name = "Colebrook"
        elif name == OWN_REFERENCE:
            name, formula = reference_words(name), "with 3.7 or 3.71, whichever it was built for"
        lines = [("Reference", f"{name}, {formula}" if formula else name), ("Grid", str(record.grid))]
    return [*lines, ("Ranked by", COLUMNS[record.rank_by].ranks_as)]


def findings(record: Ranking, *, brief: bool = False) -> list[Line]:
    """The answer, as sentences, each with a label."""
    if isinstance(record, MeasuredRanking):
        first = list(data_findings.findings(record))
    else:
        assert isinstance(record, GridRanking)
        first = [*_most_accurate(record), *_proofs(record), *_claims(record, brief)]
    return [*first, *_third_party(record), *_ranked_last(record)]


def cost_table(record: Ranking) -> list[dict[str, str]]:
    """The most accurate explicit formula at each number of calls, against each version of Colebrook."""
    if not isinstance(record, GridRanking):
        return []
    references = {"max_error_pct": record.reference.name}
    if other := other_reference(record):
        references[OTHER] = other
    rows = []
    for calls in (score.calls for score in best_at_each_cost(record.ranking)):
        row = {"Calls": str(calls)}
        for column, name in references.items():
            rivals = [score for score in contenders(record.ranking, column) if score.calls == calls]
            texts = (
                f"{named(record, score.name)}, {pct(getattr(score, column))}"
                for score in record.with_best_published(rivals)
            )
            row[f"Best against {reference_words(name)}"] = "; best published: ".join(texts)
        rows.append(row)
    return rows


def _published_beside(record: Ranking, best_first: list[Score], column: str = "max_error_pct") -> str:
    """The sentence that must follow any which names one of this project's own formulas as the best."""
    best, *published = record.with_best_published(best_first)
    if published:
        return f" The best published is {published[0].name}, at {pct(getattr(published[0], column))}."
    return " No published explicit formula is in this ranking." if best.own_not_peer_reviewed else ""


def _most_accurate(record: GridRanking) -> Iterator[Line]:
    best = contenders(record.ranking)
    if not best:
        yield "Most accurate explicit formula", "none here is explicit and has a value at every point."
        return
    answer = f"{named(record, best[0].name)}, whose largest error is {pct(best[0].max_error_pct)}."
    yield "Most accurate explicit formula", answer + _published_beside(record, best)

    if len(front := pareto_front(record.ranking)) > 1:
        text = listed([_for_its_cost(record, score, best) for score in front])
        if any(score.own_not_peer_reviewed for score in front):
            text += f" {OWN_MARK} is {OWN_WORDS}."
        yield "Best for the cost, in calls of logarithms and powers", text

    if (other := other_reference(record)) and (rivals := contenders(record.ranking, OTHER)):
        text = f"{named(record, rivals[0].name)} is the most accurate, at {pct(getattr(rivals[0], OTHER))}"
        if best[0] is not rivals[0]:
            text += f", and {_marked(best[0])} is {pct(getattr(best[0], OTHER))} off"
        label = (
            f"With {REFERENCE_DIVISORS[other]} for {REFERENCE_DIVISORS[record.reference.name]} in Colebrook"
        )
        yield label, f"{text}.{_published_beside(record, rivals, OTHER)}"


def _marked(score: Score) -> str:
    return f"{score.name}{OWN_MARK}" if score.own_not_peer_reviewed else score.name


def _for_its_cost(record: Ranking, score: Score, best_first: list[Score]) -> str:
    text = f"{_marked(score)} needs {score.calls} for {pct(score.max_error_pct)}"
    as_cheap = [one for one in best_first if one.calls is not None and one.calls <= (score.calls or 0)]
    for published in record.with_best_published(as_cheap)[1:]:
        text += f" (best published: {published.name}, {pct(published.max_error_pct)}"
        # A formula built for the other Colebrook loses up to 0.125 % here, through no fault of its own.
        other = other_reference(record)
        rivals = [
            one for one in as_cheap if one.built_for == other and record.correlations[one.name].published
        ]
        for rival in contenders(rivals, OTHER)[:1]:
            if (error := getattr(rival, OTHER)) < (published.max_error_pct or 0):
                name = "" if rival is published else f"{rival.name}, "
                text += f", or {name}{pct(error)} with its own {REFERENCE_DIVISORS[rival.built_for]}"
        text += ")"
    return text


def _proofs(record: GridRanking) -> Iterator[Line]:
    if record.proved:
        count = Counter(score.proof for score in record.ranking)
        yield (
            "Proofs",
            f"{count['bounded']} bounded, {count['unbounded']} unbounded and {count['open']} open.",
        )


def _claims(record: GridRanking, brief: bool) -> Iterator[Line]:
    claims = [score for score in record.ranking if score.claim_holds is not None]
    if not claims:
        return
    failed = [score for score in claims if not score.claim_holds]
    text = f"{len(claims) - len(failed)} of {len(claims)} hold."
    if record.proved:
        count = Counter(score.claim_proof for score in claims)
        text = f"{count['proven']} proven, {count['refuted']} refuted and {count['undecided']} undecided."
    explained = [score for score in failed if not brief or is_of_interest(record, score)][:_FEW_ROWS]
    for score in explained:
        text += f" {score.name} fails: {claim_text(score, record.correlations[score.name])}."
        if score.note and not brief:  # It may say that the claim is itself in doubt.
            text += f" {score.note}"
    if others := [score.name for score in failed if score not in explained]:
        text += f" These fail: {listed(others, ', ')}"
    yield "Published error claims", text


def claim_text(score: Score, entry: Entry) -> str:
    audit = entry.audit
    assert audit.re and audit.rel_roughness
    text = (
        f"it claims {entry.claim} % and measures {pct(audit.max_error_pct)} "
        f"against {reference_text(entry.reference)} on {Domain(audit.re, audit.rel_roughness)}"
    )
    if not (entry.re or entry.rel_roughness or audit.stated):
        text += " (our default, as it states no range)"
    if audit.failures:
        text += ", and has no value at some points"
    elif audit.pole:
        text += ", but has a pole there"
    elif audit.claim_holds and score.claim_proof == "refuted":
        text += ", but the proof found a larger error between the points"
    return text


def proof_text(entry: Entry) -> str:
    assert entry.proof
    if entry.proof.upper_pct is None:
        return f"{entry.proof.status.capitalize()}. {entry.proof.reason}"
    return f"The error is nowhere above {pct(rounded_up(entry.proof.upper_pct, 3))}. {entry.proof.reason}"


def _third_party(record: Ranking) -> Iterator[Line]:
    theirs = [score for score in record.ranking if record.correlations[score.name].third_party]
    texts = []
    for score in theirs:
        error = "an unbounded error" if score.pole else f"a largest error of {pct(score.max_error_pct)}"
        texts.append(f"{score.name} ranks {score.rank} of {len(record.ranking)}, with {error}")
    if texts:
        yield "Third party", listed(texts)
    untraced = [
        f"{score.name}, because {record.correlations[score.name].why_untraced or 'it cannot be traced'}"
        for score in contenders(theirs)
        if score.operations is None
    ]
    if untraced:
        yield "No count of operations, and no search for poles", listed(untraced)


def _ranked_last(record: Ranking) -> Iterator[Line]:
    poles = [
        f"{name} at {point_text(entry.pole.re, entry.pole.rel_roughness, 4)}"
        for name, entry in record.correlations.items()
        if entry.pole
    ]
    if poles:
        yield "Ranked last, for a pole or a gap between the points", listed(poles)
    if failed := [score.name for score in record.ranking if score.failures]:
        yield "Ranked last, for having no value at some points", listed(failed, ", ")
    if record.problems:
        yield "Not loaded", listed([str(problem) for problem in record.problems])
