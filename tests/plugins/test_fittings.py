import math

import numpy as np
import pytest

import pipefriction as pf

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
    ],
)
def test_what_is_wrong_is_named(fitting, model, conditions, message):
    with pytest.raises(pf.PipeFrictionError, match=message):
        pf.loss_coefficient(fitting, model, **conditions)
