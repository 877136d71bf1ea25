import math
import pickle
import subprocess
import sys
import warnings

import attrs
import pint
import pytest

import pipefriction as pf
from pipefriction._base.numerals import read_numeral
from pipefriction._base.units import conversion, gas_flow_unit, is_unit, to_si
from pipefriction._base.units.vocabulary import entries

pytestmark = pytest.mark.filterwarnings("error::pipefriction.PipeFrictionWarning")

# The definitions of NIST Special Publication 811, appendix B.
INCH, FOOT, POUND, GALLON, G = 0.0254, 0.3048, 0.45359237, 3.785411784e-3, 9.80665
BARREL, PSI, HOUR, DAY = 42 * GALLON, POUND * G / INCH**2, 3600, 86400

# For each SI unit: a size, and spellings of it, parted by commas.
SPELLINGS = {
    "m": {
        1: "m, M, metres, Meters, mtr, mtrs, mlc, m of head, metres head",
        1e-3: "mm, MM, millimeter",
        1e-6: "µm, μm, um, microns",
        1e-9: "nm",
        0.01: "cm",
        0.1: "dm",
        1e3: "km, KM",
        INCH: "in, in., IN, Inches, \", ”, ″, ''",
        FOOT: "ft, Feet, foot, ', ft hd, feet of head",
        INCH / 1e3: "mil, mils, thou",
        INCH / 1e6: "µin, microinch",
        FOOT / 1e3: "millifeet",
        3 * FOOT: "yd",
        5280 * FOOT: "miles",
        1e3 * FOOT: "kft",
    },
    "m2": {FOOT**2: "ft2, ft², sq ft, sq. ft., square feet", 1e-6: "mm2, mm^2, mm**2"},
    "m/s": {
        1: "m/s, m s-1, m·s⁻¹, mps, M/SEC",
        FOOT: "fps",
        FOOT / 60: "fpm",
        1 / 3.6: "km/h, kph",
        0.44704: "mph",
    },
    "m3/s": {
        1: "m3/s, cumecs, CMS",
        1 / 60: "cmm",
        1 / HOUR: "m3/h, m³/h, M3/HR, CMH, m3h, m3 h-1, cu m/h, cubic metres per hour, Am3/h, cbm/h",
        1 / DAY: "m3/day, CMD, KLD",
        FOOT**3 / DAY: "cfd",
        1e-3: "L/s, l/s, LPS, liters per second, dm3/s",
        1e-3 / 60: "lpm, l/min, l/m, Lts/min, lit/min",
        1e-3 / HOUR: "lph",
        0.1 / HOUR: "hl/h",
        1e-6 / 60: "mL/min, ml/min, cc/min",
        1e-9 / 60: "µL/min",
        1e-9: "mm3/s",
        1e3 / DAY: "ML/d, Ml/d, ML/D, MLD, e3m3/d, dam3/d",
        1e6 / DAY: "MMm3/d",
        GALLON / 60: "gpm, GPM, USgpm, US gpm, gpm (US), US gal/min, gallons per minute",
        GALLON / HOUR: "gph",
        GALLON / DAY: "gpd",
        1e3 * GALLON / DAY: "kgal/d",
        1e6 * GALLON / DAY: "MGD, mgal/d, Mgal/day, MMgal/d",
        4.54609e-3 / 60: "igpm, UK gpm, gpm (UK), imp gal/min",
        4.54609e-3 / HOUR: "igph",
        4.54609e3 / DAY: "IMGD",
        FOOT**3: "cfs, cusecs, cu ft/s, cuft/s",
        FOOT**3 / 60: "CFM, acfm",
        FOOT**3 / HOUR: "cfh, cft/hr",
        1e3 * FOOT**3 / HOUR: "kft3/h",
        43560 * FOOT**3 / DAY: "AFD, acre-ft/d",
        BARREL: "bbl/s, bbls/s",
        BARREL / 60: "bpm",
        BARREL / HOUR: "bph",
        BARREL / DAY: "BPD, bopd, b/d, barrels per day",
        1e3 * BARREL / DAY: "kbpd, kbbl/d",
        1e6 * BARREL / DAY: "MMbbl/d",
    },
    "kg/s": {
        1 / HOUR: "kg/h, KG/HR, kgh",
        1e-3: "g/s, gr/s",
        1e3 / HOUR: "t/h, T/H, te/h, tonnes/hr, mt/h, MT/h, Mg/h, MTPH",
        1e3 / DAY: "MTPD",
        1e6 / (365.25 * DAY): "kt/yr",
        POUND / HOUR: "lb/h, lbs/hr, lbm/h, pph",
        1e3 * POUND / HOUR: "klb/h, kpph",
        1e6 * POUND / HOUR: "MMlb/h",
        2000 * POUND / HOUR: "short ton/h",
        2240 * POUND / HOUR: "long tons/h",
    },
    "kg/m3": {
        1e3: "g/cm3, gr/cm3, g/cc, g/mL, G/ML, kg/L, kg/dm³, t/m3",
        POUND / FOOT**3: "lb/ft3, pcf, lb/cu ft",
        POUND / GALLON: "ppg",
        POUND * G / FOOT**4: "slug/ft3",
    },
    "N/m3": {POUND * G / FOOT**3: "lbf/ft3, lb/ft3, pcf", 1e3: "kN/m3"},
    "Pa": {
        1: "Pa, PA, N/m2",
        100: "hPa, mbar, mbarg, MBAR",
        1e3: "kPa, KPA, kPa(g), kN/m2",
        1e5: "bar, barg, bar(a), bar abs",
        1e6: "MPa, mpa, MPA, N/mm2, MN/m2",
        1e9: "GPa",
        101325: "atm",
        1e4 * G: "kg/cm2, kgf/cm², kp/cm2, ksc, kg/cm2g, ata",
        PSI: "psi, psid, PSIG, lb/in2, lb/sq in",
        1e3 * PSI: "ksi",
        PSI / 144: "psf",
        101325 / 760: "Torr",
        13595.1e-3 * G: "mmHg, mm Hg, mm of Hg",
        13595.1e-2 * G: "cmHg",
        13595.1 * INCH * G: "inHg, in. Hg",
        1e3 * G: "mWC, m H2O, mH₂O, mWS, m w.g.",
        10 * G: "cmH2O",
        G: "mmWC, mm wg",
        1e3 * INCH * G: 'in wg, in. w.c., inH2O, inch H2O, in H20, "WC, inches of water, iwg',
        1e3 * FOOT * G: "ft H2O, ft of water, ft wg",
    },
    "Pa/m": {
        1e3: "bar/100m, bar / 100 m, kPa/m, bar/(100 m)",
        PSI / (100 * FOOT): "psi/100ft, psi per 100 ft",
        G: "mmWC/m",
    },
    "m/m": {1e-3: "m/km, mm/m, ft/1000ft, ‰", 0.01: "m/100m, ft/100 ft, %"},
    "Pa s": {
        1: "Pas, Pa·s, Pa.s, Pa-s, Ns/m2, N s/m², kg/m s, kg/(m·s), kg/ms, kg/m/s",
        1e-3: "mPas, mPa s, MPAS, cP, cp, cps, centipoise, mNs/m2",
        0.1: "P, poise, dyn s/cm2",
        1e-4: "mP",
        1e-6: "µPa s",
        1e-7: "µP",
        POUND / FOOT: "lb/ft s",
        POUND * G / FOOT**2: "lbf s/ft2, lb s/ft2",
    },
    "m2/s": {1e-6: "cSt, CST, centistokes, mm²/s", 1e-4: "St"},
    "W": {1e3: "kW", 1e6: "MW", 550 * FOOT * POUND * G: "hp", 1: "J/s"},
    "J/kg": {1e3: "kJ/kg", FOOT * G: "ft lbf/lb"},
    "rad": {math.pi / 180: "deg, °, degrees", 1: "radians"},
    "": {0.01: "%, percent"},
}


