import math

import pytest

import pipefriction as pf

pytestmark = pytest.mark.filterwarnings("error")


def entries(path, **reading):
    return pf.RoughnessDatabase.from_csv(path, **reading).entries


def millimetres(entry):
    return [1000 * entry.low, 1000 * entry.value, 1000 * entry.high]


@pytest.mark.parametrize(
    ("cell", "expected", "basis"),
    [
        *(
            (cell, [0.1, 0.3, 0.9], "geometric_mean")
            for cell in ("0.1-0.9", "0.1 – 0.9", "0.1 to 0.9", "0,1…0,9")
        ),
        ("1e-1-9e-1", [0.1, 0.3, 0.9], "geometric_mean"),
        ("100-900 um", [0.1, 0.3, 0.9], "geometric_mean"),
        ("100 um - 0.9 mm", [0.1, 0.3, 0.9], "geometric_mean"),
        ("0.2 (0.1-0.9)", [0.1, 0.2, 0.9], "tabulated"),
        ("0.2 ± 0.05", [0.15, 0.2, 0.25], "tabulated"),
        ("200 +/- 50 um", [0.15, 0.2, 0.25], "tabulated"),
        ("0.2 ± 25%", [0.15, 0.2, 0.25], "tabulated"),
        ("0.2 ± 0.3", [0, 0.2, 0.5], "tabulated"),
        ("0.2 (±25 %)", [0.15, 0.2, 0.25], "tabulated"),
        ("~0.2", [0.2, 0.2, 0.2], "tabulated"),
        ("2e-1", [0.2, 0.2, 0.2], "tabulated"),
        ("< 0.2", [0, 0.2, 0.2], "upper_bound"),
        ("up to 0.2", [0, 0.2, 0.2], "upper_bound"),
        ("0-0.2", [0, 0.2, 0.2], "upper_bound"),
        ("≥ 5", [5, 5, math.inf], "lower_bound"),
    ],
)
def test_a_cell_may_hold_a_range(saved, cell, expected, basis):
    [entry] = entries(saved(f"Material;Roughness [mm]\nConcrete;{cell}\n"))
    assert millimetres(entry) == pytest.approx(expected)
    assert entry.basis == basis


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Uncertainty [%]", "30"),
        ("Uncertainty", "±30"),
        ("Uncertainty", "+/- 30 %"),
        ("Uncertainty [mm]", "0.6"),
        ("± [um]", "600"),
        ("Range [mm]", "1.4-2.6"),
    ],
)
def test_an_uncertainty_gives_the_range(saved, header, cell):
    [entry] = entries(saved(f"Material,Roughness [mm],{header}\nSteel,2,{cell}\n"))
    assert millimetres(entry) == pytest.approx([1.4, 2, 2.6])


@pytest.mark.parametrize(
    "rows",
    ["Steel,new,0.046\n,rusted,2\n", "Steel,,\n,new,0.046\n,rusted,2\n", "Steel,new,0.046\nditto,rusted,2\n"],
)
def test_a_material_is_named_once_for_its_conditions(saved, rows):
    read = entries(
        saved(f"Material,Condition,Roughness [mm]\n{rows}Brass,average,0.002\nSource: our own tests\n")
    )
    assert [(one.material, one.condition) for one in read] == [
        ("Steel", "new"),
        ("Steel", "rusted"),
        ("Brass", "average"),
    ]


def test_headers_in_another_language(saved):
    path = saved("Werkstoff;Rauheit [mm]\nBeton;0,1-0,9\nStahl;0,05\n")
    read = entries(path, columns={"material": "Werkstoff", "roughness": "Rauheit"})
    assert [one.value for one in read] == pytest.approx([3e-4, 5e-5])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (
            "Material,k [mm]\nSteel,0.05\nBrass,\nLead,0.002\n",
            r"skipped row 3 \('Brass'\), with no roughness",
        ),
        (
            "Material,k [mm]\nSteel,0.05\nLead,0.002\nBrass,\n",
            r"skipped row 4 \('Brass'\), with no roughness",
        ),
        ("Material,k [mm],Spread\nSteel,0.05,30\n", "'Spread' played no part"),
    ],
)
def test_what_plays_no_part_is_warned_of(saved, text, warning):
    with pytest.warns(pf.PipeFrictionWarning, match=warning):
        entries(saved(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Material,k [mm]\nSteel,3-0.3\n", "row 2: .*low <= value <= high"),
        ("Material,k\nSteel,0.3-3\n", "row 2, column 'k': 0.3 has no unit"),
        ("Material,k [mm]\nSteel,1-2-3\n", "'1-2-3' is not a number"),
        ("Material,k [mm]\nSteel,1\n,2\n", "row 3: material is ''"),
        ("Material,k [mm]\nSteel,1\nDrawn brass or copper tube,smooth\n", "row 3, column .* not a number"),
        ("Material,k [mm],max [mm]\nSteel,1-2,3\n", "a different figure"),
        ("Material,k [ft],k [mm]\nSteel,1,304.8\n", "each give roughness"),
    ],
)
def test_what_is_wrong_is_named(saved, text, message):
    with pytest.raises(pf.InputError, match=message):
        entries(saved(text))


def test_a_column_of_units(saved):
    ours = pf.RoughnessDatabase.from_csv(saved("Material,Roughness,Unit\nliner,0.02,mm\nhose,0.001,ft\n"))
    assert [entry.value for entry in ours.entries] == pytest.approx([2e-5, 3.048e-4])
