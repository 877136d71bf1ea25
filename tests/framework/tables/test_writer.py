import csv

import numpy as np
import openpyxl
import pytest

import pipefriction as pf
from pipefriction._tables.reader import read_table
from pipefriction._tables.writer import check_table_target, write_table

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
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"earlier")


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
