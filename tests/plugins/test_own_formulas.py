"""This project's own formulas meet their stated figures, and are marked as what they are."""

import runpy

import mpmath
import numpy as np
import pytest

import pipefriction as pf

RECORDS = pf.default_registry().correlations
# Calls, the most operations, the largest error in per cent, and the best published formula of its kind.
TARGETS = {
    "pipefriction_0log": (0, 20, 0.017, "praks_brkic_2019"),
    "pipefriction_short": (1, 12, 0.030, "brkic_praks_2019_pade_2"),
    "pipefriction_1log": (1, 17, 0.0026, "brkic_praks_2019_pade_2"),
    "pipefriction_2log": (2, 20, 6e-7, "vatankhah_2019_1"),
    "pipefriction_exact": (2, 30, 3e-13, "clamond_2009"),
}
each_formula = pytest.mark.parametrize("name", TARGETS)


@each_formula
def test_cost_and_error(name, ranking):
    calls, operations, error_pct, _ = TARGETS[name]
    row = ranking.table.loc[name]
    assert row.calls == calls
    assert row.operations <= operations
    assert row.max_error_pct <= error_pct


@each_formula
def test_error_against_a_root_with_many_digits(name):
    random = np.random.default_rng(1)
    re = np.exp(random.uniform(np.log(4e3), np.log(1e8), 60))
    e = np.where(np.arange(60) < 10, 0, np.exp(random.uniform(np.log(1e-10), np.log(0.05), 60)))

    def exact(re, e):
        rough, viscous = mpmath.mpf(e) / mpmath.mpf("3.7"), mpmath.mpf("2.51") / re
        return float(mpmath.findroot(lambda x: x + 2 * mpmath.log10(rough + viscous * x), 7) ** -2)

    with mpmath.workdps(30):
        expected = list(map(exact, re, e))
    np.testing.assert_allclose(RECORDS[name](re, e), expected, rtol=TARGETS[name][2] / 100)


@pytest.mark.parametrize("name", ["pipefriction_0log", "pipefriction_1log", "pipefriction_2log"])
def test_the_rival_named_is_the_best_published_and_is_beaten(name, ranking):
    table, (calls, _, _, rival) = ranking.table, TARGETS[name]
    published = table[(table.kind == "explicit") & (table.calls == calls) & ~table.index.isin(TARGETS)]
    assert published.own_reference_max_error_pct.idxmin() == rival
    assert table.max_error_pct[name] < table.own_reference_max_error_pct[rival]
    assert table.operations[name] < table.operations[rival]


@each_formula
def test_it_is_marked_as_our_own(name):
    record = RECORDS[name]
    assert record.peer_reviewed is False
    assert "not peer reviewed" in record.citation
    assert TARGETS[name][3] in record.note


@pytest.mark.parametrize("name", ["pipefriction_0log", "pipefriction_short", "pipefriction_1log"])
def test_a_proof_bounds_it(name):
    proof = pf.prove(name)
    assert proof.status == "bounded"
    assert proof.upper_pct < 1.02 * TARGETS[name][2]


def test_the_script_reaches_the_stated_error(root):
    refitted = runpy.run_path(root / "docs" / "refit_own_formulas.py")["refitted"]("pipefriction_1log")
    assert pf.compare([refitted], pf.Grid(points=400)).table.max_error_pct.iloc[0] < 0.0026