@pytest.mark.parametrize("unit", SPELLINGS)
def test_units_as_engineers_write_them(unit):
    for size, spellings in SPELLINGS[unit].items():
        for spelling in spellings.split(", "):
            assert to_si(f"3 {spelling}", unit, "value") == pytest.approx(3 * size, rel=1e-12, abs=0), (
                spelling
            )
            assert is_unit(spelling), spelling


@pytest.mark.parametrize(
    "text",
    ["20 degC", "20°C", "20 ℃", "20 deg. C", "20 degrees Celsius", "68 °F", "68 F", "293.15 K", "527.67 °R"],
)
def test_temperatures_have_their_offset(text):
    assert to_si(text, "K", "temperature") == pytest.approx(293.15, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "datum", "expected"),
    [
        ("2 barg", "absolute", 301_325),
        ("2 bar (gauge)", "absolute", 301_325),
        ("50 mbarg", "absolute", 106_325),
        ("10 mm wg", "absolute", 101_325 + 10 * G),
        ("2 bara", "absolute", 200_000),
        ("2 bara", "gauge", 98_675),
        ("2 bar", "gauge", 200_000),
        ("2 barg", "", 200_000),
        ("1 psid", "absolute", PSI),
    ],
)
def test_gauge_and_absolute_pressure(text, datum, expected):
    assert to_si(text, "Pa", "pressure", datum) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("spellings", "cubic_metres_a_second", "reference"),
    [
        ("Nm3/h, nm3/h, NM3/HR, Nm³/h, m3(n)/h, NCMH", 1 / HOUR, "0 degC"),
        ("kNm3/h", 1e3 / HOUR, "0 degC"),
        ("NL/min, Nl/min, slpm", 1e-3 / 60, "0 degC"),
        ("sccm", 1e-6 / 60, "0 degC"),
        ("Sm3/h, sm3/h, SCMH", 1 / HOUR, "15 degC"),
        ("SCMD", 1 / DAY, "15 degC"),
        ("kSm3/d", 1e3 / DAY, "15 degC"),
        ("MMSCMD, MMSm3/d", 1e6 / DAY, "15 degC"),
        ("scfm, SCFM", FOOT**3 / 60, "60 degF"),
        ("scfh", FOOT**3 / HOUR, "60 degF"),
        ("scfd", FOOT**3 / DAY, "60 degF"),
        ("Mscfh", 1e3 * FOOT**3 / HOUR, "60 degF"),
        ("Mscfd, Mscf/d", 1e3 * FOOT**3 / DAY, "60 degF"),
        ("MMscfd, MMSCF/D", 1e6 * FOOT**3 / DAY, "60 degF"),
    ],
)
def test_a_standard_volume_is_never_an_actual_one(spellings, cubic_metres_a_second, reference):
    for spelling in spellings.split(", "):
        assert gas_flow_unit(spelling).scale == pytest.approx(cubic_metres_a_second, rel=1e-12, abs=0)
        assert gas_flow_unit(spelling).reference == reference
        with pytest.raises(pf.InputError, match="mass_flow"):
            to_si(f"1 {spelling}", "m3/s", "flow_rate")


