"""Pipes, fluids, sizes, materials and losses: their vocabulary and look-ups."""
