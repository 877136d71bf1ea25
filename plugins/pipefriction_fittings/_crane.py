"""Crane's method: K is a multiple of fT, which depends on the nominal size and never on the flow."""

import functools
from typing import Any

import numpy as np

import pipefriction as pf
from pipefriction_data import read_rows
from pipefriction_fittings._bore_changes import BORE_CHANGES, bore_change, cone, small_and_large
from pipefriction_fittings._catalogue import PRIORITIES, TURBULENT, described, table

_TAPERED_SEATS = ("valve_gate", "valve_ball")
_GLOBE_SEATS = (
    "valve_globe",
    "valve_globe_y",
    "valve_angle_90",
    "valve_angle_90_clear",
    "valve_check_lift",
    "valve_check_lift_y",
)
# Flow in m3/s, and pressure drop in Pa, for a coefficient of 1. Both are defined on water at 15 degC.
_FLOW_COEFFICIENTS = {"cv": (3.785411784e-3 / 60, 6894.757293168), "kv": (1 / 3600, 1e5)}
_WATER_DENSITY = 999.1


@functools.cache
def _ft_by_size() -> tuple[list[float], list[float]]:
    rows = read_rows("crane_ft")
    return [float(row["nps"]) for row in rows], [float(row["ft"]) for row in rows]


def _full_bore(fitting: pf.Fitting, flow: pf.LocalFlow) -> Any:
    rows = table("crane")[fitting.id]
    if rows[0]["k"]:
        return float(rows[0]["k"])
    multiple: Any = float(rows[0]["times_ft"])
    if len(rows) > 1:
        # Straight between the bands, so that K has no step while a diameter is being solved for.
        edges = [
            (float(row[edge]), float(row["times_ft"])) for row in rows for edge in ("from_nps", "to_nps")
        ]
        multiple = np.interp(flow.nominal_size, *np.transpose(edges))
    return multiple * np.interp(flow.nominal_size, *_ft_by_size())


def _contraction(beta: Any, sine: Any, gentle: Any) -> Any:
    return np.where(gentle, 0.8 * sine, 0.5 * np.sqrt(sine)) * (1 - beta**2)


def _expansion(beta: Any, sine: Any, gentle: Any) -> Any:
    return np.where(gentle, 2.6 * sine, 1) * (1 - beta**2) ** 2


def _reduced_bore(fitting: pf.Fitting, flow: pf.LocalFlow) -> Any:
    beta = fitting.seat_diameter / flow.diameter
    seat = _contraction(beta, *cone(fitting)) + _expansion(beta, *cone(fitting))
    if fitting.id in _GLOBE_SEATS:
        seat = beta * seat
    return np.where(beta <= 1 + 1e-12, (_full_bore(fitting, flow) + seat) / beta**4, np.nan)


def _k(fitting: pf.Fitting, flow: pf.LocalFlow) -> Any:
    if fitting.id in BORE_CHANGES:
        small, large = small_and_large(fitting, flow)
        formula = _contraction if fitting.id == "contraction" else _expansion
        return formula(small / large, *cone(fitting)) * (flow.diameter / small) ** 4
    if (coefficient := fitting.id.removeprefix("valve_")) in _FLOW_COEFFICIENTS:
        flow_rate, pressure_drop = _FLOW_COEFFICIENTS[coefficient]
        velocity = getattr(fitting, coefficient) * flow_rate / (np.pi / 4 * flow.diameter**2)
        return 2 * pressure_drop / (_WATER_DENSITY * velocity**2)
    if fitting.seat_diameter is not None:
        return _reduced_bore(fitting, flow)
    if fitting.angle is not None:
        raise pf.InputError("takes angle only with seat_diameter: it is the taper down to the seat")
    return _full_bore(fitting, flow)


def _tabulated(fitting_id: str, rows: list[dict[str, str]]) -> pf.FittingType:
    sizes = _ft_by_size()[0]
    covered = (float(rows[0]["from_nps"] or sizes[0]), float(rows[-1]["to_nps"] or sizes[-1]))
    accepts = []
    if fitting_id in _TAPERED_SEATS:
        accepts = ["seat_diameter", "angle"]
    elif fitting_id in _GLOBE_SEATS:
        accepts = ["seat_diameter"]
    return described(
        fitting_id,
        accepts=accepts,
        limits="seat_diameter must not exceed the bore" if accepts else "",
        nominal_sizes=None if rows[0]["k"] else covered,
        note=rows[0]["note"],
    )


def _fittings() -> list[pf.FittingType]:
    return [
        *(_tabulated(*item) for item in table("crane").items()),
        *map(bore_change, BORE_CHANGES),
        *(described(f"valve_{name}", requires=name, example={name: 40}) for name in _FLOW_COEFFICIENTS),
    ]


MODEL = pf.FittingModel(
    name="crane",
    description="K = n fT, with fT by nominal size. The widest choice of valves; turbulent flow only.",
    source="Crane Co., Technical Paper 410, 2009",
    function=_k,
    fittings=_fittings,
    re=TURBULENT,
    priority=PRIORITIES["crane"],
)
