import csv
import datetime

import numpy as np
import openpyxl
import pytest

import pipefriction as pf
from pipefriction._tables.reader import read_table
from pipefriction._tables.writer import check_table_target, write_beside, write_table

ROW = ["=1+1", "@x", "#N/A", "007", "-5", "-5 m", "a\x1bb", "two\nlines", np.float64(0.1), np.nan, None, 3]


def test_text_stays_text_in_csv(tmp_path):
    write_table(tmp_path / "out.csv", [ROW])
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [
            ["'=1+1", "'@x", "#N/A", "007", "-5", "'-5 m", "a\\x1bb", "two\nlines", "0.1", "", "", "3"]
        ]


def test_text_stays_text_in_a_workbook(tmp_path):
    write_table(tmp_path / "out.xlsx", [ROW])
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active[1]
    assert [cell.value for cell in cells] == [*ROW[:6], "a\\x1bb", "two\nlines", 0.1, None, None, 3]
    assert {cell.data_type for cell in cells[:8]} == {"s"}


def test_output_follows_the_inputs_notation_and_reads_back(saved, tmp_path):
    table = read_table(saved("rise;tag\n-1,5 m;a\n"), {"rise": []})
    write_table(tmp_path / "out.csv", [["rise", "loss"], ["-1,5 m", 1.234]], like=table)
    assert (tmp_path / "out.csv").read_bytes().decode("utf-8-sig") == "rise;loss\r\n'-1,5 m;1,234\r\n"
    again = read_table(tmp_path / "out.csv", {"rise": [], "loss": []})
    assert [again.numbers(column).values[0] for column in again.columns] == [-1.5, 1.234]


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_an_interruption_leaves_the_earlier_file(saved, tmp_path, name):
    def rows():
        yield ["a"]
        raise KeyboardInterrupt

    path = saved("earlier", name=name)
    with pytest.raises(KeyboardInterrupt):
        write_table(path, rows())
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"earlier"


def test_unfit_targets_are_refused(saved, tmp_path):
    source = saved("D\n1")
    (tmp_path / "link.csv").symlink_to(source)
    for name, message in [
        ("link.csv", "input file"),
        ("a.xls", "must end in"),
        ("table.csv/a.csv", "not a folder"),
    ]:
        with pytest.raises(pf.InputError, match=message):
            check_table_target(tmp_path / name, source)


@pytest.mark.parametrize(
    "cell",
    [
        *("=1+1", "<a> & b", " padded ", "<r>a</r> ", "tab\there", "Ж²", 0.1 + 0.2, 1e-300, 7, True),
        *(datetime.datetime(2026, 1, 2, 3, 4), datetime.time(3, 4)),
    ],
)
def test_a_cell_comes_back_from_a_workbook_in_its_place(tmp_path, cell):
    rows = [("first", 1.5), (cell, "beside"), ("last", 2.5)]
    write_table(tmp_path / "out.xlsx", rows)
    assert list(openpyxl.load_workbook(tmp_path / "out.xlsx", read_only=True).active.values) == rows


def test_results_are_written_beside_the_table_with_its_other_rows(saved, tmp_path):
    text = "Plant 2\ntag,D,old\n,mm,\nArea 1\n007,50,x\nArea 2\nB,2 in,x\nTotal,,\n"
    table = read_table(saved(text), {"diameter": ["D"]})
    added = {"loss": np.array([0.5, np.nan]), "reason": ["", "=bad"]}
    for name in ("out.csv", "out.xlsx"):
        write_beside(tmp_path / name, table, added, keep=table.columns[:2])
    assert (tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines() == [
        *("Plant 2", "tag,D [mm],loss,reason", "Area 1,", "007,50,0.5,", "Area 2,", "B,2 in,,'=bad", "Total,")
    ]
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [[cell for cell in row if cell is not None] for row in sheet.values] == [
        *(["Plant 2"], ["tag", "D [mm]", "loss", "reason"], ["Area 1"], ["007", 50, 0.5]),
        *(["Area 2"], ["B", "2 in", "=bad"], ["Total"]),
    ]
    assert sheet.freeze_panes == "A3"


def test_rows_stay_in_order_across_blocks(saved, tmp_path):
    table = read_table(saved("D,Q\n" + "".join(f"{n},1\n" for n in range(5000))), {"D": [], "Q": []})
    write_beside(tmp_path / "out.xlsx", table, {"twice": 2.0 * np.arange(5000)})
    again = read_table(tmp_path / "out.xlsx", {"D": [], "twice": []})
    assert again.require("D").cells == list(range(5000))
    assert again.require("twice").cells == list(range(0, 10_000, 2))


def test_what_a_workbook_cannot_hold_is_refused(tmp_path):
    check_table_target(tmp_path / "out.xlsx", rows=1_048_575)
    check_table_target(tmp_path / "out.csv", rows=1_048_576)
    with pytest.raises(pf.InputError, match=r"more than 1,048,576 rows; write a \.csv file"):
        check_table_target(tmp_path / "out.xlsx", rows=1_048_576)
    with pytest.raises(pf.InputError, match="more than 32,767 characters"):
        write_table(tmp_path / "out.xlsx", [["a" * 32_768]])
    assert list(tmp_path.iterdir()) == []
