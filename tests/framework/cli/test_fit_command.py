def test_fit(cli, examples):
    assert cli("fit", "haaland", "--format", "json").json["max_error_after_pct"] <= 1.26
    assert (
        "11 points that the fit did not use"
        in cli("fit", "haaland", "--data", examples / "synthetic_rig.csv").out
    )
