"""How names are matched, and what is said when they are not."""

import difflib
from collections.abc import Collection, Iterable

from pipefriction._base.errors import InputError, UnknownNameError

_MAX_LISTED = 12


def name_key(name: str) -> str:
    """The form in which names are compared: case is ignored and `-` equals `_`."""
    return name.strip().casefold().replace("-", "_")


def near_names(name: str, choices: Iterable[str]) -> list[str]:
    """The choices that contain the name, or else its words, or else are spelt nearly like it."""
    wanted = name_key(name)[:100].replace(" ", "_")
    by_key = {name_key(choice).replace(" ", "_"): choice for choice in choices}
    containing = [key for key in by_key if len(wanted) > 2 and wanted in key]
    containing = containing or [key for key in by_key if set(wanted.split("_")) <= set(key.split("_"))]
    return [by_key[key] for key in containing or difflib.get_close_matches(wanted, by_key, n=4)]


def unknown_name(what: str, name: object, choices: Collection[str], advice: str = "") -> UnknownNameError:
    """The error for a failed look-up, with the near names or, if they are few, all of them."""
    message = f"unknown {what} {name!r:.100}."
    if near := near_names(str(name), choices):
        message += f" Did you mean {', '.join(near)}?"
    elif 0 < len(choices) <= _MAX_LISTED:
        message += f" The choices are {', '.join(choices)}."
    return UnknownNameError(f"{message} {advice}".strip())


def check_choice(argument: str, value: object, choices: Collection[str]) -> str:
    """The one of a fixed set of options that the value names."""
    for choice in choices:
        if isinstance(value, str) and name_key(value) == name_key(choice):
            return choice
    raise InputError(f"{argument} is {value!r:.100}; it must be one of {', '.join(choices)}")
