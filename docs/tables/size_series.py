from pipefriction._piping.size_series import all_series
from pipefriction._piping.sizes import size_name


def rows(registry):
    yield "standard", "schedules or series", "sizes"
    by_standard = {}
    for series in all_series().values():
        by_standard.setdefault(series.standard, []).append(series)
    for standard, group in by_standard.items():
        sizes = sorted(row[:2] for series in group for row in series.table.tolist())
        names = ", ".join(f"`{series.name}`" for series in group)
        yield standard, names, f"{size_name(*sizes[0])} to {size_name(*sizes[-1])}"
