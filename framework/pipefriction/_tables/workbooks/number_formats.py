"""Excel's number formats, as far as they change what a cell means."""

import re
from collections.abc import Mapping

from pipefriction._base.units import is_unit

PERCENT = "%"
_BUILT_IN_PERCENTAGES = (9, 10)
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
# A comma after the last digit would show thousands of the value, so it does not match.
_NUMBER_AND_TEXT = re.compile(r'(?:General|[#0?,. /]*[#0?](?:E[+-]0+)?)((?:"[^"]*"|\\.| )+)(?:;.*)?', re.I)


def shown_unit(format_id: int, custom: Mapping[int, str]) -> str:
    """The unit that a format shows after the number, as `0.0 "mm"` does. `custom` has the file's own codes.

    With `PERCENT`, the cell shows a hundred times its value.
    """
    if format_id not in custom:
        return PERCENT if format_id in _BUILT_IN_PERCENTAGES else ""
    if "%" in _LITERAL.sub("", custom[format_id]):
        return PERCENT
    match = _NUMBER_AND_TEXT.fullmatch(custom[format_id])
    return as_unit(re.sub(r'"([^"]*)"|\\(.)', r"\1\2", match[1])) if match else ""


def as_unit(text: str) -> str:
    """A per cent sign that is only text does not scale the value, so it is left out."""
    return text.strip() if "%" not in text and is_unit(text) else ""
