"""Every row of every table."""

import csv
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


def test_bore_is_outside_less_two_walls():
    rows = read_rows("pipe_sizes")
    assert len({(row["nps"], row["schedule"]) for row in rows}) == len(rows) == 382
    for row in rows:
        assert float(row["bore_mm"]) == pytest.approx(float(row["outer_mm"]) - 2 * float(row["wall_mm"])), row


@pytest.mark.parametrize("table", [name for name in TABLES if name.startswith("fittings_")])
def test_fittings_are_described_and_their_constants_positive(table):
    described = {row["id"] for row in read_rows("fittings") if row["description"]}
    for row in read_rows(table):
        assert row["id"] in described
        numbers = [float(text) for key, text in row.items() if text and key not in ("id", "note")]
        assert min(numbers) >= 0 < max(numbers), row


def test_cranes_ft_never_rises_with_size():
    sizes, factors = zip(
        *((float(row["nps"]), float(row["ft"])) for row in read_rows("crane_ft")), strict=True
    )
    assert (list(sizes), list(factors)) == (sorted(set(sizes)), sorted(factors, reverse=True))


def test_farshads_fit_stays_near_his_mean():
    for entry in pf.default_registry().roughness_databases["farshad"].entries:
        assert entry.at_diameter("4 in").value == pytest.approx(entry.value, rel=0.1)


@pytest.mark.parametrize(
    ("table", "theirs", "ours"),
    [
        ("pipe_sizes", "nps_in dn_mm od_mm wall_mm id_mm", "nps dn outer_mm wall_mm bore_mm"),
        ("crane_ft", "nps_in ft_2009", "nps ft"),
        ("fittings_constant_k", "fitting_id k", "id k"),
        ("fittings_crane", "fitting_id n_ft k_fixed nps_min_in nps_max_in", "id times_ft k from_nps to_nps"),
        ("fittings_darby_3k", "fitting_id k1 k_i k_d_in0p3", "id k1 ki kd"),
        ("fittings_equivalent_length", "fitting_id l_over_d", "id diameters"),
        ("fittings_hooper_2k", "fitting_id k1 k_inf size_factor", "id k1 k_inf size_term"),
        ("roughness_farshad", "mean_mm fit_a fit_b", "value_mm coefficient exponent"),
    ],
)
def test_the_numbers_are_those_of_the_collected_sources(outside_data, table, theirs, ours):
    def cells(rows, columns):
        return sorted([row[column] for column in columns.split()] for row in rows)

    with (outside_data / f"{table}.csv").open(encoding="utf-8") as file:
        assert cells(read_rows(table), ours) == cells(csv.DictReader(file), theirs)


def test_idelchiks_values_are_those_of_the_collected_source(outside_data):
    with (outside_data / "roughness_idelchik.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        entry = pf.roughness(row["material"], row["condition"], "idelchik")
        assert (1e3 * entry.value, entry.basis) == (
            pytest.approx(float(row["typical_mm"])),
            row["typical_basis"],
        )
    assert len(rows) == len(pf.default_registry().roughness_databases["idelchik"].entries)
