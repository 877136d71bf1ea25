"""Every number of every table, as users get it.

The files in `expected/` were worked out from the copies that SOURCES.md names, without this package.
"""

import csv
from collections import Counter
from pathlib import Path

import pytest

import pipefriction as pf
from pipefriction._piping.size_series import all_series
from pipefriction_data import read_rows

pytestmark = pytest.mark.filterwarnings("ignore::pipefriction.RangeWarning")


def expected(name):
    with (Path(__file__).parent / "expected" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("model", ["darby_3k", "hooper_2k", "crane", "constant_k", "equivalent_length"])
def test_every_k(model):
    rows = [row for row in expected("fittings") if row["model"] == model]
    assert {row["id"] for row in rows} == {row["id"] for row in read_rows(f"fittings_{model}")}
    for row in rows:
        nps = float(row["nps"])
        # At this Re the laminar and the turbulent constants both count.
        k = pf.loss_coefficient(
            row["id"], model, re=5000, nominal_size=nps, diameter=0.0254 * nps, darcy=0.02
        )
        assert k == pytest.approx(float(row["k"]), rel=1e-9), row


@pytest.mark.parametrize(
    ("fitting", "sizes"),
    [("valve_butterfly", (2, 24)), ("valve_check_tilting_disc", (2, 48)), ("valve_gate", (0.5, 36))],
)
def test_the_sizes_that_crane_covers(fitting, sizes):
    assert pf.default_registry().fitting_models["crane"].fittings[fitting].nominal_sizes == sizes


def test_every_roughness():
    rows = expected("roughness")
    for row in rows:
        entry = pf.roughness(row["material"], row["condition"], row["database"])
        millimetres = [float(row[key]) for key in ("low_mm", "value_mm", "high_mm")]
        assert [1e3 * entry.low, 1e3 * entry.value, 1e3 * entry.high] == pytest.approx(millimetres), row
        assert entry.basis == row["basis"], row
    databases = pf.default_registry().roughness_databases
    for name, count in Counter(row["database"] for row in rows).items():
        assert len(databases[name].entries) == count


def test_every_fit_of_farshad():
    for row in expected("farshad_fit"):
        entry = pf.roughness(row["material"], database="farshad", diameter=0.254)
        assert 1e3 * entry.value == pytest.approx(float(row["mm_at_10_in"]), rel=1e-9), row


def test_every_pipe_size():
    rows = expected("sizes")
    assert len(rows) == sum(len(series.table) for series in all_series().values())
    for row in rows:
        size = pf.pipe_size(row["size"], row["series"])
        millimetres = [float(row[key]) for key in ("outer_mm", "wall_mm", "bore_mm")]
        assert [1e3 * size.outer_diameter, 1e3 * size.wall, 1e3 * size.inner_diameter] == pytest.approx(
            millimetres, rel=1e-12
        ), row
        assert size.standard == row["standard"], row
        if row["dn"]:
            assert size.dn == int(row["dn"]), row
        assert pf.smallest_pipe_size(size.inner_diameter, size.schedule) == size, row
