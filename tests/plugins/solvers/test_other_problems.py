"""Ducts, branches, pumps, channels and profiles."""

import math

import numpy as np
import pytest

import pipefriction as pf
from pipefriction_solvers import profiles

G = 9.80665


@pytest.mark.parametrize(
    ("shape", "sizes", "constant"),
    [
        ("rectangle", {"width": 1, "height": 1}, 56.9083),
        ("rectangle", {"width": 0.05, "height": 1}, 89.9081),
        ("rectangle", {"width": 1, "height": 0.4}, 65.4724),
        ("annulus", {"outer_diameter": 1, "inner_diameter": 0.001}, 74.6835),
        ("annulus", {"outer_diameter": 1, "inner_diameter": 0.5}, 95.2502),
        ("annulus", {"outer_diameter": 1, "inner_diameter": 0.999999}, 96),
        ("ellipse", {"width": 1, "height": 1}, 64),
        ("ellipse", {"width": 0.25, "height": 1}, 72.9598),
        ("triangle", {"width": 1, "height": math.sqrt(3) / 2}, 160 / 3),
        ("triangle", {"width": 2, "height": 1}, 52.61),
        ("plates", {"width": 1, "gap": 0.01}, 96),
        ("custom", {"area": 1, "perimeter": 5, "laminar_constant": 70}, 70),
    ],
)
def test_laminar_constants(solve, shape, sizes, constant):
    duct = {"diameter": None, "roughness": 0, "section": {"shape": shape, **sizes}}
    [pipe] = solve("head_loss", duct, velocity=1e-4).pipes
    assert pipe.darcy * pipe.re == pytest.approx(constant, abs=6e-5)


@pytest.mark.parametrize(("method", "darcy"), [("effective", 0.018490), ("hydraulic", 0.017990)])
def test_joness_diameter(solve, method, darcy):
    duct = {
        "diameter": None,
        "roughness": 0,
        "section": {"shape": "rectangle", "width": 0.4, "height": 0.1, "method": method},
    }
    assert solve("head_loss", duct, velocity=0.1 / 0.16).pipes[0].darcy == pytest.approx(darcy, abs=6e-7)


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({"shape": "star"}, "must be one of rectangle"),
        ({"shape": "rectangle", "width": 1, "gap": 1}, "takes width, height"),
        ({"shape": "annulus", "outer_diameter": 1, "inner_diameter": 2}, "below outer_diameter"),
    ],
)
def test_a_bad_section_is_named(solve, section, message):
    with pytest.raises(pf.InputError, match=rf"pipes\[0\].section.*{message}"):
        solve("head_loss", {"diameter": None, "section": section}, velocity=1)


def branches(*bores, **more):
    return [{"pipes": [{"length": 10, "diameter": bore, "roughness": 0, **more}]} for bore in bores]


def test_laminar_branches_divide_as_the_fourth_power(solve):
    keys = {"branches": branches(0.01, 0.02, rise=2), "fluid": {"density": 1000, "viscosity": 1}}
    result = solve("parallel", flow_rate=[17e-6, -17e-6, 0], **keys)
    assert result.branches[0].flow_rate == pytest.approx([1e-6, -1e-6, 0])
    assert result.head[0] == pytest.approx(2 + 128e-3 * 10 * 1e-6 / (math.pi * G * 1e-8))
    assert solve("parallel", head=result.head, **keys).flow_rate == pytest.approx([17e-6, -17e-6, 0])


def test_branches_balance_in_every_regime(solve):
    total = np.geomspace(1e-8, 10, 200)
    result = solve("parallel", flow_rate=total, branches=branches(0.002, 0.05, 0.3, fittings=["valve_gate"]))
    np.testing.assert_allclose(sum(branch.flow_rate for branch in result.branches), total, rtol=1e-9)
    for branch in result.branches:
        np.testing.assert_allclose(branch.head_loss, result.head_loss, rtol=1e-9)


def test_branches_that_cannot_be(solve):
    with pytest.raises(pf.InputError, match="same rise"):
        solve("parallel", flow_rate=1, branches=branches(0.1) + branches(0.1, rise=1))
    with pytest.raises(pf.NoSolutionError, match="all the flow"):
        solve("parallel", flow_rate=1, branches=branches(0.1) + branches(0.1, length=0))


