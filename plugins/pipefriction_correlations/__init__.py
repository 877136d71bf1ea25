import pipefriction as pf


@pf.hookimpl
def pipefriction_correlations() -> list[object]:
    return []
