"""Excel's number formats, as far as they change what a cell means."""

import re
from collections.abc import Mapping

_BUILT_IN_PERCENTAGES = (9, 10)
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')


def is_percentage(format_id: int, custom: Mapping[int, str]) -> bool:
    """Whether a cell of this format shows a hundred times its value. `custom` has the file's own codes."""
    if format_id in custom:
        return "%" in _LITERAL.sub("", custom[format_id])
    return format_id in _BUILT_IN_PERCENTAGES
