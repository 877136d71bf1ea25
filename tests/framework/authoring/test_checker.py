"""The checker on deliberately broken plugins."""

import itertools
import math

import attrs
import numpy as np
import pytest

import pipefriction as pf
from pipefriction.testing import check_plugin, parametrize_with_checks

COUNTER = itertools.count()


def x(re, e, log=np.log10):
    return -1.8 * log((e / 3.7) ** 1.11 + 6.9 / re)


def f(re, e):
    return x(re, e) ** -2


def writes(re, e):
    e /= 3.7
    return (-1.8 * np.log10(e**1.11 + 6.9 / re)) ** -2


def complaints(plugin):
    return {
        one.check: (one.status, one.message)
        for one in check_plugin(plugin)
        if one.status in ("failed", "advice")
    }


SLIPS = [
    (lambda re, e: f(re, e) / 4, {}, "gives_friction_factor", "failed", "returns the Fanning factor"),
    (lambda re, e: 0.079 / re**0.25, {}, "gives_friction_factor", "failed", "returns the Fanning factor"),
    (
        lambda re, e: 16 / re,
        {"kind": "laminar", "re": (0, 2000)},
        "gives_friction_factor",
        "failed",
        "Fanning",
    ),
    (f, {"convention": "fanning"}, "gives_friction_factor", "failed", "returns the Darcy factor"),
    (lambda re, e: 4 * f(re, e), {}, "gives_friction_factor", "failed", "4 times"),
    (x, {}, "gives_friction_factor", "failed", "1/sqrt(f)"),
    (lambda re, e: x(re, e, np.log) ** -2, {}, "gives_friction_factor", "failed", "ln (np.log)"),
    (
        lambda re, e: x(re, e, math.log) ** -2,
        {"vectorized": False},
        "gives_friction_factor",
        "failed",
        "ln (np.log)",
    ),
    (
        lambda re, e: (2 * np.log10(e / 3.7 - 5.02 / re * np.log(e / 3.7 + 13 / re))) ** -2,
        {},
        "gives_friction_factor",
        "failed",
        "logarithm number 1",
    ),
    (lambda e, re: f(re, e), {}, "gives_friction_factor", "failed", "arguments swapped"),
    (lambda re, e: 100 * f(re, e), {}, "gives_friction_factor", "failed", "times the Darcy factor"),
    (lambda re, e: x(re, e, math.log10) ** -2, {}, "takes_arrays", "failed", "vectorized=False"),
    (lambda re, e: 64 / re if re < 2300 else f(re, e), {}, "takes_arrays", "failed", "vectorized=False"),
    (lambda re, e: f(re, e) + 0 * np.log(e), {}, "finite_and_positive", "failed", "not for smooth pipes"),
    (lambda re, e: f(re, e) * (re < 1e8), {}, "finite_and_positive", "failed", "Re 1e8"),
    (lambda re, e: f(re, e.mean()), {}, "arrays_match_points", "failed", "in an array"),
    (lambda re, e: f(re, e) + 1e-15 * next(COUNTER), {}, "repeatable", "failed", "differ"),
    (writes, {}, "leaves_input_alone", "failed", "writes to its input"),
    (f, {"claimed_error_pct": 1}, "claimed_error", "failed", "1.424 %"),
    (lambda re, e: pf.colebrook(re, e * 3.7 / 3.71), {}, "right_reference", "advice", "colebrook_1939_371"),
    (lambda re, e: f(re, e) * np.where(re > 1e6, 0.998, 1), {}, "no_jumps", "advice", "0.2 % at Re 1e6"),
    (lambda re, e: f(re, e) * np.where(e > 1e-3, 1.01, 1), {}, "no_jumps", "advice", "eps/D 0.001"),
    (lambda re, e: f(re, e) * (re / 1e5) ** 0.01, {}, "trends", "advice", "rises with Re"),
    (f, {"quirks": {"trends": "once"}}, "trends", "advice", "can go"),
    (f, {"quirks": {"trend": "misspelt"}}, "quirks", "failed", "Did you mean trends"),
]


@pytest.mark.parametrize(
    ("function", "facts", "check", "status", "words"), SLIPS, ids=[slip[-1] for slip in SLIPS]
)
def test_a_slip_is_named(function, facts, check, status, words):
    found = complaints(pf.correlation(function, **facts))[check]
    assert (found[0], words in found[1]) == (status, True), found


