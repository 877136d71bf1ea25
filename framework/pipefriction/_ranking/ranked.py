"""What a comparison and a validation have in common."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

import attrs

from pipefriction._base.files import PathLike
from pipefriction._base.text import printable
from pipefriction._core.registry import LoadProblem
from pipefriction._ranking.measure.results import COLUMNS, Ranking
from pipefriction._ranking.measure.sweep import Progress
from pipefriction._ranking.report import findings, tables

if TYPE_CHECKING:
    import pandas as pd

R = TypeVar("R", bound=Ranking)

# The other columns are floats, with NaN for no figure.
_DTYPES = {
    **dict.fromkeys(("name", "kind", "plugin", "note"), "str"),
    "rank": "int64",
    "failures": "int64",
    "calls": "Int64",
    "claim_holds": "object",
    "pareto": "bool",
}


class Ranked(Generic[R]):
    def __init__(self, record: R) -> None:
        self._record = record

    @cached_property
    def table(self) -> "pd.DataFrame":
        """A row for each correlation, by name, best first."""
        import pandas as pd

        rows = [attrs.astuple(score) for score in self._record.ranking]
        frame = pd.DataFrame(rows, columns=list(COLUMNS), dtype=object)
        return frame.astype({column: _DTYPES.get(column, "float64") for column in COLUMNS}).set_index("name")

    @property
    def command(self) -> str:
        """What repeats the run: a shell command, or a Python call if it ranked unregistered functions."""
        return self._record.command

    @property
    def problems(self) -> list[LoadProblem]:
        """The plugins that had failed to load."""
        return list(self._record.problems)

    def save(self, folder: PathLike, *, progress: Progress | None = None) -> Path:
        """Write the report, whole or not at all, and return the path of its page. Other files are kept."""
        from pipefriction._ranking.report.folder import write_report

        return write_report(self._record, folder, progress)

    def to_markdown(self) -> str:
        return tables.ranking_markdown(self._record)

    def to_latex(self) -> str:
        """Tables for a document that loads booktabs."""
        return tables.ranking_latex(self._record)

    def __repr__(self) -> str:
        lines = [*findings.setting(self._record), *findings.findings(self._record)]
        heading = f"{type(self).__name__} of {len(self._record.ranking)} correlations; see .table"
        return printable("\n".join([heading, *(f"{label}: {text}" for label, text in lines)]))

    def _repr_html_(self) -> str:
        from pipefriction._ranking.report.page import notebook_page

        return notebook_page(self._record)
