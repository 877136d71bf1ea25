"""Headers of several rows, rows that hold no data, the user's choices, and the account of them all."""

import io
import sys

import pandas as pd
import pytest

import pipefriction as pf
from pipefriction._tables.reader import read_table

HEADERS = {
    "diameter": ["D", "inner diameter"],
    "flow_rate": ["flow", "Q"],
    "head_loss": ["hf"],
    "length": ["L"],
    "schedule": [],
}
TOP = "Tag,Flow [L/s],Schedule,Length [m],D [mm]\n"


def keys_and_units(table):
    return [(column.key, column.unit) for column in table.columns]


@pytest.mark.parametrize(
    "header",
    [
        "Tag,Process,,Pipe,Length [m]\n,Flow [L/s],Head loss [ft],D [mm],",
        "Tag,Flow,Head,Inner,Length\n,rate [L/s],loss [ft],diameter [mm],[m]",
        "Tag,Flow,Head,Diameter,Length\n,rate,loss,inner,\n-,L/s,ft,mm,m",
        "Tag,Flow rate,Head loss,Diameter,Length\n,Q,hf,D,L\n,(L/s),(ft),(mm),(m)",
        "Tag,Flow rate,Head loss,Diameter,Length\n,Q [L/s],hf [ft],D [mm],L [m]",
        ",L/s,ft,mm,m\nTag,Flow,Head loss,Diameter,Length",
        "Tag,Flow [L/s],Head loss,D [mm],Length\n\ntext,l/s,ft,millimetres,m",
        'Tag,"Flow rate, Q [L/s]",Head loss (hf) [ft],Diameter D (mm),Length L [m]',
    ],
)
def test_a_header_of_several_rows(saved, header):
    table = read_table(saved(f"Plant 2\n{header}\nA,1,2,3,4\n"), HEADERS)
    expected = [("flow_rate", "L/s"), ("head_loss", "ft"), ("diameter", "mm"), ("length", "m")]
    assert keys_and_units(table)[1:] == expected
    assert table.preamble == [["Plant 2"]]
    assert table.columns[0].cells == ["A"]


def test_an_unknown_word_does_not_void_a_row_of_units(saved):
    table = read_table(saved("Q,D,L\ngpm,zork,feet\n1,2,3\n"), HEADERS)
    assert keys_and_units(table) == [("flow_rate", "gpm"), ("diameter", "zork"), ("length", "feet")]
    assert table.in_si(table.require("length"), "m").values == pytest.approx([0.9144])
    with pytest.raises(pf.InputError, match=r"column 'D \[zork\]'"):
        table.in_si(table.require("diameter"), "m")


def test_a_remark_in_a_title_is_no_unit(saved):
    table = read_table(saved("Line list (draft),,Checked\nQ [gpm],D,L\n1,2,3\n"), HEADERS)
    assert keys_and_units(table) == [("flow_rate", "gpm"), ("diameter", ""), ("length", "")]
    assert table.preamble == [["Line list (draft)", "", "Checked"]]


def test_two_units_for_one_column_are_refused(saved):
    with pytest.raises(pf.InputError, match="has the unit 'ft' under it"):
        read_table(saved("Q,L [m]\ngpm,ft\n1,2\n"), HEADERS)


@pytest.mark.parametrize(
    "levels", [[("Q", "gpm"), ("L", "ft")], [("Process", "Q [gpm]"), ("Pipe", "L [ft]")]]
)
def test_a_dataframe_with_two_levels_of_headers(levels):
    table = read_table(pd.DataFrame([[1, 2]], columns=pd.MultiIndex.from_tuples(levels)), HEADERS)
    assert keys_and_units(table) == [("flow_rate", "gpm"), ("length", "ft")]
    assert table.rows.tolist() == [0]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("Area 100,,,,", "a section heading"),
        ("100 series,,,,", "a section heading"),
        (",Cooling water,,,", "a section heading"),
        ("Total,,,120,", "a summary"),
        ("Subtotal area 1,7,,120,", "a summary"),
        ("Area 1 total,,,120,", "a summary"),
        (",,Total:,120,", "a summary"),
        ("# P-7,1,40,2,3", "a comment"),
        ("Note 1: lengths from drawings, not checked", "a note"),
        ("-,-,-,-,-", "a separating line"),
        (TOP.strip(), "a repeated header"),
        ("Max,9,40,2,3", None),
        ("Total,9,40,2,", None),
        ("#7,9,STD,2,3", None),
        ("P-9,tbd,40,tbd,", None),
        ("P-9,#REF!,,,", None),
        ("P-9,,STD,,", None),
    ],
)
def test_a_row_that_holds_no_data_is_set_aside(saved, row, reason):
    table = read_table(saved(f"{TOP}A,1,40,2,3\nB,1,40,2,3\n{row}\nC,1,40,2,3\n"), HEADERS)
    assert [(one.row, one.reason) for one in table.skipped] == ([(4, reason)] if reason else [])
    assert table.rows.tolist() == ([2, 3, 5] if reason else [2, 3, 4, 5])
    assert len(table.columns[0].cells) == len(table)


