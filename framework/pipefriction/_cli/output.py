"""Printing. Results go to stdout, all else to stderr, and users' text is never taken for markup."""

import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, redirect_stdout
from enum import StrEnum
from typing import Any

from pipefriction._base.rows import Row, csv_text, json_text, plain, record_csv
from pipefriction._base.text import one_line, printable, short_number

# How many warnings or errors of one run are printed in full.
MAX_NOTES = 10


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


def _width() -> int:
    return max(40, shutil.get_terminal_size().columns)


def print_result(text: str = "", indent: str = "") -> None:
    """A paragraph of the result, wrapped to the terminal."""
    for line in printable(text).split("\n"):
        print(
            textwrap.fill(
                line, _width(), subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
            )
        )


def print_note(text: str) -> None:
    """A warning, error or remark that is not the result."""
    sys.stdout.flush()  # So that the two streams keep their order in one file.
    print(printable(text), file=sys.stderr)


def cell_text(value: Any, digits: int = 4) -> str:
    value = plain(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return short_number(value, digits) if isinstance(value, float) else one_line(str(value))


def print_table(rows: Sequence[Row], headings: Mapping[str, str], digits: int = 4, gap: int = 2) -> None:
    """The columns named in `headings`. Numbers are never cut; text wraps."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False, padding=(0, gap, 0, 0), header_style="bold")
    for column, heading in headings.items():
        values = [plain(row.get(column)) for row in rows]
        numeric = not any(isinstance(value, str | bool) for value in values)
        # A column of single words, such as names, stays whole, so that they can be copied.
        whole = all(" " not in (text := cell_text(value)) and len(text) <= 36 for value in values)
        table.add_column(
            Text(heading), justify="right" if numeric else "left", no_wrap=whole, overflow="fold"
        )
    for row in rows:
        table.add_row(*(Text(cell_text(row.get(column), digits)) for column in headings))
    console = Console(width=_width(), highlight=False)
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def print_fields(fields: Iterable[tuple[str, Any]], digits: int = 6) -> None:
    """Labelled values, one under another. Empty ones are left out."""
    texts = [(label, text) for label, value in fields if (text := cell_text(value, digits))]
    width = max((len(label) for label, _ in texts), default=0) + 2
    for label, text in texts:
        print_result(f"{label:{width}}{text}", indent=" " * width)


def print_json(document: Any) -> None:
    sys.stdout.write(json_text(document))


def print_rows(rows: Sequence[Row], headings: Mapping[str, str], form: Format, digits: int = 4) -> None:
    """The table shows the columns in `headings`; JSON and CSV have them all."""
    if form is Format.json:
        print_json(rows)
    elif form is Format.csv:
        sys.stdout.write(csv_text(rows, list(dict.fromkeys(key for row in rows for key in row) or headings)))
    else:
        print_table(rows, headings, digits)


def print_record(record: Row, form: Format) -> None:
    """One result, which may be nested, as JSON or as a CSV of one row."""
    if form is Format.json:
        print_json(record)
    else:
        sys.stdout.write(record_csv(record))


def plugin_output_to_stderr() -> AbstractContextManager[object]:
    """What a plugin prints must not land in the JSON or CSV on stdout."""
    return redirect_stdout(sys.stderr)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Give a function that takes the share done. Meanwhile, what plugins print goes to stderr."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    bar = Progress(console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False)
    with bar, plugin_output_to_stderr():
        task = bar.add_task(label, total=1.0)
        yield lambda share: bar.update(task, completed=share)
