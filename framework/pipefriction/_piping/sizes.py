"""Standard steel pipe sizes: ASME B36.10M and B36.19M."""

import functools
import re
from contextlib import suppress
from fractions import Fraction
from typing import Any

import attrs
import numpy as np

from pipefriction._base.arrays import Array, Layout, as_numbers, is_quantity
from pipefriction._base.errors import InputError, NoSolutionError, UnknownNameError
from pipefriction._base.units import split_number
from pipefriction._core.quantities import checked_si, output, refuse
from pipefriction_data import read_rows

BORE_UNITS = ("mm", "in")


@attrs.frozen(kw_only=True)
class PipeSize:
    """One size and schedule, or an array of sizes. Lengths are in m; `nominal_size` is the NPS."""

    nominal_size: Any = output()
    dn: Any = output()
    schedule: str
    standard: str
    outer_diameter: Any = output("m", shown=BORE_UNITS)
    wall: Any = output("m", shown=BORE_UNITS)
    inner_diameter: Any = output("m", shown=BORE_UNITS)


@functools.cache
def schedules() -> dict[str, Array]:
    """For each schedule, rows of NPS, DN, outer diameter, wall and bore, in rising size."""
    rows: dict[str, list[list[float]]] = {}
    for row in read_rows("pipe_sizes"):
        metres = [float(f"{row[column]}e-3") for column in ("outer_mm", "wall_mm", "bore_mm")]
        rows.setdefault(row["schedule"], []).append([float(row["nps"]), float(row["dn"]), *metres])
    ordered = sorted(rows, key=lambda name: (not name.isdigit(), name[0].isalpha(), len(name), name))
    return {name: np.array(rows[name]) for name in ordered}


@functools.cache
def _nps_by_dn() -> dict[float, float]:
    return {dn: nps for table in schedules().values() for nps, dn in table[:, :2].tolist()}


def size_text(nominal_size: float) -> str:
    """An NPS as the trade writes it: 1-1/2."""
    whole, part = divmod(Fraction(nominal_size), 1)
    return (
        "-".join(str(piece) for piece in (whole, part) if piece)
        if part.denominator <= 8
        else f"{nominal_size:g}"
    )


def schedule_name(schedule: Any) -> str:
    name = re.sub(r"^SCH(?:EDULE|ED)?\.?|[\s_-]|\.0$", "", str(schedule)[:40].strip().upper())
    if name not in schedules():
        raise UnknownNameError(f"schedule is {schedule!r:.40}; it must be one of {', '.join(schedules())}")
    return name


def _nps_of_text(text: str) -> float:
    tidy = text.strip().upper()
    with suppress(InputError, KeyError):
        number, rest = split_number(re.sub(r"^(DN|NPS)[\s_-]*", "", tidy))
        if tidy.startswith("DN") and not rest:
            return _nps_by_dn()[number]
        if not tidy.startswith("DN") and rest in ("", '"', "”", "″", "IN", "INCH"):
            return number
    raise InputError(
        f'nominal_size is {text!r:.60}; it must be an NPS such as "1-1/2", or a standard DN such as "DN50"'
    )


def as_nominal_size(size: Any) -> Any:
    """The NPS in inches of a number, of text such as "1-1/2" or "DN50", or of an array of either."""
    if isinstance(size, str):
        size = _nps_of_text(size)
    elif is_quantity(size):
        raise InputError(f'nominal_size is {size}; it is a designation and not a length, so give 2 or "DN50"')
    elif (items := np.asarray(size)).ndim and items.dtype.kind in "OU":
        sizes = [_nps_of_text(item) if isinstance(item, str) else item for item in items.ravel().tolist()]
        numbers = as_numbers(sizes, "nominal_size").reshape(items.shape)
        size = Layout.of({"nominal_size": size}, {"nominal_size": numbers}).restore(numbers.ravel())
    return checked_si(size, "", "nominal_size", "positive")


def _sizes(rows: Array, schedule: str, layout: Layout) -> PipeSize:
    nps, dn, outer, wall, bore = map(layout.restore, rows.T)
    return PipeSize(
        nominal_size=nps,
        dn=dn if layout.shape else int(dn),
        schedule=schedule,
        standard="ASME B36.19M" if re.fullmatch(r"\d+S", schedule) else "ASME B36.10M",
        outer_diameter=outer,
        wall=wall,
        inner_diameter=bore,
    )


def _first_at_least(table: Array, column: int, wanted: Array) -> Array:
    """The table's rows; a row of NaN where none is large enough, or nothing is wanted."""
    return np.vstack([table, np.full(5, np.nan)])[np.searchsorted(table[:, column], wanted)]


def _flat(name: str, value: Any) -> tuple[Array, Layout]:
    numbers = as_numbers(value, name)
    layout = Layout.of({name: value}, {name: numbers})
    return layout.flatten(numbers), layout


def pipe_size(nominal_size: Any, schedule: str | int = "40") -> PipeSize:
    """A standard pipe by NPS (2, "1-1/2", 1.5) or DN ("DN50"), and schedule (40, "xs", "10S")."""
    name = schedule_name(schedule)
    wanted, layout = _flat("nominal_size", as_nominal_size(nominal_size))
    rows = _first_at_least(schedules()[name], 0, wanted)
    refuse((rows[:, 0] != wanted) & ~np.isnan(wanted), lambda at: _no_such_size(wanted[at], name))
    return _sizes(rows, name, layout)


def _no_such_size(nps: float, schedule: str) -> str:
    if having := [name for name, table in schedules().items() if nps in table[:, 0]]:
        mend = f"that size comes in schedules {', '.join(having)}"
    else:
        mend = f"its sizes are NPS {', '.join(map(size_text, schedules()[schedule][:, 0]))}"
    dn = f'. For DN {nps:g}, write "DN{nps:g}"' if nps in _nps_by_dn() else ""
    return f"nominal_size is {size_text(nps)}, which schedule {schedule} does not have; {mend}{dn}"


def smallest_pipe_size(inner_diameter: Any, schedule: str | int = "40") -> PipeSize:
    """The smallest pipe of a schedule with at least this bore. In an array, NaN where there is none."""
    name = schedule_name(schedule)
    table = schedules()[name]
    wanted, layout = _flat("inner_diameter", checked_si(inner_diameter, "m", "inner_diameter", "positive"))
    # The slack keeps a bore that is a standard one, but for rounding, from going up a size.
    rows = _first_at_least(table, 4, wanted * (1 - 1e-9))
    if not layout.shape and np.isnan(rows[0, 0]):
        raise NoSolutionError(
            f"no pipe of schedule {name} has a bore of {wanted[0]:g} m; the largest is "
            f"NPS {size_text(table[-1, 0])}, with {table[-1, 4]:g} m"
        )
    return _sizes(rows, name, layout)
