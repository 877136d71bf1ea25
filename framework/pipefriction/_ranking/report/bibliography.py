"""The citations of a ranking as BibTeX."""

import re

from pipefriction._ranking.measure.results import Entry, Ranking
from pipefriction._ranking.report.escaping import latex_text, slugs

_ARTICLE = re.compile(
    r"(?P<author>[^&]{1,200}&[^,]+|[^,]+), (?P<journal>[^,]+?) (?P<volume>\d+(?:-\d+)?)"
    r"(?:\((?P<number>\d+)\))?(?:, (?P<pages>\d+))?, (?P<year>\d{4})"
)
_DOI = re.compile(
    r"(?:doi:|https?://(?:dx\.)?doi\.org/)?(10\.\d{4,9}/[\w.:;()/-]+)", re.ASCII | re.IGNORECASE
)
_HEADING = (
    "% Each key is a correlation's name. Titles are absent, and the bundled citations come from\n"
    "% secondary sources, so complete and check an entry before you publish it.\n"
)


def plain_doi(doi: str) -> str:
    """The DOI if it is safe in a link and in BibTeX; otherwise empty."""
    return match[1] if (match := _DOI.fullmatch(doi.strip())) else ""


def _entry(key: str, entry: Entry) -> str:
    if article := _ARTICLE.fullmatch(entry.citation[:1000]):
        fields = {field: latex_text(text) for field, text in article.groupdict().items() if text}
        authors = re.split(r", | & ", article["author"].replace(" et al.", ", others"))
        fields["author"] = " and ".join(map(latex_text, authors))
    else:
        fields = {"key": key, "howpublished": latex_text(entry.citation)}
    if doi := plain_doi(entry.doi):
        fields["doi"] = doi
    if "citation" in entry.unconfirmed:
        fields["note"] = "Citation unconfirmed"
    body = "".join(f"  {field} = {{{text}}},\n" for field, text in fields.items())
    return f"@{'article' if article else 'misc'}{{{key},\n{body}}}\n"


def bibliography(record: Ranking) -> str:
    keys = slugs(record.correlations)
    cited = sorted(
        (name for name, entry in record.correlations.items() if entry.citation or entry.doi),
        key=keys.__getitem__,
    )
    return "\n".join([_HEADING, *(_entry(keys[name], record.correlations[name]) for name in cited)])
