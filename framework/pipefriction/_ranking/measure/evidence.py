"""All that was found out about one correlation. Its row of the ranking is made from this."""

import attrs

from pipefriction._base.text import point_text
from pipefriction._core.correlation import Correlation
from pipefriction._core.expressions import Tracing
from pipefriction._ranking.measure.audit import Audit
from pipefriction._ranking.measure.scrutiny import Scrutiny
from pipefriction._ranking.measure.tally import Peak, Tally


@attrs.frozen(kw_only=True)
class Evidence:
    name: str
    plugin: str
    own_not_peer_reviewed: bool
    record: Correlation
    tracing: Tracing
    tally: Tally
    audit: Audit
    ns_per_point: float | None
    other_peak: Peak | None
    scrutiny: Scrutiny

    @property
    def note(self) -> str:
        notes = []
        if failure := self.tally.first_failure:
            count = f"{self.tally.failures:,} of {self.tally.points:,} points"
            where = point_text(failure.re, failure.rel_roughness, 3)
            notes.append(f"Failed at {count}, first at {where}: {failure.cause}.")
        if self.scrutiny.pole:
            notes.append(self.scrutiny.pole.cause)
        if self.record.note:
            notes.append(self.record.note)
        return " ".join(notes)

    @property
    def claim_holds(self) -> bool | None:
        return False if self.scrutiny.claim == "refuted" else self.audit.claim_holds

    @property
    def calls(self) -> int | None:
        # What an implicit law costs depends on how it is solved, which is no property of the law.
        return None if self.record.kind == "implicit" else self.tracing.calls

    @property
    def operations(self) -> int | None:
        return None if self.record.kind == "implicit" else self.tracing.operations
