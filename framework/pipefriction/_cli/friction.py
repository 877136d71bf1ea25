"""The `friction` command."""

import math
from contextlib import suppress
from typing import Annotated, Any

import numpy as np
import typer

from pipefriction._base.errors import InputError, NoSolutionError
from pipefriction._cli.options import Debug, FormatOption, PluginFiles, Strict, load_registry
from pipefriction._cli.output import (
    Format,
    plugin_output_to_stderr,
    print_fields,
    print_record,
    print_table,
    say,
)
from pipefriction._core.colebrook import COLEBROOK, newton_steps
from pipefriction._core.friction import LAMINAR_LIMIT, TURBULENT_LIMIT, FrictionLaw, friction_factor
from pipefriction._core.registry import find_correlation


def _number(text: str, name: str) -> float:
    above, slash, below = text.partition("/")
    with suppress(ValueError, ZeroDivisionError):
        if not math.isnan(value := float(above) / (float(below) if slash else 1)):
            return value
    if text.startswith("-"):
        raise InputError(f"there is no option {text:.60}; `pipefriction friction --help` lists them")
    raise InputError(f"{name} is {text!r:.60}; it must be a number such as 1e5, or a ratio such as 0.26/12.7")


def friction(
    re: Annotated[str, typer.Argument(metavar="RE", help="The Reynolds number.")],
    rel_roughness: Annotated[
        str, typer.Argument(metavar="[REL_ROUGHNESS]", help="Roughness over diameter, as 0.02 or 0.26/13.")
    ] = "0",
    correlation: Annotated[
        str, typer.Option(metavar="NAME", help="The law for turbulent flow.")
    ] = "colebrook",
    fanning: Annotated[
        bool, typer.Option("--fanning", help="Give the Fanning factor, a quarter of Darcy's.")
    ] = False,
    transition: Annotated[
        str,
        typer.Option(
            metavar="interpolate|laminar|turbulent|raise", help="What holds between the two limits."
        ),
    ] = "interpolate",
    laminar_limit: Annotated[
        float, typer.Option(metavar="RE", help="Where laminar flow ends.")
    ] = LAMINAR_LIMIT,
    turbulent_limit: Annotated[
        float, typer.Option(metavar="RE", help="Where turbulence begins.")
    ] = TURBULENT_LIMIT,
    trace: Annotated[
        bool, typer.Option("--trace", help="Show Newton-Raphson steps on Colebrook's equation.")
    ] = False,
    start: Annotated[
        float, typer.Option(metavar="F", help="The Darcy factor that --trace starts from.")
    ] = 0.05,
    form: FormatOption = Format.table,
    plugin: PluginFiles = None,
    strict: Strict = False,
    debug: Debug = False,
) -> None:
    """The friction factor at one Reynolds number."""
    point = _number(re, "re"), _number(rel_roughness, "rel_roughness")
    registry = load_registry(plugin, strict) if plugin or strict or correlation != "colebrook" else None
    record = find_correlation(correlation, registry)
    rules: dict[str, Any] = {
        "transition": transition,
        "laminar_limit": laminar_limit,
        "turbulent_limit": turbulent_limit,
    }
    with plugin_output_to_stderr():
        darcy = friction_factor(*point, correlation=record, **rules)
    if math.isnan(darcy):
        raise NoSolutionError(f"{record.name} has no value here")
    regime = FrictionLaw(record, **rules).regime(np.array([point[0]]))[0]
    result = {
        "friction_factor": darcy / 4 if fanning else darcy,
        "convention": "fanning" if fanning else "darcy",
        "darcy": darcy,
        "fanning": darcy / 4,
        "re": point[0],
        "rel_roughness": point[1],
        "regime": regime,
        "correlation": record.name,
    }
    if trace:
        if record is not COLEBROOK:
            raise InputError("--trace shows the steps on Colebrook's equation; leave out --correlation")
        if not (1e-4 <= start <= 10 and 1 <= point[0] <= 1e30):
            raise InputError("--trace needs a --start from 1e-4 to 10, and Re from 1 to 1e30")
        steps = enumerate(newton_steps(*point, start))
        result["trace"] = [
            {"step": n, "darcy": f, "residual": miss, "slope": slope} for n, (f, miss, slope) in steps
        ]
    if form is not Format.table:
        print_record(result, form)
        return
    law = "64/Re" if regime == "laminar" and record.kind != "all_regime" else record.name
    title = f"{'Fanning' if fanning else 'Darcy'} friction factor"
    print_fields([(title, result["friction_factor"]), ("Regime", regime), ("Law", law)], digits=8)
    if trace:
        say("\nNewton-Raphson on F = 1/sqrt(f) + 2 log10((eps/D)/3.7 + 2.51/(Re sqrt(f))):\n")
        rows = [step | {"darcy": f"{step['darcy']:.6f}"} for step in result["trace"]]
        print_table(rows, {"step": "Step", "darcy": "Darcy f", "residual": "F", "slope": "dF/df"}, digits=5)
        if regime != "turbulent":
            say("\nThe flow is not turbulent, so this root is not its friction factor.")
