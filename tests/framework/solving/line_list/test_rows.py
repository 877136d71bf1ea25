"""Each row of a line list is solved on its own terms, and keeps its cells."""

import csv

import openpyxl
import pytest

HEADER = "Tag,flow (m3/h),Diameter [mm],Length [m],Head loss [m],Roughness [mm],Density,Viscosity [cSt]\n"
GOOD = "ok,1080,300,1000,,0.1,1000,1\n"


def test_the_blank_is_the_unknown(solved, examples):
    text = (examples / "line_list.csv").read_text(encoding="utf-8")
    run, rows = solved(text)
    assert run.code == 0
    assert [row["result_solved_for"] for row in rows] == ["head_loss", "flow_rate", "diameter"]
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
    _, [row] = solved(
        (HEADER + "\n" + GOOD).replace(",", ";").replace(".", ","), encoding="utf-16", delimiter=";"
    )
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
    assert run.code == 1
    assert [bool(row["result_head_loss [m]"]) for row in rows] == [True, False, True]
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
    assert [title[0].value, row[0].value, row[1].value] == ["Unit 7", "=1+1", 1080]
    assert row[0].data_type == "s"
    [again] = cli("solve", tmp_path / "out.xlsx", "--format", "json").json
    assert again["result_re"] == pytest.approx(4e6 / 3.14159265)


def test_the_input_is_never_overwritten(cli, file):
    path = file(HEADER + GOOD, "lines.csv")
    assert cli("solve", path, "--out", path).code == 2
    assert path.read_text(encoding="utf-8") == HEADER + GOOD


@pytest.mark.parametrize("gap", ["\t", ", ", " , ", " ; "])
def test_headers_of_several_words_do_not_hide_the_delimiter(cli, file, examples, gap):
    clean = (examples / "line_list.csv").read_text(encoding="utf-8").replace(";", " +")
    plain, spaced = (
        cli("solve", file(text, "lines.csv"), "--format", "json").json
        for text in (clean, clean.replace(",", gap))
    )
    assert [row["result_re"] for row in spaced] == [row["result_re"] for row in plain] != [None] * 3


def test_dashes_are_blanks_and_a_temperature_beside_a_density_is_a_label(solved):
    run, [row] = solved(f"{HEADER[:-1]},Temp,K\n{GOOD[:-1].replace(',,', ',-,')},ambient,N/A\n")
    assert row["Head loss [m]"] == "'-"
    assert row["result_solved_for"] == "head_loss"
    assert "the numbers that they stand for: 'Temp'" in run.err
    assert "no unit were read as SI: 'Density' in kg/m3" in run.err


def test_a_nominal_size_in_millimetres_is_a_dn(solved):
    _, [row] = solved("Q,Nominal size [mm],Sch,L,eps,rho,mu\n1e-3,20,40,1,0,1000,1e-3\n")
    assert float(row["result_diameter [mm]"]) == pytest.approx(0.824 * 25.4, rel=2e-3)


def test_a_header_that_was_not_understood_is_not_called_blank(solved, cli, file):
    run, _ = solved(HEADER.replace("flow", "Duty") + GOOD)
    assert "No header was recognised as flow_rate" in run.err
    run = cli("solve", file(HEADER.replace("loss [m]", "loss [kg]") + GOOD, "lines.csv"))
    assert run.code == 2
    assert "lines.csv, column 'Head loss [kg]'" in run.err


def test_the_terminal_table_has_the_tag_and_the_velocity(cli, examples):
    lines = cli("solve", examples / "line_list.csv").out.splitlines()
    [row] = [line.split() for line in lines if "L-101" in line]
    assert "velocity" in " ".join(lines[:3])
    assert row[:3] == ["2", "L-101", "head_loss"]
    assert "1.849" in row


def test_earlier_results_are_replaced(solved, tmp_path):
    _, [first] = solved(f"{HEADER[:-1]},result_notes\n{GOOD[:-1]},checked\n")
    edited = (
        (tmp_path / "out.csv").read_text(encoding="utf-8-sig").replace("ok,1080,300,1000", "ok,1080,300,2000")
    )
    run, [second] = solved(edited)
    assert list(second) == list(first)
    assert second["result_notes"] == "checked"
    assert float(second["result_head_loss [m]"]) == pytest.approx(2 * float(first["result_head_loss [m]"]))
    assert "played no part" not in "".join(line for line in run.err.splitlines() if "warning" in line)


def test_sections_and_totals_are_skipped_listed_and_kept(solved, cli, tmp_path):
    run, rows = solved(f"{HEADER}Area 100,,,,,,,\n{GOOD}{GOOD}Total,,,2000,,,,\n")
    assert [row["Tag"] for row in rows] == ["Area 100", "ok", "ok", "Total"]
    assert "skipped row 5" in run.err
    assert "Solved 2 of 2 rows" in run.err
    printed = cli("solve", tmp_path / "lines.csv", "--format", "csv").out
    assert [row["Tag"] for row in csv.DictReader(printed.splitlines())] == ["Area 100", "ok", "ok", "Total"]


def test_a_full_row_of_sums_is_a_total_but_a_main_pipe_is_not(solved):
    header, pipes = "Tag,Q,D,L,eps,nu\n", "a,0.01,0.1,10,0,1e-6\nb,0.02,0.1,30,0,1e-6\n"
    part = f"{pipes}Subtotal,0.03,0.2,40,0,2e-6\n"
    run, _ = solved(f"{header}{part}{part}Grand total,0.06,,80,0,1e-6\n")
    assert "skipped rows 4, 7-8" in run.err
    run, _ = solved(f"{header}{pipes}Total,0.03,0.15,100,0,1e-6\n")
    assert "Solved 3 of 3 rows" in run.err
