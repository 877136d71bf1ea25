"""Formulas of the fluids library, which take one point at a time, each with its published range."""

from fluids import friction

import pipefriction as pf


def wrap(function, re, rel_roughness):
    name = f"fluids_{function.__name__.lower()}"
    return pf.correlation(function, name=name, re=re, rel_roughness=rel_roughness, vectorized=False)


haaland = wrap(friction.Haaland, (4e3, 1e8), (1e-6, 0.05))
wood = wrap(friction.Wood_1966, (4e3, 5e7), (1e-5, 0.04))
papaevangelou = wrap(friction.Papaevangelo_2010, (1e4, 1e7), (1e-5, 1e-3))
