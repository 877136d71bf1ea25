"""The warnings about a solved problem. Each check exists once, and works element by element."""

from typing import TypeAlias

import pipefriction as pf

Warnings: TypeAlias = list[pf.PipeFrictionWarning]
