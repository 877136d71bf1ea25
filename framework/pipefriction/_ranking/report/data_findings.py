"""A ranking against measurements in plain words."""

from collections.abc import Iterator

from pipefriction._ranking.measure.data_results import MeasuredRanking
from pipefriction._ranking.measure.results import Score
from pipefriction._ranking.report.words import listed, pct


def setting(record: MeasuredRanking) -> list[tuple[str, str]]:
    """What the correlations were compared with, as labelled lines."""
    data = record.data
    which = "all" if data.regime == "all" else f"the {data.regime} ones"
    lines = [("Data", f"{data.name}, using {data.rows_used:,} of {data.rows:,} rows ({which})")]
    if data.all_smooth:
        lines.append(("Roughness", "none is given, so every pipe is taken as smooth"))
    return [*lines, ("Error", "predicted f over measured f, less 1")]


def findings(record: MeasuredRanking) -> Iterator[tuple[str, str]]:
    """The answer, as sentences, each with a label."""

    def errors(score: Score) -> str:
        rms, largest, bias = map(pct, (score.rms_error_pct, score.max_error_pct, score.bias_pct))
        return f"RMS error {rms}, largest {largest}, bias {bias}"

    yield "Best fit", f"{record.ranking[0].name}, with {errors(record.ranking[0])}."
    for score in record.ranking:
        if score.name == "colebrook_1939":
            yield "Colebrook", f"ranks {score.rank} of {len(record.ranking)}, with {errors(score)}."
    texts = []
    for regime, rows in record.data.rows_by_regime.items():
        able = [
            s
            for s in record.by_regime
            if s.regime == regime and not s.failures and s.rms_error_pct is not None
        ]
        if best := min(able, key=lambda score: score.rms_error_pct or 0, default=None):
            texts.append(
                f"{regime.replace('_', ' ')} ({rows:,} rows): {best.name}, {pct(best.rms_error_pct)}"
            )
    if len(texts) > 1:
        yield "Least RMS error by regime", listed(texts)
