"""The papers that the correlations cite, from the reference data."""

import pipefriction as pf
from pipefriction_data import read_rows

_KINDS = {
    "article": "article",
    "review": "article",
    "book": "book",
    "report": "report",
    "manual": "report",
    "inproceedings": "conference",
    "incollection": "conference",
    "preprint": "misc",
    "misc": "misc",
}


def _publication(row: dict[str, str]) -> pf.Publication:
    authors = row["authors"].replace(" et al.", "; others").split("; ")
    return pf.Publication(
        # Users' papers cite by the names of correlations, so the first of those is the key.
        key=row["ids"].split()[0],
        kind=_KINDS[row["type"]],
        authors=authors,
        **{field: row[field] for field in ("title", "journal", "volume", "issue", "pages", "year", "doi")},
    )


PAPERS = {row["key"]: _publication(row) for row in read_rows("references") if row["ids"]}