def test_a_fault_stays_with_its_row_when_others_are_skipped(saved):
    table = read_table(saved(f"{TOP}Area 1\nA,1,40,2,3\nB,1,40,2,3,5\n"), HEADERS)
    assert list(table.row_faults) == [1]


def test_the_account(saved):
    text = "L = 5 m\nNo.,Tag,Q [L/s],Minor,D\nArea 1\n1,A,1,10,3\nArea 2\nArea 3\n2,B,1,4,3\nEnd\n"
    account = read_table(saved(text), HEADERS, values={"schedule": 40}).account()
    assert account.notes() == [
        "columns used: flow_rate from 'Q [L/s]', diameter from 'D'",
        "values given outside the columns: schedule = 40 (--set)",
        "columns that played no part: 'No.', 'Tag'",
        "above the header, and not taken as data: row 1",
        "skipped rows 3, 5-6 ('Area 1', ...): a section heading",
        "skipped row 8 ('End'): a note",
    ]
    numbers, title = account.warnings()
    assert "the numbers in the column 'Minor' played no part" in numbers
    assert "--column KEY=Minor" in numbers
    assert "row 1: L = 5 m stands outside the columns" in title
    assert '--set length="5 m"' in title


@pytest.mark.parametrize(
    ("header", "choice", "unit"),
    [
        ("Länge [ft]", "Länge [ft]", "ft"),
        ("Länge [ft]", "LÄNGE", "ft"),
        ("Länge [ft]", 2, "ft"),
        ("Länge in ft", "2", "ft"),
        ("Länge", "Länge [ft]", "ft"),
        ("Länge (Gl. 3)", "2 [ft]", "ft"),
        ("D", "D", ""),
    ],
)
def test_a_chosen_column_replaces_any_other(saved, header, choice, unit):
    table = read_table(saved(f"L [m],{header},Q\n1,2,3\n"), HEADERS, columns={"length": choice})
    assert keys_and_units(table) == [(None, "m"), ("length", unit), ("flow_rate", "")]
    assert table.account().warnings() == []


def test_a_file_with_no_header_keeps_its_first_row(saved):
    table = read_table(saved("D,1,2.5,3\nE,4,5,6\n"), HEADERS, columns={"flow": "2 [L/s]", "length": 4})
    assert table.in_si(table.require("flow_rate"), "m3/s").values == pytest.approx([0.001, 0.004])
    assert table.place(1, table.require("length")) == "table.csv, row 2, column 4"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"lenght": 1}}, "unknown key 'lenght'. Did you mean length"),
        ({"columns": {"length": "Lang"}}, "no column 'Lang' for length. Its columns are 1 'Q', 2 'x', 3 'x'"),
        ({"columns": {"length": 0}}, "no column '0'"),
        ({"columns": {"length": "x"}}, "the columns 2 and 3 are all headed 'x'"),
        ({"columns": {"length": 2, "diameter": 2}}, "names the column 'x' twice"),
        ({"columns": {"length": 2.5}}, "a header, or a number"),
        ({"columns": ["length"]}, "must be a dict"),
        ({"values": {"length": [1, 2]}}, "several values for length"),
        ({"values": {"length": " "}}, "no value for length"),
        ({"values": {"length": "long"}}, "--set length: 'long' is not a number"),
        ({}, "no column for length. Its columns are 1 'Q', 2 'x', 3 'x'; recognised: flow_rate"),
    ],
)
def test_a_bad_choice_is_named(saved, options, message):
    with pytest.raises(pf.InputError) as error:
        table = read_table(saved("Q,x,x\n1,2,3\n"), HEADERS, **options)
        table.numbers(table.require("length"))
    assert message in str(error.value)


def test_each_cell_may_have_its_own_unit(saved):
    table = read_table(saved('D [mm],Q\n50,1\n"1-1/2""",1\n3 kg,1\n,1\n'), HEADERS)
    numbers = table.in_si(table.require("diameter"), "m")
    assert numbers.values[:2] == pytest.approx([0.05, 0.0381])
    assert list(numbers.faults) == [2]


def test_a_dash_is_standard_input(monkeypatch, workbook):
    for data in (b"Q,L\n1,2\n", workbook(data=[["Q", "L"], [1, 2]]).read_bytes()):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        table = read_table("-", HEADERS)
        assert table.name == "standard input"
        assert table.require("length").texts() == ["2"]


@pytest.mark.parametrize("option", ["--column", "--set"])
def test_an_option_needs_a_key_and_a_value(cli, saved, option):
    run = cli("validate", saved("Re,f\n1e5,0.018\n"), option, "re")
    assert run.code == 2
    assert "it must be KEY=" in run.err
