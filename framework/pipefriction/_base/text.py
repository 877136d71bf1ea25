"""Users' text made harmless for terminals and spreadsheets, and numbers as this field writes them."""

import math
import re

# Control codes, bidirectional overrides, and the surrogates and non-characters that no file can hold.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """The text with control codes spelled out, so that it cannot steer a terminal. Newlines stay."""
    return _UNPRINTABLE.sub(lambda match: ascii(match.group())[1:-1], text)


def one_line(text: str) -> str:
    return printable(" ".join(text.split()))


def spreadsheet_text(text: str) -> str:
    """The text as a CSV cell that a spreadsheet will not run as a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) or text[:1] in ("\t", "\r") else text


def short_number(value: float, digits: int = 3) -> str:
    """`4000`, `7.7e4`, `0.326`, `1e-8`: the given significant digits with no padding in the exponent."""
    if not math.isfinite(value):
        return str(value)
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0 or 1e-3 <= abs(rounded) < 10 ** max(4, digits - 1):
        return f"{rounded:.{max(digits, 4)}g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{float(mantissa):.{digits}g}e{int(exponent)}"


def point_text(re: float, rel_roughness: float, digits: int) -> str:
    return f"Re {short_number(re, digits)}, eps/D {short_number(rel_roughness, digits)}"


def span_text(span: tuple[float, float]) -> str:
    low, high = (short_number(edge, 5) for edge in span)
    if low == high:
        return low
    return f"{low} and up" if math.isinf(span[1]) else f"{low} to {high}"
