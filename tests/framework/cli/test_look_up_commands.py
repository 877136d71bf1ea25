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
