import datetime
import os
import re
import threading
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pipefriction as pf
from pipefriction._tables import limits
from pipefriction._tables.decoding import read_text
from pipefriction._tables.numbers import find_notation, read_numbers
from pipefriction._tables.reader import read_table

HEADERS = {"diameter": ["D"], "flow_rate": ["flow"], "material": []}


def column_of(path, key="diameter", **options):
    table = read_table(path, HEADERS, **options)
    return table.numbers(table.require(key))


@pytest.mark.parametrize(
    ("header", "key", "unit"),
    [
        ("Diameter [mm]", "diameter", "mm"),
        ("flow (m3/h)", "flow_rate", "m3/h"),
        ("FLOW RATE（m³/h）", "flow_rate", "m3/h"),
        ("flow (kg/(m s))", "flow_rate", "kg/(m s)"),
        ("diameter_mm", "diameter", "mm"),
        ("Diameter in mm", "diameter", "mm"),
        ("D / ft", "diameter", "ft"),
        ('"Diameter\n[in]"', "diameter", "in"),
        ("diameter ratio", None, ""),
    ],
)
def test_a_header_gives_its_key_and_unit(saved, header, key, unit):
    column = read_table(saved(f"{header},material\n1,steel\n"), HEADERS).columns[0]
    assert (column.key, column.unit) == (key, unit)


def test_a_row_of_units_joins_the_headers(saved):
    table = read_table(saved("D,flow,material\nmm,m3/h,\n50,18,steel\n"), HEADERS)
    assert [(c.header, c.unit) for c in table.columns] == [
        ("D [mm]", "mm"),
        ("flow [m3/h]", "m3/h"),
        ("material", ""),
    ]
    assert table.rows.tolist() == [3]


def test_a_bad_first_row_is_not_taken_for_units(saved):
    assert column_of(saved("D,flow\ntbd,n/a\n50,18\n")).faults == {0: "'tbd' is not a number"}


def test_every_row_and_column_is_kept_and_a_bad_cell_spoils_only_itself(saved):
    text = 'Plant 2\ntag;D;flow\n007;1,5 mm;3\nP-2;abc;\n\n#3;2";4;late note\nP-4;0,25\n'
    table = read_table(saved(text), HEADERS)
    assert table.preamble == [["Plant 2"]]
    assert [column.cells for column in table.columns] == [
        ["007", "P-2", "#3", "P-4"],
        ["1,5 mm", "abc", '2"', "0,25"],
        ["3", "", "4", ""],
        ["", "", "late note", ""],
    ]
    numbers = table.numbers(table.find("diameter"))
    np.testing.assert_array_equal(numbers.values, [1.5, np.nan, 2, 0.25])
    assert (numbers.units, list(numbers.faults), list(table.row_faults)) == ({0: "mm", 2: '"'}, [1], [2])
    assert table.place(3, table.find("diameter")) == "table.csv, row 7, column 'D'"


def test_columns_stay_in_line_across_blocks(saved):
    lines = [f"{n},{-n}" for n in range(1300)]
    lines[700] += ",note"
    lines[1000:] = [str(n) for n in range(1000, 1300)]
    first, second, third = read_table(saved("D,flow\n" + "\n".join(lines)), HEADERS).columns
    assert first.cells == [str(n) for n in range(1300)]
    assert second.cells == [str(-n) for n in range(1000)] + [""] * 300
    assert third.cells == [""] * 700 + ["note"] + [""] * 599


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("D,flow\n1.234,1", {}, 1.234),
        ('D,flow\n"1,234",0.5', {}, 1234),
        ("D;flow\n1,234;0,5", {}, 1.234),
        ("D;flow\n1.234;0,5", {}, 1234),
        ("D;flow\n1.234;0.5", {}, 1.234),
        ("D;flow\n1,234;1", {"decimal": "comma"}, 1.234),
        ("D;flow\n1,234;1", {"decimal": "."}, 1234),
        ("D;flow\n1.234.567,5;1", {}, 1234567.5),
        ("D;flow\n1'234.5;1", {}, 1234.5),
        ("D;flow\n1,234E+05;1", {}, 123400),
        ("D;flow\n−１２;1", {}, -12),
        ("D:flow\n3:1", {"delimiter": ":"}, 3),
    ],
)
def test_the_decimal_mark_is_settled_for_the_file(saved, text, options, expected):
    assert column_of(saved(text), **options).values.tolist() == [expected]


