"""The checker on deliberately broken plugins."""

import itertools
import math
import pickle

import attrs
import numpy as np
import pytest

import pipefriction as pf
from pipefriction._authoring.checks.collecting import checks_for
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


MISTAKES = [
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
    ("function", "facts", "check", "status", "words"), MISTAKES, ids=[case[-1] for case in MISTAKES]
)
def test_a_mistake_is_named(function, facts, check, status, words):
    found_status, message = complaints(pf.correlation(function, **facts))[check]
    assert found_status == status
    assert words in message


HAALAND = "x = -1.8*log10((e/3.7)^1.11 + 6.9/Re)"


def status_of(check, record):
    return next(one for one in checks_for(record) if one.name == check).run().status


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (HAALAND, "passed"),
        (HAALAND.replace("6.9", "6.9001"), "failed"),
        (HAALAND.replace("x =", "f ="), "failed"),
        (HAALAND + " + where(Re > 5e7, 0.001, 0)", "failed"),
        (HAALAND + " + 0*ln(e)", "passed"),
        (HAALAND + " + 0*ln(-Re)", "failed"),
        (r"\frac{1}{\sqrt f} = \ldots", "skipped"),
        ("", "skipped"),
    ],
)
def test_the_text_is_compared_with_the_code(text, status):
    assert status_of("text_matches_code", pf.correlation(f, formula=text)) == status


@pytest.mark.parametrize(
    ("text", "status"),
    [("f = a/Re", "passed"), ("f = 64/Re", "passed"), ("f_F = 16/Re", "passed"), ("f_F = 4/Re", "failed")],
)
def test_the_text_may_name_constants_and_either_factor(text, status):
    record = pf.correlation(lambda re, e, *, a=16.0: a / re, formula=text, convention="fanning")
    assert status_of("text_matches_code", record) == status


@pytest.mark.parametrize(
    ("claim", "domain", "status"),
    [
        (1.4, {}, "passed"),
        ("1.40", {}, "failed"),
        ("1.42 %", {}, "passed"),
        ("0.3", {}, "failed"),
        ("0.3", {"claimed_re": (1e7, 1e8), "claimed_rel_roughness": (0.01, 0.05)}, "passed"),
    ],
)
def test_a_claim_holds_to_its_digits_on_its_domain(claim, domain, status):
    record = attrs.evolve(pf.correlation(f, claimed_error_pct=claim, **domain), name="renamed")
    assert status_of("claimed_error", pickle.loads(pickle.dumps(record))) == status


@pytest.mark.parametrize("claim", [0, "-1", "about 1", "1,5", True, math.inf])
def test_a_claim_must_be_a_positive_number(claim):
    with pytest.raises(pf.InputError, match="claimed_error_pct"):
        pf.correlation(f, claimed_error_pct=claim)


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
    assert complaints(tsal) == {}
    assert list(complaints(attrs.evolve(tsal, quirks=None))) == ["no_jumps"]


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


def test_pytest_and_the_command_find_the_same_fault(file, cli):
    path = file(
        "import pipefriction as pf\nours = pf.correlation(lambda re, e: 0.079 / re**0.25, name='ours')\n"
    )
    checks = {str(check): check for check in parametrize_with_checks(path).args[1]}
    assert checks["ours-repeatable"]().status == "passed"
    with pytest.raises(AssertionError, match="Fanning"):
        checks["ours-gives_friction_factor"]()
    run = cli("check", path, "--format", "json")
    assert run.code == 1
    assert [row["check"] for row in run.json if row["status"] == "failed"] == ["gives_friction_factor"]


def test_a_plugin_that_does_not_load_fails(file, cli):
    run = cli("check", file("1 / 0"))
    assert run.code == 1
    assert "ZeroDivisionError" in run.out
    assert cli("check", "absent.py").code == 2
    assert cli("check", "absent").code == 2
    assert cli("check", "fittings").code == 0


def test_a_formula_that_cannot_run_is_not_told_of_other_mistakes():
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
