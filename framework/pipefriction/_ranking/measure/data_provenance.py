"""The command that repeats a ranking against measurements."""

import os
from collections.abc import Mapping, Sequence

from pipefriction._core.correlation import Correlation
from pipefriction._core.registry import Registry
from pipefriction._ranking.measure.provenance import (
    python_names,
    reachable_from_shell,
    shell_command,
    shell_names,
)


def validate_command(
    source: object,
    records: Sequence[Correlation],
    everything: bool,
    options: Mapping[str, str],
    registry: Registry,
) -> str:
    file = os.fspath(source) if isinstance(source, str | os.PathLike) else None
    if file is None or not reachable_from_shell(records, registry):
        keywords = ", ".join(f"{key}={value!r}" for key, value in options.items())
        return (
            f"pf.validate({repr(file) if file else 'data'}, [{python_names(records, registry)}], {keywords})"
        )
    flags = [word for key, value in options.items() for word in (f"--{key.replace('_', '-')}", str(value))]
    return shell_command("validate", [file, *shell_names(records, everything, registry)], flags, registry)
