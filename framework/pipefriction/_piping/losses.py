"""Choosing the model that prices a fitting, and one fitting's loss coefficient."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import attrs
import numpy as np

from pipefriction._base.arrays import Array, Layout, as_numbers
from pipefriction._base.errors import InputError, UnknownNameError, warn_once_each
from pipefriction._base.names import unknown_name
from pipefriction._core.colebrook import COLEBROOK
from pipefriction._core.fitting import Fitting, FittingModel, FittingType, LocalFlow
from pipefriction._core.friction import FrictionLaw
from pipefriction._core.quantities import checked_si, output, refuse
from pipefriction._core.registry import Registry, absence_advice, default_registry
from pipefriction._piping.broadcasting import flattened, inputs_of
from pipefriction._piping.sizes import BORE_UNITS, as_nominal_size
from pipefriction._piping.structuring import structure

ModelChoice: TypeAlias = str | FittingModel | Iterable[str | FittingModel] | None

_DEFAULT_MODELS = ("darby_3k", "crane", "constant_k")
_LOCAL_UNITS = {"re": "", "diameter": "m", "nominal_size": "", "darcy": "", "roughness": "m"}


@attrs.frozen(kw_only=True)
class FittingLoss:
    """The K of one fitting, the model that gave it, and the bore whose velocity it multiplies."""

    id: str
    model: str
    count: Any = output()
    k: Any = output()
    diameter: Any = output("m", shown=BORE_UNITS)


def _misfit(fitting: Fitting, kind: FittingType) -> str:
    """Why a model that has this fitting cannot take it with these parameters; empty if it can."""
    if missing := [name for name in kind.requires if name not in fitting.parameters]:
        return f"needs {' and '.join(missing)}"
    surplus = [name for name in fitting.parameters if name not in (*kind.requires, *kind.accepts)]
    return f"takes no {' or '.join(surplus)}" if surplus else ""


def fitting_model_for(
    fitting: Fitting, model: ModelChoice = None, *, registry: Registry | None = None
) -> FittingModel:
    """The first of the models that prices the fitting. The default is darby_3k, crane, constant_k."""
    registry = registry or default_registry()
    model = _DEFAULT_MODELS if model is None else model
    names = list(model) if isinstance(model, Iterable) and not isinstance(model, str) else [model]
    if not names:
        raise InputError("the list of fitting models is empty")
    chosen = [name if isinstance(name, FittingModel) else registry.fitting_models[name] for name in names]
    for candidate in chosen:
        if fitting.id in candidate.fittings and not _misfit(fitting, candidate.fittings[fitting.id]):
            return candidate
    known = list(dict.fromkeys([*chosen, *registry.fitting_models.values()]))
    misfits = {m: _misfit(fitting, m.fittings[fitting.id]) for m in known if fitting.id in m.fittings}
    if not misfits:
        ids = sorted({name for other in known for name in other.fittings})
        advice = absence_advice(registry, FittingModel) or "`pipefriction list fittings` shows them all."
        raise unknown_name("fitting", fitting.id, ids, advice)
    able = ", ".join(other.name for other, misfit in misfits.items() if not misfit)
    if any(other in misfits for other in chosen) or not able:
        why = "; ".join(f"{m.name} {misfit}" for m, misfit in misfits.items() if m in chosen or not able)
        raise InputError(f"fitting {fitting.id}: {why}" + (f". These models take it: {able}" if able else ""))
    asked = " or ".join(other.name for other in chosen)
    raise UnknownNameError(f"fitting {fitting.id} is not in {asked}. These models have it: {able}")


def _local_values(**given: Any) -> dict[str, Any]:
    given = {name: value for name, value in given.items() if value is not None}
    if "darcy" in given and "roughness" in given:
        raise InputError("darcy and roughness are given together; give only one")
    if "nominal_size" in given:
        given["nominal_size"] = as_nominal_size(given["nominal_size"])
    return {
        name: checked_si(
            value, _LOCAL_UNITS[name], name, "non_negative" if name == "roughness" else "positive"
        )
        for name, value in given.items()
    }


def check_conditions(fitting: str, conditions: Mapping[str, Any]) -> None:
    """Refuse the values that `loss_coefficient` would refuse whatever the model."""
    _local_values(**{name: value for name, value in conditions.items() if name in _LOCAL_UNITS})
    structure(
        {"id": fitting, **{name: value for name, value in conditions.items() if name not in _LOCAL_UNITS}},
        Fitting,
    )


def fitting_loss(
    fitting: str | Fitting,
    model: ModelChoice = None,
    *,
    re: Any = None,
    diameter: Any = None,
    nominal_size: Any = None,
    darcy: Any = None,
    roughness: Any = None,
    registry: Registry | None = None,
    **parameters: Any,
) -> FittingLoss:
    """`loss_coefficient` as a record, which also names the model and the bore."""
    if isinstance(fitting, Fitting) and parameters:
        raise InputError(f"{', '.join(parameters)} must be given in the Fitting itself")
    described: Fitting = structure(
        fitting if isinstance(fitting, Fitting) else {"id": fitting, **parameters}, Fitting
    )
    chosen = fitting_model_for(described, model, registry=registry)
    local = _local_values(
        re=re, diameter=diameter, nominal_size=nominal_size, darcy=darcy, roughness=roughness
    )
    given = local | inputs_of(described)
    arrays = {name: as_numbers(value, name) for name, value in given.items()}
    layout = Layout.of(given, arrays)
    flat = {name: layout.flatten(array) for name, array in arrays.items()}
    flow = _local_flow({name: flat[name] for name in local})
    described = flattened(described, layout)

    known = ~np.isnan(sum(flat.values()))
    k = np.where(known, chosen.k(described, flow), np.nan)
    refuse(known & np.isnan(k), lambda _: _impossible(described, chosen))
    warn_once_each(chosen.warnings(described, flow))
    return FittingLoss(
        id=described.id,
        model=chosen.name,
        count=layout.restore(described.count.copy()),
        k=layout.restore(k),
        diameter=layout.restore(flat["diameter"].copy()) if "diameter" in flat else None,
    )


def _impossible(fitting: Fitting, model: FittingModel) -> str:
    hint = "; seat_diameter must not exceed the bore" if fitting.seat_diameter is not None else ""
    return f"{model.name} has no K for {fitting.id} as it is described{hint}"


def _local_flow(values: dict[str, Array]) -> LocalFlow:
    wall = values.pop("roughness", None)
    if wall is None:
        return LocalFlow(**values)  # type: ignore[arg-type]
    if "diameter" in values:
        refuse(
            wall >= values["diameter"] / 2,
            lambda at: f'roughness is {wall[at]:g} m, half the bore or more; did you mean "{wall[at]:g} mm"?',
        )
    return LocalFlow(**values, friction=lambda re, bore: FrictionLaw(COLEBROOK).darcy(re, wall / bore))


def loss_coefficient(fitting: str | Fitting, model: ModelChoice = None, **conditions: Any) -> Any:
    """The K of a fitting, on the velocity in the pipe of bore `diameter`: head loss = K V^2 / 2g.

    Args:
        model: a name or an ordered list; the first that has the fitting prices it.
        re, diameter, nominal_size, darcy or roughness: the pipe's, as far as the model needs them.
        count, angle, other_diameter, seat_diameter, cv, kv, k, bore: as in `Fitting`.
        registry: where the models are looked up.
    """
    loss = fitting_loss(fitting, model, **conditions)
    return loss.count * loss.k
