import pytest

from pipefriction._base.names import near_names, suggestion

NAMES = [
    "roughness",
    "diameter",
    "outer_diameter",
    "elbow_90_threaded",
    "enamelled steel",
    "lined",
    "haaland_1983",
]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("roughnes", "roughness"),
        ("Outer Diamter", "outer_diameter"),
        ("outerdiameter", "outer_diameter"),
        ("threaded elbow", "elbow_90_threaded"),
        ("halaand", "haaland_1983"),
    ],
)
def test_a_misspelling_gets_its_name(typed, meant):
    assert suggestion(typed, NAMES) == f"Did you mean {meant}?"


@pytest.mark.parametrize(
    "typed", ["rel_roughness", "inner_diameter", "elbow_45_threaded", "mild steel", "unlined"]
)
def test_another_thing_is_not_offered_as_the_same(typed):
    assert "may mean something else" in suggestion(typed, NAMES)


def test_nothing_is_offered_for_a_name_that_is_far_from_all():
    assert suggestion("banana", NAMES) == ""


def test_a_word_with_another_first_letter_is_no_misspelling():
    assert near_names("manning", ["fanning"]) == []
    assert near_names("afnning", ["fanning"]) == ["fanning"]
