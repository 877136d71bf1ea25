import csv

import pytest


@pytest.fixture
def solved(cli, file, tmp_path):
    """Solve the text of a line list. Gives the run, and the rows of the file that it wrote."""

    def solved(text, *options, encoding="utf-8", delimiter=","):
        run = cli("solve", file(text, "lines.csv", encoding), "--out", tmp_path / "out.csv", *options)
        assert run.code in (0, 1), run.err
        with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as out:
            return run, list(csv.DictReader(out, delimiter=delimiter))

    return solved
