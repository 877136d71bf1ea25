"""Standard volumes of gas, and losses per length, under the keys where people write them."""

import pandas as pd
import pytest

import pipefriction as pf

pytestmark = pytest.mark.filterwarnings("ignore::pipefriction.PipeFrictionWarning")

AIR = {"name": "air", "temperature": "20 degC", "pressure": "7 barg"}
MAIN = [{"length": 200, "nominal_size": 3, "schedule": "40", "material": "commercial steel"}]


@pytest.fixture
def solved():
    pytest.importorskip("CoolProp")
    return lambda fluid=AIR, **keys: pf.solve("head_loss", fluid=fluid, pipes=MAIN, **keys)


# Dry air at one atmosphere has 1.2931 kg/m3 at 0 degC, 1.2255 at 15 degC and 1.2232 at 60 degF.
@pytest.mark.parametrize(
    ("flow", "mass_flow", "state"),
    [
        ("600 nm3/h", 600 * 1.2931 / 3600, "0 degC and 101.325 kPa"),
        ("600 Sm3/h", 600 * 1.2255 / 3600, "15 degC and 101.325 kPa"),
        ("300 scfm", 300 * 0.3048**3 * 1.2232 / 60, "60 degF and 101.325 kPa"),
    ],
)
@pytest.mark.parametrize("key", ["flow_rate", "mass_flow"])
def test_a_standard_volume_is_a_mass_flow(solved, key, flow, mass_flow, state):
    result = solved(**{key: flow})
    assert result.mass_flow == pytest.approx(mass_flow, rel=1e-4)
    assert state in result.warnings[0]


def test_standard_volumes_in_arrays(solved):
    expected = pytest.approx([0.1 * 1.2931, 0.2 * 1.2931], rel=1e-4)
    assert solved(flow_rate={"values": [360, 720], "unit": "Nm3/h"}).mass_flow == expected
    series = solved(flow_rate=pd.Series(["360 Nm3/h", "12000 NL/min"], index=["a", "b"])).mass_flow
    assert series[["a", "b"]].tolist() == expected


@pytest.mark.parametrize(
    "fluid", [{"density": 9.5, "viscosity": 1.8e-5}, {"name": "water", "temperature": "20 degC"}]
)
def test_a_standard_volume_needs_a_named_gas(solved, fluid):
    with pytest.raises(pf.InputError, match="mass_flow") as caught:
        solved(fluid, flow_rate="600 Nm3/h")
    assert caught.value.path == ("flow_rate",)


def test_a_flow_cannot_be_given_twice(solved):
    with pytest.raises(pf.InputError, match="a second time"):
        solved(flow_rate="600 Nm3/h", mass_flow=1)


@pytest.mark.parametrize(
    "drive",
    [
        {"pressure_gradient": "200 Pa/m"},
        {"pressure_drop": "0.2 bar/100m"},
        {"head_loss": "200 Pa/m"},
        {"head_loss": f"{200e3 / (980 * 9.80665)} m/km"},
    ],
)
def test_a_loss_per_length_is_a_drive(drive):
    fluid, pipes = {"density": 980, "viscosity": "0.43 cP"}, [{"length": 30, "roughness": 5e-5}]
    result = pf.solve("diameter", mass_flow=0.8, fluid=fluid, pipes=pipes, **drive)
    assert result.diameter == pytest.approx(0.0364423, rel=2e-6)


def test_a_doubt_about_a_unit_is_among_the_results_warnings():
    result = pf.solve(
        "head_loss", mass_flow="20 ton/h", fluid={"density": 1e3, "viscosity": 1e-3}, pipes=MAIN
    )
    assert "short ton" in result.warnings[0]
