import pipefriction as pf
from pipefriction._base.text import short_number

DOMAINS = {
    "Re 2300 to 4000": ((2300, 4e3), (0, 0.05)),
    "Re 1e8 to 1e9": ((1e8, 1e9), (0, 0.05)),
    "Re 1e9 to 1e12": ((1e9, 1e12), (0, 0.05)),
    "ε/D 0.05 to 0.2": ((4e3, 1e8), (0.05, 0.2)),
}


def rows(registry):
    ours = [record for record in registry.correlations.values() if record.peer_reviewed is False]
    tables = [pf.compare(ours, pf.Grid(*domain, points=400)).table for domain in DOMAINS.values()]
    yield "name", *DOMAINS
    for record in ours:
        errors = (table.max_error_pct[record.name] for table in tables)
        yield f"`{record.name}`", *("below 1e-10" if x < 1e-10 else short_number(x, 1) for x in errors)
