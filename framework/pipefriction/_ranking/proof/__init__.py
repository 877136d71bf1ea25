"""Proofs of a largest error, and the search for poles. docs/proofs.md gives the method.

From the bottom up: `intervals` and `taylor` are two rigorous arithmetics, `enclosures` runs a formula in
both, `boxes` and `search` cover a domain, `limits` and `poles` show a pole, and `prover` gives the verdict.
"""
