"""Writing files so that a failure or an interruption never leaves half of one."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from pipefriction._base.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]


def _cannot_write(path: Path, error: OSError) -> InputError:
    return InputError(f"cannot write to {path}: {error.strerror or error}")


@contextmanager
def _scratch_folder(beside: Path, target: Path) -> Iterator[Path]:
    # On the target's own file system, where a rename is atomic.
    try:
        with tempfile.TemporaryDirectory(dir=beside, prefix=".pipefriction-") as scratch:
            yield Path(scratch)
    except OSError as error:
        raise _cannot_write(target, error) from error


def check_writable_folder(folder: PathLike) -> None:
    """Find out before long work, and without creating it, whether the folder can take files."""
    folder = Path(folder)
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise InputError(f"cannot write to {folder}: {existing} is not a folder")
    with _scratch_folder(existing, folder):
        pass


def check_report_folder(folder: PathLike) -> None:
    for part in (Path(folder), Path(folder) / "figures"):
        check_writable_folder(part)


def check_writable_file(path: PathLike, suffixes: Sequence[str], source: PathLike | None = None) -> None:
    """Find out before long work whether a file can go there, without replacing its own source."""
    path = Path(path)
    if path.suffix.lower() not in suffixes:
        raise InputError(f"cannot write to {path}: its name must end in one of {', '.join(suffixes)}")
    if path.is_dir():
        raise InputError(f"cannot write to {path}: it is a folder")
    if source is not None and path.exists() and Path(source).exists() and path.samefile(source):
        raise InputError(f"cannot write to {path}: it is the input file; choose another name")
    check_writable_folder(path.parent)


def _make_folder(folder: Path) -> None:
    check_writable_folder(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _cannot_write(folder, error) from error


@contextmanager
def staged_file(path: PathLike) -> Iterator[Path]:
    """Give a scratch path with the same name; when the block ends well, it replaces `path`."""
    path = Path(path)
    with staged_folder(path.parent) as scratch:
        yield scratch / path.name


@contextmanager
def staged_folder(folder: PathLike) -> Iterator[Path]:
    """Give a scratch folder; when the block ends well, its files move into `folder`, all or none.

    Files of other names in the folder are left alone.
    """
    folder = Path(folder)
    _make_folder(folder)
    with _scratch_folder(folder, folder) as scratch:
        new, old = scratch / "new", scratch / "old"
        new.mkdir()
        old.mkdir()
        yield new
        moves = [(path, folder / path.relative_to(new)) for path in sorted(new.rglob("*")) if path.is_file()]
        _move_all(moves, old)


def _move_all(moves: list[tuple[Path, Path]], keep_in: Path) -> None:
    for _, target in moves:
        if target.is_dir():
            raise InputError(f"cannot write to {target}: it is a folder")
    for parent in {target.parent for _, target in moves}:
        _make_folder(parent)
    try:
        for number, (source, target) in enumerate(moves):
            # A lone file needs no way back: its one rename happens or does not.
            if len(moves) > 1 and os.path.lexists(target):
                target.replace(keep_in / str(number))
            source.replace(target)
    except BaseException:
        for number, (source, target) in enumerate(moves):
            if os.path.lexists(earlier := keep_in / str(number)):
                earlier.replace(target)
            elif len(moves) > 1 and not source.exists():
                target.unlink()
        raise
