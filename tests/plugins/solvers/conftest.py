import warnings

import pytest

import pipefriction as pf


@pytest.fixture(scope="session")
def solve():
    """`pf.solve` for water in 100 m of 50 mm steel pipe. A key set to None is left out."""

    def solve(problem, pipe=None, **keys):
        steel = {"length": 100, "diameter": 0.05, "roughness": 4.5e-5} | (pipe or {})
        usual = {"fluid": {"density": 1000, "viscosity": 1e-3, "vapor_pressure": 2339}}
        if problem not in ("parallel", "open_channel"):
            usual["pipes"] = [{key: value for key, value in steel.items() if key != problem}]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pf.PipeFrictionWarning)  # They are in `.warnings` too.
            return pf.solve(problem, **usual | keys)

    return solve


@pytest.fixture(scope="session")
def main():
    """100 m of 100 mm steel pipe, with any changes. Its answers come from an independent solution."""
    return lambda **changes: {"length": 100, "diameter": 0.1, "roughness": 4.6e-5} | changes


@pytest.fixture(scope="session")
def told():
    """All the warnings of a result, as one text."""
    return lambda result: "\n".join(result.warnings)


@pytest.fixture
def pump():
    return {"flow_rate": [0, 0.01, 0.02, 0.03, 0.04], "head": [40, 39, 35, 28, 18]}
