import csv
import os
import subprocess
import sys

import pytest

import pipefriction as pf

NOISY = """
import pipefriction as pf
print("loading")
@pf.correlation(name="[red]ours\\x1b[2J", citation="\\x1b]0;title\\x07")
def ours(re, e):
    print("running")
    return 0.3164 / re**0.25
"""


def test_version(cli):
    assert cli("--version").out == f"pipefriction {pf.__version__}\n"


@pytest.mark.parametrize(
    "command",
    [
        "compare --points 400",
        "list correlations",
        "list roughness",
        "list fittings",
        "list sizes",
        "list plugins",
        "show romeo",
    ],
)
def test_output_fits_80_columns_with_nothing_cut(cli, command):
    run = cli(*command.split())
    assert (run.code, max(map(len, run.out.splitlines())) <= 80, "…" in run.out) == (0, True, False)


def test_the_ranking_states_its_reference_and_grid(cli):
    out = cli(
        "compare", "haaland", "--reference", "colebrook_371", "--re", "1e4", "1e6", "--points", "900"
    ).out
    assert all(
        words in out for words in ("/3.71 + 2.51/", "Re 1e4 to 1e6", "900 log-spaced points", "haaland_1983")
    )


def test_every_format_of_a_ranking(cli):
    def printed(form):
        return cli("compare", "chen", "--points", "400", "--format", form)

    assert printed("json").json["ranking"][0]["max_error_pct"] == pytest.approx(0.326, abs=5e-4)
    assert next(csv.DictReader(printed("csv").out.splitlines()))["name"] == "chen_1979"
    assert "| chen_1979 | explicit | 0.326 |" in printed("markdown").out
    assert r"chen\_1979 & explicit & $0.326$" in printed("latex").out


def test_a_report_says_where_it_is(cli, tmp_path):
    assert str(tmp_path / "index.html") in cli("compare", "eck", "--points", "16", "--out", tmp_path).out


def test_progress_shows_in_a_terminal(cli, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    run = cli("compare", "eck", "--format", "json")
    assert ("Ranking" in run.err, len(run.json["ranking"])) == (True, 1)


def test_friction(cli):
    assert "0.018513866" in cli("friction", "1e5", "1e-4").out
    assert cli("friction", "1000", "--fanning", "--format", "json").json["friction_factor"] == 0.016
    run = cli("friction", "3000")
    assert ("0.033085" in run.out, run.err.startswith("warning: Re 3000")) == (True, True)


def test_the_trace_takes_few_steps(cli):
    steps = cli("friction", "4000.23661", "0.26/12.7", "--trace", "--format", "json").json["trace"]
    assert (steps[0]["darcy"], round(steps[-1]["darcy"], 6), len(steps) < 7) == (0.05, 0.057309, True)
    assert "0.057309" in cli("friction", "4000.23661", "0.26/12.7", "--trace").out


def test_sources_that_disagree_stand_together(cli):
    rows = cli("list", "roughness", "stainless", "--format", "json").json
    assert {row["database"]: row["value"] for row in rows} == {"white": 2e-6, "patel": 4.5e-5}


def test_every_models_k_side_by_side(cli):
    rows = cli(
        "show",
        "elbow_90_threaded",
        "--re",
        "1e5",
        "--diameter",
        "2.067 in",
        "--nominal-size",
        "2",
        "--format",
        "json",
    ).json
    found = {row["model"]: row["k"] or row["remark"] for row in rows}
    assert [found[name] for name in ("darby_3k", "hooper_2k", "crane")] == pytest.approx(
        [0.602861, 0.601517, 0.57], rel=1e-5
    )
    assert "give darcy or roughness" in found["equivalent_length"]


@pytest.mark.parametrize("name", pf.default_registry().solvers)
def test_show_gives_a_problem_file_that_solves(cli, file, name, tmp_path):
    path = file(cli("show", name).out.partition("A problem file:")[2], "problem.toml")
    plot = ["--plot", tmp_path / "plot.svg"] * bool(pf.default_registry().solvers[name].plot)
    run = cli("solve", path, *plot)
    assert (run.code, run.out.split()[0]) == (0, pf.default_registry().solvers[name].answer[0])
    assert (tmp_path / "plot.svg").exists() == bool(plot)


def test_us_units(cli, examples):
    assert cli("solve", examples / "head_loss.toml", "--units", "us").out.split()[:3] == [
        "head_loss",
        "15.0024",
        "ft",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_problem_file_as_windows_saves_it(cli, file, examples, encoding, tmp_path):
    path = file(
        (examples / "duct.toml").read_text(encoding="utf-8").replace("\n", "\r\n"), "duct.TOML", encoding
    )
    assert cli("solve", path, "--out", tmp_path / "out.csv").code == 0
    [row] = csv.DictReader((tmp_path / "out.csv").read_text(encoding="utf-8").splitlines())
    assert float(row["pressure_drop"]) == pytest.approx(146.9436)


@pytest.mark.parametrize(
    ("old", "new", "code", "message"),
    [
        ('"1200 m"', '"1200 kg"', 2, "line.toml: pipes[0].length is '1200 kg'"),
        ('"1200 m"', "1200 m", 2, "needs quotes"),
        ("problem", "problme", 2, "problem is missing"),
        ('"10 m"', '"-10 m"', 1, "line.toml: nothing drives"),
        ('"10 m"', "[10, -10]", 1, "element 1: nothing drives"),
    ],
)
def test_a_faulty_problem_file(cli, file, examples, old, new, code, message):
    run = cli(
        "solve", file((examples / "diameter.toml").read_text(encoding="utf-8").replace(old, new), "line.toml")
    )
    assert (run.code, message in run.err) == (code, True), run.err


@pytest.mark.parametrize(
    ("command", "start"),
    [
        ("moody haaland --out a.pdf", b"%PDF"),
        ("error-map chen --out a.png", b"\x89PNG"),
        ("pareto eck chen --out a.svg", b"<?xml"),
    ],
)
def test_figure_commands(cli, tmp_path, monkeypatch, command, start):
    monkeypatch.chdir(tmp_path)
    assert cli(*command.split()).code == 0
    assert [path.read_bytes()[: len(start)] for path in tmp_path.iterdir()] == [start]


def test_fit(cli, examples):
    assert cli("fit", "haaland", "--format", "json").json["max_error_after_pct"] <= 1.26
    assert (
        "11 points that the fit did not use"
        in cli("fit", "haaland", "--data", examples / "synthetic_rig.csv").out
    )


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("friction -1e5", "re is -100000"),
        ("friction 1e5 5", "rel_roughness is 5"),
        ("friction nan", "must be a number"),
        ("friction 1e5 --faning", "no option --faning"),
        ("friction 1000 --correlation haland", "haaland"),
        ("compare --re 1e8 4e3", "reversed"),
        ("compare ours.py", "--plugin"),
        ("compare --points 1e11", "1e10"),
        ("compare --plugin absent.py", "no such file"),
        ("show elbow", "elbow_90_threaded"),
        ("show valve_globe --diameter 3kg", "must be a length"),
        ("list roughness banana", "no roughness match"),
        ("moody --out chart.docx", ".pdf"),
        ("solve absent.toml", "cannot read"),
        ("validate absent.csv", "cannot read"),
    ],
)
def test_bad_input_exits_2_with_the_cause(cli, command, message):
    run = cli(*command.split())
    assert (run.code, run.out, message in run.err) == (2, "", True), run.err


