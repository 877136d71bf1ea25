"""The FittingModel record."""

import attrs

from pipefriction._core.record import Record


@attrs.frozen(kw_only=True, eq=False)
class FittingModel(Record):
    pass