def test_a_straight_pump_curve_meets_a_parabola(solve):
    rises = np.array([5, 30, -1000])
    result = solve(
        "operating_point",
        {"roughness": None, "darcy": 0.02, "rise": rises},
        pump={"flow_rate": [0, 0.01], "head": [20, 10]},
    )
    resistance = 40 / (2 * G * (math.pi / 4 * 0.05**2) ** 2)
    assert result.flow_rate[0] == pytest.approx(max(np.roots([resistance, 1000, -15])))
    assert result.pipes[0].end.pressure[0] == pytest.approx(0, abs=1e-5)
    assert np.isnan(result.flow_rate[1:]).all()
    assert ("too weak" in result.reason[1], "not extrapolated" in result.reason[2]) == (True, True)


def test_a_humped_curve_crosses_twice(solve):
    pump = {"flow_rate": [0, 0.001, 0.002, 0.003], "head": [10, 12, 12, 10]}
    result = solve("operating_point", {"length": 0, "rise": 11}, pump=pump)
    high, low = (solution.flow_rate for solution in result.solutions)
    assert (high + low, result.flow_rate > low) == (pytest.approx(0.003), True)
    assert ("more than once" in " ".join(result.warnings), "unstable" in " ".join(result.warnings)) == (
        True,
        False,
    )


def test_a_lone_crossing_on_a_rising_curve_is_unstable(solve):
    result = solve(
        "operating_point", {"length": 0, "rise": 11}, pump={"flow_rate": [0, 0.002], "head": [10, 12]}
    )
    assert (result.flow_rate, "unstable" in " ".join(result.warnings)) == (pytest.approx(0.001), True)


@pytest.mark.parametrize(
    ("section", "area", "perimeter", "top"),
    [
        ({"shape": "rectangle", "width": 3}, 3, 5, 3),
        ({"shape": "trapezoid", "width": 2, "side_slope": 0.75}, 2.75, 4.5, 3.5),
        ({"shape": "triangle", "width": 3, "height": 2}, 0.75, 2.5, 1.5),
        ({"shape": "circle", "diameter": 2}, math.pi / 2, math.pi, 2),
    ],
)
def test_a_channel_follows_colebrook_and_white(solve, section, area, perimeter, top):
    bore = 4 * area / perimeter
    speed = math.sqrt(2 * G * bore * 0.001)
    velocity = -2 * speed * math.log10(0.002 / bore / 3.7 + 2.51e-6 / (bore * speed))
    keys = {"section": section, "slope": 0.001, "roughness": "2 mm"}
    result = solve("open_channel", depth=1, **keys)
    assert (result.flow_rate, result.froude) == pytest.approx(
        (velocity * area, velocity / math.sqrt(G * area / top))
    )
    assert solve("open_channel", flow_rate=[velocity * area, 0], **keys).depth == pytest.approx([1, 0])


def test_a_nearly_full_circle_has_two_depths(solve):
    keys = {"section": {"shape": "circle", "diameter": 0.6}, "slope": 0.005, "roughness": "1.5 mm"}
    depths = np.linspace(0.5, 0.6, 501)
    flows = solve("open_channel", depth=depths, **keys).flow_rate
    for at in (flows.argmax() + 2, 480, 500):
        lower, upper = solve("open_channel", flow_rate=flows[at], **keys).solutions
        assert lower.depth < depths[flows.argmax()] < upper.depth == pytest.approx(depths[at])
    with pytest.raises(pf.NoSolutionError, match="more than this section can carry"):
        solve("open_channel", flow_rate=1.001 * flows.max(), **keys)
    with pytest.raises(pf.NoSolutionError, match="does not fall"):
        solve("open_channel", flow_rate=0.1, **keys | {"slope": 0})
    with pytest.raises(pf.InputError, match="above the section"):
        solve("open_channel", depth=0.7, **keys)


def test_a_thick_wall_is_flagged():
    with pytest.warns(pf.RangeWarning, match="thin-wall"):
        result = pf.solve(
            "wall_thickness", pressure=["20 MPa", "200 MPa"], allowable_stress="100 MPa", diameter=0.1
        )
    assert result.wall_thickness == pytest.approx([0.01, math.nan], nan_ok=True)


def test_profiles():
    radius = np.linspace(0, 1, 20_001)
    assert np.trapezoid(2 * radius * profiles.parabolic(radius), radius) == pytest.approx(1)
    assert np.trapezoid(2 * radius * profiles.power_law(1 - radius), radius) == pytest.approx(
        49 / 60, rel=1e-4
    )
    assert (profiles.log_law(math.exp(4.1)), profiles.log_law(200, eps_plus=200)) == pytest.approx((15, 8.5))
    assert profiles.power_law_exponent([4e3, 1.1e5, 1.1e6, 1e8]) == pytest.approx([6, 7, 8.8, 10])
    with pytest.raises(pf.InputError, match="radius_ratio is 2"):
        profiles.parabolic(2)
