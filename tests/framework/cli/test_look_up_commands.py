import pytest


def test_sources_that_disagree_stand_together(cli):
    rows = cli("list", "roughness", "stainless", "--format", "json").json
    assert {row["database"]: row["value"] for row in rows} == {"white": 2e-6, "patel": 4.5e-5}


def test_every_models_k_side_by_side(cli):
    rows = cli(
        "show",
        "elbow_90_threaded",
        "--re",
        "1e5",
        "--diameter",
        "2.067 in",
        "--nominal-size",
        "2",
        "--format",
        "json",
    ).json
    found = {row["model"]: row["k"] or row["remark"] for row in rows}
    assert [found[name] for name in ("darby_3k", "hooper_2k", "crane")] == pytest.approx(
        [0.602861, 0.601517, 0.57], rel=1e-5
    )
    assert "give darcy or roughness" in found["equivalent_length"]


def test_a_models_own_parameters_are_set_by_name(cli):
    arguments = ("show", "pipe bend", "--diameter", "0.1", "--darcy", "0.02", "--format", "json")
    assert cli(*arguments, "--set", "radius=150 mm").json[0]["k"] == pytest.approx(0.242592, rel=1e-5)
    assert cli(*arguments).json[0]["remark"].startswith("needs radius")
    assert "must be a length" in cli(*arguments, "--set", "radius=3 kg").err
    assert "Did you mean radius" in cli(*arguments, "--set", "raduis=1").err


def test_a_material_is_shown_with_its_sources(cli):
    out = cli("show", "mild steel").out
    assert "badly corroded" in out
    assert "everyday: Neutrium" in out


def test_show_offers_no_other_material_without_saying_so(cli):
    assert "none is 'black'" in " ".join(cli("show", "black steel").err.split())


def test_a_third_partys_formula_gets_the_legend(cli, file):
    plugin = file(
        "import pipefriction as pf\n"
        "@pf.correlation(formula='f = 0.3/Re^0.25')\n"
        "def ours(re, rel_roughness):\n"
        "    return 0.3 / re**0.25\n"
    )
    assert "e is eps/D" in cli("show", "ours", "--plugin", plugin).out


def test_a_third_partys_fitting_wins_over_a_later_bundled_record_of_that_name(cli, file):
    plugin = file(
        "import pipefriction as pf\n"
        "ours = pf.FittingModel(name='ours', fittings=['rennels'], function=lambda fitting, flow: 7)\n"
    )
    assert cli("show", "rennels", "--plugin", plugin, "--format", "json").json[0]["k"] == 7


def test_lists_know_everyday_names(cli):
    assert "contraction" in [row["id"] for row in cli("list", "fittings", "reducer", "--format", "json").json]
    rows = cli("list", "sizes", "110 mm", "--format", "json").json
    assert {row["schedule"]: row["inner_diameter_mm"] for row in rows} == {
        "PE SDR 11 metric": 90,
        "PE SDR 17 metric": 96.8,
    }
    assert len(cli("list", "sizes", "--schedule", "type M", "--format", "json").json) == 16
