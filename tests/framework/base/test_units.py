import pickle

import attrs
import pytest

import pipefriction as pf
from pipefriction._base.units import to_si

GALLON, FOOT = 3.785411784e-3, 0.3048


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("6 in", "m", 0.1524),
        ('1-1/2"', "m", 0.0381),
        ("0.2m", "m", 0.2),
        ("45 µm", "m", 45e-6),
        ("45 μm", "m", 45e-6),
        ("2 mil", "m", 50.8e-6),
        ("18 m3/h", "m3/s", 0.005),
        ("10 m³/h", "m3/s", 10 / 3600),
        ("300 gpm", "m3/s", 5 * GALLON),
        ("2 cfs", "m3/s", 2 * FOOT**3),
        ("1 bbl/s", "m3/s", 42 * GALLON),
        ("1 bbls/s", "m3/s", 42 * GALLON),
        ("1 kbbl/s", "m3/s", 42_000 * GALLON),
        ("86.4 ML/d", "m3/s", 1),
        ("1 cP", "Pa s", 1e-3),
        ("1 cp", "Pa s", 1e-3),
        ("1.02 mPa s", "Pa s", 1.02e-3),
        ("1 kg/m s", "Pa s", 1),
        ("1 cSt", "m2/s", 1e-6),
        ("20 degC", "K", 293.15),
        ("68 °F", "K", 293.15),
        ("70 %", "", 0.7),
    ],
)
def test_text_as_engineers_type_it(text, unit, expected):
    assert to_si(text, unit, "value") == pytest.approx(expected, rel=1e-12, abs=0)


def test_gauge_and_absolute_pressure():
    assert pf.Fluid(density=1, pressure="2 barg").pressure == 301_325


@pytest.mark.parametrize(
    "text", ["9**9**9 m", "2 * 3 m", "1 m**9**9**9", "1 " + "m/" * 5000 + "m", "1,5 m", "m", "1/0 m", ""]
)
def test_text_is_never_arithmetic(text):
    with pytest.raises(pf.InputError, match=r"^length is"):
        pf.Pipe(length=text)


def test_a_wrong_dimension_names_the_field_and_what_it_needs():
    with pytest.raises(pf.InputError, match="diameter is '3 kg'; it must be a length"):
        pf.Pipe(diameter="3 kg")
    with pytest.raises(pf.InputError, match=r"viscosity is '1 cSt'.*dynamic viscosity.*cSt is a kinematic"):
        pf.Fluid(density=1, viscosity="1 cSt")


def test_angles_and_temperatures_need_a_unit():
    with pytest.raises(pf.InputError, match="angle is 40; it has no unit"):
        pf.Pipe(angle=40)
    with pytest.raises(pf.InputError, match="temperature is 20; it has no unit"):
        pf.Fluid(name="water", temperature=20)


@pytest.mark.parametrize(
    ("text", "unit"), [("1 Mbbl/d", "m3/s"), ("1 mbbl/d", "m3/s"), ("1 ML/MIN", "m3/s"), ("1 MPa s", "Pa s")]
)
def test_a_unit_with_two_readings_is_refused(text, unit):
    with pytest.raises(pf.InputError, match=r"not a known unit|M is mega"):
        to_si(text, unit, "value")


def test_an_error_can_cross_between_processes():
    with pytest.raises(pf.InputError) as caught:
        pf.Fluid(specific_gravity=[0.85, 850])
    assert "did you mean density" in str(pickle.loads(pickle.dumps(caught.value)))


def test_a_plugins_fields_are_in_si():
    for field in (pf.quantity, pf.output):
        with pytest.raises(pf.InputError, match="must be an SI unit"):
            field("mm")
    fields = {
        "temperature": pf.quantity("K", default=300.0),
        "tension": pf.quantity("N/m", default="72 mN/m"),
    }
    assert attrs.astuple(attrs.make_class("Problem", fields)()) == pytest.approx((300, 0.072))
