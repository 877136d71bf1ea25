from pipefriction._authoring.checks.collecting import _CHECKS


def rows(registry):
    yield "record", "checks"
    for kind, functions in _CHECKS.items():
        yield f"`{kind.__name__}`", ", ".join(f"`{function.__name__}`" for function in functions)
