import subprocess
import sys
from pathlib import Path

import pytest


def test_mypy_knows_the_types_in_a_users_program(root):
    pytest.importorskip("mypy")
    # From the root, to share the project's settings and mypy's cache, which makes a second run quick.
    command = [
        sys.executable,
        "-m",
        "mypy",
        "--follow-imports=silent",
        Path(__file__).with_name("user_code.py"),
    ]
    run = subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8")
    assert run.returncode == 0, run.stdout + run.stderr
