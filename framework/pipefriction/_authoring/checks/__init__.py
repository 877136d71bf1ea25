"""The conformance kit behind `pipefriction check` and `pipefriction.testing`.

A check is a function of a record and the registry, named for what it checks. It returns if all is well, and
otherwise raises `Fault`, `Advice` or `NotApplicable`.
"""
