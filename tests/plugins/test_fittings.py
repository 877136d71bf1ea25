import math

import numpy as np
import pytest

import pipefriction as pf
from pipefriction._piping.fitting_choice import find_fitting_types
from pipefriction_data import read_rows

SMALL, LARGE = {"diameter": 0.05, "other_diameter": 0.1}, {"diameter": 0.1, "other_diameter": 0.05}
TURBULENT = {"re": 1e5, "darcy": 0.02}
SEAT = {"nominal_size": 4, "diameter": 0.1, "seat_diameter": 0.08}


@pytest.mark.parametrize(
    ("fitting", "model", "conditions", "expected"),
    [
        ("elbow_90_threaded", "hooper_2k", {"re": 1e5, "diameter": "2.067 in"}, 0.601517),
        ("elbow_90_threaded", "darby_3k", {"re": 1e5, "nominal_size": 2}, 0.602861),
        ("elbow_90_long_flanged", "crane", {"nominal_size": 4, "darcy": 0.05}, 14 * 0.016),
        ("elbow_90_threaded", "crane", {"diameter": "3.5 in"}, 30 * 0.0165),
        ("elbow_90_threaded", "equivalent_length", {"darcy": 0.02, "count": 3}, 0.02 * 45 / 0.5),
        ("custom", None, {"k": 0.5, "bore": "50 mm", "diameter": "100 mm"}, 8.0),
        ("exit", None, {}, 1),
        ("expansion", "constant_k", SMALL, 0.5625),
        ("expansion", "constant_k", LARGE, 0.5625 * 16),
        ("contraction", "crane", SMALL | {"angle": "30 deg"}, 0.155291),
        ("expansion", "crane", SMALL | {"angle": "30 deg"}, 0.378523),
        ("contraction", "hooper_2k", LARGE | TURBULENT, 7.3152),
        ("contraction", "hooper_2k", SMALL | TURBULENT, 0.4572),
        ("expansion", "hooper_2k", SMALL | TURBULENT, 0.5715),
        ("contraction", "hooper_2k", LARGE | {"re": 1000}, 1.36 * 15),
        ("contraction", "hooper_2k", LARGE | {"re": 2500}, 1.264 * 15),
        ("contraction", "hooper_2k", LARGE | {"re": 2501, "darcy": 0.02}, 7.3152),
        ("contraction", "hooper_2k", LARGE | TURBULENT | {"angle": "30 deg"}, 7.3152 * 1.6 * 0.258819),
        ("contraction", "hooper_2k", LARGE | TURBULENT | {"angle": "45 deg"}, 7.3152 * 1.6 * 0.382683),
        ("contraction", "hooper_2k", LARGE | TURBULENT | {"angle": "60 deg"}, 7.3152 * math.sqrt(0.5)),
        ("expansion", "hooper_2k", SMALL | {"re": 3999}, 1.875),
        ("expansion", "hooper_2k", SMALL | {"re": 4000, "darcy": 0.02}, 0.5715),
        ("expansion", "hooper_2k", LARGE | {"re": 1000}, 1.875 * 16),
        ("expansion", "hooper_2k", SMALL | TURBULENT | {"angle": "30 deg"}, 0.5715 * 2.6 * 0.258819),
        ("expansion", "hooper_2k", SMALL | TURBULENT | {"angle": "46 deg"}, 0.5715),
        ("contraction", "crane", SMALL, 0.375),
        ("contraction", "crane", LARGE | {"angle": "60 deg"}, 0.375 * math.sqrt(0.5) * 16),
        ("expansion", "crane", SMALL, 0.5625),
        ("valve_butterfly", "crane", {"nominal_size": 9}, 40 * 0.0135),
        ("valve_ball", None, SEAT, (0.048 + 0.18 + 0.1296) / 0.8**4),
        ("bend", None, {"diameter": 0.1, "darcy": 0.02, "radius": "150 mm"}, 0.242592),
        ("bend", None, {"diameter": 0.1, "darcy": 0.02, "radius": 0.5, "angle": "45 deg"}, 0.161611),
        ("bend", None, {"diameter": 0.2, "bore": 0.1, "darcy": 0.02, "radius": 0.15}, 0.242592 * 16),
        ("entrance_radiused", None, {"diameter": 0.1, "radius": "1 cm"}, 0.202910),
        ("entrance_radiused", None, {"diameter": 0.1, "radius": 0}, 0.0696 * 1.622**2 + 0.622**2),
        ("orifice", None, {"diameter": 0.1, "orifice_diameter": 0.05}, 30.6782),
        ("orifice", None, {"diameter": 0.1, "orifice_diameter": 0.07}, 4.67296),
        ("orifice", None, {"diameter": 0.1, "orifice_diameter": 0.1}, 0),
        (
            "valve_gate",
            None,
            SEAT | {"angle": "30 deg"},
            (0.128 + math.sin(math.pi / 12) * (0.288 + 0.33696)) / 0.8**4,
        ),
        ("valve_globe", None, SEAT, (340 * 0.016 + 0.8 * (0.18 + 0.1296)) / 0.8**4),
    ],
)
def test_check_values(fitting, model, conditions, expected):
    assert pf.loss_coefficient(fitting, model, **conditions) == pytest.approx(expected, rel=3e-6)


