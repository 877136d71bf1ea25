def test_a_pole_is_shown_beside_the_error_that_was_found(cli):
    assert "pole" in cli("show", "serghides_1984_2", "--format", "json").json["pole"]
    assert cli("show", "serghides_1984_1", "--format", "json").json["pole"] == ""


def test_a_claim_is_shown_with_the_domain_on_which_it_holds(cli):
    out = cli("show", "praks_brkic_2018").out
    assert "Re 1e4 to 1e8, eps/D 1e-6 to 0.05" in out
    assert "Advanced iterative procedures" in out