@pytest.mark.parametrize(
    "text",
    [
        'D,flow\n"1,234",1',
        "D;flow\n1,234;1",
        "D;flow\n1.234;1",
        'D,flow\n1.234,"0,5"',
        "D;flow\n1,234;0,5\n1;0.5",
    ],
)
def test_an_ambiguous_number_is_not_guessed(saved, text):
    numbers = column_of(saved(text))
    assert np.isnan(numbers.values[0])
    assert "may mean 1.234 or 1234; say which with --decimal" in numbers.faults[0]


@pytest.mark.parametrize(
    "cell",
    ["1_000", "nan", "inf", "1e999", "1.2.3", "1,23,4", "1 2", "11/2", "(5)", "5-", "9" * 400],
)
def test_what_is_not_a_number_is_a_fault(saved, cell):
    numbers = column_of(saved(f"D;flow\n{cell};1\n2.5;1"))
    assert list(numbers.faults) == [0]
    np.testing.assert_array_equal(numbers.values, [np.nan, 2.5])


def test_a_stated_mark_refuses_the_other(saved):
    assert "with a decimal point" in column_of(saved("D;flow\n1,5;1"), decimal="point").faults[0]


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False)),
    st.sampled_from(".,"),
    st.sampled_from(["", " m"]),
)
def test_any_float_comes_back_exactly(values, mark, unit):
    values = [*values, 0.5]
    cells = [repr(value).replace(".", mark) + unit for value in values]
    assert read_numbers(cells, find_notation([cells], ";", None)).values.tolist() == values


def test_a_code_page_is_assumed_aloud_or_named(saved):
    with pytest.warns(pf.PipeFrictionWarning, match="read as cp1252.*--encoding"):
        assert read_table(saved("D [µm],material\n1,béton", "cp1252"), HEADERS).columns[1].texts() == [
            "béton"
        ]
    path = saved("D,material\n1,сталь", "cp1251")
    assert read_table(path, HEADERS, encoding="cp1251").columns[1].texts() == ["сталь"]
    with pytest.raises(pf.InputError, match="not valid utf-8 at byte 13"):
        read_table(path, HEADERS, encoding="utf-8")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_read_text(saved, encoding):
    assert read_text(saved('roughness = "45 µm"\n', encoding)) == 'roughness = "45 µm"\n'


def test_several_sheets_need_the_option(workbook):
    path = workbook(one=[["D", "flow"], [1, 1]], two=[["D", "flow"], [2, 1]], hidden=[["D", "flow"], [3, 1]])
    with pytest.raises(pf.InputError, match=r"several sheets \(one, two\).*--sheet"):
        read_table(path, HEADERS)
    assert column_of(path, sheet="Two").values.tolist() == [2]
    with pytest.raises(pf.InputError, match="unknown sheet 'three'"):
        read_table(path, HEADERS, sheet="three")


def test_dates_truth_values_and_uncalculated_formulas_are_faults(workbook):
    rows = [["D", "flow"], [datetime.date(2026, 5, 1), 1], [True, 1], ["=2*3", 1], [None, 1], [4, 1]]
    numbers = column_of(workbook(data=rows))
    assert [("date" in f, "formula" in f) for f in numbers.faults.values()] == [(1, 0), (0, 0), (0, 1)]
    np.testing.assert_array_equal(numbers.values, [np.nan] * 4 + [4])


