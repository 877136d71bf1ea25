"""Reference tables as CSV files. SOURCES.md credits each one."""

import csv


def read_rows(table: str) -> list[dict[str, str]]:
    """The rows of `<table>.csv` as text by column. An empty cell means that the source gives nothing."""
    # Imported here because every start-up loads this module and few read a table.
    from importlib import resources

    text = resources.files(__name__).joinpath(f"{table}.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))
