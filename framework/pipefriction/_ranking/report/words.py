"""Small phrases that all of a report's sentences share."""

from pipefriction._base.text import short_number
from pipefriction._ranking.measure.results import Ranking, Score

_MAX_NAMED = 8


def pct(value: float | None) -> str:
    return "no figure" if value is None else f"{short_number(value)} %"


def listed(texts: list[str], separator: str = "; ") -> str:
    """The first few texts as the end of a sentence."""
    if len(texts) > _MAX_NAMED:
        texts = [*texts[:_MAX_NAMED], f"and {len(texts) - _MAX_NAMED} more"]
    return separator.join(texts) + "."


def is_ours(record: Ranking, name: str) -> bool:
    """Whether a formula is this project's own: bundled with it, and not peer reviewed."""
    entry = record.correlations[name]
    return entry.peer_reviewed is False and not entry.third_party


def named(record: Ranking, name: str) -> str:
    """A name for use in a sentence. This project's own formulas say what they are."""
    return f"{name} (this project's own, not peer reviewed)" if is_ours(record, name) else name


def best_published(record: Ranking, best_first: list[Score]) -> Score | None:
    """The formula to name beside the first of these if that is this project's own; otherwise None."""
    if not best_first or not is_ours(record, best_first[0].name):
        return None
    entries = record.correlations
    for score in best_first:
        entry = entries[score.name]
        if entry.peer_reviewed is not False and (entry.citation or entry.doi or entry.publication):
            return score
    return None