@pytest.mark.parametrize(
    ("text", "unit", "expected", "words"),
    [
        ("ton/h", "kg/s", 2000 * POUND / HOUR, "short ton"),
        ("tph", "kg/s", 1e3 / HOUR, "metric"),
        ("Mlb/h", "kg/s", 1e6 * POUND / HOUR, "a million pounds"),
        ("km3/h", "m3/s", 1e3 / HOUR, "a thousand cubic metres"),
        ("Mgal/h", "m3/s", 1e6 * GALLON / HOUR, "a million US gallons"),
        ("nl/min", "m3/s", 1e-12 / 60, "nanolitre"),
        ("ml/d", "m3/s", 1e-6 / DAY, "megalitres"),
        ("mPa", "Pa", 1e-3, "millipascal"),
        ("furlong", "m", 201.1684, "not in the list of units.*1 furlong = 201.168 m"),
        ("kt", "m/s", 1852 / HOUR, "kt as knot"),
        ("oz/s", "kg/s", POUND / 16, "oz as ounce"),
        ("degRe", "K", 273.15 + 1.25, "not in the list"),
    ],
)
def test_a_doubtful_or_unlisted_unit_says_how_it_was_read(text, unit, expected, words):
    with pytest.warns(pf.PipeFrictionWarning, match=words):
        assert to_si(f"1 {text}", unit, "value") == pytest.approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("text", "unit", "words"),
    [
        ("Mm3/d", "m3/s", "a thousand cubic metres.*a million"),
        ("MM3/D", "m3/s", "a thousand cubic metres.*a million"),
        ("Mbbl/d", "m3/s", "a thousand barrels.*a million"),
        ("mbbl/d", "m3/s", "a thousand barrels.*a million"),
        ("MSm3/d", "m3/s", "a thousand.*a million"),
        ("mlb/h", "kg/s", "a thousand pounds.*a million"),
        ("ML/MIN", "m3/s", "M is mega"),
        ("MPa s", "Pa s", "M is mega"),
        ("Mft3/d", "m3/s", "not a known unit"),
        ("Gm3/d", "m3/s", "not a known unit"),
        ("m3/hs", "m3/s", "not a known unit"),
        ("pc", "m", "cannot mean 3.09e.16 m"),
        ("fm", "m", "cannot mean 1e-15 m"),
        ("dB", "", "not a known unit"),
        ("mPas", "Pa", "mPas is a dynamic viscosity"),
        ("Pa/m", "Pa", "Pa/m is a pressure loss per length"),
        ("m/km", "m", "m/km is a head loss per length"),
        ("deg", "", "deg is an angle"),
    ],
)
def test_a_unit_with_two_meanings_or_an_absurd_one_is_refused(text, unit, words):
    with pytest.raises(pf.InputError, match=words):
        to_si(f"1 {text}", unit, "value")


