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
