import pipefriction as pf


@pf.hookimpl
def pipefriction_solvers() -> list[object]:
    return []
