"""The fitting ids that the models share, and each model's table of constants."""

import functools
import math
from typing import Any

import pipefriction as pf
from pipefriction_data import read_rows

TURBULENT = (4e3, math.inf)
_ONE_WAY = ("entrance", "exit", "contraction", "expansion", "valve_check", "valve_stop_check", "valve_foot")


@functools.cache
def _descriptions() -> dict[str, str]:
    return {row["id"]: row["description"] for row in read_rows("fittings")}


@functools.cache
def table(model: str) -> dict[str, list[dict[str, str]]]:
    """A model's rows by fitting id. Only Crane has several for one id, one for each band of sizes."""
    rows: dict[str, list[dict[str, str]]] = {}
    for row in read_rows(f"fittings_{model}"):
        rows.setdefault(row["id"], []).append(row)
    return rows


def constants(model: str, fitting: pf.Fitting, *columns: str) -> list[float]:
    return [float(table(model)[fitting.id][0][column]) for column in columns]


def described(fitting_id: str, **facts: Any) -> pf.FittingType:
    return pf.FittingType(
        fitting_id, description=_descriptions()[fitting_id], one_way=fitting_id.startswith(_ONE_WAY), **facts
    )


def tabulated(model: str) -> list[pf.FittingType]:
    return [described(fitting_id, note=rows[0]["note"]) for fitting_id, rows in table(model).items()]
