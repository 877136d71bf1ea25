"""What to offer for a material or a fitting that is not known.

Names that look alike are often different things: "mild steel" and "enamelled steel", or a needle valve and
an angle valve. So a choice is offered only if it has every word that was typed, and any other name comes
with the words in which it differs.
"""

import difflib
from collections.abc import Collection, Mapping

_MAX_OFFERED = 16


def advice_for(typed: Collection[str], known: Mapping[str, Collection[str]], what: str, listing: str) -> str:
    """A sentence or two to end an error with.

    Args:
        typed: The words of the unknown name.
        known: For each thing as it is to be shown, all the words of its names.
        what: The kind of thing, such as "material".
        listing: The command that lists them all.
    """
    wanted = set(typed)
    if kinds := _having(wanted, known):
        return f"Choose from: {_listed(kinds)}."
    vocabulary = sorted({word for words in known.values() for word in words})
    corrected = {word: _correction(word, vocabulary) for word in sorted(wanted)}
    if kinds := _having(set(corrected.values()), known):
        readings = " and ".join(f"{old!r} means {new!r}" for old, new in corrected.items() if old != new)
        return f"If {readings}, choose from: {_listed(kinds)}."
    see_all = f"`{listing}` shows them all."
    shared = {name: wanted & set(words) for name, words in known.items()}
    most = max(shared.values(), key=len, default=set())
    if not any(word.isalpha() for word in most):
        return see_all
    lacking = " ".join(word for word in typed if word not in most)
    others = [name for name, words in shared.items() if words == most]
    return (
        f"These share part of the name, but none is {lacking[:60]!r}, so each may be a different {what}: "
        f"{_listed(others)}. {see_all}"
    )


def has_all_words(typed: Collection[str], known: Mapping[str, Collection[str]]) -> bool:
    return bool(_having(set(typed), known))


def _having(words: set[str], known: Mapping[str, Collection[str]]) -> list[str]:
    return [name for name, own in known.items() if words and words.issubset(own)]


def _correction(word: str, vocabulary: list[str]) -> str:
    """The known word of which this one is a likely misspelling, or else the word itself."""
    if word in vocabulary or not word.isalpha():
        return word
    # Short words are abbreviations, in which one letter makes another thing: PVC and PVDF.
    alike = [
        other
        for other in vocabulary
        if other[0] == word[0] and len(other) > 3 and abs(len(other) - len(word)) < 2
    ]
    return next(iter(difflib.get_close_matches(word, alike, n=1, cutoff=0.75)), word)


def _listed(names: list[str]) -> str:
    # Some names have commas of their own.
    separator = "; " if any("," in name for name in names) else ", "
    shown = separator.join(names[:_MAX_OFFERED])
    return shown if len(names) <= _MAX_OFFERED else f"{shown}{separator}and {len(names) - _MAX_OFFERED} more"
