"""Worked problems, whose answers were computed apart from this code, through Python and the command line."""

import json
import tomllib

import pytest

import pipefriction as pf

pytestmark = pytest.mark.filterwarnings("ignore::pipefriction.PipeFrictionWarning")

EXPECTED = {
    "head_loss": {"head_loss": 4.572728, "pipes.0.k": 9.598861},
    "series": {"head_loss": 288.4779, "head": 309.6917},
    "flow_rate": {"head_loss": 4.902304, "flow_rate": 0.00764603, "pipes.0.re": 811.269},
    "diameter": {"diameter": 0.4118661, "standard_size.inner_diameter": 0.42846},
    "length": {"length": 100 * (0.341986 / 0.342) ** 1.8},
    "roughness": {"roughness": 0.26e-3},
    "viscosity": {"solutions.0.viscosity": 6.94444e-4, "solutions.1.viscosity": 3.55387e-4},
    "parallel": {
        "head_loss": 9.614223,
        "branches.0.flow_rate": 0.01706601,
        "branches.1.flow_rate": 0.03293399,
    },
    "operating_point": {
        "flow_rate": 0.04018271,
        "head": 52.39515,
        "efficiency": 0.675152,
        "shaft_power": 25076.3,
    },
    "duct": {"pressure_drop": 146.9436},
    "open_channel": {"depth": 0.544339},
    "wall_thickness": {"schedule_number": 40, "wall_thickness": 0.002},
}


def check(path, expected, cli):
    result = pf.solve(**tomllib.loads(path.read_text(encoding="utf-8")))
    document = cli("solve", path, "--format", "json").json
    for key, value in expected.items():
        in_python, in_json = result, document
        for part in key.split("."):
            in_python = in_python[int(part)] if part.isdigit() else getattr(in_python, part)
            in_json = in_json[int(part) if part.isdigit() else part]
        assert in_python == in_json == pytest.approx(value, rel=1e-5), (path.name, key)
    assert cli("solve", path, "--units", "us").code == 0


def test_every_example_has_an_expected_answer(examples):
    assert {path.stem for path in examples.glob("*.toml")} == set(EXPECTED)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_examples(name, examples, cli):
    check(examples / f"{name}.toml", EXPECTED[name], cli)


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {as_toml(item)}" for key, item in value.items()) + "}"
    return f"[{', '.join(map(as_toml, value))}]" if isinstance(value, list) else json.dumps(value)


def test_the_collected_cases(outside_data, file, cli):
    cases = tomllib.loads((outside_data.parent / "cases.toml").read_text(encoding="utf-8"))
    assert len(cases) >= 19
    for name, case in cases.items():
        text = "\n".join(f"{key} = {as_toml(value)}" for key, value in case["input"].items())
        check(file(text, f"{name}.toml"), case["expect"], cli)