PREFIXES = [*"qryzafpnuµmcd", "da", *"hkMGTPEZYRQ"]
CUSTOMARY = {
    "m": "m in ft yd mi",
    "m3/s": "m3/s ft3/s L/s l/s gal/s cc/s",
    "kg/s": "g/s lb/s t/s ton/s gr/s",
    "Pa": "Pa bar psi atm torr mH2O mHg",
    "Pa s": "P",
    "m2/s": "St",
    "s": "s min h hr d",
}
# Every name that is read with no warning and not as pint reads it, with the reason.
NOT_AS_PINT_READS_IT = {
    "Mm": 1e-3,  # Millimetres that a spreadsheet gave a capital; likewise the next four.
    "Mbar": 100,
    "MmH2O": G,
    "MmHg": 133.322387415,
    "Ms": 1e-3,
    "am3/s": 1,  # Actual cubic metres.
    "kft3/s": 1e3 * FOOT**3,  # The prefix is on the volume, and is not cubed.
    "mt/s": 1e3,  # Metric tonnes.
    "kt/s": 1e6,  # Not knots.
    "kgr/s": 1,  # Not kilograins.
}


@pytest.mark.parametrize("unit", CUSTOMARY)
def test_no_prefix_on_a_customary_name_gives_a_surprise(unit):
    registry = pint.get_application_registry()
    for text in (prefix + name for name in CUSTOMARY[unit].split() for prefix in PREFIXES):
        with warnings.catch_warnings(record=True, action="always") as given:
            try:
                scale, _ = conversion(text, unit)
            except pf.InputError:
                continue
        if given:
            assert 1e-18 <= scale <= 1e9, text
        elif text in NOT_AS_PINT_READS_IT:
            assert scale == pytest.approx(NOT_AS_PINT_READS_IT[text]), text
        else:
            theirs = registry.Quantity(1, text.replace("3", "**3")).to_base_units().magnitude
            assert scale == pytest.approx(theirs, rel=1e-12, abs=0), text


