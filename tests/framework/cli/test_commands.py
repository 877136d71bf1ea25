import os
import shutil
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
    assert run.code == 0
    assert max(map(len, run.out.splitlines())) <= 80
    assert "…" not in run.out


def test_friction(cli):
    assert "0.018513866" in cli("friction", "1e5", "1e-4").out
    assert cli("friction", "1000", "--fanning", "--format", "json").json["friction_factor"] == 0.016
    run = cli("friction", "3000")
    assert "0.033085" in run.out
    assert run.err.startswith("warning: Re 3000")


def test_the_trace_takes_few_steps(cli):
    steps = cli("friction", "4000.23661", "0.26/12.7", "--trace", "--format", "json").json["trace"]
    assert steps[0]["darcy"] == 0.05
    assert round(steps[-1]["darcy"], 6) == 0.057309
    assert len(steps) < 7
    assert "0.057309" in cli("friction", "4000.23661", "0.26/12.7", "--trace").out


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
    assert run.code == 2
    assert not run.out
    assert message in run.err


def test_debug_shows_the_traceback(cli):
    with pytest.raises(pf.InputError):
        cli("friction", "0", "--debug")


def test_a_plugins_text_cannot_steer_the_terminal_or_spoil_the_json(cli, file):
    path = file(NOISY)
    for command in (["compare", "--points", "16"], ["list", "correlations"], ["show", "[red]ours\x1b[2J"]):
        out = cli(*command, "--plugin", path).out
        assert "\x1b" not in out
        assert r"[red]ours\x1b[2J" in out
        assert cli(*command, "--plugin", path, "--format", "json").json


def test_a_broken_plugin_is_listed_or_with_strict_fatal(cli, file):
    path = file("1 / 0")
    run = cli("list", "plugins", "--plugin", path, "--format", "json")
    assert run.code == 0
    assert run.json[-1]["status"] == "failed"
    assert "ZeroDivisionError" in run.json[-1]["detail"]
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
    assert run.code == 2
    assert f"{plugin!r} is disabled" in run.err
    assert cli("solve", examples / "duct.toml").code == (2 if plugin == "solvers" else 0)


def test_an_ascii_console_and_a_closed_pipe():
    command = [sys.executable, "-m", "pipefriction", "show", "brkic_2011_1"]
    run = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert run.returncode == 0
    assert rb"Brki\u0107" in run.stdout
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_data_in_a_pipe_is_utf8_whatever_the_code_page():
    command = [sys.executable, "-m", "pipefriction", "show", "brkic_2011_1", "--format", "csv"]
    run = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "Brkić" in run.stdout.decode("utf-8")


@pytest.mark.parametrize(
    ("source", "output", "command"),
    [
        ("duct.toml", "out.json", "solve duct.toml --out out.json"),
        ("duct.toml", "out.html", "solve duct.toml --out out.html"),
        ("duct.toml", "out.svg", "solve duct.toml --plot out.svg"),
        ("ours.py", "out.csv", "solve duct.toml --plugin ours.py --out out.csv"),
        ("line_list.csv", "out.csv", "solve line_list.csv --out out.csv"),
        ("our_pipes.csv", "out.csv", "solve duct.toml --plugin database.py --out out.csv"),
        ("ours.py", "out.png", "moody --plugin ours.py --out out.png"),
        ("synthetic_rig.csv", "by_regime.csv", "validate synthetic_rig.csv haaland --out ."),
        ("ours.py", "ranking.csv", "compare ours --points 16 --plugin ours.py --out ."),
    ],
)
def test_no_command_overwrites_an_input(cli, examples, tmp_path, monkeypatch, source, output, command):
    shutil.copytree(examples, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    database = "import pipefriction as pf\nours = pf.RoughnessDatabase.from_csv('our_pipes.csv')"
    (tmp_path / "database.py").write_text(database, encoding="utf-8")
    os.link(source, output)
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()}
    run = cli(*command.split())
    assert run.code == 2
    assert "it is the input file" in run.err
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()} == before
