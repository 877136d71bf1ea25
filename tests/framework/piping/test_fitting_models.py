"""What a third party's fitting model can do."""

import copy
import pickle

import attrs
import numpy as np
import pandas as pd
import pytest

import pipefriction as pf

WATER = {"density": 1000, "viscosity": 1e-3}


def screen_k(fitting, flow):
    return fitting.parameters["wire"] / flow.diameter + fitting.parameters.get("clogging", 0)


SCREENS = pf.FittingModel(
    name="screens",
    function=screen_k,
    fittings=[pf.FittingType("screen", aliases="sieve", requires={"wire": "m"}, accepts={"clogging": ""})],
)


def constant(name, k, *fittings, **facts):
    return pf.FittingModel(name=name, function=lambda fitting, flow: k, fittings=fittings, **facts)


@pytest.mark.parametrize(
    ("wire", "expected"),
    [
        ("5 mm", 0.05),
        (0.005, 0.05),
        (["5 mm", "1 in", None], [0.05, 0.254, np.nan]),
        ({"values": [[5], [10]], "unit": "mm"}, [[0.05], [0.1]]),
    ],
)
def test_own_parameters_reach_the_model_in_si(wire, expected):
    np.testing.assert_allclose(pf.loss_coefficient("sieves", SCREENS, wire=wire, diameter=0.1), expected)


def test_own_parameters_broadcast_with_the_pipe_and_keep_an_index():
    wire = pd.Series(["5 mm", "10 mm"], index=["a", "b"])
    k = pf.loss_coefficient("screen", SCREENS, wire=wire, clogging="50 %", diameter=[0.1, 0.05])
    assert k.to_dict() == pytest.approx({"a": 0.55, "b": 0.7})


@pytest.mark.parametrize(
    "fittings",
    [
        [{"id": "screen", "wire": ["10 mm", "20 mm"]}],
        {"sieve": {"wire": ["10 mm", "20 mm"]}},
        [pf.Fitting("screen", wire=[0.01, 0.02])],
    ],
)
def test_own_parameters_in_a_problem_that_is_searched(fittings):
    keys = {"head_loss": 2, "fluid": WATER, "registry": pf.Registry([SCREENS])}
    pipe = {"length": 10, "diameter": 0.1, "darcy": 0.02}
    result = pf.solve("flow_rate", pipes=[pipe | {"fittings": fittings}], **keys)
    assert result.velocity == pytest.approx(np.sqrt(4 * 9.80665 / np.array([2.1, 2.2])))


@pytest.mark.parametrize(
    ("parameters", "message", "path"),
    [
        ({"wire": "5 kg"}, "must be a length", ("wire",)),
        ({"wire": 0.005, "cloging": 1}, "Did you mean clogging", ("cloging",)),
        ({"wire": [[1], [1, 2]]}, "an array of values", ("wire",)),
        ({}, "screens needs wire", ()),
        ({"wire": 0.005, "cv": 3}, "screens takes no cv", ()),
    ],
)
def test_a_wrong_parameter_is_named(parameters, message, path):
    with pytest.raises(pf.InputError, match=message) as caught:
        pf.loss_coefficient("screen", SCREENS, diameter=0.1, **parameters)
    assert caught.value.path == path


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ({"requires": "wire"}, "needs its SI unit"),
        ({"requires": {"wire": "mm"}}, "SI unit with no prefix"),
        ({"accepts": {"angle": "m"}}, "always has the unit"),
        ({"accepts": {"diameter": "m"}}, "cannot be called"),
        ({"role": "pump"}, "entrance, exit, check_valve"),
    ],
)
def test_a_wrong_declaration_is_refused(facts, message):
    with pytest.raises(pf.InputError, match=message):
        pf.FittingType("screen", **facts)


def test_parameters_serve_as_a_tuple_of_names_and_as_a_mapping():
    kind = pf.FittingType("valve", requires="cv", accepts=["angle", "k"])
    assert kind.requires + kind.accepts == ("cv", "angle", "k")
    assert kind.accepts == {"angle": "rad", "k": ""}
    parameters = pf.Fitting("valve", cv=3, k=2).parameters
    assert parameters == ("cv", "k")
    assert parameters != ("cv",)
    assert parameters[0] == "cv"
    assert dict(parameters) == {"cv": 3, "k": 2}


def test_a_fitting_with_a_role_is_one_way_unless_it_says_otherwise():
    assert pf.FittingType("flap", role="check_valve").one_way
    assert not pf.FittingType("flap", role="exit", one_way=False).one_way
    assert not pf.FittingType("screen").one_way


@pytest.mark.parametrize(
    "twin", [copy.deepcopy, lambda record: pickle.loads(pickle.dumps(record)), attrs.evolve]
)
def test_records_can_be_copied(twin):
    fitting = pf.Fitting("bend", radius="150 mm", angle="90 deg")
    model = pf.fitting_model_for(fitting)
    k = pf.loss_coefficient(twin(fitting), twin(model), diameter=0.1, darcy=0.02)
    assert k == pytest.approx(0.242592, rel=1e-5)
    assert twin(model.fittings["bend"]).requires["radius"] == "m"


def test_evolve_changes_or_removes_an_own_parameter():
    fitting = pf.Fitting("screen", wire="5 mm", clogging=1)
    assert attrs.evolve(fitting, wire="10 mm", clogging=None).parameters == {"wire": "10 mm"}
    assert fitting.parameters == {"wire": "5 mm", "clogging": 1}


def test_the_default_models_work_without_the_bundled_ones():
    registry = pf.Registry([SCREENS], disable=["fittings"])
    assert pf.loss_coefficient("screen", wire=0.01, diameter=0.1, registry=registry) == pytest.approx(0.1)
    with pytest.raises(pf.UnknownNameError, match=r"unknown fitting 'exit'.*'fittings' is disabled"):
        pf.loss_coefficient("exit", registry=registry)


@pytest.mark.parametrize("name", ["bend", "orifice", "reducer", "gate_valve", "elbow_45_flanged"])
def test_a_third_partys_fitting_wins_over_names_that_were_bundled_later(name):
    registry = pf.Registry([constant("rennels", 7, name)], strict=True)
    assert pf.loss_coefficient(name, registry=registry) == 7
    assert pf.loss_coefficient(name, ["darby_3k", "crane", "rennels"], registry=registry) == 7


def test_a_third_party_changes_a_default_only_by_priority():
    assert pf.loss_coefficient("exit", registry=pf.Registry([constant("ours", 7, "exit")])) == 1
    assert pf.loss_coefficient("exit", registry=pf.Registry([constant("ours", 7, "exit", priority=99)])) == 7


def test_numbers_in_a_name_keep_their_order():
    model = constant("ours", 7, "swage_50_25")
    assert pf.loss_coefficient("50 25 swage", model) == 7
    with pytest.raises(pf.UnknownNameError):
        pf.loss_coefficient("swage 25 50", model)


def test_words_that_fit_two_fittings_find_neither():
    with pytest.raises(pf.UnknownNameError, match="hose_to_pipe, pipe_to_hose"):
        pf.loss_coefficient("to pipe hose", constant("ours", 7, "hose_to_pipe", "pipe_to_hose"))


def test_a_fitting_that_is_not_there_gives_no_warning():
    crane = pf.default_registry().fitting_models["crane"]
    flow = pf.LocalFlow(re=np.array([100.0, 100.0]), diameter=np.array([50.0, 50.0]))
    found = crane.warnings(pf.Fitting("valve_gate", count=[0, 1]), flow)
    assert [list(warning.elements) for warning in found] == [[1], [1], [1]]
