"""Each bundled formula against its own display text in mpmath, and against figures computed elsewhere."""

import csv
import re as regex
from decimal import Decimal
from pathlib import Path

import mpmath
import numpy as np
import pytest

import pipefriction as pf

RECORDS = pf.default_registry().correlations
MAXIMA = list(
    csv.DictReader(
        Path(__file__).with_name("catalogue_maxima.csv").read_text(encoding="utf-8").splitlines()[1:]
    )
)
FUNCTIONS = {
    "ln": mpmath.log,
    "log10": mpmath.log10,
    "exp": mpmath.exp,
    "sqrt": mpmath.sqrt,
    "mpf": mpmath.mpf,
}


def by_display_formula(formula, re, e):
    names = {
        **FUNCTIONS,
        "where": lambda test, a, b: a if test else b,
        "Re": mpmath.mpf(re),
        "e": mpmath.mpf(e),
    }
    exact = regex.sub(r"(?<![\w.])(\d[\d.]*(?:e\d+)?)", r"mpf('\1')", formula).replace("^", "**")
    for step in exact.split("; "):
        left, right = step.split(" = ")
        if "sqrt(f_F)" in left:
            names["f_F"] = (
                mpmath.findroot(lambda x, text=right: x - eval(text, names | {"f_F": x**-2}), 14) ** -2
            )
        elif left == "x" and regex.search(r"\bx\b", right):
            names["x"] = mpmath.findroot(lambda x, text=right: x - eval(text, names | {"x": x}), 7)
        else:
            names[left] = eval(right, names)
    return float(names["f"] if "f" in names else names["x"] ** -2)


def test_the_catalogue_is_whole():
    assert len(RECORDS) == 70 + 3 + 1
    assert all(record.citation and record.formula and record.description for record in RECORDS.values())


@pytest.mark.parametrize("name", RECORDS)
def test_the_code_computes_the_formula_that_it_displays(name):
    record = RECORDS[name]
    points = [
        (4e3, 1e-6),
        (1.1e4, 0.05),
        (1e5, 1e-4),
        (2.9e6, 0.0019),
        *[(3000, 0.01)] * (record.kind == "all_regime"),
    ]
    with mpmath.workdps(50):
        expected = [by_display_formula(record.formula, *point) for point in points]
    np.testing.assert_allclose(record(*np.transpose(points)), expected, rtol=1e-12)


def test_the_catalogues_own_values(outside_data):
    with (outside_data / "correlation_values.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 350
    for row in rows:
        found = RECORDS[row["id"]](float(row["re"]), float(row["rel_roughness"]))
        assert found == pytest.approx(float(row["darcy"]), rel=1e-12, abs=0), row


@pytest.mark.parametrize("name", RECORDS)
def test_limits_give_no_numpy_warning(name):
    record = RECORDS[name]
    re_axis = np.geomspace(1e-30 if record.kind in ("all_regime", "laminar") else 4e3, 1e20, 60)
    if name in ("papaevangelou_2010", "li_seem_li_2011"):  # Polynomials in log Re, with no limit.
        re_axis = re_axis[re_axis < 1e12]
    re, e = (axis.ravel() for axis in np.meshgrid(re_axis, [0, 1e-8, 1e-3, 0.05]))
    assert np.isfinite(record.function(re, e)).all()  # A RuntimeWarning is an error in this suite.


@pytest.fixture(scope="module")
def tables(ranking):
    def table(domain, rel_roughness):
        names = [row["name"] for row in MAXIMA if row["domain"] == domain]
        return pf.compare(names, pf.Grid(rel_roughness=rel_roughness)).table

    return {"whole": ranking.table, "smooth": table("smooth", (0, 0)), "rough": table("rough", (1e-8, 0.05))}


@pytest.mark.parametrize("row", MAXIMA, ids=lambda row: row["name"])
def test_maxima_and_calls_reproduce_the_catalogue(row, tables):
    found = tables[row["domain"]].loc[row["name"]]
    columns = {
        "against_3_7": "max_error_pct",
        "against_3_71": "other_reference_max_error_pct",
        "in_range": "in_range_max_error_pct",
    }
    for theirs, ours in columns.items():
        if row[theirs]:
            third_digit = 10.0 ** (Decimal(row[theirs]).adjusted() - 2) if float(row[theirs]) else 0
            assert found[ours] == pytest.approx(float(row[theirs]), abs=0.6 * third_digit + 1e-12)
    assert str(found.calls).replace("<NA>", "") == row["calls"]


def test_the_textbooks_check_values():
    re = [4e3, 1e4, 1e5, 1e6, 1e7, 1e8]
    assert RECORDS["nikuradse_1932"](re) == pytest.approx(
        [0.0399, 0.0309, 0.0180, 0.0116, 0.0081, 0.0059], abs=5e-5
    )
    rough = RECORDS["von_karman"](1e8, [1e-5, 1e-4, 1e-3, 0.01, 0.05])
    assert rough == pytest.approx([0.00806, 0.0120, 0.0196, 0.0379, 0.0716], rel=2.5e-3)


def test_the_audit_reproduces_the_papers(ranking):
    table = ranking.table
    for name, claim in {
        "offor_alabi_2016": 0.0664,
        "praks_brkic_2020": 0.0012,
        "praks_brkic_2019": 0.866,
    }.items():
        assert table.own_reference_max_error_pct[name] == pytest.approx(claim, rel=5e-3)
    assert list(table.index[table.claim_holds.eq(False)]) == ["serghides_1984_1"]
    assert table.max_error_pct["shacham_1980_fanning"] == pytest.approx(0.88, abs=0.005)
    assert "pole" in table.note["serghides_1984_2"]