def test_sound_formulas_pass():
    assert complaints(f) == {}
    assert (
        complaints(
            pf.correlation(
                lambda re, e: x(re, e, math.log10) ** -2 / 4, convention="fanning", vectorized=False
            )
        )
        == {}
    )


def test_a_quirk_is_a_matter_of_the_record_and_not_of_its_name():
    tsal = pf.default_registry().correlations["tsal"]
    assert (complaints(tsal), list(complaints(attrs.evolve(tsal, quirks=None)))) == ({}, ["no_jumps"])


def database(*values, source="ours"):
    return pf.RoughnessDatabase(
        name="ours", source=source, entries=[pf.Roughness(material="a", value=v) for v in values]
    )


def model(function, fitting="widget"):
    return pf.FittingModel(name="ours", source="ours", function=function, fittings=[fitting])


@attrs.frozen
class Problem:
    length: object = pf.quantity("m")


@attrs.frozen
class Result:
    area: object = pf.output("m2")


def solver(function, answer="area"):
    return pf.Solver(
        name="ours",
        problem=Problem,
        function=lambda p, _: function(p.length),
        answer=answer,
        example={"length": 2},
    )


@pytest.mark.parametrize(
    ("record", "check"),
    [
        (database(), "has_entries"),
        (database(0.045), "plausible_values"),
        (database(1e-5, 2e-5), "every_entry_is_found"),
        (database(1e-5, source=""), "has_sources"),
        (model(lambda fitting, flow: 1 - flow.re / 1e6), "finite_and_not_negative"),
        (model(lambda fitting, flow: 1, pf.FittingType("valve", requires="cv")), "finite_and_not_negative"),
        (model(lambda fitting, flow: flow.re.max()), "arrays_match_points"),
        (model(lambda fitting, flow: next(COUNTER)), "repeatable"),
        (model(lambda fitting, flow: np.multiply(flow.re, 2, out=flow.re)), "leaves_input_alone"),
        (solver(lambda length: Result(length**2), answer="volume"), "solves_its_example"),
        (solver(lambda length: {"area": length**2}), "solves_its_example"),
        (solver(lambda length: Result(length * length.min())), "arrays_match_points"),
        (solver(lambda length: Result(length * next(COUNTER))), "repeatable"),
        (solver(Result, answer=()), "is_complete"),
    ],
)
def test_the_other_kinds(record, check):
    assert check in complaints(record)


def test_the_pytest_door_fails_as_the_command_does(file, cli):
    path = file(
        "import pipefriction as pf\nours = pf.correlation(lambda re, e: 0.079 / re**0.25, name='ours')\n"
    )
    checks = {str(check): check for check in parametrize_with_checks(path).args[1]}
    assert checks["ours-repeatable"]().status == "passed"
    with pytest.raises(AssertionError, match="Fanning"):
        checks["ours-gives_friction_factor"]()
    run = cli("check", path, "--format", "json")
    assert (run.code, [row["check"] for row in run.json if row["status"] == "failed"]) == (
        1,
        ["gives_friction_factor"],
    )


def test_a_plugin_that_does_not_load_fails(file, cli):
    run = cli("check", file("1 / 0"))
    assert (run.code, "ZeroDivisionError" in run.out) == (1, True)
    assert (cli("check", "absent.py").code, cli("check", "absent").code, cli("check", "fittings").code) == (
        2,
        2,
        0,
    )


def test_a_formula_that_cannot_run_is_not_told_of_other_slips():
    def writes_and_iterates(re, e):
        e /= 3.7
        return (2 * np.log10(e + 2.51 / re * -2 * np.log10(e + 2.51 / re * -2 * np.log10(e + 13 / re)))) ** -2

    assert "gives_friction_factor" not in complaints(pf.correlation(writes_and_iterates))


def test_a_record_that_no_hook_returns_is_pointed_out(file):
    source = (
        "import pipefriction as pf\n"
        "kept, lost = (pf.correlation(pf.colebrook, name=name) for name in ('kept', 'lost'))\n"
        "@pf.hookimpl\ndef pipefriction_correlations():\n    return [kept]\n"
    )
    assert complaints(file(source))["loads"] == ("advice", "no hook returns lost, so users will not see it")
