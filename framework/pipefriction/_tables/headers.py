"""Recognising column headers, and the units in and under them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

import attrs

_LONGEST_HEADER = 200
_BRACKETED = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\((.*)\)|\{([^{}]*)\})")
_BEFORE_UNIT = re.compile(r" in | / |, ?|[ _]")
# Without brackets, only these mark a unit; any other word may be part of a name, or data.
_UNIT_WORD = re.compile(
    r"[kcdmμun]?m|in|inch|inches|ft|feet|mil|microns?|m?l|gal|gp[mhd]|cf[smh]|lp[sm]|mgd|bbl|s|sec|min|hr?|d|day"
    r"|k?g|t|lb[mf]?|slug|[hkm]?pa|m?bar|ps[if]|atm|k?n|cp|cst|k?w|hp|°[cf]?|deg[cf]?|k|rad|per|%"
)


def header_key(name: str) -> str:
    """The form in which headers are compared."""
    return re.sub(r"[\s_\-.,:#'\"()\[\]{}]", "", _tidy(name).casefold())


def _tidy(text: str) -> str:
    # NFKC also makes one letter of ε and ϵ, and plain brackets of full-width ones.
    return " ".join(unicodedata.normalize("NFKC", text).replace("\u200b", "").split())


def _is_unit(text: str) -> bool:
    words = [word for word in re.split(r"[\s/*·.^_()\d-]+", text.casefold()) if word]
    return bool(words) and not text[0].isdigit() and all(map(_UNIT_WORD.fullmatch, words))


def split_header(header: str) -> tuple[str, str]:
    """`Diameter [mm]` as its name and its unit, which is empty if there are no brackets."""
    header = _tidy(header)
    if len(header) <= _LONGEST_HEADER and (match := _BRACKETED.fullmatch(header)):
        return match[1], (match[2] or match[3] or match[4] or "").strip()
    return header, ""


def lone_unit(cell: object) -> str | None:
    """The unit in a cell of a row of units; None if the cell holds anything else."""
    if not isinstance(cell, str):
        return None
    name, unit = split_header(cell)
    if not name:
        return unit
    return _tidy(cell) if name in ("-", "–", "—") or _is_unit(_tidy(cell)) else None


@attrs.frozen
class Vocabulary:
    """The headers that a caller knows: each key with its other names."""

    names: Mapping[str, tuple[str, ...]]
    _keys: Mapping[str, str]

    @classmethod
    def of(cls, headers: Mapping[str, Iterable[str]]) -> "Vocabulary":
        names = {key: tuple(dict.fromkeys((key, *others))) for key, others in headers.items()}
        return cls(names, {header_key(name): key for key, spellings in names.items() for name in spellings})

    def key_of(self, name: str) -> str | None:
        return self._keys.get(header_key(name))

    def recognise(self, header: str) -> tuple[str | None, str, str]:
        """The key, or None if it is unknown, then the name and the unit."""
        name, unit = split_header(header)
        if len(header) > _LONGEST_HEADER:
            return None, name, unit
        # `f (Fanning)` may be a name in its own right, but `D (m)` is never the name `Dm`.
        if not _is_unit(unit) and (key := self.key_of(header)):
            return key, _tidy(header), ""
        if key := self.key_of(name):
            return key, name, unit
        whole = _tidy(header)
        for gap in _BEFORE_UNIT.finditer(whole):
            before, after = whole[: gap.start()], whole[gap.end() :]
            if _is_unit(after) and (key := self.key_of(before)):
                return key, before, after.replace("_per_", "/").replace("_", "/")
        return None, name, unit

    def score(self, row: Sequence[object]) -> int:
        """How many different known columns the row names."""
        words = (cell for cell in row if isinstance(cell, str) and not cell[:1].isdigit() and cell)
        return len({self.recognise(cell)[0] for cell in words} - {None})

    def best_row(self, rows: Sequence[Sequence[object]]) -> tuple[int, int]:
        """The score and the index of the first row that names the most columns."""
        scores = [self.score(row) for row in rows] or [0]
        return max(scores), scores.index(max(scores))
