"""The RoughnessDatabase record."""

import attrs

from pipefriction._core.record import Record


@attrs.frozen(kw_only=True, eq=False)
class RoughnessDatabase(Record):
    pass
