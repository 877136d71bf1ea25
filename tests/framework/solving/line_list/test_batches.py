"""Rows that differ share a call to the solver, and each still gets its own answer and warnings."""

import warnings

import numpy as np
import pytest

import pipefriction as pf
from pipefriction._solving.line_list import batches, solving

FITTINGS = ("elbow_90_threaded", "valve_globe", "entrance_sharp", "exit", "valve_check_swing", "valve_gate")
MATERIALS = ("commercial steel", "PVC", "cast iron", "galvanized iron")
HEADER = "Q,D,hL,L,Material,Fittings,Outlet,rho,mu\n"


def random_rows(count):
    random = np.random.default_rng(1)
    for index in range(count):
        chosen = random.permutation(FITTINGS)[: random.integers(0, 7)]
        yield {
            "flow": 10 ** random.uniform(-4, -1.5) * (-1 if index % 8 == 1 else 1),
            "diameter": random.uniform(0.03, 0.2) if index % 2 else None,
            "loss": None if index % 2 else random.uniform(1, 9),
            "material": str(random.choice(MATERIALS)),
            "fittings": {str(name): int(random.integers(1, 5)) for name in chosen},
        }


def as_text(rows):
    lines = (
        f"{row['flow']},{row['diameter'] or ''},{row['loss'] or ''},100,{row['material']},"
        + ";".join(f"{count} x {name}" for name, count in row["fittings"].items())
        + ",tank,998,1e-3\n"
        for row in rows
    )
    return HEADER + "".join(lines)


def solved_alone(row):
    pipe = {"length": 100, **{key: row[key] for key in ("diameter", "material", "fittings")}}
    with warnings.catch_warnings(action="ignore"):
        return pf.solve(
            "head_loss" if row["diameter"] else "diameter",
            flow_rate=row["flow"],
            head_loss=row["loss"],
            outlet="tank",
            roughness_range=False,
            fluid={"density": 998, "viscosity": 1e-3},
            pipes=[pipe],
        )


@pytest.fixture
def calls(monkeypatch):
    made, solve = [], solving.solve_silently
    monkeypatch.setattr(solving, "solve_silently", lambda *given: made.append(given) or solve(*given))
    return made


def test_each_row_gets_what_it_would_get_alone(solved, calls):
    given = list(random_rows(40))
    _, rows = solved(as_text(given))
    assert len(calls) == 2
    for row, found in zip(given, rows, strict=True):
        try:
            alone = solved_alone(row)
        except pf.NoSolutionError as error:
            assert str(error) in found["reason"]
            continue
        assert float(found["result_head_loss [m]"]) == pytest.approx(alone.head_loss, rel=1e-9)
        assert float(found["result_diameter [mm]"]) == pytest.approx(1e3 * alone.pipes[0].diameter, rel=1e-9)
        expected = sum(
            len(text.replace("pipes[0].", "").replace("pipes[0]: ", "")) + 2 for text in set(alone.warnings)
        )
        assert len(found["warning"]) == max(expected - 2, 0), (found["warning"], alone.warnings)


def test_many_kinds_of_fitting_are_parted_into_several_calls(solved, calls, monkeypatch):
    text = as_text(random_rows(12))
    _, together = solved(text)
    monkeypatch.setattr(batches, "_MAX_FITTINGS", 3)
    _, parted = solved(text)
    assert len(calls) > 4
    for one, other in zip(together, parted, strict=True):
        assert float(one["result_re"] or 0) == pytest.approx(float(other["result_re"] or 0), rel=1e-9)


def test_a_bad_name_spoils_only_its_own_row_and_costs_few_calls(solved, calls):
    given = [row | {"flow": abs(row["flow"])} for row in random_rows(60)]
    given[7]["fittings"]["valve_glob"] = 1
    given[20]["material"] = "banana"
    _, rows = solved(as_text(given))
    assert [index for index, row in enumerate(rows) if row["reason"]] == [7, 20]
    assert "valve_globe" in rows[7]["reason"]
    assert "column 'Material'" in rows[20]["reason"]
    assert len(calls) < 8


def test_a_fault_of_every_row_is_found_at_once(solved, calls):
    _, rows = solved(as_text(random_rows(60)).replace(",1e-3\n", ",\n"))
    assert all("viscosity is missing" in row["reason"] for row in rows)
    assert len(calls) <= 4


def test_each_row_has_its_own_temperature(solved):
    pytest.importorskip("CoolProp")
    _, rows = solved(
        "V,D,L,eps,Fluid,Temp [degC]\n" + "".join(f"1,0.1,1,0,water,{t}\n" for t in (20, -5, 80))
    )
    # The kinematic viscosities of the steam tables.
    assert float(rows[0]["result_re"]) == pytest.approx(0.1 / 1.0034e-6, rel=1e-4)
    assert "frozen" in rows[1]["reason"]
    assert float(rows[2]["result_re"]) == pytest.approx(0.1 / 0.36433e-6, rel=1e-4)
