"""What someone else needs in order to repeat a ranking."""

import hashlib
import platform
import shlex
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from pipefriction._base.version import __version__
from pipefriction._core.correlation import Correlation
from pipefriction._core.registry import PluginInfo, Registry
from pipefriction._ranking.measure.grid import Grid
from pipefriction._ranking.measure.results import PluginVersion


def environment(registry: Registry) -> dict[str, Any]:
    """The `versions`, `plugins` and `problems` of a ranking."""
    return {
        "versions": {
            "pipefriction": __version__,
            "python": platform.python_version(),
            "numpy": np.__version__,
        },
        "plugins": tuple(_version(plugin) for plugin in registry.plugins if plugin.status == "loaded"),
        "problems": tuple(registry.problems),
    }


def _version(plugin: PluginInfo) -> PluginVersion:
    readable = plugin.file and plugin.file.is_file()
    digest = hashlib.sha256(plugin.file.read_bytes()).hexdigest() if plugin.file and readable else ""
    return PluginVersion(
        name=plugin.name, distribution=plugin.distribution, version=plugin.version, sha256=digest
    )


def compare_command(
    records: Sequence[Correlation],
    everything: bool,
    grid: Grid,
    truth: Correlation,
    rank_by: str,
    registry: Registry,
) -> str:
    if not reachable_from_shell([*records, truth], registry):
        names, reference = python_names(records, registry), python_names([truth], registry)
        return f"pf.compare([{names}], grid=pf.{grid!r}, reference={reference}, rank_by={rank_by!r})"
    options = [
        *("--re", *map(_exact, grid.re), "--rel-roughness", *map(_exact, grid.rel_roughness)),
        *("--points", str(grid.points), "--sampling", grid.sampling),
        *("--reference", truth.name, "--rank-by", rank_by),
    ]
    return shell_command("compare", shell_names(records, everything, registry), options, registry)


def _exact(value: float) -> str:
    return f"{value:g}" if float(f"{value:g}") == value else repr(value)


def reachable_from_shell(records: Iterable[Correlation], registry: Registry) -> bool:
    """Whether each record comes from an installed plugin or a file, and not from the caller's own code."""
    return all(plugin and (plugin.distribution or plugin.file) for plugin in map(registry.plugin_of, records))


def shell_command(command: str, arguments: Sequence[str], options: Sequence[str], registry: Registry) -> str:
    for plugin in registry.plugins:
        if plugin.file:
            options = [*options, "--plugin", str(plugin.file)]
    dashed = any(argument.startswith("-") for argument in arguments)
    words = [*options, "--", *arguments] if dashed else [*arguments, *options]
    disabled = ",".join(plugin.name for plugin in registry.plugins if plugin.status == "disabled")
    prefix = f"PIPEFRICTION_DISABLE={shlex.quote(disabled)} " if disabled else ""
    return prefix + shlex.join(["pipefriction", command, *words])


def python_names(records: Iterable[Correlation], registry: Registry) -> str:
    """Records as arguments in Python: quoted names, or the variables that presumably hold them."""
    return ", ".join(repr(one.name) if reachable_from_shell([one], registry) else one.name for one in records)


def shell_names(records: Sequence[Correlation], everything: bool, registry: Registry) -> list[str]:
    """No names mean all, but only if the shell would see the same plugins."""
    sees_installed = any(plugin.distribution for plugin in registry.plugins[1:])
    return [] if everything and sees_installed else [record.name for record in records]


def __getattr__(name: str) -> object:
    if name != "validate_command":
        raise AttributeError(name)
    from pipefriction._ranking.measure.data_provenance import validate_command

    return validate_command
