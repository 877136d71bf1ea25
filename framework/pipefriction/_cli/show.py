"""The `show` command."""

import json
from collections.abc import Mapping
from typing import Annotated, Any

import attrs
import typer

from pipefriction._base.errors import InputError
from pipefriction._base.names import unknown_name
from pipefriction._base.text import span_text
from pipefriction._cli.listing import ROUGHNESS_HEADINGS, ROUGHNESS_KEY, roughness_row
from pipefriction._cli.options import Debug, FormatOption, PluginFiles, Strict, load_registry
from pipefriction._cli.output import (
    Format,
    plugin_output_to_stderr,
    print_fields,
    print_record,
    print_result,
    print_rows,
)
from pipefriction._core.correlation import Correlation
from pipefriction._core.fitting import FittingModel, fitting_key
from pipefriction._core.record import Record
from pipefriction._core.registry import RECORD_KINDS, Registry, absence_advice
from pipefriction._core.roughness import RoughnessDatabase
from pipefriction._core.roughness_entry import name_words
from pipefriction._core.solver import Solver


def _for_fitting(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=f"For a fitting: {text}")


def show(
    name: Annotated[
        str,
        typer.Argument(metavar="NAME", help="A correlation, fitting, material, problem, database or model."),
    ],
    re: Annotated[str | None, _for_fitting("RE", "the pipe's Reynolds number.")] = None,
    diameter: Annotated[str | None, _for_fitting("LENGTH", "the pipe's bore, as '50 mm'.")] = None,
    nominal_size: Annotated[str | None, _for_fitting("SIZE", "the NPS or DN.")] = None,
    roughness: Annotated[str | None, _for_fitting("LENGTH", "the pipe's roughness.")] = None,
    darcy: Annotated[str | None, _for_fitting("F", "the pipe's friction factor.")] = None,
    other_diameter: Annotated[str | None, _for_fitting("LENGTH", "the bore on its far side.")] = None,
    seat_diameter: Annotated[str | None, _for_fitting("LENGTH", "the bore of its seat.")] = None,
    angle: Annotated[str | None, _for_fitting("ANGLE", "its full cone angle, as '30 deg'.")] = None,
    cv: Annotated[str | None, _for_fitting("N", "its Cv.")] = None,
    kv: Annotated[str | None, _for_fitting("N", "its Kv.")] = None,
    form: FormatOption = Format.table,
    plugin: PluginFiles = None,
    strict: Strict = False,
    debug: Debug = False,
) -> None:
    """Show all that is known of one thing."""
    registry = load_registry(plugin, strict)
    pipe = {
        "re": re,
        "diameter": diameter,
        "nominal_size": nominal_size,
        "roughness": roughness,
        "darcy": darcy,
    }
    own = {
        "other_diameter": other_diameter,
        "seat_diameter": seat_diameter,
        "angle": angle,
        "cv": cv,
        "kv": kv,
    }
    conditions = {key: value for key, value in (pipe | own).items() if value is not None}
    catalogues: list[Mapping[str, Record]] = [
        registry.correlations,
        registry.solvers,
        registry.fitting_models,
        registry.roughness_databases,
    ]
    record = next((catalogue[name] for catalogue in catalogues if name in catalogue), None)
    if record and not conditions:
        _show_record(record, registry, form)
        return
    if models := [model for model in registry.fitting_models.values() if fitting_key(name) in model.fittings]:
        _show_fitting(fitting_key(name), models, conditions, registry, form)
        return
    entries = [entry for database in registry.roughness_databases.values() for entry in database.entries]
    named = [
        entry for entry in entries if name_words(name) in map(name_words, (entry.material, *entry.aliases))
    ]
    if not record and not named:
        fittings = [fitting for model in registry.fitting_models.values() for fitting in model.fittings]
        names = [
            *(key for catalogue in catalogues for key in catalogue),
            *fittings,
            *(e.material for e in entries),
        ]
        advice = " ".join(dict.fromkeys(absence_advice(registry, kind) for kind in RECORD_KINDS))
        raise unknown_name("name", name, names, advice.strip())
    if conditions:
        raise InputError(
            f"--{next(iter(conditions)).replace('_', '-')} is for a fitting, and {name} is not one"
        )
    print_rows(list(map(roughness_row, named)), ROUGHNESS_HEADINGS, form)
    if form is Format.table:
        derived = [ROUGHNESS_KEY] * any(entry.basis == "geometric_mean" for entry in named)
        print_result(
            "\n".join(["", *derived, *dict.fromkeys(f"{entry.database}: {entry.source}" for entry in named)])
        )


