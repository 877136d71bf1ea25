import pipefriction as pf


@pf.hookimpl
def pipefriction_roughness_databases() -> list[object]:
    return []