def test_flow_coefficients_follow_cranes_rule():
    assert pf.loss_coefficient("valve_cv", cv=100, diameter="2 in") == pytest.approx(
        890.3 * 2**4 / 100**2, rel=1e-3
    )
    assert pf.loss_coefficient("valve_kv", kv=86.5, diameter="2 in") == pytest.approx(
        890.3 * 2**4 / 100**2, rel=1e-3
    )


def test_arrays_broadcast():
    k = pf.loss_coefficient("elbow_90_threaded", re=[[100], [1e5]], nominal_size=[1, 2])
    np.testing.assert_allclose(k, 800 / np.array([[100], [1e5]]) + 0.14 * (1 + 4 / np.array([1, 2]) ** 0.3))


def test_a_result_names_its_model_and_bore():
    loss = pf.fitting_loss("entrance_sharp", diameter="50 mm")
    assert (loss.model, loss.k, loss.diameter) == ("crane", 0.5, 0.05)


def test_a_turbulent_model_warns_in_laminar_flow():
    with pytest.warns(pf.RangeWarning, match="crane"):
        pf.loss_coefficient("valve_gate", "crane", re=100, nominal_size=2)


@pytest.mark.parametrize(
    ("fitting", "model", "conditions", "message"),
    [
        ("elbow", None, {}, "elbow_45_flanged.*elbow_90_threaded"),
        ("exit", "darby_3k", {}, "These models have it: crane, constant_k"),
        ("valve_globe", "darby_3k", {"diameter": 0.05}, "needs the Reynolds number"),
        ("contraction", None, {"diameter": 0.05}, "needs other_diameter"),
        ("valve_gate", "crane", {"diameter": 0.05, "seat_diameter": 0.06}, "must not exceed the bore"),
        ("valve_gate", "crane", {"diameter": 0.05, "angle": "30 deg"}, "angle only with seat_diameter"),
        ("bend", None, {"diameter": 0.1, "darcy": 0.02, "radius": 0.049}, "at least half the bore"),
        ("bend", None, {"diameter": 0.1, "darcy": 0.02}, "needs radius"),
        ("entrance_radiused", None, {"diameter": 0.1, "radius": -0.01}, "must not be negative"),
        ("orifice", None, {"diameter": 0.1, "orifice_diameter": 0.101}, "must not exceed the bore"),
        ("orifice", None, {"diameter": 0.1, "orifice_diameter": -0.05}, "must be positive"),
    ],
)
def test_what_is_wrong_is_named(fitting, model, conditions, message):
    with pytest.raises(pf.PipeFrictionError, match=message):
        pf.loss_coefficient(fitting, model, **conditions)


