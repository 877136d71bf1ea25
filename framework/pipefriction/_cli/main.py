"""The entry point: how errors and warnings become messages and exit codes."""

import io
import os
import sys
import warnings
from typing import Any

from pipefriction._base.errors import InputError, PipeFrictionError, UnknownNameError, describe_fault
from pipefriction._cli.output import print_note


def _run(arguments: list[str]) -> None:
    # Scripts call this in loops, and typer takes longer to start than all else in it.
    if (
        arguments[:1] == ["friction"]
        and len(arguments) in (2, 3)
        and not any(word.startswith("-") for word in arguments)
    ):
        from pipefriction._cli.one_point import print_friction

        print_friction(*arguments[1:])
        sys.exit(0)
    from pipefriction._cli.app import app

    app(arguments, prog_name="pipefriction")


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    print_note(f"warning: {message}")


def main() -> None:
    """Exit 0 on success, 1 for a failed check or an unsolved problem, 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            try:
                _run(sys.argv[1:])
            finally:
                sys.stdout.flush()
    except BrokenPipeError:
        # The reader has seen enough, as with `| head`. Python would flush, and fail, once more at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except Exception as error:
        if "--debug" in sys.argv:
            raise
        if isinstance(error, PipeFrictionError):
            print_note(f"error: {error}")
        else:
            print_note(f"error: {describe_fault(error)} (--debug shows where)")
        sys.exit(2 if isinstance(error, InputError | UnknownNameError) else 1)
