import datetime
import math

import pytest

import pipefriction as pf


@pytest.mark.parametrize(
    ("size", "schedule", "inches"),
    [
        ("1/8", 40, 0.269),
        (0.5, "40", 0.622),
        ("1-1/2", 40, 1.610),
        ("1 1/2", "std", 1.610),
        (1.5, "40S", 1.610),
        ("DN50", "Sch 40", 2.067),
        (6, 40, 6.065),
        (12, 40, 11.938),
        (4, "xs", 3.826),
        (8, 160, 6.813),
    ],
)
def test_bores_agree_with_the_inch_tables(size, schedule, inches):
    assert pf.pipe_size(size, schedule).inner_diameter == pytest.approx(inches * 0.0254, rel=0.004)


def test_the_smallest_size_that_will_do():
    assert pf.smallest_pipe_size(["52.48 mm", "52.49 mm", "9 m"]).nominal_size == pytest.approx(
        [2, 2.5, math.nan], nan_ok=True
    )
    with pytest.raises(pf.NoSolutionError, match="largest"):
        pf.smallest_pipe_size("9 m")


@pytest.mark.parametrize(
    ("size", "schedule", "message"),
    [(50, 40, 'write "DN50"'), (2, 41, "schedule is 41"), (2, 20, "comes in schedules")],
)
def test_an_absent_size_is_explained(size, schedule, message):
    with pytest.raises(pf.PipeFrictionError, match=message):
        pf.pipe_size(size, schedule)


@pytest.mark.parametrize(
    ("size", "schedule", "name", "bore_mm"),
    [
        ("3/4", "type L", "NPS 3/4 copper type L", 19.939),
        ("DN15", "Copper K", "NPS 1/2 copper type K", 13.3858),
        ('1½"', "m", "NPS 1-1/2 copper type M", 38.7858),
        ("1", "SDR 11", "NPS 1 PE SDR 11", 27.305),
        ("110 mm", "SDR 17", "110 mm PE SDR 17", 96.8),
        (110, "PE100 SDR17", "110 mm PE SDR 17", 96.8),
        ("32 mm", "HDPE DR 11", "32 mm PE SDR 11", 26.2),
        (32, "SDR 11 metric", "32 mm PE SDR 11", 26.2),
        ("32 in", "SDR 17", "NPS 32 PE SDR 17", 717.194),
        ("2", "PVC 80", "NPS 2 PVC 80", 49.2506),
        ("2", "Sch. 80 PVC", "NPS 2 PVC 80", 49.2506),
        (2, "PVC SDR 26", "NPS 2 PVC SDR 26", 55.7022),
    ],
)
@pytest.mark.filterwarnings("error")
def test_copper_and_plastic_by_the_names_that_people_use(size, schedule, name, bore_mm):
    found = pf.pipe_size(size, schedule)
    assert found.name == name
    assert 1e3 * found.inner_diameter == pytest.approx(bore_mm)
    assert pf.pipe_size(found.nominal_size, found.schedule) == found


@pytest.mark.parametrize(
    "size", ["2''", "2″", "2 inch", "NPS 2", "DN 50", "50 mm", "50NB", "2 NB", "50A", "DN50 mm"]
)
@pytest.mark.parametrize("schedule", ["S-40", "Std.", "STD/40"])
def test_spellings_of_one_steel_pipe(size, schedule):
    assert pf.pipe_size(size, schedule).inner_diameter == 0.05248


@pytest.mark.parametrize("size", ["1.1/2", "11/2", "1 1/2", "1½"])
def test_spellings_of_a_fraction(size):
    assert pf.pipe_size(size).nominal_size == 1.5


@pytest.mark.parametrize(
    ("size", "schedule", "message"),
    [
        (32, "SDR 11", '"32 mm" .* or "NPS 32"'),
        ("DN50", "SDR 17", '"50 mm" .* or "NPS 2"'),
        (4, "SDR 21", '"PVC SDR 21" or "PE SDR 21"'),
        ("100 mm", "SDR 11", "does not have"),
        ("50 mm", "PVC SDR 21", "does not have"),
        ("110 mm", "SDR 11 inch", "comes in schedules PE SDR 11 metric"),
        (12, "STD/40", "does not have"),
        (2, "40/80", "which differ"),
        (2, "type 40", "must be one of"),
        ("02-Jan", 40, "into a date"),
        ("1/2/2026", 40, "into a date"),
        (46024, 40, "into a date"),
        (datetime.date(2026, 1, 2), 40, "into a date"),
        ("NPS 50 mm", 40, "must be an NPS"),
        (-2, 40, "positive"),
    ],
)
def test_a_size_is_never_guessed(size, schedule, message):
    with pytest.raises(pf.PipeFrictionError, match=message):
        pf.pipe_size(size, schedule)


def test_a_bare_size_that_is_also_a_metric_one_outside_the_tables_gets_a_warning():
    with pytest.warns(pf.PipeFrictionWarning, match="read as NPS 20.*no 20 mm"):
        pf.pipe_size(20, "SDR 11")


def test_an_array_may_mix_inch_and_metric_sizes():
    sizes = pf.pipe_size(["1", "110 mm", None], "SDR 11")
    assert sizes.inner_diameter == pytest.approx([0.027305, 0.09, math.nan], nan_ok=True)
    assert sizes.nps == pytest.approx([1, 90 / 25.4, math.nan], nan_ok=True)


def test_the_smallest_size_of_a_series_that_is_both_inch_and_metric():
    assert pf.smallest_pipe_size(0.05, "SDR 11 inch").name == "NPS 2-1/2 PE SDR 11"
    assert pf.smallest_pipe_size(0.045, "SDR 11 metric").name == "63 mm PE SDR 11"
    with pytest.warns(pf.PipeFrictionWarning, match="both metric and inch"):
        assert pf.smallest_pipe_size([0.045, 0.05], "SDR 11").nominal_size.tolist() == [2, 63]
