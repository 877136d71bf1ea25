"""The report's folder: all of its files are replaced, or none."""

from collections.abc import Iterator
from pathlib import Path

from pipefriction._base.files import PathLike, check_report_folder, staged_folder
from pipefriction._base.rows import json_text
from pipefriction._ranking.figures.canvas import Canvas, rendered
from pipefriction._ranking.figures.error_map import draw_error_map
from pipefriction._ranking.figures.moody import draw_moody
from pipefriction._ranking.figures.pareto import draw_pareto
from pipefriction._ranking.measure.data_results import MeasuredRanking
from pipefriction._ranking.measure.moody import moody_curves
from pipefriction._ranking.measure.results import GridRanking, Ranking
from pipefriction._ranking.measure.sweep import Progress
from pipefriction._ranking.report import data_files, tables
from pipefriction._ranking.report.bibliography import bibliography
from pipefriction._ranking.report.escaping import slugs
from pipefriction._ranking.report.findings import OTHER, other_reference
from pipefriction._ranking.report.page import report_page
from pipefriction._ranking.report.storage import document

# Embedding fonts in a PDF takes longer than all else for a map.
_MAPS_IN_PDF = 10


def _overviews(record: Ranking) -> Iterator[tuple[str, Canvas]]:
    if isinstance(record, GridRanking):
        yield "pareto", draw_pareto(record, record.reference.name)
        if other := other_reference(record):
            yield "pareto_other_reference", draw_pareto(record, other, OTHER)
        yield "moody", draw_moody(moody_curves())
    elif isinstance(record, MeasuredRanking):
        yield from data_files.figures(record)


def write_report(record: Ranking, folder: PathLike, progress: Progress | None) -> Path:
    """Returns the path of the page."""
    check_report_folder(folder)
    with staged_folder(folder) as scratch:
        (scratch / "figures").mkdir()

        def stored(stem: str, figure: Canvas, *, with_pdf: bool = True) -> bytes:
            files = {form: rendered(figure, form) for form in ["svg", *["pdf"] * with_pdf]}
            for form, data in files.items():
                (scratch / "figures" / f"{stem}.{form}").write_bytes(data)
            return files["svg"]

        drawn = {stem: stored(stem, figure) for stem, figure in _overviews(record)}
        maps, stems = {}, slugs(record.correlations)
        if isinstance(record, GridRanking) and record.error_maps:
            own_first = sorted(
                record.ranking, key=lambda score: not record.correlations[score.name].third_party
            )
            for done, name in enumerate((score.name for score in own_first), 1):
                stem = f"error_map_{stems[name]}"
                # A PDF from an earlier run must not outlive the map that it showed.
                with_pdf = done <= _MAPS_IN_PDF or (Path(folder) / "figures" / f"{stem}.pdf").exists()
                maps[name] = stored(stem, draw_error_map(record, name), with_pdf=with_pdf)
                if progress:
                    progress(done / len(own_first))
        texts = {
            "index.html": report_page(record, drawn, maps),
            "ranking.csv": tables.ranking_csv(record),
            "ranking.json": json_text(document(record)),
            "ranking.md": tables.ranking_markdown(record),
            "ranking.tex": tables.ranking_latex(record, standalone=True),
            "references.bib": bibliography(record),
        }
        if isinstance(record, MeasuredRanking):
            texts |= data_files.texts(record)
        for name, text in texts.items():
            (scratch / name).write_text(text, encoding="utf-8", newline="\n")
    return Path(folder) / "index.html"
