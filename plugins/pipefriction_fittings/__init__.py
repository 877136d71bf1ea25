import pipefriction as pf


@pf.hookimpl
def pipefriction_fitting_models() -> list[object]:
    return []