def test_flow_coefficients_are_defined_on_water_at_15_degrees():
    # 36 m3/h through a bore of area 0.01 m2 is 1 m/s, and it loses 1 bar.
    bore = math.sqrt(0.04 / math.pi)
    assert pf.loss_coefficient("valve_kv", kv=36, diameter=bore) == pytest.approx(2e5 / 999.1, rel=1e-9)
    assert pf.loss_coefficient("valve_cv", cv=36 * 1.156099, diameter=bore) == pytest.approx(
        2e5 / 999.1, rel=1e-5
    )


def test_a_well_rounded_entrance_keeps_its_least_k():
    k = pf.loss_coefficient("entrance_radiused", radius=[0.1, 0.5], diameter=0.1)
    assert k == pytest.approx([0.03, 0.03], rel=1e-4)


@pytest.mark.parametrize(("fitting", "radius"), [("bend", 75), ("entrance_radiused", 5)])
def test_a_radius_that_was_meant_in_mm_is_noticed(fitting, radius):
    with pytest.warns(pf.RangeWarning, match="is it in mm"):
        pf.loss_coefficient(fitting, radius=radius, diameter=0.05, darcy=0.02)


def bundled_types():
    return [
        kind for model in pf.default_registry().fitting_models.values() for kind in model.fittings.values()
    ]


def test_the_default_models_cover_every_fitting():
    kinds = bundled_types()
    assert {kind.id for kind in kinds} == {row["id"] for row in read_rows("fittings")}
    for kind in kinds:
        assert pf.loss_coefficient(kind.id, re=1e5, diameter=0.06, darcy=0.02, **kind.example) > 0


def test_every_alias_finds_its_own_fitting_among_all_the_models():
    for kind in bundled_types():
        for name in kind.aliases:
            found = find_fitting_types(name, pf.default_registry())
            assert {other.id for other in found.values()} == {kind.id}, name


@pytest.mark.parametrize(
    ("name", "fitting"),
    [
        ("gate valve", "valve_gate"),
        ("Globe Valves", "valve_globe"),
        ("reducer", "contraction"),
        ("increaser", "expansion"),
        ("swing check valve", "valve_check_swing"),
        ("swing non-return valve", "valve_check_swing"),
        ("threaded 90° elbow", "elbow_90_threaded"),
        ("90 degree long radius welded elbows", "elbow_90_long_flanged"),
        ("2-weld 90 mitre bend", "miter_90_2_weld"),
        ("screwed tee, branch", "tee_branch_threaded"),
        ("sharp inlet", "entrance_sharp"),
        ("orifice plate", "orifice"),
    ],
)
def test_everyday_names(name, fitting):
    assert {kind.id for kind in find_fitting_types(name, pf.default_registry()).values()} == {fitting}


@pytest.mark.parametrize(
    ("name", "said", "not_said"),
    [
        ("elbow", "Choose from: elbow_45_flanged", "tee_"),
        ("check valve", "Choose from: valve_check_lift", "valve_gate"),
        ("gaet valve", "If 'gaet' means 'gate', choose from: valve_gate", "valve_globe"),
        ("needle valve", "none is 'needle', so each may be a different fitting", "Choose"),
        ("elbow_60_threaded", "none is '60'", "Choose"),
        ("strainer", "list fittings", "valve_foot"),
    ],
)
def test_a_suggestion_says_what_differs(name, said, not_said):
    with pytest.raises(pf.UnknownNameError, match=said) as caught:
        pf.loss_coefficient(name)
    assert not_said not in str(caught.value)


def test_roles():
    roles = {kind.id: kind.role for kind in bundled_types()}
    assert [name for name, role in roles.items() if role == "exit"] == ["exit"]
    for name, role in roles.items():
        assert (role == "entrance") == name.startswith("entrance")
        assert (role == "check_valve") == ("check" in name or "foot" in name)
