import pipefriction as pf


def rows(registry):
    yield "formula", "claimed %", "measured %", "holds"
    claiming = [record for record in registry.correlations.values() if record.claimed_error_pct]
    for row in pf.compare(claiming, pf.Grid(points=4)).table.sort_index().itertuples():
        measured = f"{row.own_reference_max_error_pct:.3g}"
        claimed = registry.correlations[row.Index].claimed_error_text
        yield f"`{row.Index}`", claimed, measured, "yes" if row.claim_holds else "no"
