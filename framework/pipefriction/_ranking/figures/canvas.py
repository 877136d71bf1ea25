"""What every figure shares: its style, safe labels, and how it is saved."""

import io
import re
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from pipefriction._base.files import PathLike, check_writable_file, staged_file
from pipefriction._base.text import one_line

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = "Ds^vPX<>"
RE_LABEL = "Reynolds number, Re"
ROUGHNESS_LABEL = "Relative roughness, ε/D"

_STYLE: dict[str, Any] = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.axisbelow": True,
    "grid.color": "0.88",
    "grid.linewidth": 0.5,
    "legend.fontsize": 8,
    "legend.edgecolor": "0.8",
    "legend.framealpha": 0.95,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,  # Journals refuse Type 3 fonts.
    "ps.fonttype": 42,
    "svg.hashsalt": "pipefriction",
}
# No dates, so that two runs give the same bytes.
_METADATA: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": None, "eps": None}
_PATH = re.compile(rb'<path d="[^"]*"')
_SURPLUS_DIGITS = re.compile(rb"(\.\d\d)\d+")


@contextmanager
def styled() -> Iterator[None]:
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing|Matplotlib currently does not support")
        yield


class Canvas(Figure):
    """A figure that keeps its style when it is saved, and that a notebook shows without pyplot."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with styled():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        return rendered(self, "png", dpi=110)


def label(text: str, longest: int = 48) -> str:
    """A user's text as it is, never as mathematics."""
    text = one_line(text)
    return (text if len(text) <= longest else text[: longest - 1] + "…").replace("$", r"\$")


def add_legend(owner: Axes | Figure, handles: Iterable[Artist], texts: Collection[str], **style: Any) -> None:
    # Matplotlib leaves out a label that starts with an underscore, so the texts are set afterwards.
    legend = owner.legend(list(handles), ["-"] * len(texts), **style)
    for drawn, text in zip(legend.get_texts(), texts, strict=True):
        drawn.set_text(text)


def rendered(figure: Figure, form: str, **options: Any) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=form, metadata=_METADATA[form], **options)
    if form != "svg":
        return buffer.getvalue()
    # Coordinates to a hundredth of a point, which halves the file.
    return _PATH.sub(lambda path: _SURPLUS_DIGITS.sub(rb"\1", path[0]), buffer.getvalue())


def power_of_ten(exponent: int) -> str:
    """In plain text, which is drawn many times faster than mathematics."""
    return "10" + str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def check_figure_target(path: PathLike) -> str:
    """The file's format. Call it before long work."""
    check_writable_file(path, [f".{form}" for form in _METADATA])
    return Path(path).suffix.lower().lstrip(".")


def save_figure(figure: Figure, path: PathLike) -> None:
    data = rendered(figure, check_figure_target(path))
    with staged_file(path) as scratch:
        scratch.write_bytes(data)
