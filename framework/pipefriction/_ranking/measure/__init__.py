"""Measuring correlations: against a reference on a grid, or against measurements. It yields records only."""
