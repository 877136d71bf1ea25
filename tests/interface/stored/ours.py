import numpy as np

import pipefriction as pf


@pf.correlation(citation="An example, not a published law", re=(4e3, 1e8), rel_roughness=(0, 0.05))
def ours(re, rel_roughness, *, a=1.8, b=6.9):
    return (-a * np.log10(b / re + (rel_roughness / 3.75) ** 1.1)) ** -2
