"""No number is cut, split or changed, at any width from 20 columns."""

import contextlib
import io
import math
import os
import re
import sys
import time
from unittest import mock

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from pipefriction._base.text import short_number
from pipefriction._cli.layout import text_width
from pipefriction._cli.main import main
from pipefriction._cli.output import print_fields, print_result, print_table

NUMBER = re.compile(r"(?<![\w.])[-+]?\d+(?:\.\d+)?(?:e-?\d+)?(?!\w)")
widths = st.integers(20, 130)
numbers = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-(10**12), 10**12)
words = st.text("abc_/管", min_size=1, max_size=60)


def printed(width, function, *arguments):
    out = io.StringIO()
    with (
        mock.patch.dict(os.environ, COLUMNS=str(width)),
        contextlib.redirect_stdout(out),
        contextlib.suppress(SystemExit),
    ):
        function(*arguments)
    return out.getvalue()


def assert_each_is_shown(values, text):
    shown = [float(word) for word in NUMBER.findall(text)]
    for value in values:
        assert any(math.isclose(value, one, rel_tol=5.1e-4) or abs(one) == math.inf for one in shown), text
    for one in shown:
        assert any(math.isclose(value, one, rel_tol=5.1e-4) or abs(one) == math.inf for value in values), text


@given(st.floats(allow_nan=False, allow_infinity=False), st.integers(1, 12))
@example(sys.float_info.max, 3)
@example(99999.5, 4)
@example(5e-324, 3)
def test_a_short_number_is_the_value_rounded(value, digits):
    assert float(short_number(value, digits)) == float(f"{value:.{digits - 1}e}")


@given(widths, st.lists(st.tuples(words, st.lists(numbers, min_size=8, max_size=8)), min_size=1, max_size=3))
def test_a_table(width, records):
    rows = [
        {
            "name": name,
            "note": f"about {values[0]:.6g} or so".replace("e+", "e"),
            **dict(zip("abcdefg", values[1:], strict=True)),
        }
        for name, values in records
    ]
    text = printed(width, print_table, rows, {key: f"heading of {key}" for key in rows[0]})
    assert_each_is_shown([value for _, values in records for value in values], text)
    assert all(text_width(line) <= width for line in text.splitlines() if " " in line.strip())


@given(widths, st.lists(st.tuples(words, numbers), min_size=1, max_size=5))
def test_fields_and_sentences(width, fields):
    values = [value for _, value in fields]
    assert_each_is_shown(values, printed(width, print_fields, fields))
    sentence = " ".join(f"{word} {short_number(value, 6)}" for word, value in fields)
    assert_each_is_shown(values, printed(width, print_result, sentence, "    "))


def test_a_table_that_is_too_wide_continues_under_the_same_names():
    rows = [{"rank": 1, "name": "haaland", "max": 1.42, "mean": 2.22e-13}]
    headings = {"rank": "#", "name": "Name", "max": "Max", "mean": "Mean"}
    assert printed(22, print_table, rows, headings).splitlines() == [
        "#  Name      Max",
        "1  haaland  1.42",
        "",
        "#  Name         Mean",
        "1  haaland  2.22e-13",
    ]


@pytest.mark.filterwarnings("ignore::pipefriction.PipeFrictionWarning")
@pytest.mark.parametrize(
    "command",
    [
        "compare haaland clamond serghides --points 100",
        "friction 4000.2 0.26/12.7 --trace",
        "solve series.toml",
        "solve parallel.toml --detail --units us",
        "solve line_list.csv",
        "validate synthetic_rig.csv haaland",
        "fit haaland --points 100",
        "list sizes 1-1/2",
        "list roughness concrete",
        "show romeo",
        "show valve_globe --re 1e5 --diameter 0.1",
    ],
)
def test_a_command_prints_the_same_numbers_at_every_width(command, examples, monkeypatch):
    monkeypatch.chdir(examples)
    monkeypatch.setattr(sys, "argv", ["pipefriction", *command.split()])
    # A still clock, so that the times in a ranking are the same in each run.
    monkeypatch.setattr(time, "perf_counter_ns", lambda: 0)
    whole = set(NUMBER.findall(printed(1000, main)))
    assert len(whole) > 3
    for width in (20, 33, 47, 70):
        assert set(NUMBER.findall(printed(width, main))) == whole, width
