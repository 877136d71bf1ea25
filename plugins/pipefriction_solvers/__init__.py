"""The pipe-flow problems of the textbooks. `profiles` has the velocity profiles."""

from collections.abc import Iterator
from typing import Any

import pipefriction as pf

_WATER = {"density": "998 kg/m3", "viscosity": "1 cP"}
_PIPE = {"length": "100 m", "diameter": "50 mm", "roughness": "0.045 mm"}
_FLOW, _LOSS = {"flow_rate": "4 L/s"}, {"head_loss": "10 m"}


def _example(unknown: str = "", **keys: Any) -> dict[str, Any]:
    pipe = {key: value for key, value in _PIPE.items() if key != unknown}
    return {**keys, "fluid": _WATER, "pipes": [pipe]}


def _solver(
    name: str, module: str, problem: str, plot: str | None = "grade_lines", **facts: Any
) -> pf.Solver:
    # By name, so that loading the plugin imports neither scipy nor the piping records.
    return pf.Solver(
        name=name,
        problem=f"{__name__}._problems:{problem}",
        function=f"{__name__}.{module}:{name}",
        plot=plot and f"{__name__}._plots:{plot}",
        **facts,
    )


def _series_solver(name: str, description: str, example: dict[str, Any], *more: str) -> pf.Solver:
    return _solver(name, "_series", "Series", description=description, example=example, answer=(name, *more))


@pf.hookimpl
def pipefriction_solvers() -> Iterator[pf.Solver]:
    yield _series_solver(
        "head_loss",
        "The loss of pipes in series at a given flow.",
        _example(**_FLOW),
        "pressure_drop",
        "shaft_power",
    )
    yield _series_solver(
        "flow_rate", "The flow that a given head or pressure drives.", _example(**_LOSS), "velocity"
    )
    yield _series_solver(
        "diameter",
        "The bore for a flow and a loss, and the next standard size.",
        _example("diameter", **_FLOW, **_LOSS),
    )
    yield _series_solver(
        "length", "The length at which a flow uses up a head.", _example("length", **_FLOW, **_LOSS)
    )
    yield _series_solver(
        "roughness", "The roughness that explains a measured loss.", _example("roughness", **_FLOW, **_LOSS)
    )
    yield _series_solver(
        "viscosity",
        "Every viscosity that explains a measured loss.",
        _example(**_FLOW, **_LOSS) | {"fluid": {"density": _WATER["density"]}},
        "kinematic_viscosity",
    )
    yield _solver(
        "parallel",
        "_parallel",
        "Parallel",
        plot="branch_grade_lines",
        description="How a flow divides among branches, from the total flow or from the head.",
        answer=("flow_rate", "head_loss"),
        example={**_FLOW, "fluid": _WATER, "branches": [{"pipes": [_PIPE]}, {"pipes": [_PIPE | {"k": 20}]}]},
    )
    yield _solver(
        "operating_point",
        "_pump",
        "OperatingPoint",
        plot="pump_and_system",
        description="Where a pump's tabulated curve meets the system's.",
        answer=("flow_rate", "head", "efficiency", "shaft_power"),
        example=_example(pump={"flow_rate": ["0 L/s", "3 L/s", "6 L/s"], "head": ["15 m", "13 m", "6 m"]}),
    )
    yield _solver(
        "open_channel",
        "_channel",
        "OpenChannel",
        plot=None,
        description="Uniform flow with a free surface: flow from depth, or depth from flow.",
        answer=("depth", "flow_rate", "froude"),
        example={
            "flow_rate": "2 m3/s",
            "slope": 0.001,
            "roughness": "2 mm",
            "section": {"shape": "rectangle", "width": "3 m"},
            "fluid": _WATER,
        },
    )
    yield _solver(
        "wall_thickness",
        "_wall",
        "WallThickness",
        plot=None,
        description="The thin wall and the schedule number that hold a pressure.",
        answer=("wall_thickness", "schedule_number"),
        example={"pressure": "4 MPa", "allowable_stress": "100 MPa", "diameter": "100 mm"},
    )
