"""Users' text kept as text in Markdown, LaTeX and file names."""

import re
import unicodedata
from collections.abc import Iterable

from pipefriction._base.text import one_line

# An underscore between two letters starts no emphasis, and names are full of those.
_MARKDOWN_ACTIVE = re.compile(r"[\\`*\[\]|~$!#@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")
_LATEX = {
    **{sign: "\\" + sign for sign in "&%$#_"},
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",  # Not \{, which BibTeX counts as a brace.
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\texttt{\char18}",
    "@": r"{\char64}",
    "ß": r"{\ss}",
    "ø": r"{\o}",
    "Ø": r"{\O}",
    "ł": r"{\l}",
    "Ł": r"{\L}",
    "æ": r"{\ae}",
    "ı": r"{\i}",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "’": "'",
    "×": r"$\times$",
    "°": r"$^\circ$",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_GREEK = dict(
    zip(
        "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΠΣΦΩ",
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "varepsilon",
            "zeta",
            "eta",
            "theta",
            "kappa",
            "lambda",
            "mu",
            "nu",
            "xi",
            "pi",
            "rho",
            "sigma",
            "tau",
            "phi",
            "chi",
            "psi",
            "omega",
            "Gamma",
            "Delta",
            "Theta",
            "Lambda",
            "Pi",
            "Sigma",
            "Phi",
            "Omega",
        ],
        strict=True,
    )
)


def markdown_text(text: str) -> str:
    escaped = _MARKDOWN_ACTIVE.sub(r"\\\g<0>", one_line(text))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _latex_character(character: str) -> str:
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    if character in _GREEK:
        return f"$\\{_GREEK[character]}$"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"{{\\{_ACCENTS[marks[0]]}{{{base}}}}}"
    return f"[U+{ord(character):04X}]"


def latex_text(text: str) -> str:
    """Plain ASCII that any LaTeX engine sets with no package. What it has no glyph for is spelt out."""
    return "".join(map(_latex_character, unicodedata.normalize("NFC", one_line(text))))


def slugs(names: Iterable[str]) -> dict[str, str]:
    """For each name a different word that is safe as a file name, a page anchor and a citation key."""
    taken: dict[str, str] = {}
    for name in names:
        letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
        stem = slug = re.sub("[^a-z0-9]+", "_", letters)[:60].strip("_") or "unnamed"
        number = 1
        while slug in taken:
            number += 1
            slug = f"{stem}_{number}"
        taken[slug] = name
    return {name: slug for slug, name in taken.items()}
