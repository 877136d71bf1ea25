"""`ranking.json`: writing it, and opening that of any release."""

import base64
import json
import math
from pathlib import Path
from typing import Any, TypeVar

import attrs
import numpy as np

from pipefriction._base.errors import InputError
from pipefriction._base.files import PathLike
from pipefriction._core.correlation import Span
from pipefriction._ranking.measure.data_results import MeasuredRanking
from pipefriction._ranking.measure.results import GridRanking, Plotted, Ranking
from pipefriction._tables.decoding import read_text

R = TypeVar("R", bound=Ranking)

# Raise this only together with a migration in `load_ranking`, and a stored file of the old version as a test.
FORMAT_VERSION = 1
_FORMATS = {GridRanking: "pipefriction.Comparison", MeasuredRanking: "pipefriction.Validation"}


def _packed(_: object, __: object, value: Any) -> Any:
    # A quarter of a million numbers that are only ever drawn would bury the ranking if written out.
    if isinstance(value, np.ndarray):
        return {"shape": value.shape, "float32": base64.b64encode(value.astype("<f4").tobytes()).decode()}
    return value


def _unpacked(stored: Any, _: object) -> Plotted:
    return np.frombuffer(base64.b64decode(stored["float32"], validate=True), "<f4").reshape(stored["shape"])


def _span(stored: Any, _: object) -> Span:
    low, high = stored
    return float(low), math.inf if high is None else float(high)


def document(record: Ranking, *, drawings: bool = True) -> dict[str, Any]:
    left_out = attrs.filters.exclude(*(() if drawings else ("error_maps", "sample")))
    fields = attrs.asdict(record, filter=left_out, value_serializer=_packed)
    return {"format": _FORMATS[type(record)], "format_version": FORMAT_VERSION, **fields}


def load_ranking(path: PathLike, kind: type[R]) -> R:
    import cattrs

    path = Path(path) / "ranking.json" if Path(path).is_dir() else Path(path)
    text = read_text(path)
    try:
        stored = json.loads(text)
    except (ValueError, RecursionError) as fault:
        raise InputError(f"{path} is not JSON: {fault}") from None
    form = stored.get("format") if isinstance(stored, dict) else None
    if form != _FORMATS[kind]:
        known = form in _FORMATS.values()
        raise InputError(
            f"{path} " + (f"must be opened with {form}.load" if known else "is not a saved ranking")
        )
    if type(version := stored.get("format_version")) is not int or version < 1:
        raise InputError(f"{path} is damaged: its format_version is {version!r:.20}")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version!r:.20}, and this release reads up to {FORMAT_VERSION}; "
            "upgrade pipefriction"
        )
    converter = cattrs.Converter()
    converter.register_structure_hook_func(lambda annotation: annotation == Plotted, _unpacked)
    converter.register_structure_hook_func(lambda annotation: annotation == Span, _span)
    try:
        record = converter.structure(stored, kind)
    except cattrs.BaseValidationError as fault:
        raise InputError(f"{path} is damaged: {'; '.join(cattrs.transform_error(fault)[:3])}") from None
    if not record.ranking or {score.name for score in record.ranking} != set(record.correlations):
        raise InputError(f"{path} is damaged: its ranking and its correlations do not have the same names")
    return record
