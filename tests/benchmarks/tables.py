"""Time and memory against the length of a user's table: python tests/benchmarks/tables.py [csv|xlsx]"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# In a process of its own, because a child's peak memory starts from its parent's.
MAKE = """
import sys, numpy as np, pandas as pd, pipefriction as pf
folder, rows, suffix = sys.argv[1], int(sys.argv[2]), sys.argv[3]
share = np.random.default_rng(0).random((4, rows))
re, roughness = 4e3 * 1e4 ** share[0], 1e-6 * 1e4 ** share[1]
tables = {
    "measured": {"Re": re, "k/D": roughness, "f": pf.colebrook(re, roughness)},
    "lines": {
        "Flow [L/s]": 1 + 99 * share[0],
        "Diameter [mm]": np.where(share[3] < 0.5, 50 + 250 * share[1], np.nan),
        "Head loss [m]": np.where(share[3] < 0.5, np.nan, 1 + 9 * share[1]),
        "Length [m]": 10 + 990 * share[2],
        "Roughness [mm]": 0.045, "Density": 998, "Viscosity [cP]": 1,
    },
}
for name, columns in tables.items():
    frame = pd.DataFrame(columns)
    (frame.to_csv if suffix == "csv" else frame.to_excel)(f"{folder}/{name}.{suffix}", index=False)
"""


def measure(*arguments):
    start = time.perf_counter()
    command = [sys.executable, "-m", "pipefriction", *map(str, arguments)]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0, command
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return f"{time.perf_counter() - start:6.1f} s {megabytes:5.0f} MB"


if __name__ == "__main__":
    suffix = sys.argv[1] if len(sys.argv) > 1 else "csv"
    for rows in (10**4, 10**5, 10**6):
        with tempfile.TemporaryDirectory() as scratch:
            subprocess.run([sys.executable, "-c", MAKE, scratch, str(rows), suffix], check=True)
            measured, lines, out = (
                Path(scratch, f"{name}.{suffix}") for name in ("measured", "lines", "out")
            )
            validating, solving = measure("validate", measured), measure("solve", lines, "--out", out)
            print(f"{rows:>9,} rows of {suffix}   validate {validating}   solve {solving}", flush=True)