def test_debug_shows_the_traceback(cli):
    with pytest.raises(pf.InputError):
        cli("friction", "0", "--debug")


def test_a_plugins_text_cannot_steer_the_terminal_or_spoil_the_json(cli, file):
    path = file(NOISY)
    for command in (["compare", "--points", "16"], ["list", "correlations"], ["show", "[red]ours\x1b[2J"]):
        out = cli(*command, "--plugin", path).out
        assert ("\x1b" in out, r"[red]ours\x1b[2J" in out) == (False, True)
        assert cli(*command, "--plugin", path, "--format", "json").json


def test_a_broken_plugin_is_listed_or_with_strict_fatal(cli, file):
    path = file("1 / 0")
    run = cli("list", "plugins", "--plugin", path, "--format", "json")
    assert (run.code, run.json[-1]["status"], "ZeroDivisionError" in run.json[-1]["detail"]) == (
        0,
        "failed",
        True,
    )
    assert cli("friction", "1e5", "--plugin", path, "--strict").code == 1


@pytest.mark.parametrize(
    ("plugin", "command"),
    [
        ("correlations", "compare"),
        ("roughness", "solve {}"),
        ("fittings", "solve {}"),
        ("solvers", "solve {}"),
    ],
)
def test_what_needs_a_disabled_plugin_says_so(cli, examples, monkeypatch, plugin, command):
    monkeypatch.setenv("PIPEFRICTION_DISABLE", plugin)
    run = cli(*(word.format(examples / "head_loss.toml") for word in command.split()))
    assert (run.code, f"{plugin!r} is disabled" in run.err) == (2, True)
    assert cli("solve", examples / "duct.toml").code == (2 if plugin == "solvers" else 0)


def test_an_ascii_console_and_a_closed_pipe():
    command = [sys.executable, "-m", "pipefriction", "show", "brkic_2011_1"]
    run = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (run.returncode, rb"Brki\u0107" in run.stdout) == (0, True)
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize("kind", ["correlation", "roughness", "fittings", "solver"])
def test_a_new_plugin_passes_its_checks_and_overwrites_nothing(cli, tmp_path, monkeypatch, kind):
    monkeypatch.chdir(tmp_path)
    assert cli("new-plugin", "our-lab", "--kind", kind).code == 0
    source = tmp_path / "our-lab" / "src" / "our_lab" / "__init__.py"
    assert {row["status"] for row in cli("check", source, "--format", "json").json} <= {"passed", "skipped"}
    source.write_text("edited", encoding="utf-8")
    assert (cli("new-plugin", "our-lab").code, source.read_text(encoding="utf-8")) == (2, "edited")


@pytest.mark.parametrize("name", ["../up", "2fast", "json", "class", "haaland", "solvers", 'a"b'])
def test_an_unfit_plugin_name_is_refused(cli, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    assert (cli("new-plugin", name).code, list(tmp_path.iterdir())) == (2, [])
