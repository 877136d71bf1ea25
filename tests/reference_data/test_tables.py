"""Every row of every table."""

from importlib import resources

import pytest

import pipefriction as pf
from pipefriction_data import read_rows

FILES = resources.files("pipefriction_data")
TABLES = sorted(file.name.removesuffix(".csv") for file in FILES.iterdir() if file.name.endswith(".csv"))


@pytest.mark.parametrize("table", TABLES)
def test_a_table_is_credited_and_rectangular(table):
    assert f"`{table}.csv`" in FILES.joinpath("SOURCES.md").read_text(encoding="utf-8")
    assert all(None not in row and None not in row.values() for row in read_rows(table))


@pytest.mark.parametrize("table", ["pipe_sizes", "pipe_sizes_copper_plastic"])
def test_bore_is_outside_less_two_walls(table):
    for row in read_rows(table):
        bore = float(row["outer_mm"]) - 2 * float(row["wall_mm"])
        assert float(row["bore_mm"]) == pytest.approx(bore, abs=1e-3), row


def test_a_plastic_wall_is_its_outer_diameter_over_the_sdr():
    for row in read_rows("pipe_sizes_copper_plastic"):
        if row["series"].startswith("PE SDR"):
            sdr = float(row["series"].split()[-1])
            assert float(row["wall_mm"]) == pytest.approx(float(row["outer_mm"]) / sdr, rel=0.04), row


def test_a_size_has_one_dn_in_every_series():
    steel = {row["nps"]: row["dn"] for row in read_rows("pipe_sizes")} | {"0.625": "18"}
    for row in read_rows("pipe_sizes_copper_plastic"):
        assert row["dn"] == (steel[row["nps"]] if row["nps"] else row["outer_mm"]), row


@pytest.mark.parametrize("table", [name for name in TABLES if name.startswith("fittings_")])
def test_fittings_are_described_and_their_constants_positive(table):
    described = {row["id"] for row in read_rows("fittings") if row["description"]}
    for row in read_rows(table):
        assert row["id"] in described
        numbers = [float(text) for key, text in row.items() if text and key not in ("id", "note")]
        assert min(numbers) >= 0, row
        assert max(numbers) > 0, row


def test_cranes_ft_never_rises_with_size():
    sizes, factors = zip(
        *((float(row["nps"]), float(row["ft"])) for row in read_rows("crane_ft")), strict=True
    )
    assert list(sizes) == sorted(set(sizes))
    assert list(factors) == sorted(factors, reverse=True)


def test_farshads_fit_stays_near_his_mean():
    for entry in pf.default_registry().roughness_databases["farshad"].entries:
        assert entry.at_diameter("4 in").value == pytest.approx(entry.value, rel=0.1)