def test_every_listed_name_can_be_read():
    assert [name for entry in entries() for name in entry.names if not is_unit(name)] == []


@pytest.mark.parametrize("text", ["eq 3", "Open", "water", "100 m", "", "Q", "steel", "A"])
def test_a_word_is_no_unit(text):
    assert not is_unit(text)


def test_listed_units_do_not_load_pint():
    script = (
        "import sys, pipefriction as pf\n"
        "pf.solve('head_loss', flow_rate='60 USgpm', fluid={'density': '1 g/cc', 'viscosity': '1 cP'},\n"
        "         pipes=[{'length': '30 ft', 'diameter': '2 in', 'roughness': '45 um', 'angle': '5 deg'}])\n"
        "sys.exit('pint' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ('1-1/2"', 1.5 * INCH),
        ("1 1/2 in", 1.5 * INCH),
        ("1.1/2 in", 1.5 * INCH),
        ("1½″", 1.5 * INCH),
        ("¾ in", 0.75 * INCH),
        ("-3/4 in", -0.75 * INCH),
        ("5'-6\"", 66 * INCH),
        ("5 ft 6-1/2 in", 66.5 * INCH),
        ("0.2m", 0.2),
        ("−2.5e-3 km", -2.5),
        ("4.5×10⁻⁵ m", 4.5e-5),
        ("10⁻³ m", 1e-3),
        ("1 200 m", 1200),
    ],
)
def test_numbers_as_people_write_them(text, metres):
    assert to_si(text, "m", "value") == pytest.approx(metres, rel=1e-14)


def test_a_fraction_that_may_have_lost_its_space_is_in_doubt():
    assert "1-1/2" in read_numeral("11/2").doubt
    assert not read_numeral("11/16").doubt
    with pytest.warns(pf.PipeFrictionWarning, match="read as 5.5"):
        to_si("11/2 in", "m", "diameter")


@pytest.mark.parametrize(
    "text",
    [
        *("9**9**9 m", "2 * 3 m", "1 m**9**9**9", "1 " + "m/" * 5000 + "m", "1,5 m", "m", "1/0 m", ""),
        *("0.05/100 m", "1/2/2026", "2⁵ m", "1.2.3 m", "5' 13\"", "1 " + "kg " * 30),
    ],
)
def test_text_is_never_arithmetic(text):
    with pytest.raises(pf.InputError, match=r"^length is"):
        pf.Pipe(length=text)


def test_a_wrong_dimension_names_the_field_and_what_it_needs():
    with pytest.raises(pf.InputError, match="diameter is '3 kg'; it must be a length") as caught:
        pf.Pipe(diameter="3 kg")
    assert caught.value.path == ("diameter",)
    with pytest.raises(pf.InputError, match=r"viscosity is '1 cSt'.*dynamic viscosity.*cSt is a kinematic"):
        pf.Fluid(density=1, viscosity="1 cSt")


def test_angles_and_temperatures_need_a_unit():
    with pytest.raises(pf.InputError, match="angle is 40; it has no unit"):
        pf.Pipe(angle=40)
    with pytest.raises(pf.InputError, match="temperature is 20; it has no unit"):
        pf.Fluid(name="water", temperature=20)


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
        "capacity": pf.quantity("J/kg K", default="4.18 kJ/(kg °C)"),
        "voltage": pf.quantity("V", default="230 V"),
    }
    assert attrs.astuple(attrs.make_class("Problem", fields)()) == pytest.approx((300, 0.072, 4180, 230))
