"""The checks of `pipefriction check`, for a plugin's own tests.

    from pipefriction.testing import parametrize_with_checks

    @parametrize_with_checks("our_plugin")
    def test_conformance(check):
        check()

A plugin is given as an installed plugin's name, a file, a module or object, a record or a plain function.
"""

from typing import Any

from pipefriction._authoring.checks.check import Outcome
from pipefriction._authoring.checks.collecting import checks_for as _checks_for

__all__ = ["Outcome", "check_plugin", "parametrize_with_checks"]


def check_plugin(plugin: object) -> list[Outcome]:
    """Run every check and return the outcomes. A failed check raises nothing."""
    return [check.run() for check in _checks_for(plugin)]


def parametrize_with_checks(*plugins: object) -> Any:
    """A decorator that gives a pytest test one case for each check, as its argument `check`.

    Calling `check()` raises `AssertionError` for a failure, and gives a warning for advice.
    """
    import pytest

    return pytest.mark.parametrize(
        "check", [check for plugin in plugins for check in _checks_for(plugin)], ids=str
    )
