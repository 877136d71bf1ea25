"""Every public object has a full docstring, and its example runs."""

import doctest
import inspect
import re
import runpy
from pathlib import Path

import attrs
import numpy as np
import pytest

import pipefriction as pf

API = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "tables" / "api.py"))
OBJECTS = {name: thing for module in API["MODULES"] for name, thing in API["public_objects"](module)}
# An inherited member is tested once.
MEMBERS = {
    id(member): (f"{name}.{member_name}", member)
    for name, thing in OBJECTS.items()
    for member_name, member in API["public_members"](thing).items()
}
EVERYTHING = OBJECTS | dict(MEMBERS.values())
# The fields that all four kinds of record have, which docs/hooks.md explains.
SHARED_FIELDS = {"name", "aliases", "description", "quirks", "since", "later_aliases"}


def omissions(thing):
    docstring = API["own_docstring"](thing)
    if not docstring:
        return ["a docstring"]
    if API["is_property"](thing):
        return []
    _, sections = API["sections"](docstring)
    described = sections.get("Args", "") + sections.get("Attributes", "")
    names = [one.name for one in API["parameters"](thing)]
    if inspect.isclass(thing):
        inherited = "".join(
            base.__doc__ or "" for base in thing.__mro__[1:] if base.__module__.startswith("pipefriction")
        )
        described += inherited
        if attrs.has(thing) and set(attrs.fields_dict(thing)) >= SHARED_FIELDS:
            names = [name for name in names if name not in SHARED_FIELDS]
    missing = [f"`{name}` under Args" for name in names if not re.search(rf"\b{name}\b", described)]
    returns = (
        inspect.signature(getattr(thing, "__func__", thing)).return_annotation if is_function(thing) else None
    )
    if returns is not None and not {"Returns", "Yields"} & set(sections):
        missing.append("Returns")
    if ">>> " not in docstring:
        missing.append("an example")
    return missing


def is_function(thing):
    return inspect.isfunction(getattr(thing, "__func__", thing))


@pytest.mark.parametrize("name", EVERYTHING)
def test_the_docstring_is_full(name):
    missing = omissions(EVERYTHING[name])
    assert not missing, f"{name} lacks {', '.join(missing)}"


@pytest.mark.filterwarnings("ignore::pipefriction.PipeFrictionWarning")
@pytest.mark.parametrize(
    "name", [name for name, thing in EVERYTHING.items() if ">>> " in API["own_docstring"](thing)]
)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__", "pf": pf, "np": np}
    session = doctest.DocTestParser().get_doctest(
        API["own_docstring"](EVERYTHING[name]), names, name, None, 0
    )
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert not runner.run(session, out=report.append).failed, "".join(report)


def test_an_omission_is_noticed():
    def area(side, unit) -> float:
        """Find the area, whatever the unit.

        Args:
            side: In m.
        """

    assert omissions(area) == ["`unit` under Args", "Returns", "an example"]


def test_the_help_of_solve_names_only_keys_that_exist():
    keys_text = API["sections"](API["own_docstring"](pf.solve))[1]["Args"].partition("ones are:")[2]
    named = set(re.findall(r"`([a-z_]+)`", keys_text))
    kinds = [pf.Pipe, pf.Fluid, *(solver.problem for solver in pf.default_registry().solvers.values())]
    assert {"flow_rate", "pipes", "fluid", "roughness"} <= named
    assert named <= {field.alias for kind in kinds for field in attrs.fields(kind)}
