"""Dimensional values as people give them, turned into SI.

    vocabulary.toml, vocabulary   the units that we know, as data
    parsing                       the ways to read a unit's text with that vocabulary
    unlisted                      names that only pint knows
    converting                    the one reading that suits a quantity, or a warning or refusal
    values                        numbers, text, arrays and other libraries' quantities

Pint is slow to import, and reads nm3 as a cubic nanometre. It is used only for names that are not listed.
"""

from pipefriction._base.numerals import split_number
from pipefriction._base.units.converting import (
    NEVER_BARE,
    GasFlowUnit,
    check_si,
    collecting_warnings,
    conversion,
    fits,
    gas_flow_unit,
    is_per_length,
    is_unit,
)
from pipefriction._base.units.values import from_si, to_si

__all__ = [
    "NEVER_BARE",
    "GasFlowUnit",
    "check_si",
    "collecting_warnings",
    "conversion",
    "fits",
    "from_si",
    "gas_flow_unit",
    "is_per_length",
    "is_unit",
    "split_number",
    "to_si",
]