def test_a_workbook_that_understates_its_size_is_read_whole(workbook, tmp_path):
    with (
        zipfile.ZipFile(workbook(data=[["D"], [1], [2], [3]])) as old,
        zipfile.ZipFile(tmp_path / "b.csv", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'ref="A1:A4"', b'ref="A1:A2"'))
    assert column_of(tmp_path / "b.csv").values.tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "is empty"),
        ("D,flow\n", {}, "no rows of data"),
        ('D,flow\n1,2\n"3,4\n5,6\n', {}, "row 3: a quotation mark is not closed"),
        (b"\xd0\xcf\x11\xe0rest", {}, "or it has a password"),
        (b"PK\x03\x04rest", {}, "not a readable xlsx"),
        (b"\x89PNG\0\0\0\0\1", {}, "not a text file"),
        ("D\n1", {"encoding": "klingon"}, "encoding is 'klingon'"),
        ("D\n1", {"decimal": "dot?"}, "point or comma"),
        ("D\n1", {"delimiter": "ab"}, "one character"),
        ("D\n1", {"sheet": "a"}, "has no sheets"),
        pytest.param("D\n" + "1\n" * 2_000_001, {}, "more than 2,000,000 rows", id="rows"),
        pytest.param("D,flow\n1" + ",1" * 1000, {}, "more than 1,000 columns", id="columns"),
    ],
)
def test_a_fault_of_the_whole_file_is_named(saved, content, options, message):
    with pytest.raises(pf.InputError, match=re.escape(message)):
        read_table(saved(content), HEADERS, **options)


def test_what_is_no_file_is_named(tmp_path):
    for source, message in [
        (tmp_path / "absent.csv", "cannot read"),
        (tmp_path, "cannot read"),
        ([1], "DataFrame"),
    ]:
        with pytest.raises(pf.InputError, match=message):
            read_table(source, HEADERS)


@pytest.mark.parametrize(
    ("limit", "words"),
    [("MAX_FILE_BYTES", "bytes,"), ("MAX_UNPACKED_BYTES", "unpacked"), ("MAX_CELLS", "cells")],
)
def test_size_limits(workbook, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(pf.InputError, match=words):
        read_table(workbook(data=[["D", "flow"], [1, 2], [3, 4]]), HEADERS)


def test_a_merged_cell_holds_for_each_of_its_rows(workbook):
    path = workbook(notes=[["text"]], lines=[["Unit 7"], ["flow", "D"], [1, 50], [2], [3], [4]])
    book = openpyxl.load_workbook(path)
    book["notes"].merge_cells("A3:A4")
    for cells in ("A1:B1", "B3:B5"):
        book["lines"].merge_cells(cells)
    book.save(path)
    np.testing.assert_array_equal(column_of(path).values, [50, 50, 50, np.nan])
    assert column_of(path, "flow_rate").values.tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize(("form", "value"), [("0%", 0.7), ("0.0 %", 0.7), ('0"%"', 70), ("0\\%", 70)])
def test_a_percentage_is_read_as_it_is_shown(workbook, form, value):
    path = workbook(lines=[["flow", "D [%]"], [1, value]])
    book = openpyxl.load_workbook(path)
    book.active["B2"].number_format = form
    book.save(path)
    assert column_of(path).values.tolist() == [70]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes")
def test_a_named_pipe_past_the_limit_is_refused_and_not_cut_short(tmp_path, monkeypatch):
    text = b"Re,f\n1e4,0.031\n1e5,0.018\n"
    monkeypatch.setattr("pipefriction._tables.limits.MAX_FILE_BYTES", len(text) - 1)
    os.mkfifo(pipe := tmp_path / "rig.csv")
    threading.Thread(target=pipe.write_bytes, args=(text,), daemon=True).start()
    with pytest.raises(pf.InputError, match="bytes, which is the limit"):
        pf.validate(pipe, "haaland")


@pytest.mark.parametrize("header", ["D [mm]", "D (mm)", "D {mm}", "D[ mm ]"])
def test_a_unit_stands_in_any_brackets(file, header):
    text = f"Re,f,roughness [mm],{header}\n1e5,0.025107,0.1,50\n"  # Colebrook's f at eps/D 0.002.
    assert pf.validate(file(text, "rig.csv"), "colebrook").table.max_error_pct.iloc[0] < 0.01
