"""How names are matched, and what is said when they are not."""

import difflib
import re
from collections.abc import Collection, Iterable

from pipefriction._base.errors import InputError, UnknownNameError

_MAX_LISTED = 12
_MAX_SUGGESTED = 4
_LONGEST_NAME = 100
# The least likeness of a misspelt word: one wrong letter in four.
_MISSPELLING = 0.75


def name_key(name: str) -> str:
    """The form in which names are compared: case is ignored and `-` equals `_`."""
    return name.strip().casefold().replace("-", "_")


def near_names(name: str, choices: Iterable[str]) -> list[str]:
    """The choices that the name may be short for, or else those of which it is a misspelling.

    A choice that lacks one of the name's words, or has another word in its place, is not among them:
    `rel_roughness` is no misspelling of `roughness`, nor `elbow_45` of `elbow_90`.
    """
    wanted = _words(name)
    by_words = {_words(choice): choice for choice in choices}
    text = "_".join(wanted)
    starting = [words for words in by_words if len(text) > 2 and f"_{text}" in "_" + "_".join(words)]
    found = starting or [words for words in by_words if wanted and set(wanted) <= set(words)]
    if not found:
        misspelt = [words for words in by_words if _is_misspelling(wanted, words)]
        found = sorted(misspelt, key=lambda words: -_likeness(text, "_".join(words)))[:_MAX_SUGGESTED]
        # "lenght" is a misspelt `length`, and no reason to offer `equivalent_length` too.
        found = [words for words in found if len(words) == len(wanted)] or found
    return [by_words[words] for words in found]


def suggestion(name: str, choices: Iterable[str]) -> str:
    """A sentence that offers other names and says if they may be other things; empty if none is near."""
    choices = list(choices)
    if near := near_names(name, choices):
        return f"Did you mean {', '.join(near)}?"
    by_text = {"_".join(_words(choice)): choice for choice in choices}
    text = "_".join(_words(name))
    alike = [key for key in by_text if len(text) > 2 and text in key][:_MAX_LISTED]
    alike = alike or difflib.get_close_matches(text, by_text, n=_MAX_SUGGESTED)
    if not alike:
        return ""
    return (
        f"These names look similar, but may mean something else: {', '.join(by_text[key] for key in alike)}."
    )


def _words(name: str) -> tuple[str, ...]:
    return tuple(name_key(name)[:_LONGEST_NAME].replace("_", " ").split())


def _likeness(one: str, other: str) -> float:
    return difflib.SequenceMatcher(None, one, other).ratio()


def _is_misspelling(typed: tuple[str, ...], listed: tuple[str, ...]) -> bool:
    """Whether each word that was typed is, or nearly is, a word of the listed name."""
    if "".join(typed) == "".join(listed):
        return True
    return bool(typed) and all(any(_is_near_word(word, other) for other in listed) for word in typed)


def _is_near_word(typed: str, listed: str) -> bool:
    if typed == listed:
        return True
    # Another number is another angle, year or grade, and "in" is not "out".
    if re.findall(r"\d+", typed) not in ([], re.findall(r"\d+", listed)) or len(typed) < 3:
        return False
    if len(typed) > len(listed) + 1:  # A word with more in front or behind it, such as "unlined".
        return False
    if len(typed) == len(listed) and typed[0] not in listed[:2]:  # Manning is not Fanning.
        return False
    return sorted(typed) == sorted(listed) or _likeness(typed, listed) >= _MISSPELLING


def unknown_name(what: str, name: object, choices: Collection[str], advice: str = "") -> UnknownNameError:
    """The error for a failed look-up, with the near names or, if the names are few, all of them."""
    hint = suggestion(str(name), choices)
    if 0 < len(choices) <= _MAX_LISTED and not near_names(str(name), choices):
        hint = f"The choices are {', '.join(choices)}."
    return UnknownNameError(" ".join(filter(None, (f"unknown {what} {name!r:.100}.", hint, advice))))


def check_choice(argument: str, value: object, choices: Collection[str]) -> str:
    """The one of a fixed set of options that the value names."""
    for choice in choices:
        if isinstance(value, str) and name_key(value) == name_key(choice):
            return choice
    raise InputError(f"is {value!r:.100}; it must be one of {', '.join(choices)}", path=argument)