def _show_fitting(
    fitting: str, models: list[FittingModel], conditions: dict[str, str], registry: Registry, form: Format
) -> None:
    from pipefriction._piping.losses import check_conditions, loss_coefficient

    check_conditions(fitting, conditions)  # Bad input is an error, and only what a model lacks is a remark.
    rows = []
    for model in models:
        kind, k, lack = model.fittings[fitting], None, ""
        try:
            with plugin_output_to_stderr():
                k = loss_coefficient(fitting, model, registry=registry, **conditions)
        except InputError as error:
            lack = (
                str(error)
                .removeprefix(f"{fitting} by the model {model.name} ")
                .removeprefix(f"fitting {fitting}: ")
            )
        remark = "; ".join(filter(None, [lack, kind.note]))
        rows.append({"model": model.name, "k": k, "refers_to": kind.refers_to, "remark": remark})
    if form is Format.table:
        print_result(f"{fitting}: {models[0].fittings[fitting].description}\n")
    print_rows(
        rows,
        {"model": "Model", "k": "K", "refers_to": "On the velocity in", "remark": "Remark"},
        form,
        digits=6,
    )


def _facts(record: Record) -> dict[str, Any]:
    if isinstance(record, Correlation):
        from pipefriction._ranking.measure.audit import audit
        from pipefriction._ranking.measure.cost import count_calls

        measured = audit(record)
        published = (
            "kind",
            "formula",
            "re",
            "rel_roughness",
            "citation",
            "doi",
            "unconfirmed",
            "reference",
            "note",
        )
        return {
            **{key: getattr(record, key) for key in published},
            "constants": record.constants,
            "calls": count_calls(record),
            "own_reference_max_error_pct": measured.max_error_pct,
            "claimed_error_pct": record.claimed_error_pct,
            "claim_holds": measured.claim_holds,
        }
    if isinstance(record, Solver):
        keys = [field.alias for field in attrs.fields(record.problem)]
        return {
            "keys": keys,
            "answer": record.answer,
            "example": {"problem": record.name, **(record.example or {})},
        }
    if isinstance(record, FittingModel):
        return {"source": record.source, "re": record.re, "fittings": sorted(record.fittings)}
    assert isinstance(record, RoughnessDatabase)
    return {"source": record.source, "materials": sorted({entry.material for entry in record.entries})}


_LABELS = {
    "re": "Re",
    "rel_roughness": "eps/D",
    "doi": "DOI",
    "reference": "Its Colebrook",
    "own_reference_max_error_pct": "Error in range %",
    "claimed_error_pct": "Claimed error %",
}


def _show_record(record: Record, registry: Registry, form: Format) -> None:
    plugin = registry.plugin_of(record)
    with plugin_output_to_stderr():
        facts = {
            "name": record.name,
            "aliases": record.aliases,
            "description": record.description,
            **_facts(record),
        }
    facts |= {"quirks": dict(record.quirks), "plugin": plugin and plugin.name}
    if form is not Format.table:
        print_record(facts, form)
        return
    example = facts.pop("example", {})
    print_fields(
        (_LABELS.get(key, key.replace("_", " ").capitalize()), _text(key, value))
        for key, value in facts.items()
    )
    if facts.get("formula") and facts["plugin"] in ("correlations", "pipefriction"):
        print_result("\nIn the formula e is eps/D, f is the Darcy factor and x is 1/sqrt(f).")
    if len(example) > 1:
        print("\nA problem file:\n", *(f"{key} = {_toml(value)}" for key, value in example.items()), sep="\n")


def _text(key: str, value: Any) -> Any:
    if key in ("re", "rel_roughness"):
        return span_text(value) if value else "not stated"
    if isinstance(value, dict):
        return "; ".join(f"{name}: {item}" for name, item in value.items())
    return ", ".join(value) if isinstance(value, list | tuple) else value


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    return (
        f"[{', '.join(map(_toml, value))}]"
        if isinstance(value, list | tuple)
        else json.dumps(value, default=str)
    )
