"""Refit the constants of this project's own formulas, and prove their errors.

    python docs/refit_own_formulas.py [NAME ...]

It prints the constants to put in plugins/pipefriction_correlations/_our_own.py. `pipefriction_exact` has
none of its own: it starts from those of `pipefriction_short`.
"""

import sys

import pipefriction as pf

# The significant digits that each formula's constants keep.
DIGITS = {"pipefriction_0log": 8, "pipefriction_short": 7, "pipefriction_1log": 8, "pipefriction_2log": 11}


def refitted(name):
    record = pf.default_registry().correlations[name]
    found = pf.fit(record, norm="max").constants
    return record.with_constants(
        name, {key: float(f"{value:.{DIGITS[name]}g}") for key, value in found.items()}
    )


if __name__ == "__main__":
    for name in sys.argv[1:] or [*DIGITS, "pipefriction_exact"]:
        record = refitted(name) if name in DIGITS else pf.default_registry().correlations[name]
        largest = pf.compare([record]).table.max_error_pct[name]
        print(f"{name}: {record.constants}\n  largest error found: {largest:.4g} %", flush=True)
        proof = pf.prove(record)
        print(f"  proof: {proof.status}, at most {proof.upper_pct:.4g} %")
