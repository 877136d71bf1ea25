"""Formulas of the fluids library, a line each. They take one point at a time."""

from fluids import friction

import pipefriction as pf

haaland = pf.correlation(friction.Haaland, name="fluids_haaland", vectorized=False)
wood = pf.correlation(friction.Wood_1966, name="fluids_wood", vectorized=False)
papaevangelou = pf.correlation(friction.Papaevangelo_2010, name="fluids_papaevangelou", vectorized=False)
