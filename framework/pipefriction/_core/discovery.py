"""Finding plugins, among entry points, files and objects, without yet running any of them."""

import hashlib
import inspect
import os
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType

import attrs

from pipefriction._base.errors import PluginError
from pipefriction._core.hookspecs import PROJECT
from pipefriction._core.record import Record


@attrs.frozen(kw_only=True)
class Candidate:
    """A plugin that has been found and not yet imported."""

    name: str
    load: Callable[[], object]
    distribution: str = ""
    version: str = ""
    file: Path | None = None
    module: str = ""

    @property
    def label(self) -> str:
        origin = self.distribution or self.file
        return f"{self.name} ({origin})" if origin else self.name


def installed_candidates() -> list[Candidate]:
    """The entry points, bundled ones first and then by name, so that the file system's order is moot."""
    from importlib import metadata  # Slow to import, and Colebrook alone never needs it.

    found = {}
    for point in metadata.entry_points(group=PROJECT):
        distribution = (point.dist.name or "") if point.dist else ""
        found[distribution != PROJECT, point.name, distribution, point.value] = Candidate(
            name=point.name,
            load=point.load,
            distribution=distribution,
            version=(point.dist.version or "") if point.dist else "",
            module=point.value.partition(":")[0].strip(),
        )
    return [found[key] for key in sorted(found)]


def given_candidate(plugin: object) -> Candidate:
    """A path, module, class, object or lone record that the user passed."""
    if isinstance(plugin, str | os.PathLike):
        path = Path(plugin)
        return Candidate(name=path.stem, load=lambda: _run_file(path), file=path)
    name = plugin.name if isinstance(plugin, Record) else getattr(plugin, "__name__", type(plugin).__name__)
    return Candidate(name=str(name), load=lambda: plugin)


def source_file(plugin: object) -> Path | None:
    """The file of a plugin that is a module; it tells when one plugin is seen twice."""
    file = getattr(plugin, "__file__", None) if inspect.ismodule(plugin) else None
    return Path(file).resolve() if file else None


def is_being_imported(module: str) -> bool:
    """Whether this call comes from the top level of that module, whose hooks may not exist yet."""
    frame = inspect.currentframe()
    while frame:
        if frame.f_code.co_name == "<module>" and frame.f_globals.get("__name__") == module:
            return True
        frame = frame.f_back
    return False


def _run_file(path: Path) -> ModuleType:
    if not path.is_file():
        raise PluginError(f"there is no file {path}")
    path = path.resolve()
    # Named by its path, so that a file called numpy.py shadows nothing.
    module = ModuleType("_pipefriction_file_" + hashlib.sha256(os.fsencode(path)).hexdigest()[:16])
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # attrs and dataclasses look their module up here.
    sys.path.append(str(path.parent))  # As in a script, the files beside it can be imported.
    try:
        # Not through the import system, whose cache can miss an edit made within the same second.
        exec(compile(path.read_bytes(), str(path), "exec"), module.__dict__)
    except BaseException:
        del sys.modules[module.__name__]
        raise
    finally:
        sys.path.remove(str(path.parent))
    return module
