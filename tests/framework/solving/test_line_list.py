import csv

import openpyxl
import pytest

HEADER = "Tag,flow (m3/h),Diameter [mm],Length [m],Head loss [m],Roughness [mm],Density,Viscosity [cSt]\n"
GOOD = "ok,1080,300,1000,,0.1,1000,1\n"


@pytest.fixture
def solved(cli, file, tmp_path):
    def solved(text, encoding="utf-8", delimiter=","):
        run = cli("solve", file(text, "lines.csv", encoding), "--out", tmp_path / "out.csv")
        with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as out:
            return run, list(csv.DictReader(out, delimiter=delimiter))

    return solved


def test_the_blank_is_the_unknown(solved, examples):
    text = (examples / "line_list.csv").read_text(encoding="utf-8")
    run, rows = solved(text)
    assert (run.code, [row["result_solved_for"] for row in rows]) == (
        0,
        ["head_loss", "flow_rate", "diameter"],
    )
    assert float(rows[1]["result_flow_rate [m3/h]"]) == pytest.approx(0.341986 * 3600)
    assert float(rows[2]["result_diameter [mm]"]) == pytest.approx(411.8661)
    assert [list(row.values())[:10] for row in rows] == list(csv.reader(text.splitlines()))[1:]


def test_sizes_fittings_and_units_in_cells(solved):
    _, rows = solved(
        "Q,DN,Sch,L,material,fittings,rho,mu\n"
        "4 L/s,50,40,40,commercial steel,entrance_sharp; 4 x elbow_90_threaded; valve_globe,1000,1 cP\n"
        "14.4 m3/h,DN50,40,0.04 km,Commercial Steel,entrance_sharp + "
        "elbow_90_threaded x4 + valve_globe,1000,0.001\n"
    )
    assert [float(row["result_head_loss [m]"]) for row in rows] == pytest.approx([4.572728] * 2)


def test_a_european_file_gives_the_same_numbers_in_its_own_notation(solved):
    _, [clean] = solved(HEADER + GOOD)
    _, [row] = solved((HEADER + "\n" + GOOD).replace(",", ";").replace(".", ","), "utf-16", ";")
    assert row["result_head_loss [m]"] == clean["result_head_loss [m]"].replace(".", ",")


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        ("x,lots,300,1000,,0.1,1000,1", "row 3, column 'flow (m3/h)': 'lots' is not a number"),
        ("x,1080,300,-5,,0.1,1000,1", "row 3, column 'Length [m]': length is -5 m"),
        ("x,1080,300,5 kg,,0.1,1000,1", "row 3, column 'Length [m]': it must be a length"),
        ("x,1080,300,1000,,200,1000,1", "row 3, column 'Roughness [mm]'"),
        ("x,1080,300,1000,,,1000,1", "roughness is missing"),
        ("x,1080,,1000,,0.1,1000,1", "diameter and head_loss are blank"),
        ("x,1080,300,,5,0.1,1000,1", "length is blank"),
        ("x,1080,300,1000,5,0.1,1000,1", "nothing is left to solve for"),
        ("x,1080,,1000,-5,0.1,1000,1", "nothing drives"),
        ("x,1080,300,1000,,0,1,1000,1", "9 cells under 8 headers"),
    ],
)
def test_a_bad_row_spoils_only_itself(solved, bad, reason):
    run, rows = solved(f"{HEADER}{GOOD}{bad}\n{GOOD}")
    assert (run.code, [bool(row["result_head_loss [m]"]) for row in rows]) == (1, [True, False, True])
    assert reason in rows[1]["reason"]
    assert reason in run.err


def test_a_row_carries_its_own_warning(solved):
    run, rows = solved(f"{HEADER}{GOOD}slow,2.5,300,1000,,0.1,1000,1\nair,10800,300,1000,,0.1,1.2,15\n")
    assert [row["warning"][:13] for row in rows] == ["", "Re 2947.31 is", "the gas loses"]
    assert "row 3: Re 2947.31 is in the transition zone" in run.err


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers(cli, file, tmp_path):
    path = file(f"Unit 7\n{HEADER}=1+1{GOOD[2:]}", "lines.csv")
    assert cli("solve", path, "--out", tmp_path / "out.xlsx").code == 0
    title, _, row = openpyxl.load_workbook(tmp_path / "out.xlsx").active.rows
    assert (title[0].value, row[0].value, row[0].data_type, row[1].value) == ("Unit 7", "=1+1", "s", 1080)
    [again] = cli("solve", tmp_path / "out.xlsx", "--format", "json").json
    assert again["result_re"] == pytest.approx(4e6 / 3.14159265)


def test_the_input_is_never_overwritten(cli, file):
    path = file(HEADER + GOOD, "lines.csv")
    assert (cli("solve", path, "--out", path).code, path.read_text(encoding="utf-8")) == (2, HEADER + GOOD)


@pytest.mark.parametrize("gap", ["\t", ", ", " , ", " ; "])
def test_headers_of_several_words_do_not_hide_the_delimiter(cli, file, examples, gap):
    clean = (examples / "line_list.csv").read_text(encoding="utf-8").replace(";", " +")
    plain, spaced = (
        cli("solve", file(text, "lines.csv"), "--format", "json").json
        for text in (clean, clean.replace(",", gap))
    )
    assert [row["result_re"] for row in spaced] == [row["result_re"] for row in plain] != [None] * 3


def test_dashes_are_blanks_and_a_temperature_beside_a_density_is_a_label(solved):
    run, [row] = solved(f"{HEADER[:-1]},Temp\n{'-,' * 8}-\n{GOOD[:-1].replace(',,', ',-,')},ambient\n")
    assert (run.code, row["Head loss [m]"], row["result_solved_for"]) == (0, "'-", "head_loss")
    assert "no unit were read as SI: 'Density' in kg/m3" in run.err


def test_a_nominal_size_in_millimetres_is_a_dn(solved):
    _, [row] = solved("Q,Nominal size [mm],Sch,L,eps,rho,mu\n1e-3,20,40,1,0,1000,1e-3\n")
    assert float(row["result_diameter [mm]"]) == pytest.approx(0.824 * 25.4, rel=2e-3)


def test_a_header_that_was_not_understood_is_not_called_blank(solved, cli, file):
    run, _ = solved(HEADER.replace("flow", "Duty") + GOOD)
    assert "No header was recognised as flow_rate" in run.err
    run = cli("solve", file(HEADER.replace("loss [m]", "loss [m/100m]") + GOOD, "lines.csv"))
    assert (run.code, "lines.csv, column 'Head loss [m/100m]'" in run.err) == (2, True)
